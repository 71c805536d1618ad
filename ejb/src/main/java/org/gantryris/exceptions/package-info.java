/** The department's exceptions: what Gantry stored but would not decide on its own. These are not Java exceptions. */
@NullMarked
package org.gantryris.exceptions;

import org.jspecify.annotations.NullMarked;

/** Reports and their versions. */
@NullMarked
package org.gantryris.report;

import org.jspecify.annotations.NullMarked;

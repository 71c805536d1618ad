/** The department's numbers over a period. */
@NullMarked
package org.gantryris.figures;

import org.jspecify.annotations.NullMarked;

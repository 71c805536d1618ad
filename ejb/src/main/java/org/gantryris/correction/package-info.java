/** Putting mistakes right, across the subjects below. Each act needs a permission and a reason. */
@NullMarked
package org.gantryris.correction;

import org.jspecify.annotations.NullMarked;

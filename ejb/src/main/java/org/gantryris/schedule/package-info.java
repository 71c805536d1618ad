/** Who holds which station when. */
@NullMarked
package org.gantryris.schedule;

import org.jspecify.annotations.NullMarked;

/** MLLP framing over TCP. Knows nothing of what a message means. */
@NullMarked
package org.gantryris.hl7.mllp;

import org.jspecify.annotations.NullMarked;

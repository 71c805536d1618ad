/** Turns what has happened into messages for the HIS and the archives, and delivers them. */
@NullMarked
package org.gantryris.hl7.outbound;

import org.jspecify.annotations.NullMarked;

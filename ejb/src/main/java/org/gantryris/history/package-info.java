/** Who did what to a patient or a procedure, and when. */
@NullMarked
package org.gantryris.history;

import org.jspecify.annotations.NullMarked;

/** Every message that came in, with what became of it. */
@NullMarked
package org.gantryris.inbox;

import org.jspecify.annotations.NullMarked;

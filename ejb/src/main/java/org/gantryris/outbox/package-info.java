/** Messages to other systems: stored with the change, and delivered at least once and in order. */
@NullMarked
package org.gantryris.outbox;

import org.jspecify.annotations.NullMarked;

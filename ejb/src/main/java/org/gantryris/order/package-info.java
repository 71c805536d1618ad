/** Orders, their requested procedures and scheduled steps, and what the hospital may do to them. */
@NullMarked
package org.gantryris.order;

import org.jspecify.annotations.NullMarked;

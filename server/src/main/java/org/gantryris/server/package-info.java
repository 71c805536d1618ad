/** The {@code gantry} command: it starts, watches and stops a node, and holds no rule of the department. */
@NullMarked
package org.gantryris.server;

import org.jspecify.annotations.NullMarked;

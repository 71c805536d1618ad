/** One running Gantry: its start, its health, and its chores. */
@NullMarked
package org.gantryris.node;

import org.jspecify.annotations.NullMarked;

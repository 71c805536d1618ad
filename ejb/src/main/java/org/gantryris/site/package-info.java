/** The department's set-up: stations, catalogue and peers, as immutable values, and their store. */
@NullMarked
package org.gantryris.site;

import org.jspecify.annotations.NullMarked;

/** Who may do what, and the record of who did. */
@NullMarked
package org.gantryris.server.system.access;

import org.jspecify.annotations.NullMarked;

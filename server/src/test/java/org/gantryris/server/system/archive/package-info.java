/** What Gantry and archives tell each other. */
@NullMarked
package org.gantryris.server.system.archive;

import org.jspecify.annotations.NullMarked;

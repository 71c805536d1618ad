/** The two programs that Gantry runs on, PostgreSQL and WildFly, as child processes confined to a data folder. */
@NullMarked
package org.gantryris.server.platform;

import org.jspecify.annotations.NullMarked;

/** The site file's grammar: the one reader of the set-up, whether it comes from a file or the database. Plain Java. */
@NullMarked
package org.gantryris.site.file;

import org.jspecify.annotations.NullMarked;

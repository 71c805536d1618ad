/** What archives report about stored images, and what follows from it for an exam. */
@NullMarked
package org.gantryris.archive;

import org.jspecify.annotations.NullMarked;

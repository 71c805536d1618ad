/** A fictitious department, for trying Gantry out. */
@NullMarked
package org.gantryris.demo;

import org.jspecify.annotations.NullMarked;

/** Segments to the department's commands. */
@NullMarked
package org.gantryris.hl7.mapping;

import org.jspecify.annotations.NullMarked;

/** The schema: Flyway migrations and the code that applies them. No rule of the department lives here. */
@NullMarked
package org.gantryris.db;

import org.jspecify.annotations.NullMarked;

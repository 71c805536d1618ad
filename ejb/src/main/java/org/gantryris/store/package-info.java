/** Access to PostgreSQL beside JPA: plain statements, and transactions that run again when they lose a race. */
@NullMarked
package org.gantryris.store;

import org.jspecify.annotations.NullMarked;

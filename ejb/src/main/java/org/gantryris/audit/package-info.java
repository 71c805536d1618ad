/** Who looked at or changed what: an append-only record. */
@NullMarked
package org.gantryris.audit;

import org.jspecify.annotations.NullMarked;

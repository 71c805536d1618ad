/** What devices may see of the schedule, matched in SQL. */
@NullMarked
package org.gantryris.worklist;

import org.jspecify.annotations.NullMarked;

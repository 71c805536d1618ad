/** What modalities report having done, and how that is linked to what was scheduled. */
@NullMarked
package org.gantryris.performed;

import org.jspecify.annotations.NullMarked;

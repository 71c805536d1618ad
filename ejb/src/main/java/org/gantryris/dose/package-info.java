/** Radiation dose: the devices' reports, the totals of each study, and their review. */
@NullMarked
package org.gantryris.dose;

import org.jspecify.annotations.NullMarked;

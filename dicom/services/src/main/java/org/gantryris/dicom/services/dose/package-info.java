/** Radiation Dose Structured Reports: receiving and reading them. */
@NullMarked
package org.gantryris.dicom.services.dose;

import org.jspecify.annotations.NullMarked;

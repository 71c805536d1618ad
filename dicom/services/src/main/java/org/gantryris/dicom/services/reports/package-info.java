/** The report query of Mitra Report Management. */
@NullMarked
package org.gantryris.dicom.services.reports;

import org.jspecify.annotations.NullMarked;

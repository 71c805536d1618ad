/** DICOM values to and from the department's, for every service. */
@NullMarked
package org.gantryris.dicom.services.values;

import org.jspecify.annotations.NullMarked;

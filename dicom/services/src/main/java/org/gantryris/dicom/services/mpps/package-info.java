/** Modality Performed Procedure Step. */
@NullMarked
package org.gantryris.dicom.services.mpps;

import org.jspecify.annotations.NullMarked;

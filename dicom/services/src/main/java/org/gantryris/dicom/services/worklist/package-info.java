/** The modality worklist. One table of attributes drives matching, answers, DICOMweb and the conformance statement. */
@NullMarked
package org.gantryris.dicom.services.worklist;

import org.jspecify.annotations.NullMarked;

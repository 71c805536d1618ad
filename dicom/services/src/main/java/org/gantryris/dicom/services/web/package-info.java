/** DICOMweb's requests, put to the same code as the DIMSE services. */
@NullMarked
package org.gantryris.dicom.services.web;

import org.jspecify.annotations.NullMarked;

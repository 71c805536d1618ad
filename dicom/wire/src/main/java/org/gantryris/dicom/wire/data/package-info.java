/** DICOM data sets without pixel data: attributes, character sets, the binary encodings of PS3.5 and DICOM JSON. */
@NullMarked
package org.gantryris.dicom.wire.data;

import org.jspecify.annotations.NullMarked;

/** Asks archives what they hold, by C-FIND or QIDO-RS. */
@NullMarked
package org.gantryris.dicom.services.polling;

import org.jspecify.annotations.NullMarked;

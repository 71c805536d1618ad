/** The three ways in which archives say that they hold a study's images. */
@NullMarked
package org.gantryris.dicom.services.notices;

import org.jspecify.annotations.NullMarked;

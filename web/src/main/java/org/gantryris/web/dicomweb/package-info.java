/** The scheduled and performed step services of PS3.18, in DICOM JSON. */
@NullMarked
package org.gantryris.web.dicomweb;

import org.jspecify.annotations.NullMarked;

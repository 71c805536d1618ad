/** The DICOM port: who may call, and which services answer. Translation only; the rules are the department's. */
@NullMarked
package org.gantryris.dicom.services;

import org.jspecify.annotations.NullMarked;

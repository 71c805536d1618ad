/** Has an archive send a patient's earlier studies ahead of an exam. */
@NullMarked
package org.gantryris.dicom.services.prefetch;

import org.jspecify.annotations.NullMarked;

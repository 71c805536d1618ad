/** Tells archives what happens, and answers their N-GET of the objects that the events name. */
@NullMarked
package org.gantryris.dicom.services.events;

import org.jspecify.annotations.NullMarked;

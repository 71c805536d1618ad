/** Patients, visits and studies by their UIDs, each with its references to the others, as archives follow them. */
@NullMarked
package org.gantryris.dossier;

import org.jspecify.annotations.NullMarked;

/** Patients, their identifiers and their visits. A change to anything of a patient's first locks the patient's row. */
@NullMarked
package org.gantryris.patient;

import org.jspecify.annotations.NullMarked;

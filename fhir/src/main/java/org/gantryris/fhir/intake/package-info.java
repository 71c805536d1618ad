/** Writes: from a resource to the use cases. */
@NullMarked
package org.gantryris.fhir.intake;

import org.jspecify.annotations.NullMarked;

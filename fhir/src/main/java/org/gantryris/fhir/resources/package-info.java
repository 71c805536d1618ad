/** Gantry's records as resources. */
@NullMarked
package org.gantryris.fhir.resources;

import org.jspecify.annotations.NullMarked;

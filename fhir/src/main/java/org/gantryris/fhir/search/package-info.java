/** Search parameters, includes and pages. */
@NullMarked
package org.gantryris.fhir.search;

import org.jspecify.annotations.NullMarked;

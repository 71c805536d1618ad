/** Requests, answers and names, as FHIR has them. */
@NullMarked
package org.gantryris.fhir.rest;

import org.jspecify.annotations.NullMarked;

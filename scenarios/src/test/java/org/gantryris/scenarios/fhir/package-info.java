/** The FHIR endpoint, without HTTP. */
package org.gantryris.scenarios.fhir;

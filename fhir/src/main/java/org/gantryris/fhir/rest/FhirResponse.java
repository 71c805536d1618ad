package org.gantryris.fhir.rest;

import java.nio.ByteBuffer;
import java.util.Map;

/** The body is empty if there is none. */
public record FhirResponse(int status, Map<String, String> headers, ByteBuffer body) {}

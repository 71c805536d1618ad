package org.gantryris.fhir.intake;

/** What a write has led to. The key is 0 for a resource that is not kept. */
public record Written(String type, long key, boolean created) {}

package org.gantryris.patient;

/** The announcement that a retired patient is back. It comes before those of the orders that return with them. */
public record PatientRestored(Patient patient, Patient formerSurvivor, boolean mergedHere) {}

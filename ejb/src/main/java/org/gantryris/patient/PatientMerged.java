package org.gantryris.patient;

import java.util.Map;

/** Fired inside a merge, with both patients locked, for the subjects that hold records of the retired one. */
public record PatientMerged(Patient retired, Patient survivor, Map<Long, Visit> replacedVisits) {}

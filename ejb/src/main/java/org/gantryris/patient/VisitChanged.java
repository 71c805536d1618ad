package org.gantryris.patient;

/** The announcement of an event in a patient's stay. {@code opened} tells that the visit is new here. */
public record VisitChanged(VisitEvent event, Patient patient, Visit visit, boolean opened) {}

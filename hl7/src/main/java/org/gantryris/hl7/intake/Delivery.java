package org.gantryris.hl7.intake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gantryris.common.Identifier;
import org.gantryris.hl7.mapping.PatientMapping;
import org.gantryris.hl7.mapping.VisitMapping;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.order.OrderReceipt;
import org.gantryris.order.Placer;
import org.gantryris.patient.NamedId;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.PatientIds;
import org.gantryris.patient.VisitFacts;
import org.gantryris.site.Site;

/**
 * A message on its way through the department, with what its reply is to mention.
 *
 * @param links the procedures that a user has chosen for the reports that match none
 */
record Delivery(
        Message message,
        Site site,
        List<Long> links,
        PatientMapping patients,
        Set<String> warnings,
        List<Handled> orders) {
    /** One order of the message, with the ORC-1 that it came with. */
    record Handled(String control, OrderReceipt receipt) {}

    static Delivery of(Message message, Site site, List<Long> links, PatientIds ids) {
        Set<String> warnings = new LinkedHashSet<>();
        Map<NamedId, Identifier> resolved = new HashMap<>();
        PatientMapping patients = new PatientMapping(
                message, site, warnings::add, named -> resolved.computeIfAbsent(named, ids::resolve));
        return new Delivery(message, site, links, patients, warnings, new ArrayList<>());
    }

    /** For a command that may create an order or change its patient. */
    Placer placer() {
        Segment pid = patients.onlyPid();
        return new Placer(site, pid.exists() ? patients.facts(pid) : null, VisitMapping.facts(message, site.zone()));
    }

    /** For a command about a known order: a patient ID, if there is one, only guards against a mix-up. */
    Placer referringPlacer() {
        Segment pid = patients.onlyPid();
        return new Placer(
                site,
                patients.chosen(pid, 3).isPresent() ? PatientFacts.onlyId(patients.identifier(pid, 3)) : null,
                VisitFacts.NONE);
    }

    /** Refuses a message that has no patient ID. */
    void requirePatient() {
        Segment pid = message.first("PID");
        patients.identifier(pid, patients.idField(pid));
    }

    Hl7Error unsupportedEvent() {
        return message.header()
                .field(9)
                .error(
                        Hl7Error.Kind.UNSUPPORTED_EVENT,
                        "The event " + message.type() + "^" + message.event() + " is not supported");
    }
}

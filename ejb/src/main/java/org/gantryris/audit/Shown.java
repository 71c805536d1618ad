package org.gantryris.audit;

import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.gantryris.inbox.MessageLog;
import org.gantryris.order.StepView;
import org.gantryris.patient.PatientView;
import org.gantryris.performed.PerformedView;
import org.gantryris.report.FoundReport;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.worklist.WorklistEntry;
import org.jspecify.annotations.Nullable;

/** Whose data one request has been given. */
final class Shown {
    final Set<Long> patients = new TreeSet<>();
    final Set<Long> procedures = new TreeSet<>();

    /** Where only the hospital's ID is at hand. */
    final Set<String> patientIds = new TreeSet<>();

    boolean report;

    /** Takes whatever a use case returns, and passes over what is about nobody. */
    void add(@Nullable Object result) {
        if (result instanceof Collection<?> many) {
            many.forEach(this::add);
        } else if (result instanceof Optional<?> maybe) {
            maybe.ifPresent(this::add);
        } else if (result instanceof WorklistEntry entry) {
            patients.add(entry.patientKey());
        } else if (result instanceof PatientView patient) {
            patients.add(patient.id());
        } else if (result instanceof StepView step) {
            patients.add(step.patient().id());
            procedures.add(step.procedure().id());
        } else if (result instanceof ReportVersion version) {
            report = true;
            procedures.add(version.procedureId());
        } else if (result instanceof ReportViews.Reported reported) {
            add(reported.version());
        } else if (result instanceof FoundReport found) {
            add(found.patient());
            add(found.version());
        } else if (result instanceof PerformedView performed) {
            patientIds.add(performed.patientId());
        } else if (result instanceof MessageLog.Entry message) {
            patientIds.add(message.patientId());
        }
    }
}

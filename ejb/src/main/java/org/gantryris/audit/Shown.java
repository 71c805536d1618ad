package org.gantryris.audit;

import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.jspecify.annotations.Nullable;

/** Whose data one request has been given. */
final class Shown implements Mentions {
    final Set<Long> patients = new TreeSet<>();
    final Set<Long> procedures = new TreeSet<>();
    final Set<String> patientIds = new TreeSet<>();
    private final Set<Long> withKnownPatient = new HashSet<>();
    boolean report;

    /** Takes whatever a use case returns. A test of the architecture sees to it that the rest is about nobody. */
    void add(@Nullable Object result) {
        if (result instanceof AboutPatients personal) {
            personal.mention(this);
        } else if (result instanceof Collection<?> many) {
            many.forEach(this::add);
        } else if (result instanceof Map<?, ?> keyed) {
            add(keyed.values());
        } else if (result instanceof Optional<?> maybe) {
            maybe.ifPresent(this::add);
        }
    }

    long[] proceduresWithoutPatient() {
        return procedures.stream()
                .filter(id -> !withKnownPatient.contains(id))
                .mapToLong(id -> id)
                .toArray();
    }

    boolean isEmpty() {
        return patients.isEmpty() && procedures.isEmpty() && patientIds.isEmpty();
    }

    @Override
    public void patient(long id) {
        patients.add(id);
    }

    @Override
    public void patientId(String id) {
        patientIds.add(id);
    }

    @Override
    public void procedure(long id) {
        procedures.add(id);
    }

    @Override
    public void report(long procedureId) {
        report = true;
        procedures.add(procedureId);
    }

    @Override
    public void procedure(long id, long patientId) {
        procedures.add(id);
        withKnownPatient.add(id);
        patients.add(patientId);
    }
}

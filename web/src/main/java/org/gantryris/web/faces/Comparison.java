package org.gantryris.web.faces;

import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.patient.PatientView;
import org.jspecify.annotations.Nullable;

/** Two accounts of who somebody is, side by side. */
public record Comparison(String left, String right, List<Line> lines) {
    public record Line(String what, String left, String right, boolean differs) {}

    /** One account. A value that it does not give is empty or null. */
    public record Person(
            String source,
            String name,
            String patientId,
            @Nullable LocalDate born,
            @Nullable String sex) {
        public static Person of(String source, PatientView patient) {
            return new Person(source, patient.name(), patient.identifier().value(), patient.birthDate(), patient.sex());
        }
    }

    public static Comparison of(Person left, Person right) {
        Comparison names = new Comparison(
                left.source(),
                right.source(),
                List.of(new Line(
                        "Name",
                        PersonNames.display(left.name()),
                        PersonNames.display(right.name()),
                        PersonNames.differ(left.name(), right.name()))));
        return names.and("Born", Show.date(left.born()), Show.date(right.born()))
                .and("Sex", Objects.toString(left.sex(), ""), Objects.toString(right.sex(), ""))
                .and("Patient ID", left.patientId(), right.patientId());
    }

    /** What one side does not say contradicts nothing. */
    public Comparison and(String what, String one, String other) {
        return new Comparison(
                left,
                right,
                Stream.concat(
                                lines.stream(),
                                Stream.of(new Line(
                                        what, one, other, !one.isEmpty() && !other.isEmpty() && !one.equals(other))))
                        .toList());
    }

    public boolean differs() {
        return lines.stream().anyMatch(Line::differs);
    }
}

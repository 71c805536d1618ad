package org.gantryris.scenarios.clinical;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Executors;
import org.gantryris.access.Role;
import org.gantryris.clinical.Readiness;
import org.gantryris.common.Refusal;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.order.StepStatus;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.site.file.Section;
import org.gantryris.store.Fragment;

/** A department with a HIS, a contrast CT that needs a screening, and one that needs a protocol. */
abstract class ClinicalScenario extends ExamScenario {
    ClinicalScenario() {
        setUp(Section.HL7_DESTINATIONS, "{'name': 'HIS', 'role': 'his', 'host': '127.0.0.1', 'port': 1}");
        setUp(
                Section.PROCEDURES,
                "{'code': 'CTC', 'name': 'Chest CT', 'contrast': 'Iohexol', 'screening': ['contrast'], 'steps': [{'modality': 'CT', 'minutes': 15}]}");
        setUp(
                Section.PROCEDURES,
                "{'code': 'CTP', 'name': 'Abdomen CT', 'protocolling': true, 'protocolChoices': ['L3: Liver, three phases'], 'steps': [{'modality': 'CT', 'minutes': 15}]}");
    }

    Exam completed(String name) {
        Exam exam = Exam.of(name).placeOn(this);
        perform(exam, StepStatus.COMPLETED);
        return exam;
    }

    void by(Role role, Runnable command) {
        as(user(role), Executors.callable(command));
    }

    List<String> missing(Exam exam) {
        return bean(Readiness.class)
                .missing(steps(exam.accession()))
                .getOrDefault(step(exam).id(), List.of());
    }

    List<ExceptionCase.Kind> kinds() {
        return exceptions().stream().map(ExceptionCase::kind).toList();
    }

    List<String> history(Exam exam, Event event) {
        return bean(History.class).ofPatient(step(exam).patient().id(), key(exam), ALL).stream()
                .filter(entry -> entry.event() == event)
                .map(entry -> entry.actor() + ": " + entry.note())
                .toList();
    }

    List<String> queued() {
        return sql.list(
                Fragment.of("select content from outbox where destination = 'HIS' order by id"),
                row -> new String(row.bytes("content"), UTF_8));
    }

    static void assertRefused(String code, Runnable command) {
        assertThatThrownBy(command::run)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
    }
}

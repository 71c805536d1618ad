package org.gantryris.scenarios.corrections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Role;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.common.Uids;
import org.gantryris.correction.OrderMoves;
import org.gantryris.correction.Reopenings;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.hl7.message.Message;
import org.gantryris.inbox.MessageLog;
import org.gantryris.order.StepActions;
import org.gantryris.order.StepView;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.performed.PerformedView;
import org.gantryris.performed.PerformedViews;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportQuery;
import org.gantryris.report.ReportSearch;
import org.gantryris.scenarios.Scenario;
import org.gantryris.schedule.Bookings;
import org.gantryris.site.file.Section;
import org.gantryris.store.Fragment;

/** A department with a HIS, an HL7 archive and a DICOM archive, and the words that the tests of corrections share. */
abstract class Mistakes extends Scenario {
    static final String ANN = "PID|1||ANN||Abel^Ann||19700312|F";
    static final String BOB = "PID|1||BOB||Boyd^Bob||19551130|M";
    static final String WHY = "Wrong row";

    final Reopenings reopenings = bean(Reopenings.class);
    final StepActions actions = bean(StepActions.class);
    final Bookings bookings = bean(Bookings.class);
    final OrderMoves moves = bean(OrderMoves.class);
    private int serial;

    Mistakes() {
        setUp(
                Section.HL7_DESTINATIONS,
                "{'name': 'HIS', 'role': 'his', 'host': '127.0.0.1', 'port': 1, 'application': 'WARDS'}");
        setUp(Section.HL7_DESTINATIONS, "{'name': 'STORE', 'role': 'archive', 'host': '127.0.0.1', 'port': 1}");
        setUp(
                Section.DICOM_PEERS,
                "{'aeTitle': 'PACS', 'role': 'archive', 'host': '127.0.0.1', 'port': 1, 'send': ['study-events', 'report-events', 'patient-events']}");
    }

    /** Each takes a second, so that the history is in order. */
    String message(String type, String... segments) {
        clock.advance(Duration.ofSeconds(1));
        return "MSH|^~\\&|FEED|MAIN|||||" + type + "|M" + ++serial + "|P|2.5.1\r" + String.join("\r", segments);
    }

    /** The OBR has a head CT and the accession number, then the given fields by their numbers. */
    String orm(String control, String pid, String accession, Object... fields) {
        String[] obr = new String[47];
        Arrays.fill(obr, "");
        obr[0] = "OBR";
        obr[4] = "CTHEAD";
        obr[18] = accession;
        for (int i = 0; i < fields.length; i += 2) {
            obr[(Integer) fields[i]] = (String) fields[i + 1];
        }
        return message("ORM^O01", pid, "ORC|" + control + "|PL" + accession, String.join("|", obr));
    }

    StepView order(String pid, String accession, Object... fields) {
        accepted(orm("NW", pid, accession, fields));
        return step(accession);
    }

    String oru(String pid, String accession, String status, String text) {
        return message(
                "ORU^R01", pid, "OBR|1" + "|".repeat(17) + accession + "|".repeat(7) + status, "OBX|1|TX|GDT||" + text);
    }

    void merge(String retiredId, String survivorPid) {
        accepted(message("ADT^A40", survivorPid, "MRG|" + retiredId));
    }

    StepView step(String accession) {
        return steps(accession).get(0);
    }

    long exam(String accession) {
        return step(accession).procedure().id();
    }

    String owner(String accession) {
        return step(accession).patient().identifier().value();
    }

    long patient(String id) {
        return bean(PatientViews.class).search(id, ALL).stream()
                .filter(found -> found.identifier().value().equals(id))
                .findFirst()
                .orElseThrow()
                .id();
    }

    /** CT1 begins the exam from its worklist entry. Returns the performed step's UID. */
    String start(String accession) {
        clock.advance(Duration.ofSeconds(1));
        StepView step = step(accession);
        String uid = Uids.next();
        begin(
                uid,
                new DataSet()
                        .setString(Tag.PATIENT_ID, step.patient().identifier().value())
                        .setString(Tag.PATIENT_NAME, step.patient().name())
                        .setSequence(
                                Tag.SCHEDULED_STEP_ATTRIBUTES_SEQUENCE,
                                List.of(new DataSet()
                                        .setString(
                                                Tag.STUDY_INSTANCE_UID,
                                                step.procedure().studyUid())))
                        .setString(Tag.PERFORMED_STATION_AE_TITLE, "CT1")
                        .setString(Tag.MODALITY, "CT")
                        .setString(Tag.PERFORMED_PROCEDURE_STEP_START_DATE, "20310303")
                        .setString(Tag.PERFORMED_PROCEDURE_STEP_START_TIME, "0900")
                        .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "IN PROGRESS"));
        return uid;
    }

    /** With one image, and a dose. */
    PerformedView complete(String uid) {
        DataSet series = new DataSet()
                .setString(Tag.SERIES_INSTANCE_UID, uid + ".1")
                .addItem(
                        Tag.REFERENCED_IMAGE_SEQUENCE,
                        new DataSet().setString(Tag.REFERENCED_SOP_INSTANCE_UID, uid + ".1.1"));
        amend(
                uid,
                new DataSet()
                        .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "COMPLETED")
                        .setString(Tag.IMAGE_AND_FLUOROSCOPY_AREA_DOSE_PRODUCT, "12.5")
                        .addItem(Tag.PERFORMED_SERIES_SEQUENCE, series));
        return performed(uid);
    }

    /** The code is from CID 9300: 110501 is a failure of the equipment, 110514 an incorrect worklist entry. */
    PerformedView discontinue(String uid, String code) {
        amend(
                uid,
                new DataSet()
                        .setString(Tag.PERFORMED_PROCEDURE_STEP_STATUS, "DISCONTINUED")
                        .addItem(
                                Tag.PERFORMED_PROCEDURE_STEP_DISCONTINUATION_REASON_CODE_SEQUENCE,
                                new DataSet().setString(Tag.CODE_VALUE, code)));
        return performed(uid);
    }

    PerformedView performed(String uid) {
        return bean(PerformedViews.class)
                .list(new PerformedViews.Filter(uid, null, null, null, null, null), ALL)
                .get(0);
    }

    /** Each entry as accession number and patient ID. */
    List<String> onWorklist() {
        return worklist("CT1", new DataSet().setEmpty(Tag.ACCESSION_NUMBER).setEmpty(Tag.PATIENT_ID)).stream()
                .map(entry -> entry.getString(Tag.ACCESSION_NUMBER, "") + " " + entry.getString(Tag.PATIENT_ID, ""))
                .toList();
    }

    /** One attribute of the exam's entry. */
    String scannerReads(String accession, int tag) {
        return String.join(
                ", ",
                worklist(
                                "CT1",
                                new DataSet()
                                        .setString(Tag.ACCESSION_NUMBER, accession)
                                        .setEmpty(tag))
                        .get(0)
                        .getStrings(tag));
    }

    /** The texts that a report query for the patient gets. */
    List<String> served(String patientId) {
        ReportQuery query = new ReportQuery(
                new Identifier(patientId, ""),
                "",
                site().knownCaller("PACS").orElseThrow().options().reportNames(),
                "",
                "",
                Set.of(Findings.Status.values()));
        return bean(ReportSearch.class).find(query, 10).stream()
                .map(found -> found.version().findings().text())
                .toList();
    }

    List<ExceptionCase.Kind> kinds() {
        return exceptions().stream().map(ExceptionCase::kind).toList();
    }

    /** The exam's newest entry of this event. */
    History.Entry entry(String accession, Event event) {
        return bean(History.class).ofPatient(step(accession).patient().id(), exam(accession), ALL).stream()
                .filter(entry -> entry.event() == event)
                .findFirst()
                .orElseThrow();
    }

    /** As if every destination had taken what waits for it. */
    void deliver() {
        sql.update("delete from outbox");
    }

    /** Each waiting message as type, ORC-1, ORC-5, OBX-11 and patient ID. */
    List<String> heard(String destination) {
        return queued(destination).stream()
                .map(content -> Message.read(content))
                .map(message -> Stream.of(
                                message.type().matches("ADT|SIU") ? message.event() : message.type(),
                                message.first("ORC").field(1).text(),
                                message.first("ORC").field(5).text(),
                                message.first("OBX").field(11).text(),
                                message.first("PID").field(3).text())
                        .filter(part -> !part.isEmpty())
                        .collect(Collectors.joining(" ")))
                .toList();
    }

    /** Each waiting event as its name, Study Status ID and patient ID. */
    List<String> pacsHeard() {
        return queued("PACS").stream()
                .map(parcel -> {
                    String head = new String(parcel, StandardCharsets.ISO_8859_1).split("\n", 2)[0];
                    DataSet data = StoredForm.read(Arrays.copyOfRange(parcel, head.length() + 1, parcel.length));
                    return Stream.of(
                                    head.split(" ")[0],
                                    data.getString(Tag.STUDY_STATUS_ID, ""),
                                    data.getString(Tag.PATIENT_ID, ""))
                            .filter(part -> !part.isEmpty())
                            .collect(Collectors.joining(" "));
                })
                .toList();
    }

    List<byte[]> queued(String destination) {
        return sql.list(
                Fragment.of("select content from outbox where destination = ? order by id", destination),
                row -> row.bytes("content"));
    }

    static void assertRefused(String code, Runnable command) {
        assertThatThrownBy(command::run)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
    }

    void by(Role role, Runnable command) {
        as(user(role), Executors.callable(command));
    }

    /** The same message as its sender made it at this time of 3 March, written HHmm. */
    static String at(String time, String message) {
        return message.replaceFirst("MAIN\\|\\|\\|\\|\\|", "MAIN|||20310303" + time + "00||");
    }

    MessageLog.Entry logged(String message) {
        return bean(MessageLog.class)
                .search(
                        new MessageLog.Filter(null, message.split("\\|")[9], null, null, null, null, null, null, null),
                        ALL)
                .get(0);
    }

    PatientView view(String id) {
        return bean(PatientViews.class).get(patient(id));
    }

    /** The answer's code. */
    String answer(String message) {
        return Message.read(send(message).getBytes(UTF_8)).first("MSA").field(1).text();
    }
}

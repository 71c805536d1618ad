package org.gantryris.server.system.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.gantryris.server.system.Findscu.STEP;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.Findscu;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;
import org.gantryris.server.system.SharedServer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The queries of three products, as their conformance statements list them, in each transfer syntax that they offer. */
@ExtendWith(SharedServer.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ClientQueriesIT {
    private static final String CODE = "(0008,0100 0008,0102 0008,0104)";
    private static final String VERSIONED_CODE = "(0008,0100 0008,0102 0008,0103 0008,0104)";
    private static final String REFERENCE = "(0008,1150 0008,1155)";

    private static final String SYMBIA = """
            0040,0100(0008,0060 0032,1070 0040,0001 0040,0002 0040,0003 0040,0004 0040,0005 0040,0006 0040,0007
            0040,0008%1$s 0040,0009 0040,0010 0040,0011 0040,0012 0040,0020 0040,0400)
            0008,1110%2$s 0020,000D 0032,1060 0032,1064%1$s 0040,1001 0040,1002 0040,1003 0040,1004 0040,1005 0040,1008
            0040,1009 0040,1010 0040,1400 0008,0050 0008,0090 0032,1032 0032,1033 0040,2004 0040,2005 0040,2016 0040,2017
            0040,2008 0040,2009 0040,2010 0040,2400 0008,0080 0008,0081 0008,0082%1$s 0038,0010 0038,0011 0038,0008
            0038,0300 0038,0400 0038,4000 0008,1120%2$s 0008,1080 0010,0010 0010,0020 0010,0021 0010,1000 0010,1001
            0010,1005 0010,1060 0010,1090 0010,0030 0010,0032 0010,0040 0010,0050%1$s 0010,1010 0010,1020 0010,1030
            0010,1040 0010,1080 0010,1081 0010,2150 0010,2152 0010,2154 0010,2160 0010,2180 0010,21F0 0010,4000 0040,3001
            0010,2000 0010,2110 0010,21C0 0010,21A0 0010,21D0 0010,21B0 0038,0050 0038,0500 0008,1125%2$s 0038,0004%2$s
            """.formatted(VERSIONED_CODE, REFERENCE);

    private static final String MREASE = """
            0040,0100(0040,0001 0040,0002 0040,0003 0040,0004 0040,0005 0008,0060 0040,0006 0040,0007 0040,0010 0040,0011
            0040,0008%1$s 0040,0012 0040,0009 0032,1070 0040,0400)
            0040,1001 0032,1060 0032,1064%1$s 0020,000D 0008,1110%2$s 0040,1003 0040,1004 0040,1002 0040,1006 0040,1007
            0040,1008 0040,1009 0040,1010 0040,1400 0040,1005 0008,0050 0032,1032 0008,0090 0040,2001 0040,2400 0032,1033
            0040,2004 0040,2005 0040,2006 0040,2007 0040,2008 0040,2009 0040,2010 0038,0010 0038,0300 0038,0400
            0008,1120%2$s 0010,0010 0010,0020 0010,0030 0010,0040 0010,1030 0040,3001 0038,0500 0010,21C0 0010,2000
            0010,2110 0038,0050
            """.formatted(CODE, REFERENCE);

    private static final String DYNAMICS = """
            0040,0100(0040,0001 0040,0002 0040,0003 0008,0060 0040,0006 0040,0010 0040,0400)
            0040,1001 0032,1060 0032,1064%s 0020,000D 0040,1002 0040,1400 0008,0050 0008,0090 0040,2001 0040,2400 0038,0010
            0038,0300 0008,1120(0008,1155) 0010,0010 0010,0020 0010,1000 0010,0030 0010,0040 0010,1010 0010,1080 0010,1081
            0032,000A 0032,000C 0032,1032 0032,1033
            """.formatted(CODE);

    private final GantryServer server;
    private final Exam exam = Exam.of("Bergström^Åsa^Linnea^JR^Dr");
    private final String today = Hospital.today();

    ClientQueriesIT(GantryServer server) {
        this.server = server;
    }

    @BeforeAll
    void order() {
        new FullOrder(exam, today, "GAMMA").place(server);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-xe", "-xb", "-xi"})
    void symbia(String syntax) {
        DataSet keys = keys(SYMBIA);
        DataSet answer = ask(
                keys,
                "FINDSCU",
                syntax,
                "SpecificCharacterSet=ISO_IR 100",
                STEP + "ScheduledStationAETitle=GAMMA",
                STEP + "Modality=NM",
                STEP + "ScheduledProcedureStepStartDate=" + today + "-" + today,
                STEP + "ScheduledProcedureStepStartTime=00.00-235959.00");
        assertThat(flatten(answer))
                .containsAllEntriesOf(Map.ofEntries(
                        entry("PatientName", "Bergström^Åsa^Linnea^Dr^JR"),
                        entry("PatientWeight", "69.853"),
                        entry("PatientSize", "1.68"),
                        entry("Allergies", "Iodine\\Latex"),
                        entry("MedicalAlerts", "Pacemaker"),
                        entry("PregnancyStatus", "3"),
                        entry("SpecialNeeds", "Wheelchair or stretcher"),
                        entry("ConfidentialityConstraintOnPatientDataDescription", "VIP"),
                        entry("ReferringPhysicianName", "Referrer^Rita"),
                        entry("RequestedProcedurePriority", "STAT"),
                        entry("PatientBirthTime", "041500"),
                        entry("ScheduledProcedureStepSequence.ScheduledProcedureStepStartTime", "103000"),
                        entry("ScheduledProcedureStepSequence.ScheduledProtocolCodeSequence.CodeMeaning", "Whole body"),
                        entry("ReferencedStudySequence.ReferencedSOPInstanceUID", exam.studyUid())));
        // No HL7 field carries these; a user or the catalogue gives them.
        assertThat(empty(answer))
                .containsExactlyInAnyOrder(
                        "PatientBirthName",
                        "MedicalRecordLocator",
                        "Occupation",
                        "SmokingStatus",
                        "AdditionalPatientHistory",
                        "LastMenstrualDate",
                        "ReferencedPatientAliasSequence",
                        "PreMedication",
                        "RequestedContrastAgent");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-xe", "-xb", "-xi"})
    void magnetomMrease(String syntax) {
        DataSet answer = ask(
                keys(MREASE),
                "MR1",
                syntax,
                "SpecificCharacterSet",
                STEP + "ScheduledStationAETitle=GAMMA",
                STEP + "Modality=NM",
                STEP + "ScheduledProcedureStepStartDate=" + today + "-" + today,
                STEP + "ScheduledProcedureStepStartTime=0000-235959");
        assertThat(flatten(answer))
                .containsEntry("PatientName", "Bergström^Åsa^Linnea^Dr^JR")
                .containsEntry("PlacerOrderNumberProcedure", exam.placer());
        assertThat(empty(answer)).containsExactlyInAnyOrder("PreMedication", "RequestedContrastAgent");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ReferringPhysicianName=referrer*",
                "0032,000A=SCHEDULED",
                STEP + "ScheduledStationName=Camera 1",
                STEP + "ScheduledProcedureStepStartDate=20010101-29991231"
            })
    void syngoDynamics(String key) {
        DataSet answer = ask(keys(DYNAMICS), "PACS", "-xi", key, "StudyInstanceUID=" + exam.studyUid());
        assertThat(flatten(answer))
                .containsEntry("StudyPriorityID", "HIGH")
                .containsEntry("OtherPatientIDs", "X77")
                .containsEntry("MilitaryRank", "Captain");
        assertThat(empty(answer)).isEmpty();
    }

    /** Checks that every key is supported, and that the answer holds those and no others. */
    private DataSet ask(DataSet keys, String calling, String... arguments) {
        // Offered all three syntaxes, Gantry takes the one that the set-up prefers for the peer.
        Findscu query = Findscu.run(server, arguments[0].equals("-xb") ? "BIGFIRST" : calling, keys, arguments);
        assertThat(query.statuses()).as(query.log()).containsExactly("FF00", "0000");
        String accepted = Map.of(
                        "-xe", "LittleEndianExplicit", "-xb", "BigEndianExplicit", "-xi", "LittleEndianImplicit")
                .get(arguments[0]);
        assertThat(query.log()).contains("Accepted Transfer Syntax: =" + accepted);
        DataSet answer = query.only().remove(Tag.SPECIFIC_CHARACTER_SET);
        Set<String> asked = new HashSet<>(flatten(keys).keySet());
        asked.removeIf(path -> path.startsWith("ReferencedPatientAliasSequence"));
        assertThat(flatten(answer).keySet().stream().filter(path -> !path.equals("ReferencedPatientAliasSequence")))
                .containsExactlyInAnyOrderElementsOf(asked);
        return answer;
    }

    private static List<String> empty(DataSet answer) {
        return flatten(answer).entrySet().stream()
                .filter(each -> each.getValue().isEmpty())
                .map(each -> each.getKey().replaceFirst(".*\\.", ""))
                .filter(keyword -> !keyword.equals("CodingSchemeVersion"))
                .toList();
    }

    private static Map<String, String> flatten(DataSet dataSet) {
        Map<String, String> values = new TreeMap<>();
        for (Attribute attribute : dataSet.attributes()) {
            String keyword = Dictionary.keyword(attribute.tag());
            DataSet item = attribute.vr() == Vr.SQ ? dataSet.getItem(attribute.tag()) : null;
            if (item == null) {
                values.put(keyword, attribute.vr() == Vr.SQ ? "" : dataSet.getString(attribute.tag(), ""));
            } else {
                flatten(item).forEach((path, value) -> values.put(keyword + "." + path, value));
            }
        }
        return values;
    }

    /** Tags, with the keys of a sequence's item in parentheses after it. */
    private static DataSet keys(String list) {
        Deque<DataSet> open = new ArrayDeque<>(List.of(new DataSet()));
        Pattern.compile("(\\w{4}),(\\w{4})(\\(?)|\\)").matcher(list).results().forEach(token -> {
            if (token.group(1) == null) {
                open.pop();
                return;
            }
            int tag = Integer.parseInt(token.group(1) + token.group(2), 16);
            open.peek().setEmpty(tag);
            if (!token.group(3).isEmpty()) {
                open.peek().addItem(tag, new DataSet());
                open.push(open.peek().getItem(tag));
            }
        });
        return open.pop();
    }
}

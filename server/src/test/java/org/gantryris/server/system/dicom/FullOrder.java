package org.gantryris.server.system.dicom;

import static org.gantryris.server.system.Hospital.segment;

import java.util.stream.Stream;
import org.gantryris.scenarios.Exam;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;

/** An order with a value for every attribute of the worklist. */
record FullOrder(Exam exam, String today, String station) {
    void place(GantryServer server) {
        new Hospital(server)
                .accepted(Hospital.message(
                        "OMI^O23",
                        Stream.concat(patientSegments(), orderSegments()).toArray(String[]::new)));
    }

    private Stream<String> patientSegments() {
        return Stream.of(
                segment(
                        "PID",
                        3,
                        exam.patientId() + "^^^HOSP~X77^^^CLINIC",
                        5,
                        exam.name(),
                        6,
                        "Holm",
                        7,
                        "198002290415",
                        8,
                        "F",
                        9,
                        "Berg^Asa",
                        11,
                        "4 Mill Lane^^Sampleton^North^12345^SE",
                        13,
                        "555-0100",
                        17,
                        "^Lutheran",
                        22,
                        "^Sami"),
                segment("PD1", 19, "^Navy", 20, "^Captain"),
                "NTE|1||Hard of hearing",
                segment(
                        "PV1",
                        2,
                        "I",
                        3,
                        "W3^12^B^MAIN",
                        8,
                        "1^Referrer^Rita",
                        15,
                        "A2~B6",
                        16,
                        "Y",
                        19,
                        "V1^^^HOSP",
                        44,
                        "202001021530"),
                segment("PV2", 12, "From the emergency room"),
                "IN1|1|GOLD^Gold plan^L",
                "AL1|1||^Iodine",
                "AL1|2||^Latex");
    }

    private Stream<String> orderSegments() {
        return Stream.of(
                segment(
                        "ORC",
                        1,
                        "NW",
                        2,
                        exam.placer(),
                        3,
                        "F" + exam.placer(),
                        9,
                        today + "0700",
                        10,
                        "2^Clerk^Carl",
                        13,
                        "Desk 2",
                        14,
                        "555-0101",
                        16,
                        "^Staging",
                        17,
                        "MAIN^Main Hospital^L",
                        21,
                        "Oncology",
                        22,
                        "1 High Street",
                        28,
                        "R"),
                "NTE|1||Call first",
                segment("TQ1", 7, today + "1030", 9, "S", 11, "Feet first"),
                segment(
                        "OBR",
                        1,
                        1,
                        4,
                        "BONE^Bone scan^L",
                        12,
                        "^Sedated",
                        13,
                        "Pacemaker",
                        16,
                        "3^Requester^Rolf",
                        28,
                        "4^Copy^Cora",
                        30,
                        "WHLC",
                        31,
                        "C61^Prostate cancer^I10",
                        34,
                        "5&Tech&Toni"),
                "NTE|1||Whole body",
                "DG1|1||M54^Back pain^I10",
                "OBX|1|NM|^Body Weight||154|lb",
                "OBX|2|NM|^Body Height||168|cm",
                segment(
                        "IPC",
                        1,
                        exam.accession(),
                        2,
                        "RP1",
                        3,
                        exam.studyUid(),
                        4,
                        "S1",
                        5,
                        "NM",
                        6,
                        "WB^Whole body^L",
                        7,
                        "Camera 1",
                        8,
                        "Basement",
                        9,
                        station));
    }
}

package org.gantryris.dicom.services.dose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gantryris.dicom.services.dose.DoseReportWriter.coded;
import static org.gantryris.dicom.services.dose.DoseReportWriter.container;
import static org.gantryris.dicom.services.dose.DoseReportWriter.number;
import static org.gantryris.dicom.services.dose.DoseReportWriter.text;
import static org.gantryris.dicom.services.dose.DoseReportWriter.uid;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.gantryris.common.Refusal;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dose.DoseEvent;
import org.gantryris.dose.DoseObject;
import org.gantryris.dose.DoseReading;
import org.gantryris.dose.DoseSum;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each report has a quirk of some maker's. */
class DoseReportReaderTest {
    private static DataSet report(DataSet... content) {
        return DoseReportWriter.report(false, List.of(content)).setString(Tag.STUDY_INSTANCE_UID, "1.2.3");
    }

    private static DataSet in(String concept, DataSet... content) {
        return container(concept, List.of(content));
    }

    private static DoseObject object(DataSet report, TransferSyntax syntax) {
        DicomFile file = DoseReportWriter.file(report, syntax);
        return new DoseObject(file.sopClassUid(), file.sopInstanceUid(), syntax.uid(), file.dataSet());
    }

    private static DoseReading read(DataSet report) {
        return DoseReportReader.read(object(report, TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN), ZoneOffset.UTC);
    }

    private static String total(DataSet... content) {
        return DoseSum.of(List.of(read(report(content)))).amounts().describe();
    }

    private static DataSet scan(String uid, Object dlp, String phantom) {
        return in(
                "113819",
                uid("113769", uid),
                in("113829", number("113838", dlp, "mGycm"), coded("113835", phantom, "Phantom")));
    }

    @ParameterizedTest
    @CsvSource({
        "1.6e-005,Gy.m2,0.16",
        "0.00027902,Gym2,2.7902",
        "126.596,dGy.cm2,12.66",
        "250,uGy.m2,2.5",
        "3,cGycm2,0.03",
        "0,Gy.m2,0",
        "5,furlong,",
        "10.50/ 15.00,Gy.m2,",
        "-1,Gy.m2,",
        "1e99,Gy.m2,",
        "'',Gy.m2,"
    })
    void aValueCountsByItsUnitOrIsUnknown(String value, String unit, String expected) {
        assertThat(total(in("113702", number("113722", value, unit)), in("113706")))
                .isEqualTo(expected == null ? "" : "Dose area product " + expected + " Gy·cm²");
    }

    @Test
    void theStatedTotalsOfBothPlanesCountAndNotTheEvents() {
        assertThat(total(
                        in("113702", number("113722", 2, "Gy.cm2"), number("113725", 0.5, "Gy")),
                        in("113702", number("113722", 0, "Gy.cm2"), number("113725", 20, "mGy")),
                        in("113706", number("122130", 1.7, "Gy.cm2"))))
                .isEqualTo("Dose area product 2 Gy·cm²; Dose at the reference point 520 mGy");
    }

    @Test
    void aTotalOfZeroOrOfTooFewEventsIsNotPassedOffAsTheDose() {
        DoseSum sum = DoseSum.of(List.of(read(report(
                in("113811", number("113813", 0, "mGy.cm")), scan("1.1", 70, "113691"), scan("1.2", "", "113691")))));
        assertThat(sum.amounts().describe()).isEqualTo("DLP 70 mGy·cm");
        assertThat(sum.remark()).contains("may be higher");
    }

    @Test
    void eitherBreastMayComeFirstInEitherScheme() {
        assertThat(total(in(
                        "113702",
                        number("111637", 1.2, "mGy")
                                .addItem(Tag.CONTENT_SEQUENCE, coded("272741003", "73056007", "Left, it says")),
                        number("111637", 1.5, "mGy").addItem(Tag.CONTENT_SEQUENCE, coded("G-C171", "T-04030", "x")))))
                .isEqualTo("Glandular dose, left 1.5 mGy; Glandular dose, right 1.2 mGy");
    }

    @Test
    void twoPhantomsAndTwoNuclidesStayApart() {
        assertThat(total(
                        in("113811", number("113813", 900, "mGy.cm")),
                        scan("1.1", 600, "113690"),
                        scan("1.2", 300, "113691")))
                .isEqualTo("DLP of the head phantom 600 mGy·cm; DLP of the body phantom 300 mGy·cm");
        DoseSum two = DoseSum.of(List.of(read(report(
                in("113502", uid("113503", "1.1"), text("C-10072", "Tc-99m"), number("113507", 10, "mCi")),
                in("113502", uid("113503", "1.2"), text("C-10072", "I-123"), number("113507", 20, "MBq"))))));
        assertThat(two.amounts().isEmpty()).isTrue();
        assertThat(two.remark()).isEqualTo("Tc-99m: Activity 370 MBq; I-123: Activity 20 MBq.");
    }

    @ParameterizedTest
    @EnumSource
    void anEnhancedSrWithAUidAsTextAnEventWithoutDoseAndNoBirthDate(TransferSyntax syntax) {
        DoseReading reading = DoseReportReader.read(
                object(
                        report(in("113819", text("113769", "1.9")), scan("1.1", 7.46, "113691"))
                                .setString(Tag.SOP_CLASS_UID, DoseClasses.ENHANCED_SR)
                                .setString(Tag.PATIENT_BIRTH_DATE, "99990101")
                                .setString(0x00091001, Vr.LO, "Private"),
                        syntax),
                ZoneOffset.UTC);
        assertThat(reading.events()).extracting(DoseEvent::uid).containsExactly("1.9", "1.1");
        assertThat(reading.patient().birthDate()).isNull();
        assertThat(DoseSum.of(List.of(reading)).amounts().describe()).isEqualTo("DLP 7.46 mGy·cm");
    }

    @Test
    void onlyAnEstimateAboveTheScannersLimitIsAnAlert() {
        assertThat(read(report(
                                in("113819", in("113900", number("113903", 100, "mGy.cm"))),
                                in(
                                        "113819",
                                        in(
                                                "113900",
                                                number("113903", 100, "mGy.cm"),
                                                number("113905", 251.2, "mGy.cm"),
                                                text("113907", "Obese")))))
                        .events())
                .extracting(DoseEvent::alert)
                .containsExactly(
                        "", "The scanner warned of a DLP of 251.2, above its 100; reason for going on: Obese.");
    }

    @Test
    void aPrivateTreeIsUnreadAndAnotherKindOfReportRefused() {
        assertThat(read(report(in("C-PRIVATE"))).unread()).contains("no dose in a template");
        assertThatThrownBy(() -> read(in("111111").setString(Tag.SOP_CLASS_UID, DoseClasses.ENHANCED_SR)))
                .hasMessageContaining("no radiation dose report");
    }

    @Test
    void nestingBeyondTheLimitIsRefused() {
        DataSet deep = in("113819");
        for (int level = 0; level < 40; level++) {
            deep = in("113829", deep);
        }
        DataSet report = report(deep);
        assertThatThrownBy(() -> read(report))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("nested deeper than 32");
    }

    @Property(tries = 3000, seed = "17")
    void damagedBytesAreReadOrUnreadOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        DoseObject object = object(
                report(
                                in("113811", number("113813", 9.5, "mGy.cm")),
                                scan("1.1", 9.5, "113690"),
                                in(
                                        "113706",
                                        text("111526", "20300101120000.5+0100"),
                                        number("122130", "1.6e-005", "Gy.m2")))
                        .setString(Tag.CONTENT_DATE, "20300101")
                        .setString(Tag.PATIENT_NAME, "A^B"),
                TransferSyntax.values()[random.nextInt(3)]);
        byte[] bytes = object.content().array();
        for (int i = random.nextInt(4); i >= 0; i--) {
            bytes[random.nextInt(bytes.length)] =
                    (byte) (random.nextBoolean() ? random.nextInt() : '0' + random.nextInt(10));
        }
        try {
            DoseReading reading = DoseReportReader.read(object, ZoneOffset.UTC);
            assertThat(DoseSum.of(List.of(reading)).amounts().known().values()).allMatch(value -> value.signum() >= 0);
        } catch (Refusal refusal) {
            assertThat(refusal.code()).isIn("no-dose-report", "dose-report-too-large");
        }
    }
}

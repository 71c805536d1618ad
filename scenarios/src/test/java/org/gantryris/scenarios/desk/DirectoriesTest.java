package org.gantryris.scenarios.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.LocalDate;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.gantryris.desk.Attachments;
import org.gantryris.desk.Referrer;
import org.gantryris.desk.Referrers;
import org.gantryris.patient.Duplicates;
import org.gantryris.patient.PatientViews;
import org.gantryris.patient.Registration;
import org.gantryris.scenarios.Exam;
import org.gantryris.scenarios.ExamScenario;
import org.gantryris.scenarios.Oru;
import org.gantryris.site.file.Section;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectoriesTest extends ExamScenario {
    private long register(String name, String born, String phone) {
        return bean(Registration.class)
                .register(
                        "",
                        new Registration.Person(
                                name,
                                LocalDate.parse(born),
                                "F",
                                Details.builder().text(Detail.PHONES, phone).build()));
    }

    @ParameterizedTest
    @CsvSource({
        "hartly, 1",
        "Hartlye nora, 1",
        "jartley 2.6.51, 1",
        "+49 30 5550142, 1",
        "555-0142, 1",
        "555-0143, 0",
        "hardy, 0"
    })
    void searchTakesAPhoneNumberAndAMisspeltName(String typed, int found) {
        register("Hartley^Nora", "1951-06-02", "(030) 555 01 42 x12");
        assertThat(bean(PatientViews.class).search(typed, ALL)).hasSize(found);
    }

    @Test
    void duplicatesAreListedButNotTwinsNorThoseDeclaredDistinct() {
        long older = register("Lindgren^Katharina", "1964-04-09", "555-0142");
        register("Lindgren^Berta", "1964-04-09", "555-0142");
        long swapped = register("Katarina^Lindgren", "1964-04-09", "");
        long married = register("Voss^Katharina", "1964-04-09", "555-0142");
        Duplicates duplicates = bean(Duplicates.class);
        assertThat(duplicates.likely(ALL))
                .extracting(pair -> pair.newer().id(), pair -> pair.older().id())
                .containsExactly(tuple(married, older), tuple(swapped, older));
        duplicates.markDistinct(older, married);
        assertThat(duplicates.likely(ALL)).hasSize(1);
    }

    @Test
    void ordersAddReferrersButUndoNoCorrectionOrRemoval() {
        Referrers referrers = bean(Referrers.class);
        Runnable order = () -> {
            Exam.of("Sent^Sara").placeOn(this, 16, "4711^Quil^Ada");
            referrers.learnFromOrders();
        };
        order.run();
        Referrer learnt = referrers.search("4711", ALL).get(0);
        referrers.save(new Referrer(learnt.id(), "Quill^Ada", "4711", "555-0100", "quill@practice.example"));
        order.run();
        assertThat(referrers.search("", ALL)).extracting(Referrer::label).containsExactly("Quill, Ada (4711)");
        referrers.remove(learnt.id());
        order.run();
        assertThat(referrers.search("", ALL)).isEmpty();
    }

    @Test
    void anAttachmentIsStoredOnceAndIsNoNewsForOthers() {
        Exam exam = Exam.of("Paper^Pat").placeOn(this);
        setUp(Section.DICOM_PEERS, "{'aeTitle': 'PACS', 'host': 'localhost', 'port': 1, 'send': ['study-events']}");
        Attachments attachments = bean(Attachments.class);
        long id = attachments.add(key(exam), "C:\\scans\\referral.exe", Oru.PDF.getBytes(UTF_8));
        assertThat(attachments.add(key(exam), "again.pdf", Oru.PDF.getBytes(UTF_8)))
                .isEqualTo(id);
        assertThat(attachments.of(key(exam)))
                .extracting(Attachments.Attachment::name)
                .containsExactly("referral.pdf");
        assertThat(refused(
                        Refusal.Reason.INVALID,
                        () -> attachments.add(key(exam), "large.pdf", new byte[Attachments.MAX_BYTES + 1])))
                .contains("8 MB");
        assertThat(sql.number("select count(*) from outbox")).isZero();
    }
}

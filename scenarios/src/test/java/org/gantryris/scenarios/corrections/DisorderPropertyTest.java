package org.gantryris.scenarios.corrections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.hl7.mapping.OrderStatus;
import org.gantryris.hl7.mapping.Sides;
import org.gantryris.hl7.message.Message;
import org.gantryris.inbox.MessageLog;
import org.gantryris.inbox.Replay;
import org.gantryris.order.ProcedureLabel;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.performed.PerformedView;
import org.gantryris.report.ReportViews;
import org.gantryris.store.Fragment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever the order in which a day's messages come, and whatever mistakes staff make and put right meanwhile, the day ends the same. */
class DisorderPropertyTest extends Mistakes {
    private static final int PEOPLE = 4;

    /** More with -Dgantry.seeds=200. */
    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("gantry.seeds", 4));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aCleanFeedRaisesNoExceptionAtAll(long seed) {
        Story story = new Story(seed, PEOPLE);
        for (String message : story.messages) {
            if (message.contains("ORU^R01")) {
                scanIfWaiting(Message.read(message.getBytes(UTF_8))
                        .first("OBR")
                        .field(18)
                        .text());
            }
            assertThat(accepted(message)).doesNotContain("vertaken");
        }
        assertThat(sql.number("select count(*) from exception_case")).isZero();
        story.orders.forEach(this::requireAsTold);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void delayedRepeatedAndReorderedMessagesEndTheSame(long seed) {
        Story story = new Story(seed, PEOPLE);
        Random random = new Random(seed);
        for (String message : disordered(story.messages, random)) {
            clock.advance(Duration.ofSeconds(1));
            send(message);
            if (random.nextInt(8) == 0) {
                errAndPutRight(story.orders.get(random.nextInt(story.orders.size())).accession, random);
            }
        }
        // Staff retry what overtook an order, its revival or a merge, and so became an exception.
        for (int round = 0; round < 2; round++) {
            sql
                    .numbers(
                            "select message_id from exception_case where resolved_at is null and kind = 'UNMATCHED_REPORT' union select message_id from refused_message order by 1")
                    .stream()
                    .filter(id -> !bean(MessageLog.class).get(id).outcome().isTaken())
                    .forEach(id -> bean(Replay.class).applyAgain(id, Replay.Trusted.NEITHER));
        }
        story.orders.forEach(this::requireAsTold);
    }

    private static List<String> disordered(List<String> messages, Random random) {
        NavigableMap<Double, String> byArrival = new TreeMap<>();
        for (int i = 0; i < messages.size(); i++) {
            String message = messages.get(i);
            byArrival.put(i + random.nextDouble() * (random.nextBoolean() ? 1 : 12), message);
            if (random.nextInt(5) == 0) {
                byArrival.put(
                        i + random.nextDouble() * 20,
                        random.nextBoolean() ? message : message.replace("|S" + i + "|", "|R" + i + "|"));
            }
        }
        return List.copyOf(byArrival.values());
    }

    private void scanIfWaiting(String accession) {
        if (step(accession).state() == StepState.SCHEDULED) {
            complete(start(accession));
        }
    }

    private void errAndPutRight(String accession, Random random) {
        if (sql.numbers(
                        "select id from requested_procedure where accession_number = ? and status in ('SCHEDULED', 'ORDERED', 'CANCELLED')",
                        accession)
                .isEmpty()) {
            return;
        }
        StepView step = step(accession);
        switch (random.nextInt(5)) {
            case 0 -> reopenings.unlink(complete(start(accession)).id(), WHY);
            case 1 -> discontinue(start(accession), "110514");
            case 2 -> breakOffAndTryAgain(step, random);
            case 3 -> pickWrongEntryAndRepeat(step);
            default -> {
                accepted(message("ADT^A28", BOB));
                moves.move(step.procedure().id(), patient("BOB"), WHY);
                moves.move(step.procedure().id(), step.patient().id(), WHY);
            }
        }
    }

    /** With or without a reason. The exam is then on no worklist, so it must be an exception until staff take that back. */
    private void breakOffAndTryAgain(StepView step, Random random) {
        discontinue(start(step.procedure().accessionNumber()), random.nextBoolean() ? "110501" : "");
        if (step.state() != StepState.CANCELLED) {
            assertThat(exceptions())
                    .anyMatch(open ->
                            open.kind() == ExceptionCase.Kind.DISCONTINUED_STEP && open.subjectId() == step.id());
        }
        reopenings.reopen(step.id(), null, WHY);
    }

    /** The scanner sends each request twice, and begins a second run before staff notice. */
    private void pickWrongEntryAndRepeat(StepView step) {
        String accession = step.procedure().accessionNumber();
        String first = start(accession);
        PerformedView done = complete(first);
        assertThatThrownBy(() -> complete(first)).hasMessageContaining("may no longer change");
        String second = start(accession);
        reopenings.unlink(done.id(), WHY);
        discontinue(second, "110514");
        assertThat(step(accession).state()).isEqualTo(step.state());
    }

    private void requireAsTold(Story.Order order) {
        StepView step = step(order.accession);
        String about = order.accession;
        assertThat(step.patient().identifier().value() + " " + step.patient().name())
                .as(about)
                .isEqualTo(order.person.id + " " + order.person.family + "^" + order.person.id);
        ProcedureLabel asked = requireNonNullElse(
                step.procedure().orderedAs(),
                new ProcedureLabel(step.procedure().code(), step.procedure().side()));
        assertThat(asked.code().value() + " " + Sides.code(asked.side()).value())
                .as(about)
                .isEqualTo(order.code + " " + order.side);
        assertThat(bean(ReportViews.class)
                        .standing(step.procedure().id())
                        .map(version -> version.findings().text())
                        .orElse(""))
                .as(about)
                .isEqualTo(order.report);
        if (!order.reported) {
            assertThat(step.state())
                    .as(about)
                    .isEqualTo(
                            order.cancelled
                                    ? StepState.CANCELLED
                                    : order.held ? StepState.ON_HOLD : StepState.SCHEDULED);
        }
        if (step.state() == StepState.SCHEDULED) {
            assertThat(scannerReads(about, Tag.REQUESTED_PROCEDURE_DESCRIPTION))
                    .endsWith(asked.side().words());
            assertThat(scannerReads(about, Tag.ALLERGIES).split(", "))
                    .as(about)
                    .filteredOn(allergen -> !allergen.isEmpty())
                    .containsExactlyInAnyOrderElementsOf(order.person.allergies);
        }
        requireLastNews(step, order);
    }

    private void requireLastNews(StepView step, Story.Order order) {
        String status = OrderStatus.of(step.procedure().status());
        Map.of("HIS", status, "STORE", status.equals("HD") ? "CA" : status).forEach((destination, expected) -> {
            List<Message> told = sql.list(
                    Fragment.of(
                            "select content from outbox where destination = ? and subject = ? order by id",
                            destination,
                            step.procedure().studyUid()),
                    row -> Message.read(row.bytes("content")));
            assertThat(last(told, "OM[GI]")
                            .map(news -> news.first("ORC").field(5).text())
                            .orElse("CA"))
                    .as("%s at %s", order.accession, destination)
                    .isEqualTo(expected);
            assertThat(last(told, "ORU")
                            .filter(news -> !news.first("OBX").field(11).text().equals("W"))
                            .map(news -> news.all("OBX").stream()
                                    .skip(1)
                                    .map(obx -> obx.field(5).text())
                                    .collect(Collectors.joining("\n")))
                            .orElse(""))
                    .as("%s at %s", order.accession, destination)
                    .isEqualTo(order.report);
        });
    }

    private static Optional<Message> last(List<Message> told, String type) {
        return told.stream().filter(message -> message.type().matches(type)).reduce((earlier, later) -> later);
    }
}

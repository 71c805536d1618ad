package org.gantryris.hl7.outbound;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.hl7.mapping.OrderItem;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Origin;
import org.gantryris.hl7.message.SegmentBuilder;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.order.OrderNumbers;
import org.gantryris.order.OrderRequest;
import org.gantryris.order.PlacerNumbers;
import org.gantryris.outbox.Courier;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;

/** One connection to a destination, with one message in flight. */
final class Hl7Line implements Courier.Line {
    private static final Logger LOG = Logger.getLogger(Hl7Line.class.getName());
    private static final Duration ANSWER = Duration.ofSeconds(30);
    /** The wait for an application's answer after CA, if one is likely, and on a line that has yet to show. */
    private static final Duration SECOND_ANSWER = Duration.ofSeconds(5);

    private static final Duration FIRST_LOOK = Duration.ofMillis(500);
    /** Less than this fits the socket's buffer, so writing it cannot block. */
    private static final int SMALL = 8192;

    private static final int REMEMBERED = 1000;
    private final MllpClient client;
    private final Hl7Destination to;
    private final Site site;
    private final PlacerNumbers numbers;
    private final CurrentUser user;
    private final ScheduledExecutorService timer;
    /** By control ID, the latest messages that were taken, each with the order that awaits a placer number, if any. */
    private final Map<String, OrderNumbers> taken = new LinkedHashMap<>();

    private Duration patience = FIRST_LOOK;

    Hl7Line(
            MllpClient client,
            Hl7Destination to,
            Site site,
            PlacerNumbers numbers,
            CurrentUser user,
            ScheduledExecutorService timer) {
        this.client = client;
        this.to = to;
        this.site = site;
        this.numbers = numbers;
        this.user = user;
        this.timer = timer;
    }

    @Override
    public void deliver(byte[] content) throws IOException, Courier.Refused {
        Message sent = Message.read(content);
        OrderNumbers unnumbered = sent.first("ORC").field(1).text().equals("SN")
                ? OrderItem.of(sent).get(0).numbers()
                : OrderNumbers.NONE;
        write(content);
        try {
            Answer answer = answerTo(sent, ANSWER)
                    .orElseThrow(() -> new IOException("No answer within " + ANSWER.toSeconds() + " seconds"));
            answer.judge();
            if (answer.code().equals("CA")) {
                answer = secondAnswerTo(sent, unnumbered.filler() == null ? patience : SECOND_ANSWER)
                        .orElse(answer);
                answer.judge();
            }
            takeNumber(unnumbered, answer);
        } catch (Hl7Error e) {
            throw new IOException("The answer cannot be read (" + e.getMessage() + ")", e);
        }
        taken.put(sent.controlId(), unnumbered);
        if (taken.size() > REMEMBERED) {
            taken.remove(taken.keySet().iterator().next());
        }
    }
    /** A socket has no time limit for writing, so one whose peer has stopped reading is closed. */
    private void write(byte[] content) throws IOException {
        Future<?> limit =
                content.length < SMALL ? null : timer.schedule(this::close, 2 * ANSWER.toSeconds(), TimeUnit.SECONDS);
        try {
            client.send(content);
        } finally {
            if (limit != null) {
                limit.cancel(false);
            }
        }
    }
    /** After CA the destination has the message, whatever becomes of the connection. */
    private Optional<Answer> secondAnswerTo(Message sent, Duration wait) {
        try {
            Optional<Answer> answer = answerTo(sent, wait);
            patience = answer.isPresent() ? SECOND_ANSWER : Duration.ZERO;
            return answer;
        } catch (IOException e) {
            close();
            return Optional.empty();
        }
    }

    private Optional<Answer> answerTo(Message sent, Duration wait) throws IOException {
        long deadline = System.nanoTime() + wait.toNanos();
        for (Duration left = wait; left.toMillis() > 0; left = Duration.ofNanos(deadline - System.nanoTime())) {
            Answer answer = client.receive(left)
                    .map(frame -> new Answer(Message.read(frame)))
                    .orElse(null);
            if (answer == null) {
                break;
            }
            if (!answer.message().first("MSA").exists()) {
                throw new IOException("The answer has no MSA segment");
            }
            confirm(answer);
            // A receiver that cannot read a message cannot quote its control ID either.
            if (answer.controlId().equals(sent.controlId())
                    || (answer.controlId().isEmpty() && !answer.isPositive())) {
                return Optional.of(answer);
            }
            takeLate(answer, sent);
        }
        return Optional.empty();
    }
    /** An application's answer may ask for an accept acknowledgement of its own. */
    private void confirm(Answer answer) throws IOException {
        Message message = answer.message();
        if (answer.code().startsWith("A") && message.header().field(15).text().matches("AL|SU")) {
            client.send(new Outgoing(
                            "ACK",
                            message.event(),
                            "ACK",
                            new SegmentBuilder("MSA")
                                    .set(1, "CA")
                                    .set(2, message.controlId())
                                    .encode())
                    .encode(to, site));
        }
    }

    private void takeLate(Answer answer, Message inFlight) throws IOException {
        OrderNumbers earlier = taken.get(answer.controlId());
        if (earlier == null) {
            throw new IOException("The answer is for another message: its MSA-2 is not " + inFlight.controlId());
        }
        try {
            answer.judge();
            takeNumber(earlier, answer);
        } catch (Courier.Refused | IOException e) {
            LOG.warning(to.name() + " accepted message " + answer.controlId() + ", but its later answer ("
                    + answer.code() + ") is a refusal or cannot be applied");
        }
    }

    private void takeNumber(OrderNumbers order, Answer answer) throws Courier.Refused {
        if (order.filler() == null || !answer.message().first("ORC").exists()) {
            return;
        }
        try {
            Identifier placer = OrderItem.of(answer.message()).get(0).numbers().placer();
            if (placer != null) {
                try (CurrentUser.Turn turn = user.begin(Actor.sender(to.name(), to.host()))) {
                    numbers.assign(
                            new OrderRequest(
                                    new OrderNumbers(placer, order.filler(), null),
                                    null,
                                    OrderItem.of(answer.message())
                                            .get(0)
                                            .numbersAsSent()
                                            .only(Detail.PLACER_NUMBER_AS_SENT::equals),
                                    List.of()),
                            null,
                            Origin.of(to).toString());
                }
            }
        } catch (Refusal | Hl7Error e) {
            throw new Courier.Refused("The order was taken, but its number cannot be stored. " + e.getMessage());
        }
    }

    @Override
    public void close() {
        try {
            client.close();
        } catch (IOException e) {
            LOG.log(Level.FINE, "Closing the connection to " + to.name(), e);
        }
    }
}

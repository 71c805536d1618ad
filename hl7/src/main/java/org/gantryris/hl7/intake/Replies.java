package org.gantryris.hl7.intake;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.gantryris.common.Code;
import org.gantryris.common.Identifier;
import org.gantryris.hl7.mapping.OrderStatus;
import org.gantryris.hl7.message.AcknowledgementMode;
import org.gantryris.hl7.message.CharacterSets;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Place;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.SegmentBuilder;
import org.gantryris.hl7.message.Times;
import org.gantryris.order.OrderReceipt;
import org.gantryris.site.Hl7Sender;
import org.jspecify.annotations.Nullable;

/** Writes the answers to one message, in its version and character set. */
final class Replies {

    private static final int MAX_TEXT = 400;
    private static final Map<String, List<String>> ORDER_RESPONSES =
            Map.of("ORM", List.of("ORR", "O02"), "OMG", List.of("ORG", "O20"), "OMI", List.of("ORI", "O24"));

    /** By ORC-1: the code for done, then that for unable. */
    private static final Map<String, List<String>> ORDER_CONTROLS = Map.of(
            "CA",
            List.of("CR", "UC"),
            "DC",
            List.of("DR", "UD"),
            "XO",
            List.of("XR", "UX"),
            "HD",
            List.of("HR", "UH"),
            "RL",
            List.of("OR", "UR"));

    private final Message message;
    private final ZoneId zone;
    private final String version;

    Replies(Message message, ZoneId zone) {
        this.message = message;
        this.zone = zone;
        version = message.version().matches("2\\.\\d(\\.\\d)?") ? message.version() : "2.5.1";
    }

    List<byte[]> success(String note, List<Delivery.Handled> orders) {
        return replies(null, note, () -> orders.stream().map(this::order).collect(Collectors.joining()));
    }

    List<byte[]> failure(Hl7Error error) {
        return replies(
                error,
                error.getMessage(),
                () -> message.all("ORC").stream()
                        .filter(orc -> !orc.isOverlong())
                        .map(orc -> new SegmentBuilder("ORC")
                                .set(1, control(orc.field(1).text(), false))
                                .copy(2, orc.field(2))
                                .copy(3, orc.field(3))
                                .encode())
                        .collect(Collectors.joining()));
    }

    private List<byte[]> replies(@Nullable Hl7Error error, String text, Supplier<String> orders) {
        AcknowledgementMode mode = AcknowledgementMode.of(message);
        List<String> ack = List.of("ACK", message.event());
        List<byte[]> replies = new ArrayList<>();
        if (mode.sendsAccept(error == null)) {
            String code = error == null ? "CA" : error.kind().isUnsupported() ? "CR" : "CE";
            replies.add(encode(ack, verdict(code, error, text)));
        }
        if (mode.sendsApplicationReply(error == null)) {
            String verdict = verdict(error == null ? "AA" : error.isRejection() ? "AR" : "AE", error, text);
            List<String> response = message.sender().orderReply() == Hl7Sender.OrderReply.ORDER_RESPONSE
                    ? ORDER_RESPONSES.get(message.type())
                    : null;
            replies.add(
                    response == null || (error != null && error.isRejection())
                            ? encode(ack, verdict)
                            : encode(response, verdict + patient() + orders.get()));
        }
        return replies;
    }

    private String verdict(String code, @Nullable Hl7Error error, String fullText) {
        String text = fullText.length() > MAX_TEXT ? fullText.substring(0, MAX_TEXT) + "..." : fullText;
        String msa = new SegmentBuilder("MSA")
                .set(1, code)
                .copy(2, message.header().field(10))
                .set(3, text)
                .encode();
        if (error == null) {
            return msa;
        }
        Place place = error.place();
        String[] where = place == null
                ? new String[0]
                : new String[] {place.segment(), "" + place.sequence(), place.field() == 0 ? "" : "" + place.field()};
        String number = String.valueOf(error.kind().code());
        SegmentBuilder err = new SegmentBuilder("ERR");
        if (version.compareTo("2.5") < 0) {
            err.set(1, where)
                    .set(1, 4, 1, number)
                    .set(1, 4, 2, error.kind().text())
                    .set(1, 4, 3, "HL70357");
        } else {
            err.set(2, where)
                    .set(3, number, error.kind().text(), "HL70357")
                    .set(4, "E")
                    .set(8, text);
        }
        return msa + err.encode();
    }

    private String patient() {
        Segment pid = message.first("PID");
        return !pid.exists() || pid.isOverlong()
                ? ""
                : new SegmentBuilder("PID")
                        .copy(3, pid.field(3))
                        .copy(5, pid.field(5))
                        .encode();
    }

    /** Tells the placer the identifiers that the order has here. */
    private String order(Delivery.Handled handled) {
        OrderReceipt receipt = handled.receipt();
        StringBuilder segments = new StringBuilder();
        for (OrderReceipt.Procedure procedure : receipt.procedures()) {
            String[] placer = parts(receipt.numbers().placer());
            String[] filler = parts(
                    requireNonNullElse(receipt.numbers().filler(), new Identifier(procedure.accessionNumber(), "")));
            Code code = procedure.code();
            SegmentBuilder obr = new SegmentBuilder("OBR")
                    .set(1, "1")
                    .set(2, placer)
                    .set(3, filler)
                    .set(4, code.value(), code.meaning(), code.scheme());
            segments.append(new SegmentBuilder("ORC")
                    .set(1, control(handled.control(), receipt.done()))
                    .set(2, placer)
                    .set(3, filler)
                    .set(5, OrderStatus.of(procedure.status()))
                    .encode());
            if (message.type().equals("OMI")) {
                segments.append(obr.encode());
                procedure
                        .stepIds()
                        .forEach(stepId -> segments.append(new SegmentBuilder("IPC")
                                .set(1, procedure.accessionNumber())
                                .set(2, procedure.procedureId())
                                .set(3, procedure.studyUid())
                                .set(4, stepId)
                                .encode()));
            } else {
                segments.append(obr.set(18, procedure.accessionNumber())
                        .set(19, procedure.procedureId())
                        .encode());
            }
        }
        return segments.toString();
    }

    private static String[] parts(@Nullable Identifier number) {
        return number == null ? new String[0] : new String[] {number.value(), number.issuer()};
    }

    private static String control(String asked, boolean done) {
        return ORDER_CONTROLS.getOrDefault(asked, List.of("OK", "UA")).get(done ? 0 : 1);
    }

    private byte[] encode(List<String> type, String body) {
        Segment header = message.header();
        String structure = type.get(0).equals("ACK") ? "ACK" : type.get(0) + "_" + type.get(1);
        SegmentBuilder msh = new SegmentBuilder("MSH")
                .set(3, header.field(5).isPresent() ? "" : "GANTRY")
                .copy(3, header.field(5))
                .copy(4, header.field(6))
                .copy(5, header.field(3))
                .copy(6, header.field(4))
                .set(7, Times.stamp(Instant.now(), zone))
                .set(9, type.get(0), type.get(1), version.compareTo("2.3.1") < 0 ? "" : structure)
                .set(
                        10,
                        HexFormat.of()
                                .withUpperCase()
                                .toHexDigits(ThreadLocalRandom.current().nextLong()))
                .set(
                        11,
                        header.field(11).text().matches("[TD]")
                                ? header.field(11).text()
                                : "P")
                .set(12, version);
        String plain = msh.encode() + body;
        if (US_ASCII.newEncoder().canEncode(plain)) {
            return plain.getBytes(US_ASCII);
        }
        Optional<Charset> declared = CharacterSets.named(header.field(18).text());
        // Plain ASCII is valid UTF-8 too, and says nothing against what the sender declared.
        Charset charset = US_ASCII.newEncoder().canEncode(message.text())
                ? declared.filter(set -> !set.equals(US_ASCII)).orElse(message.charset())
                : message.charset();
        msh.set(
                18,
                declared.equals(Optional.of(charset))
                        ? header.field(18).text()
                        : charset.equals(UTF_8) ? "UNICODE UTF-8" : "");
        return (msh.encode() + body).getBytes(charset);
    }
}

package org.gantryris.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.gantryris.hl7.message.AcknowledgementMode;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.MessageFile;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry hl7 send}: one message at a time, each after the answer to the one before. */
@Command(
        name = "send",
        description = "Send the HL7 messages in files over MLLP, and print each answer.",
        sortOptions = false,
        footer = "%nThe exit status is 0 if every message was accepted, else 1.")
final class Hl7SendCommand implements Callable<Integer> {
    private static final int HL7_PORT = 2575;

    /** How long to wait for an answer that only comes in some cases. */
    private static final Duration GRACE = Duration.ofSeconds(1);

    @Mixin
    PeerAddress server;

    @Spec
    CommandSpec spec;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long to wait for an answer. Default: 30.")
    int timeout = 30;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Any line ends, UTF-16, several messages and batch headers are fine.")
    List<Path> files = new ArrayList<>();

    private boolean allAccepted = true;

    /** Whether a refusal may still be on its way, since silence so far was taken for consent. */
    private boolean answersMayFollow;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Outgoing(String label, byte[] content) {}

    @Override
    public Integer call() {
        // All files are read first, so that a mistyped name does not leave half of the work sent.
        List<Outgoing> messages =
                files.stream().flatMap(file -> read(file).stream()).toList();
        int port = server.port(HL7_PORT);

        try (MllpClient client = new MllpClient(server.host, port, server.credentials(), patience())) {
            for (Outgoing message : messages) {
                exchange(client, message);
            }
            if (answersMayFollow) {
                client.finish(patience()).forEach(frame -> reportLate(Message.read(frame)));
            }
        } catch (IOException e) {
            throw LaunchException.because("Cannot talk HL7 to " + server.host + ":" + port, e);
        }
        return allAccepted ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private Duration patience() {
        return Duration.ofSeconds(Math.max(1, Math.min(timeout, 86_400)));
    }

    private static List<Outgoing> read(Path file) {
        List<byte[]> messages;
        try {
            messages = MessageFile.split(Files.readAllBytes(file));
        } catch (IOException e) {
            throw LaunchException.because("Cannot read " + file, e);
        }
        if (messages.isEmpty()) {
            throw new LaunchException(file + " holds no HL7 message: no line begins with MSH.");
        }
        return IntStream.range(0, messages.size())
                .mapToObj(i -> new Outgoing(file + (messages.size() > 1 ? " #" + (i + 1) : ""), messages.get(i)))
                .toList();
    }

    private void exchange(MllpClient client, Outgoing outgoing) throws IOException {
        Message sent = Message.read(outgoing.content());
        AcknowledgementMode mode = AcknowledgementMode.of(sent);
        boolean isAnswer = sent.type().equals("ACK");
        client.send(outgoing.content());
        boolean certain = !isAnswer && (mode.sendsAccept(true) || mode.sendsApplicationReply(true));
        Optional<Message> first = answer(client, certain ? patience() : GRACE, outgoing, sent);
        if (first.isEmpty()) {
            if (certain) {
                throw new IOException("no answer to " + outgoing.label() + " came within "
                        + patience().toSeconds() + " s");
            }
            boolean mayBeRefused = !isAnswer && (mode.sendsAccept(false) || mode.sendsApplicationReply(false));
            answersMayFollow |= mayBeRefused;
            say(outgoing.label()
                    + (mayBeRefused
                            ? ": sent; it asks for an answer only on failure"
                            : ": sent; it asks for no answer"));
        } else if (code(first.get()).equals("CA") && mode.application() != AcknowledgementMode.When.NE) {
            answersMayFollow |= answer(client, GRACE, outgoing, sent).isEmpty();
        }
    }

    /** Prints whatever comes, and returns the first that is about this message. */
    private Optional<Message> answer(MllpClient client, Duration wait, Outgoing outgoing, Message sent)
            throws IOException {
        for (Optional<byte[]> frame = client.receive(wait); frame.isPresent(); frame = client.receive(wait)) {
            Message answer = Message.read(frame.get());
            if (about(answer).isEmpty() || about(answer).equals(sent.controlId())) {
                report(outgoing.label(), answer);
                return Optional.of(answer);
            }
            reportLate(answer);
        }
        return Optional.empty();
    }

    private void reportLate(Message answer) {
        report("Message " + about(answer), answer);
    }

    private void report(String label, Message answer) {
        allAccepted &= code(answer).equals("AA") || code(answer).equals("CA");
        say((label + ": " + code(answer) + " " + answer.first("MSA").field(3).whole()).strip());
        answer.text().lines().forEach(segment -> say("  " + segment));
    }

    private static String about(Message answer) {
        return answer.first("MSA").field(2).whole();
    }

    private static String code(Message answer) {
        return answer.first("MSA").field(1).text();
    }

    private void say(String line) {
        new Console(spec.commandLine().getOut()).say(Console.printable(line));
    }
}

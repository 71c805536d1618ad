package org.gantryris.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gantryris.dicom.services.dose.DoseClasses;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry dose import}: sends the dose reports among some files, as a device would. */
@Command(
        name = "import",
        description = "Send the dose reports in files and folders to a running Gantry. Other files are passed over.",
        sortOptions = false,
        footer =
                "%nA report that is there already has no effect, so it is safe to run it again. The exit status is 0 if every report was taken, else 1.")
final class DoseImportCommand implements Callable<Integer> {
    @Mixin
    PeerAddress server;

    @Spec
    CommandSpec spec;

    @Option(names = "--called", paramLabel = "AE_TITLE", description = "The server's AE title. Default: GANTRY.")
    String called = "GANTRY";

    @Option(
            names = "--calling",
            paramLabel = "AE_TITLE",
            description = "Who sends: a peer or station of the server. Default: STORESCU.")
    String calling = "STORESCU";

    @Parameters(paramLabel = "PATH", arity = "1..*", description = "DICOM files, or folders to search.")
    List<Path> paths = new ArrayList<>();

    private int taken;
    private int failed;

    @Override
    public Integer call() {
        List<Path> files =
                paths.stream().flatMap(path -> filesIn(path).stream()).toList();
        List<Proposal> proposals = DoseClasses.ALL.stream()
                .flatMap(uid -> TransferSyntax.PREFERRED.stream()
                        .map(syntax -> Proposal.asScu(uid).withTransferSyntaxes(List.of(syntax))))
                .toList();
        List<Path> reports = reportsAmong(files);
        DicomCall.make(
                server, calling, called, proposals, "The import broke off, and can be run again", association -> {
                    for (int i = 0; i < reports.size(); i++) {
                        say("%d/%d %s: %s"
                                .formatted(i + 1, reports.size(), reports.get(i), send(association, reports.get(i))));
                    }
                    return taken;
                });
        say("Taken: %d. Failed: %d. No dose reports: %d. The Dose page lists what has no exam or could not be read."
                .formatted(taken, failed, files.size() - taken - failed));
        return failed == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private static List<Path> filesIn(Path path) {
        try (Stream<Path> all = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            return all.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException e) {
            throw LaunchException.because("Cannot read " + path, e);
        } catch (UncheckedIOException e) {
            throw LaunchException.because("Cannot read all of " + path, requireNonNull(e.getCause()));
        }
    }

    /** Before the association, which would time out over a folder of images. */
    private List<Path> reportsAmong(List<Path> files) {
        List<Path> reports = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            try (InputStream in = Files.newInputStream(files.get(i))) {
                if (DoseClasses.ALL.contains(DicomFile.sopClassOf(in.readNBytes(DicomFile.HEAD_BYTES)))) {
                    reports.add(files.get(i));
                }
            } catch (IOException e) {
                say(files.get(i) + ": " + failure("it cannot be read"));
            }
            if ((i + 1) % 10_000 == 0) {
                say("Looked at %d of %d files".formatted(i + 1, files.size()));
            }
        }
        return reports;
    }

    private String send(Association association, Path path) throws IOException {
        DicomFile file;
        try {
            if (Files.size(path) > DoseClasses.LIMITS.maxBytes()) {
                return failure("it is larger than " + (DoseClasses.LIMITS.maxBytes() >> 20) + " MB");
            }
            file = DicomFile.read(Files.readAllBytes(path));
        } catch (IOException | MalformedDataSetException e) {
            return failure(String.valueOf(e.getMessage()));
        }
        Response answer = association.store(file);
        if (answer.isSuccess()) {
            taken++;
            return "taken";
        }
        return answer.status() == Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS
                ? "no dose report"
                : failure(answer.describe());
    }

    private String failure(String reason) {
        failed++;
        return "failed: " + reason;
    }

    private void say(String line) {
        new Console(spec.commandLine().getOut()).say(Console.printable(line));
    }
}

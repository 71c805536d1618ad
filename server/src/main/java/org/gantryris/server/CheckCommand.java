package org.gantryris.server;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.gantryris.dicom.services.DicomVocabulary;
import org.gantryris.hl7.intake.Hl7Vocabulary;
import org.gantryris.site.Site;
import org.gantryris.site.SitePorts;
import org.gantryris.site.file.SiteFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code gantry check}: all that can be said of a site file without the set-up that it will join. */
@Command(name = "check", description = "Check a site file, and change nothing.")
final class CheckCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "FILE", description = "The site file.")
    Path file = Path.of("");

    @Override
    public Integer call() {
        Site site = SiteFile.read(
                        file,
                        (kind, word) -> new DicomVocabulary()
                                .objection(kind, word)
                                .or(() -> new Hl7Vocabulary().objection(kind, word)))
                .site();
        SitePorts.requireDistinct(site.settings());
        new Console(spec.commandLine().getOut())
                .say("%s is valid: %d stations, %d procedures, %d DICOM peers, %d HL7 destinations."
                        .formatted(
                                file,
                                site.stations().size(),
                                site.procedures().size(),
                                site.dicomPeers().size(),
                                site.hl7Destinations().size()));
        return ExitCode.OK;
    }
}

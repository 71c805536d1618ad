package org.gantryris.server;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.gantryris.common.PersonNames;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Proposal;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.server.platform.LaunchException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code gantry worklist}: asks as a modality would. */
@Command(
        name = "worklist",
        description = "Query a modality worklist over DICOM, and print it as a table.",
        sortOptions = false,
        footer = "%nNames and numbers take the wildcards * and ?.")
final class WorklistCommand implements Callable<Integer> {

    private static final List<String> HEADINGS =
            List.of("Start", "Modality", "Station", "Patient", "ID", "Accession", "Step", "Status");

    @Mixin
    PeerAddress server;

    @Spec
    CommandSpec spec;

    @Option(names = "--called", paramLabel = "AE_TITLE", description = "The server's AE title. Default: GANTRY.")
    String called = "GANTRY";

    @Option(
            names = "--calling",
            paramLabel = "AE_TITLE",
            description = "Who asks: a station or peer of the server. Default: FINDSCU.")
    String calling = "FINDSCU";

    @Option(names = "--name", paramLabel = "NAME", description = "The patient's name, as FAMILY^GIVEN.")
    String name = "";

    @Option(names = "--patient-id", paramLabel = "ID", description = "The patient's ID.")
    String patientId = "";

    @Option(names = "--accession", paramLabel = "NUMBER", description = "The accession number.")
    String accession = "";

    @Option(names = "--modality", paramLabel = "CODE", description = "Such as CT.")
    String modality = "";

    @Option(names = "--station", paramLabel = "AE_TITLE", description = "The scheduled station.")
    String station = "";

    @Option(
            names = "--date",
            paramLabel = "DATE",
            description = "today, a day such as 2030-01-31 or 20300131, or a range such as 20300101-20300131.")
    String date = "";

    @Override
    public Integer call() {
        List<List<String>> rows = new ArrayList<>();
        Response last = DicomCall.make(
                server,
                calling,
                called,
                List.of(Proposal.asScu(Uid.MODALITY_WORKLIST_FIND)),
                "The query failed",
                association -> association.find(Uid.MODALITY_WORKLIST_FIND, keys(), match -> rows.add(row(match))));
        Console console = new Console(spec.commandLine().getOut());
        if (!rows.isEmpty()) {
            console.table(HEADINGS, rows);
        }
        if (!last.isSuccess()) {
            throw new LaunchException("The server answered " + Console.printable(last.describe()) + ".");
        }
        console.say(rows.size() + (rows.size() == 1 ? " step" : " steps"));
        return ExitCode.OK;
    }

    private DataSet keys() {
        String days = date.equalsIgnoreCase("today")
                ? LocalDate.now(ZoneId.systemDefault()).toString()
                : date;
        DataSet step = new DataSet()
                .setString(Tag.MODALITY, modality.toUpperCase(Locale.ROOT))
                .setString(Tag.SCHEDULED_STATION_AE_TITLE, station)
                .setString(
                        Tag.SCHEDULED_PROCEDURE_STEP_START_DATE,
                        days.replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", "$1$2$3"))
                .setEmpty(Tag.SCHEDULED_PROCEDURE_STEP_START_TIME)
                .setEmpty(Tag.SCHEDULED_PROCEDURE_STEP_DESCRIPTION)
                .setEmpty(Tag.SCHEDULED_PROCEDURE_STEP_STATUS);
        DataSet keys = new DataSet()
                .setString(Tag.PATIENT_NAME, name)
                .setString(Tag.PATIENT_ID, patientId)
                .setString(Tag.ACCESSION_NUMBER, accession)
                .setSequence(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE, List.of(step));
        return SpecificCharacterSet.ASCII.canEncode(keys) ? keys : keys.setCharacterSet(SpecificCharacterSet.UNICODE);
    }

    private static List<String> row(DataSet match) {
        DataSet step = requireNonNullElse(match.getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE), new DataSet());
        String start = step.getString(Tag.SCHEDULED_PROCEDURE_STEP_START_DATE, "")
                + step.getString(Tag.SCHEDULED_PROCEDURE_STEP_START_TIME, "");
        return List.of(
                start.replaceFirst("(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d).*", "$1-$2-$3 $4:$5"),
                step.getString(Tag.MODALITY, ""),
                String.join(",", step.getStrings(Tag.SCHEDULED_STATION_AE_TITLE)),
                PersonNames.display(match.getString(Tag.PATIENT_NAME, "")),
                match.getString(Tag.PATIENT_ID, ""),
                match.getString(Tag.ACCESSION_NUMBER, ""),
                step.getString(Tag.SCHEDULED_PROCEDURE_STEP_DESCRIPTION, ""),
                step.getString(Tag.SCHEDULED_PROCEDURE_STEP_STATUS, ""));
    }
}

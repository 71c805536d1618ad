package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.server.platform.Scratch;

/** One run of DCMTK's findscu against the worklist. */
public record Findscu(int exitCode, String log, List<DataSet> answers, List<String> characterSets) {
    public static final String STEP = "ScheduledProcedureStepSequence[0].";

    /** An argument that begins with a dash is an option, and any other a key. */
    public static Findscu run(GantryServer server, String calling, String... arguments) {
        return run(server, calling, null, arguments);
    }

    /** With keys that the command line cannot hold, such as those in another character set. */
    public static Findscu run(GantryServer server, String calling, DataSet keys, String... arguments) {
        OutsideProgram findscu = OutsideProgram.named("findscu");
        OutsideProgram python = OutsideProgram.python("pydicom");
        Path folder = Scratch.create();
        try {
            List<Object> line =
                    new ArrayList<>(List.of("-W", "-d", "-X", "-od", folder, "-aet", calling, "-aec", "GANTRY"));
            for (String argument : arguments) {
                line.addAll(argument.startsWith("-") ? List.of(argument.split(" ")) : List.of("-k", argument));
            }
            line.addAll(List.of("127.0.0.1", server.dicomPort()));
            if (keys != null) {
                line.add(Files.write(
                        folder.resolve("keys.dcm"),
                        DataSetCodec.encode(keys, TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN)));
            }
            OutsideProgram.Result result = findscu.run(line.toArray());
            String json = Files.exists(folder.resolve("rsp0001.dcm"))
                    ? python.run(Resources.path("read_answers.py"), folder).orFail()
                    : "[]";
            List<String> sets = Api.parse(json).asJsonArray().getValuesAs(JsonObject.class).stream()
                    .map(answer -> answer.containsKey("00080005")
                            ? String.join(
                                    "\\",
                                    answer.getJsonObject("00080005")
                                            .getJsonArray("Value")
                                            .getValuesAs(JsonString::getString))
                            : "")
                    .toList();
            return new Findscu(
                    result.exitCode(), result.output(), DicomJson.readAll(json, DataSetLimits.DEFAULT), sets);
        } catch (IOException | MalformedDataSetException e) {
            throw new AssertionError(e);
        } finally {
            Scratch.delete(folder);
        }
    }

    /** Of all responses, in hexadecimal. */
    public List<String> statuses() {
        return Pattern.compile("DIMSE Status +: 0x(\\w{4})")
                .matcher(log)
                .results()
                .map(found -> found.group(1).toUpperCase(Locale.ROOT))
                .toList();
    }

    /** The answers of a query that must have succeeded. */
    public List<DataSet> matches() {
        assertThat(statuses()).as(log).endsWith("0000");
        return answers;
    }

    public DataSet only() {
        assertThat(matches()).hasSize(1);
        return answers.get(0);
    }

    public List<String> values(int tag) {
        return matches().stream().map(match -> match.getString(tag, "")).toList();
    }
}

package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.server.platform.Scratch;

/** Odil as a device that calls Gantry. Each method is an association of its own. */
public record Odil(int port, String calling, String called, String syntax) {
    public static final String IMPLICIT = "1.2.840.10008.1.2";
    public static final String EXPLICIT = "1.2.840.10008.1.2.1";
    public static final String BIG = "1.2.840.10008.1.2.2";

    private static final String MPPS = Uid.MODALITY_PERFORMED_PROCEDURE_STEP;

    public record Reply(DataSet command, DataSet data) {
        public int status() {
            return command.getInt(Tag.STATUS, -1);
        }

        public String comment() {
            return command.getString(Tag.ERROR_COMMENT, "");
        }

        public Reply succeeded() {
            assertThat(status()).as(comment()).isZero();
            return this;
        }
    }

    public Odil(GantryServer server, String calling) {
        this(server.dicomPort(), calling, "GANTRY", IMPLICIT);
    }

    public Odil using(String other) {
        return new Odil(port, calling, called, other);
    }

    /** A null UID is left out. */
    public Reply create(String uid, DataSet attributes) {
        return create(MPPS, uid, attributes);
    }

    public Reply create(String sopClass, String uid, DataSet attributes) {
        DataSet command = affected(0x0140, sopClass);
        return call(sopClass, uid == null ? command : command.setString(Tag.AFFECTED_SOP_INSTANCE_UID, uid), attributes)
                .get(0);
    }

    public Reply set(String uid, DataSet modifications) {
        return set(MPPS, uid, modifications);
    }

    public Reply set(String sopClass, String uid, DataSet modifications) {
        return call(sopClass, requested(0x0120, sopClass, uid), modifications).get(0);
    }

    public Reply get(String sopClass, String uid) {
        return call(sopClass, requested(0x0110, sopClass, uid), null).get(0);
    }

    public Reply store(String sopClass, String uid, DataSet dataSet) {
        return call(
                        sopClass,
                        affected(0x0001, sopClass)
                                .setInt(Tag.PRIORITY, 0)
                                .setString(Tag.AFFECTED_SOP_INSTANCE_UID, uid),
                        dataSet)
                .get(0);
    }

    /** The pending responses, then the final one. */
    public List<Reply> find(String sopClass, DataSet keys) {
        return call(sopClass, affected(0x0020, sopClass).setInt(Tag.PRIORITY, 0), keys);
    }

    private static DataSet affected(int field, String sopClass) {
        return new DataSet().setInt(Tag.COMMAND_FIELD, field).setString(Tag.AFFECTED_SOP_CLASS_UID, sopClass);
    }

    private static DataSet requested(int field, String sopClass, String uid) {
        return new DataSet()
                .setInt(Tag.COMMAND_FIELD, field)
                .setString(Tag.REQUESTED_SOP_CLASS_UID, sopClass)
                .setString(Tag.REQUESTED_SOP_INSTANCE_UID, uid);
    }

    private List<Reply> call(String sopClass, DataSet command, DataSet data) {
        OutsideProgram python = OutsideProgram.python("odil");
        Path folder = Scratch.create();
        try {
            Path requests = Files.writeString(
                    folder.resolve("requests.json"),
                    Json.createArrayBuilder()
                            .add(Json.createObjectBuilder()
                                    .add("class", sopClass)
                                    .add("command", DicomJson.write(command))
                                    .add("data", data == null ? "" : DicomJson.write(data)))
                            .build()
                            .toString());
            List<Reply> replies = new ArrayList<>();
            for (String line : python.run(Resources.path("odil_call.py"), port, calling, called, syntax, requests)
                    .orFail()
                    .lines()
                    .toList()) {
                List<DataSet> parts = DicomJson.readAll(line, DataSetLimits.DEFAULT);
                replies.add(new Reply(parts.get(0), parts.get(1)));
            }
            return replies;
        } catch (IOException | MalformedDataSetException e) {
            throw new AssertionError(e);
        } finally {
            Scratch.delete(folder);
        }
    }
}

package org.gantryris.dicom.wire.net;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomFile;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.jspecify.annotations.Nullable;

/** A DIMSE message as received. Its data set stays encoded until a thread that may take its time asks for it. */
final class Message {
    final AcceptedContext context;
    final DataSet command;
    final Operation operation;
    /** Null if the data set was over the limit and was discarded. */
    private final byte @Nullable [] data;

    volatile boolean cancelled;

    Message(AcceptedContext context, DataSet command, byte @Nullable [] data) {
        this.context = context;
        this.command = command;
        this.operation = Operation.of(command.getInt(Tag.COMMAND_FIELD, 0));
        this.data = data;
    }

    int size() {
        return data == null ? 0 : data.length;
    }

    boolean isResponse() {
        return (command.getInt(Tag.COMMAND_FIELD, 0) & Operation.RESPONSE_BIT) != 0;
    }

    int id() {
        return command.getInt(Tag.MESSAGE_ID, 0) & 0xFFFF;
    }

    int respondsTo() {
        return command.getInt(Tag.MESSAGE_ID_BEING_RESPONDED_TO, -1);
    }

    String sopClassUid() {
        return uid(Tag.AFFECTED_SOP_CLASS_UID, Tag.REQUESTED_SOP_CLASS_UID).orElse(context.abstractSyntax());
    }

    @Nullable
    String sopInstanceUid() {
        return uid(Tag.AFFECTED_SOP_INSTANCE_UID, Tag.REQUESTED_SOP_INSTANCE_UID)
                .orElse(null);
    }

    /** Devices mix up Affected and Requested, so the wrong one serves when the right one is missing. */
    private Optional<String> uid(int affected, int requested) {
        boolean useRequested =
                command.hasValue(requested) && (operation.usesRequestedUids() || !command.hasValue(affected));
        return Optional.ofNullable(command.getString(useRequested ? requested : affected));
    }

    DicomFile encoded(int maxBytes) throws DimseException {
        return new DicomFile(
                sopClassUid(),
                requireNonNullElse(sopInstanceUid(), ""),
                context.transferSyntax(),
                ByteBuffer.wrap(bytes(maxBytes)));
    }

    private byte[] bytes(int maxBytes) throws DimseException {
        if (data == null) {
            throw new DimseException(
                    operation.outOfResourcesStatus(), "Data set is larger than " + maxBytes + " bytes");
        }
        return data;
    }

    DataSet dataSet(@Nullable SpecificCharacterSet fallback, DataSetLimits limits) throws DimseException {
        try {
            return DataSetCodec.decode(bytes(limits.maxBytes()), context.transferSyntax(), fallback, limits);
        } catch (MalformedDataSetException e) {
            throw new DimseException(operation.badDataSetStatus(), String.valueOf(e.getMessage()));
        }
    }
}

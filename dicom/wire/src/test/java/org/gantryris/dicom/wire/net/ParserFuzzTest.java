package org.gantryris.dicom.wire.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.gantryris.dicom.wire.OutsideProgram;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetCodec;
import org.gantryris.dicom.wire.data.DataSets;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.TransferSyntax;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.pdu.MalformedPduException;
import org.gantryris.dicom.wire.net.pdu.Pdu;
import org.gantryris.dicom.wire.net.pdu.PduReader;
import org.gantryris.dicom.wire.net.pdu.PduWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has Jazzer mutate valid input for the parsers, in a JVM of its own. -Dfuzz.runs and -Dfuzz.seed allow a longer hunt. */
public class ParserFuzzTest {
    private static final int RUNS = Integer.getInteger("fuzz.runs", 40_000);
    private static final int SEED = Integer.getInteger("fuzz.seed", 1);
    private static final int PDU = 3;

    /** The first byte chooses a transfer syntax or the PDU parser. Input may only be refused, or survive rewriting. */
    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        if (input.length == 0) {
            return;
        }
        byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
        if ((input[0] & 3) == PDU) {
            readPdus(Unpooled.wrappedBuffer(bytes));
        } else {
            readDataSet(bytes, TransferSyntax.values()[input[0] & 3]);
        }
    }

    private static void readDataSet(byte[] bytes, TransferSyntax syntax) throws MalformedDataSetException {
        DataSet dataSet;
        try {
            dataSet = DataSetCodec.decode(bytes, syntax);
        } catch (MalformedDataSetException refused) {
            return;
        }
        dataSet.attributes().forEach(Attribute::strings);
        // Text that must be transliterated is left out: loading ICU under instrumentation would take most of the run.
        if (dataSet.characterSet().canEncode(dataSet)
                && DataSetCodec.decode(DataSetCodec.encode(dataSet, syntax), syntax)
                                .size()
                        < dataSet.size()) {
            throw new AssertionError("Attributes were lost");
        }
    }

    private static void readPdus(ByteBuf in) {
        MessageAssembler assembler = new MessageAssembler(Map.of(1, ScriptedPeer.CONTEXT), 256);
        try {
            for (Pdu pdu = PduReader.read(in, 4096); pdu != null; pdu = PduReader.read(in, 4096)) {
                ByteBuf again = Unpooled.buffer();
                PduWriter.write(pdu, again);
                if (!pdu.equals(PduReader.read(again, 4096))) {
                    throw new AssertionError("A PDU changed in rewriting");
                }
                if (pdu instanceof Pdu.AssociateRq request) {
                    Negotiation.agreed(request, Negotiation.answer(request, Acceptance.of(Map.of()), Settings.DEFAULT));
                }
                for (Pdu.Pdv pdv : pdu instanceof Pdu.PDataTf data ? data.values() : List.<Pdu.Pdv>of()) {
                    Message message = assembler.add(pdv);
                    if (message != null) {
                        new MessageEncoder(0).respond(message, Response.success());
                    }
                }
            }
        } catch (MalformedPduException refused) {
            in.clear();
        }
    }

    @Test
    void parsersRefuseOrSurviveMutatedInput(@TempDir Path folder) throws Exception {
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        DataSet japanese = new DataSet()
                .setString(Tag.SPECIFIC_CHARACTER_SET, "ISO 2022 IR 13\\ISO 2022 IR 87\\ISO 2022 IR 149")
                .setString(Tag.PATIENT_NAME, "ﾔﾏﾀﾞ=山田=홍")
                .addItem(0x00091001, Loopback.KEYS);
        for (TransferSyntax syntax : TransferSyntax.values()) {
            seed(corpus, syntax.ordinal(), DataSetCodec.encode(DataSets.step(), syntax));
            seed(corpus, syntax.ordinal(), DataSetCodec.encode(japanese, syntax));
        }
        Pdu.AssociateRq request = ScriptedPeer.request(1, Uid.APPLICATION_CONTEXT, 16384);
        for (List<Pdu> pdus : List.of(
                List.<Pdu>of(request, new Pdu.ReleaseRq()),
                List.<Pdu>of(
                        Negotiation.answer(request, Acceptance.of(Map.of()), Settings.DEFAULT), new Pdu.Abort(0, 0)),
                ScriptedPeer.message(Operation.C_FIND.field, 1, Loopback.KEYS))) {
            ByteBuf out = Unpooled.buffer();
            pdus.forEach(pdu -> PduWriter.write(pdu, out));
            seed(corpus, PDU, ByteBufUtil.getBytes(out));
        }
        String output = OutsideProgram.java()
                .runWithin(
                        Duration.ofSeconds(90 + RUNS / 1000),
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + getClass().getName(),
                        "--instrumentation_includes=org.gantryris.**",
                        "--custom_hook_includes=org.gantryris.**",
                        "--reproducer_path=" + folder,
                        "-artifact_prefix=" + folder + "/",
                        "-seed=" + SEED,
                        "-runs=" + RUNS,
                        "-max_len=1024",
                        "-timeout=30",
                        corpus)
                .orFail();
        assertThat(output).contains("NEW ", "Done " + RUNS + " runs");
    }

    private static void seed(Path corpus, int parser, byte[] bytes) throws IOException {
        byte[] input = ByteBuffer.allocate(bytes.length + 1)
                .put((byte) parser)
                .put(bytes)
                .array();
        Files.write(corpus.resolve(parser + "-" + bytes.length), input);
    }
}

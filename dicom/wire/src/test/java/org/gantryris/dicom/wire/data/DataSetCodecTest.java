package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.gantryris.dicom.wire.OutsideProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class DataSetCodecTest {
    private static final TransferSyntax IMPLICIT = TransferSyntax.IMPLICIT_VR_LITTLE_ENDIAN;
    private static final TransferSyntax EXPLICIT = TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN;
    private static final TransferSyntax BIG = TransferSyntax.EXPLICIT_VR_BIG_ENDIAN;
    private static final Map<TransferSyntax, String> DCMTK = Map.of(IMPLICIT, "i", EXPLICIT, "e", BIG, "b");

    @Provide
    Arbitrary<DataSet> dataSets() {
        return DataSets.any();
    }

    @Property(seed = "1", tries = 600)
    void survivesEncodingAndDecoding(@ForAll("dataSets") DataSet dataSet, @ForAll TransferSyntax syntax)
            throws Exception {
        assertThat(DataSetCodec.decode(DataSetCodec.encode(dataSet, syntax), syntax))
                .isEqualTo(dataSet);
    }

    @ParameterizedTest
    @EnumSource
    void agreesWithDcmtkByteForByte(TransferSyntax syntax, @TempDir Path folder) throws Exception {
        Path ours = Files.write(folder.resolve("ours"), DataSetCodec.encode(DataSets.step(), syntax));
        Path theirs = folder.resolve("theirs");
        OutsideProgram dcmconv = OutsideProgram.named("dcmconv");
        String from = "-t" + DCMTK.get(syntax);
        for (TransferSyntax target : TransferSyntax.values()) {
            String to = "+t" + DCMTK.get(target);
            assertThat(dcmconv.run("-f", from, "-F", to, "+e", "-g", ours, theirs)
                            .orFail())
                    .isEmpty();
            assertThat(theirs).hasBinaryContent(DataSetCodec.encode(DataSets.step(), target));
            // Again with undefined lengths and group lengths.
            dcmconv.run("-f", from, "-F", to, "-e", "+g", ours, theirs).orFail();
            assertThat(DataSetCodec.decode(Files.readAllBytes(theirs), target)).isEqualTo(DataSets.step());
        }
    }

    @Test
    void readsUnAsImplicitLittleEndianEvenInBigEndian() throws Exception {
        DataSet read = DataSetCodec.decode(
                DataSets.hex("00091001 554E0000 FFFFFFFF FEFF00E0 0A000000 10002000 02000000 4142 FEFFDDE0 00000000"
                        + "001021C0 554E0000 00000002 0400"),
                BIG);
        assertThat(read.getItem(0x00091001).getString(Tag.PATIENT_ID)).isEqualTo("AB");
        assertThat(read.getInt(Tag.PREGNANCY_STATUS)).isEqualTo(4);
    }

    @Test
    void keepsPrivateAttributesByteForByte() throws Exception {
        byte[] bytes = DataSets.hex("08000500 4353 0A00 49534F5F495220313932 09001000 4C4F 0400 41202000"
                + "09000110 4C4F 0400 FFFE2020 09000210 4F420000 02000000 0102");
        assertThat(DataSetCodec.encode(DataSetCodec.decode(bytes, EXPLICIT).copy(), EXPLICIT))
                .isEqualTo(bytes);
    }

    @Test
    void writesAnOverlongValueAsUn() throws Exception {
        DataSet report = new DataSet().setString(Tag.INTERPRETATION_DIAGNOSIS_DESCRIPTION, "x".repeat(65535));
        byte[] bytes = DataSetCodec.encode(report, BIG);
        assertThat(bytes).startsWith(DataSets.hex("40080115 554E0000 00010000"));
        assertThat(DataSetCodec.decode(bytes, BIG)).isEqualTo(report);
    }

    @ParameterizedTest
    @CsvSource({"C3A9,,é,ISO_IR 192", "E920,,é,ISO_IR 100", "B620,ISO_IR 144,Ж,ISO_IR 144", "4120,ISO_IR 144,A,"})
    void readsUndeclaredTextAndDeclaresIt(String value, String fallback, String text, String declared)
            throws Exception {
        DataSet read = DataSetCodec.decode(
                DataSets.hex("10001000 02000000" + value),
                IMPLICIT,
                fallback == null ? null : SpecificCharacterSet.parse(fallback),
                DataSetLimits.DEFAULT);
        assertThat(read.getString(Tag.PATIENT_NAME)).isEqualTo(text);
        assertThat(read.getString(Tag.SPECIFIC_CHARACTER_SET)).isEqualTo(declared);
    }

    @ParameterizedTest
    @CsvSource({
        "100010, ends inside an attribute",
        "10001000 FEFFFF7F 41, claims 2147483646 bytes but 1 remain",
        "10001000 FEFFFFFF, claims 4294967294 bytes",
        "10001000 FFFFFFFF, is no sequence",
        "40000001 FFFFFFFF, ends inside a sequence",
        "40000001 FFFFFFFF FEFF00E0 FFFFFFFF, ends inside an item",
        "40000001 08000000 10001000 00000000, not an item",
        "FEFF0DE0 00000000, out of place",
        "1000C021 01000000 04, does not suit US",
        "10002000 02000000 4120 10002000 02000000 4220, occurs twice",
        "08000500 02000000 5858, Unknown character set 'XX'"
    })
    void namesTheFault(String bytes, String fault) {
        assertThatThrownBy(() -> DataSetCodec.decode(DataSets.hex(bytes), IMPLICIT))
                .isInstanceOf(MalformedDataSetException.class)
                .hasMessageContaining(fault);
    }

    @ParameterizedTest
    @CsvSource({"100,2,100,larger than 100 bytes", "9999,1,100,deeper than 1", "9999,2,17,more than 17 elements"})
    void refusesWhatIsOverALimit(int bytes, int depth, int elements, String fault) throws Exception {
        DataSetLimits limits = new DataSetLimits(bytes, depth, elements);
        byte[] encoded = DataSetCodec.encode(DataSets.step(), EXPLICIT);
        String json = DicomJson.write(List.of(DataSets.step()));
        assertThatThrownBy(() -> DataSetCodec.decode(encoded, EXPLICIT, null, limits))
                .hasMessageContaining(fault);
        assertThatThrownBy(() -> DicomJson.readAll(new ByteArrayInputStream(json.getBytes(UTF_8)), limits))
                .hasMessageContaining(fault);
        DataSetLimits enough = new DataSetLimits(9999, 2, 18);
        assertThat(DataSetCodec.decode(encoded, EXPLICIT, null, enough)).isEqualTo(DataSets.step());
        assertThat(DicomJson.readAll(json, enough)).containsExactly(DataSets.step());
    }
}

package org.gantryris.dicom.wire.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.gantryris.dicom.wire.OutsideProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DicomJsonTest {
    @Provide
    Arbitrary<DataSet> dataSets() {
        return DataSets.any();
    }

    @Property(seed = "2", tries = 300)
    void survivesWritingAndReading(@ForAll("dataSets") DataSet dataSet) throws Exception {
        assertThat(DicomJson.read(DicomJson.write(dataSet))).isEqualTo(dataSet);
    }

    @Test
    void pydicomMakesTheSameJsonFromOurBytes(@TempDir Path folder) throws Exception {
        Path bytes = Files.write(
                folder.resolve("bytes"),
                DataSetCodec.encode(DataSets.step(), TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN));
        Path json = Files.writeString(folder.resolve("json"), DicomJson.write(DataSets.step()));
        String script = """
                import sys, pydicom
                binary = pydicom.filereader.read_dataset(open(sys.argv[1], 'rb'), False, True)
                assert pydicom.Dataset.from_json(open(sys.argv[2]).read()).to_json_dict() == binary.to_json_dict()
                print(binary.to_json())
                """;
        assertThat(DicomJson.read(OutsideProgram.python("pydicom")
                        .run("-c", script, bytes, json)
                        .orFail()))
                .isEqualTo(DataSets.step());
    }

    @Test
    void writesNameGroupsAndGapsAndDeclaresUnicodeOnReading() throws Exception {
        DataSet dataSet = new DataSet().setString(Tag.PATIENT_NAME, "=山田").setString(Tag.PATIENT_WEIGHT, "1.5\\\\70,5");
        String json = DicomJson.write(dataSet);
        assertThat(json.replace('"', '\''))
                .isEqualTo("{'00100010':{'vr':'PN','Value':[{'Ideographic':'山田'}]},"
                        + "'00101030':{'vr':'DS','Value':[1.5,null,'70,5']}}");
        assertThat(DicomJson.read(json)).isEqualTo(dataSet.setCharacterSet(SpecificCharacterSet.UNICODE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``| Not valid JSON
            {} x| Not valid JSON
            {'00100010':| Not valid JSON
            [1]| must be a JSON object
            [{},{}]| found 2
            {'PatientID':{}}| eight hexadecimal digits
            {'00100020':{'vr':1}}| no valid
            {'00100020':{'vr':'LO','Value':'A'}}| must have an array
            {'00100020':{'vr':'LO','Value':[true]}}| does not suit
            {'001021C0':{'vr':'US','Value':[1e999999999]}}| does not suit
            {'00091001':{'vr':'OB','InlineBinary':'*'}}| not Base64
            {'00091001':{'vr':'OB','BulkDataURI':'x'}}| bulk data
            {'00080005':{'vr':'CS','Value':['X']}}| Unknown character set
            """)
    void namesTheFault(String json, String fault) {
        assertThatThrownBy(() -> DicomJson.read(json.replace('\'', '"')))
                .isInstanceOf(MalformedDataSetException.class)
                .hasMessageContaining(fault);
    }

    @Test
    void refusesEndlessNesting() {
        assertThatThrownBy(() -> DicomJson.read("[".repeat(100_000))).hasMessageContaining("nested deeper");
    }
}

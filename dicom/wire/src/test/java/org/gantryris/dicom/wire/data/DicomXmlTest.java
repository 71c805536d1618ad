package org.gantryris.dicom.wire.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DicomXmlTest {
    private static DataSet read(String xml) throws MalformedDataSetException {
        return DicomXml.read(xml.getBytes(UTF_8), DataSetLimits.DEFAULT);
    }

    @Test
    void everyKindOfValueComesBack() throws MalformedDataSetException {
        DataSet data = new DataSet()
                .setCharacterSet(SpecificCharacterSet.UNICODE)
                .setString(Tag.PATIENT_NAME, "Yamada^^B=山田^太郎")
                .setString(Tag.ALLERGIES, "<a> & b\\\\c")
                .setString(Tag.PATIENT_COMMENTS, "one\r\ntwo")
                .setInt(Tag.PREGNANCY_STATUS, 3)
                .setEmpty(Tag.PATIENT_ID)
                .setString(0x00090010, Vr.LO, "MAKER")
                .setBytes(0x00091001, Vr.OB, new byte[] {1, 2})
                .addItem(
                        Tag.REFERENCED_STUDY_SEQUENCE, new DataSet().setString(Tag.REFERENCED_SOP_INSTANCE_UID, "1.2"));
        String xml = DicomXml.write(data);
        assertThat(xml)
                .contains(
                        "<Ideographic><FamilyName>山田</FamilyName>",
                        "tag=\"00090001\" vr=\"OB\" privateCreator=\"MAKER\"");
        assertThat(read(xml)).isEqualTo(data);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<Other/>",
                "<NativeDicomModel>",
                "<!DOCTYPE a [<!ENTITY e 'x'>]><NativeDicomModel/>",
                "<NativeDicomModel><DicomAttribute tag='xyz' vr='LO'/></NativeDicomModel>",
                "<NativeDicomModel><DicomAttribute tag='001021C0' vr='US'><Value>many</Value></DicomAttribute></NativeDicomModel>",
                "<NativeDicomModel><DicomAttribute tag='00091001' vr='OB'><BulkData uri='x'/></DicomAttribute></NativeDicomModel>"
            })
    void whatIsNoDataSetIsRefused(String xml) {
        assertThatThrownBy(() -> read(xml)).isInstanceOf(MalformedDataSetException.class);
    }
}

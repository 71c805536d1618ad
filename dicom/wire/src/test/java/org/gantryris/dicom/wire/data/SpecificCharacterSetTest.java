package org.gantryris.dicom.wire.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.gantryris.dicom.wire.OutsideProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpecificCharacterSetTest {
    private static final TransferSyntax SYNTAX = TransferSyntax.EXPLICIT_VR_LITTLE_ENDIAN;
    private static final Map<String, String> NAMES = new LinkedHashMap<>();

    static {
        Map<Integer, String> singleByte = new TreeMap<>(Map.of(
                100, "Buc^Jérôme", 101, "Łoś^Václav", 109, "Ħili^Ġużi", 110, "Ķēniņš^Jānis", 144, "Иванов^Пётр"));
        singleByte.putAll(Map.of(127, "قباني^لنزار", 126, "Διονυσιος", 138, "שרון^דבורה", 148, "Işık^Çağrı"));
        singleByte.putAll(Map.of(13, "ﾔﾏﾀﾞ^ﾀﾛｳ", 166, "นามสกุล", 203, "Œuvre^Šárka"));
        singleByte.forEach((number, name) -> {
            NAMES.put("ISO_IR " + number, name);
            NAMES.put("ISO 2022 IR " + number, name);
        });
        NAMES.put("\\ISO 2022 IR 87", "Yamada^Tarou=山田^太郎=やまだ^たろう");
        NAMES.put("ISO 2022 IR 13\\ISO 2022 IR 87", "ﾔﾏﾀﾞ^ﾀﾛｳ=山田^太郎=やまだ^たろう");
        NAMES.put("\\ISO 2022 IR 87\\ISO 2022 IR 159", "Mori^Ogai=森^鷗外");
        NAMES.put("\\ISO 2022 IR 149", "Hong^Gildong=洪^吉洞=홍^길동");
        NAMES.put("\\ISO 2022 IR 58", "Zhang^XiaoDong=张^小东");
        NAMES.put("ISO 2022 IR 100\\ISO 2022 IR 144", "Léon^Ivan=Леон^Иван");
        NAMES.put("ISO_IR 192", "Wang^XiaoDong=王^小東𠮷");
        NAMES.put("GB18030", "Wang^XiaoDong=王^小东𠮷");
        NAMES.put("GBK", "Zhu=朱^镕");
    }

    private static DataSet named(String set, String name) {
        return new DataSet().setString(Tag.SPECIFIC_CHARACTER_SET, set).setString(Tag.PATIENT_NAME, name);
    }

    @Provide
    Arbitrary<String> sets() {
        return Arbitraries.of(NAMES.keySet());
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.strings()
                .withChars(String.join("", NAMES.values()).replace("𠮷", "") + "\\^=\r\n ¥＼＾＝≠∖ˆ\u0301\u0338")
                .ofMaxLength(24);
    }

    @Property(seed = "3", tries = 1000)
    void whatIsFittedSurvivesAndHasTheSameDelimiters(@ForAll("sets") String value, @ForAll("texts") String text)
            throws Exception {
        SpecificCharacterSet set = SpecificCharacterSet.parse(value);
        String fitted = set.fit(text);
        assertThat(set.canEncode(fitted)).isTrue();
        assertThat(fitted.replaceAll("[^\\\\^=]", "")).isEqualTo(text.replaceAll("[^\\\\^=]", ""));
        DataSet dataSet =
                named(value, fitted).addItem(Tag.CONTENT_SEQUENCE, new DataSet().setString(Tag.TEXT_VALUE, fitted));
        assertThat(DataSetCodec.decode(DataSetCodec.encode(dataSet, SYNTAX), SYNTAX))
                .isEqualTo(dataSet);
    }

    /** Pydicom lacks Latin-9 and leaves the escape of IR 58 in the text; DCMTK covers the latter. */
    @Test
    void pydicomReadsOursAndWeReadPydicoms(@TempDir Path folder) throws Exception {
        List<String> sets = NAMES.keySet().stream()
                .filter(set -> !set.endsWith(" 203") && !set.endsWith(" 58"))
                .toList();
        for (int i = 0; i < sets.size(); i++) {
            Files.write(
                    folder.resolve("ours" + i),
                    DataSetCodec.encode(named(sets.get(i), NAMES.get(sets.get(i))), SYNTAX));
        }
        String script = """
                import os, sys, pydicom
                os.chdir(sys.argv[1])
                for i in range(int(sys.argv[2])):
                    ours = pydicom.filereader.read_dataset(open('ours%d' % i, 'rb'), False, True)
                    print(ours.PatientName)
                    theirs = pydicom.Dataset()
                    theirs.SpecificCharacterSet, theirs.PatientName = ours.SpecificCharacterSet, str(ours.PatientName)
                    theirs.is_little_endian, theirs.is_implicit_VR = True, False
                    theirs.save_as('theirs%d' % i)
                """;
        assertThat(OutsideProgram.python("pydicom")
                        .run("-c", script, folder, sets.size())
                        .orFail()
                        .lines())
                .containsExactlyElementsOf(sets.stream().map(NAMES::get).toList());
        for (int i = 0; i < sets.size(); i++) {
            assertThat(DataSetCodec.decode(Files.readAllBytes(folder.resolve("theirs" + i)), SYNTAX))
                    .isEqualTo(named(sets.get(i), NAMES.get(sets.get(i))));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\\ISO 2022 IR 58", "\\ISO 2022 IR 149", "ISO 2022 IR 100\\ISO 2022 IR 144"})
    void dcmtkReadsOurs(String set, @TempDir Path folder) throws Exception {
        Path file = Files.write(folder.resolve("name"), DataSetCodec.encode(named(set, NAMES.get(set)), SYNTAX));
        assertThat(OutsideProgram.named("dcmdump").run("-f", "-te", "+U8", file).orFail())
                .contains(NAMES.get(set));
    }

    @Test
    void repeatsEscapesInEachComponentAndRestoresTheFirstSet() {
        assertThat(SpecificCharacterSet.parse("ISO 2022 IR 13\\ISO 2022 IR 87").encode("ﾔ=山^太"))
                .isEqualTo(DataSets.hex("D4 3D 1B2442 3B33 1B284A 5E 1B2442 4240 1B284A"));
        assertThat(SpecificCharacterSet.parse("\\ISO 2022 IR 203").encode("€^Œ"))
                .isEqualTo(DataSets.hex("1B2D62 A4 5E 1B2D62 BC"));
    }

    @ParameterizedTest
    @CsvSource({
        "iso-ir 100,ISO_IR 100",
        "ISO IR 144,ISO_IR 144",
        "UTF-8,ISO_IR 192",
        "ISO_IR 6,''",
        "ISO 2022 IR 6,''",
        "ISO_2022_IR_87,\\ISO 2022 IR 87",
        "ISO_IR 100\\ISO_IR 87,ISO 2022 IR 100\\ISO 2022 IR 87",
        "gb 18030,GB18030"
    })
    void forgivesMisspellings(String written, String meant) {
        assertThat(SpecificCharacterSet.parse(written).value()).isEqualTo(meant);
    }

    @Test
    void aDelimitersByteInsideACharacterIsNoDelimiter() throws Exception {
        byte[] bytes = DataSets.hex("08000500 4353 0400 47424B20 10001000 504E 0200 815C");
        assertThat(DataSetCodec.decode(bytes, SYNTAX).getStrings(Tag.PATIENT_NAME))
                .containsExactly("乗");
    }

    @Test
    void namesTheTermAtFault() {
        assertThatThrownBy(() -> SpecificCharacterSet.parse("\\ISO_IR 999")).hasMessageContaining("'ISO_IR 999'");
        assertThatThrownBy(() -> SpecificCharacterSet.parse("ISO_IR 100\\GBK"))
                .hasMessageContaining("GBK must stand alone");
    }

    @ParameterizedTest
    @CsvSource({
        "ISO_IR 100,Müller^Łukasz,Müller^Lukasz",
        "'',Müller^Groß,Muller^Gross",
        "'',Иванов^Иван,Ivanov^Ivan",
        "ISO_IR 100,Mu\u0308ller,Müller",
        "'',a＾b＼c＝d,a?b?c?d",
        "ISO_IR 13,¥,?",
        "ISO_IR 100,☃,?"
    })
    void keepsThenTransliteratesThenGivesUp(String set, String text, String fitted) {
        assertThat(SpecificCharacterSet.parse(set).fit(text)).isEqualTo(fitted);
    }

    @Test
    void keepsEscapesOutOfANamesFirstGroup() {
        assertThat(SpecificCharacterSet.parse("\\ISO 2022 IR 87").fitName("山田^太郎"))
                .isEqualTo("=山田^太郎");
        assertThat(SpecificCharacterSet.parse("\\ISO 2022 IR 144").fitName("Иван"))
                .isEqualTo("Ivan=Иван");
    }

    @Test
    void fitsADataSetAndCutsWhatHasGrown() {
        DataSet original =
                new DataSet().addItem(Tag.CONTENT_SEQUENCE, new DataSet().setString(Tag.STUDY_ID, "ß".repeat(16)));
        assertThat(SpecificCharacterSet.ASCII.canEncode(original)).isFalse();
        assertThat(SpecificCharacterSet.ASCII
                        .fit(original)
                        .getItem(Tag.CONTENT_SEQUENCE)
                        .getString(Tag.STUDY_ID))
                .isEqualTo("s".repeat(16));
        assertThat(SpecificCharacterSet.LATIN_1.fit(original))
                .isEqualTo(original.setCharacterSet(SpecificCharacterSet.LATIN_1));
    }
}

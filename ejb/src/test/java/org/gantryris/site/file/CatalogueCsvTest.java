package org.gantryris.site.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gantryris.site.CatalogueProcedure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogueCsvTest {
    private static CatalogueCsv read(String text) {
        return new CatalogueCsv(text.getBytes(UTF_8));
    }

    @Test
    void readsStepsAndKeepsLeadingZeros() throws IOException {
        CatalogueCsv example = new CatalogueCsv(Files.readAllBytes(Path.of("src/test/resources/catalogue.csv")));
        assertThat(example.errors()).isEmpty();
        assertThat(example.ignoredColumns()).isEmpty();
        assertThat(example.procedures())
                .extracting(CatalogueProcedure::code)
                .containsExactly("CTHEAD", "CTABD", "MRIAC", "NMBONE", "0420");
        assertThat(example.procedures().get(3).steps().get(1).gap()).hasHours(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void readsASheetAsItIsSaved(String charset) {
        for (String separator : List.of(",", ";", "\t")) {
            CatalogueCsv sheet = new CatalogueCsv(
                    "Our catalogue|||\r\n\r\n CODE |Procedure name|MODALITY|Duration (min)|Price\r\n|||\r\nM1|\"Ménière, left\"|mr|30.0|9\r\n"
                            .replace("|", separator)
                            .getBytes(Charset.forName(charset)));
            assertThat(sheet.errors()).isEmpty();
            assertThat(sheet.ignoredColumns()).containsExactly("Price");
            assertThat(sheet.procedures()).singleElement().satisfies(read -> {
                assertThat(read.name()).isEqualTo("Ménière, left");
                assertThat(read.steps().get(0).duration()).hasMinutes(30);
            });
        }
    }

    @Test
    void namesEachBadRow() {
        assertThat(read("code,modality,minutes\nA,CT,10\n\nB,,10\nC,CT,0\nA,CT,10\nD,CT,10,more\n\"E,CT")
                        .errors())
                .zipSatisfy(
                        List.of(
                                "Row 4: the modality",
                                "Row 5: minutes",
                                "Row 6: the code A",
                                "Row 7: it has more",
                                "Row 8: a quotation"),
                        (error, start) -> assertThat(error).startsWith(start));
    }

    @Test
    void refusesCodesThatDifferOnlyInCase() {
        assertThat(read("code,modality\nab,CT\nAB,MR").errors())
                .singleElement()
                .asString()
                .startsWith("Row 3");
    }

    @Test
    void refusesWhatIsNoCatalogue() {
        assertThat(read("").errors())
                .containsExactly("No row has the headings code and modality; say which columns hold them.");
        assertThat(read("code,modality").errors()).containsExactly("There is no row below the headings.");
        assertThat(read("PK\u0003\u0004").errors()).singleElement().asString().contains("save the sheet as CSV");
    }

    @Test
    void aStrayByteDoesNotGarbleTheRest() {
        byte[] file = "code,modality,name\nA,MR,Ménière\nB,CT,x".getBytes(UTF_8);
        file[file.length - 1] = (byte) 0xE9;
        assertThat(new CatalogueCsv(file).errors())
                .singleElement()
                .asString()
                .startsWith("Line 3")
                .contains("UTF-8");
    }

    @Test
    void takesAModalityAndNoContrastAsStaffWriteThem() {
        CatalogueProcedure read =
                read("code,modality,contrast\nM1,MRI,No").procedures().get(0);
        assertThat(read.steps().get(0).modality()).isEqualTo("MR");
        assertThat(read.contrast()).isEmpty();
    }

    @Test
    void knowsGermanHeadingsAndTakesTheNameForAMissingCode() {
        assertThat(read("Bezeichnung;Modalität;Duration (mins)\nKnie;MRT;25")
                        .procedures()
                        .get(0))
                .returns("Knie", CatalogueProcedure::code)
                .returns(25L, knee -> knee.steps().get(0).duration().toMinutes());
    }

    @Test
    void aRowWithOnlyOtherMinutesIsNoSecondStep() {
        assertThat(read("code,modality,minutes\nA,CT,10\nA,CT,20").errors())
                .singleElement()
                .asString()
                .startsWith("Row 3");
    }
}

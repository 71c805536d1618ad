package org.gantryris.scenarios;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.correction.OrderMoves;
import org.gantryris.db.BackupFile;
import org.gantryris.db.Restore;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dossier.Dossiers;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.order.StepState;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.performed.PerformedViews;
import org.gantryris.report.ReportVersion;
import org.gantryris.report.ReportViews;
import org.gantryris.report.Reports;
import org.gantryris.server.platform.Database;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A backup that the first release wrote, with every kind of record in it; format-1.py beside it says which. */
class UpgradeTest extends Scenario {
    private static final Instant WRITTEN = Instant.parse("2026-12-23T18:05:16Z");

    /** For each table, the released columns that the migrations are meant to change. Every other value must stay as it is. */
    private static final Map<String, String> REWRITTEN =
            Map.of("scheduled_step", "status version name_key started_at finished_at reserved overbooked");

    private static Database database;
    private static Container restored;
    private static Map<String, List<String>> releasedRows;

    @Override
    protected Container open() {
        if (restored == null) {
            database = TestDatabases.create("upgraded");
            try {
                Restore.into(
                        database.dataSource(),
                        BackupFile.check(Path.of("src/test/resources/released/format-1.backup")),
                        notice -> {
                            throw new AssertionError(notice);
                        });
            } catch (SQLException | IOException | InterruptedException e) {
                throw new AssertionError(e);
            }
            releasedRows = rowsByQuery(new Sql(database.dataSource(), new TransactionSynchronizationRegistryImple()));
            restored = new Container(database, WRITTEN.plusSeconds(60));
            requireEveryRow(restored.bean(Sql.class));
        }
        return restored;
    }

    /** The tests share the one database, and each changes other records. */
    @Override
    protected void prepare() {}

    private static Map<String, List<String>> rowsByQuery(Sql sql) {
        Map<String, List<String>> rows = new TreeMap<>();
        for (List<String> table : sql.list(Fragment.of("""
                select array_prepend(table_name::text, array_agg(column_name::text)) as names
                from information_schema.columns join pg_tables on tablename = table_name and schemaname = table_schema
                where table_schema = 'public' and table_name <> 'flyway_schema_history' group by table_name"""), row -> row.texts("names"))) {
            List<String> rewritten =
                    List.of(REWRITTEN.getOrDefault(table.get(0), "").split(" "));
            String query = table.stream()
                    .skip(1)
                    .filter(column -> !rewritten.contains(column))
                    .collect(Collectors.joining(", ", "select row(", ")::text as line from " + table.get(0)));
            rows.put(query, lines(sql, query));
        }
        return rows;
    }

    private static List<String> lines(Sql sql, String query) {
        return sql.list(Fragment.of(query), row -> row.text("line"));
    }

    private static void requireEveryRow(Sql sql) {
        assertThat(releasedRows).hasSizeGreaterThan(25);
        releasedRows.forEach((query, rows) ->
                assertThat(lines(sql, query)).as(query).isNotEmpty().containsAll(rows));
    }

    @Test
    void everyRecordOpens() {
        List<List<StepView>> exams =
                bean(StepViews.class).procedures(new StepViews.Filter(null, null, null, null), ALL);
        assertThat(exams).hasSizeGreaterThan(45);
        for (List<StepView> exam : exams) {
            long id = exam.get(0).procedure().id();
            assertThat(bean(History.class).ofPatient(exam.get(0).patient().id(), id, ALL))
                    .extracting(History.Entry::event)
                    .contains(Event.ORDERED);
            assertThat(bean(Dossiers.class).study(id).steps()).hasSameSizeAs(exam);
            assertThat(exam.get(0).patient().observations())
                    .allMatch(observation -> !observation.value().isEmpty());
        }
        assertThat(bean(PerformedViews.class).list(new PerformedViews.Filter(null, null, null, null, null, null), ALL))
                .hasSize((int) sql.number("select count(*) from performed_step"));
        assertThat(bean(ReportViews.class)
                        .versions(steps("AMENDED1").get(0).procedure().id()))
                .extracting(ReportVersion::amendment)
                .containsExactly(true, false, false);
        assertThat(site().hl7Destinations()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "HELD1, ON_HOLD",
        "RELEASED1, SCHEDULED",
        "WAITING1, ORDERED",
        "UNBOOKED1, ORDERED",
        "BOOKED1, SCHEDULED",
        "EXPIRED1, EXPIRED",
        "EXPIRED2, CANCELLED",
        "ARRIVED1, ARRIVED",
        "STARTED1, STARTED",
        "DISC1, DISCONTINUED",
        "NOSHOW1, NO_SHOW",
        "OPENREPORT1, COMPLETED"
    })
    void eachStepIsInTheStateThatItsHistoryShows(String accession, StepState state) {
        assertThat(steps(accession).get(0).state()).isEqualTo(state);
    }

    @ParameterizedTest
    @CsvSource({"MISMATCH1, PATIENT_MISMATCH", "EXPIRED1, EXPIRED_STEP", "DISC1, DISCONTINUED_STEP"})
    void exceptionsShowOnTheirExams(String accession, ExceptionCase.Kind kind) {
        assertThat(bean(ExceptionCases.class)
                        .open(
                                new ExceptionCases.Filter(
                                        steps(accession).get(0).procedure().id(), null, null),
                                ALL))
                .extracting(ExceptionCase::kind)
                .containsExactly(kind);
    }

    @Test
    void anAccessionNumberOfTwoPatientsIsAnExceptionAndBothOrdersStillTakeChanges() {
        assertThat(exceptions())
                .filteredOn(open -> open.kind() == ExceptionCase.Kind.SHARED_ACCESSION)
                .singleElement()
                .satisfies(open -> assertThat(open.patients()).hasSize(2));
        String order =
                "MSH|^~\\&|HIS|MAIN|||||ORM^O01|%1$s|P|2.5.1\rPID|||%1$s\rORC|%2$s|PL%1$s^HIS\rOBR|1|||CTHEAD||||||||||||||TWICE";
        accepted(order.formatted("TWICEA", "XO"));
        accepted(order.formatted("TWICEB", "CA"));
        assertThat(send(order.formatted("THIRD", "NW"))).contains("belongs to another patient");
    }

    @Test
    void aMergeOfTheReleaseIsUndone() {
        long survivor = steps("SURVIVOR1").get(0).patient().id();

        OrderMoves.Unmerged done = bean(OrderMoves.class).unmerge(survivor, "MERGED", "Two people");

        assertThat(owners("MERGED1", "SURVIVOR1", "SINCE1")).containsExactly("Boyd^Bob", "Abel^Ann", "Abel^Ann");
        assertThat(done.addedSince())
                .containsExactly(steps("SINCE1").get(0).procedure().id());
        assertThat(worklist(
                                "CT1",
                                new DataSet()
                                        .setString(Tag.ACCESSION_NUMBER, "MERGED1")
                                        .setEmpty(Tag.ADMISSION_ID))
                        .get(0)
                        .getString(Tag.ADMISSION_ID, ""))
                .isEqualTo("VB");
        assertThat(exceptions())
                .filteredOn(open -> open.kind() == ExceptionCase.Kind.CHANGED_WHILE_MERGED
                        && open.patients().contains(survivor))
                .singleElement()
                .satisfies(open -> assertThat(open.reason()).contains("allergies (both have it"));
    }

    @Test
    void soIsAChain() {
        OrderMoves moves = bean(OrderMoves.class);
        long b = moves.unmerge(steps("CHAINC1").get(0).patient().id(), "CHAINB", "Two people")
                .patientId();
        moves.unmerge(b, "CHAINA", "Two people");
        assertThat(Stream.of("CHAINA1", "CHAINB1", "CHAINC1")
                        .map(exam -> steps(exam).get(0).patient().identifier().value()))
                .containsExactly("CHAINA", "CHAINB", "CHAINC");
    }

    @Test
    void aMergeThatOnlyRenamedSaysWhyItCannotBeUndone() {
        assertThatThrownBy(() -> bean(OrderMoves.class)
                        .unmerge(steps("OLDID1").get(0).patient().id(), "OLDID", "Two people"))
                .hasMessageContaining("nobody to bring back");
    }

    @Test
    void theWithdrawalOfAReleasedReportReachesThoseWhoHadIt() {
        bean(Reports.class).withdraw(steps("REPORTED1").get(0).procedure().id(), "Wrong patient");
        assertThat(lines(sql, "select destination as line from outbox where label like '%report withdrawn'"))
                .containsExactlyInAnyOrder("HIS", "ARCHIVE");
    }

    private Stream<String> owners(String... accessions) {
        return Stream.of(accessions)
                .map(accession -> steps(accession).get(0).patient().name());
    }
}

package org.gantryris.server.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.PersonNames;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.figures.SummedDays;
import org.gantryris.order.StepStatus;
import org.gantryris.server.platform.Database;
import org.gantryris.server.platform.LaunchException;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;

/** Writes steps straight into the database, with the rows that real work would have left around them. */
final class Loader {
    private static final String TABLES =
            "inbound_message, exception_case, patient, patient_identifier, visit, imaging_order, requested_procedure, scheduled_step, performed_step, performed_link, performed_series, history, report, report_version, dose_report, study_dose, last_told, audit";
    /** Keys and indexes, in the order in which they can be made. */
    private static final String INDEXES = """
  with loaded as (select unnest(string_to_array('%s', ', '))::regclass::oid as id)
  select contype = 'f' as late, format('alter table %%s drop constraint %%I', conrelid::regclass, conname),
      format('alter table %%s add constraint %%I %%s', conrelid::regclass, conname, pg_get_constraintdef(oid))
    from pg_constraint where contype in ('p', 'u', 'x', 'f') and (conrelid in (table loaded) or confrelid in (table loaded))
  union all
  select false, 'drop index ' || indexrelid::regclass, pg_get_indexdef(indexrelid) from pg_index
    where indrelid in (table loaded) and not exists (select from pg_constraint where conindid = indexrelid)
  order by 1""".formatted(TABLES);

    private static final long SUMMING_SECONDS = 900;

    private final Database database;
    private final Consumer<String> progress;
    private final BitSet loadedPatients = new BitSet();

    Loader(Database database, Consumer<String> progress) {
        this.database = database;
        this.progress = progress;
    }

    void load(Stream<Step> steps) throws SQLException, IOException, InterruptedException {
        try (Connection connection = database.connect();
                Statement sql = connection.createStatement()) {
            connection.setAutoCommit(false);
            sql.execute("set maintenance_work_mem = '256MB'; set work_mem = '128MB'; set time zone 'UTC'");
            sql.execute("""
    create temporary table plan (id bigint, patient bigint, new_patient boolean, patient_id text, name text, name_key text,
      birth_date date, sex text, accession text, procedure_id text, step_id text, study_uid text, code text, description text,
      modality text, minutes integer, priority text, status text, station text, ordered_at timestamptz, start_at timestamptz,
      end_at timestamptz) on commit drop""");
            copy(connection, steps);
            storeDeviceOutput(connection, sql);
            lockTables(sql);
            // Building an index once is many times quicker than keeping it up row by row, and checks every row as well.
            List<String> rebuild = dropIndexes(sql);
            for (String statement : script().split(";\n", -1)) {
                statement
                        .lines()
                        .filter(line -> line.startsWith("-- Writing"))
                        .forEach(line -> progress.accept(line.substring(3)));
                sql.execute(statement);
            }
            for (int i = 0; i < rebuild.size(); i++) {
                if (i % 20 == 0) {
                    progress.accept("Building keys and indexes, " + i + " of " + rebuild.size());
                }
                sql.execute(rebuild.get(i));
            }
            connection.commit();
            connection.setAutoCommit(true);
            progress.accept("Analysing");
            sql.execute("vacuum analyze " + TABLES);
            progress.accept("Waiting for the server to sum the past days");
            awaitSums(sql);
        }
    }

    private void copy(Connection connection, Stream<Step> steps) throws SQLException, IOException {
        try (Writer rows = new BufferedWriter(new OutputStreamWriter(
                new PGCopyOutputStream(connection.unwrap(PGConnection.class), "copy plan from stdin"), UTF_8))) {
            for (Iterator<Step> each = steps.iterator(); each.hasNext(); ) {
                rows.write(row(each.next()));
            }
        }
    }

    /** Every exam of a modality gets the same bytes. PostgreSQL compresses each row alone, so they take as much room as real ones. */
    private static void storeDeviceOutput(Connection connection, Statement sql) throws SQLException {
        sql.execute(
                "create temporary table device_output (modality text, images integer, mpps bytea, dose_report bytea) on commit drop");
        try (PreparedStatement insert = connection.prepareStatement("insert into device_output values (?, ?, ?, ?)")) {
            for (String modality :
                    Offer.ALL.stream().map(Offer::modality).distinct().toList()) {
                insert.setString(1, modality);
                insert.setInt(2, DeviceOutput.images(modality));
                insert.setBytes(3, StoredForm.write(DeviceOutput.completion(modality)));
                insert.setBytes(4, StoredForm.write(DeviceOutput.doseReport()));
                insert.executeUpdate();
            }
        }
    }

    private String row(Step step) {
        Person patient = step.patient();
        boolean isNew = !loadedPatients.get((int) patient.key());
        loadedPatients.set((int) patient.key());
        Offer procedure = step.procedure();
        return Stream.<Object>of(
                        step.key(),
                        patient.key(),
                        isNew,
                        patient.patientId(),
                        patient.name(),
                        isNew || step.status() == StepStatus.SCHEDULED ? PersonNames.key(patient.name()) : "",
                        patient.birthDate(),
                        patient.sex(),
                        step.accessionNumber(),
                        step.procedureId(),
                        step.stepId(),
                        step.studyUid(),
                        procedure.code(),
                        procedure.name(),
                        procedure.modality(),
                        procedure.minutes(),
                        step.priority(),
                        step.status(),
                        step.station(),
                        step.orderedAt(),
                        step.start(),
                        step.end())
                .map(Object::toString)
                .collect(Collectors.joining("\t", "", "\n"));
    }
    /** Returns the statements that make them again. */
    private static List<String> dropIndexes(Statement sql) throws SQLException {
        List<String> drop = new ArrayList<>();
        List<String> make = new ArrayList<>();
        try (ResultSet row = sql.executeQuery(INDEXES)) {
            while (row.next()) {
                drop.add(0, row.getString(2));
                make.add(row.getString(3));
            }
        }
        sql.execute(String.join(";", drop));
        return make;
    }

    private static String script() throws IOException {
        try (InputStream script = requireNonNull(Loader.class.getResourceAsStream("load.sql"))) {
            return new String(script.readAllBytes(), UTF_8);
        }
    }

    /** The server works backwards, so the oldest day is the last. */
    private static void awaitSums(Statement sql) throws SQLException, InterruptedException {
        String lacksOldest = """
        select from (select greatest(min(start_at), now() - interval '%d years') as oldest from scheduled_step) s
        where oldest < now() - interval '4 days' and not exists (select from summed_day where day_start <= oldest)""".formatted(SummedDays.YEARS_KEPT);
        for (long waited = 0; waited < SUMMING_SECONDS; waited++) {
            try (ResultSet lack = sql.executeQuery(lacksOldest)) {
                if (!lack.next()) {
                    return;
                }
            }
            Thread.sleep(1000);
        }
        throw new LaunchException("The server has not summed the past days; its log may say why.");
    }

    /** With the tables that their keys tie them to. All at once or none, so as not to deadlock with the server's chores. */
    private static void lockTables(Statement sql) throws SQLException {
        sql.execute("""
  do $$ declare
    loaded regclass[] := string_to_array('summed_day, %s', ', ');
    tables text := (select string_agg(distinct tied::text, ', ') from (
      select unnest(loaded) union
      select unnest(array[conrelid, confrelid])::regclass from pg_constraint
        where contype = 'f' and array[conrelid, confrelid]::regclass[] && loaded) t (tied));
  begin loop
    begin
      execute 'lock table ' || tables || ' nowait';
      exit;
    exception when lock_not_available then
      perform pg_sleep(0.05);
    end;
  end loop; end $$""".formatted(TABLES));
    }
}

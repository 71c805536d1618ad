package org.gantryris.server.benchmark;

import java.nio.file.Files;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.gantryris.hl7.mllp.MllpClient;
import org.gantryris.server.platform.Database;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.OwnPostgres;
import org.gantryris.server.system.Sql;
import org.junit.jupiter.api.Test;

/**
 * Guards the speed without a clock: PostgreSQL counts the statements of each kind of request, and the pages that they
 * touch. Each limit is less than the request takes now plus one pass through the steps.
 */
class WorkPerRequestIT {
    private static final int TIMES = 12;
    /** Each pooled connection needs ten runs of a statement before it keeps a plan. */
    private static final int RUNS_TO_SETTLE = 200;

    /**
     * Chores run less often than the request, and the outbox's poll and the choice of a plan are left out by their text.
     * That text keeps its constants if the statement was prepared before the counts were reset.
     */
    private static final String OF_THE_REQUEST = " / " + TIMES + ", 0)::bigint from pg_stat_statements where calls >= "
            + TIMES + " and query not in ('select $1', 'select version from site', 'BEGIN', 'COMMIT')"
            + " and query not like 'select set_config(%'";

    private final Department department = new Department(1, LocalDate.now(Department.ZONE), 5000, 80_000);
    private final SoftAssertions softly = new SoftAssertions();
    private Database observer;

    private interface Request {
        void send() throws Exception;
    }

    @Test
    void noRequestGrowsWithItsMatchesOrWithTheHistory() throws Exception {
        try (OwnPostgres postgres = new OwnPostgres();
                GantryServer gantry = new GantryServer("work");
                Scanner scanner = new Scanner()) {
            observe(postgres);
            gantry.withDatabase(postgres.database())
                    .withSite(department.siteFile())
                    .start();
            Server server = new Server(
                    gantry.portOffset(), GantryServer.ADMIN_PASSWORD, postgres.database(), gantry.folder(), 0);
            new Loader(postgres.database(), progress -> {})
                    .load(Stream.of(
                                    department.currentSteps().stream(),
                                    department.waitingSteps().stream(),
                                    department.history())
                            .flatMap(steps -> steps));
            List<Step> all = department.currentSteps();
            Step step = all.get(1001);
            Function<Query, Request> ask =
                    query -> () -> scanner.query(Department.poller(0), server.dicom(), query, new Timings(), 0);

            // PostgreSQL may at any time settle on one plan for all values of a query.
            for (String plans : List.of("force_generic_plan", "auto")) {
                configure("plan_cache_mode = " + plans);
                check("by accession number", 1, 100, ask.apply(Query.byAccession(step)));
                check(
                        "by station and day",
                        1,
                        900,
                        ask.apply(Query.byStationAndDay(department, "CT1", department.today())));
                check("by patient ID", 1, 100, ask.apply(Query.byPatientId(all, step.patient())));
                check(
                        "by name prefix",
                        1,
                        300,
                        ask.apply(Query.byNamePrefix(
                                all, step.patient().familyName().substring(0, 5))));
            }
            Request order = () -> place(server);
            Request exam = () -> scanner.perform(server.dicom(), place(server));
            // Two only draw keys. PipelineTest counts the round trips.
            check("an order", 14, 400, order);
            check("an order and its MPPS", 61, 800, exam);
            Browser browser = new Browser(server);
            browser.logIn();
            // One for the similar names of each of its seven days.
            check("the calendar", 14, 14_500, () -> browser.get("/calendar.xhtml?station=CT1"));
            check("Today", 11, 10_500, () -> browser.get("/today.xhtml"));
            check(
                    "a search",
                    9,
                    300,
                    () -> browser.get(
                            "/search.xhtml?q=" + Browser.encode(step.patient().name())));
            check("slots", 4, 200, () -> browser.get("/api/v1/slots?limit=1&procedure=CTHEAD"));
            // Last, since the pages that planning reads are counted from here on.
            configure("pg_stat_statements.track_planning = on");
            configure("pg_stat_statements.track = 'all'");
            checkPlans("an order and its MPPS", "%", exam);
            // Among a million steps, PostgreSQL would choose by itself to plan each poll.
            configure("plan_cache_mode = force_custom_plan");
            checkPlans(
                    "a poll",
                    "%from scheduled_step%",
                    ask.apply(Query.byStationAndDay(department, "CT1", department.today())));
            softly.assertAll();
        }
    }

    private void configure(String setting) throws Exception {
        Sql.execute(observer, "alter system set " + setting);
        Sql.execute(observer, "select pg_reload_conf()");
    }

    private void checkPlans(String what, String pattern, Request request) throws Exception {
        repeat(RUNS_TO_SETTLE, request);
        Sql.execute(observer, "select pg_stat_statements_reset()");
        repeat(TIMES, request);
        softly.assertThat(plannedEachTime(pattern))
                .as("statements that are planned anew for " + what)
                .isNull();
    }

    private String plannedEachTime(String pattern) throws Exception {
        return Sql.value(
                observer,
                "select string_agg(query, '; ') from pg_stat_statements where plans >= calls and calls >= " + TIMES
                        + " and query like '" + pattern + "'");
    }

    private static void repeat(int times, Request request) throws Exception {
        for (int i = 0; i < times; i++) {
            request.send();
        }
    }

    private static Order place(Server server) throws Exception {
        try (MllpClient connection = Order.connect(server)) {
            Order order = Order.next();
            order.place(connection);
            return order;
        }
    }

    /** Only the superuser may count, and only this test lets it in. */
    private void observe(OwnPostgres postgres) throws Exception {
        postgres.start().stop();
        postgres.append("postgresql.conf", "shared_preload_libraries = pg_stat_statements");
        Files.writeString(
                postgres.file("pg_hba.conf"),
                "host postgres postgres 127.0.0.1/32 trust\n" + Files.readString(postgres.file("pg_hba.conf")));
        observer = new Database(postgres.start().database().url().replaceFirst("gantry$", "postgres"), "postgres", "");
        Sql.execute(observer, "create extension pg_stat_statements");
    }

    private void check(String what, int statements, int pages, Request request) throws Exception {
        // A poll is recorded in the audit the first time only.
        request.send();
        Sql.execute(observer, "select pg_stat_statements_reset()");
        repeat(TIMES, request);
        long calls = sum("calls");
        System.out.println("Statements of " + what + ": " + calls);
        softly.assertThat(calls).as("statements of " + what).isBetween(1L, (long) statements);
        softly.assertThat(sum("shared_blks_hit + shared_blks_read"))
                .as("pages of " + what)
                .isLessThan(pages);
    }

    private long sum(String column) throws Exception {
        return Long.parseLong(Sql.value(observer, "select coalesce(sum(" + column + ")" + OF_THE_REQUEST));
    }
}

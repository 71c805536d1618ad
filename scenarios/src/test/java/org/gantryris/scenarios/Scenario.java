package org.gantryris.scenarios;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.gantryris.access.Account;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Role;
import org.gantryris.audit.Attention;
import org.gantryris.common.Page;
import org.gantryris.common.PlainJson;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.hl7.intake.Intake;
import org.gantryris.hl7.mllp.Frame;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.file.Section;
import org.gantryris.site.file.SiteFile;
import org.gantryris.store.Sql;
import org.junit.jupiter.api.AfterEach;

/**
 * The base of the tests here. Each test begins at {@link #NOW} with an empty department that has the set-up of
 * site.yaml, and acts as an administrator unless it says otherwise.
 */
public abstract class Scenario {
    public static final ZoneId ZONE = ZoneId.of("Europe/Berlin");

    /** A Monday, at nine in the morning. */
    public static final Instant NOW =
            ZonedDateTime.of(2031, 3, 3, 9, 0, 0, 0, ZONE).toInstant();

    protected static final Page ALL = Page.first(Page.MAX_LIMIT);

    /** One statement empties all tables, so that their foreign keys are checked only at its end. */
    private static final String EMPTY = """
            do $$ begin
                alter table audit disable trigger user;
                alter table report_version disable trigger user;
                execute (select 'with ' || string_agg(format('no_%1$s as (delete from %1$s)', tablename), ', ') || ' select'
                    from pg_tables where schemaname = 'public' and tablename not in ('flyway_schema_history', 'site'));
                alter table audit enable trigger user;
                alter table report_version enable trigger user;
                update site set definition = '{}', queues_held = false, version = nextval('site_version');
            end $$""";

    private static Container shared;

    protected final Container container = open();
    protected final StillClock clock = container.clock();
    protected final Sql sql = bean(Sql.class);

    private CurrentUser.Turn turn;

    /** Called before the test's own fields are set, so that those can place orders. */
    protected Scenario() {
        turn = bean(CurrentUser.class).begin(user(Role.ADMINISTRATOR));
        prepare();
    }

    protected Container open() {
        if (shared == null) {
            shared = new Container(TestDatabases.create("scenarios"), NOW);
        }
        return shared;
    }

    protected void prepare() {
        clock.set(NOW);
        sql.update(EMPTY);
        SiteStore sites = bean(SiteStore.class);
        sites.apply(SiteFile.read(Path.of("src/test/resources/site.yaml"), sites.vocabulary()));
    }

    @AfterEach
    void leave() {
        turn.close();
        Invariants.check(sql);
    }

    protected final <T> T bean(Class<T> type) {
        return container.bean(type);
    }

    protected final Site site() {
        return bean(SiteStore.class).current();
    }

    /** Adds or replaces an entry of the set-up. In its JSON, a single quote stands for a double one. */
    protected final void setUp(Section section, String entry) {
        bean(SiteStore.class).put(section, PlainJson.readObject(entry.replace('\'', '"')));
    }

    protected static Actor user(Role role) {
        return Actor.user(
                new Account(role.name().toLowerCase(Locale.ROOT), "", List.of(role), false, true), "127.0.0.1");
    }

    /** Runs one request of this actor, with its audit. */
    protected final <T> T as(Actor actor, Callable<T> request) {
        try (Attention.Span span = bean(Attention.class).begin(actor, "test")) {
            return request.call();
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    /** Returns the answers, one after the other. */
    protected final String send(String message) {
        return bean(Intake.class).receive(new Frame(message.getBytes(UTF_8), null), "127.0.0.1").stream()
                .map(answer -> new String(answer, UTF_8))
                .collect(Collectors.joining());
    }

    protected final String accepted(String message) {
        String answer = send(message);
        assertThat(answer).contains("\rMSA|AA|");
        return answer;
    }

    /** An N-CREATE from CT1. */
    protected final void begin(String uid, DataSet attributes) {
        as(Actor.device("CT1", "127.0.0.1"), () -> {
            bean(Mpps.class).create(uid, attributes, site(), "CT1");
            return uid;
        });
    }

    /** An N-SET from CT1. */
    protected final void amend(String uid, DataSet modifications) {
        as(Actor.device("CT1", "127.0.0.1"), () -> {
            bean(Mpps.class).update(uid, modifications, site(), "CT1");
            return uid;
        });
    }

    /** What a station or peer gets for these keys. */
    protected final List<DataSet> worklist(String caller, DataSet keys) {
        return as(
                Actor.device(caller, "127.0.0.1"),
                () -> bean(WorklistQueries.class)
                        .search(keys, site(), site().knownCaller(caller).orElseThrow(), 0, ALL.limit())
                        .matches());
    }

    /** The steps of the one procedure that has this accession number. */
    protected final List<StepView> steps(String accessionNumber) {
        List<List<StepView>> found =
                bean(StepViews.class).procedures(new StepViews.Filter(accessionNumber, null, null, null), ALL);
        assertThat(found).hasSize(1);
        return found.get(0);
    }

    /** The open ones. */
    protected final List<ExceptionCase> exceptions() {
        return bean(ExceptionCases.class).open(ExceptionCases.Filter.NONE, ALL);
    }
}

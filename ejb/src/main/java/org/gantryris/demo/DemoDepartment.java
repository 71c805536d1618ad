package org.gantryris.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.List;
import org.gantryris.common.Change;
import org.gantryris.common.Details;
import org.gantryris.common.PlainJson;
import org.gantryris.order.OrderIntake;
import org.gantryris.order.OrderNumbers;
import org.gantryris.order.OrderRequest;
import org.gantryris.order.Placer;
import org.gantryris.order.Priority;
import org.gantryris.order.ProcedureRequest;
import org.gantryris.order.StepRequest;
import org.gantryris.patient.Patients;
import org.gantryris.patient.VisitFacts;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.Station;
import org.gantryris.site.file.SiteFile;
import org.gantryris.site.file.Vocabulary;
import org.gantryris.store.Atomic;
import org.gantryris.store.Sql;

/** Fills an empty database through the same use cases as real work. Every person in it is made up. */
@ApplicationScoped
@Atomic
public class DemoDepartment {
    private static final String ACTOR = "Demo";
    private static final int ORDERS = 24;

    @Inject
    private Sql sql;

    @Inject
    private SiteStore sites;

    @Inject
    private OrderIntake intake;

    /** Whether there is no patient yet. */
    public boolean hasRoom() {
        return sql.numbers("select 1 from patient limit 1").isEmpty();
    }

    public void fill() {
        SiteFile own = sites.file();
        sites.apply(SiteFile.of(PlainJson.readObject(setUp()), Vocabulary.ANY));
        // What the site has set up itself wins over the demo's.
        sites.apply(own);
        Site site = sites.current();
        DemoPeople people = new DemoPeople(site);
        ZonedDateTime morning = LocalDate.now(site.zone()).atTime(8, 0).atZone(site.zone());
        for (int i = 0; i < ORDERS; i++) {
            CatalogueProcedure procedure =
                    site.procedures().get(i % site.procedures().size());
            List<String> station = site.stations().stream()
                    .filter(s -> procedure.steps().stream()
                            .anyMatch(step -> step.modality().equals(s.modality())))
                    .map(Station::aeTitle)
                    .limit(1)
                    .toList();
            StepRequest step = new StepRequest(
                    "", "", station, morning.plusMinutes(20L * i).toInstant(), null, Details.NONE);
            intake.place(
                    new Placer(ACTOR, site, people.patient(i), VisitFacts.NONE, Patients.Authority.ORDER),
                    new OrderRequest(
                            OrderNumbers.NONE,
                            null,
                            Details.NONE,
                            List.of(ProcedureRequest.of(
                                    procedure.asCode(), Change.to(Priority.ROUTINE), Details.NONE, step))));
        }
    }

    private static String setUp() {
        try (InputStream json = requireNonNull(DemoDepartment.class.getResourceAsStream("site.json"))) {
            return new String(json.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

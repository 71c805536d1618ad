package org.gantryris.node;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Actor;
import org.gantryris.access.CurrentUser;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Failures;
import org.gantryris.store.Fragment;

/** Today's and tomorrow's schedule, as a page that needs nothing but a browser. */
@ApplicationScoped
public class DowntimeList {
    private static final Logger LOG = Logger.getLogger(DowntimeList.class.getName());
    private static final int STEPS_AT_ONCE = 200;
    private static final DateTimeFormatter START = DateTimeFormatter.ofPattern("EEE d MMM HH:mm", Locale.ENGLISH);

    private static final String HEAD = """
            <!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Downtime list</title>
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <style>body{font:13px sans-serif}table{border-collapse:collapse;width:100%%}td,th{border:1px solid #999;padding:3px 6px;text-align:left}tr{break-inside:avoid}</style>
            <h1>%s: today and tomorrow</h1><p>As of <b>%s</b>. What has changed since is not here. It holds patient data.</p>
            <table><thead><tr><th>Start<th>Station<th>Patient<th>Born<th>Patient ID<th>Phone<th>Exam<th>Accession<th>Priority<th>State<th>Warnings</thead>
            """;

    private final SiteStore sites;
    private final StepViews steps;
    private final CurrentUser user;
    private final Clock clock;
    private volatile String failure = "";

    @Inject
    public DowntimeList(SiteStore sites, StepViews steps, CurrentUser user, Clock clock) {
        this.sites = sites;
        this.steps = steps;
        this.user = user;
        this.clock = clock;
    }

    Optional<Alert> trouble() {
        return Optional.of(failure)
                .filter(reason -> !reason.isEmpty())
                .map(reason -> new Alert(Alert.Kind.DOWNTIME_LIST, "", "The downtime list is out of date: " + reason));
    }

    void refresh() {
        Launch.downtimeFolder().ifPresent(this::writeInto);
    }

    /** Never throws. The last list stays until the next is whole. */
    public void writeInto(Path folder) {
        try (CurrentUser.Turn turn = user.begin(Actor.SYSTEM)) {
            Path draft = Files.createDirectories(folder)
                    .resolve(".schedule-" + ProcessHandle.current().pid());
            try {
                try (Writer out = Files.newBufferedWriter(draft)) {
                    write(out, sites.current());
                }
                // The folder's owner decides who reads it, by its group.
                Files.setPosixFilePermissions(draft, PosixFilePermissions.fromString("rw-r-----"));
                Files.move(draft, folder.resolve("schedule.html"), StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
            failure = "";
        } catch (IOException e) {
            failure = "it cannot be written to " + folder + " ("
                    + (e instanceof AccessDeniedException
                            ? "permission denied"
                            : e instanceof java.nio.file.FileAlreadyExistsException
                                    ? "a file is in the way"
                                    : e.getMessage())
                    + ")";
        } catch (RuntimeException e) {
            failure = Failures.log(LOG, "Writing the downtime list", e);
        }
    }

    private void write(Writer out, Site site) throws IOException {
        ZonedDateTime midnight = site.day(clock.instant()).atStartOfDay(site.zone());
        out.write(HEAD.formatted(
                escaped(
                        site.settings().name().isEmpty()
                                ? "Gantry"
                                : site.settings().name()),
                site.format(clock.instant())));
        Instant after = midnight.toInstant();
        long afterId = 0;
        List<StepView> next;
        do {
            next = steps.where(Fragment.of(
                    "s.start_at >= ? and (s.start_at, s.id) > (?, ?) and s.start_at < ? and s.status <> 'CANCELLED' order by s.start_at, s.id limit ?",
                    after,
                    after,
                    afterId,
                    midnight.plusDays(2).toInstant(),
                    STEPS_AT_ONCE));
            for (StepView step : next) {
                out.write(cells(step, site)
                        .map(DowntimeList::escaped)
                        .collect(Collectors.joining("<td>", "<tr><td>", "\n")));
                after = requireNonNull(step.start());
                afterId = step.id();
            }
        } while (next.size() == STEPS_AT_ONCE);
        out.write("</table><p>End of the list.</p>\n");
    }

    private static Stream<String> cells(StepView step, Site site) {
        PatientView patient = step.patient();
        return Stream.of(
                START.format(requireNonNull(step.start()).atZone(site.zone())),
                step.station() == null
                        ? "Any " + Objects.toString(step.modality(), "")
                        : site.stationName(step.station()),
                patient.displayName(),
                Objects.toString(patient.birthDate(), ""),
                patient.identifier().value(),
                patient.details().text(Detail.PHONES),
                step.description(),
                step.procedure().accessionNumber(),
                Objects.toString(step.procedure().priority(), ""),
                step.state().name().replace('_', ' '),
                warnings(step));
    }

    private static String warnings(StepView step) {
        Details details = step.patient().details();
        return Stream.of(
                        Stream.of(
                                details.text(Detail.DECEASED).isEmpty() ? "" : "DECEASED",
                                Map.of("2", "Possibly pregnant", "3", "Pregnant")
                                        .getOrDefault(details.text(Detail.PREGNANCY), "")),
                        Stream.concat(
                                        details.list(Detail.ALLERGIES).stream(),
                                        step.procedure().details().list(Detail.ALLERGIES_OF_ORDER).stream())
                                .map("Allergy: "::concat),
                        details.list(Detail.ALERTS).stream())
                .flatMap(texts -> texts)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("; "));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }
}

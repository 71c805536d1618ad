package org.gantryris.web.faces;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Account;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.clinical.ScreeningState;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.PersonNames;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.Observation;
import org.gantryris.patient.PatientView;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportVersion;
import org.gantryris.schedule.Interval;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;
import org.gantryris.site.Station;
import org.gantryris.site.file.Section;
import org.jspecify.annotations.Nullable;

/** Values as the pages write them, in the site's time zone. */
@Named
@RequestScoped
public class Show {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm", Locale.ENGLISH);
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("EEE d MMM uuuu", Locale.ENGLISH);
    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);

    @Inject
    private SiteStore sites;

    @Inject
    private CurrentUser user;

    @Inject
    private StepViews steps;

    private final Map<LocalDate, Set<Long>> namesakes = new HashMap<>();
    private @Nullable Site site;

    public Site getSite() {
        if (site == null) {
            site = sites.current();
        }
        return site;
    }

    public LocalDate getToday() {
        return getSite().day(Instant.now());
    }

    public String getUser() {
        return user.account().map(Account::displayName).orElse("");
    }

    public boolean may(String permission) {
        return user.may(Permission.valueOf(permission));
    }

    public List<String> getModalities() {
        return getSite().stations().stream()
                .map(Station::modality)
                .distinct()
                .sorted()
                .toList();
    }

    public String time(@Nullable Instant at) {
        return at == null ? "" : TIME.format(at.atZone(getSite().zone()));
    }

    public String when(@Nullable Instant at) {
        return at == null
                ? ""
                : getSite().day(at).equals(getToday())
                        ? "Today " + time(at)
                        : getSite().format(at);
    }

    public String day(LocalDate day) {
        return DAY.format(day);
    }

    public String dayOf(@Nullable Instant at) {
        return at == null ? "Undated" : date(getSite().day(at));
    }

    public String since(Instant at) {
        Duration age = Duration.between(at, Instant.now());
        return age.toDays() > 1
                ? age.toDays() + " days"
                : age.toHours() > 1 ? age.toHours() + " h" : Math.max(0, age.toMinutes()) + " min";
    }

    /** NO_SHOW is "No show". */
    public String word(@Nullable Object constant) {
        String name = constant == null ? "" : constant.toString();
        return name.isEmpty() || name.equals("STAT")
                ? name
                : name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    public String station(StepView step) {
        return step.station() != null
                ? getSite().stationName(step.station())
                : step.modality() == null ? "" : "Any " + step.modality();
    }

    /** Birth date, age, sex and ID: what tells two people of one name apart. */
    public String identity(PatientView patient) {
        LocalDate born = patient.birthDate();
        return Stream.of(
                        born == null
                                ? "birth date unknown"
                                : DATE.format(born) + " (" + ChronoUnit.YEARS.between(born, getToday()) + " y)",
                        patient.sex(),
                        "ID " + patient.identifier().value(),
                        death(patient))
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" · "));
    }

    /** Null for the living. */
    public @Nullable String death(PatientView patient) {
        String day = patient.details().text(Detail.DECEASED);
        return day.isEmpty() ? null : "DECEASED (" + day + ")";
    }

    /** Nobody should ring the family of a patient who has died about an appointment. */
    public String phone(PatientView patient) {
        return requireNonNullElse(death(patient), patient.details().text(Detail.PHONES));
    }

    /** Whom to ring about an exam, and where. */
    public String referrer(StepView exam) {
        Details details = exam.procedure().details();
        String known = Stream.of(
                        name(details.text(Detail.REQUESTING_PHYSICIAN)),
                        details.text(Detail.CALLBACK_PHONE),
                        name(details.text(Detail.REFERRING_PHYSICIAN)),
                        String.join(", ", details.list(Detail.REFERRER_PHONES)),
                        details.text(Detail.LOCATION))
                .filter(part -> !part.isEmpty())
                .distinct()
                .collect(Collectors.joining(" · "));
        return known.isEmpty() ? "not known" : known;
    }

    public String person(PatientView patient) {
        return patient.displayName() + " · " + identity(patient);
    }

    /** As {@link #person}, for a dialog about a step. */
    public String patientOf(StepView step) {
        return person(step.patient()) + (hasNamesake(step) ? " · SIMILAR NAME on this day: check the birth date" : "");
    }

    /** Whether another patient of a similar name comes on the step's day. */
    public boolean hasNamesake(StepView step) {
        return step.start() != null
                && namesakes
                        .computeIfAbsent(getSite().day(step.start()), day -> {
                            Interval time = Interval.ofDays(day, 1, getSite().zone());
                            return steps.namesakes(time.start(), time.end());
                        })
                        .contains(step.patient().id());
    }

    /** The two identifiers, where there is little room. */
    public String brief(PatientView patient) {
        return (patient.birthDate() == null ? "" : date(patient.birthDate()) + " · ") + "ID "
                + patient.identifier().value();
    }

    static String date(@Nullable LocalDate day) {
        return day == null ? "" : DATE.format(day);
    }

    public List<String> alerts(PatientView patient) {
        Details details = patient.details();
        return Stream.of(
                        Stream.of(Map.of("2", "Possibly pregnant", "3", "Pregnant")
                                .getOrDefault(details.text(Detail.PREGNANCY), "")),
                        Stream.ofNullable(death(patient)),
                        allergies(patient),
                        details.list(Detail.ALERTS).stream(),
                        Stream.of(details.text(Detail.SPECIAL_NEEDS), details.text(Detail.CONFIDENTIALITY)))
                .flatMap(texts -> texts)
                .filter(text -> !text.isEmpty())
                .toList();
    }

    private Stream<String> allergies(PatientView patient) {
        if (patient.details().list(Detail.ALLERGIES).isEmpty()) {
            return Stream.empty();
        }
        return patient.observations().stream()
                .filter(each -> each.kind() == Detail.ALLERGIES)
                .map(each -> "Allergy: " + observed(each));
    }

    /** With its day, since an old value says little. */
    public String egfr(PatientView patient) {
        return ScreeningState.egfr(patient)
                .map(seen -> seen.value()
                        + (seen.at() == null ? "" : ", " + date(getSite().day(seen.at()))))
                .orElse("none");
    }

    public String observed(Observation observation) {
        if (observation.kind() == Detail.PREGNANCY) {
            return List.of("Not pregnant", "Possibly pregnant", "Pregnant", "Unknown")
                    .get(Integer.parseInt(observation.value()) - 1);
        }
        return observation.value() + (observation.effect().isEmpty() ? "" : " (" + observation.effect() + ")");
    }

    public String state(List<StepView> steps) {
        return StepView.stateOf(steps);
    }

    /** An old or a new value in the history. */
    public String value(String stored) {
        if (stored.matches("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z")) {
            try {
                return when(Instant.parse(stored));
            } catch (DateTimeException e) {
                return stored;
            }
        }
        return stored.isEmpty() ? "none" : stored;
    }

    public record Fact(String label, String value) {}

    public List<Fact> facts(Details details) {
        return details.forPeople().given().stream()
                .filter(detail -> !Observation.KINDS.contains(detail))
                .map(detail -> new Fact(
                        label(detail),
                        detail.kind() == Detail.Kind.NAME
                                ? PersonNames.display(details.text(detail))
                                : detail == Detail.PATIENT_CLASS
                                        ? Map.of("I", "Inpatient", "O", "Outpatient", "E", "Emergency")
                                                .getOrDefault(details.text(detail), details.text(detail))
                                        : String.join(detail == Detail.ANSWERS ? "\n" : ", ", details.list(detail))))
                .toList();
    }

    public String label(Detail detail) {
        return word(detail)
                .replace("Egfr", "eGFR")
                .replace("Protocol decision", "Protocolled as")
                .replace("Clinical information", "Clinical question")
                .replaceFirst(" (kg|m)$", " ($1)")
                .replaceFirst("^(Patient|Step|Procedure) (?=comments)", "$1's ")
                .replaceAll("\\bid(s?)\\b", "ID$1");
    }

    public String name(String personName) {
        return PersonNames.display(personName);
    }

    /** Who answers for a report, and since when. */
    private String signature(Findings findings) {
        Instant approved = findings.approvedAt();
        String by = name(approved == null ? findings.author() : findings.approver());
        return (approved == null ? "Written " : "Approved ")
                + getSite().format(requireNonNullElse(approved, findings.recordedAt()))
                + (by.isEmpty() ? "" : " by " + by);
    }

    public String signature(ReportVersion version) {
        return version.stands()
                ? signature(version.findings())
                : "Withdrawn %s by %s"
                        .formatted(
                                getSite().format(version.findings().recordedAt()),
                                name(version.findings().author()));
    }

    public List<Section> getSections() {
        return List.of(Section.values());
    }
}

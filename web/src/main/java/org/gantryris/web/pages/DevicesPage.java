package org.gantryris.web.pages;

import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.archive.Polls;
import org.gantryris.common.Page;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.site.Callers;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.web.faces.Absences;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;
import org.gantryris.worklist.QueryLog;
import org.jspecify.annotations.Nullable;

/** Every station, peer and caller; for one of them, its queries and why a patient is not in their answer. */
@Named
@RequestScoped
public class DevicesPage {
    @Inject
    private Address address;

    @Inject
    private Show show;

    @Inject
    private Callers callers;

    @Inject
    private QueryLog log;

    @Inject
    private Absences absences;

    @Inject
    private PatientViews patients;

    @Inject
    private StepViews steps;

    @Inject
    private Polls polls;

    private List<Device> devices;
    private List<QueryLog.Query> queries;
    private List<Verdict> verdicts;
    private long chosen;

    public record Device(
            String aeTitle,
            String kind,
            boolean known,
            boolean callable,
            Callers.@Nullable Caller contact,
            Polls.@Nullable State polled) {}

    /** The step is null for a patient who has none. */
    public record Verdict(PatientView patient, @Nullable StepView step, List<String> exclusions) {}

    @PostConstruct
    void load() {
        Site site = show.getSite();
        Map<String, Callers.Caller> seen =
                callers.list().stream().collect(Collectors.toMap(Callers.Caller::aeTitle, caller -> caller));
        Map<String, Polls.State> polled =
                polls.states().stream().collect(Collectors.toMap(Polls.State::archive, state -> state));
        devices = Stream.of(
                        seen.keySet().stream(),
                        site.stations().stream().map(Station::aeTitle),
                        site.dicomPeers().stream().map(DicomPeer::aeTitle))
                .flatMap(titles -> titles)
                .distinct()
                .map(title -> new Device(
                        title,
                        site.station(title)
                                .map(Station::name)
                                .or(() -> site.knownCaller(title).map(peer -> show.word(peer.role())))
                                .orElse("Unknown caller"),
                        site.knownCaller(title).isPresent(),
                        site.knownCaller(title)
                                .filter(peer -> peer.options().host() != null)
                                .isPresent(),
                        seen.get(title),
                        polled.get(title)))
                .sorted(Comparator.comparing(Device::known).thenComparing(Device::aeTitle))
                .toList();
        queries = log.recent(address.text("device"));
        chosen = queries.stream()
                .map(QueryLog.Query::id)
                .filter(id ->
                        address.text("query").isEmpty() || address.text("query").equals(id.toString()))
                .findFirst()
                .orElse(0L);
        verdicts = patients.search(address.text("patient"), Page.first(5)).stream()
                .flatMap(this::verdicts)
                .toList();
    }

    private Stream<Verdict> verdicts(PatientView patient) {
        List<StepView> recent = steps.ofPatient(patient.id(), Page.first(5)).stream()
                .flatMap(List::stream)
                .toList();
        return recent.isEmpty()
                ? Stream.of(new Verdict(patient, null, List.of("The patient has no order")))
                : recent.stream().map(step -> new Verdict(patient, step, exclusions(step)));
    }

    private List<String> exclusions(StepView step) {
        return absences.fromQuery(chosen, address.text("device"), step);
    }

    public List<Device> getDevices() {
        return devices;
    }

    public List<QueryLog.Query> getQueries() {
        return queries;
    }

    public long getChosen() {
        return chosen;
    }

    public List<Verdict> getVerdicts() {
        return verdicts;
    }
}

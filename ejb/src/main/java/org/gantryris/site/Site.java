package org.gantryris.site;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The whole set-up at one moment. */
public record Site(
        SiteSettings settings,
        List<Station> stations,
        List<CatalogueProcedure> procedures,
        DicomPeers dicomPeers,
        List<Hl7Sender> hl7Senders,
        List<Hl7Destination> hl7Destinations,
        List<ReportTemplate> reportTemplates,
        List<ScreeningForm> ownForms) {

    public ZoneId zone() {
        return settings.timeZone();
    }

    public LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, zone());
    }

    /** For messages to people. */
    public String format(Instant time) {
        return DateTimeFormatter.ofPattern("EEE d MMM uuuu HH:mm", Locale.ENGLISH)
                .format(time.atZone(zone()));
    }

    /** The AE title itself, if it is no station's. */
    public String stationName(String aeTitle) {
        return station(aeTitle).map(Station::name).orElse(aeTitle);
    }

    public Optional<Station> station(String aeTitle) {
        return stations.stream().filter(s -> s.aeTitle().equals(aeTitle)).findFirst();
    }

    /** The station that people would mean by this AE title or name. */
    public Optional<Station> stationCalled(String titleOrName) {
        return station(titleOrName)
                .or(() -> stations.stream()
                        .filter(s -> s.aeTitle().equalsIgnoreCase(titleOrName)
                                || s.name().equalsIgnoreCase(titleOrName))
                        .findFirst());
    }

    public Optional<CatalogueProcedure> procedure(String code) {
        return procedures.stream()
                .filter(p -> p.code().equals(code))
                .findFirst()
                .or(() -> procedures.stream()
                        .filter(p -> p.code().equalsIgnoreCase(code))
                        .findFirst());
    }

    /** The station or peer that is set up under this AE title. */
    public Optional<DicomPeer> knownCaller(String aeTitle) {
        return station(aeTitle).map(Station::asPeer).or(() -> dicomPeers.named(aeTitle));
    }

    /** Empty for a caller that may only C-ECHO. */
    public Optional<DicomPeer> admittedCaller(String aeTitle) {
        return knownCaller(aeTitle)
                .or(() -> settings.dicom().admitUnknownCallers()
                        ? Optional.of(DicomPeer.unlisted(aeTitle))
                        : Optional.empty());
    }

    /** The entry for this application and facility, else for the application alone, else the one named {@code *}. */
    public Hl7Sender hl7Sender(String application, String facility) {
        return Stream.of(application + "^" + facility, application, "*")
                .flatMap(name -> hl7Senders.stream().filter(s -> s.name().equalsIgnoreCase(name)))
                .findFirst()
                .orElse(Hl7Sender.UNLISTED);
    }

    public boolean isArchive(String aeTitle) {
        return dicomPeers
                .named(aeTitle)
                .filter(peer -> peer.role() == DicomPeer.Role.ARCHIVE)
                .isPresent();
    }

    public boolean isPolled(String aeTitle) {
        return dicomPeers.named(aeTitle).map(DicomPeer::poll).isPresent();
    }

    public boolean hasStationFor(String modality) {
        return stations.stream()
                .anyMatch(station -> station.modality().equals(modality)
                        || (!station.modality().equals("OT") && Modalities.fit(station.modality(), modality)));
    }

    /** The site's own, and those shipped that it has not replaced. */
    public List<ScreeningForm> screeningForms() {
        return Stream.concat(
                        ownForms.stream(),
                        ScreeningForm.SHIPPED.stream()
                                .filter(shipped -> ownForms.stream()
                                        .noneMatch(own -> own.name().equalsIgnoreCase(shipped.name()))))
                .toList();
    }

    public Optional<ScreeningForm> screeningForm(String name) {
        return screeningForms().stream()
                .filter(form -> form.name().equalsIgnoreCase(name))
                .findFirst();
    }
}

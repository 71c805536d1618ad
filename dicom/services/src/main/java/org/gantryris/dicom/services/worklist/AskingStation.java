package org.gantryris.dicom.services.worklist;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.gantryris.dicom.services.values.FittedTexts;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.gantryris.worklist.Field;
import org.gantryris.worklist.WorklistEntry;

/** The one station that a query is about. Its answers name only that one, since some devices reject a list. */
record AskingStation(String aeTitle, Map<Integer, String> values) {
    private static final Pattern ONE_TITLE = Pattern.compile("[^*?\\\\]+");

    /** By the key for the AE title, else by that for the name, else the caller if it sees only its own steps. */
    static Optional<AskingStation> of(DataSet identifier, Site site, DicomPeer peer) {
        DataSet step = requireNonNullElse(identifier.getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE), new DataSet());
        return Optional.of(step.getString(Tag.SCHEDULED_STATION_AE_TITLE, ""))
                .filter(ONE_TITLE.asMatchPredicate())
                .or(() -> onlyOneNamed(step.getString(Tag.SCHEDULED_STATION_NAME, ""), site))
                .or(() -> Optional.of(peer.aeTitle())
                        .filter(title -> peer.options().ownStationOnly()))
                .map(title -> new AskingStation(title, valuesOf(title, site)));
    }

    private static Optional<String> onlyOneNamed(String name, Site site) {
        List<String> named = site.stations().stream()
                .filter(station -> station.name().equals(name)
                        || Vr.SH.makeValid(station.name()).equals(name))
                .map(Station::aeTitle)
                .toList();
        return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
    }

    private static Map<Integer, String> valuesOf(String aeTitle, Site site) {
        Optional<Station> station = site.station(aeTitle);
        Map<Integer, String> values = new HashMap<>();
        values.put(Tag.SCHEDULED_STATION_AE_TITLE, aeTitle);
        values.put(Tag.SCHEDULED_STATION_NAME, station.map(Station::name).orElse(""));
        values.put(
                Tag.SCHEDULED_PROCEDURE_STEP_LOCATION,
                station.map(Station::location).orElse(""));
        values.replaceAll(FittedTexts::of);
        return values;
    }

    /** Changes only the attributes that the item has. A name or place that the order gave stays. */
    void narrow(WorklistEntry entry, DataSet item, Set<Integer> withheld) {
        if (!entry.texts(Field.STATIONS).contains(aeTitle)) {
            return;
        }
        values.forEach((tag, value) -> {
            boolean open = tag == Tag.SCHEDULED_STATION_AE_TITLE || !item.hasValue(tag);
            if (open && item.contains(tag) && !withheld.contains(tag)) {
                item.setString(tag, value);
            }
        });
    }
}

package org.gantryris.dicom.services.worklist;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
record AskingStation(String aeTitle, Site site) {
    /** By the key for the AE title, else by that for the name, else the caller if it sees only its own steps. */
    static Optional<AskingStation> of(DataSet identifier, Site site, DicomPeer peer) {
        DataSet step = requireNonNullElse(identifier.getItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE), new DataSet());
        String name = step.getString(Tag.SCHEDULED_STATION_NAME, "");
        List<String> named = site.stations().stream()
                .filter(station -> station.name().equals(name)
                        || Vr.SH.makeValid(station.name()).equals(name))
                .map(Station::aeTitle)
                .toList();
        return Optional.of(step.getString(Tag.SCHEDULED_STATION_AE_TITLE, ""))
                .filter(title -> title.matches("[^*?\\\\]+"))
                .or(() -> named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty())
                .or(() -> Optional.of(peer.aeTitle())
                        .filter(title -> peer.options().ownStationOnly()))
                .map(title -> new AskingStation(title, site));
    }

    /** Changes only the attributes that the item has. A name or place that the order gave stays. */
    void narrow(WorklistEntry entry, DataSet item, Set<Integer> withheld) {
        List<String> offered = entry.texts(Field.STATIONS);
        if (!offered.contains(aeTitle)) {
            return;
        }
        Optional<Station> station = site.station(aeTitle);
        Map.of(
                        Tag.SCHEDULED_STATION_AE_TITLE,
                        aeTitle,
                        Tag.SCHEDULED_STATION_NAME,
                        station.map(Station::name).orElse(""),
                        Tag.SCHEDULED_PROCEDURE_STEP_LOCATION,
                        station.map(Station::location).orElse(""))
                .forEach((tag, value) -> {
                    boolean open = tag == Tag.SCHEDULED_STATION_AE_TITLE || !item.hasValue(tag);
                    if (item.contains(tag) && open && !withheld.contains(tag)) {
                        item.setString(tag, FittedTexts.of(tag, value));
                    }
                });
    }
}

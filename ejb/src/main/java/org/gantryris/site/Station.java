package org.gantryris.site;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A bookable device. Without a list of procedures it does all of its modality. */
public record Station(
        String aeTitle,
        String name,
        String modality,
        String location,
        List<String> procedures,
        WeeklyHours hours,
        List<Block> blocks,
        boolean sendsMpps,
        PeerOptions options) {
    /** Hours that are kept for the procedures with these codes, for inpatients, or for either. */
    public record Block(WeeklyHours hours, List<String> procedures, boolean inpatients) {
        public boolean admits(String code, boolean inpatient) {
            return (inpatients && inpatient) || procedures.stream().anyMatch(code::equalsIgnoreCase);
        }

        public String purpose() {
            return Stream.concat(inpatients ? Stream.of("inpatients") : Stream.empty(), procedures.stream())
                    .collect(Collectors.joining(", "));
        }
    }

    public DicomPeer asPeer() {
        return new DicomPeer(aeTitle, DicomPeer.Role.MODALITY, options, Set.of(), null, null);
    }

    public boolean canDo(String code) {
        return procedures.isEmpty() || procedures.stream().anyMatch(code::equalsIgnoreCase);
    }
}

package org.gantryris.site;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The modalities that a device can ask a worklist for. */
public final class Modalities {
    /** The acquisition modalities of PS3.3 C.7.3.1.1.1. */
    private static final Set<String> OF_DICOM = Set.of("""
            AR BDUS BI BMD CFM CR CT DG DMS DX ECG EEG EMG EOG EPS ES GM HD IO IOL IVOCT IVUS KER LEN LS MG MR NM OAM OCT OP OPM
            OPT OPTBSV OPTENF OPV OSS OT PA POS PT PX RESP RF RG RTIMAGE SM SRF TG US VA XA XC""".split("\\s+"));

    /** Those that one device, or one kind of exam, is given by different makers. */
    private static final List<Set<String>> FAMILIES = List.of(
            Set.of("CR", "DX", "RG"), Set.of("XA", "RF"), Set.of("NM", "PT"), Set.of("US", "IVUS"), Set.of("ES", "XC"));

    private Modalities() {}

    /** Whether images of a modality are what a step asks for. A step without one takes any. */
    public static boolean fit(@Nullable String ordered, String made) {
        return ordered == null
                || ordered.equals("OT")
                || ordered.equals(made)
                || FAMILIES.stream().anyMatch(family -> family.contains(ordered) && family.contains(made));
    }

    /** DICOM's, or one that the site's own stations or catalogue use. */
    public static boolean isKnown(String modality, Site site) {
        return OF_DICOM.contains(modality)
                || site.stations().stream()
                        .anyMatch(station -> station.modality().equals(modality))
                || site.procedures().stream()
                        .flatMap(procedure -> procedure.steps().stream())
                        .anyMatch(step -> step.modality().equals(modality));
    }
}

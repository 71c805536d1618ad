package org.gantryris.site;

import java.util.Set;

/** The modalities that a device can ask a worklist for. */
public final class Modalities {
    /** The acquisition modalities of PS3.3 C.7.3.1.1.1. */
    private static final Set<String> OF_DICOM = Set.of("""
            AR BDUS BI BMD CFM CR CT DG DMS DX ECG EEG EMG EOG EPS ES GM HD IO IOL IVOCT IVUS KER LEN LS MG MR NM OAM OCT OP OPM
            OPT OPTBSV OPTENF OPV OSS OT PA POS PT PX RESP RF RG RTIMAGE SM SRF TG US VA XA XC""".split("\\s+"));

    private Modalities() {}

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

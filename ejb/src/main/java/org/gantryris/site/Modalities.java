package org.gantryris.site;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

    /** Reports, forms, key objects and what a workstation derives. */
    private static final Set<String> OF_DOCUMENTS = Set.of("SR", "KO", "PR", "DOC", "SD", "REG", "SEG", "FID", "RWV");

    /** What staff and hospital systems write, where no device would ask for that word. */
    private static final Map<String, String> OTHER_SPELLINGS = Stream.of(
                    "MR MRI MRT NMR",
                    "DX XR XRAY DR",
                    "CT CAT",
                    "PT PET",
                    "US ULTRASOUND SONO USS",
                    "MG MAMMO MAMMOGRAPHY",
                    "BMD DEXA DXA",
                    "RF FLUORO FLUOROSCOPY",
                    "XA ANGIO ANGIOGRAPHY",
                    "NM NUCMED SPECT")
            .map(line -> line.split(" ", 2))
            .flatMap(line -> Stream.of(line[1].split(" ", -1)).map(other -> Map.entry(other, line[0])))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private static final Set<String> IONISING =
            Set.of("BMD", "CR", "CT", "DX", "IO", "MG", "NM", "PT", "PX", "RF", "RG", "XA");

    private Modalities() {}

    /** DICOM's term for what was written; what has none stays, in capitals. */
    public static String term(String written) {
        String capitals = written.strip().toUpperCase(Locale.ROOT);
        return OTHER_SPELLINGS.getOrDefault(capitals.replaceAll("[-_ ]", ""), capitals);
    }

    public static List<String> ofDicom() {
        return OF_DICOM.stream().sorted().toList();
    }

    public static boolean isIonising(String modality) {
        return IONISING.contains(modality);
    }

    public static boolean isOfDocuments(String modality) {
        return OF_DOCUMENTS.contains(modality);
    }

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

    /** Those whose exams should have a dose. */
    public static List<String> ionising() {
        return IONISING.stream().sorted().toList();
    }
}

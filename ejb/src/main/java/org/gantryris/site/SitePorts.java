package org.gantryris.site;

import java.util.Map;
import java.util.TreeMap;
import org.gantryris.site.file.SiteFileException;

/**
 * Gantry's own ports, before the offset is added. Fired inside a change of the settings, so that the node can refuse one that it could not open.
 *
 * @param protocols by port
 */
public record SitePorts(Map<Integer, String> protocols) {
    private static final int WEB = 8080;

    /** Refuses a port that is given to two protocols. */
    public static SitePorts requireDistinct(SiteSettings settings) {
        Map<Integer, String> protocols =
                new TreeMap<>(Map.of(settings.dicom().worklist().port(), "DICOM"));
        protocols.put(settings.dicom().mpps().port(), "DICOM");
        int hl7 = settings.hl7().port();
        if (protocols.put(hl7, "HL7") != null) {
            throw new SiteFileException("port", "The HL7 port " + hl7 + " is the DICOM port too; give each its own.");
        }
        if (protocols.containsKey(WEB)) {
            throw new SiteFileException(
                    "port", "The " + protocols.get(WEB) + " port " + WEB + " is the web port; choose another.");
        }
        return new SitePorts(protocols);
    }
}

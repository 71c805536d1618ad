package org.gantryris.site.file;

/** The lists of the site file, each with the key that names an entry. */
public enum Section {
    STATIONS("stations", "aeTitle"),
    PROCEDURES("procedures", "code"),
    DICOM_PEERS("dicomPeers", "aeTitle"),
    HL7_SENDERS("hl7Senders", "name"),
    HL7_DESTINATIONS("hl7Destinations", "name");

    private final String key;
    private final String nameKey;

    Section(String key, String nameKey) {
        this.key = key;
        this.nameKey = nameKey;
    }

    public String key() {
        return key;
    }

    public String nameKey() {
        return nameKey;
    }
}

package org.gantryris.site.file;

/** The lists of the site file, each with the key that names an entry. */
public enum Section {
    STATIONS("stations", "aeTitle", "Stations"),
    PROCEDURES("procedures", "code", "Catalogue"),
    DICOM_PEERS("dicomPeers", "aeTitle", "DICOM peers"),
    HL7_SENDERS("hl7Senders", "name", "HL7 senders"),
    HL7_DESTINATIONS("hl7Destinations", "name", "HL7 destinations"),
    REPORT_TEMPLATES("reportTemplates", "name", "Report templates"),
    SCREENING_FORMS("screeningForms", "name", "Screening forms");

    private final String key;
    private final String nameKey;

    private final String title;

    Section(String key, String nameKey, String title) {
        this.title = title;
        this.key = key;
        this.nameKey = nameKey;
    }

    public String key() {
        return key;
    }

    public String nameKey() {
        return nameKey;
    }

    public String title() {
        return title;
    }
}

package org.gantryris.site;

/** A text to begin a report with. An empty modality fits every exam. */
public record ReportTemplate(String name, String modality, String text) {}

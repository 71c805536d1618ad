package org.gantryris.dose;

import org.gantryris.site.Site;

/** Reads a dose report. The DICOM adapter supplies the bean. */
public interface DoseReader {
    /** What cannot be read says so in the result. Refuses what is no dose report, or is beyond the limits. */
    DoseReading read(DoseObject object, Site site);
}

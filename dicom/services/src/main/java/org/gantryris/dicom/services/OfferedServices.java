package org.gantryris.dicom.services;

import java.util.Map;
import org.gantryris.dicom.wire.net.DicomService;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;

/** A bean with further SOP classes that an admitted caller may use on the worklist's AE title. */
public interface OfferedServices {
    /** By SOP class. It runs for every association, so it must not touch the database. */
    Map<String, DicomService> servicesFor(Site site, DicomPeer peer);
}

package org.gantryris.dicom.services;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.time.Instant;
import org.gantryris.demo.DemoFilled;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.site.Callers;
import org.gantryris.site.Site;
import org.gantryris.site.Station;

/** Has each of the demo's stations ask for its day's work once, and a stranger knock. */
@ApplicationScoped
public class DemoDevices {
    @Inject
    private WorklistQueries worklist;

    @Inject
    private Callers callers;

    void call(@Observes DemoFilled demo) throws DimseException {
        Site site = demo.site();
        for (Station station : site.stations()) {
            DataSet step = new DataSet()
                    .setString(Tag.SCHEDULED_STATION_AE_TITLE, station.aeTitle())
                    .setString(Tag.SCHEDULED_PROCEDURE_STEP_START_DATE, DicomTimes.format(site.day(Instant.now())));
            callers.seen(station.aeTitle(), "127.0.0.1", "");
            worklist.search(
                    new DataSet().setEmpty(Tag.PATIENT_NAME).addItem(Tag.SCHEDULED_PROCEDURE_STEP_SEQUENCE, step),
                    site,
                    station.asPeer(),
                    0,
                    station.options().matchLimit());
        }
        callers.seen("PORTABLE_US", "127.0.0.1", Admission.UNKNOWN);
    }
}

package org.gantryris.dicom.services.mpps;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import org.gantryris.dicom.services.values.StoredForm;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.performed.Performance;
import org.gantryris.performed.StoredPerformances;
import org.gantryris.site.SiteStore;

/** Reads the data sets that {@link Mpps} has stored. */
@ApplicationScoped
public class StoredMpps implements StoredPerformances {
    @Inject
    private SiteStore sites;

    @Inject
    private Clock clock;

    @Override
    public Performance read(byte[] dataSet, String station) {
        try {
            return new PerformanceReader(
                            StoredForm.read(dataSet),
                            sites.lastKnown().orElseGet(sites::current),
                            station,
                            clock.instant())
                    .read();
        } catch (DimseException e) {
            throw new IllegalStateException("A stored performed step was read once before", e);
        }
    }
}

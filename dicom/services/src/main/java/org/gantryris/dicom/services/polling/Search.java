package org.gantryris.dicom.services.polling;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.dicom.wire.data.DataSet;

/** One way of sending a query to an archive. */
interface Search extends AutoCloseable {
    /** For studies, or for what lies within the UID of a study, or those of a study and a series. Empty keys ask for their values. */
    ArchiveClient.Answer<DataSet> find(List<String> within, DataSet keys, int most) throws IOException;

    /** Has one object come to Gantry as a dose report. Returns why that failed, or else nothing. */
    Optional<String> retrieve(String studyUid, String seriesUid, String sopInstanceUid) throws IOException;

    @Override
    void close();
}

package org.gantryris.dicom.services.polling;

import java.io.IOException;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.dicom.wire.data.DataSet;
import org.jspecify.annotations.Nullable;

/** One way of sending a query to an archive. */
interface Search extends AutoCloseable {
    /** For the series of a study if its UID is given, else for studies. Empty keys ask for their values. */
    ArchiveClient.Answer<DataSet> find(@Nullable String studyUid, DataSet keys, int most) throws IOException;

    @Override
    void close();
}

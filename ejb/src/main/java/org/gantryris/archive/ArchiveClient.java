package org.gantryris.archive;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import org.gantryris.performed.Performance;
import org.gantryris.site.DicomPeer;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** Asks an archive what it holds. The DICOM adapter supplies the bean. */
public interface ArchiveClient {
    Session open(Site site, DicomPeer archive) throws IOException;

    enum Key {
        STUDY_UID,
        ACCESSION_NUMBER,
        /** As in 2030-04-22. */
        STUDY_DATE
    }

    /** It is not whole if the archive has said that there is more, or there were too many. */
    record Answer<T>(List<T> matches, boolean whole) {}

    /**
     * A text that the archive leaves out is empty, and a count null.
     *
     * @param onlyDocuments whether it lists the study's SOP classes, and none is of images
     */
    record Study(
            String uid,
            String accessionNumber,
            @Nullable LocalDate date,
            Performance.NamedPatient patient,
            List<String> modalities,
            boolean onlyDocuments,
            @Nullable Integer seriesCount,
            @Nullable Integer instanceCount) {}

    record Series(
            String uid,
            String modality,
            String description,
            @Nullable Integer instances,
            boolean onlyDocuments) {
        Series asDocuments() {
            return new Series(uid, modality, description, instances, true);
        }
    }

    /** Each call throws if the archive does not answer, or answers with a failure. */
    interface Session extends AutoCloseable {
        Answer<Study> studies(Key key, String value, int most) throws IOException;

        /** An empty modality asks for all. */
        Answer<Series> series(String studyUid, String modality, int most) throws IOException;

        /** Whether the objects that it lists of the series are all forms, reports or key objects. */
        boolean hasOnlyDocuments(String studyUid, String seriesUid, int most) throws IOException;

        /** The UIDs of the series' objects that may be dose reports, and that Gantry does not have. */
        List<String> newDoseReports(String studyUid, String seriesUid) throws IOException;

        /** Returns why it has not come, or else nothing. An object that turns out to be no dose report is no failure. */
        Optional<String> fetchDoseReport(String studyUid, String seriesUid, String sopInstanceUid) throws IOException;

        @Override
        void close();
    }
}

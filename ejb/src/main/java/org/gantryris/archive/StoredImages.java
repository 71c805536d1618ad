package org.gantryris.archive;

import java.util.List;
import org.gantryris.common.AboutPatients;
import org.gantryris.common.Mentions;
import org.jspecify.annotations.Nullable;

/**
 * Where a procedure's images are. Objects that are not images count like images.
 *
 * @param stored how many different ones the archives hold
 * @param performed how many the linked performed steps list
 * @param missing how many of those no archive has reported; null until one has reported on the study
 * @param otherPatient the notices about the study that name somebody else, and are not counted
 * @param images how many of those stored are no documents
 * @param studyUids under which its images are to be found, the likeliest first
 * @param studies what the archives that Gantry asks have answered
 */
public record StoredImages(
        long procedureId,
        List<Holding> locations,
        long stored,
        long performed,
        @Nullable Long missing,
        List<NoticeView> otherPatient,
        long images,
        List<String> studyUids,
        List<ArchivedStudy> studies)
        implements AboutPatients {
    /** What one AE title holds. The count is null if it gave none; the availability is that of its slowest image. */
    public record Holding(String aeTitle, @Nullable Long images, Notice.Availability availability) {}

    @Override
    public void mention(Mentions mentions) {
        mentions.procedure(procedureId);
        otherPatient.forEach(notice -> notice.mention(mentions));
    }
}

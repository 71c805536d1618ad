package org.gantryris.dicom.services.polling;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.dicom.services.values.AnswerEncoding;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.SpecificCharacterSet;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Uid;
import org.gantryris.dicom.wire.net.Association;
import org.gantryris.dicom.wire.net.Response;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.site.DicomPeer;

/** Study Root C-FIND and C-MOVE, on one association. */
record FindSearch(Association association, DicomPeer archive, String ownAeTitle) implements Search {
    @Override
    public ArchiveClient.Answer<DataSet> find(List<String> within, DataSet keys, int most) throws IOException {
        keys.setString(
                Tag.QUERY_RETRIEVE_LEVEL, List.of("STUDY", "SERIES", "IMAGE").get(within.size()));
        for (int level = 0; level < within.size(); level++) {
            keys.setString(level == 0 ? Tag.STUDY_INSTANCE_UID : Tag.SERIES_INSTANCE_UID, within.get(level));
        }
        List<DataSet> matches = new ArrayList<>();
        Response end = association.find(
                Uid.STUDY_ROOT_QUERY_RETRIEVE_FIND,
                AnswerEncoding.encode(keys, AnswerEncoding.characterSetOf(archive), SpecificCharacterSet.ASCII),
                match -> matches.size() < most && matches.add(match));
        // At their own limit, archives end with a cancel that nobody asked for, or refuse to go on.
        boolean cut = end.status() == Status.CANCEL || (!end.isSuccess() && !matches.isEmpty());
        if (!end.isSuccess() && !cut) {
            throw new IOException("C-FIND: " + archive.aeTitle() + " answered with " + end.describe());
        }
        return new ArchiveClient.Answer<>(matches, !cut && matches.size() < most);
    }

    @Override
    public Optional<String> retrieve(String studyUid, String seriesUid, String sopInstanceUid) throws IOException {
        if (association.contextFor(Uid.STUDY_ROOT_QUERY_RETRIEVE_MOVE).isEmpty()) {
            return Optional.of("the archive offers no C-MOVE");
        }
        Response end = association.move(
                Uid.STUDY_ROOT_QUERY_RETRIEVE_MOVE,
                new DataSet()
                        .setString(Tag.QUERY_RETRIEVE_LEVEL, "IMAGE")
                        .setString(Tag.STUDY_INSTANCE_UID, studyUid)
                        .setString(Tag.SERIES_INSTANCE_UID, seriesUid)
                        .setString(Tag.SOP_INSTANCE_UID, sopInstanceUid),
                ownAeTitle);
        return end.isSuccess()
                ? Optional.empty()
                : Optional.of("C-MOVE ended with %s; the archive must know %s as a destination"
                        .formatted(end.describe(), ownAeTitle));
    }

    @Override
    public void close() {
        association.close();
    }
}

package org.gantryris.dicom.services.polling;

import static org.gantryris.dicom.services.values.DeviceValues.text;

import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.gantryris.archive.ArchiveClient;
import org.gantryris.dicom.services.dose.DoseClasses;
import org.gantryris.dicom.services.dose.DoseStorage;
import org.gantryris.dicom.services.values.DeviceValues;
import org.gantryris.dicom.services.values.DicomTimes;
import org.gantryris.dicom.services.values.SopClasses;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Tag;

/** Words the questions to an archive, and reads its answers. */
record ArchiveSession(Search search, DoseStorage doses) implements ArchiveClient.Session {
    private static final int MOST_REPORTS = 500;

    private static final List<Integer> OF_STUDY = List.of(
            Tag.STUDY_INSTANCE_UID,
            Tag.ACCESSION_NUMBER,
            Tag.STUDY_DATE,
            Tag.PATIENT_ID,
            Tag.ISSUER_OF_PATIENT_ID,
            Tag.PATIENT_NAME,
            Tag.PATIENT_BIRTH_DATE,
            Tag.PATIENT_SEX,
            Tag.MODALITIES_IN_STUDY,
            Tag.SOP_CLASSES_IN_STUDY,
            Tag.NUMBER_OF_STUDY_RELATED_SERIES,
            Tag.NUMBER_OF_STUDY_RELATED_INSTANCES);

    @Override
    public ArchiveClient.Answer<ArchiveClient.Study> studies(ArchiveClient.Key key, String value, int most)
            throws IOException {
        DataSet keys = new DataSet();
        OF_STUDY.forEach(keys::setEmpty);
        switch (key) {
            case STUDY_UID -> keys.setString(Tag.STUDY_INSTANCE_UID, value);
            case ACCESSION_NUMBER -> keys.setString(Tag.ACCESSION_NUMBER, value);
            case STUDY_DATE -> keys.setString(Tag.STUDY_DATE, DicomTimes.format(LocalDate.parse(value)));
        }
        return read(search.find(List.of(), keys, most), Tag.STUDY_INSTANCE_UID, ArchiveSession::study);
    }

    @Override
    public ArchiveClient.Answer<ArchiveClient.Series> series(String studyUid, String modality, int most)
            throws IOException {
        DataSet keys = new DataSet()
                .setEmpty(Tag.SERIES_INSTANCE_UID)
                .setString(Tag.MODALITY, modality)
                .setEmpty(Tag.SERIES_DESCRIPTION)
                .setEmpty(Tag.NUMBER_OF_SERIES_RELATED_INSTANCES);
        return read(
                search.find(List.of(studyUid), keys, most),
                Tag.SERIES_INSTANCE_UID,
                match -> new ArchiveClient.Series(
                        text(match, Tag.SERIES_INSTANCE_UID),
                        text(match, Tag.MODALITY),
                        text(match, Tag.SERIES_DESCRIPTION),
                        match.getInt(Tag.NUMBER_OF_SERIES_RELATED_INSTANCES),
                        false));
    }

    @Override
    public boolean hasOnlyDocuments(String studyUid, String seriesUid, int most) throws IOException {
        DataSet keys = new DataSet().setEmpty(Tag.SOP_INSTANCE_UID).setEmpty(Tag.SOP_CLASS_UID);
        List<DataSet> objects =
                search.find(List.of(studyUid, seriesUid), keys, most).matches();
        return !objects.isEmpty()
                && objects.stream().allMatch(object -> SopClasses.isDocument(text(object, Tag.SOP_CLASS_UID)));
    }

    @Override
    public List<String> newDoseReports(String studyUid, String seriesUid) throws IOException {
        DataSet keys = new DataSet().setEmpty(Tag.SOP_INSTANCE_UID).setEmpty(Tag.SOP_CLASS_UID);
        return search.find(List.of(studyUid, seriesUid), keys, MOST_REPORTS).matches().stream()
                .filter(object -> DoseClasses.ALL.contains(text(object, Tag.SOP_CLASS_UID)))
                .map(object -> text(object, Tag.SOP_INSTANCE_UID))
                .filter(uid -> DeviceValues.isUid(uid) && !doses.has(uid))
                .toList();
    }

    @Override
    public Optional<String> fetchDoseReport(String studyUid, String seriesUid, String sopInstanceUid)
            throws IOException {
        Optional<String> failure = search.retrieve(studyUid, seriesUid, sopInstanceUid);
        return doses.wasRefusedForGood(sopInstanceUid) ? Optional.empty() : failure;
    }

    /** A match without its UID is of no use, and leaves the answer incomplete. */
    private static <T> ArchiveClient.Answer<T> read(
            ArchiveClient.Answer<DataSet> answer, int uidTag, Function<DataSet, T> reader) {
        List<T> matches = answer.matches().stream()
                .filter(match -> DeviceValues.isUid(text(match, uidTag)))
                .map(reader)
                .toList();
        return new ArchiveClient.Answer<>(
                matches, answer.whole() && matches.size() == answer.matches().size());
    }

    private static ArchiveClient.Study study(DataSet match) {
        List<String> classes = match.getStrings(Tag.SOP_CLASSES_IN_STUDY);
        return new ArchiveClient.Study(
                text(match, Tag.STUDY_INSTANCE_UID),
                text(match, Tag.ACCESSION_NUMBER),
                DeviceValues.date(match, Tag.STUDY_DATE),
                DeviceValues.patient(match),
                match.getStrings(Tag.MODALITIES_IN_STUDY),
                !classes.isEmpty() && classes.stream().allMatch(SopClasses::isDocument),
                match.getInt(Tag.NUMBER_OF_STUDY_RELATED_SERIES),
                match.getInt(Tag.NUMBER_OF_STUDY_RELATED_INSTANCES));
    }

    @Override
    public void close() {
        search.close();
    }
}

package org.gantryris.dose;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.audit.Action;
import org.gantryris.audit.Audit;
import org.gantryris.common.Refusal;
import org.gantryris.history.Event;
import org.gantryris.order.Orders;
import org.gantryris.order.StepView;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Somebody's word on a dose that was over a threshold, or that its scanner warned of. */
@ApplicationScoped
@Atomic
@Needs(Permission.REVIEW_DOSE)
public class DoseReviews {
    private final Sql sql;
    private final DoseViews views;
    private final Orders orders;
    private final Audit audit;
    private final CurrentUser user;

    @Inject
    public DoseReviews(Sql sql, DoseViews views, Orders orders, Audit audit, CurrentUser user) {
        this.sql = sql;
        this.views = views;
        this.orders = orders;
        this.audit = audit;
        this.user = user;
    }

    /** The alert is as the user saw it, if that matters to them. Saying the same again changes nothing. */
    public void record(String studyUid, @Nullable String seenAlert, String note) {
        if (note.isBlank()) {
            throw new Refusal(Refusal.Reason.MISSING, "note", "note-missing", "Say what the review found");
        }
        List<StudyDose> meant = withAlert(studyUid).stream()
                .filter(dose -> seenAlert == null || dose.alert().equals(seenAlert))
                .toList();
        if (meant.isEmpty()) {
            throw Refusal.stale("dose");
        }
        for (StudyDose dose : meant) {
            StudyDose.Review earlier = dose.review();
            if (earlier == null) {
                sql.update(
                        "insert into dose_review values (?, ?, ?, ?)",
                        studyUid,
                        dose.alert(),
                        note.strip(),
                        user.name());
                note(dose, dose.alert() + " Review: " + note.strip());
            } else if (!earlier.note().equals(note.strip())) {
                throw Refusal.conflict("already-reviewed", "%s has reviewed it already", earlier.by());
            }
        }
    }

    /** For a review in the wrong row. */
    public void takeBack(String studyUid, String typedReason) {
        String reason = Refusal.reasonForCorrection(typedReason);
        List<StudyDose> doses = withAlert(studyUid);
        if (sql.update("delete from dose_review where study_uid = ?", studyUid) == 0) {
            throw Refusal.conflict("not-reviewed", "The dose has no review");
        }
        doses.forEach(dose -> note(dose, "Taken back: " + reason));
    }

    private List<StudyDose> withAlert(String studyUid) {
        List<StudyDose> doses = views.where(Fragment.of("study_uid = ? and alert <> ''", studyUid));
        if (doses.isEmpty()) {
            throw Refusal.unknown("unknown-dose-alert", "dose alert for this study");
        }
        return doses;
    }

    private void note(StudyDose dose, String note) {
        StepView exam = dose.exam();
        if (exam == null) {
            audit.record(Action.DISMISSED, "dose alert of study " + dose.studyUid() + ": " + note);
        } else {
            orders.note(Event.DOSE_REVIEWED, orders.procedure(exam.procedure().id()), note);
        }
    }
}

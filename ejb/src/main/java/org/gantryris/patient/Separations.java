package org.gantryris.patient;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gantryris.common.Identifier;
import org.gantryris.common.Refusal;
import org.gantryris.common.ValueChange;
import org.gantryris.exceptions.ExceptionCase;
import org.gantryris.exceptions.ExceptionCases;
import org.gantryris.history.Event;
import org.gantryris.history.History;
import org.gantryris.store.Announcements;
import org.gantryris.store.Fragment;
import org.gantryris.store.Records;
import org.gantryris.store.Sql;

/** The patients' part in undoing a merge: the retired record returns with its IDs, visits and details. */
@ApplicationScoped
@Transactional(Transactional.TxType.MANDATORY)
public class Separations {
    /** The subject of a refusal that is about the retired ID. */
    private static final String RETIRED_ID = "patientId";

    private final EntityManager entities;
    private final Records records;
    private final Sql sql;
    private final Patients patients;
    private final MergeLog log;
    private final History history;
    private final Announcements announcements;
    private final ExceptionCases cases;

    @Inject
    public Separations(
            EntityManager entities,
            Records records,
            Sql sql,
            Patients patients,
            MergeLog log,
            History history,
            Announcements announcements,
            ExceptionCases cases) {
        this.entities = entities;
        this.records = records;
        this.sql = sql;
        this.patients = patients;
        this.log = log;
        this.history = history;
        this.announcements = announcements;
        this.cases = cases;
    }

    /**
     * Both patients are locked.
     *
     * @param orderIds those that were the restored patient's
     * @param lastOrderId the orders after it were placed while the two were one
     * @param doubts what else the survivor has that may be the restored patient's
     */
    public record Separation(
            Patient restored, Patient survivor, List<Long> orderIds, long lastOrderId, List<String> doubts) {}

    /** The retired patient is given by their patient ID, or by Gantry's own key. */
    public Separation separate(long survivorId, String retiredId, String reason) {
        Patient survivor = patients.lock(survivorId);
        Patient retired = records.lock(Patient.class, retiredKey(survivor, retiredId.strip()))
                .orElseThrow();
        MergeLog.Merge merge = log.of(retired.id()).orElseThrow();
        List<String> doubts = doubts(merge, retired, survivor);
        retired.restore();
        log.markUndone(merge);
        returnIdentifiers(retired, survivor);
        merge.visitIds().stream()
                .flatMap(id -> records.find(Visit.class, id).stream())
                .filter(visit -> visit.patientId() == survivor.id())
                .forEach(visit -> visit.moveTo(retired));
        returnDetails(merge, retired.factsUntouchedOn(survivor, merge.at()));
        entities.flush();
        announcements.announce(new PatientRestored(retired, survivor, merge.byUser()));
        cases.resolve(ExceptionCase.Kind.MERGE_IN_DOUBT, retired.id(), "The merge is undone");
        ValueChange separated =
                ValueChange.of("patient " + retired.identifier(), "merged into " + survivor.identifier(), "separate");
        history.record(Event.PATIENT_UNMERGED, retired.id(), null, reason, List.of(separated));
        history.record(Event.PATIENT_UNMERGED, survivor.id(), null, reason, List.of(separated));
        patients.recordChanges(survivor);
        return new Separation(retired, survivor, merge.orderIds(), merge.lastOrderId(), doubts);
    }

    private long retiredKey(Patient survivor, String id) {
        if (id.isEmpty()) {
            throw new Refusal(Refusal.Reason.MISSING, RETIRED_ID, "patient-id-missing", "The patient ID is missing");
        }
        String retired =
                "select distinct retired_from from patient_identifier where patient_id = ? and retired_from is not null and ";
        List<Long> keys = sql.numbers(retired + "? in (value, value || ' (' || issuer || ')')", survivor.id(), id);
        if (keys.size() > 1) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    RETIRED_ID,
                    "several-retired-patients",
                    "Several retired patients have the ID %s; write it as \"%s (issuer)\"",
                    id,
                    id);
        }
        if (keys.isEmpty() && patients.isKnownAs(survivor, new Identifier(id, ""))) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    RETIRED_ID,
                    "no-retired-record",
                    "%s is this patient's own or former ID, and no second record was retired under it, so there is nobody to bring back; "
                            + "have the hospital change the ID, or register the other patient and move their orders",
                    id);
        }
        return (keys.isEmpty() ? sql.numbers(retired + "retired_from::text = ?", survivor.id(), id) : keys)
                .stream()
                        .findFirst()
                        .orElseThrow(() -> new Refusal(
                                Refusal.Reason.CONFLICT,
                                RETIRED_ID,
                                "not-merged",
                                "No patient %s is merged into this one",
                                id));
    }

    /** With those of the records that had been merged into the retired one. */
    private void returnIdentifiers(Patient retired, Patient survivor) {
        sql.update("""
                with recursive own (id) as (select ?::bigint union select p.id from patient p join own on p.merged_into = own.id)
                update patient_identifier set patient_id = ?, retired_from = nullif(retired_from, ?)
                where patient_id = ? and retired_from in (select id from own)""", retired.id(), retired.id(), retired.id(), survivor.id());
        if (patients.keyOf(retired.identifier())
                .filter(key -> key == retired.id())
                .isEmpty()) {
            throw new Refusal(
                    Refusal.Reason.CONFLICT,
                    RETIRED_ID,
                    "retired-id-in-use",
                    "The surviving patient has since been given the ID %s; have the hospital change that ID first",
                    retired.identifier());
        }
    }

    /** The survivor may itself have been merged since, and have passed on what it took. */
    private void returnDetails(MergeLog.Merge first, OwnFacts theirs) {
        OwnFacts taken = theirs;
        MergeLog.Merge merge = first;
        while (merge != null && merge.own() != null) {
            taken = records.get(Patient.class, merge.survivorId()).giveBack(taken, merge.own());
            merge = log.of(merge.survivorId()).orElse(null);
        }
    }

    private List<String> doubts(MergeLog.Merge merge, Patient retired, Patient survivor) {
        List<String> doubts = new ArrayList<>(
                sql.list(Fragment.of("""
                        select distinct case event when 'VISIT_CHANGED' then 'visit: ' else '' end || note as change from history h
                        where patient_id in (?, ?) and at > ? and event in ('PATIENT_UPDATED', 'VISIT_CHANGED')
                            and not exists (select from history where patient_id = h.patient_id and at = h.at and event = 'PATIENT_UNMERGED')
                        order by 1""", survivor.id(), merge.survivorId(), merge.at()), row -> row.text("change")));
        if (merge.own() == null) {
            retired.details().forPeople().given().stream()
                    .filter(detail -> !Collections.disjoint(
                            retired.details().list(detail), survivor.details().list(detail)))
                    .forEach(detail ->
                            doubts.add(detail.label() + " (both have it; the merge did not record whose it was)"));
        }

        return doubts;
    }
}

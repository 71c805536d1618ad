package org.gantryris.order;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.Refusal;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** The stored orders that share a number with a request, and the rules for which of them it means. */
final class OrderCandidates {
    private static final String QUERY = """
            select o.*, null as accession_number, null as accession_issuer, null as study_uid, null as status from imaging_order o
            where placer_number = ? or filler_number = ? or appointment_number = ?
            union all
            select o.*, r.accession_number, r.details ->> 'ACCESSION_ISSUER', r.study_uid, r.status
            from requested_procedure r join imaging_order o on o.id = r.order_id where""";

    record Candidate(
            long orderId, long patientId, OrderNumbers numbers, Identifier accession, String studyUid, boolean done) {}

    private final OrderRequest request;
    private final List<Candidate> candidates;

    OrderCandidates(Sql sql, OrderRequest request) {
        this.request = request;
        OrderNumbers numbers = request.numbers();
        // An order without a filler number is answered with its accession number as one.
        List<String> accessions = Stream.concat(
                        request.procedures().stream().map(ProcedureRequest::accessionNumber),
                        Stream.of(value(numbers.filler())))
                .toList();
        List<String> studyUids =
                request.procedures().stream().map(ProcedureRequest::studyUid).toList();
        candidates = sql.list(
                Fragment.of(QUERY, value(numbers.placer()), value(numbers.filler()), value(numbers.appointment()))
                        .then(Fragment.anyOf(List.of(
                                Fragment.amongFew("r.accession_number", accessions),
                                Fragment.amongFew("r.study_uid", studyUids)))),
                row -> new Candidate(
                        row.number("id"),
                        row.number("patient_id"),
                        new OrderNumbers(number(row, "placer"), number(row, "filler"), number(row, "appointment")),
                        new Identifier(row.text("accession_number"), row.text("accession_issuer")),
                        row.text("study_uid"),
                        row.text("status").matches("COMPLETED|REPORTED")));
    }

    /** The order that the request means. Given a patient, a match that is not exact must be that patient's. */
    Optional<Candidate> meant(@Nullable Long patientId) {
        OrderNumbers asked = request.numbers();
        Predicate<Candidate> own = c -> patientId == null || c.patientId() == patientId;
        // Two placer numbers are two orders, whatever else they share; so are two filler numbers.
        Predicate<Candidate> placerFree =
                c -> asked.placer() == null || c.numbers().placer() == null;
        Predicate<Candidate> numberFree =
                placerFree.and(c -> asked.filler() == null || c.numbers().filler() == null);
        List<Predicate<Candidate>> rules = List.of(
                c -> asked.placer() != null && asked.placer().equals(c.numbers().placer()),
                own.and(c -> alike(asked.placer(), c.numbers().placer())),
                c -> asked.appointment() != null
                        && asked.appointment().equals(c.numbers().appointment()),
                placerFree.and(c -> asked.filler() != null
                        && asked.filler().equals(c.numbers().filler())),
                own.and(placerFree).and(c -> alike(asked.filler(), c.numbers().filler())),
                own.and(c -> alike(asked.appointment(), c.numbers().appointment())),
                own.and(numberFree).and(c -> request.procedures().stream().anyMatch(p -> sameStudy(p, c))),
                own.and(numberFree).and(c -> request.procedures().stream().anyMatch(p -> sameAccession(p, c))),
                own.and(numberFree)
                        .and(c -> asked.filler() != null
                                && asked.filler().value().equals(c.accession().value())));
        for (Predicate<Candidate> rule : rules) {
            List<Candidate> found = candidates.stream().filter(rule).toList();
            if (found.stream().map(Candidate::orderId).distinct().count() > 1) {
                throw new Refusal(
                        Refusal.Reason.DUPLICATE,
                        IdentifierKind.ORDER_NUMBER.name(),
                        "several-orders-fit",
                        "Several orders fit %s; give the placer order number with its issuer",
                        asked);
            }
            if (!found.isEmpty()) {
                return Optional.of(found.get(0));
            }
        }
        return Optional.empty();
    }

    /** A study is one procedure's, and an accession number one patient's: archives file images by them. */
    void refuseTaken(ProcedureRequest procedure, ImagingOrder order, @Nullable RequestedProcedure known) {
        // The first release could give one number to two patients, and both orders must still take changes.
        boolean ownAlready = known != null
                && known.accessionNumber().equals(procedure.accessionNumber())
                && (!procedure.details().given().contains(Detail.ACCESSION_ISSUER)
                        || procedure
                                .details()
                                .text(Detail.ACCESSION_ISSUER)
                                .equals(known.details().text(Detail.ACCESSION_ISSUER)));
        for (Candidate other : candidates) {
            if (sameStudy(procedure, other) && other.orderId() != order.id()) {
                throw new Refusal(
                        Refusal.Reason.DUPLICATE,
                        IdentifierKind.STUDY_UID.name(),
                        "study-uid-taken",
                        "Study Instance UID %s belongs to order %s",
                        procedure.studyUid(),
                        other.numbers());
            }
            if (!ownAlready
                    && sameAccession(procedure, other)
                    && other.patientId() != order.patient().id()) {
                throw new Refusal(
                        Refusal.Reason.DUPLICATE,
                        IdentifierKind.ACCESSION_NUMBER.name(),
                        "accession-number-taken",
                        "Accession number %s belongs to another patient",
                        procedure.accessionNumber());
            }
        }
    }

    boolean hasAccessionOfDoneExam(ProcedureRequest procedure) {
        return candidates.stream().anyMatch(other -> other.done() && sameAccession(procedure, other));
    }

    private static boolean sameStudy(ProcedureRequest procedure, Candidate candidate) {
        return !procedure.studyUid().isEmpty() && procedure.studyUid().equals(candidate.studyUid());
    }

    private static boolean sameAccession(ProcedureRequest procedure, Candidate candidate) {
        return alike(
                Identifier.ofNullable(
                        procedure.accessionNumber(), procedure.details().text(Detail.ACCESSION_ISSUER)),
                candidate.accession());
    }

    private static boolean alike(@Nullable Identifier one, @Nullable Identifier other) {
        return one != null && other != null && one.mayBe(other);
    }

    private static String value(@Nullable Identifier number) {
        return number == null ? "" : number.value();
    }

    private static @Nullable Identifier number(Row row, String kind) throws SQLException {
        return Identifier.ofNullable(row.textOrNull(kind + "_number"), row.text(kind + "_issuer"));
    }
}

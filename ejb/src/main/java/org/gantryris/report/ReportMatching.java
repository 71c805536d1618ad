package org.gantryris.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.order.Orders;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.order.Side;
import org.gantryris.patient.Patient;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Patients;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Modalities;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Fragment;
import org.gantryris.store.Row;
import org.gantryris.store.Sql;

/** Finds the procedure that a report from elsewhere is about. It never guesses a patient. */
@ApplicationScoped
@Transactional(value = Transactional.TxType.MANDATORY, dontRollbackOn = Refusal.class)
public class ReportMatching {
    private static final String SELECT = """
    select r.id, r.study_uid, r.accession_number, r.procedure_id, r.code, r.status, r.side, r.description,
        o.placer_number, o.placer_issuer, o.filler_number, o.filler_issuer
    from requested_procedure r join imaging_order o on o.id = r.order_id
    where r.id = any(array(""";

    private static final String QUERY = SELECT + """
                select id from requested_procedure where study_uid = ? or accession_number in (?, ?)
        union select p.id from requested_procedure p join imaging_order e on e.id = p.order_id
        where e.placer_number = ? or e.filler_number = ?))""";

    private final Sql sql;
    private final Patients patients;
    private final Orders orders;
    private final SiteStore sites;

    @Inject
    public ReportMatching(Sql sql, Patients patients, Orders orders, SiteStore sites) {
        this.sql = sql;
        this.patients = patients;
        this.orders = orders;
        this.sites = sites;
    }

    private record Candidate(
            long id,
            String studyUid,
            String accessionNumber,
            String procedureId,
            String code,
            Set<Side> sides,
            boolean cancelled,
            Identifier placer,
            Identifier filler) {}
    /** Returns the procedure's key, with its patient locked. Any doubt is a refusal, after which the transaction may go on. */
    public long find(ReportSubject subject) {
        List<Candidate> fitting = subject.namesNoExam() ? byDocument(subject) : fitting(subject);
        if (fitting.size() != 1) {
            throw new Refusal(
                            Refusal.Reason.UNKNOWN,
                            "",
                            "no-single-procedure-fits",
                            "%s the report for %s, %s",
                            fitting.isEmpty() ? "No procedure fits" : "Several procedures fit",
                            subject,
                            patient(subject))
                    .concerning(fitting.stream().map(Candidate::id).toList());
        }
        Candidate found = fitting.get(0);
        Patient owner = orders.procedure(found.id()).order().patient();
        PatientFacts named = subject.patient();
        if (named == null
                || !patients.mayBe(
                        owner,
                        named.id(),
                        named.name().value(),
                        named.birthDate().value(),
                        named.sex().value())) {
            throw new Refusal(
                            Refusal.Reason.DOUBTFUL_PATIENT,
                            "",
                            "report-names-another-patient",
                            "The report for %s names %s, who is not the patient of that procedure",
                            subject,
                            patient(subject))
                    .concerning(List.of(found.id()));
        }
        requireSameExam(subject, found);
        return found.id();
    }

    /** Reporting systems have codes of their own, so only the other side, or another modality of the catalogue, is a contradiction. */
    private void requireSameExam(ReportSubject subject, Candidate found) {
        RequestedProcedure procedure = orders.procedure(found.id());
        Side side = subject.side();
        boolean otherSide = side != null
                && side != Side.BOTH
                && found.sides().size() == 1
                && !found.sides().contains(side)
                && !found.sides().contains(Side.BOTH);
        Optional<CatalogueProcedure> otherExam = sites.lastKnown()
                .flatMap(site -> site.procedure(subject.code()))
                .filter(named -> !named.code().equalsIgnoreCase(found.code())
                        && !named.steps().isEmpty())
                .filter(named -> named.steps().stream()
                        .noneMatch(usual -> procedure.steps().stream()
                                .anyMatch(step -> Modalities.fit(step.modality(), usual.modality()))));
        if (otherSide || otherExam.isPresent()) {
            throw Refusal.conflict(
                            "report-names-another-exam",
                            "The report names %s, but %s is %s",
                            otherExam
                                    .map(CatalogueProcedure::name)
                                    .orElseGet(
                                            () -> "the " + requireNonNull(side).words() + " side"),
                            found.accessionNumber(),
                            procedure.label().title())
                    .concerning(List.of(found.id()));
        }
    }

    /** Every identifier that is known here must lead to the procedure. The procedure ID and code only narrow. */
    private List<Candidate> fitting(ReportSubject subject) {
        Identifier none = new Identifier("", "");
        Identifier placer = requireNonNullElse(subject.numbers().placer(), none);
        Identifier filler = requireNonNullElse(subject.numbers().filler(), none);
        List<Candidate> all = sql.list(
                Fragment.of(
                        QUERY,
                        subject.studyUid(),
                        subject.accessionNumber(),
                        filler.value(),
                        placer.value(),
                        filler.value()),
                ReportMatching::read);
        Predicate<Candidate> byStudy = c -> c.studyUid().equals(subject.studyUid());
        Predicate<Candidate> byAccession = c -> c.accessionNumber().equals(subject.accessionNumber());
        List<Predicate<Candidate>> known = Stream.<Predicate<Candidate>>of(
                        byStudy,
                        byAccession,
                        c -> !placer.equals(none) && placer.mayBe(c.placer()),
                        c -> !filler.equals(none)
                                && (filler.mayBe(c.filler()) || filler.value().equals(c.accessionNumber())))
                .filter(rule -> all.stream().anyMatch(rule))
                .toList();
        // An accession number that is unknown here may be that of a procedure which the order does not have yet.
        if (known.isEmpty()
                || (!subject.accessionNumber().isEmpty() && all.stream().noneMatch(byStudy.or(byAccession)))) {
            return List.of();
        }
        List<Candidate> pool = all.stream()
                .filter(c -> known.stream().allMatch(rule -> rule.test(c)))
                .toList();
        pool = narrow(pool, c -> c.procedureId().equals(subject.procedureId()));
        pool = narrow(pool, c -> !subject.code().isEmpty() && c.code().equals(subject.code()));
        pool = narrow(pool, c -> c.sides().contains(subject.side()));
        return narrow(pool, c -> !c.cancelled());
    }

    private List<Candidate> byDocument(ReportSubject subject) {
        return sql.list(
                Fragment.of(
                        SELECT
                                + "select procedure_id from report t join report_version v on v.report_id = t.id where document_id <> '' and document_id = any(?)))",
                        (Object) subject.documentIds().toArray(String[]::new)),
                ReportMatching::read);
    }

    private static List<Candidate> narrow(List<Candidate> pool, Predicate<Candidate> fits) {
        return pool.stream().anyMatch(fits) ? pool.stream().filter(fits).toList() : pool;
    }

    private static Candidate read(Row row) throws SQLException {
        return new Candidate(
                row.number("id"),
                row.text("study_uid"),
                row.text("accession_number"),
                row.text("procedure_id"),
                row.text("code"),
                Side.namedIn(row.text("side").isEmpty() ? row.text("description") : row.text("side")),
                row.text("status").equals("CANCELLED"),
                new Identifier(row.text("placer_number"), row.text("placer_issuer")),
                new Identifier(row.text("filler_number"), row.text("filler_issuer")));
    }

    private static String patient(ReportSubject subject) {
        PatientFacts named = subject.patient();
        return named == null
                ? "a patient without an ID"
                : (PersonNames.display(requireNonNullElse(named.name().value(), "")) + " " + named.id()).strip();
    }
}

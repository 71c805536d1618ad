package org.gantryris.report;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gantryris.common.Moment;
import org.gantryris.common.Refusal;
import org.gantryris.inbox.Claims;
import org.gantryris.inbox.Precedence;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.store.Atomic;

/** Decides what a reporting system's message does to the report: the one that was signed last stands, with its addenda. */
@ApplicationScoped
@Atomic
public class IncomingReports {
    /** The code of the doubt about an addendum that has overtaken its report. */
    public static final String ADDENDUM_WITHOUT_REPORT = "addendum-without-report";

    private static final String REPORT = "report";
    private static final String WITHDRAWAL = "withdrawal of the report";
    private static final String BEFORE_ADDENDUM = "\n\nAddendum:\n";

    private final Orders orders;
    private final Reports reports;
    private final ReportViews views;
    private final Precedence precedence;

    @Inject
    public IncomingReports(Orders orders, Reports reports, ReportViews views, Precedence precedence) {
        this.orders = orders;
        this.reports = reports;
        this.views = views;
        this.precedence = precedence;
    }

    /** Why a user must say that it belongs to this procedure, if so. */
    public Optional<Refusal> doubt(long procedureId, IncomingReport incoming) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        precedence.eventAt(incoming.signed());
        if (incoming.kind() == IncomingReport.Kind.WITHDRAWAL
                || precedence.isByHand()
                || precedence.on(procedure).isOlder(WITHDRAWAL)) {
            return Optional.empty();
        }
        Refusal doubt = null;
        if (procedure.status() == ProcedureStatus.CANCELLED) {
            doubt = Refusal.conflict(
                    "report-on-cancelled-exam",
                    "%s is cancelled, so a user must say where its report belongs",
                    procedure.accessionNumber());
        } else if (incoming.kind() == IncomingReport.Kind.ADDENDUM && !procedure.isReported()) {
            doubt = Refusal.conflict(
                    ADDENDUM_WITHOUT_REPORT,
                    "%s has no approved report yet; the addendum is added when one comes",
                    procedure.accessionNumber());
        } else if (reports.wasWithdrawn(procedureId, incoming.text(), incoming.document())) {
            doubt = Refusal.conflict(
                    "report-was-withdrawn",
                    "This text was withdrawn from the exam, so a user must say where it belongs");
        }
        return Optional.ofNullable(doubt).map(refusal -> refusal.concerning(List.of(procedureId)));
    }

    public void take(long procedureId, IncomingReport incoming) {
        precedence.eventAt(incoming.signed());
        Claims claims = precedence.on(orders.procedure(procedureId));
        List<ReportVersion> live = views.versions(procedureId).stream()
                .takeWhile(ReportVersion::stands)
                .toList();
        boolean approvedStands = !live.isEmpty() && live.get(0).status() == Findings.Status.APPROVED;
        if (incoming.kind() == IncomingReport.Kind.WITHDRAWAL) {
            withdraw(procedureId, incoming, live, claims);
        } else if (claims.isOlder(WITHDRAWAL)) {
            claims.overtake(REPORT);
        } else if (approvedStands && !incoming.isApproved()) {
            precedence.warn("The report is preliminary, so the approved report stands");
        } else if (incoming.kind() == IncomingReport.Kind.ADDENDUM && approvedStands) {
            append(incoming, live, claims);
        } else {
            replace(procedureId, incoming, live, claims);
        }
    }

    private void withdraw(long procedureId, IncomingReport incoming, List<ReportVersion> live, Claims claims) {
        String words = incoming.text();
        boolean ofReplacedVersion = !words.isEmpty()
                && !live.isEmpty()
                && !live.get(0).findings().text().contains(words)
                && live.stream().anyMatch(version -> version.findings().text().equals(words));
        if (claims.isOlder(REPORT) || (ofReplacedVersion && !precedence.isByHand())) {
            claims.overtake(REPORT);
        } else if (claims.admits(WITHDRAWAL, false) && !live.isEmpty()) {
            reports.retract(procedureId, "Withdrawn by the reporting system");
        } else {
            precedence.warn("The status brings no report, and none stands that could be withdrawn");
        }
    }

    private void append(IncomingReport addendum, List<ReportVersion> live, Claims claims) {
        ReportVersion standing = live.get(0);
        if (addendum.document() == null && holds(standing.findings().text(), addendum.text())) {
            return;
        }
        if (isSignedBefore(addendum, body(live))) {
            claims.overtake(REPORT);
            return;
        }
        byte[] document = addendum.document() != null || !standing.hasDocument()
                ? addendum.document()
                : views.document(standing.procedureId(), standing.number()).value();
        if (addendum.document() != null && standing.hasDocument()) {
            precedence.warn(
                    "The addendum's PDF is served now; that of the report stays with version " + standing.number());
        }
        ReportOrigin origin = addendum.origin();
        String words = addendum.text().isEmpty() ? "See the attached PDF." : addendum.text();
        reports.add(
                standing.procedureId(),
                withText(addendum.findings(), inOrderOfSigning(addendum, words, live)),
                document,
                new ReportOrigin(
                        origin.abnormalFlag().isEmpty() ? standing.origin().abnormalFlag() : origin.abnormalFlag(),
                        origin.authorAsSent(),
                        origin.documentId(),
                        words,
                        origin.timed()));
    }

    /** A later addendum may correct an earlier one, so one that is late goes before those that were signed after it. */
    private String inOrderOfSigning(IncomingReport addendum, String words, List<ReportVersion> live) {
        String text = live.get(0).findings().text();
        int place = live.stream()
                .filter(version -> !version.origin().addendum().isEmpty() && isSignedBefore(addendum, version))
                .mapToInt(version ->
                        text.indexOf(BEFORE_ADDENDUM + version.origin().addendum()))
                .filter(index -> index >= 0)
                .min()
                .orElse(text.length());
        return text.substring(0, place) + BEFORE_ADDENDUM + words + text.substring(place);
    }

    private void replace(long procedureId, IncomingReport incoming, List<ReportVersion> live, Claims claims) {
        if (live.isEmpty()) {
            claims.admits(REPORT, false);
            reports.add(procedureId, incoming.findings(), incoming.document(), incoming.origin());
            return;
        }
        ReportVersion body = body(live);
        boolean sameWords = hasWords(body, incoming);
        boolean approves = incoming.isApproved() && body.status() == Findings.Status.PRELIMINARY;
        if (!approves
                && (claims.isOlder(REPORT)
                        || isSignedBefore(incoming, body)
                        || (!sameWords && isResendOfReplaced(incoming, live)))) {
            if (!sameWords) {
                claims.overtake(REPORT);
            }
            return;
        }
        claims.admits(REPORT, false);
        StringBuilder text = new StringBuilder(incoming.text());
        List<ReportVersion> bySigning = live.stream()
                .sorted(Comparator.comparing(
                                (ReportVersion version) -> version.findings().recordedAt())
                        .thenComparing(ReportVersion::number))
                .toList();
        for (ReportVersion version : bySigning) {
            String addendum = version.origin().addendum();
            boolean stillHolds =
                    sameWords ? holds(live.get(0).findings().text(), addendum) : isSignedBefore(incoming, version);
            if (!addendum.isEmpty() && stillHolds && !text.toString().contains(addendum)) {
                text.append(BEFORE_ADDENDUM).append(addendum);
            }
        }
        reports.add(
                procedureId, withText(incoming.findings(), text.toString()), incoming.document(), incoming.origin());
    }

    /** Without times to go by, a final report with the words of a version that was corrected is that version again. */
    private boolean isResendOfReplaced(IncomingReport incoming, List<ReportVersion> live) {
        Moment signed = incoming.signed();
        return incoming.kind() == IncomingReport.Kind.REPORT
                && incoming.isApproved()
                && !precedence.isByHand()
                && live.stream()
                        .filter(version -> version.status() == Findings.Status.APPROVED && hasWords(version, incoming))
                        .anyMatch(version -> signed == null
                                || !signed.earliest().isAfter(version.findings().recordedAt()));
    }

    private boolean isSignedBefore(IncomingReport incoming, ReportVersion version) {
        Moment signed = incoming.signed();
        Findings other = version.findings();
        return signed != null
                && version.origin().timed()
                && !precedence.isByHand()
                && signed.isSurelyBefore(requireNonNullElse(other.approvedAt(), other.recordedAt()));
    }

    /** The newest version that is more than an addendum. */
    private static ReportVersion body(List<ReportVersion> live) {
        return live.stream()
                .filter(version -> version.origin().addendum().isEmpty())
                .findFirst()
                .orElseThrow();
    }

    /** Two reports that are only PDFs do not have the same words. */
    private static boolean hasWords(ReportVersion version, IncomingReport incoming) {
        return !incoming.text().isEmpty()
                && (version.findings().text() + BEFORE_ADDENDUM).startsWith(incoming.text() + BEFORE_ADDENDUM);
    }

    private static boolean holds(String text, String addendum) {
        return ("\n" + text + "\n").contains("\n" + addendum + "\n");
    }

    private static Findings withText(Findings findings, String text) {
        return new Findings(
                text,
                findings.author(),
                findings.transcriber(),
                findings.recordedAt(),
                findings.approver(),
                findings.approvedAt());
    }
}

package org.gantryris.report;

import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gantryris.common.Detail;
import org.gantryris.common.Moment;
import org.gantryris.common.Refusal;
import org.gantryris.inbox.Claims;
import org.gantryris.inbox.Precedence;
import org.gantryris.order.Orders;
import org.gantryris.order.ProcedureStatus;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.store.Atomic;
import org.jspecify.annotations.Nullable;

/** Decides what a reporting system's message does to the report: the one that was signed last stands, with its addenda. */
@ApplicationScoped
@Atomic
public class IncomingReports {
    /** The code of the doubt about an addendum that has overtaken its report. */
    public static final String ADDENDUM_WITHOUT_REPORT = "addendum-without-report";

    private static final String REPORT = "report";
    private static final String WITHDRAWAL = "withdrawal of the report";
    static final String BEFORE_ADDENDUM = "\n\nAddendum:\n";

    private final Orders orders;
    private final Reports reports;
    private final ReportViews views;
    private final Precedence precedence;
    private final CriticalResults critical;

    @Inject
    public IncomingReports(
            Orders orders, Reports reports, ReportViews views, Precedence precedence, CriticalResults critical) {
        this.orders = orders;
        this.reports = reports;
        this.views = views;
        this.precedence = precedence;
        this.critical = critical;
    }

    /** Why a user must say that it belongs to this procedure, if so. */
    public Optional<Refusal> doubt(long procedureId, IncomingReport incoming) {
        RequestedProcedure procedure = orders.procedure(procedureId);
        precedence.eventAt(incoming.signed());
        if (!precedence.isByHand() && withdrawsUnknownDocument(procedure, incoming)) {
            return Optional.of(Refusal.conflict(
                            "unknown-document-withdrawn",
                            "The cancelled document is not the report of %s, so a user must say what is meant",
                            procedure.accessionNumber())
                    .concerning(List.of(procedureId)));
        }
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
        } else if (isAboutAddendum(procedure, incoming) && !procedure.isReported()) {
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

    private boolean withdrawsUnknownDocument(RequestedProcedure procedure, IncomingReport incoming) {
        String id = incoming.origin().documentId();
        if (incoming.kind() != IncomingReport.Kind.WITHDRAWAL || id.isEmpty() || isAboutAddendum(procedure, incoming)) {
            return false;
        }
        List<ReportVersion> live = live(procedure.id());
        return !live.isEmpty()
                && !body(live).origin().documentId().isEmpty()
                && live.stream()
                        .noneMatch(version -> version.origin().documentId().equals(id));
    }

    /** It is one, or it signs, edits, replaces or cancels a document that is one. */
    private static boolean isAboutAddendum(RequestedProcedure procedure, IncomingReport incoming) {
        List<String> addenda = procedure.details().list(Detail.ADDENDA_AS_SENT);
        return incoming.kind() == IncomingReport.Kind.ADDENDUM
                || incoming.aboutAddendum()
                || addenda.contains(incoming.origin().documentId())
                || addenda.contains(incoming.parentDocumentId());
    }

    /** The versions since the last withdrawal, newest first. */
    private List<ReportVersion> live(long procedureId) {
        return views.versions(procedureId).stream()
                .takeWhile(ReportVersion::stands)
                .toList();
    }

    public void take(long procedureId, IncomingReport incoming) {
        precedence.eventAt(incoming.signed());
        RequestedProcedure procedure = orders.procedure(procedureId);
        Claims claims = precedence.on(procedure);
        List<ReportVersion> live = live(procedureId);
        boolean approvedStands = !live.isEmpty() && live.get(0).status() == Findings.Status.APPROVED;
        boolean ofAddendum = approvedStands && isAboutAddendum(procedure, incoming);
        String documentId = incoming.origin().documentId();
        if (ofAddendum && !documentId.equals(body(live).origin().documentId())) {
            procedure.rememberAddendum(documentId);
        }
        Optional<ReportVersion> former = formerAddendum(incoming, live);
        if (incoming.kind() == IncomingReport.Kind.WITHDRAWAL && (ofAddendum || former.isPresent())) {
            former.ifPresentOrElse(
                    addendum -> revise(addendum, "", incoming, live, claims),
                    () -> precedence.warn("The report has no such addendum"));
        } else if (incoming.kind() == IncomingReport.Kind.WITHDRAWAL) {
            withdraw(procedureId, incoming, live, claims);
        } else if (claims.isOlder(WITHDRAWAL)) {
            claims.overtake(REPORT);
        } else if (approvedStands && !incoming.isApproved()) {
            precedence.warn("The report is preliminary, so the approved report stands");
            if (incoming.origin().isCritical()
                    && live.stream().noneMatch(version -> version.origin().isCritical())) {
                critical.openBeside(procedure, incoming.text());
            }
        } else if (ofAddendum && former.isPresent() && !incoming.text().isEmpty()) {
            revise(former.get(), incoming.text(), incoming, live, claims);
        } else if (ofAddendum) {
            append(incoming, live, claims);
        } else {
            replace(procedureId, incoming, live, claims);
        }
    }

    /** The addendum of the standing text that the message is about: by its document, or for a withdrawal by its words. */
    private static Optional<ReportVersion> formerAddendum(IncomingReport incoming, List<ReportVersion> live) {
        boolean withdraws = incoming.kind() == IncomingReport.Kind.WITHDRAWAL;
        String replaced = incoming.kind() == IncomingReport.Kind.CORRECTION ? incoming.parentDocumentId() : "";
        return live.stream()
                .filter(version -> !version.origin().addendum().isEmpty()
                        && holds(live.get(0).findings().text(), version.origin().addendum()))
                .filter(version -> version.origin().documentId().isEmpty()
                        ? withdraws
                                && (version.origin().addendum().equals(incoming.text())
                                        || (incoming.aboutAddendum()
                                                && incoming.text().isEmpty()))
                        : incoming.kind() != IncomingReport.Kind.ADDENDUM
                                && List.of(incoming.origin().documentId(), replaced)
                                        .contains(version.origin().documentId()))
                .findFirst();
    }

    /** Gives an addendum other words; none take it out. */
    private void revise(
            ReportVersion addendum, String words, IncomingReport incoming, List<ReportVersion> live, Claims claims) {
        if (isSignedBefore(incoming, addendum)) {
            claims.overtake(REPORT);
            return;
        }
        ReportVersion standing = live.get(0);
        String text = standing.findings()
                .text()
                .replace(
                        BEFORE_ADDENDUM + addendum.origin().addendum(), words.isEmpty() ? "" : BEFORE_ADDENDUM + words);
        ReportVersion source = body(live);
        if (words.isEmpty()) {
            reports.add(standing.procedureId(), withText(source.findings(), text), documentOf(source), source.origin());
        } else {
            reports.add(
                    standing.procedureId(),
                    withText(incoming.findings(), text),
                    incoming.document() == null ? documentOf(standing) : incoming.document(),
                    asAddendum(incoming, words, standing));
        }
    }

    private byte @Nullable [] documentOf(ReportVersion version) {
        return version.hasDocument()
                ? views.document(version.procedureId(), version.number()).value()
                : null;
    }

    private static ReportOrigin asAddendum(IncomingReport addendum, String words, ReportVersion standing) {
        ReportOrigin origin = addendum.origin();
        return new ReportOrigin(
                origin.abnormalFlag().isEmpty() ? standing.origin().abnormalFlag() : origin.abnormalFlag(),
                origin.authorAsSent(),
                origin.documentId(),
                words,
                origin.timed());
    }

    private void withdraw(long procedureId, IncomingReport incoming, List<ReportVersion> live, Claims claims) {
        String words = incoming.text();
        boolean ofReplacedVersion = !words.isEmpty()
                && !live.isEmpty()
                && !live.get(0).findings().text().contains(words)
                && live.stream().anyMatch(version -> version.findings().text().equals(words));
        String id = incoming.origin().documentId();
        boolean ofReplacedDocument = !id.isEmpty()
                && live.stream()
                        .anyMatch(version -> version.origin().documentId().equals(id))
                && !body(live).origin().documentId().equals(id);
        if (claims.isOlder(REPORT) || ((ofReplacedVersion || ofReplacedDocument) && !precedence.isByHand())) {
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
        boolean takenOut = !precedence.isByHand()
                && addendum.document() == null
                && live.stream()
                        .anyMatch(version -> version.origin().addendum().equals(addendum.text())
                                && !isSignedAfter(addendum, version));
        if (takenOut || isSignedBefore(addendum, body(live))) {
            claims.overtake(REPORT);
            return;
        }
        byte[] document = addendum.document() == null ? documentOf(standing) : addendum.document();
        if (addendum.document() != null && standing.hasDocument()) {
            precedence.warn(
                    "The addendum's PDF is served now; that of the report stays with version " + standing.number());
        }
        String words = addendum.text().isEmpty() ? "See the attached PDF." : addendum.text();
        reports.add(
                standing.procedureId(),
                withText(addendum.findings(), inOrderOfSigning(addendum, words, live)),
                document,
                asAddendum(addendum, words, standing));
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
                    holds(live.get(0).findings().text(), addendum) && (sameWords || isSignedBefore(incoming, version));
            if (!addendum.isEmpty() && stillHolds && !text.toString().contains(addendum)) {
                text.append(BEFORE_ADDENDUM).append(addendum);
            }
        }
        reports.add(
                procedureId, withText(incoming.findings(), text.toString()), incoming.document(), incoming.origin());
    }

    /** Without times to go by, a final report with the words of a version that was corrected is that version again. */
    private boolean isResendOfReplaced(IncomingReport incoming, List<ReportVersion> live) {
        return incoming.kind() == IncomingReport.Kind.REPORT
                && incoming.isApproved()
                && !precedence.isByHand()
                && live.stream()
                        .filter(version -> version.status() == Findings.Status.APPROVED && hasWords(version, incoming))
                        .anyMatch(version -> !isSignedAfter(incoming, version));
    }

    private boolean isSignedBefore(IncomingReport incoming, ReportVersion version) {
        Moment signed = incoming.signed();
        Findings other = version.findings();
        return signed != null
                && version.origin().timed()
                && !precedence.isByHand()
                && signed.isSurelyBefore(requireNonNullElse(other.approvedAt(), other.recordedAt()));
    }

    private static boolean isSignedAfter(IncomingReport incoming, ReportVersion version) {
        Moment signed = incoming.signed();
        return signed != null && signed.earliest().isAfter(version.findings().recordedAt());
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

package org.gantryris.report;

import com.openhtmltopdf.bidi.support.ICUBidiReorderer;
import com.openhtmltopdf.bidi.support.ICUBidiSplitter;
import com.openhtmltopdf.pdfboxout.PdfRendererBuilder;
import com.openhtmltopdf.util.XRLog;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Needs;
import org.gantryris.access.Permission;
import org.gantryris.common.Detail;
import org.gantryris.common.Disclosed;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Refusal;
import org.gantryris.dose.DoseViews;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.site.Site;
import org.gantryris.site.SiteStore;

/** A report as a PDF, with the site's letterhead, and the patient and the page number on every page. */
@ApplicationScoped
@Needs(Permission.VIEW)
public class ReportPdfs {
    private static final String PAGE = """
     <html lang="en"><head><title>%s</title><style>
     @page { size: A4; margin: 32mm 20mm 22mm; @top-center { content: element(patient); vertical-align: bottom }
       @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 9pt font0 } }
     body { margin: 0; font-size: 10.5pt; font-family: FAMILIES; word-wrap: break-word }
     #patient { position: running(patient); margin-bottom: 5mm; padding-bottom: 1mm; border-bottom: 0.5pt solid; font-size: 9.5pt }
     h1 { margin: 7mm 0 2mm; font-size: 14pt } td { padding-right: 6mm; vertical-align: top }
     .text div { min-height: 1.2em; white-space: pre-wrap } .text { margin: 6mm 0 }
     </style></head><body><div id="patient">%s</div>
     <div><b style="font-size: 16pt">%s</b><br/>%s</div><h1>%s</h1><table>%s</table><div class="text">%s</div><p><b>%s</b></p></body></html>""";

    static {
        XRLog.setLoggingEnabled(false);
    }

    private final SiteStore sites;
    private final StepViews steps;
    private final ReportViews views;
    private final DoseViews doses;

    @Inject
    public ReportPdfs(SiteStore sites, StepViews steps, ReportViews views, DoseViews doses) {
        this.sites = sites;
        this.steps = steps;
        this.views = views;
        this.doses = doses;
    }

    /** The PDF that came with the version if it still stands, and else one of its text that says what has become of it. */
    public Disclosed<byte[]> of(long procedureId, int number) {
        List<ReportVersion> versions = views.versions(procedureId);
        ReportVersion version = versions.stream()
                .filter(each -> each.number() == number)
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-report", "such report"));
        boolean withdrawn = versions.stream().anyMatch(later -> later.number() >= number && !later.stands());
        String fate = withdrawn
                ? "WITHDRAWN: do not act on it"
                : versions.get(0).number() > number
                        ? "REPLACED by version " + versions.get(0).number()
                        : "";
        if (version.hasDocument() && fate.isEmpty()) {
            return views.document(procedureId, number);
        }
        return new Disclosed<>(
                render(html(version, steps.procedure(procedureId).get(0), fate, sites.current())), version);
    }

    private String html(ReportVersion version, StepView exam, String fate, Site site) {
        PatientView patient = exam.patient();
        Findings findings = version.findings();
        String kind = findings.approvedAt() == null
                ? "Preliminary report"
                : version.amendment() ? "Amended report" : "Report";
        String names = Stream.of(patient.name().split("="))
                .filter(writing -> !writing.isEmpty())
                .map(PersonNames::display)
                .collect(Collectors.joining(" / "));
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Performed", exam.startedAt() == null ? "" : site.format(exam.startedAt()));
        facts.put("Referrer", PersonNames.display(exam.procedure().details().text(Detail.REFERRING_PHYSICIAN)));
        facts.put("Clinical question", exam.procedure().details().text(Detail.CLINICAL_INFORMATION));
        facts.put("Radiation dose", doses.inWords(version.procedureId()).value());
        facts.put("Flag", version.origin().isCritical() ? "CRITICAL RESULT" : "");
        facts.put("Reason for amending", version.origin().amendmentReason());
        String signature = Stream.of(
                        findings.author().equals(findings.approver())
                                        || findings.author().isEmpty()
                                ? ""
                                : "Written by " + PersonNames.display(findings.author()),
                        findings.approvedAt() == null
                                ? "Not approved"
                                : "Approved " + site.format(findings.approvedAt())
                                        + (findings.approver().isEmpty()
                                                ? ""
                                                : " by " + PersonNames.display(findings.approver())))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(". "));
        return PAGE.formatted(
                escaped(kind + " " + exam.procedure().accessionNumber()),
                "<b>%s</b>, born %s, ID %s<br/>%s, version %d, accession number %s <b>%s</b>"
                        .formatted(
                                escaped(names),
                                Objects.toString(patient.birthDate(), "on an unknown day"),
                                escaped(patient.identifier().value()),
                                kind,
                                version.number(),
                                escaped(exam.procedure().accessionNumber()),
                                fate),
                escaped(site.settings().name()),
                escaped(site.settings().address()),
                escaped(exam.procedure().title()),
                facts.entrySet().stream()
                        .filter(fact -> !fact.getValue().isEmpty())
                        .map(fact -> "<tr><td>" + fact.getKey() + "</td><td>" + escaped(fact.getValue()) + "</td></tr>")
                        .collect(Collectors.joining()),
                (findings.text() + version.withdrawal())
                        .lines()
                        .map(line -> "<div dir=\"auto\">" + escaped(line) + "</div>")
                        .collect(Collectors.joining()),
                escaped(signature));
    }

    /** XML has no way to write a control character. */
    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}&&[^\\t]]", " ");
    }

    /** One at a time, since the fonts take much memory. */
    private static synchronized byte[] render(String html) {
        PdfFonts fonts = new PdfFonts(html);
        ByteArrayOutputStream pdf = new ByteArrayOutputStream();
        PdfRendererBuilder builder = new PdfRendererBuilder();
        fonts.offerTo(builder);
        builder.useUnicodeBidiSplitter(new ICUBidiSplitter.ICUBidiSplitterFactory())
                .useUnicodeBidiReorderer(new ICUBidiReorderer())
                .withProducer("Gantry")
                .withHtmlContent(
                        fonts.writable(html)
                                .replace("font-family: FAMILIES;", "font-family: " + fonts.families() + ";"),
                        null)
                .toStream(pdf);
        try {
            builder.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return pdf.toByteArray();
    }
}

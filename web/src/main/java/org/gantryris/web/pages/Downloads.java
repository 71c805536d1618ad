package org.gantryris.web.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.Locale;
import org.gantryris.audit.AuditLog;
import org.gantryris.common.Refusal;
import org.gantryris.desk.Attachments;
import org.gantryris.dicom.services.dose.DoseReportReader;
import org.gantryris.dose.DoseViews;
import org.gantryris.figures.Figure;
import org.gantryris.figures.Figures;
import org.gantryris.report.ReportPdfs;
import org.gantryris.site.SetUp;
import org.gantryris.web.AuditCsv;
import org.gantryris.web.DoseCsv;
import org.gantryris.web.faces.Address;
import org.gantryris.web.faces.Show;

/** The files that pages link to. */
@WebServlet("/download/*")
public class Downloads extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Inject
    private Address address;

    @Inject
    private SetUp setUp;

    @Inject
    private Figures figures;

    @Inject
    private ReportPdfs pdfs;

    @Inject
    private AuditLog audit;

    @Inject
    private Lists lists;

    @Inject
    private Attachments attachments;

    @Inject
    private DoseViews doses;

    @Inject
    private Show show;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String name = requireNonNullElse(request.getPathInfo(), "/").substring(1);
        if (name.equals("site.yaml")) {
            send(response, name, "application/yaml", setUp.export().getBytes(UTF_8));
            return;
        }
        if (name.equals("audit.csv")) {
            AuditCsv export = new AuditCsv(audit, lists.auditFilter());
            send(response, name, AuditCsv.MEDIA_TYPE, new byte[0]);
            export.write(response.getOutputStream());
            return;
        }
        if (name.matches("dose-by-(study|event)\\.csv")) {
            DoseCsv export =
                    new DoseCsv(doses, show.getSite(), address.day("from"), address.day("to"), name.contains("event"));
            send(response, name, AuditCsv.MEDIA_TYPE, new byte[0]);
            export.write(response.getOutputStream());
            return;
        }
        if (name.equals("dose.dcm")) {
            send(
                    response,
                    name,
                    "application/dicom",
                    DoseReportReader.asFile(doses.object(address.number("id")).value()));
            return;
        }
        if (name.equals("attachment")) {
            Attachments.Attachment file = attachments.get(address.number("id"), address.number("file"));
            send(
                    response,
                    file.name(),
                    file.mediaType(),
                    attachments.content(file).value());
            return;
        }
        if (name.equals("report.pdf")) {
            send(
                    response,
                    name,
                    "application/pdf",
                    pdfs.of(address.number("id"), (int) address.number("version"))
                            .value());
            return;
        }
        Figure.Kind kind = Arrays.stream(Figure.Kind.values())
                .filter(each -> name.equalsIgnoreCase(each + ".csv"))
                .findFirst()
                .orElseThrow(() -> Refusal.unknown("unknown-file", "such file"));
        send(
                response,
                kind.name().toLowerCase(Locale.ROOT) + ".csv",
                "text/csv;charset=UTF-8",
                figures.of(kind, address.day("from"), address.day("to"), address.text("modality"))
                        .csv()
                        .getBytes(UTF_8));
    }

    private static void send(HttpServletResponse response, String name, String type, byte[] content)
            throws IOException {
        response.setContentType(type);
        response.setHeader("Content-Disposition", disposition(name));
        response.getOutputStream().write(content);
    }

    /** Has the browser save the file, and never show it as a page of Gantry's. */
    public static String disposition(String name) {
        return name.matches("[\\w.-]+")
                ? "attachment; filename=" + name
                : "attachment; filename*=UTF-8''"
                        + URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A");
    }
}

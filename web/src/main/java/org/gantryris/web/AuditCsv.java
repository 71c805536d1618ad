package org.gantryris.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.gantryris.audit.AuditLog;
import org.gantryris.common.Csv;

/** An export of the audit, of any length, a stretch at a time. */
public final class AuditCsv {
    public static final String MEDIA_TYPE = "text/csv;charset=UTF-8";
    private final AuditLog log;
    private final AuditLog.Filter filter;
    private List<AuditLog.Entry> stretch;

    /** Reads the first stretch, so that a refusal comes before any byte of the answer. */
    public AuditCsv(AuditLog log, AuditLog.Filter filter) {
        this.log = log;
        this.filter = filter;
        stretch = log.exportBefore(filter, null);
    }

    public void write(OutputStream out) throws IOException {
        out.write((Csv.BYTE_ORDER_MARK + "Time (UTC),Action,User,Address,Patient IDs,Accession number,Detail\r\n")
                .getBytes(UTF_8));
        while (!stretch.isEmpty()) {
            for (AuditLog.Entry entry : stretch) {
                out.write(Csv.line(Stream.of(
                                        entry.at().toString(),
                                        entry.action().name(),
                                        entry.user(),
                                        entry.address(),
                                        String.join(" ", entry.patientIds()),
                                        entry.accessionNumber(),
                                        entry.detail())
                                .map(Csv::text))
                        .getBytes(UTF_8));
            }
            stretch = log.exportBefore(filter, stretch.get(stretch.size() - 1).id());
        }
    }
}

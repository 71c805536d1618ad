package org.gantryris.hl7.mapping;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.report.IncomingReport;
import org.gantryris.site.Hl7Sender;
import org.jspecify.annotations.Nullable;

/** What a report's status fields, in OBR, OBX or TXA, say that it is. */
record ReportStatus(IncomingReport.Kind kind, boolean approved) {
    private static final Pattern ADDENDUM = Pattern.compile("(?i)ADT|(report )?addendum");

    /** Null for a status that brings no report. The TXA is absent in an ORU. */
    static @Nullable ReportStatus of(Message message, Segment obr, Segment txa, List<Segment> observations) {
        List<String> each =
                observations.stream().map(obx -> code(message, obx.field(11))).toList();
        String whole = code(message, obr.field(25));
        boolean allWrong = !each.isEmpty() && each.stream().allMatch(status -> status.matches("[WD]"));
        if (allWrong
                || whole.matches("[XWD]")
                || message.event().equals("T11")
                || txa.field(19).text().equals("CA")) {
            return new ReportStatus(IncomingReport.Kind.WITHDRAWAL, false);
        }
        if (whole.matches("[OISYZ]") && !txa.exists()) {
            return null;
        }
        List<Segment> standing = observations.stream()
                .filter(obx -> !code(message, obx.field(11)).matches("[WDX]"))
                .toList();
        List<Segment> marked =
                standing.stream().filter(ReportStatus::isAddendum).toList();
        // With both the report's own lines and an addendum's, it is the whole report again.
        boolean addendum = marked.isEmpty()
                ? whole.equals("ADDENDUM") || message.event().equals("T06")
                : marked.size() == standing.size();
        boolean correction =
                whole.equals("C") || each.contains("C") || message.event().matches("T08|T10");
        return new ReportStatus(
                addendum
                        ? IncomingReport.Kind.ADDENDUM
                        : correction ? IncomingReport.Kind.CORRECTION : IncomingReport.Kind.REPORT,
                txa.field(17).isPresent()
                        ? txa.field(17).text().matches("LA|AU")
                        : isApproved(obr.field(25), whole, each));
    }

    static String code(Message message, Value field) {
        return Words.code(message.sender(), Hl7Sender.Table.RESULT_STATUS, field.text());
    }

    static boolean isAddendum(Segment obx) {
        Value name = obx.field(3);
        return Stream.of(name.text(1, 2), name.text(1), name.text(2)).anyMatch(ADDENDUM.asMatchPredicate());
    }

    private static boolean isApproved(Value field, String whole, List<String> each) {
        return switch (whole) {
            case "F", "C", "ADDENDUM" -> true;
            case "P", "R" -> false;
            case "", "A", "O", "I", "S", "Y", "Z" ->
                !each.isEmpty() && each.stream().allMatch(code -> code.matches("[FCDWX]"));
            default ->
                throw field.error(
                        Hl7Error.Kind.TABLE_VALUE_NOT_FOUND,
                        "The result status " + field.text() + " is not supported; use P, F or C, or "
                                + Words.advice(Hl7Sender.Table.RESULT_STATUS));
        };
    }
}

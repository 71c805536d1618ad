package org.gantryris.dicom.services.reports;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Identifier;
import org.gantryris.dicom.wire.data.Attribute;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.Dictionary;
import org.gantryris.dicom.wire.data.Tag;
import org.gantryris.dicom.wire.data.Vr;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.report.Findings;
import org.gantryris.report.ReportQuery;
import org.gantryris.site.PeerOptions;

/** The identifier of a report query, read with a peer's options. Every key is matched as a single value. */
final class ReportKeys {
    private static final Set<Integer> MATCHED = Set.of(
            Tag.PATIENT_ID,
            Tag.ISSUER_OF_PATIENT_ID,
            Tag.PATIENT_NAME,
            Tag.ACCESSION_NUMBER,
            Tag.REQUESTED_PROCEDURE_ID,
            Tag.INTERPRETATION_STATUS_ID);
    private final DataSet identifier;
    private final PeerOptions options;
    private final Set<Integer> withheld;

    ReportKeys(DataSet identifier, PeerOptions options) {
        this.identifier = identifier;
        this.options = options;
        withheld = options.withhold().stream()
                .flatMap(word -> Dictionary.tag(word).stream().boxed())
                .collect(Collectors.toSet());
    }

    ReportQuery query() throws DimseException {
        Identifier patient = new Identifier(required(Tag.PATIENT_ID), value(Tag.ISSUER_OF_PATIENT_ID));
        String name = options.reportsNeedName() ? required(Tag.PATIENT_NAME) : value(Tag.PATIENT_NAME);
        String status = value(Tag.INTERPRETATION_STATUS_ID);
        return new ReportQuery(
                patient,
                name,
                options.reportNames(),
                value(Tag.ACCESSION_NUMBER),
                value(Tag.REQUESTED_PROCEDURE_ID),
                Stream.of(Findings.Status.PRELIMINARY, Findings.Status.APPROVED)
                        .filter(each -> status.isEmpty() || status.equals(ReportAnswer.term(each)))
                        .collect(Collectors.toSet()));
    }

    boolean asksFor(int tag) {
        return identifier.contains(tag);
    }

    boolean isWithheld(int tag) {
        return withheld.contains(tag);
    }
    /** Whether a key is left out of this answer, or was not matched on. */
    boolean hasUnsupported(DataSet answer) {
        return identifier.attributes().stream()
                .filter(key -> key.tag() != Tag.SPECIFIC_CHARACTER_SET)
                .anyMatch(key -> !answer.contains(key.tag())
                        || (restricts(key) && (!MATCHED.contains(key.tag()) || isWithheld(key.tag()))));
    }

    private static boolean restricts(Attribute key) {
        if (key.vr() == Vr.SQ) {
            return key.items().stream()
                    .flatMap(item -> item.attributes().stream())
                    .anyMatch(ReportKeys::restricts);
        }
        return !key.text().matches(key.vr() == Vr.PN ? "[*^= ]*" : "[* ]*");
    }

    private String required(int tag) throws DimseException {
        String value = value(tag);
        if (value.isEmpty()) {
            throw bad(tag, "is required");
        }
        return value;
    }
    /** Matching on a withheld attribute would give its value away. */
    private String value(int tag) throws DimseException {
        Attribute key = identifier.get(tag);
        if (key == null || isWithheld(tag) || !restricts(key)) {
            return "";
        }
        String value = key.text().strip();
        if (value.contains("*") || value.contains("?") || value.contains("\\")) {
            throw bad(tag, "must be one value without wildcards");
        }
        return value;
    }

    private static DimseException bad(int tag, String what) {
        return new DimseException(Status.IDENTIFIER_DOES_NOT_MATCH_SOP_CLASS, Dictionary.keyword(tag) + " " + what)
                .withOffendingElements(List.of(tag));
    }
}

package org.gantryris.common;

import java.util.regex.Pattern;

/** The identifiers that devices must get back unchanged, so they are refused rather than cut when they do not fit. */
public enum IdentifierKind {
    PATIENT_ID("patient ID", 64),
    ISSUER("issuer", 64),
    VISIT_NUMBER("visit number", 64),
    ORDER_NUMBER("order number", 64),
    ACCESSION_NUMBER("accession number", 16),
    PROCEDURE_ID("requested procedure ID", 16),
    STEP_ID("step ID", 16),
    PROCEDURE_CODE("procedure code", 64),
    AE_TITLE("station AE title", 16),
    MODALITY("modality", 16),
    STUDY_UID("Study Instance UID", 64);

    private static final Pattern UID = Pattern.compile("(0|[1-9]\\d*)(\\.(0|[1-9]\\d*))+");
    private static final Pattern CODE_STRING = Pattern.compile("[A-Z0-9_ ]+");

    private final String label;
    private final int limit;

    IdentifierKind(String label, int limit) {
        this.label = label;
        this.limit = limit;
    }

    /** Returns the value, which may be empty, or refuses it. */
    public String check(String value) {
        int length = value.codePointCount(0, value.length());
        if (length > limit) {
            throw refusal("has " + length + " characters, but DICOM allows " + limit);
        }
        if (holdsForbidden(value)) {
            throw refusal("holds a backslash or a control character, which DICOM does not allow");
        }
        if (length > 0 && this == STUDY_UID && !UID.matcher(value).matches()) {
            throw refusal(value + " is not a valid UID");
        }
        if (length > 0 && this == MODALITY && !CODE_STRING.matcher(value).matches()) {
            throw refusal(value + " is not a DICOM modality code");
        }
        if (this == AE_TITLE && value.chars().anyMatch(c -> c > '~')) {
            throw refusal(value + " is not ASCII");
        }
        return value;
    }

    private static boolean holdsForbidden(String value) {
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            if (c == '\\' || Character.isISOControl(c)) {
                return true;
            }
        }
        return false;
    }

    public boolean fits(String value) {
        try {
            check(value);
            return true;
        } catch (Refusal refusal) {
            return false;
        }
    }

    private Refusal refusal(String what) {
        return new Refusal(Refusal.Reason.INVALID, name(), "invalid-identifier", "The %s %s", label, what);
    }
}

package org.gantryris.dicom.wire.data;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Well-known UIDs (PS3.6 annex A), and the syntax of all UIDs (PS3.5 section 9). */
public final class Uid {
    public static final String APPLICATION_CONTEXT = "1.2.840.10008.3.1.1.1";
    public static final String VERIFICATION = "1.2.840.10008.1.1";
    public static final String BASIC_STUDY_CONTENT_NOTIFICATION = "1.2.840.10008.1.9";
    public static final String DETACHED_PATIENT_MANAGEMENT = "1.2.840.10008.3.1.2.1.1";
    public static final String DETACHED_PATIENT_MANAGEMENT_META = "1.2.840.10008.3.1.2.1.4";
    public static final String DETACHED_VISIT_MANAGEMENT = "1.2.840.10008.3.1.2.2.1";
    public static final String DETACHED_STUDY_MANAGEMENT = "1.2.840.10008.3.1.2.3.1";
    public static final String STUDY_COMPONENT_MANAGEMENT = "1.2.840.10008.3.1.2.3.2";
    public static final String MODALITY_PERFORMED_PROCEDURE_STEP = "1.2.840.10008.3.1.2.3.3";
    public static final String MODALITY_PERFORMED_PROCEDURE_STEP_RETRIEVE = "1.2.840.10008.3.1.2.3.4";
    public static final String MODALITY_PERFORMED_PROCEDURE_STEP_NOTIFICATION = "1.2.840.10008.3.1.2.3.5";
    public static final String DETACHED_RESULTS_MANAGEMENT = "1.2.840.10008.3.1.2.5.1";
    public static final String DETACHED_RESULTS_MANAGEMENT_META = "1.2.840.10008.3.1.2.5.4";
    public static final String DETACHED_STUDY_MANAGEMENT_META = "1.2.840.10008.3.1.2.5.5";
    public static final String DETACHED_INTERPRETATION_MANAGEMENT = "1.2.840.10008.3.1.2.6.1";
    public static final String PATIENT_ROOT_QUERY_RETRIEVE_FIND = "1.2.840.10008.5.1.4.1.2.1.1";
    public static final String PATIENT_ROOT_QUERY_RETRIEVE_MOVE = "1.2.840.10008.5.1.4.1.2.1.2";
    public static final String STUDY_ROOT_QUERY_RETRIEVE_FIND = "1.2.840.10008.5.1.4.1.2.2.1";
    public static final String STUDY_ROOT_QUERY_RETRIEVE_MOVE = "1.2.840.10008.5.1.4.1.2.2.2";
    public static final String MODALITY_WORKLIST_FIND = "1.2.840.10008.5.1.4.31";
    public static final String INSTANCE_AVAILABILITY_NOTIFICATION = "1.2.840.10008.5.1.4.33";

    private static final Pattern SYNTAX = Pattern.compile("[0-2](\\.(0|[1-9][0-9]*))+");

    private Uid() {}

    public static boolean isValid(@Nullable String uid) {
        return uid != null
                && uid.length() <= Vr.UI.maxLength()
                && SYNTAX.matcher(uid).matches();
    }
}

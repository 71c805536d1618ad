package org.gantryris.atna;

import org.gantryris.audit.Action;
import org.jspecify.annotations.Nullable;
import org.openehealth.ipf.commons.audit.codes.EventActionCode;
import org.openehealth.ipf.commons.audit.codes.EventIdCode;
import org.openehealth.ipf.commons.audit.codes.EventTypeCode;

/** The codes of DICOM PS3.15 A.5.3 for one of Gantry's actions. */
record AtnaEvent(
        EventIdCode id, EventActionCode action, @Nullable EventTypeCode type) {
    static AtnaEvent of(Action action) {
        return switch (action) {
            case STARTED -> executed(EventIdCode.ApplicationActivity, EventTypeCode.ApplicationStart);
            case STOPPED -> executed(EventIdCode.ApplicationActivity, EventTypeCode.ApplicationStop);
            case AUDIT_READ -> new AtnaEvent(EventIdCode.AuditLogUsed, EventActionCode.Read, null);
            case BACKED_UP -> new AtnaEvent(EventIdCode.Export, EventActionCode.Read, null);
            case RESTORED -> new AtnaEvent(EventIdCode.Import, EventActionCode.Create, null);
            case ORDER_PLACED -> new AtnaEvent(EventIdCode.OrderRecord, EventActionCode.Create, null);
            case ORDER_CHANGED -> new AtnaEvent(EventIdCode.OrderRecord, EventActionCode.Update, null);
            case PATIENT_REGISTERED -> new AtnaEvent(EventIdCode.PatientRecord, EventActionCode.Create, null);
            case PATIENT_CHANGED -> new AtnaEvent(EventIdCode.PatientRecord, EventActionCode.Update, null);
            case VIEWED -> new AtnaEvent(EventIdCode.PatientRecord, EventActionCode.Read, null);
            case EXAM_PERFORMED, REPORT_CHANGED ->
                new AtnaEvent(EventIdCode.ProcedureRecord, EventActionCode.Update, null);
            case REPORT_VIEWED -> new AtnaEvent(EventIdCode.ProcedureRecord, EventActionCode.Read, null);
            case QUERIED -> executed(EventIdCode.Query, null);
            case CALLER_REFUSED -> executed(EventIdCode.SecurityAlert, EventTypeCode.NodeAuthentication);
            case DENIED, DISMISSED -> executed(EventIdCode.SecurityAlert, EventTypeCode.UseOfRestrictedFunction);
            case USER_CHANGED -> executed(EventIdCode.SecurityAlert, EventTypeCode.UserSecurityAttributesChanged);
            case SET_UP_CHANGED -> executed(EventIdCode.SecurityAlert, EventTypeCode.SoftwareConfiguration);
            case LOGGED_IN, LOGIN_FAILED -> executed(EventIdCode.UserAuthentication, EventTypeCode.Login);
            case LOGGED_OUT -> executed(EventIdCode.UserAuthentication, EventTypeCode.Logout);
        };
    }

    static boolean isFailure(Action action) {
        return action == Action.LOGIN_FAILED || action == Action.DENIED || action == Action.CALLER_REFUSED;
    }

    private static AtnaEvent executed(EventIdCode id, @Nullable EventTypeCode type) {
        return new AtnaEvent(id, EventActionCode.Execute, type);
    }
}

package org.gantryris.dicom.services.dose;

/** The codes of PS3.16 that dose reports are read by. Where SRT and SCT both have one, both stand here. */
final class Concepts {
    static final String X_RAY_REPORT = "113701";
    static final String RADIOPHARMACEUTICAL_REPORT = "113500";
    static final String SCOPE = "113705";
    static final String PERFORMED_STEP_UID = "121126";
    static final String STUDY_UID = "110180";
    static final String IRRADIATION_START = "113809";
    static final String CT_TOTALS = "113811";
    static final String EVENT_COUNT = "113812";
    static final String DLP_TOTAL = "113813";
    static final String CT_EVENT = "113819";
    static final String EVENT_UID = "113769";
    static final String PROTOCOL = "125203";
    static final String REGION = "123014";
    static final String CT_TYPE = "113820";
    static final String CTDI_VOL = "113830";
    static final String DLP = "113838";
    static final String PHANTOM = "113835";
    static final String HEAD_PHANTOM = "113690";
    static final String BODY_PHANTOM = "113691";
    static final String DOSE_CHECK_ALERT = "113900";
    static final String DLP_ALERT_VALUE = "113903";
    static final String CTDI_ALERT_VALUE = "113904";
    static final String DLP_ESTIMATE = "113905";
    static final String CTDI_ESTIMATE = "113906";
    static final String REASON_FOR_PROCEEDING = "113907";
    static final String PLANE_TOTALS = "113702";
    static final String DAP_TOTAL = "113722";
    static final String FLUOROSCOPY_DAP_TOTAL = "113726";
    static final String ACQUISITION_DAP_TOTAL = "113727";
    static final String REFERENCE_POINT_TOTAL = "113725";
    static final String FLUOROSCOPY_TIME = "113730";
    static final String PROJECTION_EVENT = "113706";
    static final String STARTED = "111526";
    static final String EVENT_TYPE = "113721";
    static final String DAP = "122130";
    static final String REFERENCE_POINT = "113738";
    static final String KVP = "113733";
    static final String AGD_TOTAL = "111637";
    static final String AGD = "111631";
    static final String THICKNESS = "111633";
    static final String LATERALITY = "G-C171 272741003";
    static final String LEFT = "T-04030 80248007 G-A101 7771000";
    static final String RIGHT = "T-04020 73056007 G-A100 24028007";
    static final String ADMINISTRATION = "113502";
    static final String ADMINISTRATION_UID = "113503";
    static final String ACTIVITY = "113507";
    static final String ADMINISTRATION_START = "123003";
    static final String AGENT = "F-61FDB 417881006 349358000";
    static final String NUCLIDE = "C-10072 89457008";
    static final String ROUTE = "G-C340 410675002";

    private Concepts() {}
}

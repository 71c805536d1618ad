package org.gantryris.fhir.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Code;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** The URIs of issuers and code systems. */
public final class Systems {
    public static final String IDENTIFIER_TYPES = "http://terminology.hl7.org/CodeSystem/v2-0203";
    public static final String SECTIONS = "http://terminology.hl7.org/CodeSystem/v2-0074";
    public static final String SNOMED = "http://snomed.info/sct";
    public static final String DICOM = "http://dicom.nema.org/resources/ontology/DCM";
    public static final String DICOM_UID = "urn:dicom:uid";
    public static final String OID = "urn:oid:";
    public static final String ACCESSION = "urn:gantry:accession-number";
    public static final String STATION = "urn:gantry:station";
    public static final String IMAGING = "363679005";

    private static final String ISSUER = "urn:gantry:issuer:";
    private static final String SCHEME = "urn:gantry:scheme:";
    private static final String CATALOGUE = "urn:gantry:procedure";
    private static final Map<String, List<String>> SCHEMES = Map.of(
            "http://loinc.org",
            List.of("LN", "LOINC"),
            SNOMED,
            List.of("SCT"),
            DICOM,
            List.of("DCM"),
            "http://www.ama-assn.org/go/cpt",
            List.of("C4", "CPT"),
            "http://hl7.org/fhir/sid/icd-10",
            List.of("I10"),
            "http://radlex.org",
            List.of("RADLEX"),
            CATALOGUE,
            List.of(Code.LOCAL_SCHEME, ""));

    private Systems() {}

    /** Null for no issuer. */
    public static @Nullable String ofIssuer(String issuer) {
        if (issuer.isEmpty()) {
            return null;
        }
        return isOid(issuer) ? OID + issuer : isUri(issuer) ? issuer : ISSUER + encoded(issuer);
    }

    public static String issuer(@Nullable String system) {
        String uri = requireNonNullElse(system, "");
        return uri.equals(ACCESSION)
                ? ""
                : uri.startsWith(OID)
                        ? uri.substring(OID.length())
                        : uri.startsWith(ISSUER) ? Query.decoded(uri.substring(ISSUER.length())) : uri;
    }

    public static @Nullable String ofPatientIssuer(String issuer, String universalId, Site site) {
        boolean isSites = issuer.equals(site.settings().patientIdIssuer())
                && !site.settings().patientIdSystem().isEmpty();
        return isSites ? site.settings().patientIdSystem() : ofIssuer(isOid(universalId) ? universalId : issuer);
    }

    /** An ID without a system is the site's, as in HL7 v2. */
    public static String patientIssuer(@Nullable String system, Site site) {
        return system == null
                        || system.isEmpty()
                        || system.equals(site.settings().patientIdSystem())
                ? site.settings().patientIdIssuer()
                : issuer(system);
    }

    public static String ofScheme(String scheme) {
        return SCHEMES.entrySet().stream()
                .filter(known -> known.getValue().contains(scheme))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(isUri(scheme) ? scheme : SCHEME + encoded(scheme));
    }

    /** The usual one first. */
    public static List<String> schemes(@Nullable String system) {
        String uri = requireNonNullElse(system, "");
        return SCHEMES.getOrDefault(
                uri, List.of(uri.startsWith(SCHEME) ? Query.decoded(uri.substring(SCHEME.length())) : uri));
    }

    public static boolean isOid(String text) {
        return text.matches("[0-2](\\.(0|[1-9]\\d*)){2,}");
    }

    private static boolean isUri(String text) {
        return text.matches("(https?|urn):\\S+");
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** The type is a code of HL7 table 0203, or empty. */
    public static org.hl7.fhir.r4.model.Identifier identifier(String type, @Nullable String system, String value) {
        org.hl7.fhir.r4.model.Identifier identifier =
                new org.hl7.fhir.r4.model.Identifier().setSystem(system).setValue(value);
        return type.isEmpty()
                ? identifier
                : identifier.setType(new CodeableConcept(new Coding(IDENTIFIER_TYPES, type, null)));
    }

    public static String typeOf(org.hl7.fhir.r4.model.Identifier identifier) {
        return identifier.getType().getCoding().stream()
                .filter(Coding::hasCode)
                .map(Coding::getCode)
                .findFirst()
                .orElse("");
    }
}

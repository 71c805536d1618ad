package org.gantryris.fhir.rest;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.PerformanceOptionsEnum;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.parser.StrictErrorHandler;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.common.Texts;
import org.hl7.fhir.r4.model.Resource;

/** The two encodings. */
public enum Format {
    JSON("application/fhir+json"),
    XML("application/fhir+xml");

    /** XML has no way to write a control character, and FHIR's strings allow none. */
    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x{FFFE}\\x{FFFF}]");

    private final String mediaType;

    Format(String mediaType) {
        this.mediaType = mediaType;
    }

    /** Made at the first request, so that a site without FHIR does not wait for it at the start. */
    private static final class Hapi {
        static final FhirContext CONTEXT = FhirContext.forR4();

        static {
            CONTEXT.setPerformanceOptions(PerformanceOptionsEnum.DEFERRED_MODEL_SCANNING);
        }
    }

    /** Those of this kind, anywhere in the resource. */
    public static <T extends org.hl7.fhir.instance.model.api.IBase> List<T> within(Resource resource, Class<T> type) {
        return Hapi.CONTEXT.newTerser().getAllPopulatedChildElementsOfType(resource, type);
    }

    public String mediaType() {
        return mediaType;
    }

    /** By a media type, or the short form of {@code _format}. */
    public static Optional<Format> named(String type) {
        String bare = type.split(";", 2)[0].strip().toLowerCase(Locale.ROOT).replace(' ', '+');
        return Stream.of(values())
                .filter(format -> bare.matches(
                        "((application|text)/)?(fhir\\+)?" + format.name().toLowerCase(Locale.ROOT) + "(\\+fhir)?"))
                .findFirst();
    }

    /** By {@code _format}, else by Accept, else as the request is written. Empty if the caller takes neither. */
    public static Optional<Format> wanted(FhirRequest request) {
        Matcher asked = Pattern.compile("(?:^|&)_format=([^&]*)").matcher(request.query());
        if (asked.find()) {
            return named(asked.group(1).replaceAll("(?i)%2F", "/").replaceAll("(?i)%2B", "+"));
        }
        Format usual = named(request.header(FhirRequest.CONTENT_TYPE)).orElse(JSON);
        return Stream.of(request.header("Accept").split(","))
                .sorted(Comparator.comparingDouble(Format::quality).reversed())
                .flatMap(type -> type.isBlank() || type.contains("/*") ? Stream.of(usual) : named(type).stream())
                .findFirst();
    }

    private static double quality(String type) {
        Matcher quality = Pattern.compile(";\\s*q=([01](\\.\\d+)?)").matcher(type);
        return quality.find() ? Double.parseDouble(quality.group(1)) : 1;
    }

    /** An unknown element or code is refused, since a misspelt priority must not vanish. */
    public static Resource parse(FhirRequest request) {
        Format format = named(request.header(FhirRequest.CONTENT_TYPE))
                .orElseThrow(
                        () -> new FhirError(415, "Send the resource as application/fhir+json or application/fhir+xml"));
        if (request.body().contains("<!DOCTYPE") || request.body().contains("<!ENTITY")) {
            throw new FhirError(400, "A document type or an entity is not allowed");
        }
        try {
            return (Resource) format.parser()
                    .setParserErrorHandler(new StrictErrorHandler())
                    .setOverrideResourceIdWithBundleEntryFullUrl(false)
                    .parseResource(request.body());
        } catch (RuntimeException e) {
            // The parser throws many kinds at faulty input.
            throw new FhirError(
                    400,
                    "The resource cannot be read: "
                            + Texts.cut(String.valueOf(e.getMessage()).replaceAll("HAPI-\\d+: ", "")));
        }
    }

    private IParser parser() {
        return this == JSON ? Hapi.CONTEXT.newJsonParser() : Hapi.CONTEXT.newXmlParser();
    }

    public String write(Resource resource) {
        return write(resource, false);
    }

    public String write(Resource resource, boolean pretty) {
        return CONTROL.matcher(parser().setPrettyPrint(pretty).encodeResourceToString(resource))
                .replaceAll(" ");
    }
}

package org.gantryris.fhir.intake;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.common.Texts;
import org.gantryris.fhir.resources.ExamResources;
import org.gantryris.fhir.resources.Statuses;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.Span;
import org.gantryris.fhir.rest.Systems;
import org.gantryris.order.OrderNumbers;
import org.gantryris.order.Priority;
import org.gantryris.order.Side;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.hl7.fhir.r4.model.Annotation;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.PractitionerRole;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.ServiceRequest;
import org.hl7.fhir.r4.model.Timing;
import org.jspecify.annotations.Nullable;

/** What a ServiceRequest says. An element that it leaves out keeps what is stored. */
record OrderMapping(ServiceRequest request, Transaction transaction) {
    private static final Set<String> ORDERING =
            Set.of("order", "original-order", "reflex-order", "filler-order", "instance-order");

    enum Wish {
        DO,
        HOLD,
        CANCEL,
        DONE,
        /** A draft, a proposal or a plan. */
        NOT_YET
    }

    private Site site() {
        return transaction.caller().site();
    }

    Wish wish() {
        if (request.getStatus() == null || request.getIntent() == null) {
            throw FhirError.unprocessable("A ServiceRequest needs status and intent");
        }
        String status = request.getStatus().toCode();
        if (status.equals("unknown")) {
            throw FhirError.unprocessable("The status unknown does not say whether the exam is wanted");
        }
        if (request.getDoNotPerform() || status.matches("revoked|entered-in-error")) {
            return Wish.CANCEL;
        }
        if (status.equals("draft") || !ORDERING.contains(request.getIntent().toCode())) {
            return Wish.NOT_YET;
        }
        return status.equals("on-hold") ? Wish.HOLD : status.equals("completed") ? Wish.DONE : Wish.DO;
    }

    /** One without a type is the placer's, unless its system says that it is an accession number. */
    private Optional<Identifier> number(String type) {
        return request.getIdentifier().stream()
                .filter(each -> each.getValue() != null
                        && !each.getValue().isBlank()
                        && typeOf(each).equals(type))
                .min(Comparator.comparing(each -> Systems.typeOf(each).isEmpty()))
                .map(each -> new Identifier(each.getValue().strip(), Systems.issuer(each.getSystem())));
    }

    private static String typeOf(org.hl7.fhir.r4.model.Identifier identifier) {
        String system = requireNonNullElse(identifier.getSystem(), "");
        String type = Systems.typeOf(identifier);
        if (system.equals(Systems.DICOM_UID)) {
            return "STUDY";
        }
        return !type.isEmpty() ? type : system.matches("(?i).*(acsn|accession).*") ? "ACSN" : "PLAC";
    }

    @Nullable
    Identifier placerNumber() {
        return number("PLAC").orElse(null);
    }

    Identifier accessionNumber() {
        return number("ACSN").orElse(new Identifier("", ""));
    }

    boolean hasNumber() {
        return placerNumber() != null || !accessionNumber().value().isEmpty();
    }

    OrderNumbers numbers() {
        return new OrderNumbers(placerNumber(), number("FILL").orElse(null), null);
    }

    String studyUid() {
        return number("STUDY")
                .map(uid -> uid.value().replaceFirst("^" + Systems.OID, ""))
                .orElse("");
    }

    /** The one that the catalogue knows comes first. A text alone finds the procedure of that name. */
    List<Code> codes() {
        CodeableConcept concept = request.getCode();
        List<Code> codes = codes(concept).stream()
                .sorted(Comparator.comparing(
                        code -> site().procedure(code.value()).isEmpty()))
                .toList();
        String text = requireNonNullElse(concept.getText(), "").strip();
        if (!codes.isEmpty() || text.isEmpty()) {
            return codes;
        }
        List<CatalogueProcedure> named = site().procedures().stream()
                .filter(entry ->
                        entry.name().equalsIgnoreCase(text) || entry.code().equalsIgnoreCase(text))
                .toList();
        return List.of(named.size() == 1 ? named.get(0).asCode() : new Code("", "", Texts.cut(text)));
    }

    private static List<Code> codes(CodeableConcept concept) {
        return concept.getCoding().stream()
                .filter(coding -> coding.getCode() != null)
                .map(coding -> new Code(
                        coding.getCode().strip(),
                        Systems.schemes(coding.getSystem()).get(0),
                        Texts.cut(requireNonNullElse(concept.getText(), requireNonNullElse(coding.getDisplay(), "")))))
                .toList();
    }

    Change<Side> side() {
        Set<Side> ofSites =
                request.getBodySite().stream().flatMap(OrderMapping::sides).collect(Collectors.toSet());
        Set<Side> named = Stream.concat(
                        ofSites.stream(), request.getOrderDetail().stream().flatMap(OrderMapping::sides))
                .collect(Collectors.toSet());
        boolean bothSites = request.getBodySite().size() > 1 && ofSites.containsAll(Set.of(Side.LEFT, Side.RIGHT));
        if (named.size() > 1 && !bothSites) {
            throw FhirError.unprocessable("The order names different sides");
        }
        if (named.isEmpty()) {
            Set<Side> inCode = sidesInCode();
            return inCode.size() == 1 ? Change.to(inCode.iterator().next()) : Change.keep();
        }
        return Change.to(bothSites ? Side.BOTH : named.iterator().next());
    }

    private Set<Side> sidesInCode() {
        return codes().isEmpty() ? Set.of() : Side.namedIn(codes().get(0).meaning());
    }

    boolean hasUnreadBodySite() {
        return request.getBodySite().stream()
                .anyMatch(site -> words(site).isEmpty() && sides(site).findAny().isEmpty());
    }

    /** By SNOMED CT's qualifier, also within an expression or an extension, or by a word. */
    private static Stream<Side> sides(CodeableConcept site) {
        List<Coding> codings = Stream.concat(
                        site.getCoding().stream(),
                        site.getExtension().stream()
                                .map(Extension::getValue)
                                .flatMap(value -> value instanceof CodeableConcept concept
                                        ? concept.getCoding().stream()
                                        : value instanceof Coding coding ? Stream.of(coding) : Stream.empty()))
                .toList();
        return Stream.concat(
                ExamResources.SIDES.entrySet().stream()
                        .filter(side -> codings.stream()
                                .anyMatch(coding -> String.valueOf(coding.getCode())
                                        .matches("(.*\\D)?" + side.getValue() + "(\\D.*)?")))
                        .map(Map.Entry::getKey),
                Side.namedIn(site.getText() + " "
                                + codings.stream().map(Coding::getDisplay).collect(Collectors.joining(" ")))
                        .stream());
    }

    void requireOneSide() {
        Side side = side().value();
        Set<Side> inCode = sidesInCode();
        if (side != null && inCode.size() == 1 && !inCode.contains(side)) {
            throw FhirError.unprocessable("The order's code and its bodySite name different sides");
        }
    }

    Change<Priority> priority() {
        return request.getPriority() == null
                ? Change.keep()
                : Change.to(Priority.valueOf(Statuses.states(
                                Statuses.PRIORITIES, request.getPriority().toCode())
                        .get(0)));
    }

    @Nullable
    Instant start() {
        if (request.getOccurrence() instanceof Timing timing) {
            if (timing.getEvent().size() != 1 || timing.hasRepeat()) {
                throw FhirError.unprocessable("An order is for one exam, so occurrenceTiming may have only one event");
            }
            return Span.start(timing.getEvent().get(0), site().zone());
        }
        return request.getOccurrence() instanceof DateTimeType time
                ? Span.start(time, site().zone())
                : request.getOccurrence() instanceof Period period
                        ? Span.start(period.getStartElement(), site().zone())
                        : null;
    }

    @Nullable
    Instant orderedAt() {
        return Span.start(request.getAuthoredOnElement(), site().zone());
    }

    Details details() {
        String requester = requester(request.getRequester());
        Stream<String> question = Stream.concat(
                request.getReasonCode().stream().map(OrderMapping::words), displays(request.getReasonReference()));
        Stream<String> comments = Stream.of(
                        request.getNote().stream().map(Annotation::getText),
                        request.getOrderDetail().stream().map(OrderMapping::words),
                        request.getBodySite().stream().map(OrderMapping::words).map(OrderMapping::withoutSide),
                        displays(request.getSupportingInfo()),
                        Stream.ofNullable(request.getPatientInstruction()))
                .flatMap(texts -> texts);
        return Details.builder()
                .text(Detail.REQUESTING_PHYSICIAN, requester)
                .text(Detail.REFERRING_PHYSICIAN, requester)
                .text(Detail.CLINICAL_INFORMATION, joined(question))
                .text(Detail.PROCEDURE_COMMENTS, joined(comments))
                .codes(
                        Detail.REASON,
                        PatientMapping.orNull(request.getReasonCode().stream()
                                .flatMap(reason -> codes(reason).stream().limit(1))
                                .toList()))
                .text(
                        Detail.ACCESSION_ISSUER,
                        accessionNumber().issuer().isEmpty()
                                ? null
                                : accessionNumber().issuer())
                .build();
    }

    private @Nullable String requester(Reference reference) {
        Resource enclosed = transaction.enclosed(reference).orElse(null);
        Resource person = enclosed instanceof PractitionerRole role
                ? transaction.enclosed(role.getPractitioner()).orElse(null)
                : enclosed;
        if (person instanceof Practitioner practitioner && practitioner.hasName()) {
            return PatientMapping.name(practitioner.getNameFirstRep());
        }
        String display = enclosed instanceof PractitionerRole role && !reference.hasDisplay()
                ? role.getPractitioner().getDisplay()
                : reference.getDisplay();
        return display == null ? null : PersonNames.of(display.split(",", 2));
    }

    private static Stream<String> displays(List<Reference> references) {
        return references.stream().flatMap(reference -> Stream.ofNullable(reference.getDisplay()));
    }

    private static String words(CodeableConcept concept) {
        return concept.getText() != null
                ? concept.getText()
                : concept.getCoding().stream()
                        .flatMap(coding -> Stream.ofNullable(coding.getDisplay()))
                        .findFirst()
                        .orElse("");
    }

    private static @Nullable String joined(Stream<String> texts) {
        String all =
                texts.filter(text -> text != null && !text.isBlank()).distinct().collect(Collectors.joining("; "));
        return all.isEmpty() ? null : all;
    }

    /** The side is kept once, where a correction reaches it. */
    private static String withoutSide(String site) {
        return site.replaceAll("(?i)\\b(left|right|bilateral|both sides|both)\\b,?", "")
                .strip();
    }
}

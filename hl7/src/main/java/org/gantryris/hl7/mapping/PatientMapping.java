package org.gantryris.hl7.mapping;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.patient.NamedId;
import org.gantryris.patient.PatientFacts;
import org.gantryris.patient.Remarks;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** PID, with what other segments say about the patient. */
public final class PatientMapping {
    private static final String PREGNANT = "B6";

    /** HL7 table 0203: account, visit, social security, driving licence and passport numbers. */
    private static final Set<String> NO_RECORD_NUMBER = Set.of("AN", "VN", "SS", "SSN", "DL", "PPN");

    /** HL7 table 0009. */
    private static final Map<String, String> AMBULATORY_NEEDS = Map.ofEntries(
            Map.entry("A1", "Walks with an aid"),
            Map.entry("A2", "Wheelchair or stretcher"),
            Map.entry("A3", "Unresponsive"),
            Map.entry("A4", "Disoriented"),
            Map.entry("A5", "Impaired sight"),
            Map.entry("A6", "Impaired hearing"),
            Map.entry("A7", "Impaired speech"),
            Map.entry("A8", "Needs an interpreter"),
            Map.entry("B1", "On oxygen"),
            Map.entry("B2", "Tubes or lines"),
            Map.entry("B3", "Amputee"),
            Map.entry("B4", "Mastectomy"),
            Map.entry("B5", "Paraplegic"));

    private final Message message;
    private final String siteIssuer;
    private final String senderIssuer;
    private final ZoneId zone;
    private final Consumer<String> warnings;
    private final Function<NamedId, Identifier> known;

    /** Takes each ID as the message gives it. */
    public PatientMapping(Message message, Site site, Consumer<String> warnings) {
        this(message, site, warnings, NamedId::id);
    }

    /** The function gives the ID under which Gantry knows the patient. */
    public PatientMapping(Message message, Site site, Consumer<String> warnings, Function<NamedId, Identifier> known) {
        this.known = known;
        this.senderIssuer = message.sender().patientIdIssuer().isEmpty()
                ? site.settings().patientIdIssuer()
                : message.sender().patientIdIssuer();
        this.zone = message.zone(site.zone());
        this.message = message;
        this.siteIssuer = site.settings().patientIdIssuer();
        this.warnings = warnings;
    }

    /** The message's one PID, which may be absent. With two patients in it, nobody could tell whose the rest is. */
    public Segment onlyPid() {
        List<Segment> all = message.all("PID");
        for (Segment other : all.stream().skip(1).toList()) {
            if (!identifier(other, 3).equals(identifier(all.get(0), 3))) {
                throw new Hl7Error(
                        Hl7Error.Kind.SEGMENT_SEQUENCE, other.place(3), "The message names more than one patient");
            }
        }
        return message.first("PID");
    }

    /** From the repetition that {@link #chosen} gives. */
    public Identifier identifier(Segment segment, int field) {
        Value chosen = chosen(segment, field)
                .orElseThrow(() ->
                        segment.field(field).error(Hl7Error.Kind.REQUIRED_FIELD_MISSING, "The patient ID is missing"));
        Value first = ids(segment, field)
                .min(Comparator.comparing(id -> !isOfSite(id)))
                .orElseThrow();
        if (!chosen.text().equals(chosen.component(1))) {
            warnings.accept(Composites.cutAtDelimiter(chosen, chosen.text()));
        }
        boolean ofPid = segment.is("PID");
        return known.apply(new NamedId(
                requireNonNull(Composites.extended(chosen, IdentifierKind.PATIENT_ID))
                        .orIssuedBy(senderIssuer),
                chosen.checked(IdentifierKind.ISSUER, chosen.text(4, 2)),
                new Identifier(first.text(), Composites.issuer(first)).orIssuedBy(siteIssuer),
                ofPid ? name(segment.repetitions(5)) : null,
                ofPid && !chosen.text(4, 2).isEmpty() ? Times.day(segment.field(7)) : null));
    }

    public PatientFacts facts(Segment pid) {
        Identifier id = identifier(pid, idField(pid));
        Details.Builder details = Details.builder();
        identities(pid, id, details);
        demographics(pid, details);
        Remarks remarks = message.all("PID").size() == 1 ? medical(details) : Remarks.NONE;
        Value birth = pid.field(7);
        LocalDate born = Times.day(birth);
        LocalTime bornAt = born == null ? null : Times.timeOfDay(birth);
        details.text(
                Detail.BIRTH_TIME,
                bornAt != null ? bornAt.toString() : birth.isGiven() && !birth.isPresent() ? "" : null);
        return new PatientFacts(
                id,
                pid.repetitions(5).stream().anyMatch(Value::isGiven)
                        ? Change.to(name(pid.repetitions(5)))
                        : Change.keep(),
                born != null || (birth.isGiven() && !birth.isPresent()) ? Change.to(born) : Change.keep(),
                pid.field(8).isGiven() ? Change.to(sex(pid.field(8).text())) : Change.keep(),
                details.build(),
                remarks);
    }

    /** Unchecked. An account or social security number is the last resort; then the site's issuer decides, then the type MR or PI. */
    public Optional<Value> chosen(Segment segment, int field) {
        return ids(segment, field)
                .min(Comparator.<Value, Boolean>comparing(id -> NO_RECORD_NUMBER.contains(id.text(5)))
                        .thenComparing(id -> !isOfSite(id))
                        .thenComparing(id -> !id.text(5).matches("MRN?|PI")));
    }

    /** PID-3, or PID-2 in the merges of versions that kept the person's ID there. */
    public int idField(Segment pid) {
        return message.event().matches("A18|A39")
                        && chosen(pid, 3).isEmpty()
                        && chosen(pid, 2).isPresent()
                ? 2
                : 3;
    }

    private static Stream<Value> ids(Segment segment, int field) {
        return segment.repetitions(field).stream().filter(id -> !id.text().isEmpty());
    }

    private boolean isOfSite(Value id) {
        return !siteIssuer.isEmpty()
                && (id.text(4, 1).equals(siteIssuer) || id.text(4, 2).equals(siteIssuer));
    }

    private void identities(Segment pid, Identifier id, Details.Builder details) {
        Value chosen = chosen(pid, idField(pid)).orElseThrow();
        if (!chosen.text(4, 2).isEmpty()) {
            details.text(Detail.ISSUER_UNIVERSAL_ID, chosen.text(4, 2))
                    .text(Detail.ISSUER_UNIVERSAL_ID_TYPE, chosen.text(4, 3));
        }
        List<Code> others = Stream.of(3, 2, 4)
                .flatMap(field -> pid.repetitions(field).stream())
                .filter(other ->
                        !other.text().isEmpty() && !id.mayBe(new Identifier(other.text(), Composites.issuer(other))))
                .map(other -> new Code(other.text(), Composites.issuer(other), other.text(5)))
                .toList();
        details.codes(Detail.OTHER_IDS, others.isEmpty() ? null : others);
        pid.repetitions(5).stream()
                .filter(name -> name.text(7).matches("[MB]"))
                .findFirst()
                .ifPresent(name -> details.text(Detail.BIRTH_NAME, Composites.personName(name)));
        List<Value> aliases = Stream.concat(
                        pid.repetitions(9).stream(),
                        pid.repetitions(5).stream()
                                .skip(1)
                                .filter(name -> name.text(7).equals("A")))
                .toList();
        details.list(Detail.OTHER_NAMES, Composites.each(aliases, Composites::personName))
                .text(Detail.MOTHERS_BIRTH_NAME, Composites.given(pid.field(6), Composites::personName));
    }

    private void demographics(Segment pid, Details.Builder details) {
        List<Segment> notes = message.segments().stream()
                .dropWhile(segment -> !segment.equals(pid))
                .skip(1)
                .takeWhile(segment -> segment.is("NTE") || segment.is("PD1"))
                .filter(segment -> segment.is("NTE"))
                .toList();
        KeptField.ADDRESS.read(pid.repetitions(11), details);
        details.text(Detail.DECEASED, death(pid))
                .text(Detail.REGION, Composites.given(pid.field(11), address -> address.text(4)))
                .text(Detail.COUNTRY, Composites.given(pid.field(11), address -> address.text(6)))
                .list(
                        Detail.PHONES,
                        Composites.each(
                                Stream.concat(pid.repetitions(13).stream(), pid.repetitions(14).stream())
                                        .toList(),
                                Composites::phone))
                .text(Detail.EMAIL, email(pid))
                .codes(Detail.LANGUAGE, Composites.each(List.of(pid.field(15)), PatientMapping::language))
                .text(Detail.RELIGION, Composites.given(pid.field(17), Composites::codeText))
                .text(Detail.ETHNIC_GROUP, Composites.given(pid.field(22).or(pid.field(10)), Composites::codeText))
                .text(Detail.PATIENT_COMMENTS, Composites.comments(notes));
    }

    private Remarks medical(Details.Builder details) {
        Segment pv1 = message.first("PV1");
        AllergyMapping allergies = new AllergyMapping(message);
        Map<Detail, Instant> times = Measurements.read(message.all("OBX"), zone, details, warnings);
        List<String> ambulatory = Composites.each(pv1.repetitions(15), Value::text);
        if (ambulatory != null) {
            List<String> needs = ambulatory.stream()
                    .map(AMBULATORY_NEEDS::get)
                    .filter(Objects::nonNull)
                    .toList();
            // No B6 does not say "not pregnant"; only a null takes the statement back.
            details.text(Detail.PREGNANCY, ambulatory.contains(PREGNANT) ? "3" : ambulatory.isEmpty() ? "" : null)
                    .text(Detail.SPECIAL_NEEDS, ambulatory.equals(List.of(PREGNANT)) ? null : String.join(", ", needs));
        }
        details.text(
                        Detail.CONFIDENTIALITY,
                        Composites.given(
                                pv1.field(16),
                                vip -> vip.text().matches("[N0]")
                                        ? ""
                                        : vip.text().matches("[Y1]") ? "VIP" : Composites.codeText(vip)))
                .list(Detail.ALLERGIES, allergies.allergens())
                .codes(
                        Detail.INSURANCE_PLANS,
                        Composites.each(
                                message.all("IN1").stream()
                                        .map(in1 -> in1.field(2))
                                        .toList(),
                                Composites::code))
                .text(
                        Detail.MILITARY_RANK,
                        Composites.given(message.first("PD1").field(20), Composites::codeText))
                .text(
                        Detail.BRANCH_OF_SERVICE,
                        Composites.given(message.first("PD1").field(19), Composites::codeText));
        return allergies.remarks(times);
    }

    /** The legal name, in each writing that is sent. */
    private static @Nullable String name(List<Value> repetitions) {
        String[] writings = {"", "", ""};
        List<Value> names = repetitions.stream()
                .filter(Value::isPresent)
                .sorted(Comparator.comparing(name -> !name.text(7).equals("L")))
                .toList();
        for (Value name : names) {
            String text = Composites.personName(name);
            boolean ideographs = text.codePoints().anyMatch(Character::isIdeographic);
            int writing = switch (name.text(8)) {
                case "I" -> 1;
                case "P" -> 2;
                default -> ideographs && names.size() > 1 ? 1 : 0;
            };
            writings[writing] = writings[writing].isEmpty() ? text : writings[writing];
        }
        String name = String.join("=", writings).replaceFirst("=+$", "");
        return name.isEmpty() ? null : name;
    }

    /** Many senders give only the code, which DICOM cannot carry without scheme and meaning. */
    private static Code language(Value field) {
        Code code = Composites.code(field);
        String name = Locale.forLanguageTag(code.value()).getDisplayLanguage(Locale.ENGLISH);
        boolean standard = !name.isEmpty() && !name.equalsIgnoreCase(code.value());
        return new Code(
                code.value(),
                !code.scheme().isEmpty() ? code.scheme() : standard ? "RFC5646" : Code.LOCAL_SCHEME,
                code.meaning().isEmpty() && standard ? name : code.text());
    }

    /** PID-30 or PID-29. Only "N" or a null takes a death back. */
    private static @Nullable String death(Segment pid) {
        String indicator = pid.field(30).text().toUpperCase(Locale.ROOT);
        String day = pid.field(29).text();
        if (indicator.matches("NO?")) {
            return "";
        }
        if (day.matches("[12]\\d{7}.*")) {
            return day.substring(0, 4) + "-" + day.substring(4, 6) + "-" + day.substring(6, 8);
        }
        return indicator.matches("Y|YES") ? "date unknown" : pid.field(30).isGiven() && indicator.isEmpty() ? "" : null;
    }

    private @Nullable String sex(String code) {
        return switch (Words.code(message.sender(), Hl7Sender.Table.SEX, code)) {
            case "M" -> "M";
            case "F" -> "F";
            case "O", "A", "N" -> "O";
            default -> null;
        };
    }

    /** Only what tells one person from another. */
    public PatientFacts identity(Segment pid) {
        return new PatientFacts(
                identifier(pid, 3),
                Change.to(name(pid.repetitions(5))),
                Change.to(Times.day(pid.field(7))),
                Change.to(sex(pid.field(8).text())),
                Details.NONE);
    }

    /** Many senders give only telephone numbers, which must not erase an address that was typed here. */
    private static @Nullable String email(Segment pid) {
        return pid.repetitions(13).stream()
                .map(contact -> contact.text(4))
                .filter(address -> address.contains("@"))
                .findFirst()
                .orElse(null);
    }
}

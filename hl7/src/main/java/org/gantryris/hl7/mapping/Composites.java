package org.gantryris.hl7.mapping;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.gantryris.common.PersonNames;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.site.Hl7Sender;
import org.jspecify.annotations.Nullable;

/** HL7's composite types as the department's values. Null always means that the field says nothing. */
final class Composites {
    private Composites() {}

    static @Nullable String given(Value field, Function<Value, String> reader) {
        return field.isGiven() ? reader.apply(field) : null;
    }

    static <T> @Nullable List<T> each(List<Value> repetitions, Function<Value, T> reader) {
        return repetitions.stream().anyMatch(Value::isGiven)
                ? repetitions.stream().filter(Value::isPresent).map(reader).toList()
                : null;
    }

    /** The warning for an identifier in which the sender did not escape a delimiter. */
    static String cutAtDelimiter(Value field, String read) {
        return field.place() + " is read as " + read + "; what follows its ampersand or tilde is left out";
    }

    /** XPN, which puts the suffix before the prefix. */
    static String personName(Value name) {
        return PersonNames.of(name.phrase(1), name.phrase(2), name.text(3), name.text(5), name.text(4));
    }

    /** XCN, which begins with an ID. A sender that gives only that has put the name there, or has no other. */
    static String staffName(Value name) {
        String parts = PersonNames.of(name.text(2), name.text(3), name.text(4), name.text(6), name.text(5));
        return parts.isEmpty() && !name.text(1).matches("\\d*") ? PersonNames.of(name.text(1)) : parts;
    }

    /** The ID in an XCN. A doctor who is named without one has none, whoever was there before. */
    static @Nullable List<Code> staffId(Value name) {
        boolean hasId = !name.text(1).isEmpty()
                && (name.text(1).matches("\\d+") || !name.text(2).isEmpty());
        return !name.isGiven()
                ? null
                : hasId
                        ? List.of(new Code(
                                name.text(1), name.text(9).isEmpty() ? Code.LOCAL_SCHEME : name.text(9), name.text(1)))
                        : List.of();
    }

    /** NDL, an XCN in subcomponents; some senders write components all the same. */
    static String nestedStaffName(Value name) {
        String parts =
                PersonNames.of(name.text(1, 2), name.text(1, 3), name.text(1, 4), name.text(1, 6), name.text(1, 5));
        return parts.isEmpty() && !name.text(2).matches("\\d+.*") ? staffName(name) : parts;
    }

    static Code code(Value field) {
        return code(field, 1);
    }

    /** CE and CWE hold a code at component 1 and an alternate at 4. */
    static Code code(Value field, int first) {
        return new Code(field.phrase(first), field.text(first + 2), field.component(first + 1));
    }

    /** A code that the sender's entry maps is the catalogue's, under the catalogue's name. */
    static Code procedureCode(Value field, Hl7Sender sender) {
        String mapped = Words.own(sender, Hl7Sender.Table.PROCEDURE, field.text());
        return mapped.equals(field.text()) ? code(field) : new Code(mapped, Code.LOCAL_SCHEME, "");
    }

    /** Senders put plain words where the code belongs, and none of them may be lost. */
    static String codeText(Value field) {
        return new Code(field.component(1), field.text(3), field.component(2)).text();
    }

    /** EI. */
    static @Nullable Identifier entity(Value field, IdentifierKind kind) {
        return Identifier.ofNullable(
                field.identifier(kind),
                field.checked(IdentifierKind.ISSUER, field.text(2).isEmpty() ? field.text(3) : field.text(2)));
    }

    /** CX. */
    static @Nullable Identifier extended(Value field, IdentifierKind kind) {
        return Identifier.ofNullable(field.identifier(kind), field.checked(IdentifierKind.ISSUER, issuer(field)));
    }

    static String issuer(Value extended) {
        return extended.text(4, 1).isEmpty() ? extended.text(4, 2) : extended.text(4, 1);
    }

    /** XAD. */
    static String address(Value field) {
        String street = field.text(1).isEmpty() ? (field.text(1, 2) + " " + field.text(1, 3)).strip() : field.phrase(1);
        return Stream.of(street, field.phrases(", ", 2, 3, 4, 5, 6))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    /** XTN, as one text or in parts. */
    static String phone(Value field) {
        return Stream.of(field.text(1), field.text(12), field.joined(" ", 5, 6, 7))
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** PL: point of care, room and bed. */
    static String location(Value field) {
        String place = field.phrases(", ", 1, 2, 3);
        return place.isEmpty() ? field.phrases(", ", 9, 4) : place;
    }

    /** The comments of NTE segments, one a line. */
    static @Nullable String comments(List<Segment> notes) {
        List<String> given = notes.stream()
                .map(note -> note.text(3))
                .filter(Objects::nonNull)
                .toList();
        return given.isEmpty() ? null : String.join("\n", given);
    }
}

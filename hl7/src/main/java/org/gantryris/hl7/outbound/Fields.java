package org.gantryris.hl7.outbound;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Identifier;
import org.gantryris.common.PersonNames;
import org.gantryris.hl7.message.AsSent;
import org.gantryris.hl7.message.Times;
import org.gantryris.order.Priority;
import org.gantryris.order.RequestedProcedure;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** The department's values as components of HL7's composite types. */
final class Fields {
    private Fields() {}
    /** XPN, which puts the suffix before the prefix. */
    static String[] personName(String name) {
        return IntStream.of(0, 1, 2, 4, 3)
                .mapToObj(part -> PersonNames.part(name, part))
                .toArray(String[]::new);
    }
    /** XCN, which begins with an ID. */
    static String[] staffName(String name) {
        return Stream.concat(Stream.of(""), Arrays.stream(personName(name))).toArray(String[]::new);
    }
    /** CE. */
    static String[] code(Code code) {
        return new String[] {code.value(), code.meaning(), code.scheme()};
    }
    /** EI. */
    static String[] entity(@Nullable Identifier number) {
        return number == null ? new String[0] : new String[] {number.value(), number.issuer()};
    }
    /** CX. */
    static String[] extended(@Nullable Identifier number) {
        return number == null ? new String[0] : new String[] {number.value(), "", "", number.issuer()};
    }

    /** The accession number stands in for a filler number that nobody gave. */
    static String[] filler(RequestedProcedure procedure) {
        return entity(
                requireNonNullElse(
                        procedure.order().numbers().filler(), new Identifier(procedure.accessionNumber(), "")),
                procedure.order().details().text(Detail.FILLER_NUMBER_AS_SENT));
    }

    /** With the universal ID that it came with. */
    static String[] entity(@Nullable Identifier number, String asSent) {
        return AsSent.read(asSent).stream()
                .filter(value -> number != null && value.text().equals(number.value()))
                .map(value -> IntStream.rangeClosed(1, 4).mapToObj(value::text).toArray(String[]::new))
                .findFirst()
                .orElseGet(() -> entity(number));
    }

    static String priority(@Nullable Priority priority) {
        return priority == null
                ? ""
                : switch (priority) {
                    case STAT -> "S";
                    case HIGH -> "A";
                    case MEDIUM -> "T";
                    case ROUTINE, LOW -> "R";
                };
    }
    /** The site's wall clock; with its offset only where that is asked for, as older receivers do not expect one. */
    static String time(@Nullable Instant time, Site site, Hl7Destination to) {
        String stamp = time == null ? "" : Times.stamp(time, site.zone());
        return to.offsets() || time == null ? stamp : stamp.substring(0, 14);
    }
}

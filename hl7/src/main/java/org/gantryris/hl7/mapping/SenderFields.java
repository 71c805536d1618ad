package org.gantryris.hl7.mapping;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gantryris.common.IdentifierKind;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Times;
import org.gantryris.hl7.message.Value;
import org.gantryris.site.Hl7Sender;
import org.gantryris.site.Modalities;
import org.gantryris.site.Site;
import org.gantryris.site.Station;
import org.jspecify.annotations.Nullable;

/** Reads the values whose place a sender's entry in the site file may override. */
final class SenderFields {

    private final Message message;
    private final Site site;
    private final Function<String, Segment> nearby;

    /** A text with the field that it was read from. */
    record Found(Value field, String text) {
        static Found at(Value field) {
            return new Found(field, field.text());
        }

        String identifier(IdentifierKind kind) {
            return field.checked(kind, text);
        }
    }

    /** {@code nearby} gives the segment of a name that belongs to the step in hand. */
    SenderFields(Message message, Site site, Function<String, Segment> nearby) {
        this.message = message;
        this.site = site;
        this.nearby = nearby;
    }

    /** The first of the usual places that holds something, unless the sender has a place of its own. */
    Found find(Hl7Sender.Value value, Found... usual) {
        return own(value)
                .orElseGet(() -> Arrays.stream(usual)
                        .filter(found -> !found.text().isEmpty())
                        .findFirst()
                        .orElse(usual[0]));
    }

    String modality(Found... usual) {
        Found found = find(Hl7Sender.Value.MODALITY, usual);
        String code = Words.code(message.sender(), Hl7Sender.Table.MODALITY, found.text());
        // RAD, of HL7 table 0074, says nothing.
        return code.equals("RAD") ? "" : Modalities.term(found.field().checked(IdentifierKind.MODALITY, code));
    }

    @Nullable
    Instant start(Found... usual) {
        Found found = find(Hl7Sender.Value.START, usual);
        return Times.instant(found.field(), found.text(), message.zone(site.zone()));
    }

    /** Named AE titles are kept, known or not. A hint counts only if it is a station's AE title or name. */
    List<String> stations(List<Value> named, Value... hints) {
        Optional<Found> own = own(Hl7Sender.Value.STATION);
        List<String> titles = own.map(Stream::of)
                .orElseGet(() -> named.stream().map(Found::at))
                .filter(found -> !found.text().isEmpty())
                .map(found -> site.stationCalled(found.text())
                        .map(Station::aeTitle)
                        .orElseGet(() -> found.identifier(IdentifierKind.AE_TITLE)))
                .distinct()
                .toList();
        if (!titles.isEmpty() || own.isPresent()) {
            return titles;
        }
        return Arrays.stream(hints)
                .flatMap(hint -> Stream.of(hint.text(1), hint.text(2)))
                .flatMap(text -> site.stationCalled(text).stream())
                .map(Station::aeTitle)
                .limit(1)
                .toList();
    }

    private Optional<Found> own(Hl7Sender.Value value) {
        return Optional.ofNullable(message.sender().fields().get(value)).map(place -> {
            Segment segment = nearby.apply(place.segment());
            // A segment that stands once in the message speaks for all its orders.
            Segment chosen = segment.exists() || message.all(place.segment()).size() > 1
                    ? segment
                    : message.first(place.segment());
            Value field = chosen.field(place.field());
            return new Found(field, field.text(place.component(), place.subcomponent()));
        });
    }
}

package org.gantryris.hl7.mapping;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.IdentifierKind;
import org.gantryris.hl7.message.AsSent;
import org.gantryris.hl7.message.Hl7Error;
import org.gantryris.hl7.message.Message;
import org.gantryris.hl7.message.Segment;
import org.gantryris.hl7.message.Value;
import org.gantryris.order.OrderNumbers;

/**
 * An ORC with one of its OBR segments, which may be absent, and the segments that go with the two.
 *
 * @param others those after the OBR first, then those after the ORC
 */
public record OrderItem(
        Segment orc, Segment obr, List<Segment> others, List<Segment> orderNotes, List<Segment> procedureNotes) {

    /** Segments may come in any order where that leaves no doubt; otherwise each belongs to the one before it. */
    public static List<OrderItem> of(Message message) {
        List<Segment> orcs = message.all("ORC");
        List<Segment> obrs = message.all("OBR");
        if (orcs.isEmpty()) {
            throw new Hl7Error(
                    Hl7Error.Kind.SEGMENT_SEQUENCE, message.first("ORC").place(0), "The segment is missing");
        }
        Map<Segment, List<Segment>> following = new HashMap<>();
        Map<Segment, List<Segment>> requests = new HashMap<>();
        List<Segment> studies = message.all("ZDS");
        Segment orc = orcs.get(0);
        Segment owner = orc;
        boolean aboutPatient = false;
        for (Segment segment : message.segments()) {
            aboutPatient = segment.is("PID") || (aboutPatient && (segment.is("NTE") || segment.is("PD1")));
            if (segment.is("ORC")) {
                orc = segment;
                owner = segment;
            } else if (segment.is("OBR")) {
                owner = segment;
                requests.computeIfAbsent(orderOf(segment, orcs, obrs, orc), key -> new ArrayList<>())
                        .add(segment);
            } else if (!aboutPatient) {
                boolean paired = segment.is("ZDS") && studies.size() == obrs.size();
                following
                        .computeIfAbsent(paired ? obrs.get(studies.indexOf(segment)) : owner, key -> new ArrayList<>())
                        .add(segment);
            }
        }
        List<OrderItem> items = new ArrayList<>();
        for (Segment each : orcs) {
            List<Segment> ofOrder = following.getOrDefault(each, List.of());
            for (Segment obr : requests.getOrDefault(each, List.of(Segment.absent("OBR")))) {
                List<Segment> ofRequest = following.getOrDefault(obr, List.of());
                items.add(new OrderItem(
                        each,
                        obr,
                        Stream.concat(ofRequest.stream(), ofOrder.stream()).toList(),
                        named(ofOrder, "NTE"),
                        named(ofRequest, "NTE")));
            }
        }
        return items;
    }

    private static Segment orderOf(Segment obr, List<Segment> orcs, List<Segment> obrs, Segment before) {
        String placer = obr.field(2).text();
        List<Segment> numbered = placer.isEmpty()
                ? List.of()
                : orcs.stream()
                        .filter(orc -> orc.field(2).text().equals(placer))
                        .toList();
        if (numbered.size() == 1) {
            return numbered.get(0);
        }
        boolean allNeedOne = orcs.stream().noneMatch(orc -> orc.field(1).text().matches("CA|DC|SC|OC|OD|HD|RL"));
        return orcs.size() == obrs.size() && allNeedOne ? orcs.get(obrs.indexOf(obr)) : before;
    }

    private static List<Segment> named(List<Segment> segments, String name) {
        return segments.stream().filter(segment -> segment.is(name)).toList();
    }

    List<Segment> all(String name) {
        return named(Stream.concat(Stream.of(orc, obr), others.stream()).toList(), name);
    }

    Segment first(String name) {
        return all(name).stream().findFirst().orElseGet(() -> Segment.absent(name));
    }

    /** Equal for two items that say the same. What stands before all items goes with the first, and does not count. */
    List<String> wording(Set<Segment> opening) {
        return Stream.concat(Stream.of(orc, obr), others.stream())
                .filter(segment -> !opening.contains(segment))
                .map(Segment::withoutSetId)
                .toList();
    }

    public String control() {
        return orc.field(1).text().toUpperCase(Locale.ROOT);
    }

    public Value placerNumber() {
        return obr.field(2).text().isEmpty() || !orc.field(2).text().isEmpty() ? orc.field(2) : obr.field(2);
    }

    /** Only those that have more than a value and a namespace. */
    public Details numbersAsSent() {
        Details.Builder details = Details.builder();
        Map.of(Detail.PLACER_NUMBER_AS_SENT, placerNumber(), Detail.FILLER_NUMBER_AS_SENT, fillerNumber())
                .forEach((detail, number) ->
                        details.text(detail, number.text(3).isEmpty() ? null : AsSent.of(List.of(number))));
        return details.build();
    }

    private Value fillerNumber() {
        return orc.field(3).text().isEmpty() ? obr.field(3) : orc.field(3);
    }

    public OrderNumbers numbers() {
        return new OrderNumbers(
                Composites.entity(placerNumber(), IdentifierKind.ORDER_NUMBER),
                Composites.entity(fillerNumber(), IdentifierKind.ORDER_NUMBER),
                null);
    }
}

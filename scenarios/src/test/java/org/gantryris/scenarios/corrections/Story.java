package org.gantryris.scenarios.corrections;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.gantryris.scenarios.Messages;
import org.gantryris.scenarios.Scenario;

/** A day of a department's feeds, from a seed: the messages in their true order, and what must be so after them. */
final class Story {
    private static final List<String> SIDES = List.of("L", "R", "B");
    private static final List<String> ALLERGENS = List.of("Iodine", "Latex", "Nuts", "Gadolinium");

    final List<String> messages = new ArrayList<>();
    final List<Order> orders = new ArrayList<>();
    private final Random random;

    static final class Person {
        String id;
        String family = "First";
        List<String> allergies = List.of();

        String pid(String under) {
            return "PID|1||" + under + "||" + family + "^" + id + "||19700312|F";
        }
    }

    static final class Order {
        Person person;
        String accession;
        String code = "K1";
        String side;
        boolean recoded;
        boolean held;
        boolean cancelled;
        boolean reported;
        String report = "";
        boolean approved;
    }

    Story(long seed, int people) {
        random = new Random(seed);
        for (int i = 0; i < people; i++) {
            live("P" + i);
        }
    }

    private void live(String id) {
        Person person = new Person();
        person.id = id;
        send("ADT^A04", person.pid(id));
        List<Order> own = new ArrayList<>();
        for (int event = 0; event < 14; event++) {
            int choice = random.nextInt(10);
            if (own.isEmpty() || choice == 0) {
                own.add(place(person, id));
            } else if (choice == 1) {
                // An order under a second ID, which is then merged.
                String duplicate = id + "D" + event;
                own.add(place(person, duplicate));
                send("ADT^A40", person.pid(id), "MRG|" + duplicate);
            } else if (choice < 4) {
                describe(person);
            } else {
                goOn(own.get(random.nextInt(own.size())));
            }
        }
    }

    private Order place(Person person, String underId) {
        Order order = new Order();
        order.person = person;
        order.accession = "A" + orders.size();
        order.side = pick(SIDES);
        orders.add(order);
        orm("NW", order, underId);
        return order;
    }

    private void describe(Person person) {
        person.family = "Name" + messages.size();
        person.allergies =
                ALLERGENS.stream().filter(allergen -> random.nextBoolean()).toList();
        send(
                "ADT^A08",
                person.pid(person.id),
                person.allergies.isEmpty()
                        ? "AL1|1||\"\""
                        : person.allergies.stream().map("AL1|1||^"::concat).collect(Collectors.joining("\r")));
    }

    private void goOn(Order order) {
        int choice = random.nextInt(6);
        String id = order.person.id;
        if (order.cancelled && order.recoded) {
            // Under the same numbers, a new order with another code would add a procedure.
            place(order.person, id);
        } else if (order.cancelled) {
            order.cancelled = false;
            orm("NW", order, id);
        } else if (order.reported || (choice < 2 && !order.held)) {
            report(order);
        } else if (choice < 4) {
            order.code = "K" + random.nextInt(3);
            order.recoded |= !order.code.equals("K1");
            order.side = pick(SIDES);
            orm("XO", order, id);
        } else if (choice == 4) {
            order.held = !order.held;
            orm(order.held ? "HD" : "RL", order, id);
        } else {
            order.cancelled = true;
            order.held = false;
            orm("CA", order, id);
        }
    }

    private void report(Order order) {
        String words = "Finding " + messages.size() + ".";
        int choice = random.nextInt(4);
        order.reported = true;
        if (order.approved && choice == 0) {
            order.report = "";
            order.approved = false;
            oru(order, "X", "NTE|1");
        } else if (order.approved && choice == 1) {
            order.report += "\n\nAddendum:\n" + words;
            oru(order, "F", "OBX|1|TX|K&ADT||" + words);
        } else {
            oru(order, order.approved ? "C" : "F", "OBX|1|TX|GDT||" + words);
            order.report = words;
            order.approved = true;
        }
    }

    private void orm(String control, Order order, String underId) {
        send(
                "ORM^O01",
                order.person.pid(underId),
                Messages.segment("ORC", 1, control, 2, "PL" + order.accession, 9, now()),
                Messages.segment(
                        "OBR", 4, order.code + "^CT " + order.code, 18, order.accession, 24, "CT", 46, order.side));
    }

    private void oru(Order order, String status, String obx) {
        send(
                "ORU^R01",
                order.person.pid(order.person.id),
                Messages.segment("OBR", 18, order.accession, 22, now(), 25, status),
                obx);
    }

    private void send(String type, String... segments) {
        String sender = type.startsWith("ORU") ? "DICTATE" : "FEED";
        messages.add("MSH|^~\\&|" + sender + "|MAIN|||" + now() + "||" + type + "|S" + messages.size() + "|P|2.5.1\r"
                + String.join("\r", segments));
    }

    private String now() {
        return Messages.stamp(Scenario.NOW
                .minus(Duration.ofHours(8))
                .plusSeconds(10L * messages.size())
                .atZone(Scenario.ZONE));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}

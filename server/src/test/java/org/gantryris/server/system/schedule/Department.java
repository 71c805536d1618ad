package org.gantryris.server.system.schedule;

import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.util.List;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Hospital;

/** Two stations of a modality that no other test has, open 08:00-16:00 on weekdays, and two procedures for them. */
final class Department {
    final Api api;
    final String modality = Hospital.unique("M");
    final String first = modality + "A";
    final String second = modality + "B";
    /** 30 minutes. */
    final String scan = modality + "S";
    /** 15 minutes, three hours' gap, 45 minutes. */
    final String boneScan = modality + "N";

    Department(GantryServer server) {
        api = new Api(server);
        for (String station : List.of(first, second)) {
            api.ok(
                    "PUT",
                    "set-up/stations/" + station,
                    "{'modality':'%s','hours':{'mon-fri':'08:00-16:00'}}".formatted(modality));
        }
        api.ok(
                "PUT",
                "set-up/procedures/" + scan,
                "{'booking':'required','steps':[{'modality':'%s','minutes':30}]}".formatted(modality));
        api.ok(
                "PUT",
                "set-up/procedures/" + boneScan,
                "{'booking':'required','steps':[{'modality':'%s','minutes':15},{'modality':'%s','minutes':45,'gapMinutes':180}]}"
                        .formatted(modality, modality));
    }
    /** A time on Monday, 6 January 2042. */
    static String at(String time) {
        return "2042-01-06T" + time + ":00+01:00";
    }

    static String booking(String station, String time) {
        return "{'station':'%s','start':'%s'}".formatted(station, at(time));
    }

    static List<String> places(List<JsonObject> slots) {
        return slots.stream()
                .map(slot -> slot.getString("station") + " " + slot.getString("start"))
                .toList();
    }

    static List<JsonObject> members(JsonValue object, String name) {
        return object.asJsonObject().getJsonArray(name).getValuesAs(JsonObject.class);
    }

    int patient(String details) {
        return api.ok("POST", "patients", "{'name':'Slot^Sam','notDuplicate':true,'details':{%s}}".formatted(details))
                .asJsonObject()
                .getInt("id");
    }

    JsonObject order(int patient, String code, String priority) {
        return api.ok(
                        "POST",
                        "procedures",
                        "{'patient':%d,'code':'%s','priority':'%s'}".formatted(patient, code, priority))
                .asJsonObject();
    }
    /** The path of the order's first step. */
    static String path(JsonObject order) {
        return "steps/" + members(order, "steps").get(0).getInt("id");
    }

    String step(int patient, String code) {
        return path(order(patient, code, "ROUTINE"));
    }

    String step() {
        return step(patient(""), scan);
    }

    JsonObject book(String step, String station, String time) {
        return api.ok("PUT", step + "/booking", booking(station, time)).asJsonObject();
    }

    List<String> slots(String code, int limit) {
        return places(api.list("slots?procedure=%s&from=%s&limit=%d".formatted(code, at("00:00"), limit)));
    }

    Api user(String role, boolean mayOverbook) {
        String name = Hospital.unique("u");
        api.ok(
                "PUT",
                "users/" + name,
                "{'roles':['%s'],'mayOverbook':%s,'password':'a-long-test-password'}".formatted(role, mayOverbook));
        return new Api(api.server(), name, "a-long-test-password");
    }
}

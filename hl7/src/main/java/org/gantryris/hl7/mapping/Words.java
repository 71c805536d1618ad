package org.gantryris.hl7.mapping;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gantryris.site.Hl7Sender;

/** Reads a code as HL7 has it, whether the sender wrote that, the word for it, or a code of its own that its entry maps. */
public final class Words {
    private static final Map<Hl7Sender.Table, Map<String, String>> CODES = Map.of(
            Hl7Sender.Table.ORDER_CONTROL,
                    words("NW NEW, XO CHANGE UPDATE, CA CANCEL, DC DISCONTINUE, HD HOLD, RL RELEASE"),
            Hl7Sender.Table.ORDER_STATUS,
                    words(
                            "SC SCHEDULED, HD HOLD ONHOLD HELD, IP INPROGRESS INPROCESS STARTED, CM COMPLETE COMPLETED, CA CANCELED CANCELLED, DC DISCONTINUED"),
            Hl7Sender.Table.PRIORITY,
                    words(
                            "S STAT EMERGENCY EMERGENT, A ASAP URGENT HIGH, R ROUTINE NORMAL, P PREOP, C CALLBACK, T TIMED TIMINGCRITICAL MEDIUM"),
            Hl7Sender.Table.MODALITY, words("MR NMR MRI, NM NMS, US RUS CUS OUS VUS, PT PET"),
            Hl7Sender.Table.APPOINTMENT_STATUS, words("CANCELLED CANCELED DELETED DC DISCONTINUED, NOSHOW"),
            Hl7Sender.Table.RESULT_STATUS,
                    words(
                            "F FINAL SIGNED VERIFIED, P PRELIMINARY PRELIM, C CORRECTED CORRECTION AMENDED EDITED, X CANCELED CANCELLED, W WRONG, D DELETED, ADDENDUM ADT"),
            Hl7Sender.Table.SEX, words("M MALE, F FEMALE, O OTHER"),
            Hl7Sender.Table.PATIENT_CLASS, words("I INPATIENT, O OUTPATIENT, E EMERGENCY"));

    private static final Pattern BETWEEN_WORDS = Pattern.compile("[ _-]");

    private Words() {}

    /** In capitals. What is not known comes back so too, to be named in the answer. */
    public static String code(Hl7Sender sender, Hl7Sender.Table table, String text) {
        String upper = own(sender, table, text).toUpperCase(Locale.ROOT);
        return CODES.getOrDefault(table, Map.of())
                .getOrDefault(BETWEEN_WORDS.matcher(upper).replaceAll(""), upper);
    }

    /** Only the sender's entry is asked. */
    static String own(Hl7Sender sender, Hl7Sender.Table table, String text) {
        return sender.codes().getOrDefault(table, Map.of()).getOrDefault(text.toUpperCase(Locale.ROOT), text);
    }

    public static String advice(Hl7Sender.Table table) {
        return "the sender's option codes." + table.key() + " can map it";
    }

    /** Each group is a code and the words for it. */
    private static Map<String, String> words(String groups) {
        Map<String, String> codes = new HashMap<>();
        Stream.of(groups.split(", "))
                .map(group -> group.split(" "))
                .forEach(group -> Stream.of(group).forEach(word -> codes.put(word, group[0])));
        return Map.copyOf(codes);
    }
}

package org.gantryris.site.file;

import java.time.Duration;
import java.util.List;
import org.gantryris.site.SafetyWords;
import org.gantryris.site.ScreeningForm;
import org.gantryris.site.SiteSettings;

/** The keys under {@code site.appointments}, {@code site.warnings} and {@code site.kidney}, and of screening forms. */
final class DeskGrammar {
    private DeskGrammar() {}

    static SiteSettings.Appointments appointments(Setting keys) {
        return new SiteSettings.Appointments(
                Duration.ofMinutes(keys.number("transferMinutes", 0, 240, 10)),
                keys.flag("confirmation"),
                keys.find("reminderHours")
                        .map(hours -> Duration.ofHours(hours.number(1, 720)))
                        .orElse(null));
    }

    static SafetyWords safetyWords(Setting keys) {
        return new SafetyWords(words(keys, "implants"), words(keys, "contrastAgents"));
    }

    private static List<String> words(Setting keys, String name) {
        return keys.list(name).stream()
                .map(word -> word.matching(".{3,64}", "words of 3 to 64 characters"))
                .toList();
    }

    static SiteSettings.Kidney kidney(Setting keys) {
        return new SiteSettings.Kidney(
                keys.number("minEgfr", 0, 200, 30), Duration.ofDays(keys.number("maxAgeDays", 1, 3650, 90)));
    }

    static ScreeningForm screeningForm(Setting form) {
        String name = form.get("name").matching("[\\w-]{1,32}", "up to 32 letters, digits or hyphens");
        List<String> questions = form.get("questions").list().stream()
                .map(Setting::text)
                .filter(question -> !question.isEmpty())
                .distinct()
                .toList();
        if (questions.isEmpty() || questions.size() > 50) {
            throw form.get("questions").mustBe("1 to 50 questions");
        }
        return new ScreeningForm(
                name,
                form.text("title", name),
                questions,
                form.number("validDays", 1, 3650, 30),
                form.flag("kidneyFunction"),
                form.flag("notForMen"),
                form.number("maxAge", 0, 200, 200));
    }
}

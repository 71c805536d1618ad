package org.gantryris.web.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.ext.ParamConverter;
import jakarta.ws.rs.ext.ParamConverterProvider;
import jakarta.ws.rs.ext.Provider;
import java.lang.annotation.Annotation;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Optional;
import org.gantryris.common.Refusal;
import org.gantryris.common.Texts;
import org.jspecify.annotations.Nullable;

/** Reads the values of a request. JAX-RS would answer 404 to one that it cannot convert, and not say which. */
@Provider
public class Parameters implements ParamConverterProvider {
    @Override
    public <T> @Nullable ParamConverter<T> getConverter(
            Class<T> type, java.lang.reflect.Type generic, Annotation[] annotations) {
        Optional<String> name = Arrays.stream(annotations)
                .filter(QueryParam.class::isInstance)
                .map(each -> ((QueryParam) each).value())
                .findFirst();
        if (name.isEmpty() || type == String.class) {
            return null;
        }
        return new ParamConverter<>() {
            @Override
            @SuppressWarnings("unchecked")
            public @Nullable T fromString(@Nullable String text) {
                return text == null ? null : (T) read(name.get(), type, text);
            }

            @Override
            public String toString(T value) {
                return value.toString();
            }
        };
    }

    private static Object read(String name, Class<?> type, String text) {
        if (type == Instant.class) {
            return time(name, text);
        }
        if (type == LocalDate.class) {
            return date(name, text);
        }
        if (type.isEnum()) {
            return choice(name, type, text);
        }
        try {

            return type == long.class || type == Long.class
                    ? (Object) Long.parseLong(text)
                    : (Object) Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw invalid(name, text, "a whole number");
        }
    }

    static LocalDate date(String name, String text) {
        try {
            LocalDate date = LocalDate.parse(text);
            if (date.getYear() >= 1 && date.getYear() <= 9999) {
                return date;
            }
        } catch (DateTimeException e) {
            throw invalid(name, text, "a date such as 2030-01-31");
        }
        throw invalid(name, text, "in the years 1 to 9999");
    }

    /** A plus sign that was not encoded arrives as a space. */
    static Instant time(String name, String text) {
        try {
            OffsetDateTime time = OffsetDateTime.parse(text.strip().replace(' ', '+'));
            if (time.getYear() >= 1900 && time.getYear() <= 9000) {
                return time.toInstant();
            }
        } catch (DateTimeException e) {
            throw invalid(name, text, "a time with its offset, such as 2030-01-31T09:30:00+01:00");
        }
        throw invalid(name, text, "in the years 1900 to 9000");
    }

    static <T> T choice(String name, Class<T> type, String text) {
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.toString().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> invalid(
                        name,
                        text,
                        "one of " + Arrays.toString(type.getEnumConstants()).replaceAll("[\\[\\]]", "")));
    }

    static <T> T required(String name, @Nullable T value) {
        if (value == null) {
            throw new Refusal(Refusal.Reason.MISSING, name, "value-missing", "The request needs %s", name);
        }
        return value;
    }

    /** Empty if it is left out. */
    static String text(String name, @Nullable String value) {
        return Texts.typed(name, requireNonNullElse(value, "").strip());
    }

    static <T> T body(@Nullable T body) {
        return required("a JSON body", body);
    }

    static Refusal invalid(String name, String text, String wanted) {
        return new Refusal(
                Refusal.Reason.INVALID, name, "invalid-value", "%s must be %s, not \"%s\"", name, wanted, text);
    }
}

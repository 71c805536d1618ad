package org.gantryris.dicom.services.dose;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The units in which devices give one kind of value, each with its factor to the unit that Gantry keeps. */
enum Units {
    DOSE("mGy 1", "Gy 1000", "dGy 100", "cGy 10", "uGy 0.001"),
    DOSE_LENGTH("mGycm 1", "Gycm 1000", "mGymm 0.1", "Gym 100000"),
    DOSE_AREA(
            "Gycm2 1",
            "Gym2 10000",
            "dGycm2 0.1",
            "cGycm2 0.01",
            "mGycm2 0.001",
            "uGycm2 0.000001",
            "uGym2 0.01",
            "mGym2 10"),
    ACTIVITY("MBq 1", "GBq 1000", "kBq 0.001", "Bq 0.000001", "mCi 37", "uCi 0.037"),
    TIME("s 1", "ms 0.001", "min 60"),
    VOLTAGE("kV 1"),
    LENGTH("mm 1", "cm 10"),
    COUNT("{events} 1", "events 1", "1 1");

    @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
    private final Map<String, BigDecimal> factors;

    Units(String... units) {
        factors = Stream.of(units)
                .map(unit -> unit.split(" ", 2))
                .collect(Collectors.toUnmodifiableMap(unit -> plain(unit[0]), unit -> new BigDecimal(unit[1])));
    }

    /** No two units of one kind differ only in case. */
    private static String plain(String unit) {
        return unit.replaceAll("[.*·^ ]", "")
                .replaceAll("[µμ]", "u")
                .replace('²', '2')
                .toLowerCase(Locale.ROOT);
    }

    Optional<BigDecimal> convert(BigDecimal value, String unit) {
        return Optional.ofNullable(factors.get(plain(unit))).map(value::multiply);
    }
}

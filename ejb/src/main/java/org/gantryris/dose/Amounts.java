package org.gantryris.dose;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gantryris.site.DoseQuantity;
import org.jspecify.annotations.Nullable;

/** A value for each quantity that is known. */
public record Amounts(Map<DoseQuantity, BigDecimal> known) {
    public static final Amounts NONE = new Amounts(Map.of());

    public Amounts {
        known = Collections.unmodifiableMap(new TreeMap<>(known));
    }

    public @Nullable BigDecimal get(DoseQuantity quantity) {
        return known.get(quantity);
    }

    public boolean isEmpty() {
        return known.isEmpty();
    }

    /** Null makes it unknown. */
    public Amounts with(DoseQuantity quantity, @Nullable BigDecimal value) {
        Map<DoseQuantity, BigDecimal> changed = new HashMap<>(known);
        changed.compute(quantity, (key, old) -> value);
        return new Amounts(changed);
    }

    /** Each quantity with its like. CTDIvol is no sum, so the higher one stays. */
    public Amounts plus(Amounts other) {
        Map<DoseQuantity, BigDecimal> sum = new HashMap<>(known);
        other.known.forEach((quantity, value) ->
                sum.merge(quantity, value, quantity == DoseQuantity.CTDI_VOL ? BigDecimal::max : BigDecimal::add));
        return new Amounts(sum);
    }

    /** The other's values serve only where this has none. */
    Amounts orElse(Amounts other) {
        Map<DoseQuantity, BigDecimal> filled = new HashMap<>(other.known);
        filled.putAll(known);
        return new Amounts(filled);
    }

    boolean mixesPhantoms() {
        return known.containsKey(DoseQuantity.DLP_HEAD) && known.containsKey(DoseQuantity.DLP_BODY);
    }

    /** The DLPs of two phantoms stand in place of their sum, which means nothing. */
    public String describe() {
        Set<DoseQuantity> hidden =
                mixesPhantoms() ? Set.of(DoseQuantity.DLP) : Set.of(DoseQuantity.DLP_HEAD, DoseQuantity.DLP_BODY);
        return known.entrySet().stream()
                .filter(each -> !hidden.contains(each.getKey()))
                .map(each -> each.getKey().describe(each.getValue()))
                .collect(Collectors.joining("; "));
    }

    Map<String, Object> plain() {
        return known.entrySet().stream()
                .collect(Collectors.toMap(
                        each -> each.getKey().name(), each -> each.getValue().toPlainString()));
    }

    static Amounts ofPlain(@Nullable Object plain) {
        Map<DoseQuantity, BigDecimal> known = new HashMap<>();
        ((Map<?, ?>) requireNonNull(plain))
                .forEach((name, value) ->
                        known.put(DoseQuantity.valueOf(name.toString()), new BigDecimal(value.toString())));
        return new Amounts(known);
    }
}

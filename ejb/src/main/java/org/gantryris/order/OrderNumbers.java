package org.gantryris.order;

import java.util.Objects;
import java.util.stream.Stream;
import org.gantryris.common.Identifier;
import org.gantryris.common.IdentifierKind;
import org.jspecify.annotations.Nullable;

/** Whatever a command gives to name an order. */
public record OrderNumbers(
        @Nullable Identifier placer,
        @Nullable Identifier filler,
        @Nullable Identifier appointment) {
    public static final OrderNumbers NONE = new OrderNumbers(null, null, null);

    public OrderNumbers {
        Stream.of(placer, filler, appointment)
                .filter(Objects::nonNull)
                .forEach(number -> IdentifierKind.ORDER_NUMBER.check(number.value()));
    }

    @Override
    public String toString() {
        return Stream.of(placer, filler, appointment)
                .filter(Objects::nonNull)
                .findFirst()
                .map(Identifier::toString)
                .orElse("without a number");
    }
}

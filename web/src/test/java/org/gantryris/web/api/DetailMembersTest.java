package org.gantryris.web.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.gantryris.common.Code;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DetailMembersTest {
    private static Details read(Map<String, Object> members) {
        return DetailMembers.read(members, Detail.Owner.PATIENT);
    }

    @Test
    void whatIsReadIsWrittenTheSame() {
        Map<String, Object> members = Map.of(
                "weightKg",
                new BigDecimal("70.5"),
                "allergies",
                List.of("Latex", "Nuts"),
                "specialNeeds",
                "Wheelchair");

        assertThat(DetailMembers.write(read(members))).isEqualTo(members);
    }

    @Test
    void aNullClearsItsDetailAndTheOthersStay() {
        Details stored = read(Map.of("address", "Mill Lane", "occupation", "Baker"));

        Details changed = stored.with(read(Collections.singletonMap("address", null)), Detail.Owner.PATIENT);

        assertThat(DetailMembers.write(changed)).isEqualTo(Map.of("occupation", "Baker"));
    }

    @Test
    void aCodeIsWrittenAsAnObject() {
        Details details = Details.builder()
                .codes(Detail.DIAGNOSES, List.of(new Code("R51", "I10", "Headache")))
                .build();

        assertThat(DetailMembers.write(details))
                .containsEntry("diagnoses", List.of(Map.of("value", "R51", "scheme", "I10", "meaning", "Headache")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"shoeSize", "contrast", "otherIds"})
    void anUnknownDetailAnotherOwnersOrACodedOneIsRefused(String name) {
        assertThatThrownBy(() -> read(Map.of(name, "x")))
                .isInstanceOf(Refusal.class)
                .hasMessage(name + " is not a detail that can be given here");
    }

    @Test
    void anObjectIsNoText() {
        assertThatThrownBy(() -> read(Map.of("allergies", List.of(Map.of()))))
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith("allergies must be a text");
    }
}

package org.gantryris.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoginSettingsTest {
    @ParameterizedTest
    @CsvSource({
        "GANTRY_LDAP_URL, 127.0.0.1:389, ldaps://",
        "GANTRY_LDAP_URL, ldap://dc1, GANTRY_LDAP_BASE",
        "GANTRY_GROUPS_RECEPTONIST, Desk, names no role"
    })
    void aSlipStopsTheStart(String variable, String value, String told) {
        assertThatThrownBy(() -> LoginSettings.check(Map.of(variable, value))).hasMessageContaining(told);
    }
}

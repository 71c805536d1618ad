package org.gantryris.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
    @ParameterizedTest
    @CsvSource({
        "10.1.2.3, 10.1.2.3, true",
        "10.1.2.3, 10.1.2.2, false",
        "10.1.0.0/17, 10.1.127.255, true",
        "10.1.0.0/17, 10.1.128.0, false",
        "192.168.1.7/24, 192.168.1.200, true",
        "0.0.0.0/0, 255.1.1.1, true",
        "0.0.0.0/0, 0:0:0:0:0:0:0:1, false",
        "fd00::/8, fd12:0:0:0:0:0:0:1%2, true",
        "fd00::/8, fe80:0:0:0:0:0:0:1, false",
        "::ffff:10.1.2.3, 10.1.2.3, true",
        "10.1.2.3, '', false"
    })
    void aRangeAdmitsItsAddresses(String range, String caller, boolean admitted) {
        assertThat(new Addresses(List.of(Addresses.Range.parse(range).orElseThrow())).admit(caller))
                .isEqualTo(admitted);
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "10.1.2", "10.1.2.256", "010.1.2.3", "10.1.2.3/33", "::1/129", "1:2", "10.*"})
    void whatIsNoAddressIsRefused(String text) {
        assertThat(Addresses.Range.parse(text)).isEmpty();
    }
}

package org.gantryris.web.access;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossSiteTest {
    @ParameterizedTest
    @CsvSource({
        "GET, cross-site, https://other.example, false",
        "POST, , , false",
        "POST, same-origin, , false",
        "POST, none, , false",
        "POST, same-site, , true",
        "POST, cross-site, https://ris.example, true",
        "PUT, , https://RIS.example, false",
        "PUT, , https://ris.example:8443, true",
        "DELETE, , https://other.example, true",
        "POST, , null, true"
    })
    void aChangeThatABrowserSendsForAnotherSiteIsForged(String method, String site, String origin, boolean forged) {
        Map<String, String> headers = new HashMap<>(Map.of("Host", "ris.example"));
        headers.put("Sec-Fetch-Site", site);
        headers.put("Origin", origin);
        HttpServletRequest request = (HttpServletRequest) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {HttpServletRequest.class},
                (proxy, called, arguments) ->
                        called.getName().equals("getMethod") ? method : headers.get(arguments[0]));

        assertThat(CrossSite.forges(request)).isEqualTo(forged);
    }
}

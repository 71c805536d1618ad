package org.gantryris.server.system.pages;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.SoftAssertions;
import org.gantryris.server.system.Api;
import org.gantryris.server.system.Chromium;
import org.gantryris.server.system.GantryServer;
import org.gantryris.server.system.Resources;
import org.gantryris.server.system.Staff;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;

/** Every page and each kind of dialog, on the demo: by axe's rules, and on a tablet. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AccessibilityIT {
    @AutoClose
    private final GantryServer server = new GantryServer("accessibility").with("--demo");

    @AutoClose
    private final Chromium chromium = new Chromium();

    private final SoftAssertions softly = new SoftAssertions();

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void nothingIsSeriousAndNothingIsWiderThanATablet() throws IOException {
        Page tablet = chromium.openTablet(server.start());
        tablet.navigate("/");
        check(tablet, "login");
        Chromium.enter(tablet, "admin", GantryServer.ADMIN_PASSWORD);
        int reported = new Api(server)
                .list("procedures?status=REPORTED&limit=1")
                .get(0)
                .getInt("id");
        for (String name : Resources.pages()) {
            softly.assertThat(tablet.navigate("/" + name + "?q=Hartley&id="
                                    + (name.matches("(message|patient).*") ? 1 : reported))
                            .status())
                    .as(name)
                    .isEqualTo(200);
            check(tablet, name);
        }
        Staff staff = new Staff(tablet);
        Map.of(
                        "/waiting.xhtml",
                        "Book",
                        "/patient.xhtml?id=1",
                        "New order",
                        "/setup.xhtml",
                        "Edit",
                        "/duplicates.xhtml",
                        "Compare…",
                        "/closures.xhtml",
                        "Propose new times…")
                .forEach((path, button) -> {
                    Staff.button(staff.open(path).content(), button).first().tap();
                    staff.dialog().waitFor();
                    check(tablet, button);
                });
        softly.assertAll();
    }

    private void check(Page page, String name) {
        softly.assertThat(new AxeBuilder(page)
                        .analyze().getViolations().stream()
                                .filter(rule -> rule.getImpact().matches("serious|critical"))
                                .map(rule -> rule.getId() + " "
                                        + rule.getNodes().get(0).getHtml() + " "
                                        + rule.getNodes().get(0).getFailureSummary()))
                .as(name)
                .isEmpty();
        softly.assertThat(
                        (int)
                                page.evaluate(
                                        "() => Math.max(document.documentElement.scrollWidth, document.querySelector('dialog')?.scrollWidth || 0)"))
                .as("the width of " + name)
                .isLessThanOrEqualTo(768);
    }
}

package org.gantryris.server.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** A member of staff at a browser tab. */
public record Staff(Page page) {
    public static final String PASSWORD = "a-password-for-staff";

    /** One user a role is enough, and spares the slow hash. */
    private static final Map<String, String> HIRED = new HashMap<>();

    /** Makes a user with this role, and returns the name. */
    public static String hire(GantryServer server, String role) {
        String name = Hospital.unique(role);
        new Api(server).ok("PUT", "users/" + name, "{'roles': ['%s'], 'password': '%s'}".formatted(role, PASSWORD));
        return name;
    }

    public static Staff logIn(Chromium chromium, GantryServer server, String role) {
        return new Staff(chromium.logIn(
                server, HIRED.computeIfAbsent(server.portOffset() + role, key -> hire(server, role)), PASSWORD));
    }

    public Staff open(String path) {
        page.navigate(path);
        return this;
    }

    public Locator content() {
        return page.locator("main");
    }

    public Locator dialog() {
        return page.locator("dialog[open]");
    }

    public Locator notices() {
        return page.locator(".ui-growl");
    }

    /** The row of a table or of the board that holds the text. */
    public Locator row(String text) {
        return content().locator("tr, .line").filter(new Locator.FilterOptions().setHasText(text));
    }

    public static Locator button(Locator within, String label) {
        return within.getByRole(
                AriaRole.BUTTON, new Locator.GetByRoleOptions().setName(label).setExact(true));
    }

    /** Clicks, and waits until the page has taken in the answer. */
    public Staff press(Locator button) {
        page.waitForResponse(response -> response.request().method().equals("POST"), button::click);
        page.waitForFunction("() => window.PrimeFaces && PrimeFaces.ajax.Queue.isEmpty()");
        return this;
    }

    public Staff press(String label) {
        return press(button(content(), label));
    }

    public Staff confirm(String label) {
        return press(button(dialog(), label));
    }

    /** Picks the first of the dialog's choices that holds the text. */
    public Staff choose(String text) {
        return press(dialog().locator(".choices button")
                .filter(new Locator.FilterOptions().setHasText(text))
                .first());
    }

    public Locator field(String label) {
        return dialog().getByLabel(label, new Locator.GetByLabelOptions().setExact(true));
    }

    public Staff fill(String label, Object value) {
        field(label).fill(value.toString());
        return this;
    }

    public Staff select(String label, String value) {
        field(label).selectOption(value);
        return this;
    }

    /** Picks the first free time of the week grid whose day, time or station holds the text. */
    public Staff pick(String text) {
        return press(dialog().locator(".week").getByLabel(text).first());
    }

    public Staff undo() {
        return press(button(page.locator(".undo"), "Undo"));
    }

    /** Of the mouse, since this was last asked. */
    public int clicks() {
        return Integer.parseInt(
                page.evaluate("() => { const n = sessionStorage.clicks || '0'; sessionStorage.clicks = 0; return n; }")
                        .toString());
    }

    /** On the paper that the page asks for. */
    public long printedPages() {
        byte[] pdf = page().pdf(new Page.PdfOptions().setPreferCSSPageSize(true));
        return Pattern.compile("/Type /Page\\b")
                .matcher(new String(pdf, ISO_8859_1))
                .results()
                .count();
    }
}

package org.gantryris.server.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gantryris.dicom.wire.OutsideProgram;

/** The machine's Chromium, on a screen of 1366 by 768. Closing it fails the test if a page's script has failed. */
public final class Chromium implements AutoCloseable {
    private final Playwright playwright;
    private final Browser browser;
    private final List<String> errors = new CopyOnWriteArrayList<>();

    public Chromium() {
        Path program = OutsideProgram.named("chromium").path();
        playwright = Playwright.create();
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(program)
                        .setArgs(List.of("--disable-gpu", "--disable-quic")));
    }

    /** A tab with cookies of its own. */
    public Page open(GantryServer server) {
        return open(server, new Browser.NewContextOptions().setViewportSize(1366, 768));
    }

    /** 768 pixels wide, with a touch screen. */
    public Page openTablet(GantryServer server) {
        return open(
                server,
                new Browser.NewContextOptions().setViewportSize(768, 1024).setHasTouch(true));
    }

    private Page open(GantryServer server, Browser.NewContextOptions screen) {
        Page page =
                browser.newContext(screen.setBaseURL(server.uri("").toString())).newPage();
        page.addInitScript(
                "addEventListener('click', e => e.detail && (sessionStorage.clicks = +(sessionStorage.clicks || 0) + 1), true)");
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                errors.add(message.text());
            }
        });
        return page;
    }

    public Page logIn(GantryServer server, String user, String password) {
        return enter(open(server), user, password);
    }

    public static Page enter(Page page, String user, String password) {
        page.navigate("/");
        logIn(page, user, password);
        page.waitForURL(url -> !url.contains("login"));
        return page;
    }

    public static void logIn(Page page, String user, String password) {
        page.getByLabel("User name").fill(user);
        page.getByLabel("Password").fill(password);
        page.getByLabel("Password").press("Enter");
    }

    @Override
    public void close() {
        playwright.close();
        assertThat(errors).isEmpty();
    }
}

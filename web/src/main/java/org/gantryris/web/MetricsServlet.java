package org.gantryris.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.MessageDigest;
import org.gantryris.access.CurrentUser;
import org.gantryris.access.Permission;
import org.gantryris.common.Digests;
import org.gantryris.node.Metrics;

/** For Prometheus, with a token that opens nothing else; or for a user who may see the interfaces. */
@WebServlet("/metrics")
public class MetricsServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final String TOKEN = System.getenv().getOrDefault("GANTRY_METRICS_TOKEN", "");

    @Inject
    private Metrics metrics;

    @Inject
    private CurrentUser user;

    public static boolean isScraper(HttpServletRequest request) {
        return request.getServletPath().equals("/metrics")
                && !TOKEN.isEmpty()
                && MessageDigest.isEqual(
                        Digests.sha256("Bearer " + TOKEN),
                        Digests.sha256(String.valueOf(request.getHeader("Authorization"))));
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (!isScraper(request)) {
            user.require(Permission.WATCH_INTERFACES);
        }
        response.setContentType("text/plain;version=0.0.4;charset=UTF-8");
        response.getOutputStream().write(metrics.scrape().getBytes(UTF_8));
    }
}

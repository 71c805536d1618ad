package org.gantryris.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.Optional;
import java.util.Set;
import org.gantryris.access.Logins;
import org.gantryris.access.Tokens;
import org.gantryris.web.Problem;

/** Guards every path but the few that are open. Programs show credentials with each request; pages have a session. */
@ApplicationScoped
public class Authentication implements HttpAuthenticationMechanism {

    static final String LOGIN_PAGE = "/login.xhtml";
    static final String RESOURCES = "/jakarta.faces.resource/";

    private static final Set<String> OPEN = Set.of("/health", LOGIN_PAGE);

    @Inject
    private Logins logins;

    @Inject
    private Tokens tokens;

    @Inject
    private Sessions sessions;

    @Override
    public AuthenticationStatus validateRequest(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        // Decoded and normalised by the container, unlike the request's URI.
        String path = request.getServletPath();
        if (CrossSite.forges(request)) {
            return refuse(response, new Problem(403, "A request from another site may change nothing"));
        }
        if (OPEN.contains(path) || path.startsWith(RESOURCES)) {
            return context.doNothing();
        }
        boolean program = path.matches("/(api|dicomweb)(/.*)?");
        try {
            Optional<String> user = program ? byCredentials(request) : sessions.userOf(request);
            if (user.isPresent()) {
                return context.notifyContainerAboutLogin(user.get(), Set.of());
            }
            if (program) {
                response.addHeader("WWW-Authenticate", "Basic realm=\"Gantry\", charset=\"UTF-8\"");
                response.addHeader("WWW-Authenticate", "Bearer realm=\"Gantry\"");
                return refuse(response, new Problem(401, "Give a user name and password, or a token"));
            }
            sendToLogin(request, response);
            return AuthenticationStatus.SEND_CONTINUE;
        } catch (IOException | RuntimeException e) {
            return refuse(response, Problem.of(e));
        }
    }

    private Optional<String> byCredentials(HttpServletRequest request) {
        String[] header = requireNonNullElse(request.getHeader("Authorization"), "")
                .strip()
                .split(" +", 2);
        if (header.length == 2 && header[0].equalsIgnoreCase("Bearer")) {
            return tokens.holderOf(header[1]);
        }
        String[] login = header.length == 2 && header[0].equalsIgnoreCase("Basic")
                ? decode(header[1]).split(":", 2)
                : new String[0];
        return login.length == 2 && logins.admitsProgram(login[0], login[1], request.getRemoteAddr())
                ? Optional.of(login[0])
                : Optional.empty();
    }

    private static String decode(String base64) {
        try {
            return new String(Base64.getDecoder().decode(base64), UTF_8);
        } catch (IllegalArgumentException e) {
            return "";
        }
    }

    private static void sendToLogin(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String page =
                request.getRequestURI() + (request.getQueryString() == null ? "" : "?" + request.getQueryString());

        String login = LOGIN_PAGE + "?next=" + URLEncoder.encode(page, UTF_8);
        if ("partial/ajax".equals(request.getHeader("Faces-Request"))) {
            response.setContentType("text/xml");
            response.getWriter().write("<partial-response><redirect url=\"" + login + "\"/></partial-response>");
            response.flushBuffer();
        } else {
            response.sendRedirect(login);
        }
    }

    private static AuthenticationStatus refuse(HttpServletResponse response, Problem problem) {
        try {
            problem.send(response);
            response.flushBuffer();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        // SEND_FAILURE would have the container write an error page of its own.
        return AuthenticationStatus.SEND_CONTINUE;
    }
}

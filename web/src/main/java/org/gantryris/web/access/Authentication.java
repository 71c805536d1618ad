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
import java.util.Base64;
import java.util.Optional;
import java.util.Set;
import org.gantryris.access.Logins;
import org.gantryris.access.Tokens;
import org.gantryris.web.FhirServlet;
import org.gantryris.web.MetricsServlet;
import org.gantryris.web.OpenApiServlet;
import org.gantryris.web.Problem;

/**
 * Tells who is calling. Programs show credentials with each request; pages have a session. {@link UserFilter} turns
 * away whoever stays unknown, since the container would add an error page of its own to a refusal made here.
 */
@ApplicationScoped
public class Authentication implements HttpAuthenticationMechanism {
    static final String LOGIN_PAGE = "/login.xhtml";
    static final String RESOURCES = "/jakarta.faces.resource/";

    /** The request attribute with the {@link Problem} that kept the credentials from being checked. */
    static final String PROBLEM = Authentication.class.getName();

    private static final Set<String> OPEN = Set.of("/health", "/openid", OpenApiServlet.PATH, LOGIN_PAGE);

    @Inject
    private Logins logins;

    @Inject
    private Tokens tokens;

    @Inject
    private Sessions sessions;

    // The servlet path is decoded and normalised by the container, unlike the request's URI.
    static boolean isOpen(HttpServletRequest request) {
        return OPEN.contains(request.getServletPath())
                || request.getServletPath().startsWith(RESOURCES)
                || MetricsServlet.isScraper(request)
                || FhirServlet.isMetadata(request);
    }

    static boolean isProgram(HttpServletRequest request) {
        return request.getServletPath().matches("/(api|dicomweb|fhir|metrics)(/.*)?");
    }

    @Override
    public AuthenticationStatus validateRequest(
            HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
        try {
            Optional<String> user = isOpen(request)
                    ? Optional.empty()
                    : isProgram(request) ? byCredentials(request) : sessions.userOf(request);
            if (user.isPresent()) {
                return context.notifyContainerAboutLogin(user.get(), Set.of());
            }
        } catch (RuntimeException e) {
            request.setAttribute(PROBLEM, Problem.of(e));
        }
        return context.doNothing();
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
}

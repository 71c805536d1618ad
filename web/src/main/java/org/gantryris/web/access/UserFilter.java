package org.gantryris.web.access;

import jakarta.inject.Inject;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gantryris.access.Account;
import org.gantryris.access.Actor;
import org.gantryris.access.Users;
import org.gantryris.audit.Attention;
import org.gantryris.common.Refusal;
import org.gantryris.node.Metrics;
import org.gantryris.store.Failures;
import org.gantryris.store.RequestId;
import org.gantryris.web.Problem;

/** Runs each request as its user, whose roles are read anew, and turns what a page throws into an error page. */
@WebFilter("/*")
public class UserFilter extends HttpFilter {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = Logger.getLogger(UserFilter.class.getName());

    @Inject
    private Users users;

    @Inject
    private Attention attention;

    @Inject
    private Metrics metrics;

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        response.setHeader("X-Content-Type-Options", "nosniff");
        response.setHeader("X-Frame-Options", "DENY");
        response.setHeader("Referrer-Policy", "same-origin");
        if (request.getServletPath().startsWith(Authentication.RESOURCES)) {
            chain.doFilter(request, response);
            return;
        }
        response.setHeader("Cache-Control", "no-store");
        RequestId.current().ifPresent(id -> response.setHeader(RequestIds.HEADER, id));
        if (!request.getServletPath().endsWith(".xhtml")) {
            ErrorPage.forbidScripts(response);
        }
        long start = System.nanoTime();
        try {
            if (Door.admits(request, response)) {
                serve(request, response, chain);
            }
        } finally {
            logIfRefused(request, response);
            metrics.answered(
                    "HTTP",
                    Authentication.isProgram(request) ? "api" : "page",
                    response.getStatus() / 100 + "xx",
                    start);
        }
    }

    private void serve(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            Account account = account(request);
            try (Attention.Span span =
                    attention.begin(Actor.user(account, request.getRemoteAddr()), describe(request))) {
                chain.doFilter(request, response);
            }
        } catch (ServletException | RuntimeException e) {
            if (response.isCommitted()) {
                throw e;
            }
            Door.refuse(
                    Problem.of(Failures.causes(e)
                            .filter(Refusal.class::isInstance)
                            .findFirst()
                            .orElse(e)),
                    request,
                    response);
        }
    }

    /** Without the query, and without any part of the path that is not a plain word or key: either may name a patient. */
    private static void logIfRefused(HttpServletRequest request, HttpServletResponse response) {
        if (response.getStatus() >= HttpServletResponse.SC_BAD_REQUEST) {
            String path = Stream.of(request.getRequestURI().split("/", -1))
                    .limit(6)
                    .map(part -> part.matches("|v1|[a-z.-]{1,40}|\\d{1,9}") ? part : "*")
                    .collect(Collectors.joining("/"));
            LOG.info(request.getMethod() + " " + path + " was answered " + response.getStatus());
        }
    }

    private Account account(HttpServletRequest request) {
        return Optional.ofNullable(request.getUserPrincipal())
                .flatMap(principal -> users.account(principal.getName()))
                .orElse(Account.NOBODY);
    }

    private static String describe(HttpServletRequest request) {
        return request.getMethod() + " " + request.getRequestURI()
                + (request.getQueryString() == null ? "" : "?" + request.getQueryString());
    }
}

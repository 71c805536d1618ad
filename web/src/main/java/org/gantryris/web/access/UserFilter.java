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
import org.gantryris.access.Account;
import org.gantryris.access.Actor;
import org.gantryris.access.Users;
import org.gantryris.audit.Attention;
import org.gantryris.common.Refusal;
import org.gantryris.node.Metrics;
import org.gantryris.store.Failures;
import org.gantryris.web.Problem;

/** Runs each request as its user, whose roles are read anew, and turns what a page throws into an error page. */
@WebFilter("/*")
public class UserFilter extends HttpFilter {
    private static final long serialVersionUID = 1L;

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
        if (!request.getServletPath().endsWith(".xhtml")) {
            ErrorPage.forbidScripts(response);
        }
        long start = System.nanoTime();
        try {
            if (Door.admits(request, response)) {
                serve(request, response, chain);
            }
        } finally {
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

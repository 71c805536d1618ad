package org.gantryris.web.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import org.gantryris.web.FhirServlet;
import org.gantryris.web.Problem;

/** Turns away a request that another site has forged, or that has no user and needs one. */
final class Door {
    private Door() {}

    /** If not, the request has been answered. */
    static boolean admits(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (CrossSite.forges(request)) {
            refuse(new Problem(403, "A request from another site may change nothing"), request, response);
        } else if (Authentication.isOpen(request) || request.getUserPrincipal() != null) {
            return true;
        } else if (request.getAttribute(Authentication.PROBLEM) instanceof Problem problem) {
            refuse(problem, request, response);
        } else if (Authentication.isProgram(request)) {
            response.addHeader("WWW-Authenticate", "Basic realm=\"Gantry\", charset=\"UTF-8\"");
            response.addHeader("WWW-Authenticate", "Bearer realm=\"Gantry\"");
            refuse(new Problem(401, "Give a user name and password, or a token"), request, response);
        } else {
            sendToLogin(request, response);
        }
        return false;
    }

    static void refuse(Problem problem, HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getServletPath().equals(FhirServlet.PATH)) {
            response.resetBuffer();
            FhirServlet.refuse(problem, request, response);
        } else if (Authentication.isProgram(request)) {
            response.resetBuffer();
            problem.send(response);
        } else {
            ErrorPage.send(problem, response);
        }
    }

    private static void sendToLogin(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String page =
                request.getRequestURI() + (request.getQueryString() == null ? "" : "?" + request.getQueryString());
        String login = Authentication.LOGIN_PAGE + "?next=" + URLEncoder.encode(page, UTF_8);
        if ("partial/ajax".equals(request.getHeader("Faces-Request"))) {
            response.setContentType("text/xml");
            response.getWriter().write("<partial-response><redirect url=\"" + login + "\"/></partial-response>");
        } else {
            response.sendRedirect(login);
        }
    }
}

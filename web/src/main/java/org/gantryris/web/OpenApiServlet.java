package org.gantryris.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The API's OpenAPI document, for anybody and for tools on any site. The build writes it: WildFly's own endpoint would
 * scan the routes at every start.
 */
@WebServlet(OpenApiServlet.PATH + "/*")
public class OpenApiServlet extends HttpServlet {
    public static final String PATH = "/openapi";

    private static final long serialVersionUID = 1L;
    private static final String METHODS = "GET,HEAD,OPTIONS";

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        admitOtherSites(response);
        String format = format(request).orElse(null);
        if (format == null) {
            new Problem(406, "Accept application/yaml or application/json").send(response);
            return;
        }
        try (InputStream document = requireNonNull(getClass().getResourceAsStream("openapi." + format))) {
            byte[] bytes = document.readAllBytes();
            response.setContentType("application/" + format);
            response.setContentLength(bytes.length);
            response.getOutputStream().write(bytes);
        }
    }

    @Override
    protected void doOptions(HttpServletRequest request, HttpServletResponse response) {
        admitOtherSites(response);
        response.setHeader("Allow", METHODS);
    }

    /** The parameter decides only where the header leaves it open. */
    private static Optional<String> format(HttpServletRequest request) {
        String otherwise = "JSON".equalsIgnoreCase(request.getParameter("format")) ? "json" : "yaml";
        return Preferences.bestFirst(requireNonNullElse(request.getHeader("Accept"), "*/*"))
                .map(range -> range.replaceFirst(";.*", "").strip())
                .flatMap(range -> switch (range) {
                    case "application/json" -> Stream.of("json");
                    case "application/yaml" -> Stream.of("yaml");
                    case "*/*", "application/*", "*", "" -> Stream.of(otherwise);
                    default -> Stream.empty();
                })
                .findFirst();
    }

    private static void admitOtherSites(HttpServletResponse response) {
        response.setHeader("Access-Control-Allow-Origin", "*");
        response.setHeader("Access-Control-Allow-Methods", METHODS);
        response.setHeader("Access-Control-Allow-Headers", "Content-Type,Authorization");
        response.setHeader("Access-Control-Max-Age", "86400");
    }
}

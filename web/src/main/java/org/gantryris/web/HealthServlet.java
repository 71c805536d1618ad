package org.gantryris.web;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.common.PlainJson;
import org.gantryris.node.Health;

/** 200 when the database commits and the listeners work, else 503 with the cause. It needs no login. */
@WebServlet("/health")
public class HealthServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Inject
    private Health health;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Map<String, String> parts = health.troubles();
        String cause =
                parts.values().stream().filter(trouble -> !trouble.isEmpty()).collect(Collectors.joining(". "));
        boolean up = cause.isEmpty();
        Map<String, String> answer = new LinkedHashMap<>();
        answer.put("status", word(up));
        parts.forEach((name, trouble) -> answer.put(name, word(trouble.isEmpty())));
        if (!up) {
            answer.put("cause", cause);
        }
        response.setStatus(up ? HttpServletResponse.SC_OK : HttpServletResponse.SC_SERVICE_UNAVAILABLE);
        response.setContentType("application/json");
        response.getWriter().write(PlainJson.write(answer));
    }

    private static String word(boolean works) {
        return works ? "UP" : "DOWN";
    }
}

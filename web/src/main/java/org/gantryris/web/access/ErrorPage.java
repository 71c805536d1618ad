package org.gantryris.web.access;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.gantryris.store.RequestId;
import org.gantryris.web.Problem;

/** Written without Faces and without the database, either of which may be the cause. */
final class ErrorPage {
    private ErrorPage() {}

    static void send(Problem problem, HttpServletResponse response) throws IOException {
        response.resetBuffer();
        forbidScripts(response);
        response.setStatus(problem.status());
        response.setContentType("text/html;charset=UTF-8");
        response.getWriter().write("""
                <!DOCTYPE html><html lang="en"><title>Gantry</title>
                <link rel="stylesheet" href="/jakarta.faces.resource/gantry.css.xhtml?ln=gantry">
                <body class="door"><div class="card"><h1>Gantry</h1><p class="refusal" role="alert">%s.</p><p><small>Request %s</small></p><a href="/">Back to today</a></div>
                """.formatted(
                        problem.detail().replace("&", "&amp;").replace("<", "&lt;"),
                        RequestId.current().orElse("")));
    }

    /** For all that Faces does not write; PrimeFaces gives its pages a policy with a nonce. */
    static void forbidScripts(HttpServletResponse response) {
        response.setHeader("Content-Security-Policy", "default-src 'none'; style-src 'self'; frame-ancestors 'none'");
    }
}

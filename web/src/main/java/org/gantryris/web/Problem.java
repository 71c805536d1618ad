package org.gantryris.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import org.gantryris.common.PlainJson;
import org.gantryris.common.Refusal;
import org.gantryris.site.file.SiteFileException;
import org.gantryris.store.Failures;
import org.gantryris.store.RequestId;

/**
 * An error as RFC 9457 writes it.
 *
 * @param field the value at fault, or empty
 * @param code that of the {@link Refusal}, or empty
 */
public record Problem(int status, String detail, String field, String code, List<String> arguments) {
    public static final String MEDIA_TYPE = "application/problem+json";

    private static final Logger LOG = Logger.getLogger(Problem.class.getName());

    public Problem(int status, String detail) {
        this(status, detail, "", "", List.of());
    }

    public static Problem of(Throwable failure) {
        if (failure instanceof Refusal refusal) {
            int status = switch (refusal.reason()) {
                case INVALID, MISSING -> 400;
                case FORBIDDEN -> 403;
                case UNKNOWN -> 404;
                case THROTTLED -> 429;
                case UNAVAILABLE -> 503;
                case DUPLICATE, CONFLICT, DOUBTFUL_PATIENT -> 409;
            };
            return new Problem(status, refusal.getMessage(), refusal.subject(), refusal.code(), refusal.arguments());
        }
        if (failure instanceof SiteFileException mistake) {
            return new Problem(400, String.valueOf(mistake.getMessage()), mistake.key(), "invalid-set-up", List.of());
        }
        int status = Failures.isTooLarge(failure) ? 400 : Failures.isDatabaseDown(failure) ? 503 : 500;
        return new Problem(status, Failures.log(LOG, "A web request", failure));
    }

    public Map<String, Object> members() {
        Response.Status known = Response.Status.fromStatusCode(status);
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("title", known == null ? "Error" : known.getReasonPhrase());
        members.put("status", status);
        members.put("detail", detail);
        if (!field.isEmpty()) {
            members.put("field", field);
        }
        if (!code.isEmpty()) {
            members.put("code", code);
            members.put("arguments", arguments);
        }
        RequestId.current().ifPresent(id -> members.put("requestId", id));
        return members;
    }

    public void send(HttpServletResponse response) throws IOException {
        response.setStatus(status);
        response.setContentType(MEDIA_TYPE);
        response.getOutputStream().write(PlainJson.write(members()).getBytes(UTF_8));
    }
}

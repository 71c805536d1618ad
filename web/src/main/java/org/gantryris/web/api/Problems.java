package org.gantryris.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.util.List;
import java.util.Optional;
import org.gantryris.common.PlainJson;
import org.gantryris.common.Refusal;
import org.gantryris.store.Failures;
import org.gantryris.web.Problem;

/** Turns whatever a route throws into a problem. */
@Provider
public class Problems implements ExceptionMapper<Exception> {
    @Override
    public Response toResponse(Exception failure) {
        Problem problem = problem(failure);
        return Response.status(problem.status())
                .type(Problem.MEDIA_TYPE)
                .entity(PlainJson.write(problem.members()).getBytes(UTF_8))
                .build();
    }

    private static Problem problem(Exception failure) {
        // The framework wraps what is thrown while it reads a parameter or the body.
        List<Throwable> causes = Failures.causes(failure).toList();
        Optional<Throwable> refusal =
                causes.stream().filter(Refusal.class::isInstance).findFirst();
        if (refusal.isPresent()) {
            return Problem.of(refusal.get());
        }
        if (causes.stream().anyMatch(jakarta.json.bind.JsonbException.class::isInstance)) {
            return new Problem(
                    400,
                    "The body is not the JSON that this route takes: "
                            + causes.get(causes.size() - 1).getMessage());
        }
        // PostgreSQL's text and jsonb can hold every character but this one.
        if (Failures.sqlState(failure).matches("22021|22P05")) {
            return new Problem(400, "Text must not contain the character U+0000");
        }
        if (failure instanceof WebApplicationException web) {
            int status = web.getResponse().getStatus();
            return new Problem(
                    status,
                    switch (status) {
                        case 404 -> "There is no such route";
                        case 405 -> "This route does not take this method";
                        case 406 -> "This route cannot answer in a media type that the request accepts";
                        case 415 -> "This route does not take this media type; most take application/json";
                        default -> "The request cannot be read";
                    });
        }
        return Problem.of(failure);
    }
}

package org.gantryris.web;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.fhir.FhirServer;
import org.gantryris.fhir.rest.FhirError;
import org.gantryris.fhir.rest.FhirRequest;
import org.gantryris.fhir.rest.FhirResponse;

/** HTTP's side of FHIR. */
@WebServlet(FhirServlet.PATH + "/*")
public class FhirServlet extends HttpServlet {
    public static final String PATH = "/fhir";

    private static final long serialVersionUID = 1L;

    @Inject
    private FhirServer server;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            if (request.getContentLengthLong() > FhirRequest.MAX_BODY_BYTES) {
                throw FhirRequest.tooLarge();
            }
            send(
                    server.handle(read(
                            request,
                            FhirRequest.decode(request.getInputStream().readNBytes(FhirRequest.MAX_BODY_BYTES + 1)))),
                    response);
        } catch (FhirError e) {
            refuse(new Problem(e.status(), e.getMessage()), request, response);
        }
    }

    /** A client reads what the server can do before it logs in. */
    public static boolean isMetadata(HttpServletRequest request) {
        return request.getServletPath().equals(PATH)
                && "/metadata".equals(request.getPathInfo())
                && request.getMethod().equals("GET");
    }

    public static void refuse(Problem problem, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        send(FhirServer.refuse(problem.status(), problem.detail(), read(request, "")), response);
    }

    private static FhirRequest read(HttpServletRequest request, String body) {
        Map<String, String> headers = FhirRequest.HEADERS.stream()
                .filter(name -> request.getHeader(name) != null)
                .collect(Collectors.toMap(name -> name, request::getHeader));
        return new FhirRequest(
                request.getRequestURL().toString().replaceFirst("(?<=[^/])/(?!/).*", "") + PATH,
                request.getMethod(),
                requireNonNullElse(request.getPathInfo(), "").replaceAll("^/|/$", ""),
                requireNonNullElse(request.getQueryString(), ""),
                headers,
                body);
    }

    private static void send(FhirResponse answer, HttpServletResponse response) throws IOException {
        response.setStatus(answer.status());
        answer.headers().forEach(response::setHeader);
        response.getOutputStream().write(answer.body().array(), 0, answer.body().limit());
    }
}

package org.gantryris.web.dicomweb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.gantryris.dicom.services.mpps.Mpps;
import org.gantryris.dicom.services.web.DicomWeb;
import org.gantryris.dicom.services.worklist.WorklistQueries;
import org.gantryris.dicom.wire.data.DataSet;
import org.gantryris.dicom.wire.data.DataSetLimits;
import org.gantryris.dicom.wire.data.DicomJson;
import org.gantryris.dicom.wire.data.MalformedDataSetException;
import org.gantryris.dicom.wire.net.DimseException;
import org.gantryris.dicom.wire.net.Status;
import org.gantryris.web.Problem;

/** HTTP's side of DICOMweb: routes, media types and status codes. */
@WebServlet("/dicomweb/*")
public class DicomWebServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final String SCHEDULED = "/modality-scheduled-procedure-steps";
    private static final String PERFORMED = "/modality-performed-procedure-steps/";
    private static final String JSON = "application/dicom+json";

    @Inject
    private DicomWeb services;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            route(request, response);
        } catch (Rejected e) {
            new Problem(e.status, String.valueOf(e.getMessage())).send(response);
        } catch (DimseException e) {
            new Problem(httpStatus(e), String.valueOf(e.getMessage())).send(response);
        } catch (MalformedDataSetException e) {
            new Problem(400, String.valueOf(e.getMessage())).send(response);
        } catch (RuntimeException e) {
            Problem.of(e).send(response);
        }
    }

    private void route(HttpServletRequest request, HttpServletResponse response)
            throws IOException, DimseException, MalformedDataSetException {
        String path = requireNonNullElse(request.getPathInfo(), "");
        boolean scheduled = path.equals(SCHEDULED);
        if (!scheduled && !path.startsWith(PERFORMED)) {
            throw new Rejected(404, "There is no such route");
        }
        String uid = scheduled ? "" : path.substring(PERFORMED.length());
        String user = request.getUserPrincipal().getName();
        if (request.getMethod().equals("GET")) {
            if (!requireNonNullElse(request.getHeader("Accept"), "*/*")
                    .matches("(?i).*(application/(dicom\\+)?json|(\\*|application)/\\*).*")) {
                throw new Rejected(406, "Gantry answers in " + JSON + " only");
            }
            if (scheduled) {
                search(request, response);
            } else {
                send(response, List.of(services.retrieve(uid, request.getParameterMap())));
            }
        } else if (scheduled || !request.getMethod().equals("POST")) {
            response.setHeader("Allow", scheduled ? "GET" : "GET, POST");
            throw new Rejected(405, "This route does not take this method");
        } else {
            DataSet body = body(request);
            if (request.getParameterMap().containsKey("update")) {
                services.update(uid, body, user);
            } else {
                services.create(uid, body, user);
                response.setStatus(HttpServletResponse.SC_CREATED);
                response.setHeader("Location", request.getRequestURL().toString());
            }
        }
    }

    private void search(HttpServletRequest request, HttpServletResponse response) throws IOException, DimseException {
        WorklistQueries.Result result = services.search(request.getParameterMap());
        if (result.more()) {
            response.addHeader("Warning", "299 Gantry: \"There are additional results that can be requested\"");
        }
        if (result.unsupportedKeys()) {
            response.addHeader("Warning", "299 Gantry: \"Some attributes are not supported and were left out\"");
        }
        if ("true".equals(request.getParameter("fuzzymatching"))) {
            response.addHeader(
                    "Warning",
                    "299 Gantry: \"The fuzzymatching parameter is not supported. Only literal matching has been performed.\"");
        }
        if (result.matches().isEmpty()) {
            response.setStatus(HttpServletResponse.SC_NO_CONTENT);
        } else {
            send(response, result.matches());
        }
    }

    private static DataSet body(HttpServletRequest request) throws IOException, MalformedDataSetException {
        if (!requireNonNullElse(request.getContentType(), "").matches("(?i)application/(dicom\\+)?json *(;.*)?")) {
            throw new Rejected(415, "Send the data set as " + JSON);
        }
        List<DataSet> dataSets = DicomJson.readAll(request.getInputStream(), DataSetLimits.DEFAULT);
        if (dataSets.size() != 1) {
            throw new Rejected(400, "The body must hold one data set");
        }
        return dataSets.get(0);
    }

    private static void send(HttpServletResponse response, List<DataSet> dataSets) throws IOException {
        response.setContentType(JSON);
        response.getOutputStream().write(DicomJson.write(dataSets).getBytes(UTF_8));
    }

    private static int httpStatus(DimseException refusal) {
        return switch (refusal.status()) {
            case Status.NO_SUCH_SOP_INSTANCE -> 404;
            case Status.DUPLICATE_SOP_INSTANCE -> 409;
            case Status.RESOURCE_LIMITATION -> 503;
            case Status.PROCESSING_FAILURE -> Mpps.isAboutFinalState(refusal) ? 409 : 500;
            default -> 400;
        };
    }

    /** A fault in the request that HTTP has its own status for. */
    private static final class Rejected extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final int status;

        Rejected(int status, String why) {
            super(why);
            this.status = status;
        }
    }
}

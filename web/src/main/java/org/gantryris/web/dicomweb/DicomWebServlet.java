package org.gantryris.web.dicomweb;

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
    private static final String FORMS =
            "application/dicom+json or application/dicom+xml, plain or in multipart/related";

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
            Representation form = negotiate(request);
            if (scheduled) {
                search(request, response, form);
            } else {
                form.send(response, List.of(services.retrieve(uid, request.getParameterMap())));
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

    /** The query parameters are for clients that cannot set a header, and come first. */
    private static Representation negotiate(HttpServletRequest request) {
        String[] charsets = request.getParameterValues("charset");
        if (charsets != null && !Representation.admitsUtf8(String.join(",", charsets))) {
            throw new Rejected(406, "Gantry answers in UTF-8 only");
        }
        String[] asked = request.getParameterValues("accept");
        return Representation.accepted(
                        asked == null
                                ? requireNonNullElse(request.getHeader("Accept"), "*/*")
                                : String.join(",", asked))
                .orElseThrow(() -> new Rejected(406, "Gantry answers in " + FORMS));
    }

    private void search(HttpServletRequest request, HttpServletResponse response, Representation form)
            throws IOException, DimseException {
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
            form.send(response, result.matches());
        }
    }

    private static DataSet body(HttpServletRequest request) throws IOException, MalformedDataSetException {
        String type = requireNonNullElse(request.getContentType(), "");
        List<DataSet> dataSets = Representation.of(type)
                .orElseThrow(() -> new Rejected(415, "Send the data set as " + FORMS))
                .read(type, request.getInputStream());
        if (dataSets.size() != 1) {
            throw new Rejected(400, "The body must hold one data set");
        }
        return dataSets.get(0);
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

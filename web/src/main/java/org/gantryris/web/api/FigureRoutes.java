package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.LocalDate;
import org.gantryris.figures.Figure;
import org.gantryris.figures.Figures;
import org.jspecify.annotations.Nullable;

/** The department's numbers, as JSON or CSV. */
@Path("figures/{kind}")
@ApplicationScoped
public class FigureRoutes {
    @Inject
    private Figures figures;

    @GET
    @Produces(MediaType.APPLICATION_JSON)
    public Figure getFigure(
            @PathParam("kind") String kind,
            @QueryParam("from") @Nullable LocalDate from,
            @QueryParam("to") @Nullable LocalDate to,
            @QueryParam("modality") @DefaultValue("") String modality) {
        return figures.of(
                Parameters.choice("kind", Figure.Kind.class, kind.replace('-', '_')),
                Parameters.required("from", from),
                Parameters.required("to", to),
                modality);
    }

    @GET
    @Path("csv")
    @Produces("text/csv;charset=UTF-8")
    public String exportFigure(
            @PathParam("kind") String kind,
            @QueryParam("from") @Nullable LocalDate from,
            @QueryParam("to") @Nullable LocalDate to,
            @QueryParam("modality") @DefaultValue("") String modality) {
        return getFigure(kind, from, to, modality).csv();
    }
}

package org.gantryris.web.api;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.LocalDate;
import java.util.List;
import org.gantryris.figures.DoseFigures;
import org.gantryris.site.DoseQuantity;
import org.jspecify.annotations.Nullable;

/** The dose of many exams. */
@Path("dose-figures")
@Produces(MediaType.APPLICATION_JSON)
@Consumes(MediaType.APPLICATION_JSON)
@ApplicationScoped
public class DoseFigureRoutes {
    @Inject
    private DoseFigures figures;

    /** Which exams count, and in which quantity. */
    public static class DoseQuery {
        @QueryParam("quantity")
        @DefaultValue("DLP")
        private DoseQuantity quantity = DoseQuantity.DLP;

        @QueryParam("from")
        private @Nullable LocalDate from;

        @QueryParam("to")
        private @Nullable LocalDate to;

        @QueryParam("code")
        @DefaultValue("")
        private String code = "";

        @QueryParam("station")
        @DefaultValue("")
        private String station = "";

        DoseFigures.Query query() {
            return new DoseFigures.Query(
                    quantity, Parameters.required("from", from), Parameters.required("to", to), code, station);
        }
    }

    @GET
    @Path("distributions")
    public List<DoseFigures.Distribution> listDoseDistributions(@BeanParam DoseQuery exams) {
        return figures.distributions(exams.query());
    }

    @GET
    @Path("trend")
    public List<DoseFigures.TrendPoint> getDoseTrend(@BeanParam DoseQuery exams) {
        return figures.trend(exams.query());
    }

    @GET
    @Path("outliers")
    public List<DoseJson> listDoseOutliers(@BeanParam DoseQuery exams) {
        return figures.outliers(exams.query(), figures.distributions(exams.query())).stream()
                .map(DoseJson::of)
                .toList();
    }

    @GET
    @Path("missing")
    public List<StepJson> listStepsWithoutDose(@BeanParam DoseQuery exams, @BeanParam Paging paging) {
        return figures.withoutDose(exams.query(), paging.page()).stream()
                .map(StepJson::of)
                .toList();
    }
}

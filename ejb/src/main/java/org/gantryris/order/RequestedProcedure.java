package org.gantryris.order;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.gantryris.common.Change;
import org.gantryris.common.Code;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Site;
import org.jspecify.annotations.Nullable;

/** One exam: a study in the archive, and the subject of one report. */
@Entity
public class RequestedProcedure extends Described {
    @ManyToOne(fetch = FetchType.LAZY)
    private ImagingOrder order;

    private String accessionNumber;
    private String procedureId;
    private String studyUid;
    private String code = "";
    private String codeScheme = "";
    private String description = "";

    @Enumerated(EnumType.STRING)
    private @Nullable Priority priority;

    @Enumerated(EnumType.STRING)
    private ProcedureStatus status = ProcedureStatus.SCHEDULED;

    @OneToMany(mappedBy = "procedure", cascade = jakarta.persistence.CascadeType.PERSIST)
    @OrderBy("position")
    private List<ScheduledStep> steps = new ArrayList<>();

    protected RequestedProcedure() {}

    RequestedProcedure(ImagingOrder order, String accessionNumber, String procedureId, String studyUid) {
        this.order = order;
        this.accessionNumber = accessionNumber;
        this.procedureId = procedureId;
        this.studyUid = studyUid;
    }

    /** The identifiers never change: devices and archives may hold them already. */
    void update(ProcedureRequest request, Site site) {
        amend(request.priority(), request.details());
        if (!request.codes().isEmpty()) {
            Code given = request.codes().get(0);
            boolean same = given.value().equals(code);
            String known = same && !description.isEmpty()
                    ? description
                    : request.catalogued(site).map(CatalogueProcedure::name).orElse(given.value());
            codeScheme = same && given.scheme().isEmpty() ? codeScheme : given.scheme();
            description = given.meaning().isEmpty() ? known : given.meaning();
            code = given.value();
        }
    }

    void amend(Change<Priority> newPriority, Details changes) {
        priority = newPriority.applyTo(priority);
        describe(changes, Detail.Owner.PROCEDURE);
    }

    void add(ScheduledStep step) {
        steps.add(step);
    }

    /** For good: an approved report can only be amended. */
    public void markReported() {
        status = ProcedureStatus.REPORTED;
    }

    void followSteps() {
        if (status != ProcedureStatus.REPORTED) {
            status =
                    ProcedureStatus.of(steps.stream().map(ScheduledStep::status).collect(Collectors.toSet()));
        }
    }

    public ImagingOrder order() {
        return order;
    }

    public String accessionNumber() {
        return accessionNumber;
    }

    public String procedureId() {
        return procedureId;
    }

    public String studyUid() {
        return studyUid;
    }

    public Code code() {
        return new Code(code, codeScheme, description);
    }

    public @Nullable Priority priority() {
        return priority;
    }

    public ProcedureStatus status() {
        return status;
    }

    public List<ScheduledStep> steps() {
        return List.copyOf(steps);
    }
}

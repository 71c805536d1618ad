package org.gantryris.report;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import java.util.ArrayList;
import java.util.List;
import org.gantryris.order.RequestedProcedure;

/** The findings of one requested procedure. */
@Entity
public class Report {
    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private String uid;

    @jakarta.persistence.OneToOne(fetch = FetchType.LAZY)
    private RequestedProcedure procedure;

    @OneToMany(mappedBy = "report")
    @OrderBy("number")
    private List<ReportVersion> versions = new ArrayList<>();

    protected Report() {}

    public long id() {
        return id;
    }

    public String uid() {
        return uid;
    }

    public RequestedProcedure procedure() {
        return procedure;
    }

    public List<ReportVersion> versions() {
        return List.copyOf(versions);
    }
}

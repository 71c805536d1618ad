package org.gantryris.report;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One wording of a report. */
@Entity
@SuppressWarnings("unused") // Mapped so that Hibernate checks the table against the model.
public class ReportVersion {
    public enum Status {
        DRAFT,
        PRELIMINARY,
        APPROVED
    }

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    @ManyToOne(fetch = FetchType.LAZY)
    private Report report;

    private int number;

    @Enumerated(EnumType.STRING)
    private Status status;

    private String text;
    private String author;
    private Instant recordedAt;
    private @Nullable String approver;
    private @Nullable Instant approvedAt;

    protected ReportVersion() {}
}

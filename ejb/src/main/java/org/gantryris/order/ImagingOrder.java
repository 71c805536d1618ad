package org.gantryris.order;

import static java.util.Objects.requireNonNullElse;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.gantryris.common.Described;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Identifier;
import org.gantryris.inbox.Claims;
import org.gantryris.patient.Patient;
import org.gantryris.patient.Visit;
import org.jspecify.annotations.Nullable;

/** What a placer asked for under one number. */
@Entity
public class ImagingOrder extends Described {
    @ManyToOne(fetch = FetchType.LAZY)
    private Patient patient;

    @ManyToOne(fetch = FetchType.LAZY)
    private Visit visit;

    private @Nullable String placerNumber;
    private String placerIssuer = "";
    private @Nullable String fillerNumber;
    private String fillerIssuer = "";
    private @Nullable String appointmentNumber;
    private String appointmentIssuer = "";
    private boolean fromAppointment;

    /** The placer knows its number as another patient's, since the order was moved here. */
    private boolean placerNumberLapsed;

    private Instant orderedAt;

    @OneToMany(mappedBy = "order")
    @OrderBy("id")
    private List<RequestedProcedure> procedures = new ArrayList<>();

    protected ImagingOrder() {}

    ImagingOrder(Patient patient, Visit visit, OrderRequest request, Instant now) {
        this.patient = patient;
        this.visit = visit;
        orderedAt = requireNonNullElse(request.orderedAt(), now);
        fromAppointment = request.numbers().appointment() != null;
    }

    /** A number, once known, stays; only the appointment's may be replaced, when the hospital books anew. */
    void update(OrderRequest request, Visit newVisit, Claims claims) {
        visit = newVisit;
        describe(claims.admitted(request.details(), details(), Detail.Owner.ORDER), Detail.Owner.ORDER);
        Identifier placer = request.numbers().placer();
        if (placerNumberInForce() == null && placer != null) {
            number(placer);
        }
        Identifier filler = request.numbers().filler();
        if (fillerNumber == null && filler != null) {
            fillerNumber = filler.value();
            fillerIssuer = filler.issuer();
        }
        Identifier appointment = request.numbers().appointment();
        if (appointment != null) {
            appointmentNumber = appointment.value();
            appointmentIssuer = appointment.issuer();
        } else {
            fromAppointment = false;
        }
    }

    void moveTo(Patient other, Visit otherVisit) {
        patient = other;
        visit = otherVisit;
    }

    /** The number still finds the order, until the placer gives it another. */
    public void lapsePlacerNumber() {
        placerNumberLapsed = placerNumber != null;
    }

    public @Nullable Identifier placerNumberInForce() {
        return placerNumberLapsed ? null : numbers().placer();
    }

    void add(RequestedProcedure procedure) {
        procedures.add(procedure);
    }

    public Patient patient() {
        return patient;
    }

    public Visit visit() {
        return visit;
    }

    public OrderNumbers numbers() {
        return new OrderNumbers(
                Identifier.ofNullable(placerNumber, placerIssuer),
                Identifier.ofNullable(fillerNumber, fillerIssuer),
                Identifier.ofNullable(appointmentNumber, appointmentIssuer));
    }

    public boolean isFromAppointment() {
        return fromAppointment;
    }

    public Instant orderedAt() {
        return orderedAt;
    }

    public List<RequestedProcedure> procedures() {
        return List.copyOf(procedures);
    }

    void number(Identifier placer) {
        note("placer order number", placerNumber, placer.value());
        placerNumberLapsed = false;
        placerNumber = placer.value();
        placerIssuer = placer.issuer();
    }

    void number(Identifier placer, Details asSent) {
        number(placer);
        describe(asSent, Detail.Owner.ORDER);
    }
}

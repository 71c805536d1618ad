package org.gantryris.web.commands;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.lang.annotation.Target;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gantryris.common.Detail;
import org.gantryris.common.Details;
import org.gantryris.common.Page;
import org.gantryris.common.PersonNames;
import org.gantryris.desk.Attachments;
import org.gantryris.desk.Referrer;
import org.gantryris.desk.Referrers;
import org.gantryris.order.OrderEntry;
import org.gantryris.order.Priority;
import org.gantryris.order.StepStatus;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.patient.PatientView;
import org.gantryris.patient.PatientViews;
import org.gantryris.schedule.Bookings;
import org.gantryris.schedule.Warnings;
import org.gantryris.site.CatalogueProcedure;
import org.gantryris.site.Checklist;
import org.gantryris.web.faces.Commands;
import org.gantryris.web.faces.Dialog;
import org.gantryris.web.faces.Form;
import org.gantryris.web.faces.Show;

/** Ordering exams, and the papers that come with an order. */
@ApplicationScoped
public class OrderCommands implements Commands {
    private static final int EXAMS_AT_ONCE = 4;
    private static final int OFFERED = 12;
    private static final List<Detail> OF_ORDER =
            List.of(Detail.PATIENT_CLASS, Detail.LOCATION, Detail.CLINICAL_INFORMATION, Detail.PROCEDURE_COMMENTS);

    @Inject
    private Dialog dialog;

    @Inject
    private Show show;

    @Inject
    private PatientViews patients;

    @Inject
    private OrderEntry entry;

    @Inject
    private StepViews steps;

    @Inject
    private Warnings warnings;

    @Inject
    private Referrers referrers;

    @Inject
    private Attachments attachments;

    @Inject
    private Bookings bookings;

    @Inject
    private BookingCommands booking;

    @Inject
    private SeenWarnings seenWarnings;

    @Override
    public Map<String, Consumer<Target>> commands() {
        return Map.of(
                "order",
                target -> order(patients.get(target.id())),
                "add-exam",
                target -> addExam(steps.step(target.id())),
                "remove-attachment",
                this::removeAttachment);
    }

    private void order(PatientView patient) {
        Form form = new Form("New order", show.person(patient)).warn(show.alerts(patient));
        for (int n = 1; n <= EXAMS_AT_ONCE; n++) {
            CatalogueInputs.ask(form, show, "code" + n, n == 1 ? "Procedure" : "Procedure " + n)
                    .width(4);
            DetailInputs.askSide(form, show, "side" + n, n == 1 ? "Side" : "Side " + n, null)
                    .width(2);
        }
        form.ask("referrer", "Referrer", "text", "")
                .width(4)
                .hint("Family name, given name")
                .suggest(referrers.search("", Page.first(500)).stream()
                        .map(Referrer::label)
                        .toList());
        DetailInputs.askPriority(form, show, null).width(2);
        DetailInputs details = new DetailInputs(form, show, OF_ORDER, Details.NONE);
        form.getInputs().stream()
                .filter(input -> input.getName().matches("PATIENT_CLASS|LOCATION"))
                .forEach(input -> input.width(3));
        dialog.open(form.onSubmit("Order", () -> {
            List<OrderEntry.Wanted> exams = IntStream.rangeClosed(1, EXAMS_AT_ONCE)
                    .filter(n -> !form.value("code" + n).isEmpty())
                    .mapToObj(n -> new OrderEntry.Wanted(
                            CatalogueInputs.code(form, show, "code" + n), DetailInputs.side(form, "side" + n)))
                    .toList();
            Details referral = details.changes().toBuilder()
                    .all(referrer(form.value("referrer")))
                    .build();
            Form warned = warned(patient, exams).warn(likeKnownReferrers(form.value("referrer")));
            dialog.askFirst(warned.aside("Back", () -> dialog.open(form)), "Order", () -> {
                List<StepView> ordered = ordered(
                        warned,
                        entry.enterAll(patient.id(), exams, Priority.valueOf(form.value("priority")), referral));
                if (show.may("BOOK") && ordered.stream().anyMatch(step -> step.status() == StepStatus.ORDERED)) {
                    booking.offerSlots(ordered.stream().map(StepView::id).toList());
                }
            });
        }));
    }

    /** One who is not in the directory gets into it by the order. */
    private Details referrer(String typed) {
        return typed.isEmpty()
                ? Details.NONE
                : referrers
                        .called(typed)
                        .orElseGet(() -> new Referrer(0, PersonNames.of(typed.split(",", 5)), "", "", ""))
                        .asDetails();
    }

    private List<String> likeKnownReferrers(String typed) {
        return typed.isEmpty() || referrers.called(typed).isPresent()
                ? List.of()
                : referrers.search(typed, Page.first(3)).stream()
                        .map(known -> "The referrer " + typed + " would be new; the directory has " + known.label())
                        .toList();
    }

    private Form warned(PatientView patient, List<OrderEntry.Wanted> exams) {
        return new Form("Order this?", show.person(patient))
                .warn(exams.stream()
                        .flatMap(exam -> warnings.beforeOrdering(patient.id(), exam).value().stream()
                                .map(warning -> show.getSite()
                                                .procedure(exam.code())
                                                .orElseThrow()
                                                .name() + ": " + warning))
                        .distinct()
                        .toList());
    }

    private List<StepView> ordered(Form warned, List<Long> procedures) {
        List<StepView> firsts =
                procedures.stream().map(id -> steps.procedure(id).get(0)).toList();
        seenWarnings.note(warned, firsts, "ordering");
        String text = "Ordered for " + show.person(firsts.get(0).patient()) + ": "
                + firsts.stream()
                        .map(step -> step.procedure().title() + " as "
                                + step.procedure().accessionNumber())
                        .collect(Collectors.joining(", "));
        dialog.done(text, () -> bookings.takeBackOrders(firsts, BookingCommands.UNDONE));
        return firsts;
    }

    /** Offers first what the same room can do, and then what needs no booking. */
    private void addExam(StepView present) {
        Form form = new Form("Add an exam now", show.patientOf(present))
                .say("It has the referrer and the question of "
                        + present.procedure().title() + ", and is on the worklist at once.");
        CatalogueInputs.ask(form, show, "code", "Another procedure").width(8);
        DetailInputs.askSide(form, show, "side", "Side", null);
        Consumer<String> add = code -> {
            OrderEntry.Wanted exam = new OrderEntry.Wanted(code, DetailInputs.side(form, "side"));
            Form warned = warned(present.patient(), List.of(exam));
            dialog.askFirst(warned, "Order", () -> ordered(warned, List.of(entry.addTo(present.id(), exam))));
        };
        show.getSite().procedures().stream()
                .filter(procedure ->
                        Checklist.withoutStation(procedure, show.getSite()).isEmpty())
                .sorted(Comparator.comparing((CatalogueProcedure procedure) ->
                                !procedure.steps().get(0).modality().equals(present.modality()))
                        .thenComparing(CatalogueProcedure::booking)
                        .thenComparing(CatalogueProcedure::name))
                .limit(OFFERED)
                .forEach(procedure -> form.offer(procedure.name(), "", () -> add.accept(procedure.code())));
        dialog.open(form.onSubmit("Add", () -> add.accept(CatalogueInputs.code(form, show, "code"))));
    }

    private void removeAttachment(Target target) {
        Attachments.Attachment file = attachments.get(target.id(), Long.parseLong(target.value()));
        dialog.open(CorrectionCommands.withReason(
                new Form(
                        "Remove " + file.name() + "?",
                        show.patientOf(steps.procedure(target.id()).get(0))),
                "Remove",
                reason -> attachments.remove(target.id(), file.id(), reason)));
    }
}

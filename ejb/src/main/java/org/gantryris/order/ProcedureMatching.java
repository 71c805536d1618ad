package org.gantryris.order;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.gantryris.common.Detail;
import org.gantryris.common.Refusal;

/** Which of an order's procedures a request means. */
public final class ProcedureMatching {
    private ProcedureMatching() {}

    /**
     * By the strongest identifier given, else by code.
     *
     * @param touched those that earlier parts of the same command meant
     * @param mayRecode whether the order's only procedure is meant even under another code
     */
    static Optional<RequestedProcedure> find(
            ImagingOrder order, ProcedureRequest asked, List<RequestedProcedure> touched, boolean mayRecode) {
        List<RequestedProcedure> all = order.procedures();
        Optional<RequestedProcedure> identified =
                all.stream().filter(p -> p.studyUid().equals(asked.studyUid())).findFirst();
        if (identified.isPresent()) {
            return identified;
        }
        List<RequestedProcedure> fitting =
                all.stream().filter(p -> fits(p, asked) && !touched.contains(p)).toList();
        if (fitting.size() == 1
                && (!asked.procedureId().isEmpty() || asked.codes().isEmpty() || mayRecode)) {
            return Optional.of(fitting.get(0));
        }
        List<RequestedProcedure> coded = ofSide(
                fitting.stream().filter(p -> hasCode(p, asked)).toList(),
                asked,
                !asked.identifiers().isEmpty() && !mayRecode);
        Optional<RequestedProcedure> byCode = coded.stream().findFirst();
        boolean eitherSide =
                coded.stream().map(p -> p.label().side()).distinct().count() > 1;
        if ((byCode.isEmpty() || eitherSide) && mayRecode && fitting.size() > 1) {
            throw new Refusal(
                    Refusal.Reason.UNKNOWN,
                    OrderIntake.PROCEDURE,
                    "several-procedures-fit",
                    "Order %s has several procedures, and the change does not say which it means",
                    order.numbers());
        }
        // A change that brings other identifiers is still about the order's one procedure, which keeps its own.
        return byCode.or(() -> mayRecode && all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty());
    }

    /**
     * Left and right are often two procedures of one code.
     *
     * @param anyway whether they are meant even if none is of that side
     */
    private static List<RequestedProcedure> ofSide(
            List<RequestedProcedure> procedures, ProcedureRequest asked, boolean anyway) {
        Side side = asked.side().value();
        List<Predicate<RequestedProcedure>> rules = List.of(
                p -> side == null || p.label().side() == side,
                p -> names(p).contains("side " + side),
                p -> anyway || p.label().side() == null);
        return rules.stream()
                .map(rule -> procedures.stream().filter(rule).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Those that the request singles out by an identifier; all of them if it singles out none. */
    public static List<RequestedProcedure> named(ImagingOrder order, OrderRequest request) {
        List<RequestedProcedure> named = order.procedures().stream()
                .filter(p -> request.procedures().stream().anyMatch(asked -> fits(p, asked)))
                .toList();
        return named.isEmpty() ? order.procedures() : named;
    }

    /** As {@link #named}, for a command that must take nothing else: each procedure that it names has to be one of the order's. */
    static List<RequestedProcedure> exactlyNamed(ImagingOrder order, OrderRequest request) {
        if (request.procedures().isEmpty()) {
            return order.procedures();
        }
        return request.procedures().stream()
                .flatMap(asked -> exactlyNamed(order, asked).stream())
                .distinct()
                .toList();
    }

    private static List<RequestedProcedure> exactlyNamed(ImagingOrder order, ProcedureRequest asked) {
        List<RequestedProcedure> identified = order.procedures().stream()
                .filter(p -> names(p).containsAll(asked.identifiers()))
                .toList();
        if (identified.size() == 1 && !asked.identifiers().isEmpty()) {
            requireOwnCode(identified.get(0), asked);
            return identified;
        }
        List<RequestedProcedure> possible = identified.isEmpty()
                ? order.procedures().stream()
                        .filter(p -> mayBeNamed(p, asked, order))
                        .toList()
                : identified;
        List<RequestedProcedure> current = possible.stream()
                .filter(p -> asked.codes().isEmpty() || hasCode(p, asked))
                .toList();
        List<RequestedProcedure> meant = ofSide(
                current.isEmpty()
                        ? possible.stream()
                                .filter(p -> wasCalledByCode(p, asked))
                                .toList()
                        : current,
                asked,
                false);
        if (meant.isEmpty()) {
            throw new Refusal(
                            Refusal.Reason.UNKNOWN,
                            OrderIntake.PROCEDURE,
                            "unknown-procedure-of-order",
                            "Order %s has no procedure with %s, so nothing was changed",
                            order.numbers(),
                            String.join(", ", asked.names()))
                    .concerning(order.procedures().stream()
                            .map(RequestedProcedure::id)
                            .toList());
        }
        return meant;
    }

    private static void requireOwnCode(RequestedProcedure identified, ProcedureRequest asked) {
        List<RequestedProcedure> coded = identified.order().procedures().stream()
                .filter(p -> hasCode(p, asked) || wasCalledByCode(p, asked))
                .toList();
        if (!coded.isEmpty() && !coded.contains(identified)) {
            throw new Refusal(
                            Refusal.Reason.CONFLICT,
                            OrderIntake.PROCEDURE,
                            "procedure-named-in-two-ways",
                            "The message has the number of %s but the code of %s, so nothing was changed",
                            identified.accessionNumber(),
                            coded.get(0).accessionNumber())
                    .concerning(List.of(identified.id(), coded.get(0).id()));
        }
    }

    /** An identifier that Gantry does not know rules a procedure out, unless the placer never gave it one of that kind and the code can decide. */
    private static boolean mayBeNamed(RequestedProcedure procedure, ProcedureRequest asked, ImagingOrder order) {
        List<String> given = procedure.details().list(Detail.NAMES_AS_SENT);
        boolean contradicted = asked.identifiers().stream()
                .filter(name -> !names(procedure).contains(name))
                .anyMatch(name ->
                        given.stream().anyMatch(other -> other.startsWith(name.substring(0, name.indexOf(' ')))));
        return !contradicted && (!asked.codes().isEmpty() || order.procedures().size() == 1);
    }

    static boolean wasCalledSo(RequestedProcedure procedure, ProcedureRequest asked) {
        return wasCalledByCode(procedure, asked)
                && !ofSide(List.of(procedure), asked, !asked.identifiers().isEmpty())
                        .isEmpty();
    }

    private static boolean wasCalledByCode(RequestedProcedure procedure, ProcedureRequest asked) {
        return asked.codes().stream().anyMatch(code -> names(procedure).contains("code " + code.value()));
    }

    private static Set<String> names(RequestedProcedure procedure) {
        Set<String> names = new HashSet<>(procedure.details().list(Detail.NAMES_AS_SENT));
        names.addAll(List.of(
                "accession " + procedure.accessionNumber(),
                "procedure " + procedure.procedureId(),
                "study " + procedure.studyUid()));
        procedure
                .steps()
                .forEach(step -> step.details()
                        .codes(Detail.PROTOCOLS)
                        .forEach(protocol -> names.add("code " + protocol.value())));
        return names;
    }

    /** Where the placer has planned several steps itself, those that the request names; else all. */
    static List<ScheduledStep> namedSteps(RequestedProcedure procedure, OrderRequest request) {
        List<ScheduledStep> planned = procedure.steps().stream()
                .filter(step -> !step.stepId().equals(StepPlanner.ownId(procedure, step.position())))
                .toList();
        Set<String> ids = request.procedures().stream()
                .flatMap(asked -> asked.steps().stream())
                .map(StepRequest::stepId)
                .collect(Collectors.toSet());
        if (planned.size() < 2 || ids.isEmpty() || ids.contains("")) {
            return procedure.steps();
        }
        List<ScheduledStep> named =
                planned.stream().filter(step -> ids.contains(step.stepId())).toList();
        if (named.isEmpty()) {
            throw new Refusal(
                            Refusal.Reason.UNKNOWN,
                            OrderIntake.PROCEDURE,
                            "unknown-step-of-order",
                            "%s has no step %s, so nothing was changed",
                            procedure.accessionNumber(),
                            String.join(", ", ids))
                    .concerning(List.of(procedure.id()));
        }
        return named;
    }

    public static boolean hasCode(RequestedProcedure procedure, ProcedureRequest asked) {
        return asked.codes().stream()
                .anyMatch(code -> code.value().equals(procedure.code().value()));
    }

    private static boolean fits(RequestedProcedure procedure, ProcedureRequest asked) {
        return agrees(asked.studyUid(), procedure.studyUid())
                && agrees(asked.accessionNumber(), procedure.accessionNumber())
                && agrees(asked.procedureId(), procedure.procedureId());
    }

    private static boolean agrees(String given, String stored) {
        return given.isEmpty() || given.equals(stored);
    }
}

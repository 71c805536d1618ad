package org.gantryris.order;

import java.util.List;
import java.util.Optional;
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
        Optional<RequestedProcedure> byCode =
                fitting.stream().filter(p -> hasCode(p, asked)).findFirst();
        if (byCode.isEmpty() && mayRecode && fitting.size() > 1) {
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

    /** Those that the request singles out by an identifier; all of them if it singles out none. */
    public static List<RequestedProcedure> named(ImagingOrder order, OrderRequest request) {
        List<RequestedProcedure> named = order.procedures().stream()
                .filter(p -> request.procedures().stream().anyMatch(asked -> fits(p, asked)))
                .toList();
        return named.isEmpty() ? order.procedures() : named;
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

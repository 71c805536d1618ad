package org.gantryris.order;

import java.time.Instant;
import java.util.List;
import org.gantryris.common.Details;
import org.jspecify.annotations.Nullable;

/** What a command says about one order. */
public record OrderRequest(
        OrderNumbers numbers, @Nullable Instant orderedAt, Details details, List<ProcedureRequest> procedures) {}

package org.gantryris.order;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.stream.IntStream;
import org.gantryris.common.Uids;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;
import org.jspecify.annotations.Nullable;

/** Derives a Study UID from its order, so that an order that is sent again after a restore finds the images made since. */
@ApplicationScoped
public class StudyUids {
    private final Sql sql;
    private volatile @Nullable String salt;

    @Inject
    public StudyUids(Sql sql) {
        this.sql = sql;
    }

    String next(ImagingOrder order, ProcedureRequest asked) {
        if (order.numbers().equals(OrderNumbers.NONE) && asked.accessionNumber().isEmpty()) {
            return Uids.next();
        }
        String name = String.join(
                "\n",
                salt(),
                order.patient().identifier().value(),
                order.numbers().toString(),
                asked.accessionNumber(),
                asked.procedureId(),
                asked.codes().isEmpty() ? "" : asked.codes().get(0).value(),
                String.valueOf(asked.side().value()));
        // One order may ask for the same twice, and a sender may use a number again.
        return IntStream.iterate(0, repeat -> repeat + 1)
                .mapToObj(repeat -> Uids.named(name + "\n" + repeat))
                .filter(uid -> sql.numbers("select 1 from requested_procedure where study_uid = ?", uid)
                        .isEmpty())
                .findFirst()
                .orElseThrow();
    }

    private String salt() {
        String known = salt;
        if (known == null) {
            known = sql.list(Fragment.of("select study_salt from site"), row -> row.text("study_salt"))
                    .get(0);
            salt = known;
        }
        return known;
    }
}

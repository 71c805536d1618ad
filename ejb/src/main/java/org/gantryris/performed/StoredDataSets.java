package org.gantryris.performed;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Optional;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Reads the data set of one performed step at a time, as last flushed. */
@ApplicationScoped
public class StoredDataSets {
    private final Sql sql;
    private final StoredPerformances reader;

    @Inject
    public StoredDataSets(Sql sql, StoredPerformances reader) {
        this.sql = sql;
        this.reader = reader;
    }

    byte[] of(PerformedStep performed) {
        return sql.list(
                        Fragment.of("select data_set from performed_step where id = ?", performed.id()),
                        row -> row.bytes("data_set"))
                .get(0);
    }

    /** Empty for one that no device has reported. */
    Optional<Performance> performance(PerformedStep performed) {
        byte[] dataSet = of(performed);
        return dataSet.length == 0 ? Optional.empty() : Optional.of(reader.read(dataSet, performed.station()));
    }
}

package org.gantryris.web.faces;

import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A bean with actions that buttons on any page can name. */
public interface Commands {
    /**
     * What a button is about. It names a record by its key and never by its row, which a refresh may have given to
     * another patient.
     */
    record Target(long id, @Nullable Long version, String value) {}

    Map<String, Consumer<Target>> commands();
}

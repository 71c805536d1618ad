package org.gantryris.hl7.outbound;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.function.Supplier;
import org.gantryris.hl7.message.Origin;
import org.gantryris.outbox.Outbox;
import org.gantryris.outbox.Recipient;
import org.gantryris.site.Hl7Destination;
import org.gantryris.site.Site;
import org.gantryris.store.Announcements;
import org.jspecify.annotations.Nullable;

/** Puts messages into the outbox, but none for the system whose message is being applied. */
@ApplicationScoped
public class Dispatch {
    @Inject
    private Outbox outbox;

    @Inject
    private Announcements announcements;

    static Recipient recipient(Hl7Destination to) {
        return new Recipient(Hl7Courier.PROTOCOL, to.name());
    }

    void send(
            Hl7Destination to,
            Site site,
            long patientId,
            @Nullable String studyUid,
            String about,
            Supplier<Outgoing> composer) {
        if (!Origin.of(to).is(announcements.origin())) {
            Outgoing message = composer.get();
            outbox.add(
                    recipient(to),
                    patientId,
                    studyUid,
                    (message.type() + "^" + message.event() + " " + about).strip(),
                    message.encode(to, site));
        }
    }
}

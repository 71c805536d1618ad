package org.gantryris.node;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.gantryris.site.Alerting;
import org.gantryris.site.Site;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Senders and devices that have said nothing for longer than the set-up allows. */
@ApplicationScoped
public class Silences {
    static final String LAST_CONTACTS = """
                select extract(epoch from last_seen) as value, 'DICOM' as protocol, ae_title as peer, 'in' as direction
                from dicom_caller where ae_title in (select name from site_entry where section in ('stations', 'dicomPeers'))
                union all select extract(epoch from delivered_at), protocol, destination, 'out'
                from outbox_queue where delivered_at is not null
                union all (with recursive s (sender) as (select min(sender) from inbound_message
                        union all select (select min(sender) from inbound_message where sender > s.sender)
                        from s where sender is not null)
                    select extract(epoch from (select max(received_at) from inbound_message where sender = s.sender)),
                        'HL7', sender, 'in' from s where sender is not null limit 200)""";

    private final Sql sql;
    private final Clock clock;

    /** The silence of one that was never heard counts from when it was first listened for. */
    private final Map<String, Instant> awaitedSince = new ConcurrentHashMap<>();

    @Inject
    public Silences(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    private record Contact(String peer, Instant at, boolean inbound) {
        /** An HL7 sender is named by its application, with or without its facility. */
        boolean isFrom(String name) {
            return inbound && (peer.equalsIgnoreCase(name) || peer.split("\\^", 2)[0].equalsIgnoreCase(name));
        }
    }

    List<Alert> find(Site site) {
        List<Alerting.Silence> limits = site.settings().alerts().silences();
        if (limits.isEmpty()) {
            return List.of();
        }
        List<Contact> contacts = sql.list(
                Fragment.of(LAST_CONTACTS),
                row -> new Contact(
                        row.text("peer"),
                        Instant.ofEpochSecond(
                                requireNonNull(row.decimal("value")).longValue()),
                        row.text("direction").equals("in")));
        List<Alert> alerts = new ArrayList<>();
        for (Alerting.Silence limit : limits) {
            Optional<Instant> last = contacts.stream()
                    .filter(contact -> contact.isFrom(limit.name()))
                    .map(Contact::at)
                    .max(Comparator.naturalOrder());
            Instant since = last.orElseGet(() -> awaitedSince.computeIfAbsent(limit.name(), name -> clock.instant()));
            if (limit.isExceeded(since, clock.instant(), site)) {
                alerts.add(new Alert(
                        Alert.Kind.SILENCE,
                        limit.name(),
                        limit.name()
                                + last.map(at -> " has been silent since " + site.format(at))
                                        .orElse(" has never been heard")));
            }
        }
        return alerts;
    }
}

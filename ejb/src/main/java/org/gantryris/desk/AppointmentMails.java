package org.gantryris.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.gantryris.common.PlainJson;
import org.gantryris.order.StepView;
import org.gantryris.order.StepViews;
import org.gantryris.outbox.Outbox;
import org.gantryris.outbox.Recipient;
import org.gantryris.site.MailServer;
import org.gantryris.site.Site;
import org.gantryris.site.SiteSettings;
import org.gantryris.site.SiteStore;
import org.gantryris.store.Atomic;
import org.gantryris.store.Fragment;
import org.gantryris.store.Sql;

/** Queues confirmations and reminders, one for each visit, and says at the moment of sending what still holds of them. */
@ApplicationScoped
public class AppointmentMails {
    static final Recipient PATIENTS = new Recipient("Mail", "Patients");

    private static final String MAY_BE_MAILED = """
     s.status = 'SCHEDULED' and s.reserved and s.start_at > now() and p.details -> 'DECEASED' is null and p.details ->> 'EMAIL' ~ '^%s$'
     """.formatted(MailServer.ADDRESS.replace("'", "''"));

    /** The two minutes leave time for an Undo. A booking that is older than a day was made before mail was switched on. */
    private static final String TO_CONFIRM =
            "s.changed_at between now() - interval '1 day' and now() - interval '2 minutes'";

    private final Sql sql;
    private final SiteStore sites;
    private final Outbox outbox;
    private final StepViews views;
    private final Clock clock;

    @Inject
    public AppointmentMails(Sql sql, SiteStore sites, Outbox outbox, StepViews views, Clock clock) {
        this.sql = sql;
        this.sites = sites;
        this.outbox = outbox;
        this.views = views;
        this.clock = clock;
    }

    enum Kind {
        CONFIRMATION,
        REMINDER
    }

    /** The steps are those that are still booked as they were when it was queued, by start. */
    record Letter(Kind kind, long sequence, List<StepView> steps) {}

    @Atomic
    public void queueDue() {
        SiteSettings settings = sites.current().settings();
        Duration reminder = settings.appointments().reminder();
        if (settings.mail() != null && settings.appointments().confirmation()) {
            queue(Kind.CONFIRMATION, Fragment.of(TO_CONFIRM));
        }
        if (settings.mail() != null && reminder != null) {
            // The later exams of a visit are in the mail of its first, and a confirmation that has just gone serves as
            // the reminder.
            queue(Kind.REMINDER, Fragment.of("""
        exists (select from scheduled_step e where e.patient_id = s.patient_id and e.status = 'SCHEDULED' and e.reserved
                                and e.start_at between s.start_at - interval '6 hours' and s.start_at and e.start_at < ?)
                            and s.changed_at < now() - interval '2 minutes' and not exists (select from appointment_mail
          where procedure_id = s.procedure_id and start_at = s.start_at and queued_at > s.start_at - make_interval(hours => ? + 6))""", clock.instant().plus(reminder), (int) reminder.toHours()));
        }
    }

    private void queue(Kind kind, Fragment due) {
        record Booked(long procedureId, long patientId, Instant start) {}
        Site site = sites.current();
        sql
                .list(
                        Fragment.of("""
      insert into appointment_mail as m (procedure_id, kind, patient_id, start_at)
      select s.procedure_id, ?, p.id, s.start_at from scheduled_step s join patient p on p.id = s.patient_id where s.position = 0
        and not exists (select from appointment_mail where procedure_id = s.procedure_id and kind = ? and patient_id = p.id and start_at = s.start_at)
        and\s""" + MAY_BE_MAILED + " and", kind, kind)
                                .then(due)
                                .then("""
      on conflict (procedure_id, kind) do update set patient_id = excluded.patient_id, start_at = excluded.start_at, queued_at = now()
      where (m.patient_id, m.start_at) <> (excluded.patient_id, excluded.start_at) returning *"""),
                        row -> new Booked(
                                row.number("procedure_id"), row.number("patient_id"), row.instant("start_at")))
                .stream()
                .collect(Collectors.groupingBy(booked -> booked.patientId() + " " + site.day(booked.start())))
                .values()
                .forEach(visit -> outbox.add(
                        PATIENTS,
                        visit.get(0).patientId(),
                        null,
                        kind.name().toLowerCase(Locale.ROOT),
                        PlainJson.write(Map.of(
                                        "kind",
                                        kind.name(),
                                        "queued",
                                        clock.instant().toString(),
                                        "patient",
                                        String.valueOf(visit.get(0).patientId()),
                                        "starts",
                                        visit.stream()
                                                .collect(Collectors.toMap(
                                                        booked -> String.valueOf(booked.procedureId()),
                                                        booked -> booked.start().toString()))))
                                .getBytes(UTF_8)));
    }

    Letter open(byte[] content) {
        Map<String, Object> queued = PlainJson.readObject(new String(content, UTF_8));
        Instant at = Instant.parse(String.valueOf(queued.get("queued")));
        List<StepView> steps = new ArrayList<>();
        ((Map<?, ?>) requireNonNull(queued.get("starts"))).forEach((procedure, start) -> {
            List<StepView> booked = views.where(Fragment.of(
                    MAY_BE_MAILED + " and r.id = ?::bigint and p.id = ?::bigint order by s.position",
                    procedure,
                    queued.get("patient")));
            if (!booked.isEmpty()
                    && Instant.parse(start.toString()).equals(booked.get(0).start())) {
                steps.addAll(booked);
            }
        });
        steps.sort(Comparator.comparing(step -> requireNonNull(step.start())));
        return new Letter(Kind.valueOf(String.valueOf(queued.get("kind"))), at.getEpochSecond() / 60, steps);
    }
}

-- Brings what was stored in format 1 under the rules of the two migrations before this one.

-- A hold showed only in the history. A step that still waits, and that nobody has planned since, is on hold.
update scheduled_step s set status = 'ON_HOLD', held = true
where status = 'ORDERED' and (
    select event from history
    where procedure_id = s.procedure_id and event in ('HELD', 'BOOKED', 'UNBOOKED', 'CANCELLED', 'REOPENED')
    order by id desc limit 1) = 'HELD'
    -- A release was a change like any other, so after one the step may or may not be held. It is listed either way.
    and not exists (select from history where procedure_id = s.procedure_id and event = 'ORDER_CHANGED'
        and id > (select max(id) from history where procedure_id = s.procedure_id and event = 'HELD'));

-- An approved report completes the steps that are open.
with completed as (
    update scheduled_step s set status = 'COMPLETED', completed_by_report = started_at is null, unplanned = start_at is null,
        modality = coalesce(modality, 'OT'), reserved = false, overbooked = false, held = false,
        start_at = coalesce(start_at, a.at), end_at = coalesce(end_at, a.at + make_interval(mins => minutes)),
        started_at = coalesce(started_at, a.at), finished_at = greatest(started_at, a.at), version = version + 1
    from (select t.procedure_id, min(v.approved_at) as at from report t join report_version v on v.report_id = t.id
        where v.status = 'APPROVED' group by 1) a
    where a.procedure_id = s.procedure_id and s.status in ('ORDERED', 'ON_HOLD', 'SCHEDULED', 'ARRIVED', 'STARTED')
    returning s.id, s.patient_id, s.procedure_id),
resolved as (
    update exception_case set resolved_at = now(), resolved_by = 'Gantry', resolution = 'The report is approved'
    where resolved_at is null and step_id in (select id from completed))
insert into history (actor, event, patient_id, procedure_id, note)
select distinct 'Gantry', 'COMPLETED', patient_id, procedure_id, 'The report is approved' from completed;

-- A step has expired if it has had its exception since it last changed, whether or not that was dismissed.
update scheduled_step s set status = 'EXPIRED', flagged_as = 'EXPIRED_STEP', had_slot = reserved, reserved = false, overbooked = false
where status in ('SCHEDULED', 'ARRIVED')
    and exists (select from exception_case c where c.step_id = s.id and c.raised_at >= s.changed_at);
update exception_case set resolved_at = now(), resolved_by = 'Gantry', resolution = 'The step has changed'
where resolved_at is null and step_id in (select id from scheduled_step where status <> 'EXPIRED');

-- Discontinued steps were on no list. Those of the last 30 days may still be wanted.
with flagged as (
    update scheduled_step s set flagged_as = 'DISCONTINUED_STEP' from requested_procedure r
    where r.id = s.procedure_id and s.status = 'DISCONTINUED' and s.cancelled_at is null and r.status <> 'REPORTED'
    returning s.id, s.changed_at)
insert into exception_case (kind, reason, step_id)
select 'DISCONTINUED_STEP', 'The step was discontinued; book it again or cancel it', id
from flagged where changed_at > now() - interval '30 days' order by id;

-- The trigger adds the rest of whom an open exception concerns.
update exception_case c set procedure_ids = array(
    select r.id from performed_step p join requested_procedure r on r.study_uid = any(p.study_uids) where p.id = c.performed_id)
where resolved_at is null;

insert into exception_case (kind, reason, procedure_id, procedure_ids)
select 'SHARED_ACCESSION', 'Accession number ' || accession_number || ' was given to more than one patient, so an archive may '
        || 'mix up their images; cancel one order and place it anew, or move it if it is the other patient''s',
    min(procedure_id), array_agg(distinct procedure_id)
from accession_clash group by accession_number order by accession_number;

-- The destinations that know an order have had its report too.
insert into last_told
select procedure_id, protocol, destination, 'report', 'sent' from last_told join report using (procedure_id) where topic = 'order';

-- A merge left the history with the record that it was written for, which tells whose each order was.
insert into patient_merge (merged_at, retired_id, survivor_id, order_ids, visit_ids, last_order_id)
with recursive part (retired_id, id) as (
    select id, id from patient where merged_into is not null
    union select part.retired_id, p.id from patient p join part on p.merged_into = part.id),
theirs as (
    select distinct part.retired_id, o.id as order_id, o.visit_id
    from part join history h on h.patient_id = part.id and h.event = 'ORDERED'
        join requested_procedure r on r.id = h.procedure_id
        join imaging_order o on o.id = r.order_id)
select coalesce(m.at, now()), p.id, p.merged_into,
    array(select order_id from theirs where retired_id = p.id),
    -- A visit that the survivor had too became the survivor's alone.
    array(select distinct visit_id from theirs t where retired_id = p.id and not exists (
        select from imaging_order o join requested_procedure r on r.order_id = o.id
            join history h on h.procedure_id = r.id and h.event = 'ORDERED' and h.id < m.id
        where o.visit_id = t.visit_id and o.id not in (select order_id from theirs where retired_id = p.id))),
    coalesce((select r.order_id from history h join requested_procedure r on r.id = h.procedure_id
        where h.event = 'ORDERED' and h.id < m.id order by h.id desc limit 1), 0)
from patient p
    left join lateral (
        select id, at from history
        where patient_id = p.merged_into and event = 'PATIENT_MERGED'
            and (note = 'from ' || p.patient_id or starts_with(note, 'from ' || p.patient_id || ' ('))
        order by id limit 1) m on true
where p.merged_into is not null
order by p.id;

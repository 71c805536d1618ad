-- Turns each row of the table "plan" into the rows that the work on that step would have left.

-- Writing patients
insert into patient (id, version, uid, patient_id, issuer, name, name_key, birth_date, sex, details)
select patient, 0, '2.25.1' || patient, patient_id, 'HOSP', name, name_key, birth_date, sex,
    jsonb_strip_nulls(jsonb_build_object(
        'ADDRESS', 1 + patient % 90 || ' Example Street, Sampleton',
        'PHONES', array['555-01' || 10 + patient % 90],
        'WEIGHT_KG', (50 + patient % 47)::text,
        'ALLERGIES', case when patient % 17 = 0 then array['Penicillin'] end))
from plan where new_patient;

insert into patient_identifier (value, issuer, patient_id)
select patient_id, 'HOSP', patient from plan where new_patient;

-- Writing visits and orders
insert into visit (id, uid, patient_id, number, issuer, status, admitted_at, details)
select id, '2.25.2' || id, patient, 'V' || id, 'HOSP', 'ADMITTED', ordered_at,
    '{"PATIENT_CLASS": "O", "REFERRING_PHYSICIAN": "Quill^Ada", "REFERRING_PHYSICIAN_KEY": "quill^ada"}'
from plan;

insert into imaging_order (id, patient_id, visit_id, placer_number, placer_issuer, filler_issuer, appointment_issuer,
    from_appointment, ordered_at, details)
select id, patient, id, 'O' || id, 'HIS', '', '', false, ordered_at, '{}' from plan;

-- Writing procedures and steps
alter table scheduled_step disable trigger takes_name;
alter table requested_procedure disable trigger one_patient;

insert into requested_procedure (id, order_id, accession_number, procedure_id, study_uid, code, code_scheme,
    description, priority, status, details)
select id, id, accession, procedure_id, study_uid, code, '99GANTRY', description, priority, status,
    '{"CLINICAL_INFORMATION": "Pain for six weeks"}'
from plan;

insert into scheduled_step (id, version, procedure_id, patient_id, position, step_id, status, modality, stations,
    performed_on, minutes, gap_minutes, requested_start, start_at, end_at, reserved, overbooked, changed_at,
    arrived_at, started_at, finished_at, cancelled_at, details, name_key)
select id, 1, id, patient, 0, step_id, status, modality, case when booked then array[station] else '{}' end,
    case when done then station end, minutes, 0, start_at, case when booked then start_at end,
    case when booked then end_at end, status = 'SCHEDULED', false,
    case when status in ('ORDERED', 'SCHEDULED') then ordered_at else end_at end,
    case when done then start_at - (3 + id % 37) * interval '1 minute' end, case when done then start_at end,
    case when done then end_at end, case when status = 'CANCELLED' then start_at end, '{}', case when status = 'SCHEDULED' then name_key end
from (select *, status <> 'ORDERED' as booked, status in ('COMPLETED', 'DISCONTINUED') as done from plan) p;

alter table scheduled_step enable trigger takes_name;
alter table requested_procedure enable trigger one_patient;

-- Writing performed steps
insert into performed_step (id, uid, status, received_at, station, modality, description, patient_id, patient_name,
    study_uids, start_at, end_at, reason_code, reason, dose_area_product, dose_comments, data_set)
select id, '2.25.3' || id, status, start_at, station, modality, description, patient_id, name, array[study_uid],
    start_at, end_at, '', '', case when modality in ('CT', 'DX', 'MG') then minutes * 2 + id % 9 end, '', ''
from plan where status in ('COMPLETED', 'DISCONTINUED');

insert into performed_link (performed_id, step_id)
select id, id from plan where status in ('COMPLETED', 'DISCONTINUED');

insert into performed_series (performed_id, position, series_uid, description, protocol, operators, physicians,
    retrieve_ae, images, non_images)
select id, 0, '2.25.4' || id, description, 'Routine', 'Varga^Ivo', '', 'PACS', minutes * 4, 0
from plan where status = 'COMPLETED';

-- Writing the history
insert into history (at, actor, event, patient_id, procedure_id, note)
select e.at, e.actor, e.event, patient, e.procedure, ''
from plan, lateral (values
    (new_patient, ordered_at, 'HIS', 'PATIENT_REGISTERED', null),
    (true, ordered_at, 'HIS', 'ORDERED', id),
    (status <> 'ORDERED', ordered_at, 'admin', 'BOOKED', id),
    (status in ('COMPLETED', 'DISCONTINUED'), start_at - (3 + id % 37) * interval '1 minute', 'admin', 'ARRIVED', id),
    (status in ('COMPLETED', 'DISCONTINUED'), start_at, station, 'STARTED', id),
    (status not in ('ORDERED', 'SCHEDULED'), end_at, station, status, id)) e (happened, at, actor, event, procedure)
where e.happened;

-- Writing messages and exceptions
alter table inbound_message disable trigger applied_once;

-- Older messages would have been pruned.
insert into inbound_message (received_at, address, sender, control_id, type, patient_id, content, text, digest,
    undated_digest, outcome, reason, replies)
select ordered_at, '127.0.0.1', 'HIS^HOSP', control_id, type, patient_id, convert_to(text, 'UTF8'), text,
    sha256(convert_to(text, 'UTF8')), sha256(convert_to(text, 'UTF8')), 'APPLIED', '', '{}'
from plan,
    lateral (values
        ('ADT^A04', 'V' || id, ''),
        ('ORM^O01', 'O' || id, format(E'ORC|NW|O%s^HIS\rOBR|1|O%1$s^HIS||%s^%s^99GANTRY||||||||||||||%s|%s|%s\rZDS|%s\r',
            id, code, description, accession, procedure_id, step_id, study_uid))) m (type, control_id, segments),
    format(E'MSH|^~\\&|HIS|HOSP|GANTRY||%s||%s|%s|P|2.3.1||||||UNICODE UTF-8\r'
        'PID|||%s^^^HOSP||%s||%s|%s|||%s Example Street^^Sampleton\rPV1||O||||||^Quill^Ada|||||||||||V%s^^^HOSP\r%s',
        to_char(ordered_at, 'YYYYMMDDHH24MISS'), type, control_id, patient_id, name, to_char(birth_date, 'YYYYMMDD'),
        sex, 1 + patient % 90, id, segments) text
where ordered_at > now() - interval '89 days'
order by ordered_at;

alter table inbound_message enable trigger applied_once;

-- One exam in a hundred needed a decision, and those of the last two weeks still do.
insert into exception_case (kind, raised_at, reason, performed_id, resolved_at, resolved_by, resolution)
select 'PERFORMED_AFTER_CANCEL', start_at, accession || ' was cancelled before the modality began it', id,
    case when resolved then end_at end, case when resolved then 'admin' end, case when resolved then 'Was wanted' end
from (select *, start_at < now() - interval '14 days' as resolved from plan) p
where status = 'COMPLETED' and id % 101 = 0;

-- Work that comes later must get keys of its own.
select setval(pg_get_serial_sequence(name, 'id'),
    greatest(nextval(pg_get_serial_sequence(name, 'id')), (select max(id) from plan)))
from unnest(array['patient', 'visit', 'imaging_order', 'requested_procedure', 'scheduled_step', 'performed_step']) name;

-- Turns each row of the table "plan" into the rows that the work on that step would have left.

-- One in four of those who did not come was never marked, and expired.
update plan set status = 'EXPIRED' where status = 'NO_SHOW' and id % 4 = 0;

-- The last two days of the history await their reports.
create temporary view reported as
select *, end_at + (20 + id * 7919 % 1400) * interval '1 minute' as approved_at
from plan where status = 'COMPLETED' and end_at < current_date - 4;

analyze plan, device_output;

-- The server sums the past days anew.
delete from summed_day;
alter table scheduled_step disable trigger enters_figures;
alter table performed_link disable trigger enters_figures;
alter table report_version disable trigger enters_figures;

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
select id, id, accession, procedure_id, study_uid, code, '99GANTRY', description, priority,
    case when status = 'EXPIRED' then 'SCHEDULED' when status = 'COMPLETED' and end_at < current_date - 4 then 'REPORTED'
        else status end,
    '{"CLINICAL_INFORMATION": "Pain for six weeks"}'
from plan;

insert into scheduled_step (id, version, procedure_id, patient_id, position, step_id, status, modality, stations,
    performed_on, minutes, gap_minutes, requested_start, start_at, end_at, reserved, overbooked, changed_at,
    arrived_at, started_at, finished_at, cancelled_at, details, name_key, flagged_as)
select id, 1, id, patient, 0, step_id, status, modality, case when booked then array[station] else '{}' end,
    case when done then station end, minutes, 0, start_at, case when booked then start_at end,
    case when booked then end_at end, status = 'SCHEDULED', false,
    case when status in ('ORDERED', 'SCHEDULED') then ordered_at else end_at end,
    case when done then start_at - (3 + id % 37) * interval '1 minute' end, case when done then start_at end,
    case when done then end_at end, case when status = 'CANCELLED' then start_at end, '{}', case when status = 'SCHEDULED' then name_key end,
    case status when 'EXPIRED' then 'EXPIRED_STEP' when 'DISCONTINUED' then 'DISCONTINUED_STEP' end
from (select *, status <> 'ORDERED' as booked, status in ('COMPLETED', 'DISCONTINUED') as done from plan) p;

alter table scheduled_step enable trigger takes_name;
alter table requested_procedure enable trigger one_patient;

-- Writing performed steps
insert into performed_step (id, uid, status, received_at, station, modality, description, patient_id, patient_name,
    study_uids, start_at, end_at, reason_code, reason, dose_area_product, dose_comments, data_set)
select id, '2.25.3' || id, status, start_at, station, modality, description, patient_id, name, array[study_uid],
    start_at, end_at, '', '', case when modality in ('CT', 'DX', 'MG') then minutes * 2 + id % 9 end, '', mpps
from plan join device_output using (modality) where status in ('COMPLETED', 'DISCONTINUED');

insert into performed_link (performed_id, step_id)
select id, id from plan where status in ('COMPLETED', 'DISCONTINUED');

insert into performed_series (performed_id, position, series_uid, description, protocol, operators, physicians,
    retrieve_ae, images, non_images)
select id, 0, '2.25.4' || id, description, 'Routine', 'Varga^Ivo', '', 'PACS', images, 0
from plan join device_output using (modality) where status = 'COMPLETED';

-- Writing reports
insert into report (id, uid, procedure_id) select id, '2.25.5' || id, id from reported;

insert into report_version (report_id, number, status, text, author, transcriber, recorded_at, stored_at, approver, approved_at)
select id, number, case when is_final then 'APPROVED' else 'PRELIMINARY' end,
    description || E'\n\nFindings: ' || repeat('The structures that are shown look as they should. ', 8 + (id % 20)::integer)
        || E'\n\nImpression: No acute finding.',
    'Okafor^Nia', '', approved_at, approved_at, case when is_final then 'Okafor^Nia' else '' end, case when is_final then approved_at end
from reported, lateral (values (1, id % 10 <> 0), (2, id % 10 = 0)) v (number, is_final)
where number = 1 or is_final;

-- Writing dose
alter table study_dose disable trigger classifies;

create temporary view irradiated as
select *, 200 + minutes * 10 + id * 7919 % 400 as amount from plan where status = 'COMPLETED' and modality in ('CT', 'DX', 'MG');

insert into dose_report (id, sop_instance_uid, sop_class_uid, transfer_syntax, content, sender, received_at, study_uid,
    performed_uid, accession_number, patient_id, reading, unread, procedure_id)
select id, '2.25.6' || id, '1.2.840.10008.5.1.4.1.1.88.67', '1.2.840.10008.1.2.1', dose_report, station, end_at, study_uid,
    '2.25.3' || id, accession, patient_id,
    jsonb_build_object('name', name, 'issuer', 'HOSP', 'sex', sex, 'born', birth_date, 'start', '', 'written', '',
        'device', station, 'statedEvents', 0, 'events', '[]'::jsonb,
        'totals', jsonb_build_object(case modality when 'CT' then 'DLP' else 'DAP' end, amount::text)),
    '', id
from irradiated join device_output using (modality);

insert into study_dose (study_uid, procedure_id, source, report_ids, performed_at, station, code, events, dlp, dap)
select study_uid, id, 'REPORT', array[id], start_at, station, code, 3, case when modality = 'CT' then amount end,
    case when modality <> 'CT' then amount / 1000.0 end
from irradiated;

alter table study_dose enable trigger classifies;

-- Writing what the destinations were told
insert into last_told
select id, 'HL7', destination, topic, state
from reported, unnest(array['HIS', 'ARCHIVE']) destination, (values ('order', 'CM'), ('report', 'sent')) t (topic, state);

-- Writing the history
select set_config('gantry.history_before', coalesce(max(id), 0)::text, true) from history;

insert into history (at, actor, event, patient_id, procedure_id, note)
select e.at, e.actor, e.event, patient, e.procedure, ''
from plan, lateral (values
    (new_patient, ordered_at, 'HIS', 'PATIENT_REGISTERED', null),
    (true, ordered_at, 'HIS', 'ORDERED', id),
    (status <> 'ORDERED', ordered_at, 'admin', 'BOOKED', id),
    (status in ('COMPLETED', 'DISCONTINUED'), start_at - (3 + id % 37) * interval '1 minute', 'admin', 'ARRIVED', id),
    (status in ('COMPLETED', 'DISCONTINUED'), start_at, station, 'STARTED', id),
    (status = 'COMPLETED' and end_at < current_date - 4, end_at + interval '3 hours', 'admin', 'REPORT_APPROVED', id),
    (status not in ('ORDERED', 'SCHEDULED'), end_at, station, status, id)) e (happened, at, actor, event, procedure)
where e.happened;

-- Writing the audit
-- A record of each change, of one look at each report, and of each station's list of the day.
insert into audit (at, action, actor, address, patients, procedure_id, detail)
select at, case when event = 'PATIENT_REGISTERED' then event when event = 'ORDERED' then 'ORDER_PLACED'
        when event = 'REPORT_APPROVED' then 'REPORT_CHANGED' when event in ('STARTED', 'COMPLETED') then 'EXAM_PERFORMED'
        else 'ORDER_CHANGED' end,
    actor, '127.0.0.1', array[patient_id], procedure_id, event
from history where id > current_setting('gantry.history_before')::bigint
union all
select approved_at, 'REPORT_VIEWED', 'admin', '127.0.0.1', array[patient], id, 'GET /report.xhtml' from reported
union all
select min(start_at), 'QUERIED', station, '127.0.0.1', array_agg(patient), null, 'C-FIND 1.2.840.10008.5.1.4.31'
from plan where start_at < now() group by station, start_at::date
order by 1;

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

alter table exception_case disable trigger names_concerned;

-- One exam in a hundred needed a decision, and those of the last two weeks still do.
insert into exception_case (kind, raised_at, reason, performed_id, procedure_ids, patient_ids, resolved_at, resolved_by,
    resolution)
select 'PERFORMED_AFTER_CANCEL', start_at, accession || ' was cancelled before the modality began it', id,
    array[id], array[patient],
    case when resolved then end_at end, case when resolved then 'admin' end, case when resolved then 'Was wanted' end
from (select *, start_at < now() - interval '14 days' as resolved from plan) p
where status = 'COMPLETED' and id % 101 = 0;

alter table exception_case enable trigger names_concerned;

alter table scheduled_step enable trigger enters_figures;
alter table performed_link enable trigger enters_figures;
alter table report_version enable trigger enters_figures;

-- Work that comes later must get keys of its own.
select setval(pg_get_serial_sequence(name, 'id'),
    greatest(nextval(pg_get_serial_sequence(name, 'id')), (select max(id) from plan)))
from unnest(array['patient', 'visit', 'imaging_order', 'requested_procedure', 'scheduled_step', 'performed_step', 'report',
    'dose_report']) name;

-- Which sender last stated each fact of a record, and when. The class Statements has the format.
alter table patient add column statements text not null default '';
alter table visit add column statements text not null default '';
alter table imaging_order add column statements text not null default '';
alter table requested_procedure add column statements text not null default '';
alter table scheduled_step add column statements text not null default '';

-- The IDs that were chosen from PID-3 by the rules of format 1, which the same messages must still find.
alter table patient_identifier add column of_format_1 boolean not null default true;
alter table patient_identifier alter column of_format_1 set default false;

alter table patient_merge add column by_user boolean not null default false;

alter table inbound_message
    drop constraint inbound_message_outcome_check,
    add constraint inbound_message_outcome_check check (outcome in
        ('APPLIED', 'OVERTAKEN', 'IGNORED', 'HELD', 'REFUSED', 'UNSUPPORTED', 'CUT_OFF'));

-- What a message that could not be applied waits for.
create table awaited (
    message_id bigint not null references inbound_message on delete cascade,
    kind text not null check (kind in ('ORDER', 'MERGE', 'REPORT', 'FRAGMENT')),
    key text not null,
    -- The procedures up to this one were there when it was last tried.
    tried_after bigint not null default 0,
    primary key (message_id, kind, key)
);
create index awaited_by_key on awaited (kind, key);

alter table exception_case
    drop constraint exception_case_kind_check,
    add constraint exception_case_kind_check check (kind in ('UNSCHEDULED', 'PATIENT_MISMATCH', 'WRONG_ENTRY',
        'PERFORMED_AFTER_CANCEL', 'PERFORMED_ON_HOLD', 'UNLINKED', 'EXPIRED_STEP', 'DISCONTINUED_STEP', 'UNCONFIRMED_COMPLETION',
        'CHANGED_AFTER_START', 'REORDERED_AFTER_START', 'SHARED_ACCESSION', 'ORDERED_WHILE_MERGED', 'CHANGED_WHILE_MERGED',
        'MERGE_IN_DOUBT', 'WARNING_UNDER_RETIRED_ID', 'LIKELY_DUPLICATE', 'HELD_ORDER', 'HELD_PATIENT', 'UNMATCHED_REPORT',
        'REFUSED_MESSAGES', 'LOST_SLOT', 'WARNINGS_LEFT_BEHIND')),
    -- Messages that one sender had refused for one cause are one exception.
    add column cause text;
create unique index open_case_of_cause on exception_case (cause) where resolved_at is null;
drop index open_case_of_message;
create unique index open_case_of_message on exception_case (message_id) where resolved_at is null and cause is null;

-- The messages of such an exception that have not been applied since.
create table refused_message (
    message_id bigint primary key references inbound_message on delete cascade,
    case_id bigint not null references exception_case
);
create index refused_by_case on refused_message (case_id);

alter table report_version
    add column abnormal_flag text not null default '',
    add column author_as_sent text not null default '',
    add column document_id text not null default '',
    -- What this version added to the one before it, if it did only that.
    add column addendum text not null default '',
    -- Whether its time is that of signing, rather than of arrival. Null in older rows.
    add column timed boolean;
create index version_by_document on report_version (document_id) where document_id <> '';

-- How often the destination has answered "not now". After a few times the message is parked, and offered again by Gantry.
alter table outbox add column postponed integer not null default 0;

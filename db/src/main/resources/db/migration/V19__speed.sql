-- A chore empties the pending list, long before a sender would have to.
alter index inbound_by_text set (gin_pending_list_limit = 65536);

create index station_by_modality on site_entry (upper(definition ->> 'modality')) where section = 'stations';

alter index audit_by_time set (autosummarize = on);

-- PostgreSQL guesses that a study has one in two hundred of all performed steps, and would plan each join for that many.
create function performed_in(studies text[]) returns bigint[] language plpgsql stable as $$
begin
    return array(select id from performed_step where study_uids && studies);
end $$;

alter index performed_step_by_study set (fastupdate = off);

-- What the figures need of each past day, so that a year is not added up from its steps. A day's sums count only while
-- changed_time names no time in it. The triggers note times that are over a day ago, and a day is summed when it is
-- two days ago: so today's work pays nothing, and no transaction that is still open can go unnoticed.
create table summed_day (
    day_start timestamptz primary key,
    day_end   timestamptz not null
);

create table changed_time (at timestamptz not null);
create index changed_by_time on changed_time (at);

-- Waits and turnarounds are seconds, as a row of 32-bit integers.
create table step_sum (
    day_start    timestamptz not null references summed_day on delete cascade,
    modality     text        not null,
    station      text        not null,
    completed    bigint      not null,
    discontinued bigint      not null,
    planned      bigint      not null,
    minutes      bigint,
    waits        bytea
);
create index step_sum_by_day on step_sum (day_start);

create table dose_sum (
    day_start        timestamptz not null references summed_day on delete cascade,
    modality         text        not null,
    description      text,
    steps            bigint      not null,
    dap              numeric,
    with_dap         bigint      not null,
    entrance         numeric,
    with_entrance    bigint      not null,
    fluoroscopy      numeric,
    with_fluoroscopy bigint      not null
);
create index dose_sum_by_day on dose_sum (day_start);

create table report_sum (
    day_start   timestamptz not null references summed_day on delete cascade,
    modality    text        not null,
    priority    text        not null,
    turnarounds bytea       not null
);
create index report_sum_by_day on report_sum (day_start);

-- Every time at which the procedure counts, and one at which it counted until now.
create function note_change(procedure bigint, earlier timestamptz) returns void language plpgsql as $$
begin
    insert into changed_time
    select at from (
        select earlier as at
        union
        select unnest(array[s.start_at] || array(
            select (select start_at from performed_step where id = l.performed_id) from performed_link l where l.step_id = s.id))
        from scheduled_step s where s.procedure_id = procedure) times
    where at < now() - interval '1 day';
end $$;

create function note_changed_figures() returns trigger language plpgsql as $$
begin
    case tg_table_name
        when 'scheduled_step' then
            perform note_change(coalesce(new.procedure_id, old.procedure_id), old.start_at);
        when 'requested_procedure' then
            perform note_change(new.id, null);
        when 'report_version' then
            perform note_change(procedure_id, null) from report where id = new.report_id;
        when 'performed_step' then
            perform note_change(null, old.start_at), note_change(null, new.start_at);
        when 'performed_link' then
            perform note_change(null, start_at) from performed_step where id = coalesce(new.performed_id, old.performed_id);
    end case;
    return null;
end $$;

create trigger enters_figures after insert on scheduled_step
    for each row when (new.start_at < now() - interval '1 day') execute function note_changed_figures();
create trigger changes_figures after update on scheduled_step
    for each row when (least(old.start_at, new.start_at) < now() - interval '1 day'
        or (old.finished_at, old.completed_by_report, old.modality) is distinct from (new.finished_at, new.completed_by_report, new.modality))
    execute function note_changed_figures();
create trigger leaves_figures after delete on scheduled_step for each row execute function note_changed_figures();
create trigger changes_figures after update on requested_procedure
    for each row when ((old.priority, old.description) is distinct from (new.priority, new.description))
    execute function note_changed_figures();
create trigger enters_figures after insert on report_version
    for each row when (new.status <> 'PRELIMINARY') execute function note_changed_figures();
create trigger changes_figures after update on performed_step
    for each row when (least(old.start_at, new.start_at) < now() - interval '1 day') execute function note_changed_figures();
create trigger enters_figures after insert or delete on performed_link for each row execute function note_changed_figures();

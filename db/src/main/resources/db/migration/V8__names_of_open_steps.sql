-- The patient's name again, while a step is on the worklist. A query by name then never meets the years of patients
-- who have nothing scheduled. Triggers keep the copy, so that it is right in the transaction that changes either side.
alter table scheduled_step add column name_key text collate "C";

create function take_name() returns trigger language plpgsql as $$
begin
    new.name_key := null;
    if new.status in ('SCHEDULED', 'ARRIVED', 'STARTED') then
        select name_key into new.name_key from patient where id = new.patient_id;
    end if;
    return new;
end $$;

create trigger takes_name before insert or update on scheduled_step for each row execute function take_name();

create function give_name() returns trigger language plpgsql as $$
begin
    update scheduled_step set name_key = new.name_key where patient_id = new.id and name_key is not null;
    return null;
end $$;

create trigger gives_name after update on patient
    for each row when (old.name_key <> new.name_key) execute function give_name();

update scheduled_step set name_key = null where status in ('SCHEDULED', 'ARRIVED', 'STARTED');

create index open_step_by_name_1 on scheduled_step (nullif(split_part(name_key, '=', 1), ''))
    where nullif(split_part(name_key, '=', 1), '') is not null;
create index open_step_by_name_2 on scheduled_step (nullif(split_part(name_key, '=', 2), ''))
    where nullif(split_part(name_key, '=', 2), '') is not null;
create index open_step_by_name_3 on scheduled_step (nullif(split_part(name_key, '=', 3), ''))
    where nullif(split_part(name_key, '=', 3), '') is not null;
create index open_step_by_name_4 on scheduled_step (nullif(split_part(name_key, '=', 4), ''))
    where nullif(split_part(name_key, '=', 4), '') is not null;

-- The planner ignores what it knows of a partial index, and would expect hundreds of matches for any name.
create statistics open_step_name_1 on (nullif(split_part(name_key, '=', 1), '')) from scheduled_step;
create statistics open_step_name_2 on (nullif(split_part(name_key, '=', 2), '')) from scheduled_step;
create statistics open_step_name_3 on (nullif(split_part(name_key, '=', 3), '')) from scheduled_step;
create statistics open_step_name_4 on (nullif(split_part(name_key, '=', 4), '')) from scheduled_step;

create statistics patient_name_2 on (nullif(split_part(name_key, '=', 2), '')) from patient;
create statistics patient_name_3 on (nullif(split_part(name_key, '=', 3), '')) from patient;
create statistics patient_name_4 on (nullif(split_part(name_key, '=', 4), '')) from patient;

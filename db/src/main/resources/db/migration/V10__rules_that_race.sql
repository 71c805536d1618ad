-- Rules that no unique index can express. Each trigger waits for a rival with the same value, looks again, and fails as
-- a unique index would; the use case then runs again, and refuses with a reason.

-- Values share a bounded number of locks, so that a large transaction cannot run out of them.
create function await_rivals(rule integer, value text) returns void language sql
    return pg_advisory_xact_lock(rule, hashtext(value) & 1023);

-- An issuer that one side leaves out is no difference.
create function may_share_issuer(one jsonb, other jsonb) returns boolean language sql immutable parallel safe
    return coalesce(one ->> 'ACCESSION_ISSUER' = other ->> 'ACCESSION_ISSUER', true);

create view accession_clash as
select r.id as procedure_id, r.order_id, r.accession_number, e.id as other_procedure_id
from requested_procedure r
    join imaging_order o on o.id = r.order_id
    join requested_procedure e on e.accession_number = r.accession_number and e.order_id <> r.order_id
    join imaging_order other on other.id = e.order_id
where other.patient_id <> o.patient_id and may_share_issuer(r.details, e.details);

-- The numbers that two patients had before the rule. Their orders can still be merged and moved.
create table shared_accession (accession_number text collate "C" primary key);
insert into shared_accession select distinct accession_number from accession_clash;

create function keep_accession_to_one_patient() returns trigger language plpgsql as $$
begin
    perform await_rivals(1, new.accession_number);
    if exists (select from accession_clash where procedure_id = new.id) then
        raise unique_violation using message = 'an accession number has one patient';
    end if;
    return null;
end $$;
create trigger one_patient after insert on requested_procedure
    for each row execute function keep_accession_to_one_patient();
create trigger one_patient_after_change after update on requested_procedure
    for each row when (old.accession_number <> new.accession_number or old.order_id <> new.order_id
        or old.details -> 'ACCESSION_ISSUER' is distinct from new.details -> 'ACCESSION_ISSUER')
    execute function keep_accession_to_one_patient();

create function keep_moved_accessions_together() returns trigger language plpgsql as $$
begin
    if exists (select from accession_clash where order_id = new.id
            and accession_number not in (select accession_number from shared_accession)) then
        raise unique_violation using message = 'an accession number has one patient';
    end if;
    return null;
end $$;
-- At the commit, since the orders of one accession number move one after the other.
create constraint trigger one_patient after update on imaging_order initially deferred
    for each row when (old.patient_id <> new.patient_id) execute function keep_moved_accessions_together();

create function keep_filler_number_to_one_patient() returns trigger language plpgsql as $$
begin
    perform await_rivals(2, new.filler_number);
    if exists (select from imaging_order where filler_number = new.filler_number and filler_issuer = new.filler_issuer
            and patient_id <> new.patient_id and (placer_number is null or new.placer_number is null)) then
        raise unique_violation using message = 'a filler number that names an order has one patient';
    end if;
    return null;
end $$;
create trigger one_patient_by_filler after insert on imaging_order
    for each row when (new.filler_number is not null) execute function keep_filler_number_to_one_patient();

create function take_resend_once() returns trigger language plpgsql as $$
begin
    perform await_rivals(3, new.control_id);
    if new.undated_digest = (select undated_digest from inbound_message
            where control_id = new.control_id and sender = new.sender order by id desc limit 1) then
        raise unique_violation using message = 'a resend with a new time stamp is applied once';
    end if;
    return new;
end $$;
create trigger applied_once before insert on inbound_message
    for each row when (new.control_id <> '') execute function take_resend_once();

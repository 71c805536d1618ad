-- The salt makes this site's Study UIDs its own, and the same again after a restore.
alter table site add study_salt uuid not null default gen_random_uuid(), add queues_held boolean not null default false;

alter table api_token add expires_at timestamptz, add last_used_at timestamptz;

create index audit_by_time on audit using brin (at);

-- Details that were stored before texts had a limit, and are too large to list. Each is kept whole here, and cut in its place.
create table uncut_details (
    owner text,
    id bigint,
    details jsonb not null,
    primary key (owner, id)
);

create function cut_texts(value jsonb) returns jsonb language plpgsql immutable as $$
begin
    return case jsonb_typeof(value)
        when 'string' then case when length(value #>> '{}') > 10240 then to_jsonb(left(value #>> '{}', 10234) || ' [cut]') else value end
        when 'array' then (select coalesce(jsonb_agg(cut_texts(item) order by n), '[]') from jsonb_array_elements(value) with ordinality a (item, n))
        when 'object' then (select coalesce(jsonb_object_agg(key, cut_texts(item)), '{}') from jsonb_each(value) o (key, item))
        else value end;
end $$;

do $$
declare owner text;
begin
    foreach owner in array array['patient', 'visit', 'imaging_order', 'requested_procedure', 'scheduled_step'] loop
        -- A value of this length takes more than 500 bytes even compressed, which spares reading nearly all of them.
        execute format('insert into uncut_details select %1$L, id, details from %1$I
            where pg_column_size(details) > 500 and length(details::text) > 65536', owner);
        execute format('update %1$I t set details = cut_texts(u.details) from uncut_details u where u.owner = %1$L and u.id = t.id', owner);
    end loop;
end $$;

drop function cut_texts;

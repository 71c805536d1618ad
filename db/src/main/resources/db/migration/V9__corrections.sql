alter table worklist_query add column patient_id text not null default '';

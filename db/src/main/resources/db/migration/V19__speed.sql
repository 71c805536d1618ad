-- A chore empties the pending list, long before a sender would have to.
alter index inbound_by_text set (gin_pending_list_limit = 65536);

create index station_by_modality on site_entry (upper(definition ->> 'modality')) where section = 'stations';

alter index audit_by_time set (autosummarize = on);

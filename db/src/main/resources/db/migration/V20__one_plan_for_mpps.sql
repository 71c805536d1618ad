-- Every MPPS calls these, and PostgreSQL would plan their statements anew each time, which takes longer than running
-- them. The one plan must use the indexes even if it is made while the tables are small.
alter function note_change(bigint, timestamptz) set plan_cache_mode = force_generic_plan set enable_seqscan = off;
alter function performed_in(text[]) set plan_cache_mode = force_generic_plan set enable_seqscan = off;

-- Every MPPS calls it, and PostgreSQL would plan its statement anew each time, which takes longer than running it.
alter function note_change(bigint, timestamptz) set plan_cache_mode = force_generic_plan;

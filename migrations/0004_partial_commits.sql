-- A server of an earlier version keeps working on this schema: every new column has a default, or may be null.

ALTER TABLE commits
    -- How many of each layout are cut. Null where a server of an earlier version has committed the whole plan.
    ADD cut       json,
    ADD is_whole  boolean NOT NULL DEFAULT true;

-- The JSON operators refuse a NUL, which a job's metadata may hold.
WITH stored AS (
    SELECT job_id, point, replace(plans.document::text, '\u0000', '\u0020')::json AS document
    FROM commits JOIN plans USING (job_id)
), committed AS (
    SELECT job_id, CASE WHEN point IS NULL THEN document ELSE document -> 'front' -> point END AS plan FROM stored
)
UPDATE commits SET cut = (
    SELECT json_object_agg(list, (
        SELECT coalesce(json_agg(json_strip_nulls(json_build_object('index', place - 1, 'count', layout -> 'count'))), '[]')
        FROM json_array_elements(plan -> list) WITH ORDINALITY AS layouts (layout, place)
    ))
    FROM unnest(ARRAY['patterns', 'bars', 'runs']) AS list
)
FROM committed WHERE committed.job_id = commits.job_id;

-- On one row of each material: [{order, share}], the orders' shares of its pieces.
ALTER TABLE trim_loss ADD orders jsonb;
ALTER TABLE committed_trim_loss ADD orders jsonb;

-- Each booking of a commit counts on its own day.
ALTER TABLE committed_trim_loss
    ADD booking integer NOT NULL DEFAULT 0,
    DROP CONSTRAINT committed_trim_loss_pkey,
    ADD PRIMARY KEY (job_id, stock, booking);

ALTER TABLE jobs ADD replan_of uuid;
CREATE INDEX jobs_by_replan_of ON jobs (replan_of) WHERE replan_of IS NOT NULL;

-- The jobs that have a replan or are one. A row outlives its job, as what that has cut must not be cut again.
CREATE TABLE replans (
    job_id     uuid PRIMARY KEY,
    first_job  uuid NOT NULL,
    replan_of  uuid,
    -- What the earlier job had cut when this one was submitted, and what this one has cut: {point, portion}.
    basis      json,
    cut        json
);
CREATE INDEX replans_by_first_job ON replans (first_job);

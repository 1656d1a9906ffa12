-- A server of 0.1.0 or 0.2.0 keeps working on this schema: every new column may be null.

ALTER TABLE commits
    ADD point    integer GENERATED ALWAYS AS ((document ->> 'point')::integer) STORED,
    -- The totals of the plan at that point.
    ADD metrics  json;

-- The JSON operators refuse a NUL, which a job's metadata may hold.
UPDATE commits
SET metrics = replace(plans.document::text, '\u0000', '\u0020')::json -> 'front' -> point -> 'metrics'
FROM plans WHERE plans.job_id = commits.job_id AND point IS NOT NULL;

-- The changes that came with an Idempotency-Key. A key lasts as long as what it changed.
CREATE TABLE requests (
    -- SHA-256 of the tenant, the route and the key.
    id         bytea PRIMARY KEY,
    body_hash  bytea NOT NULL,
    catalogue  uuid REFERENCES catalogues ON DELETE CASCADE,
    job        uuid REFERENCES jobs ON DELETE CASCADE,
    answer     json
);
CREATE INDEX requests_by_catalogue ON requests (catalogue) WHERE catalogue IS NOT NULL;
CREATE INDEX requests_by_job ON requests (job) WHERE job IS NOT NULL;

-- 1001 for R1001, and null for an id of another form.
CREATE FUNCTION offcut_number(id text) RETURNS bigint LANGUAGE sql IMMUTABLE
AS $$ SELECT substring(id FROM '^R([0-9]{1,15})$')::bigint $$;
CREATE INDEX movements_by_offcut_number ON movements (catalogue, offcut_number(stock));

-- A job and its recuts share the stock that the job lists itself.
ALTER TABLE jobs
    -- For a recut: the job at the start of its line. It may have been deleted since.
    ADD first_job       uuid,
    -- For a recut: how much of that stock had been cut when it was submitted.
    ADD own_stock_used  json;
CREATE INDEX jobs_by_first_job ON jobs (first_job) WHERE first_job IS NOT NULL;

CREATE TABLE own_stock_used (
    first_job  uuid NOT NULL,
    stock      text NOT NULL,
    quantity   numeric NOT NULL,
    PRIMARY KEY (first_job, stock)
);
INSERT INTO own_stock_used
SELECT job_id, line ->> 'stock', (line ->> 'quantity')::numeric
FROM commits, json_array_elements(document -> 'used_of_own') AS line;

-- Whether the stock is `use_first`, and what share of it the trims leave. Null in a row of an earlier version.
ALTER TABLE trim_loss ADD is_remnant boolean, ADD usable_share double precision;
ALTER TABLE committed_trim_loss ADD is_remnant boolean, ADD usable_share double precision;

-- Between an entry's kind and its `use_first` stand only numbers and the names of sizes.
WITH remnants AS (
    SELECT job_id, quoted[1]::json #>> '{}' AS stock
    FROM job_documents,
         regexp_matches(document::text, '\{"id":("(?:[^"\\]|\\.)*"),"kind":(?:[^"]|"[a-z]*")*"use_first":true', 'g') AS quoted
    WHERE strpos(document::text, '"use_first":true') > 0 AND strpos(quoted[1], '\u0000') = 0
), solved AS (
    UPDATE trim_loss SET is_remnant = true WHERE (job_id, stock) IN (SELECT * FROM remnants)
)
UPDATE committed_trim_loss SET is_remnant = true WHERE (job_id, stock) IN (SELECT * FROM remnants);

-- A server of 0.1.0 keeps working on this schema: every new column has a default, or may be null.

ALTER TABLE jobs
    -- The catalogue that the job named. It may have been deleted since.
    ADD catalogue     uuid,
    -- How many entries at the end of the job's stock are its own. Null for a job of 0.1.0, which did not keep that.
    ADD added_stock   integer,
    ADD recut_of      uuid,
    ADD committed_at  timestamptz,
    -- The solving time of all tries so far.
    ADD used_seconds  double precision NOT NULL DEFAULT 0,
    -- The distinct `order` of its parts.
    ADD orders        text[] NOT NULL DEFAULT '{}';

-- The documents are searched as text, as the JSON operators refuse some metadata.
UPDATE jobs SET orders = found.orders FROM (
    SELECT job_id, array_agg(DISTINCT quoted[1]::json #>> '{}') AS orders
    FROM job_documents, regexp_matches(document::text, '"order":("(?:[^"\\]|\\.)*")', 'g') AS quoted
    WHERE strpos(quoted[1], '\u0000') = 0
    GROUP BY job_id
) AS found WHERE id = found.job_id;

ALTER TABLE catalogues ADD bytes integer NOT NULL GENERATED ALWAYS AS (octet_length(document::text)) STORED;

-- What it takes to repeat a commit's answer, and to undo it.
CREATE TABLE commits (
    job_id    uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document  json NOT NULL
);

-- They outlive their job.
CREATE TABLE movements (
    id         bigint GENERATED ALWAYS AS IDENTITY,
    catalogue  uuid NOT NULL REFERENCES catalogues ON DELETE CASCADE,
    stock      text NOT NULL,
    change     numeric,
    quantity   numeric,
    reason     text NOT NULL,
    job        uuid,
    moved_at   timestamptz NOT NULL DEFAULT clock_timestamp(),
    PRIMARY KEY (catalogue, id)
);

-- The number in the id of each tenant's latest offcut.
CREATE TABLE offcut_numbers (
    tenant  text PRIMARY KEY,
    latest  bigint NOT NULL
);

ALTER TABLE trim_loss
    -- Whether `cost` is money. Null in a row of 0.1.0.
    ADD is_priced      boolean,
    ADD bars           bigint NOT NULL DEFAULT 0,
    ADD bar_length_mm  double precision NOT NULL DEFAULT 0,
    ADD bar_waste_mm   double precision NOT NULL DEFAULT 0,
    ADD bar_offcut_mm  double precision NOT NULL DEFAULT 0;

-- The same for the plans that are committed. `finished_at` is the time of the commit.
CREATE TABLE committed_trim_loss (LIKE trim_loss INCLUDING ALL);

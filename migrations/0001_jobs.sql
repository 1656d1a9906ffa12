-- PGMQ is installed before the migrations run.
SELECT pgmq.create('jobs');
SELECT pgmq.create('webhooks');

CREATE TABLE api_keys (
    id          text PRIMARY KEY,
    tenant      text NOT NULL,
    -- SHA-256 of the whole key. A key is 256 random bits, so it needs no slow hash.
    hash        bytea NOT NULL UNIQUE,
    created_at  timestamptz NOT NULL DEFAULT now(),
    revoked_at  timestamptz
);

CREATE TABLE webhooks (
    tenant  text PRIMARY KEY,
    url     text NOT NULL,
    secret  bytea NOT NULL
);

-- Documents are `json`, not `jsonb`, which would reorder the caller's metadata and refuse some of it.
CREATE TABLE catalogues (
    id          uuid PRIMARY KEY,
    tenant      text NOT NULL,
    document    json NOT NULL,
    updated_at  timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX catalogues_by_tenant ON catalogues (tenant, id);

CREATE TYPE job_status AS ENUM ('queued', 'running', 'succeeded', 'failed', 'cancelled');

CREATE TABLE jobs (
    id               uuid PRIMARY KEY,
    tenant           text NOT NULL,
    status           job_status NOT NULL DEFAULT 'queued',
    name             text,
    metadata         json,
    warnings         json NOT NULL,
    progress         json,
    metrics          json,
    error            json,
    created_at       timestamptz NOT NULL DEFAULT clock_timestamp(),
    started_at       timestamptz,
    finished_at      timestamptz,
    idempotency_key  text,
    request_hash     bytea,
    stop_requested   boolean NOT NULL DEFAULT false,
    message_id       bigint NOT NULL,
    -- The read count of the job's message when its present worker took it. Every write of a worker names it, so one
    -- that has lost the job changes nothing.
    lease            integer NOT NULL DEFAULT 0,
    -- Solves that died, and workers that vanished with the job.
    crashes          integer NOT NULL DEFAULT 0,
    losses           integer NOT NULL DEFAULT 0
) WITH (fillfactor = 80);
CREATE INDEX jobs_by_status ON jobs (tenant, status, created_at, id);
CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX jobs_by_idempotency_key ON jobs (tenant, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- The job as it is solved: validated, with its catalogue's stock copied in.
CREATE TABLE job_documents (
    job_id    uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document  json NOT NULL
);

CREATE TABLE plans (
    job_id    uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    document  json NOT NULL
);

-- When each tenant last had a job started, for taking turns.
CREATE TABLE tenant_turns (
    tenant     text PRIMARY KEY,
    served_at  timestamptz NOT NULL
);

-- One row for each stock size of each succeeded job. Retention keeps these rows; erasing a job does not.
CREATE TABLE trim_loss (
    job_id           uuid NOT NULL,
    stock            text NOT NULL,
    tenant           text NOT NULL,
    finished_at      timestamptz NOT NULL DEFAULT now(),
    material         text,
    sheets           bigint NOT NULL,
    stock_area_mm2   double precision NOT NULL,
    part_area_mm2    double precision NOT NULL,
    offcut_area_mm2  double precision NOT NULL,
    waste_area_mm2   double precision NOT NULL,
    cost             double precision NOT NULL,
    PRIMARY KEY (job_id, stock)
);
CREATE INDEX trim_loss_by_tenant ON trim_loss (tenant, finished_at);

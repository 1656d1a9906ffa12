//! A job's status, as callers see it.

use super::Tenant;
use chrono::{DateTime, Utc};
use offcut_solver::{Fault, Metrics, Progress, Unplaced};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sqlx::{PgExecutor, PgPool, types::Json};
use utoipa::ToSchema;
use uuid::Uuid;

/// Where a job stands. The last three are final.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, sqlx::Type)]
#[serde(rename_all = "lowercase")]
#[sqlx(type_name = "job_status", rename_all = "lowercase")]
pub enum Status {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl Status {
    pub const ALL: [Status; 5] =
        [Status::Queued, Status::Running, Status::Succeeded, Status::Failed, Status::Cancelled];

    pub fn has_ended(self) -> bool {
        !matches!(self, Status::Queued | Status::Running)
    }
}

/// Why a job failed.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct Failure {
    /// `shortage` (proven), `no_plan_found`, `too_many_patterns`, `crashed` or `internal`.
    pub code: String,
    /// The cause, in a planner's words.
    pub detail: String,
    /// The pieces that the best attempt leaves out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unplaced: Vec<Unplaced>,
}

impl Failure {
    pub fn new(code: &str, detail: String) -> Failure {
        Failure { code: code.into(), detail, unplaced: Vec::new() }
    }
}

type Raw = Json<Box<RawValue>>;

/// A job's state, its progress, and the totals of its best plan so far.
#[derive(Clone, Serialize, ToSchema)]
pub struct JobStatus {
    pub id: Uuid,
    #[serde(skip)]
    pub(super) tenant: String,
    pub status: Status,
    /// The job's own.
    pub name: Option<String>,
    /// The job's own.
    #[schema(value_type = Option<serde_json::Value>)]
    pub metadata: Option<Raw>,
    #[schema(value_type = Option<Progress>)]
    pub progress: Option<Raw>,
    #[schema(value_type = Option<Metrics>)]
    pub metrics: Option<Raw>,
    #[schema(value_type = Option<Failure>)]
    pub error: Option<Raw>,
    /// Sizes that a change of unit could not carry over exactly.
    #[schema(value_type = Vec<Fault>)]
    pub warnings: Raw,
    pub created_at: DateTime<Utc>,
    pub started_at: Option<DateTime<Utc>>,
    pub finished_at: Option<DateTime<Utc>>,
}

pub async fn find(database: impl PgExecutor<'_>, tenant: &Tenant, id: Uuid) -> sqlx::Result<Option<JobStatus>> {
    Ok(of_any_tenant(database, &[id]).await?.pop().filter(|status| status.tenant == tenant.0))
}

pub(super) async fn of_any_tenant(database: impl PgExecutor<'_>, ids: &[Uuid]) -> sqlx::Result<Vec<JobStatus>> {
    // The inner SELECT hides the number of ids from the planner, which would otherwise plan each call anew.
    sqlx::query_as!(
        JobStatus,
        r#"SELECT id, tenant, status AS "status: _", name, metadata AS "metadata: _", progress AS "progress: _",
                  metrics AS "metrics: _", error AS "error: _", warnings AS "warnings: _",
                  created_at, started_at, finished_at
           FROM unnest((SELECT $1::uuid[])) AS wanted, LATERAL (SELECT * FROM jobs WHERE id = wanted LIMIT 1) AS jobs"#,
        ids,
    )
    .fetch_all(database)
    .await
}

pub struct Filter {
    pub statuses: Vec<Status>,
    pub from: DateTime<Utc>,
    /// Only jobs before this time and id.
    pub before: (DateTime<Utc>, Uuid),
    pub limit: i64,
}

/// Newest first.
pub async fn list(pool: &PgPool, tenant: &Tenant, filter: &Filter) -> sqlx::Result<Vec<JobStatus>> {
    // One short scan of the index for each status, however many jobs there are.
    sqlx::query_as!(
        JobStatus,
        r#"SELECT id, tenant, status AS "status: _", name, metadata AS "metadata: _", progress AS "progress: _",
                  metrics AS "metrics: _", error AS "error: _", warnings AS "warnings: _",
                  created_at, started_at, finished_at
           FROM unnest($2::job_status[]) AS wanted, LATERAL (
               SELECT * FROM jobs
               WHERE tenant = $1 AND status = wanted AND created_at >= $3 AND (created_at, id) < ($4, $5)
               ORDER BY created_at DESC, id DESC LIMIT $6
           ) AS jobs
           ORDER BY created_at DESC, id DESC LIMIT $6"#,
        tenant.0,
        &filter.statuses as &[Status],
        filter.from,
        filter.before.0,
        filter.before.1,
        filter.limit,
    )
    .fetch_all(pool)
    .await
}

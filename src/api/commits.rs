//! Committing a plan, and undoing that.

use super::extract::{Body, Id, Query};
use super::once::{Once, replayed};
use super::{App, Service, catalogues, jobs, problem::Problem, turns::Load};
use crate::rack::{Cutting, Summary};
use crate::store::status::{JobStatus, Status};
use crate::store::{self, Tenant, commits};
use axum::http::StatusCode;
use axum::{Extension, Json, extract::State, response::IntoResponse};
use offcut_solver::{Fault, Invalid};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::{IntoParams, ToSchema};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Choice {
    /// The plan at this index of the front, from 0.
    #[param(minimum = 0)]
    point: Option<u32>,
}

/// A job's status, with what its commit did to the catalogue.
#[derive(Serialize, ToSchema)]
pub struct Committed {
    #[serde(flatten)]
    status: JobStatus,
    changes: Summary,
}

async fn bear_catalogue(service: &Service, tenant: &Tenant, job: &JobStatus, load: &mut Load) -> Result<(), Problem> {
    let Some(catalogue) = job.catalogue else { return Ok(()) };
    catalogues::bear(service, tenant, catalogue, load).await.map(drop)
}

/// What cutting the job's plan, or the one at this point of its front, does to the stock.
async fn cutting_of(
    service: &Service,
    tenant: &Tenant,
    job: &JobStatus,
    point: Option<u32>,
    load: &mut Load,
) -> Result<Cutting, Problem> {
    let gone = || Problem::not_found("job");
    let too_old = || {
        Problem::new(StatusCode::CONFLICT, "version 0.1.0 did not record this job's catalogue; submit the job again")
    };
    let added_stock = job.added_stock.ok_or_else(too_old)? as usize;
    jobs::bear(service, tenant, job.id, load).await?;
    let document = store::jobs::document(&service.db, tenant, job.id).await?.ok_or_else(gone)?;
    let plan = store::jobs::plan(&service.db, tenant, job.id).await?.and_then(|(_, plan)| plan).ok_or_else(gone)?;
    let read = move || Cutting::of(&document, &plan, point, added_stock).map_err(Problem::internal);
    service.compute(load, read).await?.ok_or_else(|| Problem::unprocessable("the plan's front has no such point"))
}

/// A caller that sends a body means something by it, and would otherwise get the whole plan committed.
async fn refuse_contents(service: &Service, tenant: &Tenant, body: Body, load: &mut Load) -> Result<(), Problem> {
    if body.bytes.trim_ascii().is_empty() {
        return Ok(());
    }
    load.bear(&service.large_documents, tenant, body.bytes.len()).await;
    let limits = service.limits.clone();
    let judge =
        move || match offcut_solver::parse_json(&body.bytes, &limits)? {
            Value::Null => Ok(()),
            Value::Object(fields) if fields.is_empty() => Ok(()),
            _ => Err(Invalid::from(Fault::new("", "a commit takes no body; choose a plan of the front with ?point=N"))
                .into()),
        };
    service.compute(load, judge).await
}

/// Commit a plan: it will be cut.
///
/// In one transaction its stock leaves the job's catalogue, and its offcuts enter as remnants, each with an id of
/// its own. A repeat has no further effect. A job without a catalogue is only counted as cut in the reports.
#[utoipa::path(post, path = "/v1/jobs/{id}/commit", tag = "stock", params(("id" = Uuid, Path, description = "The job."), Choice, Once),
    responses(
        (status = 200, description = "The plan is committed.", body = Committed),
        (status = 400, description = "There is a body, and it is not valid JSON.", body = Problem, content_type = "application/problem+json"),
        (status = 409, description = "The job has not succeeded, or its stock is no longer there.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn commit_job(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    Query(Choice { point }): Query<Choice>,
    once: Once,
    body: Body,
) -> Result<impl IntoResponse, Problem> {
    let mut load = Load::default();
    refuse_contents(&service, &tenant, body, &mut load).await?;
    let job = jobs::find(&service, &tenant, id).await?;
    if job.status != Status::Succeeded {
        return Err(Problem::new(StatusCode::CONFLICT, "only a job that has succeeded can be committed"));
    }
    bear_catalogue(&service, &tenant, &job, &mut load).await?;
    let cutting = cutting_of(&service, &tenant, &job, point, &mut load).await?;
    let request = once.request(&tenant, &format!("jobs/{id}/commit"), &json!({"point": point}));
    let booked = commits::commit(&service.db, &tenant, id, request.as_ref(), &cutting, &service.limits).await?;
    let status = jobs::find(&service, &tenant, id).await?;
    Ok((replayed(booked.is_repeat), Json(Committed { status, changes: booked.changes })))
}

/// Undo a commit.
///
/// The plan's stock returns to the catalogue, and its offcuts leave. A job that is not committed stays as it is.
#[utoipa::path(delete, path = "/v1/jobs/{id}/commit", tag = "stock", params(("id" = Uuid, Path, description = "The job.")),
    responses(
        (status = 200, description = "The plan is not committed any more.", body = JobStatus),
        (status = 409, description = "One of its offcuts has since been used, or an entry is now another board.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn undo_commit(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
) -> Result<Json<JobStatus>, Problem> {
    let job = jobs::find(&service, &tenant, id).await?;
    let mut load = Load::default();
    bear_catalogue(&service, &tenant, &job, &mut load).await?;
    let planned = match commits::receipt(&service.db, id).await?.filter(|receipt| receipt.lacks_entries()) {
        Some(receipt) => Some(cutting_of(&service, &tenant, &job, receipt.point, &mut load).await?),
        None => None,
    };
    commits::undo(&service.db, &tenant, id, planned.as_ref()).await?;
    jobs::find(&service, &tenant, id).await.map(Json)
}

//! Committing a plan, and undoing that.

use super::extract::{Id, Query};
use super::{App, Service, catalogues, jobs, problem::Problem, turns::Load};
use crate::rack::{Cutting, Summary};
use crate::store::status::{JobStatus, Status};
use crate::store::{self, Tenant, commits};
use axum::http::StatusCode;
use axum::{Extension, Json, extract::State};
use serde::{Deserialize, Serialize};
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

/// Commit a plan: it will be cut.
///
/// In one transaction its stock leaves the job's catalogue, and its offcuts enter as remnants, each with an id of
/// its own. A repeat has no further effect. A job without a catalogue is only counted as cut in the reports.
#[utoipa::path(post, path = "/v1/jobs/{id}/commit", tag = "stock", params(("id" = Uuid, Path, description = "The job."), Choice),
    responses(
        (status = 200, description = "The plan is committed.", body = Committed),
        (status = 409, description = "The job has not succeeded, or its stock is no longer there.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn commit_job(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    Query(Choice { point }): Query<Choice>,
) -> Result<Json<Committed>, Problem> {
    let gone = || Problem::not_found("job");
    let job = jobs::find(&service, &tenant, id).await?;
    if job.status != Status::Succeeded {
        return Err(Problem::new(StatusCode::CONFLICT, "only a job that has succeeded can be committed"));
    }
    let too_old = || {
        Problem::new(StatusCode::CONFLICT, "version 0.1.0 did not record this job's catalogue; submit the job again")
    };
    let added_stock = job.added_stock.ok_or_else(too_old)? as usize;
    let mut load = Load::default();
    jobs::bear(&service, &tenant, id, &mut load).await?;
    bear_catalogue(&service, &tenant, &job, &mut load).await?;
    let document = store::jobs::document(&service.db, &tenant, id).await?.ok_or_else(gone)?;
    let plan = store::jobs::plan(&service.db, &tenant, id).await?.and_then(|(_, plan)| plan).ok_or_else(gone)?;
    let cutting = service
        .compute(&load, move || Cutting::of(&document, &plan, point, added_stock).map_err(Problem::internal))
        .await?;
    let cutting = cutting.ok_or_else(|| Problem::unprocessable("the plan's front has no such point"))?;
    let receipt = commits::commit(&service.db, &tenant, id, &cutting, &service.limits).await?.ok_or_else(gone)??;
    Ok(Json(Committed { status: jobs::find(&service, &tenant, id).await?, changes: receipt.summary() }))
}

/// Undo a commit.
///
/// The plan's stock returns to the catalogue, and its offcuts leave. A job that is not committed stays as it is.
#[utoipa::path(delete, path = "/v1/jobs/{id}/commit", tag = "stock", params(("id" = Uuid, Path, description = "The job.")),
    responses(
        (status = 200, description = "The plan is not committed any more.", body = JobStatus),
        (status = 409, description = "One of its offcuts has since been used.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn undo_commit(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
) -> Result<Json<JobStatus>, Problem> {
    let job = jobs::find(&service, &tenant, id).await?;
    let mut load = Load::default();
    bear_catalogue(&service, &tenant, &job, &mut load).await?;
    commits::undo(&service.db, &tenant, id).await?.ok_or_else(|| Problem::not_found("job"))??;
    jobs::find(&service, &tenant, id).await.map(Json)
}

//! Committing a plan, and undoing that.

use super::extract::{Body, Document, Id, Query};
use super::once::{Once, replayed};
use super::{App, Service, catalogues, jobs, problem::Problem, turns::Load};
use crate::rack::{Cutting, Listed, Portion};
use crate::store::commits::{self, Changes, Order, Undoing};
use crate::store::status::{JobStatus, Status};
use crate::store::{self, Tenant};
use axum::http::StatusCode;
use axum::{Extension, Json, extract::State, response::IntoResponse};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::{IntoParams, ToSchema};

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Choice {
    /// The plan at this index of the front, from 0.
    #[param(minimum = 0)]
    pub point: Option<u32>,
}

/// A job's status, with what its commit did to the catalogue.
#[derive(Serialize, ToSchema)]
pub struct Committed {
    #[serde(flatten)]
    status: JobStatus,
    #[serde(flatten)]
    changes: Changes,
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

/// The plan to commit, if the job has one.
async fn committable(
    service: &Service,
    tenant: &Tenant,
    job: &JobStatus,
    point: Option<u32>,
    load: &mut Load,
) -> Result<Cutting, Problem> {
    if job.status != Status::Succeeded {
        return Err(Problem::new(StatusCode::CONFLICT, "only a job that has succeeded can be committed"));
    }
    bear_catalogue(service, tenant, job, load).await?;
    cutting_of(service, tenant, job, point, load).await
}

/// Commit a plan, or as much of it as has been cut.
///
/// In one transaction the stock leaves the job's catalogue, and the offcuts enter as remnants, each with an id of
/// its own. The counts are totals, so a repeat has no further effect. No body, or an empty one, means the whole plan. A
/// job without a catalogue is only counted as cut in the reports.
#[utoipa::path(post, path = "/v1/jobs/{id}/commit", tag = "stock", params(("id" = Uuid, Path, description = "The job."), Choice, Once),
    request_body(content = Option<Listed>, example = json!({"patterns": [{"index": 0, "count": 1}]})),
    responses(
        (status = 200, description = "It is committed.", body = Committed),
        (status = 409, description = "The job has not succeeded, its stock is no longer there, or a replan has the same pieces.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn commit_job(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    Query(Choice { point }): Query<Choice>,
    once: Once,
    body: Body,
) -> Result<impl IntoResponse, Problem> {
    let mut document = Document::unless_empty(&service, &tenant, body).await?;
    let says_nothing = document.value.is_null() || document.value.as_object().is_some_and(|fields| fields.is_empty());
    let listed = (!says_nothing).then(|| document.read::<Listed>()).transpose()?;
    let request = once.request(&tenant, &format!("jobs/{id}/commit"), &json!([point, listed]));
    let job = jobs::find(&service, &tenant, id).await?;
    // Once some of a plan is cut, more sheets can only be of that plan.
    let point = point.or(job.point_committed().filter(|_| listed.is_some() || job.partly_committed));
    let cutting = committable(&service, &tenant, &job, point, &mut document.load).await?;
    let portion = listed.map(|listed| listed.within(&cutting.whole())).transpose()?;
    let order = Order { job: id, cutting: &cutting, portion, request, is_trial: false };
    let booked = commits::commit(&service.db, &tenant, order, &service.limits).await?;
    let status = jobs::find(&service, &tenant, id).await?;
    Ok((replayed(booked.is_repeat), Json(Committed { status, changes: booked.changes })))
}

/// Find out whether the rest of a plan could be committed now.
///
/// Nothing is changed, and nothing is reserved.
#[utoipa::path(get, path = "/v1/jobs/{id}/commit", tag = "stock", params(("id" = Uuid, Path, description = "The job."), Choice),
    responses(
        (status = 200, description = "What the commit would then have done. The offcuts may get other ids.", body = Changes),
        (status = 409, description = "Why a commit would be refused.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn try_commit(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    Query(Choice { point }): Query<Choice>,
) -> Result<Json<Changes>, Problem> {
    let job = jobs::find(&service, &tenant, id).await?;
    let mut load = Load::default();
    let cutting = committable(&service, &tenant, &job, point.or(job.point_committed()), &mut load).await?;
    let order = Order { job: id, cutting: &cutting, portion: None, request: None, is_trial: true };
    Ok(Json(commits::commit(&service.db, &tenant, order, &service.limits).await?.changes))
}

#[derive(Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct Extent {
    /// Undoes only the last request that committed more. Send an `Idempotency-Key` with it.
    last: Option<bool>,
}

/// Undo a commit.
///
/// The stock returns to the catalogue, and the offcuts leave. A job that is not committed stays as it is.
#[utoipa::path(delete, path = "/v1/jobs/{id}/commit", tag = "stock", params(("id" = Uuid, Path, description = "The job."), Extent, Once),
    responses(
        (status = 200, description = "It is undone.", body = JobStatus),
        (status = 409, description = "One of its offcuts has since been used, or an entry is now another board.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn undo_commit(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    Query(Extent { last }): Query<Extent>,
    once: Once,
) -> Result<Json<JobStatus>, Problem> {
    let job = jobs::find(&service, &tenant, id).await?;
    let mut load = Load::default();
    bear_catalogue(&service, &tenant, &job, &mut load).await?;
    let planned = match commits::find(&service.db, id).await?.filter(|commit| commit.lacks_entries()) {
        Some(commit) => {
            let cutting = cutting_of(&service, &tenant, &job, commit.point(), &mut load).await?;
            Some(service.compute(&load, move || Ok(cutting.booking(&Portion::default(), &cutting.whole()))).await?)
        }
        None => None,
    };
    let is_last_only = last == Some(true);
    // Undoing everything twice does no harm, and has never looked at a key.
    let request = once.request(&tenant, &format!("jobs/{id}/commit/last"), &Value::Null).filter(|_| is_last_only);
    commits::undo(&service.db, &tenant, Undoing { job: id, is_last_only, request, planned }).await?;
    jobs::find(&service, &tenant, id).await.map(Json)
}

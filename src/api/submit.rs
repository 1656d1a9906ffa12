//! `POST /v1/jobs`.

use super::extract::Document;
use super::{App, catalogues, jobs::wait_for_end, problem::Problem};
use crate::store::jobs::{self, Idempotency, NewJob, Submission};
use crate::store::{Tenant, status::JobStatus, status::Status};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{AppendHeaders, IntoResponse, Response};
use axum::{Extension, Json, extract::State};
use offcut_solver::{Job, Plan};
use serde::Serialize;
use serde_json::{Value, value::RawValue};
use sha2::{Digest, Sha256};
use std::time::Duration;
use utoipa::ToSchema;

const LONGEST_WAIT: u64 = 120;

/// A job's status, with its plan if the job succeeded within the wait.
#[derive(Serialize, ToSchema)]
pub struct Submitted {
    #[serde(flatten)]
    status: JobStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Plan>)]
    plan: Option<Box<RawValue>>,
}

/// Submit a job.
///
/// Once this has answered, the job is committed and will end exactly once. Poll its `Location`, or ask to wait.
#[utoipa::path(post, path = "/v1/jobs", tag = "jobs",
    request_body(content = Job, example = json!(super::openapi::example_job())),
    params(
        ("Idempotency-Key" = Option<String>, Header, nullable = false, min_length = 1, max_length = 255,
            description = "The same key and body give the same job. The same key with another body is refused."),
        ("Prefer" = Option<String>, Header, nullable = false, example = "wait=15",
            description = "`wait=N` holds the answer for up to N seconds (at most 120), until the job has ended."),
    ),
    responses(
        (status = 202, description = "The job is accepted.", body = Submitted, headers(("Location" = String, description = "The job's status."))),
        (status = 200, description = "The job ended within the wait.", body = Submitted, headers(("Location" = String, description = "The job's status."))),
    ))]
pub async fn submit_job(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    headers: HeaderMap,
    Document(document): Document,
) -> Result<Response, Problem> {
    if *service.draining.borrow() {
        return Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, "this instance is shutting down; try again"));
    }
    let key = idempotency_key(&headers)?;
    let (idempotency, document) = match key {
        Some(key) => {
            service.compute(move || Ok((Some(Idempotency { key, hash: fingerprint(&document) }), document))).await?
        }
        None => (None, document),
    };
    // A repeat is answered before validation, as its catalogue may have changed or gone since.
    let submission = match jobs::replay(&service.pool, &tenant, idempotency.as_ref()).await? {
        Some(earlier) => earlier,
        None => {
            let (catalogue, limits) =
                (catalogues::named_by(&service, &tenant, &document).await?, service.limits.clone());
            let job = service
                .compute(move || Ok(NewJob::of(&Job::from_value(&document, catalogue.as_ref(), &limits)?)))
                .await?;
            jobs::submit(&service.pool, &tenant, &job, idempotency.as_ref(), service.settings.max_queued_jobs).await?
        }
    };
    let status = match submission {
        Submission::Accepted(status) => *status,
        Submission::KeyReused => {
            return Err(Problem::unprocessable("this Idempotency-Key was already used with another body"));
        }
        Submission::QueueFull => {
            let detail = format!("the limit of {} waiting jobs is reached", service.settings.max_queued_jobs);
            return Err(Problem::new(StatusCode::TOO_MANY_REQUESTS, detail));
        }
    };
    tracing::Span::current().record("job_id", tracing::field::display(status.id));
    let (id, mut answer, wait) = (status.id, Submitted { status, plan: None }, wait(&headers));
    // The job is committed, so trouble from here on must not look like a refusal.
    if let Some(seconds) = wait
        && let Ok(status) = wait_for_end(&service, &tenant, id, Duration::from_secs(seconds)).await
    {
        let plan = if status.status == Status::Succeeded {
            jobs::plan(&service.pool, &tenant, id).await.ok().flatten()
        } else {
            None
        };
        answer = Submitted { status, plan: plan.and_then(|(_, plan)| RawValue::from_string(plan?).ok()) };
    }
    let code = if wait.is_some() && answer.status.status.has_ended() { StatusCode::OK } else { StatusCode::ACCEPTED };
    let applied = AppendHeaders(wait.map(|seconds| ("preference-applied", format!("wait={seconds}"))));
    Ok((code, [(header::LOCATION, format!("/v1/jobs/{id}"))], applied, Json(answer)).into_response())
}

fn idempotency_key(headers: &HeaderMap) -> Result<Option<String>, Problem> {
    let Some(key) = headers.get("idempotency-key") else { return Ok(None) };
    let key = key.to_str().ok().filter(|key| (1..=255).contains(&key.len()));
    key.map(|key| Some(key.into()))
        .ok_or_else(|| Problem::unprocessable("Idempotency-Key must be 1 to 255 ASCII characters"))
}

/// The same for bodies that differ only in spacing or in the order of their fields.
fn fingerprint(document: &Value) -> Vec<u8> {
    let mut sorted = document.clone();
    sorted.sort_all_objects();
    Sha256::digest(sorted.to_string()).to_vec()
}

/// RFC 7240 has a server pass over a preference that it does not understand.
fn wait(headers: &HeaderMap) -> Option<u64> {
    let preferences = headers
        .get_all("prefer")
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split([',', ';']));
    let (_, seconds) =
        preferences.filter_map(|one| one.split_once('=')).find(|(name, _)| name.trim().eq_ignore_ascii_case("wait"))?;
    seconds.trim().trim_matches('"').parse().ok().map(|seconds: u64| seconds.min(LONGEST_WAIT))
}

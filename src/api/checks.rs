//! `POST /v1/checks`.

use super::{App, catalogues, extract::Document, problem::Problem, profiles};
use crate::store::Tenant;
use axum::{Extension, Json, extract::State};
use offcut_model::{Fault, Invalid, Job, Metrics, Plan};
use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

/// A job, and perhaps a plan for it from any solver.
#[derive(Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CheckRequest {
    job: Job,
    plan: Option<Plan>,
}

/// The job, and the plan if there is one, keep every rule.
#[derive(Serialize, ToSchema)]
pub struct Checked {
    /// Always true: faults come as a 422.
    valid: bool,
    /// The plan's totals, worked out from its cuts.
    metrics: Option<Metrics>,
    /// The totals of the layouts that the job keeps, if it has `keep`.
    #[serde(skip_serializing_if = "Option::is_none")]
    kept: Option<Metrics>,
    /// What is valid, but may not be meant.
    warnings: Vec<Fault>,
}

/// Check a job, or a plan for it, without solving.
///
/// Faults come as a 422, with pointers that start with `/job` or `/plan`. Nothing is stored.
#[utoipa::path(post, path = "/v1/checks", tag = "jobs",
    request_body(content = CheckRequest, example = json!({"job": super::openapi::example_job()})),
    responses((status = 200, description = "All is in order.", body = Checked)))]
pub async fn check(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    document: Document,
) -> Result<Json<Checked>, Problem> {
    let Document { value: request, mut load } = document;
    let unknown =
        request.as_object().into_iter().flat_map(|fields| fields.keys()).find(|key| *key != "job" && *key != "plan");
    if let Some(key) = unknown {
        let pointer = crate::profile::below("", key);
        let fault = Fault::of("unknown_field", pointer, "unknown field; the fields here are job, plan");
        return Err(Invalid::from(fault.with("known", ["job", "plan"])).into());
    }

    let profiles = profiles::for_job(&service, &tenant, &request["job"]).await?;
    let catalogue = catalogues::named_by(&service, &tenant, &request["job"], Default::default(), &mut load).await?;
    let limits = service.limits.clone();
    let checked = move || {
        let job =
            profiles.read_job(&request["job"], catalogue.as_ref(), &limits).map_err(|faults| under("/job", faults))?;
        let metrics = match &request["plan"] {
            Value::Null => None,
            plan => Some(
                Plan::from_value(plan)
                    .and_then(|plan| offcut_model::check(&job, &plan))
                    .map_err(|faults| under("/plan", faults))?,
            ),
        };
        let kept = offcut_solver::internal::kept_plan(&job).map(|plan| plan.metrics);
        Ok(Json(Checked { valid: true, metrics, kept, warnings: job.warnings().to_vec() }))
    };
    service.compute(&load, checked).await
}

fn under(parent: &str, mut invalid: Invalid) -> Invalid {
    invalid.faults.iter_mut().for_each(|fault| fault.pointer.insert_str(0, parent));
    invalid
}

//! `POST /v1/jobs/{id}/recut`.

use super::extract::{Document, Id};
use super::manner::Manner;
use super::sequel::{self, Following, Reading, id_of, take_list};
use super::submit::{self, Submitted};
use super::{App, jobs, problem::Problem};
use crate::store::Tenant;
use axum::{Extension, extract::State, response::Response};
use offcut_model::{Fault, Invalid};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::HashMap;
use utoipa::ToSchema;

/// The parts to cut again.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Recut {
    #[schema(min_items = 1)]
    parts: Vec<RecutPart>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct RecutPart {
    /// The part's id in the job.
    id: String,
    #[schema(minimum = 1, default = 1)]
    quantity: Option<u64>,
}

/// Cut some parts of a job again.
///
/// This is a new job with the same rules, and with the stock that the catalogue has today. A group is kept if all its
/// parts are named, with one quantity.
#[utoipa::path(post, path = "/v1/jobs/{id}/recut", tag = "stock", params(("id" = Uuid, Path, description = "The job."), Manner),
    request_body(content = Recut, example = json!({"parts": [{"id": "side", "quantity": 1}]})),
    responses(
        (status = 202, description = "The new job is accepted.", body = Submitted, headers(("Location" = String, description = "Its status."))),
        (status = 200, description = "It ended within the wait.", body = Submitted, headers(("Location" = String, description = "Its status."))),
    ))]
pub async fn recut_job(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    manner: Manner,
    mut document: Document,
) -> Result<Response, Problem> {
    let original = jobs::find(&service, &tenant, id).await?;
    let recut: Recut = document.read()?;
    let idempotency = manner.idempotency(&json!([id, document.value]));
    let (mut job, sequel) = sequel::on_todays_stock(&service, &tenant, &original, &mut document.load).await?;
    document.value = service.compute(&document.load, move || Ok(keep_parts(&mut job, &recut).map(|()| job)?)).await?;
    let following = Following { sequel, reading: Reading::default() };
    submit::accept(&service, &tenant, &manner, idempotency, document, Some(following)).await
}

fn keep_parts(job: &mut Value, recut: &Recut) -> Result<(), Invalid> {
    let mut ordered: HashMap<_, _> =
        take_list(job, "parts").into_iter().map(|part| (id_of(&part).to_string(), part)).collect();
    let mut quantities = HashMap::new();
    let mut parts = Vec::new();
    let mut faults = Vec::new();
    for (index, RecutPart { id, quantity }) in recut.parts.iter().enumerate() {
        let quantity = quantity.unwrap_or(1);
        if quantity == 0 {
            faults.push(Fault::new(format!("/parts/{index}/quantity"), "must be at least 1"));
        }
        let why =
            if quantities.insert(id.as_str(), quantity).is_some() { "is named twice" } else { "is no part of the job" };
        let Some(mut part) = ordered.remove(id) else {
            faults.push(Fault::new(format!("/parts/{index}/id"), format!("{id} {why}")));
            continue;
        };
        part["quantity"] = quantity.into();
        part["max_quantity"] = quantity.into();
        parts.push(part);
    }
    let mut groups = take_list(job, "groups");
    groups.retain(|group| {
        let members = group["parts"].as_array().into_iter().flatten();
        let counts: Vec<_> = members.map(|member| quantities.get(member.as_str().unwrap_or_default())).collect();
        counts.iter().all(|count| count.is_some() && *count == counts[0])
    });
    job["parts"] = parts.into();
    job["groups"] = groups.into();
    if faults.is_empty() { Ok(()) } else { Err(faults.into()) }
}

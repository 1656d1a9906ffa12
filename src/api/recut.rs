//! `POST /v1/jobs/{id}/recut`.

use super::extract::{Document, Id};
use super::manner::Manner;
use super::submit::{self, Submitted};
use super::{App, jobs, problem::Problem};
use crate::rack::{Amount, Conflict, Line};
use crate::store::own_stock::{self, Account};
use crate::store::{self, Tenant, status::JobStatus};
use axum::{Extension, extract::State, response::Response};
use offcut_solver::{Fault, Invalid, Job, internal::is_idle_rule};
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
    jobs::bear(&service, &tenant, id, &mut document.load).await?;
    let job = store::jobs::document(&service.db, &tenant, id).await?.ok_or_else(|| Problem::not_found("job"))?;
    let (account, used_now) = own_stock::of_job(&service.db, id).await?.ok_or_else(|| Problem::not_found("job"))?;
    let new_account = Account { first_job: account.first_job, used_before: used_now.clone() };
    let rewrite = move || {
        let mut job: Value = serde_json::from_str(&job).map_err(Problem::internal)?;
        keep_parts(&mut job, &recut)?;
        restock(&mut job, &original, &account.used_before, &used_now)?;
        Ok(job)
    };
    document.value = service.compute(&document.load, rewrite).await?;
    let recut = store::jobs::Recut { of: id, account: new_account };
    submit::accept(&service, &tenant, &manner, idempotency, document, Some(recut)).await
}

/// Reads a recut without the rules for a kind of stock that has run out since, such as the lanes of a roll.
pub fn without_idle_rules(mut job: Value, read: impl Fn(&Value) -> Result<Job, Invalid>) -> Result<Job, Invalid> {
    read(&job).or_else(|invalid| {
        for fault in invalid.faults.iter().filter(|fault| is_idle_rule(fault)) {
            job.pointer_mut(&fault.pointer).map(Value::take);
        }
        read(&job)
    })
}

fn take_list(job: &mut Value, name: &str) -> Vec<Value> {
    job[name].as_array_mut().map(std::mem::take).unwrap_or_default()
}

fn id_of(entry: &Value) -> &str {
    entry["id"].as_str().unwrap_or_default()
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

/// Names the catalogue in place of its old stock, and takes from the job's own what has been cut since its submission.
fn restock(job: &mut Value, original: &JobStatus, used_before: &[Line], used_now: &[Line]) -> Result<(), Conflict> {
    let mut stock = take_list(job, "stock");
    stock.drain(..original.added_stock.map_or(0, |added| stock.len().saturating_sub(added as usize)));
    let [before, now] = [used_before, used_now]
        .map(|lines| lines.iter().map(|line| (line.stock.as_str(), line.quantity)).collect::<HashMap<_, _>>());
    stock.retain_mut(|entry| {
        let is_roll = entry["kind"] == "roll";
        let field = if is_roll { "length" } else { "quantity" };
        let Ok(had) = Amount::deserialize(&entry[field]) else { return true };
        let [before, now] = [&before, &now].map(|used| used.get(id_of(entry)).copied().unwrap_or_default());
        let left = (had + before - now).max(Amount::ZERO);
        entry[field] = json!(left);
        !is_roll || left > Amount::ZERO
    });
    if stock.is_empty() && original.catalogue.is_none() {
        return Err("the job's own stock is used up".into());
    }
    job["stock"] = stock.into();
    job["catalogue"] = json!(original.catalogue);
    Ok(())
}

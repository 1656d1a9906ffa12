//! `POST /v1/jobs/{id}/replan`.

use super::commits::Choice;
use super::extract::{Body, Document, Id, Query};
use super::sequel::{self, Following, Reading, id_of, take_list};
use super::submit::{self, Submitted};
use super::{App, jobs, manner::Manner, problem::Problem};
use crate::rack::{Portion, plan_at};
use crate::store::replans::Progress;
use crate::store::{self, Tenant, status::JobStatus};
use axum::{Extension, extract::State, http::StatusCode, response::Response};
use offcut_model::job::Layouts;
use offcut_model::metrics::pieces_made;
use offcut_model::{Fault, Invalid, Plan};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use std::collections::{HashMap, HashSet};
use utoipa::ToSchema;

type Fields = Map<String, Value>;

/// What is to differ from the earlier job. In each section, a field replaces the job's own, and null clears it.
#[derive(Default, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Replan {
    /// Each is added, or replaces what is left of the part of its id. One without a `length` changes only the fields
    /// that it has, and a `quantity` of 0 removes the part.
    #[schema(value_type = Option<Vec<HashMap<String, Value>>>)]
    parts: Option<Vec<Fields>>,
    #[schema(value_type = Option<Layouts>)]
    keep: Option<Value>,
    /// By default, what is left of the old plan.
    #[schema(value_type = Option<Layouts>)]
    start: Option<Value>,
    #[schema(value_type = Option<HashMap<String, Value>>)]
    cutting: Option<Fields>,
    #[schema(value_type = Option<HashMap<String, Value>>)]
    goal: Option<Fields>,
    #[schema(value_type = Option<HashMap<String, Value>>)]
    saw: Option<Fields>,
    #[schema(value_type = Option<HashMap<String, Value>>)]
    solver: Option<Fields>,
}

/// Plan again what is not yet committed.
///
/// This is a new job on today's stock, started from the old plan, which it changes only where that saves something.
/// Once either job commits more, the other's commit is refused.
#[utoipa::path(post, path = "/v1/jobs/{id}/replan", tag = "stock", params(("id" = Uuid, Path, description = "The job."), Choice, Manner),
    request_body(content = Option<Replan>, example = json!({"parts": [{"id": "rush", "length": 600, "width": 400, "quantity": 2}]})),
    responses(
        (status = 202, description = "The new job is accepted.", body = Submitted, headers(("Location" = String, description = "Its status."))),
        (status = 200, description = "It ended within the wait.", body = Submitted, headers(("Location" = String, description = "Its status."))),
        (status = 409, description = "The job has not ended, or nothing of it is left.", body = Problem, content_type = "application/problem+json"),
    ))]
pub async fn replan_job(
    State(service): App,
    Extension(tenant): Extension<Tenant>,
    Id(id): Id,
    Query(Choice { point }): Query<Choice>,
    manner: Manner,
    body: Body,
) -> Result<Response, Problem> {
    let mut document = Document::unless_empty(&service, &tenant, body).await?;
    let original = jobs::find(&service, &tenant, id).await?;
    let replan: Replan = if document.value.is_null() { Replan::default() } else { document.read()? };
    let idempotency = manner.idempotency(&json!(["replan", id, point, document.value]));
    // What has been cut since must not change the answer to a repeat.
    if store::jobs::replay(&service.db, &tenant, idempotency.as_ref()).await?.is_some() {
        return submit::accept(&service, &tenant, &manner, idempotency, document, None).await;
    }
    let conflict = |detail| Problem::new(StatusCode::CONFLICT, detail);
    if !original.status.has_ended() {
        return Err(conflict("the job has not ended; stop it first"));
    }
    if original.committed_at.is_some() && point.is_some_and(|point| Some(point) != original.point_committed()) {
        return Err(conflict("another plan of this job is committed"));
    }
    let point = point.or(original.point_committed());
    let (mut job, mut sequel) = sequel::on_todays_stock(&service, &tenant, &original, &mut document.load).await?;
    let plan = store::jobs::plan(&service.db, &tenant, id).await?.and_then(|(_, plan)| plan);
    let rewrite = move || {
        let plan = plan.map_or(Ok(Some(Plan::default())), |plan| plan_at(&plan, point)).map_err(Problem::internal)?;
        let plan = plan.ok_or_else(|| Problem::unprocessable("the plan's front has no such point"))?;
        let cut = committed(&original, &plan)?;
        let reading = revise(&mut job, &plan, &cut, replan)?;
        if job["parts"] == json!([]) {
            return Err(conflict("nothing of the job is left to cut, and no part is added"));
        }
        Ok((job, reading, Progress { point, portion: cut }))
    };
    let (job, reading, basis) = service.compute(&document.load, rewrite).await?;
    (document.value, sequel.basis) = (job, Some(basis));
    submit::accept(&service, &tenant, &manner, idempotency, document, Some(Following { sequel, reading })).await
}

fn committed(job: &JobStatus, plan: &Plan) -> Result<Portion, Problem> {
    match &job.committed {
        Some(listed) => serde_json::from_str(listed.get()).map_err(Problem::internal),
        None if job.committed_at.is_some() => Ok(Portion::whole(plan)),
        None => Ok(Portion::default()),
    }
}

fn revise(job: &mut Value, plan: &Plan, cut: &Portion, replan: Replan) -> Result<Reading, Invalid> {
    let mut parts = left_to_cut(take_list(job, "parts"), &cut.of(plan));
    let given_parts = change(&mut parts, replan.parts.unwrap_or_default())?;
    let ids: HashSet<_> = parts.iter().map(id_of).collect();
    let mut groups = take_list(job, "groups");
    let is_left = |member: &Value| ids.contains(member.as_str().unwrap_or_default());
    groups.retain(|group| group["parts"].as_array().is_some_and(|members| members.iter().all(is_left)));
    job["groups"] = groups.into();
    job["parts"] = parts.into();

    let rest = Portion::whole(plan).beyond(cut).of(plan);
    let has_inherited_start = replan.start.is_none();
    let mut start = json!({"patterns": rest.patterns, "bars": rest.bars, "runs": rest.runs});
    if replan.cutting.is_some() {
        // Under other rules the same places may need other cuts.
        start["patterns"].as_array_mut().into_iter().flatten().for_each(|pattern| pattern["cuts"] = Value::Null);
    }
    job["start"] = replan.start.unwrap_or(start);
    job["keep"] = replan.keep.into();
    for (name, fields) in
        [("cutting", replan.cutting), ("goal", replan.goal), ("saw", replan.saw), ("solver", replan.solver)]
    {
        for (field, value) in fields.into_iter().flatten() {
            job[name][field] = value;
        }
    }
    Ok(Reading { has_inherited_start, given_parts })
}

fn left_to_cut(mut parts: Vec<Value>, cut: &Plan) -> Vec<Value> {
    let made = pieces_made(cut);
    parts.retain_mut(|part| {
        let made = made.get(id_of(part)).copied().unwrap_or(0);
        for field in ["quantity", "max_quantity"] {
            part[field] = part[field].as_u64().unwrap_or(0).saturating_sub(made).into();
        }
        part["max_quantity"] != 0
    });
    parts
}

/// Returns, for each part that the caller gave, its place in the caller's list.
fn change(parts: &mut Vec<Value>, given: Vec<Fields>) -> Result<HashMap<usize, usize>, Invalid> {
    let mut places: HashMap<_, _> =
        parts.iter().enumerate().map(|(place, part)| (id_of(part).to_string(), place)).collect();
    let mut origins = vec![None; parts.len()];
    for (index, fields) in given.into_iter().enumerate() {
        let id = fields.get("id").and_then(Value::as_str).unwrap_or_default().to_string();
        let place = *places.entry(id.clone()).or_insert(parts.len());
        if place == parts.len() {
            parts.push(json!({}));
            origins.push(None);
        }
        let refuse = |why: &str| Err(Fault::new(format!("/parts/{index}/id"), format!("{id} {why}")).into());
        if origins[place].replace(index).is_some() {
            return refuse("is named twice");
        }
        let is_whole = fields.contains_key("length");
        if !is_whole && parts[place]["id"].is_null() {
            return refuse("is no part that is left to cut, and a new part needs its length");
        }
        if is_whole {
            parts[place] = json!({});
        } else if fields.contains_key("quantity") {
            parts[place]["max_quantity"] = Value::Null;
        }
        fields.into_iter().for_each(|(field, value)| parts[place][field] = value);
    }
    let is_removed = |part: &Value| part["quantity"] == 0 && part["max_quantity"].as_u64().unwrap_or(0) == 0;
    let (staying, origins): (Vec<_>, Vec<_>) =
        parts.drain(..).zip(origins).filter(|(part, _)| !is_removed(part)).unzip();
    *parts = staying;
    Ok(origins.into_iter().enumerate().filter_map(|(place, index)| Some((place, index?))).collect())
}

//! What recuts and replans share: each is a new job, made of an earlier one, on today's stock.

use super::{Service, jobs, problem::Problem, turns::Load};
use crate::rack::{Amount, Conflict, Line};
use crate::store::jobs::Sequel;
use crate::store::own_stock::{self, Account};
use crate::store::{self, Tenant, status::JobStatus};
use offcut_model::validate::is_idle_rule;
use offcut_model::{Fault, Invalid, Job};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::HashMap;

/// A rule or a start's layout that is taken out may show the next. After so many readings, the whole start goes.
const MOST_READINGS: usize = 6;

pub struct Following {
    pub sequel: Sequel,
    pub reading: Reading,
}

/// How the new job is read. The caller did not write most of it, and cannot mend that.
#[derive(Default)]
pub struct Reading {
    /// Whether the job's start is the old plan, which need not suit the new job.
    pub has_inherited_start: bool,
    /// For each of the job's parts that the caller gave, its place in the caller's list.
    pub given_parts: HashMap<usize, usize>,
}

/// The earlier job with today's stock and no layouts, and what ties the new one to it.
pub async fn on_todays_stock(
    service: &Service,
    tenant: &Tenant,
    original: &JobStatus,
    load: &mut Load,
) -> Result<(Value, Sequel), Problem> {
    let gone = || Problem::not_found("job");
    jobs::bear(service, tenant, original.id, load).await?;
    let job = store::jobs::document(&service.db, tenant, original.id).await?.ok_or_else(gone)?;
    let (account, used_now) = own_stock::of_job(&service.db, original.id).await?.ok_or_else(gone)?;
    let original = original.clone();
    let rewrite = move || {
        let mut job: Value = serde_json::from_str(&job).map_err(Problem::internal)?;
        restock(&mut job, &original, &account.used_before, &used_now)?;
        job["keep"] = Value::Null;
        job["start"] = Value::Null;
        let account = Account { first_job: account.first_job, used_before: used_now };
        Ok((job, Sequel { of: original.id, account, basis: None }))
    };
    service.compute(load, rewrite).await
}

impl Reading {
    /// Leaves out the rules for a kind of stock that has run out since, and the old layouts that break a new rule.
    pub fn read(&self, mut job: Value, read: impl Fn(&Value) -> Result<Job, Invalid>) -> Result<Job, Invalid> {
        let mut readings = 0;
        loop {
            readings += 1;
            let mut invalid = match read(&job) {
                Ok(job) => return Ok(job),
                Err(invalid) => invalid,
            };
            let is_of_start = |fault: &&Fault| self.has_inherited_start && fault.pointer.starts_with("/start");
            let mut has_changed = false;
            for fault in invalid.faults.iter().filter(|fault| is_idle_rule(fault)) {
                has_changed |= job.pointer_mut(&fault.pointer).map(Value::take).is_some_and(|old| !old.is_null());
            }
            // From the last on, so that the places of the others stay.
            for fault in invalid.faults.iter().rev().filter(is_of_start) {
                has_changed |= !job["start"].is_null();
                if readings >= MOST_READINGS || drop_layout(&mut job, &fault.pointer).is_none() {
                    job["start"] = Value::Null;
                }
            }
            if !has_changed {
                invalid.faults.iter_mut().for_each(|fault| self.point_into_request(fault));
                return Err(invalid);
            }
        }
    }

    fn point_into_request(&self, fault: &mut Fault) {
        let Some(rest) = fault.pointer.strip_prefix("/parts/") else { return };
        let (place, field) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        if let Some(given) = place.parse().ok().and_then(|place| self.given_parts.get(&place)) {
            fault.pointer = format!("/parts/{given}{field}");
        } else if !self.given_parts.is_empty() {
            fault.pointer.clear();
        }
    }
}

/// None if the pointer names no layout of the start.
fn drop_layout(job: &mut Value, pointer: &str) -> Option<()> {
    let mut steps = pointer.split('/').skip(2);
    let layouts = job.get_mut("start")?.get_mut(steps.next()?)?.as_array_mut()?;
    let place = steps.next()?.parse().ok().filter(|&place: &usize| place < layouts.len())?;
    layouts.remove(place);
    Some(())
}

pub fn take_list(job: &mut Value, name: &str) -> Vec<Value> {
    job[name].as_array_mut().map(std::mem::take).unwrap_or_default()
}

pub fn id_of(entry: &Value) -> &str {
    entry["id"].as_str().unwrap_or_default()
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

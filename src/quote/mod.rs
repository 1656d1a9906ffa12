//! The price of a basket. It is found on a budget of counted work, so the same basket on the same stock repeats it.

mod basket;
mod lines;
pub mod process;

use crate::export::{self, Origin, View};
pub use basket::{Basket, faults_of_prices};
use lines::Line;
use offcut_model::job::SolverOptions;
use offcut_model::{Fault, Invalid, Job, Part, Unplaced};
use offcut_solver::{Control, Tuning, Unsolved};
use serde::Serialize;
use std::collections::HashSet;
use utoipa::ToSchema;

/// The search's steps for each material.
const STEPS: u64 = 8;
/// A quote needs no proof, and no plan that is easy to saw. Many short steps gain more than a few long ones.
const TUNING: &str = include_str!("tuning.json");

/// What a basket sells for. It shows no cost, and no count of the stock.
#[derive(Serialize, ToSchema)]
pub struct Quote {
    /// The costs of stock, saw, cuts and bands with `prices.markup` on top, or `prices.minimum` if that is more.
    total: f64,
    /// The profile's `prices.currency`.
    #[schema(required)]
    currency: Option<String>,
    /// Whether the total has been raised to the minimum.
    is_minimum: bool,
    /// One for each part, in the basket's order. They add up to the total.
    lines: Vec<Line>,
    /// An SVG of each pattern.
    pictures: Vec<String>,
}

/// The error is an [`Invalid`] where the basket is to blame.
fn of(mut job: Job) -> anyhow::Result<Quote> {
    let ids: Vec<_> = job.parts.iter().map(|part| part.id.clone()).collect();
    put_in_standard_order(&mut job);
    // That the shop wants to be rid of an offcut is no reason for the customer to pay more.
    job.stock.iter_mut().for_each(|stock| stock.use_first = false);
    job.solver = SolverOptions { iterations: Some(STEPS), ..SolverOptions::default() };
    let tuning = Tuning::from_json(TUNING.as_bytes()).map_err(|faults| anyhow::anyhow!("a bad tuning: {faults}"))?;
    let plan = match offcut_solver::solve(&job, Control::new(1).tuned_by(&tuning)) {
        Ok(plan) => plan,
        Err(Unsolved::Shortage { unplaced, .. }) => Err(not_in_stock(&job, &ids, &unplaced))?,
        Err(error @ Unsolved::Internal(_)) => Err(error)?,
        Err(_) => Err(Invalid::from(Fault::of("no_quote", "/parts", "no way was found to cut these parts together")))?,
    };
    let pictures = export::pictures(&View::new(&job, &plan, &Origin::today()))?;
    let currency = job.currency().map(String::from);
    let lines::Priced { total, is_minimum, mut lines } = lines::priced(job, &plan);
    lines.sort_by_cached_key(|line| ids.iter().position(|id| *id == line.part));
    Ok(Quote { total, currency, is_minimum, lines, pictures })
}

/// The search follows the order of the parts, and a price must not. Each part keeps its number for the pictures.
fn put_in_standard_order(job: &mut Job) {
    for index in 0..job.parts.len() {
        job.parts[index].number = Some(job.number_of(index));
    }
    job.parts.sort_by_cached_key(|part| {
        let mut nameless = part.clone();
        (nameless.id, nameless.label, nameless.number) = Default::default();
        serde_json::json!(nameless).to_string()
    });
}

/// Names the first line of each material that is short, and not by how much.
fn not_in_stock(job: &Job, ids: &[String], unplaced: &[Unplaced]) -> Invalid {
    let part = |id: &String| job.parts.iter().find(|part| part.id == *id);
    let mut short: HashSet<_> = unplaced.iter().filter_map(|line| Some(&part(&line.part)?.material)).collect();
    let fault = |(place, Part { material, .. }): (usize, &Part)| {
        let detail =
            format!("there is too little {} in stock for this basket", material.as_deref().unwrap_or("material"));
        Fault::of("not_in_stock", format!("/parts/{place}"), detail).with("material", material)
    };
    let lines = ids.iter().filter_map(part).enumerate();
    lines.filter(|(_, part)| short.remove(&part.material)).map(fault).collect::<Vec<_>>().into()
}

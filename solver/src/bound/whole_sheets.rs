//! Raises a bound to a cost that whole sheets can reach.
//!
//! A choice of `n[s]` sheets must hold the required pieces' value under every plain certificate: `Σ K[s]·n[s] ≥ need`.
//! Under a net one, what it holds less than that is work at the saw, and adds to its cost.

use super::{Bound, Certificate, Terms};
use crate::bound::Proof;
use crate::geometry::gcd;
use crate::problem::Problem;
use crate::tolerance;
use std::ops::Range;

const MOST_NODES: u64 = 100_000;
/// One node's work grows with the stock types that are left: this many count as a node more.
const TYPES_PER_NODE: usize = 8;
const MOST_TYPES: usize = 200;

/// The largest amount of which every cost is a multiple, if the costs are short decimals.
pub fn cost_step(costs: Vec<f64>) -> Option<f64> {
    const MOST_PLACES: i32 = 6;
    let is_whole = |cost: f64| {
        cost * tolerance::DECIMAL_COST < 1.0 && (cost - cost.round()).abs() <= tolerance::DECIMAL_COST * cost
    };
    let mut scales = (0..=MOST_PLACES).map(|places| 10_f64.powi(places));
    let scale = scales.find(|scale| costs.iter().all(|cost| is_whole(cost * scale)))?;
    let step = costs.iter().map(|cost| (cost * scale).round() as i64).fold(0, gcd);
    (step > 0).then(|| step as f64 / scale)
}

/// The cheapest choice of sheets that no certificate rules out. Its cost lies within `known`.
pub fn least_cost(problem: &Problem, certificates: &[&Certificate], terms: &Terms, known: Range<f64>) -> Bound {
    let on_hand = || terms.stock.iter().enumerate().filter(|(_, stock)| stock.most > 0.0);
    let costs_only_stock = Proof::CostStep.holds_for(problem);
    let step = cost_step(on_hand().map(|(_, stock)| stock.cost).collect()).filter(|_| costs_only_stock);
    let stepped = step.map_or(known.start, |step| (known.start / step * (1.0 - tolerance::EQUAL_COST)).ceil() * step);
    let unbranched = Bound { value: stepped, choice: None };

    let need = |certificate: &&Certificate| certificate.required_value(problem) * (1.0 - tolerance::EQUAL_COST);
    let mut needs: Vec<_> = certificates.iter().map(need).collect();
    let mut spent = 0.0;
    let mut sheets = Vec::new();
    for (index, stock) in on_hand() {
        let holds: Vec<_> = certificates.iter().map(|certificate| certificate.capacities[index]).collect();
        spent += stock.cost * stock.least;
        for (need, holds) in needs.iter_mut().zip(&holds) {
            *need -= holds * stock.least;
        }
        if stock.most > stock.least {
            sheets.push(Sheet { stock: index, cost: stock.cost, supply: (stock.most - stock.least) as u64, holds });
        }
    }
    if sheets.len() > MOST_TYPES {
        return unbranched;
    }
    // The best value for money comes last, where its count follows from the others.
    sheets.sort_by(|a, b| b.rate(0).total_cmp(&a.rate(0)));
    let mut search = Search {
        is_net: certificates.iter().map(|certificate| certificate.is_net).collect(),
        counts: terms.stock.iter().map(|stock| stock.least as u64).collect(),
        best: Bound { value: known.end, choice: None },
        enough: stepped,
        nodes: 0,
    };
    search.choose(&sheets, &needs, spent, terms.most_types);
    if search.nodes > MOST_NODES {
        return unbranched;
    }
    Bound { value: search.best.value.max(stepped), choice: search.best.choice }
}

struct Sheet {
    stock: usize,
    cost: f64,
    supply: u64,
    /// By certificate.
    holds: Vec<f64>,
}

impl Sheet {
    fn rate(&self, certificate: usize) -> f64 {
        self.holds.get(certificate).filter(|&&holds| holds > 0.0).map_or(f64::INFINITY, |holds| self.cost / holds)
    }
}

struct Search {
    /// By certificate.
    is_net: Vec<bool>,
    /// By stock.
    counts: Vec<u64>,
    best: Bound,
    /// No choice costs less, so the search ends at one that costs this.
    enough: f64,
    nodes: u64,
}

impl Search {
    /// The least that sheets from these, and the saw, add to a choice that leaves `needs`.
    fn least_to_come(&self, sheets: &[Sheet], needs: &[f64]) -> f64 {
        let to_meet = |(certificate, need): (usize, &f64)| {
            let at_the_saw = if self.is_net[certificate] { 1.0 } else { f64::INFINITY };
            need * sheets.iter().map(|sheet| sheet.rate(certificate)).fold(at_the_saw, f64::min)
        };
        needs.iter().enumerate().filter(|(_, need)| **need > 0.0).map(to_meet).fold(0.0, f64::max)
    }

    fn choose(&mut self, sheets: &[Sheet], needs: &[f64], spent: f64, types_left: usize) {
        self.nodes += 1 + (sheets.len() / TYPES_PER_NODE) as u64;
        let is_met = needs.iter().all(|&need| need <= 0.0);
        let sheets = if is_met || types_left == 0 { &[] } else { sheets };
        let at_least = spent + self.least_to_come(sheets, needs);
        if at_least >= self.best.value * (1.0 - tolerance::EQUAL_COST) {
            return;
        }
        let Some((sheet, others)) = sheets.split_first() else {
            self.best = Bound { value: at_least, choice: Some(self.counts.clone()) };
            return;
        };
        let to_meet = |(need, holds): (&f64, &f64)| if *holds > 0.0 { (need / holds).ceil() as u64 } else { 0 };
        let most = needs.iter().zip(&sheet.holds).map(to_meet).max().unwrap_or(0).min(sheet.supply);
        let is_last = others.is_empty();
        let plain = needs.iter().zip(&sheet.holds).zip(&self.is_net).filter(|(_, is_net)| !**is_net);
        let least = if is_last { plain.map(|(pair, _)| to_meet(pair)).max().unwrap_or(0).min(most) } else { 0 };
        for count in least..=most {
            let spent = spent + sheet.cost * count as f64;
            if self.nodes > MOST_NODES || self.best.value <= self.enough || spent >= self.best.value {
                return;
            }
            let rest: Vec<_> =
                needs.iter().zip(&sheet.holds).map(|(need, holds)| need - holds * count as f64).collect();
            self.counts[sheet.stock] += count;
            self.choose(others, &rest, spent, if count > 0 { types_left - 1 } else { types_left });
            self.counts[sheet.stock] -= count;
        }
    }
}

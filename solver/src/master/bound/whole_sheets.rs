//! Raises a bound to a cost that whole sheets can reach.

use super::{Certificate, Costing};
use crate::problem::{Problem, gcd};

const MOST_NODES: u64 = 100_000;

/// The largest amount of which every sheet's cost is a multiple, if the costs are short decimals.
pub fn cost_step(problem: &Problem, costing: Costing) -> Option<f64> {
    let costs = || problem.stock.iter().filter(|stock| stock.supply != Some(0)).map(costing);
    let is_whole = |cost: f64| cost < 1e14 && (cost - cost.round()).abs() <= 1e-14 * cost;
    let scale = (0..=6).map(|places| 10_f64.powi(places)).find(|scale| costs().all(|cost| is_whole(cost * scale)))?;
    let step = costs().map(|cost| (cost * scale).round() as i64).fold(0, gcd);
    (step > 0).then(|| step as f64 / scale)
}

/// The cost of the cheapest choice of sheets that no certificate rules out. It lies from `bound` to `reached`.
pub fn least_cost(problem: &Problem, certificates: &[Certificate], costing: Costing, bound: f64, reached: f64) -> f64 {
    let stepped = cost_step(problem, costing).map_or(bound, |step| (bound / step * (1.0 - 1e-11)).ceil() * step);
    let needs: Vec<_> =
        certificates.iter().map(|certificate| certificate.required_value(problem) * (1.0 - 1e-11)).collect();
    let mut sheets: Vec<_> = (problem.stock.iter().enumerate())
        .map(|(index, stock)| Sheet {
            cost: costing(stock),
            supply: stock.supply.unwrap_or(u64::MAX),
            holds: certificates.iter().map(|certificate| certificate.capacities[index]).collect(),
        })
        .filter(|sheet| sheet.supply > 0)
        .collect();
    // The best value for money comes last, where its count follows from the others.
    sheets.sort_by(|a, b| b.rate(0).total_cmp(&a.rate(0)));
    let mut search = Search { best: reached, floor: stepped, nodes: 0 };
    search.choose(&sheets, &needs, 0.0);
    if search.nodes > MOST_NODES || search.best.is_infinite() { stepped } else { search.best.max(stepped) }
}

struct Sheet {
    cost: f64,
    supply: u64,
    holds: Vec<f64>,
}

impl Sheet {
    fn rate(&self, certificate: usize) -> f64 {
        self.holds.get(certificate).filter(|&&holds| holds > 0.0).map_or(f64::INFINITY, |holds| self.cost / holds)
    }
}

struct Search {
    best: f64,
    floor: f64,
    nodes: u64,
}

impl Search {
    fn choose(&mut self, sheets: &[Sheet], needs: &[f64], spent: f64) {
        self.nodes += 1 + sheets.len() as u64 / 8;
        let open = || needs.iter().copied().enumerate().filter(|&(_, need)| need > 0.0);
        if open().next().is_none() {
            self.best = self.best.min(spent);
            return;
        }
        let cheapest = |certificate| sheets.iter().map(|sheet| sheet.rate(certificate)).fold(f64::INFINITY, f64::min);
        let at_least = spent + open().map(|(certificate, need)| need * cheapest(certificate)).fold(0.0, f64::max);
        let Some((sheet, others)) = sheets.split_first().filter(|_| at_least < self.best) else { return };
        let useful = open().filter(|&(certificate, _)| sheet.holds[certificate] > 0.0);
        let enough =
            useful.map(|(certificate, need)| (need / sheet.holds[certificate]).ceil() as u64).max().unwrap_or(0);
        let most = enough.min(sheet.supply);
        for count in if others.is_empty() { most } else { 0 }..=most {
            if self.nodes > MOST_NODES || self.best <= self.floor {
                return;
            }
            let rest: Vec<_> =
                needs.iter().zip(&sheet.holds).map(|(need, holds)| need - holds * count as f64).collect();
            self.choose(others, &rest, spent + sheet.cost * count as f64);
        }
    }
}

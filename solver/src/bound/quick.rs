//! Certificates that need no program: area, dual feasible functions, and the least work at the saw.

use super::{Certificate, Proof, Terms};
use crate::geometry::{Axis, Pair, X, Y, area, fits};
use crate::problem::{Item, Problem};
use crate::tolerance;

/// Thresholds are sampled so that there are at most this many, and fewer on large orders and catalogues.
const MOST_THRESHOLDS: usize = 12;
const THRESHOLD_WORK: usize = 4000;
const MOST_PARTS: i64 = 4;
/// Beyond this many pairs of a stock and an item, capacities are not lowered by the demand.
const MOST_PAIRS: usize = 2_000_000;

/// A map of sizes under which whatever fitted side by side in `room` still does, within a room of 1.
#[derive(Clone, Copy)]
enum Function {
    Identity,
    /// Counts whole (k + 1)-ths of the room (Fekete and Schepers 2001, doi:10.1007/s101070100243).
    Parts(i64),
    /// Sizes under the threshold vanish, and those that leave less than it fill the room.
    Threshold(i64),
}

impl Function {
    fn of(self, size: i64, room: i64) -> f64 {
        match self {
            Function::Parts(k) if size * (k + 1) % room != 0 => (size * (k + 1) / room) as f64 / k as f64,
            Function::Threshold(least) if size > room - least => 1.0,
            Function::Threshold(least) if size < least => 0.0,
            _ => size as f64 / room as f64,
        }
    }
}

pub fn certificates(problem: &Problem) -> Vec<Certificate> {
    let least_area = |item: &Item| {
        item.sizes().map(|size| area([size[X] - problem.lane_kerf, size[Y]])).fold(f64::INFINITY, f64::min)
    };
    let by_area = Certificate {
        prices: problem.items.iter().map(least_area).collect(),
        capacities: problem.stock.iter().map(|stock| stock.unit_area * problem.lot).collect(),
        is_net: false,
    };
    let mut certificates = vec![by_area.bounded_by_demand(problem)];
    if Proof::Sizes.holds_for(problem) {
        certificates.extend(best_function_pair(problem).map(|certificate| certificate.bounded_by_demand(problem)));
    }
    if problem.prices_layouts() {
        let factor = certificates[0].bound(problem, &Terms::true_costs(problem), 0.0).factor;
        certificates.extend([0.0, factor].map(|factor| with_saw_costs(problem, &certificates[0], factor)));
    }
    certificates
}

/// The net certificate that adds each piece's least work at the saw to `factor` times a plain one.
fn with_saw_costs(problem: &Problem, plain: &Certificate, factor: f64) -> Certificate {
    let saw_costs = problem.least_saw_costs(problem.tallest_book());
    let capacity = |(stock, capacity): (usize, &f64)| factor * capacity + problem.saw_cost_allowance(stock);
    Certificate {
        prices: plain.prices.iter().zip(saw_costs).map(|(price, saw_cost)| factor * price + saw_cost).collect(),
        capacities: plain.capacities.iter().enumerate().map(capacity).collect(),
        is_net: true,
    }
}

fn functions(problem: &Problem, axis: Axis) -> Vec<Function> {
    let room = problem.largest_room[axis];
    let thresholds = (THRESHOLD_WORK / (problem.items.len() + problem.stock.len())).min(MOST_THRESHOLDS);
    let sizes = problem.items.iter().map(|item| item.size[axis]).filter(|&size| size <= room);
    let mut least: Vec<_> = sizes.map(|size| size.min(room - size + 1).min(room / 2)).collect();
    least.sort_unstable();
    least.dedup();
    let sampled = least.iter().rev().step_by(least.len().div_ceil(thresholds.max(1)).max(1)).take(thresholds);
    let fixed = [Function::Identity].into_iter().chain((1..=MOST_PARTS).map(Function::Parts));
    fixed.chain(sampled.map(|&least| Function::Threshold(least))).collect()
}

fn best_function_pair(problem: &Problem) -> Option<Certificate> {
    let room = problem.largest_room;
    let terms = Terms::steering(problem);
    let along_y = functions(problem, Y);
    let pairs = functions(problem, X).into_iter().flat_map(|f| along_y.iter().map(move |&g| (f, g)));
    let certificates = pairs.map(|(f, g)| {
        let measure = |size: Pair| f.of(size[X], room[X]) * g.of(size[Y], room[Y]);
        let price = |item: &Item| item.sizes().filter(|&size| fits(size, room)).map(measure).reduce(f64::min);
        // What a smaller sheet holds also fits the largest room beside the strips that are missing from that sheet.
        let free = |function: Function, size: i64, room: i64| 1.0 - function.of(room - size, room);
        let capacity =
            |size: Pair| free(f, size[X], room[X]) * free(g, size[Y], room[Y]) * (1.0 + tolerance::FLOAT_SUM);
        Certificate {
            prices: problem.items.iter().map(|item| price(item).unwrap_or(0.0)).collect(),
            capacities: problem.stock.iter().map(|stock| capacity(stock.size)).collect(),
            is_net: false,
        }
    });
    let bounds = certificates.map(|certificate| (certificate.bound(problem, &terms, 0.0).value, certificate));
    bounds.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, certificate)| certificate)
}

/// For each sheet, the value of the densest pieces that fit it and fill its area.
pub fn fractional_capacities(problem: &Problem, prices: &[f64]) -> Vec<f64> {
    if problem.items.len() * problem.stock.len() > MOST_PAIRS {
        return vec![f64::INFINITY; problem.stock.len()];
    }
    let mut densest: Vec<_> =
        problem.items.iter().zip(prices).map(|(item, price)| (price / item.area(), item)).collect();
    densest.sort_by(|a, b| b.0.total_cmp(&a.0));
    let capacity = |room: Pair| {
        let mut free = area(room);
        let mut value = 0.0;
        for (density, item) in densest.iter().filter(|(_, item)| item.fits(room)) {
            let taken = free.min(item.area() * item.most as f64);
            free -= taken;
            value += density * taken;
            if free <= 0.0 {
                break;
            }
        }
        value * (1.0 + tolerance::FLOAT_SUM)
    };
    problem.stock.iter().map(|stock| capacity(stock.size)).collect()
}

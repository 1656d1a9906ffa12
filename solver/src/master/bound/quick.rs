//! Certificates that need no program: area, and dual feasible functions.

use super::{Certificate, SEARCH_COST};
use crate::problem::{Pair, Problem, X, Y, area, fits};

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

pub fn quick_certificates(problem: &Problem) -> Vec<Certificate> {
    let lot = problem.lot();
    let by_area = Certificate {
        prices: problem.items.iter().map(|item| least_area(problem, item.shapes())).collect(),
        capacities: (0..problem.stock.len()).map(|stock| problem.unit_area(stock) * lot).collect(),
    };
    let mut certificates = vec![by_area.bounded_by_demand(problem)];
    if !problem.is_rolls() {
        certificates.extend(best_function_pair(problem).map(|certificate| certificate.bounded_by_demand(problem)));
    }
    certificates
}

fn least_area(problem: &Problem, shapes: impl Iterator<Item = Pair>) -> f64 {
    shapes.map(|size| area([size[X] - problem.roll_kerf, size[Y]])).fold(f64::INFINITY, f64::min)
}

fn best_function_pair(problem: &Problem) -> Option<Certificate> {
    let room = problem.largest_room();
    let thresholds = (4000 / problem.items.len()).min(12);
    let functions = |axis: usize| {
        let sizes = problem.items.iter().map(|item| item.size[axis]).filter(|&size| size <= room[axis]);
        let mut least: Vec<_> = sizes.map(|size| size.min(room[axis] - size + 1).min(room[axis] / 2)).collect();
        least.sort_unstable();
        least.dedup();
        let sampled = least.iter().rev().step_by(least.len().div_ceil(thresholds.max(1)).max(1)).take(thresholds);
        let fixed = [Function::Identity].into_iter().chain((1..=4).map(Function::Parts));
        fixed.chain(sampled.map(|&least| Function::Threshold(least))).collect::<Vec<_>>()
    };
    let (along_x, along_y) = (functions(X), functions(Y));
    let certificates = along_x.iter().flat_map(|&f| along_y.iter().map(move |&g| (f, g))).map(|(f, g)| {
        let measure = |size: Pair| f.of(size[X], room[X]) * g.of(size[Y], room[Y]);
        let price =
            |item: &crate::problem::Item| item.shapes().filter(|&s| fits(s, room)).map(measure).reduce(f64::min);
        // What a smaller sheet holds also fits the largest room beside the strips that are missing from that sheet.
        let free = |function: Function, size: i64, room: i64| 1.0 - function.of(room - size, room);
        let capacity = |size: Pair| free(f, size[X], room[X]) * free(g, size[Y], room[Y]) * (1.0 + 1e-12);
        Certificate {
            prices: problem.items.iter().map(|item| price(item).unwrap_or(0.0)).collect(),
            capacities: problem.stock.iter().map(|stock| capacity(stock.size)).collect(),
        }
    });
    let bounds = certificates.map(|certificate| (certificate.bound(problem, SEARCH_COST, 0.0).0, certificate));
    bounds.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, certificate)| certificate)
}

/// For each sheet, the value of the densest pieces that fit it and fill its area.
pub fn fractional_capacities(problem: &Problem, prices: &[f64]) -> Vec<f64> {
    let mut densest: Vec<_> =
        problem.items.iter().zip(prices).map(|(item, price)| (price / area(item.size), item)).collect();
    densest.sort_by(|a, b| b.0.total_cmp(&a.0));
    let capacity = |room: Pair| {
        let (mut free, mut value) = (area(room), 0.0);
        for (density, item) in densest.iter().filter(|(_, item)| item.fits(room)) {
            let taken = free.min(area(item.size) * item.most as f64);
            (free, value) = (free - taken, value + density * taken);
            if free <= 0.0 {
                break;
            }
        }
        value * (1.0 + 1e-12)
    };
    problem.stock.iter().map(|stock| capacity(stock.size)).collect()
}

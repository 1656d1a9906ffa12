//! `column-generation`: Alvarez-Valdes, Parajon and Tamarit (2002), "A computational study of LP-based heuristic
//! algorithms for two-dimensional guillotine cutting stock problems". With two stages it is Tieng et al.'s CG.
//!
//! The program starts from one pattern for each part type. As in section 5.3, each pricing first tries the cheaper
//! ones: constructive, then GRASP, then tabu search or the dynamic program.
//!
//! Departures: all pricings keep the job's stages and may turn parts, which the paper needs neither of. The dynamic
//! program is the solver's own, which finds the same optimum as Beasley's recursion. Branch and bound is cut off by
//! time or nodes, not after 20,000 simplex iterations, which HiGHS cannot limit. Tieng et al. price with a
//! demand-bounded integer model and demand exact counts; here surplus pieces are left out afterwards.

mod constructive;
mod grasp;
mod tabu;

use super::{completed, one_after_another, unbounded_caps};
use crate::clock::Clock;
use crate::geometry::area;
use crate::master::{integer, lp::Master};
use crate::pricing::{Round, dynamic};
use crate::problem::{Batch, Column, Demand, Pattern, Problem};
use crate::tolerance;
use constructive::Cutter;
use fastrand::Rng;
use offcut_model::job::{Pricing, Rounding};
use std::sync::Arc;

const MOST_ROUNDS: usize = 2000;
const PROGRAM_SHARE: f64 = 0.7;
const BRANCHING_NODES: i32 = 1000;
const BRANCHING_SECONDS: f64 = 3.0;

pub fn solve(problem: &Problem, pricing: Pricing, rounding: Rounding, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
    let (patterns, lots) = generate(problem, pricing, rng, &clock.share(PROGRAM_SHARE));
    let rounded = |round: fn(f64) -> f64| -> Vec<_> {
        patterns
            .iter()
            .zip(&lots)
            .map(|(pattern, &lots)| pattern.times(round(lots) as u64))
            .filter(|b| b.amount > 0)
            .collect()
    };
    let (demand, up) = (Demand::whole(problem), rounded(|lots| (lots - tolerance::WHOLE_LOTS).ceil()));
    match rounding {
        Rounding::Up => up,
        Rounding::BranchAndBound => {
            let start = completed(problem, &demand, up);
            integer::best_counts(
                problem,
                &demand,
                &patterns,
                &start,
                BRANCHING_NODES,
                &clock.at_most(BRANCHING_SECONDS),
            )
            .unwrap_or(start)
        }
        Rounding::Residual => residual(problem, rounded(|lots| (lots + tolerance::WHOLE_LOTS).floor()), rng, clock),
    }
}

/// The patterns, and how often the program's last solution cuts each.
fn generate(problem: &Problem, pricing: Pricing, rng: &mut Rng, clock: &Clock) -> (Vec<Arc<Pattern>>, Vec<f64>) {
    let (caps, areas) = (Demand::whole(problem).required, problem.area_prices());
    let (mut master, mut patterns, mut lots) = (Master::new(problem), Vec::new(), Vec::new());
    let mut new = Vec::new();
    for item in (0..caps.len()).take_while(|_| !clock.expired()) {
        let alone = Cutter::new(problem, [item], &areas, &caps, clock);
        new.extend(
            (0..problem.stock.len()).filter_map(|stock| alone.construct(stock, 1.0, rng).pattern(problem, stock)),
        );
    }
    let steps: &[Pricing] = match pricing {
        Pricing::Constructive => &[Pricing::Constructive],
        Pricing::Grasp => &[Pricing::Constructive, Pricing::Grasp],
        last => &[Pricing::Constructive, Pricing::Grasp, last],
    };
    for _ in 0..MOST_ROUNDS {
        let before = patterns.len();
        patterns.extend(new.drain(..).filter(|pattern| master.add(Column::of(problem, pattern))));
        let Some(relaxed) = (patterns.len() > before).then(|| master.solve(clock)).flatten() else { break };
        let cutter = Cutter::new(problem, 0..caps.len(), &relaxed.prices, &caps, clock);
        for step in steps {
            let stock = 0..problem.stock.len();
            new = match step {
                Pricing::Constructive => {
                    stock.filter_map(|stock| cutter.construct(stock, 1.0, rng).pattern(problem, stock)).collect()
                }
                Pricing::Grasp => {
                    stock.filter_map(|stock| grasp::search(&cutter, stock, rng).pattern(problem, stock)).collect()
                }
                Pricing::Tabu => {
                    stock.filter_map(|stock| tabu::search(&cutter, stock, rng).pattern(problem, stock)).collect()
                }
                Pricing::Dynamic => best_patterns(problem, &relaxed.prices, &stock.collect::<Vec<_>>(), clock),
            };
            new.retain(|pattern| master.gains_by(&Column::of(problem, pattern), &relaxed, tolerance::COLUMN_GAIN));
            if !new.is_empty() {
                break;
            }
        }
        lots = relaxed.lots;
    }
    (patterns, lots)
}

/// The best pattern of each sheet, without regard to demand.
pub(super) fn best_patterns(problem: &Problem, prices: &[f64], stock: &[usize], clock: &Clock) -> Vec<Arc<Pattern>> {
    let (rules, caps) = (&problem.rules, unbounded_caps(problem));
    let axes = &rules.first_axes()[..if rules.is_staged() { rules.first_axes().len() } else { 1 }];
    let priced = axes.iter().filter_map(|&first_axis| {
        let setting = dynamic::Setting {
            stages: rules.stages,
            first_axis,
            most_cells: dynamic::MOST_CELLS,
            round: Round::Up,
            layouts: 1,
            book: 1,
        };
        let layouts = dynamic::price(problem, prices, stock, setting, clock)?.layouts;
        Some(layouts.tops.iter().filter_map(|top| layouts.pattern(problem, top, &caps)).collect::<Vec<_>>())
    });
    let mut patterns: Vec<_> = priced.flatten().collect();
    patterns.sort_by(|a, b| a.stock.cmp(&b.stock).then(b.value(prices).total_cmp(&a.value(prices))));
    patterns.dedup_by_key(|pattern| pattern.stock);
    patterns
}

/// The RESIDUAL algorithm of section 5.2: GRASP cuts what rounding down has left, and each of its patterns then moves
/// to the smallest sheet that will take it.
fn residual(problem: &Problem, rounded_down: Vec<Batch>, rng: &mut Rng, clock: &Clock) -> Vec<Batch> {
    let (areas, mut smallest_first) = (problem.area_prices(), (0..problem.stock.len()).collect::<Vec<_>>());
    smallest_first.sort_by(|&a, &b| problem.stock[a].unit_area.total_cmp(&problem.stock[b].unit_area));
    let mut cut = |stock: usize, caps: &[u64]| {
        grasp::search(&Cutter::new(problem, 0..caps.len(), &areas, caps, clock), stock, rng).pattern(problem, stock)
    };
    let mut given = rounded_down.into_iter();
    one_after_another(problem, clock, |demand| {
        if let Some(batch) = given.next() {
            return Some(batch);
        }
        let covering =
            smallest_first.iter().filter(|&&stock| problem.stock[stock].unit_area >= demand.required_area(problem));
        let mut patterns =
            covering.take(1).chain(smallest_first.iter().rev()).filter_map(|&stock| cut(stock, &demand.required));
        let pattern = patterns.next()?;
        let (pieces, sheet) = (problem.made([&pattern.times(1)]), area(problem.stock[pattern.stock].size));
        let smaller =
            smallest_first.iter().filter(|&&stock| (pattern.covered..sheet).contains(&problem.stock[stock].unit_area));
        let moved = smaller.filter_map(|&stock| cut(stock, &pieces)).find(|other| other.counts == pattern.counts);
        Some(moved.unwrap_or(pattern).times(1))
    })
}

//! Which pricing of a sheet serves which purpose.

use crate::clock::Clock;
use crate::geometry::{Y, area};
use crate::method::Method;
use crate::pricing::dynamic::{self, Fillings, MOST_CELLS, Setting};
use crate::pricing::{Round, beam::Beam, bounded, guide::Guide, strips};
use crate::problem::{Column, Demand, Depth, Pattern, Priced, Pricer, Pricing, Problem, Wanted};
use fastrand::Rng;
use offcut_model::stages::Rules;
use std::sync::Arc;

/// The stage limits to price with before the job's own.
const CHEAP_STAGES: [u32; 2] = [3, 4];
/// The first rounds take a table of this many cells each way, where the full one has more than `COARSE_PAYS` in all.
const COARSE_CELLS: usize = 1024;
const COARSE_PAYS: f64 = 4e6;
/// Layouts of each sheet in a round of the root, and in all.
const LAYOUTS_PER_SHEET: usize = 8;
const LAYOUTS_PER_ROUND: usize = 40;
/// In a round of a dive: the layouts from the dynamic program, and the sheets for the beam search with its layouts of each.
const LAYOUTS_IN_A_DIVE: usize = 4;
const SHEETS_IN_A_DIVE: usize = 6;
const BEAM_LAYOUTS_IN_A_DIVE: usize = 6;
/// More stages than this cost a dive's dynamic program too much for what they bring.
const MOST_STAGES_IN_A_DIVE: u32 = 4;
/// For the pricing that keeps to the demand.
const BEAM_WIDTH: usize = 40;
const BOUNDED_CELLS: usize = 700;
const BOUNDED_WIDTH: usize = 800;
/// The pairs of blocks that one pricing of all sheets may try, where steps are counted.
const BOUNDED_PAIRS: u64 = 600_000;

pub fn depths(problem: &Problem) -> Vec<Depth> {
    let own = problem.rules.stages;
    let depth = |stages: u32| {
        // Without a limit on stages, one first axis reaches every layout.
        let is_symmetric = stages == Rules::UNLIMITED && !problem.rules.has_limits() && !problem.tariff.prices_cuts();
        let first_axes = if is_symmetric { &[Y] } else { problem.rules.first_axes() };
        Depth { stages, first_axes, is_coarse: false, keeps_to_demand: false, is_slow: false, proves: stages == own }
    };
    let is_fine = area(problem.largest_room.map(|steps| steps.min(MOST_CELLS as i64))) > COARSE_PAYS;
    let coarse = is_fine.then(|| Depth { is_coarse: true, proves: false, ..depth(own.min(CHEAP_STAGES[0])) });
    coarse.into_iter().chain(CHEAP_STAGES.into_iter().filter(|&stages| stages < own).chain([own]).map(depth)).collect()
}

pub fn unbounded(problem: &Problem, pricing: &Pricing, clock: &Clock) -> Option<Priced> {
    let ends_in_strips = strips::suits(problem);
    let most = if ends_in_strips { LAYOUTS_PER_ROUND } else { LAYOUTS_PER_SHEET };
    let count = (LAYOUTS_PER_ROUND / pricing.stock.len().max(1)).clamp(1, most);
    let Pricing { depth, first_axis, book, .. } = *pricing;
    let (most_cells, round) = if depth.is_coarse { (COARSE_CELLS, Round::Up) } else { (MOST_CELLS, Round::Down) };
    let setting = Setting { stages: depth.stages, first_axis, most_cells, round, layouts: count, book };
    let price = if ends_in_strips && !depth.is_coarse { strips::price } else { dynamic::price };
    let Fillings { capacities, layouts, blocks } = price(problem, pricing.prices, pricing.stock, setting, clock)?;
    let wanted: Vec<_> = problem.items.iter().map(|item| item.wanted()).collect();
    let unlimited = vec![u64::MAX; wanted.len()];
    let is_net = problem.prices_layouts();
    let mut columns = Vec::new();
    for top in &layouts.tops {
        if clock.expired() {
            break;
        }
        let pattern = layouts.pattern(problem, top, &wanted);
        if ends_in_strips && depth.is_coarse {
            // A column that is charged too little would hold the program under the bound that can be proven.
            let whole = layouts.pattern(problem, top, &unlimited);
            columns.extend(whole.map(|whole| Column { pattern, ..Column::of(problem, &whole) }));
            continue;
        }
        let mut column = Column { stock: top.stock, yields: layouts.counts(top.node), extra_cost: 0.0, pattern };
        if is_net {
            column.extra_cost = (column.value(pricing.prices) - top.net_value).max(0.0);
        }
        columns.push(column);
    }
    Some(Priced { capacities, is_net, columns, blocks })
}

/// The beam search finds good patterns, and the bottom-up search then bounds what could be better.
pub fn bounded(problem: &Problem, pricing: &Pricing, clock: &Clock) -> Option<Priced> {
    let prices = pricing.prices;
    let demand = Demand::whole(problem);
    let caps = &demand.wanted;
    let items: Vec<_> = demand.wanted_items().collect();
    let guide = Guide::for_demand(problem, &items, caps);
    let mut beam = Beam::new(problem, &guide, &items, prices, caps, pricing.book);
    let rate = demand.mean_rate(problem, &items, prices);
    let mut priced = Priced { capacities: vec![0.0; problem.stock.len()], ..Priced::default() };
    for &stock in pricing.stock {
        let mut patterns = beam.fill(stock, rate, BEAM_WIDTH, LAYOUTS_PER_SHEET, clock);
        let to_beat = patterns.iter().map(|pattern| pattern.value(prices)).fold(0.0, f64::max);
        let task = bounded::Task {
            problem,
            room: problem.stock[stock].size,
            accepts: &|layout| problem.sheet_off_defects(stock, layout.clone()).is_some(),
            prices,
            discounted: None,
            caps,
            to_beat,
            step: 0.0,
            most_cells: BOUNDED_CELLS,
            most_width: BOUNDED_WIDTH,
            most_pairs: clock.steps.map_or(u64::MAX, |_| BOUNDED_PAIRS / pricing.stock.len() as u64),
        };
        let filling = bounded::fill(&task, clock)?;
        priced.capacities[stock] = filling.bound;
        patterns.extend(filling.layouts.into_iter().filter_map(|layout| problem.sheet_off_defects(stock, layout)));
        priced.columns.extend(patterns.iter().map(|pattern| Column::of(problem, pattern)));
    }
    Some(priced)
}

pub struct DivePricer<'a> {
    problem: &'a Problem,
    /// With the number of items that it was made for.
    guide: Option<(Guide, usize)>,
}

impl<'a> DivePricer<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        DivePricer { problem, guide: None }
    }

    /// The dynamic program ignores the demand, so it pays only while most items are plentiful.
    fn while_plentiful(&self, wanted: &Wanted, clock: &Clock) -> Option<Vec<Arc<Pattern>>> {
        let problem = self.problem;
        let Wanted { caps, first_axis, book, .. } = *wanted;
        let items = || problem.items.iter().zip(caps).filter(|(_, cap)| **cap > 0);
        let plentiful = items().filter(|(item, cap)| {
            **cap as f64 * item.area() >= problem.tuning.dive.plenty * area(problem.largest_room)
        });
        if 2 * plentiful.count() <= items().count() || !problem.tuning.allows(Method::Plentiful) {
            return None;
        }
        let prices: Vec<_> =
            wanted.prices.iter().zip(caps).map(|(&price, &cap)| if cap > 0 { price } else { 0.0 }).collect();
        // Where cuts have a price, a fit to the last millimetre counts for less.
        let most_cells = if problem.tariff.prices_cuts() { COARSE_CELLS } else { MOST_CELLS };
        let stages = problem.rules.stages.min(MOST_STAGES_IN_A_DIVE);
        let setting = Setting { stages, first_axis, most_cells, round: Round::Up, layouts: LAYOUTS_IN_A_DIVE, book };
        let price = if strips::suits(problem) { strips::price } else { dynamic::price };
        let layouts = price(problem, &prices, wanted.stock, setting, clock)?.layouts;
        Some(layouts.tops.iter().filter_map(|top| layouts.pattern(problem, top, caps)).collect())
    }
}

impl Pricer for DivePricer<'_> {
    fn patterns(&mut self, wanted: &Wanted, rng: &mut Rng, clock: &Clock) -> Vec<Arc<Pattern>> {
        let problem = self.problem;
        let tuning = &problem.tuning.dive;
        let Wanted { demand, prices, caps, book, width, .. } = *wanted;
        let mut patterns = self.while_plentiful(wanted, clock).unwrap_or_default();
        let items: Vec<_> = demand.wanted_items().collect();
        self.guide.take_if(|(_, guided)| (items.len() as f64) < tuning.guide_life * *guided as f64);
        let (guide, _) =
            self.guide.get_or_insert_with(|| (Guide::for_demand(problem, &items, &demand.wanted), items.len()));
        let mean_rate = demand.mean_rate(problem, &items, prices);
        let mut beam = Beam::new(problem, guide, &items, prices, caps, book);
        for &stock in wanted.stock.iter().take(SHEETS_IN_A_DIVE).filter(|_| problem.tuning.allows(Method::Beam)) {
            let rate = mean_rate * (1.0 + tuning.rate_noise * (rng.f64() - 0.5));
            patterns.extend(beam.fill(stock, rate, width, BEAM_LAYOUTS_IN_A_DIVE, clock));
        }
        patterns
    }
}

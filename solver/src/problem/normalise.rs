//! From one material of a job to the integer problem.

use super::{Defect, Demand, Item, Problem, Rules, Source, X, Y, first};
use crate::model::job::{Job, Stock};
use crate::model::options::{Algorithm, FirstCut};
use rustc_hash::FxHashMap;

/// The share of the going rate that the search pays for remnants and for free stock.
const TOKEN_COST: f64 = 1e-3;

pub fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

impl Problem {
    pub fn new(job: &Job, material: &Option<String>) -> Problem {
        let stock: Vec<_> = job.stock.iter().enumerate().filter(|(_, stock)| stock.material == *material).collect();
        let is_rolls = stock.iter().any(|(_, stock)| stock.is_roll());
        let (cutting, goal) = (&job.cutting, &job.goal);
        let merges = !is_rolls && !goal.counts_patterns() && job.solver.algorithm == Algorithm::Auto;
        let stages = cutting.stages.map_or(Rules::UNLIMITED, |stages| stages as u32);
        let first_axis = match cutting.first_cut {
            FirstCut::Rip => Some(Y),
            FirstCut::Cross => Some(X),
            FirstCut::Any => None,
        };
        let mut problem = Problem {
            items: items(job, material, merges),
            stock: stock.iter().map(|&(index, stock)| source(job, index, stock)).collect(),
            rules: Rules { stages, exact: cutting.exact, first_axis },
            lanes: is_rolls.then(|| cutting.max_lanes.map_or(usize::MAX, |lanes| lanes as usize)),
            grid: 1,
            roll_kerf: if is_rolls { cutting.kerf.0 } else { 0 },
            allows_surplus: goal.allow_surplus,
            counts_patterns: goal.counts_patterns(),
            must_use_remnants: stock.iter().any(|(_, stock)| stock.use_first)
                && goal.max_patterns.is_none()
                && goal.max_stock_types.is_none(),
            scarcity_rate: 0.0,
        };
        problem.divide_by_common_step();
        problem.set_token_costs(true);
        // A discount would let optional pieces take remnants that the order does not need, and that they do not pay for.
        let has_remnants = problem.stock.iter().any(|stock| stock.is_remnant);
        if has_remnants && problem.has_valued_options() && problem.remnants_suffice() {
            problem.set_token_costs(false);
        }
        problem.scarcity_rate = Demand::whole(&problem).scarcity_rate(&problem);
        problem
    }

    fn divide_by_common_step(&mut self) {
        let defects = self.stock.iter().flat_map(|stock| &stock.defects).flat_map(|defect| [defect.low, defect.high]);
        let grid = self.items.iter().map(|item| item.size).chain(defects).flatten().fold(self.roll_kerf, gcd);
        let divide = |pair: &mut [i64; 2]| *pair = pair.map(|micros| micros / grid);
        self.items.iter_mut().for_each(|item| divide(&mut item.size));
        for stock in &mut self.stock {
            divide(&mut stock.size);
            stock.defects.iter_mut().flat_map(|defect| [&mut defect.low, &mut defect.high]).for_each(divide);
            if self.lanes.is_some() {
                stock.supply = stock.supply.map(|micros| micros / grid as u64);
                stock.true_cost *= grid as f64 / 1e6;
            }
        }
        (self.grid, self.roll_kerf) = (grid, self.roll_kerf / grid);
    }

    fn set_token_costs(&mut self, for_remnants: bool) {
        let areas: Vec<_> = (0..self.stock.len()).map(|stock| self.unit_area(stock).max(1.0)).collect();
        let rates = self.stock.iter().zip(&areas).map(|(stock, area)| stock.true_cost / area);
        // Any one optional piece with a worth must pay for free stock.
        let lot_area = self.largest_lot_area();
        let optional = self.items.iter().filter(|item| item.has_valued_options());
        let earnings = optional.map(|item| item.worth_per_area().min(0.5 * item.worth / lot_area / TOKEN_COST));
        let rate = rates.filter(|&rate| rate > 0.0).chain(earnings).reduce(f64::min).unwrap_or(1.0);
        for (stock, area) in self.stock.iter_mut().zip(areas) {
            let is_token = for_remnants && stock.is_remnant || stock.true_cost == 0.0;
            stock.cost = if is_token { TOKEN_COST * rate * area } else { stock.true_cost };
        }
    }

    fn remnants_suffice(&self) -> bool {
        let remnants = self.restricted(|stock| self.stock[stock].is_remnant);
        let demand = Demand::whole(&remnants);
        demand.clone().after(&remnants, &first::plan(&remnants, &demand)).is_met()
    }
}

fn items(job: &Job, material: &Option<String>, merges: bool) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    let mut alike = FxHashMap::default();
    for (index, part) in job.parts.iter().enumerate().filter(|(_, part)| part.material == *material) {
        let (length, width) = part.cut_size();
        let size = [length, width].map(|side| (side + job.cutting.kerf).0);
        let turns = part.rotate && length != width;
        let cut_area = part.cut_area().to_f64();
        let worth = part.value + job.goal.waste_cost * cut_area;
        let shape = if turns { [size[X].max(size[Y]), size[X].min(size[Y])] } else { size };
        let item = *alike.entry((shape, turns, worth.to_bits(), (!merges).then_some(index))).or_insert(items.len());
        if item == items.len() {
            items.push(Item { size, turns, required: 0, most: 0, worth, cut_area, parts: Vec::new() });
        }
        items[item].required += part.quantity;
        items[item].most += part.max_quantity;
        items[item].parts.push(index);
    }
    items
}

fn source(job: &Job, index: usize, stock: &Stock) -> Source {
    let (usable, kerf) = (stock.usable(), job.cutting.kerf);
    let defects = stock.defects.iter().filter_map(|defect| defect.overlap(&usable)).map(|defect| Defect {
        low: [(defect.x - usable.x + kerf).0, (defect.y - usable.y + kerf).0],
        high: [(defect.right() - usable.x).0, (defect.top() - usable.y).0],
    });
    let true_cost = stock.unit_cost() + job.goal.waste_cost * stock.unit_area().to_f64();
    Source {
        index,
        size: [(usable.length + kerf).0, (usable.width + kerf).0],
        cost: true_cost,
        true_cost,
        supply: if stock.is_roll() { stock.length.map(|length| length.0 as u64) } else { stock.quantity },
        defects: defects.collect(),
        is_remnant: stock.use_first,
    }
}

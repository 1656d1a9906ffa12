//! From one material of a job to the integer problem.

use super::{Demand, Form, Item, Order, Problem, StockType, Turn, first};
use crate::geometry::{Defect, X, Y, area, gcd, oriented};
use crate::model::job::{Algorithm, Along, Cutting, FirstCut, Job, Material, Stock, StockKind};
use crate::model::length::{Length, MICROS};
use crate::model::validate::{Blank, StockBySize, blanks};
use crate::saw::{Block, Limits, Rules, Saw, Sheet, Tariff};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The share of its price that the methods pay for a remnant, and of the cheapest price for free stock.
const NOMINAL_SHARE: f64 = 1e-3;
/// Free stock costs the methods at most this share of the worth of an optional piece, so that any such piece pays.
const NOMINAL_OF_WORTH: f64 = 0.5;
/// A pattern of one piece takes at most this many cuts and turns: two trims and two cuts, and a turn before each.
const LONE_PIECE_CUTS: f64 = 4.0;

impl Problem {
    /// One problem for each material of which some part fits some stock.
    pub fn all_of(job: &Job, form_of: impl Fn(StockKind) -> &'static dyn Form) -> Vec<Problem> {
        let materials = job.materials();
        let problem = |(material, mut blanks): (&Material, Vec<Blank>)| {
            if job.goal.allow_shortage {
                let narrowest = Blank::narrowest(&blanks);
                let stock = StockBySize::of(job, material);
                blanks.retain(|blank| blank.fits(job, &stock, narrowest));
            }
            let kind = job.stock[*material.stock.first()?].kind;
            (!blanks.is_empty()).then(|| Problem::new(job, material, &blanks, form_of(kind)))
        };
        materials.iter().zip(blanks(job, &materials)).filter_map(problem).collect()
    }

    fn new(job: &Job, material: &Material, blanks: &[Blank], form: &'static dyn Form) -> Problem {
        let first = &job.stock[material.stock[0]];
        let (kind, cutting) = (first.kind, job.cutting_of(&first.material));
        let goal = &job.goal;
        let mut stock: Vec<_> = material.stock.iter().map(|&index| stock_type(job, index)).collect();
        let (mut order, places) = Order::of(job, blanks);
        order.keeps_remainder &= kind.is_sheet();
        if !form.comes_whole() {
            order = Order::default();
        } else if cutting.stock_in_order {
            let reached = stock.iter().position(|stock| stock.supply.is_none()).map_or(stock.len(), |last| last + 1);
            stock[reached..].iter_mut().for_each(|stock| stock.supply = Some(0));
            order.takes_stock_in_order = stock.iter().filter(|stock| stock.supply != Some(0)).count() > 1;
        }
        // Like parts share their patterns out afterwards, which would split the patterns or books that were counted.
        let counts_layouts = goal.counts_patterns() || stock.iter().any(|stock| stock.book > 1);
        let merges = form.comes_whole() && !counts_layouts && job.solver.algorithm == Algorithm::Auto;
        let items = items(job, blanks, &places, cutting.kerf, merges);
        let saw = saw(job, first, &items);
        let mut problem = Problem {
            kind,
            form,
            rules: saw.rules.clone(),
            tariff: saw.tariff,
            saw,
            most_lanes: cutting.max_lanes.map_or(usize::MAX, |lanes| lanes as usize),
            lane_kerf: if kind == StockKind::Roll { cutting.kerf.0 } else { 0 },
            allows_surplus: goal.allow_surplus,
            counts_patterns: goal.counts_patterns(),
            // In a list that is taken in order, the remnants stand first.
            must_use_remnants: goal.keeps_use_first()
                && !order.takes_stock_in_order
                && stock.iter().any(|stock| stock.goes_first),
            has_priorities: items.iter().any(|item| item.priority != items[0].priority),
            order,
            items,
            stock,
            scarcity_rate: 0.0,
            lot: 1.0,
            largest_room: [1, 1],
            cost_scale: 1.0,
            least_term: 0.0,
        };
        problem.put_on_grid();
        problem.set_costs(problem.must_use_remnants);
        // A discount would let optional pieces take remnants that the order does not need, and that they do not pay for.
        if problem.must_use_remnants && problem.has_valued_options() && problem.remnants_suffice() {
            problem.set_costs(false);
        }
        problem.scarcity_rate = Demand::whole(&problem).scarcity_rate(&problem);
        problem
    }

    /// The largest step of which all sizes that decide a fit are multiples.
    fn common_step(&self) -> i64 {
        let defects = self.stock.iter().flat_map(|stock| &stock.defects).flat_map(|defect| [defect.low, defect.high]);
        let mut sizes: Vec<_> = self.items.iter().map(|item| item.size).chain(defects).flatten().collect();
        if let Some(limits) = &self.rules.limits {
            // Under a limit on waste, a slab that fills its sheet differs from one that nearly does.
            sizes.extend(self.stock.iter().flat_map(|stock| stock.size));
            sizes.extend(limits.strips.iter().map(|strip| *strip.start()));
            sizes.push(limits.least_waste);
        }
        sizes.into_iter().fold(self.lane_kerf, gcd)
    }

    fn put_on_grid(&mut self) {
        let grid = self.common_step();
        let in_steps = |pair: [i64; 2]| pair.map(|millionths| millionths / grid);
        // A bar and its parts are one step wide.
        let least_width = if self.kind == StockKind::Bar { 1 } else { 0 };
        for item in &mut self.items {
            item.size = in_steps(item.size);
            item.size[Y] = item.size[Y].max(least_width);
        }
        for stock in &mut self.stock {
            stock.size = in_steps(stock.size);
            stock
                .defects
                .iter_mut()
                .for_each(|defect| *defect = Defect { low: in_steps(defect.low), high: in_steps(defect.high) });
            match self.kind {
                StockKind::Roll => {
                    stock.supply = stock.supply.map(|millionths| millionths / grid as u64);
                    stock.cost *= grid as f64 / MICROS as f64;
                }
                StockKind::Bar => {
                    stock.size[Y] = least_width;
                    stock.sheet.usable[Y] = grid;
                }
                StockKind::Sheet => {}
            }
            stock.unit_area = if self.form.comes_whole() { area(stock.size) } else { stock.size[Y] as f64 }.max(1.0);
        }
        if !self.form.comes_whole() {
            self.lot = self.items.iter().map(|item| item.size[X]).max().unwrap_or(1) as f64;
        }
        if self.kind == StockKind::Bar {
            self.saw.kerf = 0;
        }
        self.saw.grid = grid;
        self.lane_kerf /= grid;
        self.tariff.length *= grid as f64;
        self.rules.limits = self.saw.rules.limits.as_ref().map(|limits| Arc::new(limits.in_steps_of(grid)));
        self.largest_room = self.find_largest_room();
    }

    fn set_costs(&mut self, discounts_remnants: bool) {
        let kerf = self.saw.kerf;
        let least_material = |stock: &StockType| {
            let usable = stock.sheet.usable.map(|side| side - kerf);
            (stock.cost - stock.credit_rate * area(usable)).max(0.0)
        };
        let prices = self.stock.iter().map(|stock| stock.cost * self.lot).filter(|&price| price > 0.0);
        let optional = self.items.iter().filter(|item| item.has_valued_options());
        let terms = optional.clone().map(|item| item.worth).chain(prices.clone());
        self.least_term = terms.reduce(f64::min).unwrap_or(0.0);
        let earnings = optional.map(|item| NOMINAL_OF_WORTH * item.worth / NOMINAL_SHARE).chain(prices);
        let discount = if discounts_remnants { NOMINAL_SHARE } else { 1.0 };
        let cheapest = earnings.reduce(f64::min).unwrap_or(1.0);
        let free_rate = NOMINAL_SHARE * cheapest / self.largest_lot_area();
        for stock in &mut self.stock {
            let material = least_material(stock);
            stock.least_cost = material + self.tariff.cycle / stock.book as f64;
            let steered = if material > 0.0 { material } else { free_rate * stock.unit_area };
            stock.nominal_cost = steered * if stock.goes_first { discount } else { 1.0 } - material;
        }
        let perimeter = 2.0 * (self.largest_room[X] as f64 + self.largest_room[Y] as f64);
        let Tariff { cycle, cut, turn, length } = self.tariff;
        let lone_piece = cycle + LONE_PIECE_CUTS * (cut + turn) + length * perimeter;
        self.cost_scale = self.stock.iter().map(StockType::steering_cost).fold(0.0, f64::max) * self.lot + lone_piece;
    }

    fn remnants_suffice(&self) -> bool {
        let remnants = self.restricted(|stock| self.stock[stock].goes_first);
        let demand = Demand::whole(&remnants);
        demand.clone().after(&remnants, &first::plan(&remnants, &demand)).is_met()
    }
}

/// The items, with their sizes in millionths. `places` has the stack and the turn of each blank.
fn items(job: &Job, blanks: &[Blank], places: &[(usize, Option<Turn>)], kerf: Length, merges: bool) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    let mut alike = FxHashMap::default();
    for (place, blank) in blanks.iter().enumerate() {
        let parts = || blank.parts.iter().map(|&part| &job.parts[part]);
        let first = &job.parts[blank.parts[0]];
        let (length, width) = blank.size;
        let size = [(length + kerf).0, if first.is_of_bar() { 0 } else { (width + kerf).0 }];
        let may_rotate = blank.rotate && length != width;
        let area: f64 = parts().map(|part| part.cut_area().to_f64()).sum();
        let worth = parts().map(|part| part.value).sum::<f64>() + job.goal.waste_cost * area;
        let shape = if may_rotate { [size[X].max(size[Y]), size[X].min(size[Y])] } else { size };
        let stands_alone = (!merges || blank.group.is_some()).then_some(place);
        let (stack, turn) = places[place];
        let index = *alike
            .entry((shape, may_rotate, worth.to_bits(), first.rank(), stack, turn, stands_alone))
            .or_insert(items.len());
        if index == items.len() {
            items.push(Item {
                size,
                may_rotate,
                required: 0,
                most: 0,
                worth,
                cut_area: if first.is_of_bar() { length.to_f64() } else { area },
                priority: first.rank(),
                stack,
                turn,
                parts: Vec::new(),
                group: blank.group,
            });
        }
        items[index].required += first.quantity;
        items[index].most += first.max_quantity;
        items[index].parts.extend(&blank.parts);
    }
    items
}

/// The stock, with its sizes in millionths.
fn stock_type(job: &Job, index: usize) -> StockType {
    let stock = &job.stock[index];
    let usable = stock.usable();
    let kerf = job.kerf_of(stock);
    let defects = stock.defects.iter().filter_map(|defect| defect.overlap(&usable)).map(|defect| Defect {
        low: [(defect.x - usable.x + kerf).0, (defect.y - usable.y + kerf).0],
        high: [(defect.right() - usable.x).0, (defect.top() - usable.y).0],
    });
    let cutting = job.cutting_of(&stock.material);
    let flaws = stock.defects.iter().filter(|_| cutting.cuts_avoid_defects).map(|defect| Defect {
        low: [(defect.x - usable.x).0, (defect.y - usable.y).0],
        high: [(defect.right() - usable.x).0, (defect.top() - usable.y).0],
    });
    let sheet = Sheet {
        usable: [(usable.length + kerf).0, (usable.width + kerf).0],
        near_trim: [stock.trim.left.0, stock.trim.bottom.0],
        far_trim: [stock.trim.right.0, stock.trim.top.0],
        defects: defects.collect(),
        flaws: flaws.collect(),
    };
    let rate =
        if stock.kind.is_sheet() { stock.unit_cost() / area([stock.raw().length.0, stock.width.0]) } else { 0.0 };
    StockType {
        index,
        size: sheet.usable,
        defects: sheet.defects.clone(),
        sheet,
        unit_area: 0.0,
        supply: if stock.is_roll() { stock.length.map(|length| length.0 as u64) } else { stock.quantity },
        is_remnant: stock.use_first,
        goes_first: stock.use_first && (stock.defects.is_empty() || !cutting.is_hampered_by_defects()),
        book: job.book(stock),
        cost: stock.unit_cost() + job.goal.waste_cost * stock.unit_area().to_f64(),
        credit_rate: job.goal.offcut_credit * rate,
        remainder_rate: rate,
        least_cost: 0.0,
        nominal_cost: 0.0,
    }
}

fn saw(job: &Job, stock: &Stock, items: &[Item]) -> Saw {
    let cutting = job.cutting_of(&stock.material);
    // A bar is one row of pieces.
    let one_row = Rules { stages: 1, exact: true, single_last_cut: false, first_axis: Some(X), limits: None };
    let mut saw = Saw {
        rules: one_row,
        tariff: Tariff::default(),
        grid: 1,
        kerf: cutting.kerf.0,
        min_offcut: None,
        blocks: FxHashMap::default(),
    };
    if !stock.kind.is_sheet() {
        return saw;
    }
    saw.rules = Rules {
        stages: cutting.stages.map_or(Rules::UNLIMITED, |stages| stages as u32),
        exact: cutting.exact,
        single_last_cut: cutting.single_last_cut,
        first_axis: match cutting.first_cut {
            FirstCut::Rip => Some(Y),
            FirstCut::Cross => Some(X),
            FirstCut::Any => None,
        },
        limits: cutting.has_limits().then(|| Arc::new(limits(cutting))),
    };
    if let Some(times) = job.saw_of(&stock.material) {
        let length = times.seconds_per_length() / MICROS as f64;
        let seconds = Tariff { cycle: times.cycle_seconds, cut: times.cut_seconds, turn: times.turn_seconds, length };
        saw.tariff = seconds.times(times.cost_per_second());
    }
    saw.min_offcut = cutting.min_offcut.map(|least| [least.length.0, least.width.0]);
    saw.blocks =
        items.iter().enumerate().filter_map(|(index, item)| Some((index, block(job, item, cutting.kerf)?))).collect();
    saw
}

fn limits(cutting: &Cutting) -> Limits {
    let with_kerf = |size: Length| (size + cutting.kerf).0;
    let strip = |stage: usize| {
        cutting.min_strip.of_stage(stage).map_or(0, with_kerf)
            ..=cutting.max_strip.of_stage(stage).map_or(i64::MAX, with_kerf)
    };
    Limits {
        strips: (1..=cutting.limited_stages()).map(strip).collect(),
        least_waste: if cutting.min_waste.is_zero() { 0 } else { with_kerf(cutting.min_waste) },
    }
}

fn block(job: &Job, item: &Item, kerf: Length) -> Option<Block> {
    let group = &job.groups[item.group?];
    let axis = if group.along == Along::Length { X } else { Y };
    let members: Vec<_> = item.parts.iter().map(|&part| (group.extent(&job.parts[part]).0 + kerf).0).collect();
    debug_assert_eq!(item.size, oriented(axis, members.iter().sum(), item.size[crate::geometry::other(axis)]));
    Some(Block { size: item.size, axis, members })
}

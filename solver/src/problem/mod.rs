//! One material of a job, as the search sees it.
//!
//! Trims and bands are off, and every part and sheet has one kerf added, so pieces may touch. Sizes are whole
//! multiples of a grid. Waste cost is folded in: it raises the cost of stock, and the worth of pieces.

mod demand;
pub mod first;
pub mod lanes;
mod normalise;
mod pattern;
mod paying;
pub mod remnants;
mod shelf;
pub mod slabs;
mod solution;
mod space;

pub use demand::Demand;
pub use normalise::gcd;
pub use pattern::{Batch, Pattern, Piece, mix};
pub use solution::{Score, Solution, drop_spare_sheets};
pub use space::Space;

/// A position or a size, indexed by axis.
pub type Pair = [i64; 2];
pub type Axis = usize;
pub const X: Axis = 0;
pub const Y: Axis = 1;

pub fn area(size: Pair) -> f64 {
    size[X] as f64 * size[Y] as f64
}

pub fn fits(size: Pair, room: Pair) -> bool {
    size[X] <= room[X] && size[Y] <= room[Y]
}

/// The pair that is `along` on `axis`, and `across` on the other.
pub fn oriented<T>(axis: Axis, along: T, across: T) -> [T; 2] {
    if axis == X { [along, across] } else { [across, along] }
}

#[derive(Clone)]
pub struct Problem {
    pub items: Vec<Item>,
    pub stock: Vec<Source>,
    pub rules: Rules,
    /// The most lanes in a run; none where the stock is sheets.
    pub lanes: Option<usize>,
    /// Millionths of the job's unit in one step.
    pub grid: i64,
    /// The kerf between pieces of one lane.
    pub roll_kerf: i64,
    pub allows_surplus: bool,
    pub counts_patterns: bool,
    /// No piece may come from other stock while a remnant that holds it is left.
    pub must_use_remnants: bool,
    /// What a unit of area earns where optional pieces compete for limited stock.
    pub scarcity_rate: f64,
}

/// Parts that are alike in all that matters to the search.
#[derive(Clone)]
pub struct Item {
    pub size: Pair,
    pub turns: bool,
    pub required: u64,
    pub most: u64,
    /// What keeping one piece takes off the objective.
    pub worth: f64,
    /// The area as cut, without kerf, in the job's unit.
    pub cut_area: f64,
    /// Indices into the job's parts.
    pub parts: Vec<usize>,
}

impl Item {
    pub fn shapes(&self) -> impl Iterator<Item = Pair> + use<> {
        std::iter::once(self.size).chain(self.turns.then_some([self.size[Y], self.size[X]]))
    }

    /// Whether it fits the room, one way or the other.
    pub fn fits(&self, room: Pair) -> bool {
        self.shapes().any(|size| fits(size, room))
    }

    /// The pieces that bear on the objective. Worthless optional ones are added last, into the waste.
    pub fn wanted(&self) -> u64 {
        if self.worth > 0.0 { self.most } else { self.required }
    }

    pub fn has_valued_options(&self) -> bool {
        self.wanted() > self.required
    }
}

/// An item, lying one way.
#[derive(Clone, Copy)]
pub struct Shape {
    pub item: usize,
    pub size: Pair,
}

/// A sheet size or a roll width. Its amounts are sheets, or steps of roll length.
#[derive(Clone)]
pub struct Source {
    /// Index into the job's stock.
    pub index: usize,
    pub size: Pair,
    /// What the search pays: next to nothing for a remnant, and never nothing.
    pub cost: f64,
    pub true_cost: f64,
    pub supply: Option<u64>,
    pub defects: Vec<Defect>,
    pub is_remnant: bool,
}

/// A piece lies on a defect if it starts before `high` and ends after `low`, on both axes.
#[derive(Clone, Copy)]
pub struct Defect {
    pub low: Pair,
    pub high: Pair,
}

impl Defect {
    pub fn spoils(&self, at: Pair, size: Pair) -> bool {
        [X, Y].iter().all(|&axis| at[axis] < self.high[axis] && at[axis] + size[axis] > self.low[axis])
    }
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub stages: u32,
    pub exact: bool,
    /// The axis along which the slabs of stage 1 follow each other.
    pub first_axis: Option<Axis>,
}

impl Rules {
    pub const UNLIMITED: u32 = u32::MAX / 2;

    pub fn is_staged(&self) -> bool {
        self.stages < Rules::UNLIMITED
    }

    pub fn first_axes(&self) -> &'static [Axis] {
        match self.first_axis {
            Some(X) => &[X],
            Some(_) => &[Y],
            None => &[Y, X],
        }
    }
}

impl Problem {
    pub fn is_rolls(&self) -> bool {
        self.lanes.is_some()
    }

    pub fn has_true_costs(&self) -> bool {
        self.stock.iter().all(|stock| stock.cost == stock.true_cost)
    }

    pub fn has_valued_options(&self) -> bool {
        self.items.iter().any(Item::has_valued_options)
    }

    /// Whether a piece of the item lies within the sheet, or within the width of the roll.
    pub fn holds(&self, stock: usize, item: usize) -> bool {
        let size = self.stock[stock].size;
        self.items[item].fits(if self.is_rolls() { [i64::MAX, size[Y]] } else { size })
    }

    /// The area of one sheet, or of one step of roll.
    pub fn unit_area(&self, stock: usize) -> f64 {
        if self.is_rolls() { self.stock[stock].size[Y] as f64 } else { area(self.stock[stock].size) }
    }

    fn cost_per_area(&self, stock: usize) -> f64 {
        self.stock[stock].cost / self.unit_area(stock)
    }

    /// The going rate for material: the lowest cost per area of regular stock, unless it earns more than that.
    pub fn rate(&self) -> f64 {
        let cheapest = |remnants: bool| {
            let stock = self.stock.iter().enumerate().filter(|(_, s)| remnants || !s.is_remnant && s.supply != Some(0));
            stock.map(|(index, _)| self.cost_per_area(index)).reduce(f64::min)
        };
        cheapest(false).or_else(|| cheapest(true)).unwrap_or(1.0).max(self.scarcity_rate)
    }

    /// The price of each item by its area, at the going rate.
    pub fn area_prices(&self) -> Vec<f64> {
        let rate = self.rate();
        self.items.iter().map(|item| rate * area(item.size)).collect()
    }

    /// An amount that holds a few pieces. Programs count in these, to keep their numbers near 1.
    pub fn lot(&self) -> f64 {
        if self.is_rolls() { self.items.iter().map(|item| item.size[X]).max().unwrap_or(1) as f64 } else { 1.0 }
    }

    fn largest_lot_area(&self) -> f64 {
        self.lot() * (0..self.stock.len()).map(|stock| self.unit_area(stock)).fold(1.0, f64::max)
    }

    /// The cost of the dearest lot.
    pub fn cost_scale(&self) -> f64 {
        self.stock.iter().map(|stock| stock.cost).fold(0.0, f64::max) * self.lot()
    }

    /// What a program pays for each missing piece: more than any way to cut it, with all the optional pieces that
    /// it displaces, and more for a larger piece.
    pub fn shortage_prices(&self) -> Vec<f64> {
        let areas = || self.items.iter().map(|item| item.cut_area);
        let (smallest, largest) = (areas().fold(f64::INFINITY, f64::min), areas().fold(0.0, f64::max));
        let optional = self.items.iter().filter(|item| item.has_valued_options());
        let lot_area = self.largest_lot_area();
        let displaced = optional.map(|item| item.worth_per_area() * lot_area).fold(0.0, f64::max);
        let (unit_area, price) = (smallest.max(largest / 1e3), 20.0 * self.cost_scale().max(displaced));
        self.items.iter().map(|item| item.worth + price * (item.cut_area / unit_area).max(1.0)).collect()
    }

    /// The largest room on each axis.
    pub fn largest_room(&self) -> Pair {
        [X, Y].map(|axis| self.stock.iter().map(|stock| stock.size[axis]).max().unwrap_or(1).max(1))
    }

    /// Each way that each of these items may lie.
    pub fn shapes(&self, items: impl IntoIterator<Item = usize>) -> impl Iterator<Item = Shape> {
        items.into_iter().flat_map(|item| self.items[item].shapes().map(move |size| Shape { item, size }))
    }

    /// What the search pays for the stock of these batches.
    pub fn cost<'a>(&self, batches: impl IntoIterator<Item = &'a Batch>) -> f64 {
        batches.into_iter().map(|batch| self.stock[batch.pattern.stock].cost * batch.amount as f64).sum()
    }

    /// The same problem, with only some of the stock on hand.
    pub fn restricted(&self, allowed: impl Fn(usize) -> bool) -> Problem {
        let mut problem = self.clone();
        for (_, stock) in problem.stock.iter_mut().enumerate().filter(|(index, _)| !allowed(*index)) {
            stock.supply = Some(0);
        }
        problem
    }

    /// Whole pieces in a lane of a run of `amount` steps.
    pub fn lane_pieces(&self, lane: &Piece, amount: u64) -> u64 {
        (amount + self.roll_kerf as u64) / lane.size[X] as u64
    }

    /// The shortest run that gives `pieces` in this lane.
    pub fn run_length(&self, lane: &Piece, pieces: u64) -> u64 {
        (pieces * lane.size[X] as u64).saturating_sub(self.roll_kerf as u64)
    }

    /// Calls `each` with the items that the batch yields, and their pieces. An item may come more than once.
    pub fn yields(&self, batch: &Batch, mut each: impl FnMut(usize, u64)) {
        if self.is_rolls() {
            batch.pattern.pieces.iter().for_each(|lane| each(lane.item, self.lane_pieces(lane, batch.amount)));
        } else {
            batch.pattern.counts.iter().for_each(|&(item, count)| each(item, count * batch.amount));
        }
    }

    pub fn made<'a>(&self, batches: impl IntoIterator<Item = &'a Batch>) -> Vec<u64> {
        let mut made = vec![0; self.items.len()];
        batches.into_iter().for_each(|batch| self.yields(batch, |item, pieces| made[item] += pieces));
        made
    }
}

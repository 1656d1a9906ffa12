//! The best guillotine layout of every sheet size at once, with any number of copies of each item.
//!
//! Gilmore and Gomory's staged recursion (1965, doi:10.1287/opre.13.1.94), run on lists of undominated blocks.
//! Unlimited stages repeat the sweep until it finds nothing new. Values are whole numbers, rounded up, so the
//! result never understates what a sheet can hold.
//!
//! It keeps the breadths, counts and trims of the stages. Where the saw's work has a price, it charges the least that any layout pays: each piece's
//! least saw cost, a turn for each row inside the sheet, a cut and a turn for each piece that is narrower than its row,
//! and the trimming of the strips' ends.

use super::kernel::Row;
use super::layout::{Layouts, Top};
use super::sweep::{Block, Joining, Node, Sweep, join, ordered_by};
use super::{FULL_VALUE, Round, Scale};
use crate::clock::Clock;
use crate::geometry::{AXES, Axis, Shape, X, Y, fits, mix, other};
use crate::problem::Problem;
use offcut_model::stages::{Stage, axis_of};

pub const MOST_CELLS: usize = 4096;
/// Many slabs start fillings of one value, so this many are looked at for each layout that is wanted.
const STARTS_PER_LAYOUT: usize = 8;

#[derive(Clone, Copy)]
pub struct Setting {
    /// At most the job's own.
    pub stages: u32,
    pub first_axis: Axis,
    pub most_cells: usize,
    pub round: Round,
    /// Layouts to return for each sheet.
    pub layouts: usize,
    /// Sheets that share one cycle of the saw.
    pub book: u64,
}

pub struct Fillings {
    /// For each stock, the most that one sheet holds, net of the charges. With all stages and sizes rounded down, this
    /// is proven.
    pub capacities: Vec<f64>,
    pub layouts: Layouts,
    /// Of all stages together. The time taken is about in step with it.
    pub blocks: u64,
}

/// Prices the sheets in `stock`. Returns none if the clock runs out.
pub fn price(problem: &Problem, prices: &[f64], stock: &[usize], setting: Setting, clock: &Clock) -> Option<Fillings> {
    let mut program = Program::new(problem, prices, stock, setting);
    let axis = program.join_inner_stages(clock)?;
    clock.count(|count| count.blocks += program.blocks_made);
    Some(program.fill_sheets(stock, axis))
}

struct Program<'a> {
    problem: &'a Problem,
    setting: Setting,
    scales: [Scale; 2],
    /// By place in the stock that is priced.
    rooms: Vec<[u32; 2]>,
    shapes: Vec<Shape>,
    /// One for each shape.
    pieces: Vec<Block>,
    /// Those of the stage that is next.
    blocks: Vec<Block>,
    nodes: Vec<Node>,
    blocks_made: u64,
    /// The price of one unit of block value.
    unit: f64,
    /// The price of all pieces that are smaller than a cell, which any sheet is taken to hold.
    beyond_table: f64,
}

impl<'a> Program<'a> {
    fn new(problem: &'a Problem, prices: &[f64], stock: &[usize], setting: Setting) -> Self {
        let room = problem.largest_room;
        let scales = room.map(|steps| Scale::new(steps, setting.most_cells));
        let mut prices = prices.to_vec();
        if problem.prices_layouts() {
            prices
                .iter_mut()
                .zip(problem.least_saw_costs(setting.book))
                .for_each(|(price, saw_cost)| *price -= saw_cost);
        }
        let mut shapes = Vec::new();
        let mut sizes = Vec::new();
        let mut beyond_table = 0.0;
        let priced = (0..prices.len()).filter(|&item| prices[item] > 0.0);
        for shape in problem.shapes(priced).filter(|shape| fits(shape.size, room)) {
            let cells = AXES.map(|axis| scales[axis].part(shape.size[axis], setting.round) as u32);
            if cells.contains(&0) {
                beyond_table += prices[shape.item] * problem.items[shape.item].most as f64;
            } else {
                shapes.push(shape);
                sizes.push(cells);
            }
        }
        let density =
            |(shape, size): (&Shape, &[u32; 2])| prices[shape.item] / (f64::from(size[X]) * f64::from(size[Y]));
        let densest = shapes.iter().zip(&sizes).map(density).fold(f64::MIN_POSITIVE, f64::max);
        let unit = densest * (scales[X].cells * scales[Y].cells) as f64 / FULL_VALUE;
        let block = |(node, &size): (usize, &[u32; 2])| Block {
            size,
            value: (prices[shapes[node].item] / unit).ceil() as i32,
            node: node as u32,
        };
        let pieces: Vec<_> = sizes.iter().enumerate().map(block).collect();
        let in_cells = |&stock: &usize| AXES.map(|axis| scales[axis].room(problem.stock[stock].size[axis]) as u32);
        Program {
            problem,
            setting,
            scales,
            rooms: stock.iter().map(in_cells).collect(),
            nodes: vec![Node::default(); shapes.len()],
            blocks: pieces.clone(),
            blocks_made: 0,
            shapes,
            pieces,
            unit,
            beyond_table,
        }
    }

    fn axis_of(&self, stage: u32) -> Axis {
        axis_of(self.setting.first_axis, stage)
    }

    /// The stage's trim in cells.
    fn trim_of(&self, stage: u32) -> u32 {
        self.scales[self.axis_of(stage)].part(self.problem.rules.stage(stage).trim, self.setting.round) as u32
    }

    /// A cost at the saw as a value, rounded down.
    fn charge(&self, cost: f64) -> i32 {
        (cost / self.setting.book as f64 / self.unit).min(FULL_VALUE) as i32
    }

    /// Runs the stages from the last to the second. Returns the axis along which the blocks then fill the sheet.
    fn join_inner_stages(&mut self, clock: &Clock) -> Option<Axis> {
        let problem = self.problem;
        let rules = &problem.rules;
        let limited_stages = rules.limited_stages();
        // To get round a count or a trim, a stage may pass a row on without a cut, and so without a turn.
        let may_pass_rows_on = rules.limited().iter().any(|stage| stage.heeds_earlier_slabs());
        let row_charge = if may_pass_rows_on { 0 } else { self.charge(problem.tariff.turn) };
        let sizing_charge = self.charge(problem.tariff.cut + problem.tariff.turn);
        // Limits and charges depend on a block's own size, which rounding up to a raster point would hide.
        let needs_all_sizes = rules.limited().iter().any(Stage::limits_sizes) || sizing_charge > 0;
        let stops = AXES.map(|axis| match needs_all_sizes {
            true => (1..=self.scales[axis].cells as u32).collect(),
            false => raster_points(&self.blocks, &self.rooms, axis, self.scales[axis].cells),
        });
        let mut stage = self.setting.stages;
        let innermost = self.axis_of(stage);
        let breadths: Vec<_> = self.shapes.iter().map(|shape| shape.size[other(innermost)]).collect();
        self.blocks.sort_by_key(|block| (breadths[block.node as usize], block.size[innermost]));
        if !rules.is_exact() {
            self.add_trim(stage + 1, self.pieces.clone());
        }
        let mut last_by_axis = [0, 0];
        while stage >= 2 {
            let axis = self.axis_of(stage);
            self.keep_strip_limits(stage);
            let trim = self.trim_of(stage);
            let mut sheet_stops: Vec<_> = self.rooms.iter().map(|room| room[axis].saturating_sub(trim)).collect();
            sheet_stops.sort_unstable();
            let joining = if rules.is_exact() && stage == rules.stages {
                Joining::EquallyBroad(&breadths)
            } else if stage + 1 >= self.setting.stages && self.trim_of(stage + 1) > 0 {
                // No later stage could take off less than the trim, so a bare piece fits only a row of its own breadth.
                Joining::Sized { pieces: &self.pieces, charge: i32::MAX }
            } else if sizing_charge > 0 {
                Joining::Sized { pieces: &self.pieces, charge: sizing_charge }
            } else {
                Joining::Any
            };
            let sweep = Sweep::new(&self.blocks, axis, self.scales[axis].cells, rules.stage(stage).most_strips);
            let stops = if stage == 2 { &sheet_stops } else { &stops[axis] };
            let rows = sweep.run(stops, joining, Some(&mut self.nodes), &|| clock.expired())?;
            let slabs = std::mem::replace(&mut self.blocks, rows);
            self.blocks_made += self.blocks.len() as u64;
            if sizing_charge > 0 {
                self.charge_rows(row_charge, stage);
            }
            self.add_trim(stage, slabs);
            let summary = fingerprint(&self.blocks);
            if summary == last_by_axis[other(axis)] && !needs_all_sizes && limited_stages == 0 {
                return Some(other(axis));
            }
            // Where turns cost, the blocks of the two axes never become alike, but those of each axis do.
            let has_settled = std::mem::replace(&mut last_by_axis[axis], summary) == summary;
            stage -= 1;
            if has_settled && stage > limited_stages + 2 {
                stage = limited_stages + 1 + (stage - limited_stages - 1) % 2;
            }
        }
        self.keep_strip_limits(1);
        Some(self.setting.first_axis)
    }

    /// Each row pays for its turn. A lone piece needs none, so the pieces join the blocks again.
    fn charge_rows(&mut self, charge: i32, stage: u32) {
        let axis = self.axis_of(stage);
        self.blocks.retain_mut(|block| {
            block.value -= charge;
            block.value > 0 && block.node as usize >= self.shapes.len()
        });
        self.blocks.extend(&self.pieces);
        self.blocks = ordered_by(&self.blocks, axis, self.scales[axis].cells);
    }

    /// The blocks are what this stage cuts, and grow by its trim. A lone one of its `slabs` may fit with no cut.
    fn add_trim(&mut self, stage: u32, slabs: Vec<Block>) {
        let (axis, trim) = (self.axis_of(stage), self.trim_of(stage));
        if trim == 0 {
            return;
        }
        let cells = self.scales[axis].cells;
        self.blocks.iter_mut().for_each(|block| block.size[axis] += trim);
        self.blocks.extend(slabs);
        self.blocks.retain(|block| block.size[axis] as usize <= cells);
        self.blocks = ordered_by(&self.blocks, axis, cells);
    }

    /// The blocks are the slabs of this stage: thin ones are padded, and thick ones go.
    fn keep_strip_limits(&mut self, stage: u32) {
        if stage > self.problem.rules.limited_stages() {
            return;
        }
        let axis = self.axis_of(stage);
        let Stage { narrowest, broadest, .. } = *self.problem.rules.stage(stage);
        let [least, most] = [narrowest, broadest].map(|breadth| self.scales[axis].room(breadth) as u32);
        self.blocks.retain_mut(|block| {
            block.size[axis] = block.size[axis].max(least);
            block.size[axis] <= most
        });
    }

    fn fill_sheets(mut self, stock: &[usize], axis: Axis) -> Fillings {
        let problem = self.problem;
        let across = other(axis);
        let mut capacities = vec![0.0; problem.stock.len()];
        let mut tops = Vec::new();
        let mut order: Vec<_> = stock.iter().zip(&self.rooms).collect();
        order.sort_by_key(|(_, room)| room[across]);
        let mut sweep = Sweep::new(&self.blocks, axis, self.scales[axis].cells, problem.rules.stage(1).most_strips);
        let mut admitted = 0;
        for (&stock, room) in order {
            let fitting = self.blocks.partition_point(|block| block.size[across] <= room[across]);
            sweep.admit(admitted..fitting);
            admitted = fitting;
            let allowance = if problem.prices_layouts() { problem.saw_cost_allowance(stock) } else { 0.0 };
            let net = |value: i32| f64::from(value) * self.unit + allowance;
            let ends_charge = self.charge(problem.cost_of_strip_ends(stock, axis));
            let slabs = &self.blocks[..fitting];
            let lone = slabs.iter().filter(|slab| slab.size[axis] <= room[axis]).max_by_key(|slab| slab.value);
            let lone_value = lone.map_or(0, |slab| slab.value);
            let trimmed = room[axis].saturating_sub(self.trim_of(1));
            let several_value = sweep.knapsack.row(0).best[trimmed as usize] - ends_charge;
            capacities[stock] = net(several_value.max(lone_value)) + self.beyond_table;
            let best = best_fillings(&mut sweep, slabs, axis, trimmed, self.setting.layouts, &mut self.nodes);
            let charged = best.into_iter().map(|(value, node)| (value - ends_charge, node));
            let better_alone = lone.filter(|_| lone_value > several_value).map(|slab| (slab.value, slab.node));
            let fillings = better_alone.into_iter().chain(charged);
            tops.extend(fillings.map(|(value, node)| Top { stock, node, net_value: net(value) }));
        }
        let layouts = Layouts { shapes: self.shapes, nodes: self.nodes, tops };
        Fillings { capacities, layouts, blocks: self.blocks_made }
    }
}

fn fingerprint(blocks: &[Block]) -> u64 {
    let of = |block: &Block| mix(u64::from(block.size[X]) << 48 ^ u64::from(block.size[Y]) << 32 ^ block.value as u64);
    blocks.iter().map(of).fold(1, u64::wrapping_add)
}

/// The only sizes that a block needs: the longest fillings of what other fillings leave of a sheet
/// (Scheithauer and Terno's reduced raster points).
fn raster_points(blocks: &[Block], rooms: &[[u32; 2]], axis: Axis, cells: usize) -> Vec<u32> {
    let mut longest = Row::new(cells);
    for size in blocks.iter().map(|block| block.size[axis] as usize) {
        if longest.best[size] < size as i32 {
            longest.admit(size, size as i32, 0);
        }
    }
    let mut is_point = vec![false; cells + 1];
    for room in rooms.iter().map(|room| room[axis] as usize) {
        for filled in (0..=room).filter(|&size| longest.best[size] == size as i32) {
            is_point[longest.best[room - filled] as usize] = true;
        }
    }
    (1..=cells as u32).filter(|&size| is_point[size as usize]).collect()
}

/// The values and nodes of a sheet's best fillings, each of another value: one for each slab that could start it.
fn best_fillings(
    sweep: &mut Sweep,
    slabs: &[Block],
    axis: Axis,
    room: u32,
    count: usize,
    nodes: &mut Vec<Node>,
) -> Vec<(i32, u32)> {
    let best = &sweep.knapsack.row(1).best;
    let useful = slabs.iter().filter(|slab| slab.size[axis] <= room);
    let mut starts: Vec<_> = useful.map(|slab| (slab.value + best[(room - slab.size[axis]) as usize], slab)).collect();
    if starts.len() > STARTS_PER_LAYOUT * count {
        starts.select_nth_unstable_by_key(STARTS_PER_LAYOUT * count, |&(value, _)| -value);
        starts.truncate(STARTS_PER_LAYOUT * count);
    }
    starts.sort_by_key(|&(value, _)| -value);
    starts.dedup_by_key(|&mut (value, _)| value);
    let filling = |(value, slab): (i32, &Block)| {
        let rest = sweep.node((room - slab.size[axis]) as usize, 1, nodes);
        (value, join(slab.node, rest, axis, nodes))
    };
    starts.into_iter().take(count).map(filling).collect()
}

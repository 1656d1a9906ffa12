//! The best guillotine layout of every sheet size at once, with any number of copies of each item.
//!
//! Gilmore and Gomory's staged recursion (1965, doi:10.1287/opre.13.1.94), run on lists of undominated blocks.
//! Unlimited stages repeat the sweep until it finds nothing new. Values are whole numbers, rounded up, so the
//! result never understates what a sheet can hold.

use super::layout::Layouts;
use super::sweep::{Block, Node, Sweep, join};
use super::{Round, Scale};
use crate::clock::Clock;
use crate::problem::{Axis, Problem, Shape, X, Y, fits};

/// No filling of the largest table is worth more than this.
const FULL_VALUE: f64 = (1 << 29) as f64;

#[derive(Clone, Copy)]
pub struct Effort {
    /// At most the job's own.
    pub stages: u32,
    pub first_axis: Axis,
    pub most_cells: usize,
    pub round: Round,
    /// Layouts to return for each sheet.
    pub layouts: usize,
}

pub struct Priced {
    /// For each stock, the most that one sheet holds. With all stages and sizes rounded down, this is proven.
    pub capacities: Vec<f64>,
    pub layouts: Layouts,
}

/// Prices the sheets in `stock`. Returns none if the clock runs out.
pub fn price(problem: &Problem, prices: &[f64], stock: &[usize], effort: Effort, clock: &Clock) -> Option<Priced> {
    let scales = problem.largest_room().map(|steps| Scale::new(steps, effort.most_cells));
    let rooms: Vec<_> =
        stock.iter().map(|&s| [X, Y].map(|a| scales[a].room(problem.stock[s].size[a]) as u32)).collect();
    let Start { shapes, mut blocks, unit, beyond_table } = start(problem, prices, scales, effort.round);
    let mut nodes: Vec<_> =
        blocks.iter().map(|block| Node { value: block.value, axis: 0, first: 0, rest: 0 }).collect();
    let stops = [X, Y].map(|axis| raster_points(&blocks, &rooms, axis, scales[axis].cells));

    let mut axis = (effort.first_axis + effort.stages as usize - 1) % 2;
    let classes: Vec<_> = shapes.iter().map(|shape| shape.size[1 - axis]).collect();
    blocks.sort_by_key(|block| (classes[block.node as usize], block.size[axis]));
    let mut summary = (0, 0);
    for stage in (2..=effort.stages).rev() {
        let mut sheet_stops: Vec<_> = rooms.iter().map(|room| room[axis]).collect();
        sheet_stops.sort_unstable();
        let is_exact_stage = problem.rules.exact && stage == problem.rules.stages;
        let (stops, classes) =
            (if stage == 2 { &sheet_stops } else { &stops[axis] }, is_exact_stage.then_some(&*classes));
        blocks =
            Sweep::new(&blocks, axis, scales[axis].cells).run(stops, classes, Some(&mut nodes), &|| clock.expired())?;
        axis = 1 - axis;
        let fingerprint =
            |b: &Block| crate::problem::mix(u64::from(b.size[X]) << 48 ^ u64::from(b.size[Y]) << 32 ^ b.value as u64);
        let before =
            std::mem::replace(&mut summary, (blocks.len(), blocks.iter().map(fingerprint).fold(0, u64::wrapping_add)));
        if summary == before {
            break;
        }
    }

    let (mut capacities, mut tops) = (vec![0.0; problem.stock.len()], Vec::new());
    let mut order: Vec<_> = stock.iter().zip(rooms).collect();
    order.sort_by_key(|(_, room)| room[1 - axis]);
    let (mut sweep, mut admitted) = (Sweep::new(&blocks, axis, scales[axis].cells), 0);
    for (&stock, room) in order {
        let fitting = blocks.partition_point(|block| block.size[1 - axis] <= room[1 - axis]);
        sweep.admit(std::mem::replace(&mut admitted, fitting)..fitting);
        capacities[stock] = f64::from(sweep.row.best[room[axis] as usize]) * unit + beyond_table;
        let best = best_fillings(&mut sweep, &blocks[..fitting], axis, room[axis], effort.layouts, &mut nodes);
        tops.extend(best.into_iter().map(|node| (stock, node)));
    }
    Some(Priced { capacities, layouts: Layouts { shapes, nodes, tops } })
}

struct Start {
    shapes: Vec<Shape>,
    blocks: Vec<Block>,
    /// The price of one unit of block value.
    unit: f64,
    /// The price of all pieces that are smaller than a cell, which any sheet is taken to hold.
    beyond_table: f64,
}

fn start(problem: &Problem, prices: &[f64], scales: [Scale; 2], round: Round) -> Start {
    let (mut shapes, mut sizes, mut beyond_table) = (Vec::new(), Vec::new(), 0.0);
    let room = problem.largest_room();
    for (index, item) in problem.items.iter().enumerate().filter(|&(index, _)| prices[index] > 0.0) {
        for size in item.shapes().filter(|&size| fits(size, room)) {
            let cells = [X, Y].map(|axis| scales[axis].part(size[axis], round) as u32);
            if cells.contains(&0) {
                beyond_table += prices[index] * item.most as f64;
            } else {
                shapes.push(Shape { item: index, size });
                sizes.push(cells);
            }
        }
    }
    let densities =
        shapes.iter().zip(&sizes).map(|(shape, s)| prices[shape.item] / (f64::from(s[X]) * f64::from(s[Y])));
    let unit = densities.fold(0.0, f64::max) * (scales[X].cells * scales[Y].cells) as f64 / FULL_VALUE;
    let value = |node: usize| (prices[shapes[node].item] / unit).ceil() as i32;
    let blocks = sizes.iter().enumerate().map(|(node, &size)| Block { size, value: value(node), node: node as u32 });
    Start { blocks: blocks.collect(), shapes, unit, beyond_table }
}

/// The only sizes that a block needs: the longest fillings of what other fillings leave of a sheet
/// (Scheithauer and Terno's reduced raster points).
fn raster_points(blocks: &[Block], rooms: &[[u32; 2]], axis: Axis, cells: usize) -> Vec<u32> {
    let mut longest = super::kernel::Row::new(cells);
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

/// The best fillings of a sheet, each of another value: one for each slab that could start it.
fn best_fillings(
    sweep: &mut Sweep,
    slabs: &[Block],
    axis: Axis,
    room: u32,
    count: usize,
    nodes: &mut Vec<Node>,
) -> Vec<u32> {
    let best = &sweep.row.best;
    let useful = slabs.iter().filter(|slab| slab.size[axis] <= room);
    let mut starts: Vec<_> = useful.map(|slab| (slab.value + best[(room - slab.size[axis]) as usize], slab)).collect();
    if starts.len() > 8 * count {
        starts.select_nth_unstable_by_key(8 * count, |&(value, _)| -value);
        starts.truncate(8 * count);
    }
    starts.sort_by_key(|&(value, _)| -value);
    starts.dedup_by_key(|&mut (value, _)| value);
    let filling = |(_, slab): (i32, &Block)| {
        let rest = sweep.node((room - slab.size[axis]) as usize, nodes);
        join(slab.node, rest, axis, nodes)
    };
    starts.into_iter().take(count).map(filling).collect()
}

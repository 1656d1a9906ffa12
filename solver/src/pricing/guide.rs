//! An estimate of how much of any rectangle the remaining items can cover. It steers the beam search.

use super::sweep::{Block, Joining, Sweep};
use crate::geometry::{Axis, Pair, Shape, X, Y, area, fits};
use crate::problem::{Problem, Space};

const MOST_CELLS: i64 = 2100;
const EVEN_STOPS: usize = 128;
const ITEM_STOPS: usize = 96;
/// More stages than this change the estimate too little to pay for their tables.
const DEPTH: usize = 3;
/// Values are in this fraction of a cell.
const VALUES_PER_CELL: f64 = 16.0;

pub struct Guide {
    shifts: [u32; 2],
    /// For each size in cells, its offset in a table.
    offsets: [Vec<u32>; 2],
    /// Covered area, by the stages that are left and the axis of the first.
    tables: Vec<[Vec<f32>; 2]>,
    is_staged: bool,
}

impl Guide {
    /// The tables take every item to be plentiful, so one that is scarce counts for less than its area.
    pub fn for_demand(problem: &Problem, items: &[usize], caps: &[u64]) -> Guide {
        let tuning = &problem.tuning.dive;
        let plenty = tuning.guide_plenty * area(problem.largest_room);
        let share = |item: usize| {
            1.0 - tuning.scarcity_discount * (1.0 - caps[item] as f64 * problem.items[item].area() / plenty).max(0.0)
        };
        Guide::new(problem, &items.iter().map(|&item| (item, share(item))).collect::<Vec<_>>())
    }

    /// `items` are those that may be laid, each with the share of its area that counts.
    fn new(problem: &Problem, items: &[(usize, f64)]) -> Guide {
        let room = problem.largest_room;
        let shifts = room.map(|steps| (0..).find(|shift| steps >> shift <= MOST_CELLS).unwrap_or(0));
        // Parts are rounded down, or one would not fit the slab that its twin has opened.
        let cells = |size: Pair| [X, Y].map(|axis| (size[axis] >> shifts[axis]).max(1) as u32);
        let (limit, cell_area) = (cells(room), area(shifts.map(|shift| 1 << shift)));
        let shapes = items
            .iter()
            .flat_map(|&(item, share)| problem.items[item].sizes().map(move |size| (Shape { item, size }, share)));
        let block = |(shape, share): (Shape, f64)| {
            let size = cells(shape.size);
            Block { size, value: (VALUES_PER_CELL * share * f64::from(size[X] * size[Y])).ceil() as i32, node: 0 }
        };
        let blocks: Vec<_> = shapes.filter(|(shape, _)| fits(shape.size, room)).map(block).collect();
        let sheets: Vec<_> = problem.stock.iter().take(EVEN_STOPS).map(|stock| cells(stock.size)).collect();
        let stops = [X, Y].map(|axis| stops(&blocks, &sheets, axis, limit[axis]));
        let strides = [1, stops[X].len() as u32 + 1];
        let offsets = [X, Y].map(|axis| {
            let offset = |size| stops[axis].partition_point(|&stop| stop <= size) as u32 * strides[axis];
            (0..=limit[axis]).map(offset).collect()
        });
        let is_staged = problem.rules.is_staged();
        let depth = DEPTH.min(problem.rules.stages as usize);
        let mut guide = Guide { shifts, offsets, tables: vec![[Vec::new(), Vec::new()]; depth], is_staged };
        for innermost in if is_staged { &[X, Y][..] } else { &[X] } {
            let mut blocks = blocks.clone();
            blocks.sort_unstable_by_key(|block| (block.size[1 - innermost], block.size[*innermost], block.value));
            for level in 0..depth {
                let axis = (innermost + level) % 2;
                let sweep = Sweep::new(&blocks, axis, limit[axis] as usize, u32::MAX);
                blocks = sweep.run(&stops[axis], Joining::Any, None, &|| false).unwrap_or_default();
                if is_staged || level + 1 == depth {
                    guide.tables[level][axis] = guide.table(&blocks, &stops, (cell_area / VALUES_PER_CELL) as f32);
                }
            }
        }
        guide
    }

    fn table(&self, blocks: &[Block], stops: &[Vec<u32>; 2], unit: f32) -> Vec<f32> {
        let stride = stops[X].len() + 1;
        let mut table = vec![0.0_f32; stride * (stops[Y].len() + 1)];
        for block in blocks {
            let [x, y] = [X, Y].map(|axis| self.offsets[axis][block.size[axis] as usize - 1] as usize);
            let cell = &mut table[x + 1 + y + stride];
            *cell = cell.max(block.value as f32 * unit);
        }
        for start in (stride..table.len()).step_by(stride) {
            let (below, row) = table[start - stride..start + stride].split_at_mut(stride);
            let mut most = 0.0;
            for (cell, &below) in row.iter_mut().zip(below.iter()) {
                let here = if *cell > below { *cell } else { below };
                most = if here > most { here } else { most };
                *cell = most;
            }
        }
        table
    }

    pub fn view(&self, axis: Axis, stages: u32) -> View<'_> {
        let table = match (self.is_staged, stages as usize) {
            (false, _) => &self.tables[DEPTH - 1][X][..],
            (true, 0) => &[],
            (true, stages) => &self.tables[stages.min(self.tables.len()) - 1][axis],
        };
        View { guide: self, table }
    }

    pub fn cover(&self, space: &Space) -> f32 {
        self.view(space.axis, space.stages).cover(space.size)
    }
}

/// The estimates for spaces of one axis and depth.
pub struct View<'a> {
    guide: &'a Guide,
    table: &'a [f32],
}

impl View<'_> {
    #[inline]
    pub fn cover(&self, size: Pair) -> f32 {
        let Guide { offsets, shifts, .. } = self.guide;
        let cell = offsets[X][(size[X] >> shifts[X]) as usize] + offsets[Y][(size[Y] >> shifts[Y]) as usize];
        self.table.get(cell as usize).copied().unwrap_or(0.0)
    }
}

/// The sizes at which the tables are sampled: evenly, and wherever one more item or a sheet just fits.
fn stops(blocks: &[Block], sheets: &[[u32; 2]], axis: Axis, limit: u32) -> Vec<u32> {
    let mut sizes: Vec<_> = blocks.iter().map(|block| block.size[axis]).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let smallest = sizes.first().copied().unwrap_or(limit);
    let even = (smallest..=limit).step_by((limit as usize).div_ceil(EVEN_STOPS));
    let of_items = sizes.iter().copied().step_by(sizes.len().div_ceil(ITEM_STOPS).max(1));
    let mut stops: Vec<_> = even.chain(of_items).chain(sheets.iter().map(|sheet| sheet[axis])).chain([limit]).collect();
    stops.sort_unstable();
    stops.dedup();
    stops
}

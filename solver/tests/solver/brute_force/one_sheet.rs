//! Tries every cut at every position of one sheet.

use serde_json::Value;
use std::collections::HashMap;

/// No layout of five pieces needs more.
const STAGES_IF_UNLIMITED: i64 = 7;

pub struct Piece {
    pub part: usize,
    pub size: [i64; 2],
    pub turns: bool,
    pub is_required: bool,
    pub value: f64,
    pub priority: i64,
}

pub fn size_of(entry: &Value) -> [i64; 2] {
    ["length", "width"].map(|side| entry[side].as_i64().unwrap())
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(0.0)
}

/// A piece of the sheet, and the ordered pieces that are to come from it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    set: usize,
    at: [i64; 2],
    size: [i64; 2],
    stage: i64,
    /// The axis that the cuts of this stage divide.
    axis: usize,
    /// The axis that the cut which made the piece divided.
    made_by: Option<usize>,
}

pub struct Sheet<'a> {
    job: &'a Value,
    stock: &'a Value,
    pieces: &'a [Piece],
    defects: Vec<([i64; 2], [i64; 2])>,
    kerf: i64,
    min_waste: i64,
    /// Of a cut, a turn, and a unit of cut length.
    prices: [f64; 3],
    known: HashMap<State, f64>,
}

impl<'a> Sheet<'a> {
    pub fn new(job: &'a Value, stock: &'a Value, pieces: &'a [Piece]) -> Self {
        let corner = |defect: &Value| ["x", "y"].map(|axis| defect[axis].as_i64().unwrap());
        let defects = stock["defects"].as_array().into_iter().flatten().map(|defect| (corner(defect), size_of(defect)));
        let saw = &job["saw"];
        let seconds =
            [number(&saw["cut_seconds"]), number(&saw["turn_seconds"]), saw["speed"].as_f64().map_or(0.0, f64::recip)];
        Sheet {
            job,
            stock,
            pieces,
            defects: defects.collect(),
            kerf: number(&job["cutting"]["kerf"]) as i64,
            min_waste: number(&job["cutting"]["min_waste"]) as i64,
            prices: seconds.map(|seconds| seconds * number(&saw["cost_per_hour"]) / 3600.0),
            known: HashMap::new(),
        }
    }

    /// The least that cutting this set costs, less the credit for its offcuts; infinite if it cannot be cut.
    pub fn cost(&mut self, set: usize) -> f64 {
        let job = self.job;
        let axes =
            [(0, "rip"), (1, "cross")].into_iter().filter(|(_, forbidding)| job["cutting"]["first_cut"] != *forbidding);
        let size = size_of(self.stock);
        axes.map(|(axis, _)| self.least(State { set, at: [0, 0], size, stage: 1, axis, made_by: None }))
            .fold(f64::INFINITY, f64::min)
    }

    fn members(&self, set: usize) -> impl Iterator<Item = &'a Piece> + use<'a> {
        self.pieces.iter().enumerate().filter(move |(index, _)| set >> index & 1 == 1).map(|(_, piece)| piece)
    }

    fn least(&mut self, mut state: State) -> f64 {
        let [length, width] = state.size;
        if state.set == 0 {
            return -self.credit(state.size);
        }
        let fits = |[along, across]: [i64; 2]| along <= length && across <= width;
        let area: i64 = self.members(state.set).map(|piece| piece.size[0] * piece.size[1]).sum();
        if area > length * width
            || !self
                .members(state.set)
                .all(|piece| fits(piece.size) || piece.turns && fits([piece.size[1], piece.size[0]]))
        {
            return f64::INFINITY;
        }
        if self.defects.is_empty() {
            state.at = [0, 0];
        }
        if let Some(&known) = self.known.get(&state) {
            return known;
        }
        let least = self.search(state);
        self.known.insert(state, least);
        least
    }

    fn credit(&self, size: [i64; 2]) -> f64 {
        let Some(share) = self.job["goal"]["offcut_credit"].as_f64() else { return 0.0 };
        let least = size_of(&self.job["cutting"]["min_offcut"]);
        let whole = size_of(self.stock);
        let is_offcut = size[0] >= least[0] && size[1] >= least[1];
        if is_offcut {
            share * number(&self.stock["cost"]) * (size[0] * size[1]) as f64 / (whole[0] * whole[1]) as f64
        } else {
            0.0
        }
    }

    fn search(&mut self, state: State) -> f64 {
        let State { set, at, size, stage, axis, made_by } = state;
        let cutting = &self.job["cutting"];
        let free_stage = if set.is_power_of_two() && cutting["exact"] != true { 1 } else { 0 };
        if stage > cutting["stages"].as_i64().unwrap_or(STAGES_IF_UNLIMITED) + free_stage {
            return if self.is_finished(&state) { 0.0 } else { f64::INFINITY };
        }
        let limit = |name: &str| cutting[name][stage as usize - 1].as_i64();
        let is_legal_strip =
            (limit("min_strip").unwrap_or(0)..=limit("max_strip").unwrap_or(i64::MAX)).contains(&size[axis]);
        let mut least = if is_legal_strip {
            self.least(State { stage: stage + 1, axis: 1 - axis, ..state })
        } else {
            f64::INFINITY
        };
        let turn = if made_by == Some(1 - axis) { self.prices[1] } else { 0.0 };
        let price = self.prices[0] + turn + self.prices[2] * size[1 - axis] as f64;
        for breadth in 1 - self.kerf..size[axis] {
            for near_set in (0..=set).filter(|near| near & set == *near) {
                let mut near = State { set: near_set, made_by: Some(axis), ..state };
                let mut far = State { set: set ^ near_set, ..near };
                near.size[axis] = breadth;
                far.size[axis] = size[axis] - breadth - self.kerf;
                far.at[axis] = at[axis] + breadth + self.kerf;
                if [near, far].iter().all(|side| side.set != 0 || side.size[axis] >= self.min_waste) {
                    let near_cost = self.least(near);
                    if near_cost.is_finite() {
                        least = least.min(price + near_cost + self.least(far));
                    }
                }
            }
        }
        least
    }

    fn is_finished(&self, &State { set, at, size, .. }: &State) -> bool {
        let piece = &self.pieces[set.trailing_zeros() as usize];
        let is_clear = |(corner, extent): &([i64; 2], [i64; 2])| {
            (0..2).any(|axis| corner[axis] >= at[axis] + size[axis] || at[axis] >= corner[axis] + extent[axis])
        };
        set.is_power_of_two()
            && (piece.size == size || piece.turns && piece.size == [size[1], size[0]])
            && self.defects.iter().all(is_clear)
    }
}

//! Tries every cut at every position of one sheet.

use serde_json::Value;
use std::collections::HashMap;

/// No layout of five pieces needs more.
const STAGES_IF_UNLIMITED: i64 = 7;

pub struct Piece {
    pub part: usize,
    pub size: [i64; 2],
    /// Of its parts, without the kerf between them.
    pub area: i64,
    /// The block of a group takes this many more cuts, which divide its length.
    pub inner_cuts: i64,
    pub turns: bool,
    pub is_required: bool,
    pub value: f64,
    pub priority: i64,
    pub stack: String,
    pub sequence: Option<i64>,
}

/// Whether the pieces of one set may all come off the saw before those of another.
pub fn may_precede(pieces: &[Piece], sooner: usize, later: usize) -> bool {
    let of = |set: usize| pieces.iter().enumerate().filter(move |(index, _)| set >> index & 1 == 1);
    let goes_back = |a: &Piece, b: &Piece| a.stack == b.stack && a.sequence.zip(b.sequence).is_some_and(|(a, b)| a > b);
    of(sooner).all(|(_, a)| of(later).all(|(_, b)| !goes_back(a, b)))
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
    /// This stage has already cut the piece that it began with.
    is_begun: bool,
    /// How many strips with parts this stage may make of the piece.
    strips: Option<i64>,
    /// By axis: how far the trims of the stages keep all parts from the near usable edge.
    margin: [i64; 2],
}

pub struct Sheet<'a> {
    job: &'a Value,
    stock: &'a Value,
    pieces: &'a [Piece],
    defects: Vec<([i64; 2], [i64; 2])>,
    /// By axis: where the usable area starts and ends.
    usable: [[i64; 2]; 2],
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
        let trim = |side: &str| number(&stock["trim"][side]) as i64;
        let [length, width] = size_of(stock);
        Sheet {
            job,
            stock,
            pieces,
            defects: defects.collect(),
            usable: [[trim("left"), length - trim("right")], [trim("bottom"), width - trim("top")]],
            kerf: number(&job["cutting"]["kerf"]) as i64,
            min_waste: number(&job["cutting"]["min_waste"]) as i64,
            prices: seconds.map(|seconds| seconds * number(&saw["cost_per_hour"]) / 3600.0),
            known: HashMap::new(),
        }
    }

    /// The least that cutting this set costs, less the credit for its offcuts; infinite if it cannot be cut.
    pub fn cost(&mut self, set: usize) -> f64 {
        self.whole_sheets(set).into_iter().map(|state| self.least(state)).fold(f64::INFINITY, f64::min)
    }

    /// The largest share of an untrimmed sheet that can lie beyond its last cut of stage 1.
    pub fn remainder_share(&mut self, set: usize) -> f64 {
        let mut largest: f64 = 0.0;
        for whole in self.whole_sheets(set) {
            let axis = whole.axis;
            for breadth in 1..whole.size[axis] - self.kerf {
                let [near, _] = self.sides(&whole, breadth, set);
                if self.may_cut(&whole, breadth) && self.least(near).is_finite() {
                    largest = largest.max(1.0 - (breadth + self.kerf) as f64 / whole.size[axis] as f64);
                }
            }
        }
        largest
    }

    /// One for each direction that the first cut may have.
    fn whole_sheets(&self, set: usize) -> Vec<State> {
        let first_cut = &self.job["cutting"]["first_cut"];
        let axes = [(0, "rip"), (1, "cross")].into_iter().filter(|(_, forbidding)| first_cut != *forbidding);
        let size = size_of(self.stock);
        let head_cuts = self.job["cutting"]["head_cuts"].as_i64().filter(|&cuts| cuts > 0);
        let sheet = |axis| State {
            set,
            at: [0, 0],
            size,
            stage: 1,
            axis,
            made_by: None,
            is_begun: false,
            strips: self.limit("max_strip_count", 1),
            margin: [0, 0],
        };
        let whole = |(axis, _)| match head_cuts {
            Some(cuts) => State { stage: 0, strips: Some(cuts + 1), ..sheet(1 - axis) },
            None => sheet(axis),
        };
        axes.map(whole).collect()
    }

    /// Head cuts are stage 0 here.
    fn limit(&self, name: &str, stage: i64) -> Option<i64> {
        self.job["cutting"][name][usize::try_from(stage - 1).ok()?].as_i64()
    }

    /// What a cut of the piece's stage leaves.
    fn sides(&self, state: &State, breadth: i64, near_set: usize) -> [State; 2] {
        let State { set, at, size, stage, axis, .. } = *state;
        let mut near = State { set: near_set, made_by: Some(axis), is_begun: true, ..*state };
        if !state.is_begun {
            near.margin[axis] = near.margin[axis].max(self.limit("stage_trim", stage).unwrap_or(0));
        }
        let mut far = State { set: set ^ near_set, ..near };
        near.size[axis] = breadth;
        far.size[axis] = size[axis] - breadth - self.kerf;
        far.at[axis] = at[axis] + breadth + self.kerf;
        let [near_edge, far_edge] = [at, far.at].map(|corner| corner[axis].max(self.usable[axis][0]));
        far.margin[axis] = (near.margin[axis] - (far_edge - near_edge)).max(0);
        [near, far]
    }

    /// The least cost of both sides, however they share the strips that their stage may make.
    fn least_of_sides(&mut self, [near, far]: [State; 2]) -> f64 {
        let shares = match near.strips {
            Some(strips) if near.set != 0 && far.set != 0 => {
                (1..strips).map(|share| [Some(share), Some(strips - share)]).collect()
            }
            strips => vec![[strips; 2]],
        };
        let mut least = f64::INFINITY;
        for [near_strips, far_strips] in shares {
            let near_cost = self.least(State { strips: near_strips, ..near });
            if near_cost.is_finite() {
                least = least.min(near_cost + self.least(State { strips: far_strips, ..far }));
            }
        }
        least
    }

    fn may_cut(&self, state: &State, breadth: i64) -> bool {
        let State { mut at, mut size, axis, .. } = *state;
        at[axis] += breadth;
        size[axis] = self.kerf;
        self.job["cutting"]["cuts_avoid_defects"] != true || self.is_clear(at, size)
    }

    fn is_clear(&self, at: [i64; 2], size: [i64; 2]) -> bool {
        self.defects.iter().all(|(corner, extent)| {
            (0..2).any(|axis| corner[axis] >= at[axis] + size[axis] || at[axis] >= corner[axis] + extent[axis])
        })
    }

    fn members(&self, set: usize) -> impl Iterator<Item = &'a Piece> + use<'a> {
        self.pieces.iter().enumerate().filter(move |(index, _)| set >> index & 1 == 1).map(|(_, piece)| piece)
    }

    fn least(&mut self, mut state: State) -> f64 {
        let usable = self.usable_size(&state);
        if state.set == 0 {
            return -self.credit(usable);
        }
        let [length, width] = [0, 1].map(|axis| usable[axis] - state.margin[axis]);
        let fits = |[along, across]: [i64; 2]| along <= length && across <= width;
        let area: i64 = self.members(state.set).map(|piece| piece.size[0] * piece.size[1]).sum();
        if area > length * width
            || !self
                .members(state.set)
                .all(|piece| fits(piece.size) || piece.turns && fits([piece.size[1], piece.size[0]]))
        {
            return f64::INFINITY;
        }
        for (axis, usable) in usable.into_iter().enumerate() {
            if self.defects.is_empty() && usable == state.size[axis] {
                state.at[axis] = self.usable[axis][0];
            }
        }
        if let Some(&known) = self.known.get(&state) {
            return known;
        }
        let least = self.search(state);
        self.known.insert(state, least);
        least
    }

    fn usable_size(&self, state: &State) -> [i64; 2] {
        [0, 1].map(|axis| {
            let [near, far] = self.usable[axis];
            far.min(state.at[axis] + state.size[axis]) - near.max(state.at[axis])
        })
    }

    /// Of a cut that divides this axis of the piece.
    fn price(&self, state: &State, axis: usize) -> f64 {
        let turn = if state.made_by == Some(1 - axis) { self.prices[1] } else { 0.0 };
        self.prices[0] + turn + self.prices[2] * state.size[1 - axis] as f64
    }

    /// The least cost if the next cut is on a trim line, which belongs to no stage.
    fn after_a_trim(&mut self, state: State) -> f64 {
        let mut least = f64::INFINITY;
        for axis in 0..2 {
            let [near, far] = self.usable[axis];
            let [start, end] = [state.at[axis], state.at[axis] + state.size[axis]];
            for [from, to] in [[near.max(start), end], [start, far.min(end)]] {
                let mut trimmed = State { made_by: Some(axis), ..state };
                trimmed.at[axis] = from;
                trimmed.size[axis] = to - from;
                if trimmed.size != state.size {
                    least = least.min(self.price(&state, axis) + self.least(trimmed));
                }
            }
        }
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
        let State { set, size, stage, axis, .. } = state;
        let cutting = &self.job["cutting"];
        let stages = cutting["stages"].as_i64().unwrap_or(STAGES_IF_UNLIMITED);
        let has_single_cut = cutting["single_last_cut"] == true;
        let has_free_stage = has_single_cut || set.is_power_of_two() && cutting["exact"] != true;
        if stage > stages + i64::from(has_free_stage) {
            return if self.is_finished(&state) { self.within_block(&state) } else { f64::INFINITY };
        }
        let next_stage = stage + i64::from(has_single_cut && stage > stages);
        let limit = |name: &str| self.limit(name, stage);
        let is_legal_strip = (limit("min_strip").unwrap_or(0)..=limit("max_strip").unwrap_or(i64::MAX))
            .contains(&self.usable_size(&state)[axis]);
        let mut least = if is_legal_strip {
            let strips = self.limit("max_strip_count", stage + 1);
            self.least(State { stage: stage + 1, axis: 1 - axis, is_begun: false, strips, ..state })
        } else {
            f64::INFINITY
        };
        least = least.min(self.after_a_trim(state));
        let price = self.price(&state, axis);
        for breadth in 1 - self.kerf..size[axis] {
            if !self.may_cut(&state, breadth) {
                continue;
            }
            let pieces = self.pieces;
            for near_set in (0..=set).filter(|&near| near & set == near && may_precede(pieces, near, set ^ near)) {
                let sides = self.sides(&state, breadth, near_set).map(|side| State { stage: next_stage, ..side });
                if sides.iter().all(|side| side.set != 0 || side.size[axis] >= self.min_waste) {
                    least = least.min(price + self.least_of_sides(sides));
                }
            }
        }
        least
    }

    /// What it costs to part a finished block, lying whichever way it may.
    fn within_block(&self, state: &State) -> f64 {
        let piece = &self.pieces[state.set.trailing_zeros() as usize];
        let lies_along = |&axis: &usize| state.size[axis] == piece.size[0] && (axis == 0 || piece.turns);
        let cost = |axis: usize| {
            let cut = |number| self.price(&if number == 0 { *state } else { State { made_by: None, ..*state } }, axis);
            (0..piece.inner_cuts).map(cut).sum()
        };
        (0..2).filter(lies_along).map(cost).fold(f64::INFINITY, f64::min)
    }

    fn is_finished(&self, state: &State) -> bool {
        let State { set, at, size, .. } = *state;
        let piece = &self.pieces[set.trailing_zeros() as usize];
        set.is_power_of_two()
            && self.usable_size(state) == size
            && state.margin == [0, 0]
            && (piece.size == size || piece.turns && piece.size == [size[1], size[0]])
            && self.is_clear(at, size)
    }
}

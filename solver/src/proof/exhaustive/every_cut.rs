//! The cheapest tree for each subset of a tiny order on one clean sheet, by trying every cut that can matter.
//!
//! Where cuts or offcuts have a price, more counts than how the pieces nest: waste may come off a whole row at once, or
//! off its last slab later. Between the thicknesses at which some pieces just fit, the cost is concave, so the cheapest
//! cut is at one of those. Trims and the cuts within groups are left to the judge.

use super::subsets::Subsets;
use crate::geometry::{AXES, Axis, Pair, area, fits, other};
use crate::problem::{Pattern, Problem};
use crate::saw::{Inside, Slice};
use offcut_model::stages::{Need, Room, Slabs, Stage};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// It gives up after trying this many cuts on all sheets together.
const MOST_CUTS: u64 = 1_500_000;

/// By stock and by subset. None if there was too much to try.
pub fn patterns(problem: &Problem, subsets: &Subsets) -> Option<super::Table<Arc<Pattern>>> {
    let contents: Vec<_> = (0..subsets.parts.len()).map(|subset| Contents::of(problem, subsets, subset)).collect();
    let mut cuts = 0;
    let mut table = Vec::new();
    for stock in 0..problem.stock.len() {
        let mut search = Search { problem, stock, subsets, contents: &contents, known: FxHashMap::default(), cuts };
        table.push((0..contents.len()).map(|subset| search.pattern(subset)).collect());
        cuts = Some(search.cuts).filter(|&cuts| cuts <= MOST_CUTS)?;
    }
    Some(table)
}

/// The pieces of a subset, in millionths.
struct Contents {
    /// Each piece's item, and the sizes that it may lie at.
    pieces: Vec<(usize, Vec<Pair>)>,
    area: f64,
    /// By axis: the thicknesses to try for a slab that holds them.
    thicknesses: [Vec<i64>; 2],
}

impl Contents {
    fn of(problem: &Problem, subsets: &Subsets, subset: usize) -> Contents {
        let saw = &problem.saw;
        let mut pieces: Vec<(usize, Vec<Pair>)> = Vec::new();
        for (place, &(item, _)) in subsets.singles.iter().enumerate() {
            let sizes = problem.items[item].sizes().map(|size| size.map(|side| side * saw.grid)).collect();
            pieces.extend(std::iter::repeat_n((item, sizes), subsets.pieces(subset, place) as usize));
        }
        let thicknesses = AXES.map(|axis| {
            let mut sums = vec![0];
            for (_, sizes) in &pieces {
                let longer: Vec<_> =
                    sums.iter().flat_map(|sum| sizes.iter().map(move |size| sum + size[axis])).collect();
                sums.extend(longer);
            }
            let offcut = saw.min_offcut.filter(|_| problem.prices_layouts()).map(|least| least[axis] + saw.kerf);
            let limited = saw.rules.limited();
            let spares = limited.iter().map(Stage::lead).chain([saw.rules.stage(1).least_waste]);
            let margins: Vec<_> = [0].into_iter().chain(offcut).chain(spares).collect();
            let mut all: Vec<_> =
                sums[1..].iter().flat_map(|sum| margins.iter().map(move |margin| sum + margin)).collect();
            all.extend(limited.iter().map(|stage| stage.narrowest));
            all.sort_unstable();
            all.dedup();
            all
        });
        Contents { area: pieces.iter().map(|(_, sizes)| area(sizes[0])).sum(), pieces, thicknesses }
    }

    fn may_fit(&self, room: Pair) -> bool {
        let has_room = self.area <= area(room) * (1.0 + crate::tolerance::FLOAT_SUM);
        has_room && self.pieces.iter().all(|(_, sizes)| sizes.iter().any(|&size| fits(size, room)))
    }
}

/// A rectangle on the saw, with the pieces that are to come from it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Workpiece {
    subset: usize,
    size: Pair,
    /// The stage whose turn it is, and the axis along which that stage's slabs follow each other.
    stage: u32,
    axis: Axis,
    /// The axis of the cut that made it.
    made_along: Option<Axis>,
    /// The stage before made no cut in it, so this one must, unless a strip limit is in the way.
    was_passed_on: bool,
    /// The slabs that its stage has taken off it, as far as a limit tells them apart.
    strips: u32,
}

/// The first slab of the cheapest way to cut a workpiece, and what that way costs in all.
#[derive(Clone, Copy)]
struct Choice {
    cost: f64,
    subset: usize,
    /// The trim before it.
    lead: i64,
    thickness: i64,
}

impl Workpiece {
    /// The slab that the choice makes, and the rest.
    fn parted(self, Choice { subset, lead, thickness, .. }: Choice, stage: &Stage) -> (Workpiece, Workpiece) {
        let is_cut = thickness < self.size[self.axis];
        let made_along = if is_cut { Some(self.axis) } else { self.made_along };
        let strips = if stage.counts_strips() { self.strips + 1 } else { u32::from(stage.heeds_earlier_slabs()) };
        let mut slab = Workpiece { subset, made_along, was_passed_on: !is_cut, strips: 0, ..self };
        let mut rest = Workpiece { subset: self.subset - subset, made_along, was_passed_on: false, strips, ..self };
        slab.size[self.axis] = thickness;
        rest.size[self.axis] -= lead + thickness;
        (slab, rest)
    }
}

struct Search<'a> {
    problem: &'a Problem,
    stock: usize,
    subsets: &'a Subsets<'a>,
    contents: &'a [Contents],
    known: FxHashMap<Workpiece, Option<Choice>>,
    cuts: u64,
}

impl Search<'_> {
    fn pattern(&mut self, subset: usize) -> Option<Arc<Pattern>> {
        let problem = self.problem;
        let sheet = &problem.stock[self.stock].sheet;
        let along = |&axis: &Axis| {
            let whole = Workpiece {
                subset,
                size: sheet.usable,
                stage: 1,
                axis,
                made_along: None,
                was_passed_on: false,
                strips: 0,
            };
            self.cheapest(whole)?;
            let sawn = problem.saw.judge_slices(sheet, &self.slices(whole), axis)?;
            Some(Pattern::of_tree(problem, self.stock, &sawn.tree.layout(sheet, problem.saw.grid), sawn))
        };
        let axes = problem.rules.first_axes().iter().filter(|_| subset > 0);
        axes.filter_map(along).reduce(Pattern::better)
    }

    fn limited_stages(&self) -> u32 {
        self.problem.rules.limited_stages()
    }

    /// The slab as the next stage gets it. Without a limit on stages, all late stages are alike.
    fn at_next_stage(&self, slab: Workpiece) -> Workpiece {
        let last_to_tell_apart = if self.problem.rules.is_staged() { u32::MAX } else { self.limited_stages() + 2 };
        Workpiece { stage: (slab.stage + 1).min(last_to_tell_apart), axis: other(slab.axis), ..slab }
    }

    fn keeps_strip_limit(&self, slab: Workpiece) -> bool {
        self.problem.saw.rules.stage(slab.stage).allows(slab.size[slab.axis])
    }

    /// The item, if the slab is just one piece of it. That piece is also the strip of each later stage.
    fn finished_item(&self, slab: Workpiece) -> Option<usize> {
        let [(item, sizes)] = &self.contents[slab.subset].pieces[..] else { return None };
        let onwards = std::iter::successors(Some(slab), |&slab| Some(self.at_next_stage(slab)));
        let mut limited = onwards.take_while(|slab| slab.stage <= self.limited_stages());
        (sizes.contains(&slab.size) && limited.all(|slab| self.keeps_strip_limit(slab))).then_some(*item)
    }

    fn cheapest(&mut self, workpiece: Workpiece) -> Option<Choice> {
        let rules = &self.problem.rules;
        let contents = &self.contents[workpiece.subset];
        let last_stage = if contents.pieces.len() == 1 { rules.last_stage() } else { rules.stages };
        if workpiece.stage > last_stage || !contents.may_fit(workpiece.size) || self.cuts > MOST_CUTS {
            return None;
        }
        if let Some(&known) = self.known.get(&workpiece) {
            return known;
        }
        let room = workpiece.size[workpiece.axis];
        let may_pass_on =
            !workpiece.was_passed_on || workpiece.stage <= self.limited_stages() + 1 && rules.has_limits();
        let mut best = may_pass_on.then(|| self.tried(workpiece, workpiece.subset, room)).flatten();
        for &subset in &self.subsets.parts[workpiece.subset] {
            for &thickness in self.contents[subset].thicknesses[workpiece.axis].iter().take_while(|&&near| near < room)
            {
                let choice = self.tried(workpiece, subset, thickness);
                best = choice.filter(|new| best.is_none_or(|best| new.cost < best.cost)).or(best);
            }
        }
        self.known.insert(workpiece, best);
        best
    }

    fn tried(&mut self, workpiece: Workpiece, subset: usize, thickness: i64) -> Option<Choice> {
        self.cuts += 1;
        let saw = &self.problem.saw;
        let axis = workpiece.axis;
        let stage = saw.rules.stage(workpiece.stage);
        // What is left is no waste while it holds pieces.
        let beyond = if subset == workpiece.subset { 0 } else { Need::NEVER };
        let room = Room { breadth: workpiece.size[axis], strips: workpiece.strips, beyond };
        let lead = stage.fit(Slabs::one(Need::exactly(thickness)), room)?.lead;
        let choice = Choice { cost: 0.0, subset, lead, thickness };
        let (slab, rest) = workpiece.parted(choice, stage);
        if rest.size[axis] == 0 && rest.subset > 0 || !self.keeps_strip_limit(slab) {
            return None;
        }
        let mut cost = 0.0;
        if self.finished_item(slab).is_none() {
            cost += self.cheapest(self.at_next_stage(slab))?.cost;
        }
        let cuts = u8::from(lead > 0) + u8::from(rest.size[axis] > 0);
        if cuts > 0 {
            let turn = if workpiece.made_along == Some(other(axis)) { saw.tariff.turn } else { 0.0 };
            let length = (workpiece.size[other(axis)] - saw.kerf) as f64;
            cost += f64::from(cuts) * (saw.tariff.cut + saw.tariff.length * length) + turn;
        }
        if rest.size[axis] > 0 {
            cost += if rest.subset == 0 { -self.credit(rest) } else { self.cheapest(rest)?.cost };
        }
        Some(Choice { cost, ..choice })
    }

    fn credit(&self, waste: Workpiece) -> f64 {
        let saw = &self.problem.saw;
        let size = waste.size.map(|side| side - saw.kerf);
        if saw.is_offcut(size) { self.problem.stock[self.stock].credit_rate * area(size) } else { 0.0 }
    }

    /// The slabs of a workpiece whose cheapest way is known.
    fn slices(&self, mut workpiece: Workpiece) -> Vec<Slice> {
        let mut slices = Vec::new();
        while workpiece.subset > 0 {
            let choice = self.known[&workpiece].expect("a way is made of ways");
            let (slab, rest) = workpiece.parted(choice, self.problem.saw.rules.stage(workpiece.stage));
            let inside = match self.finished_item(slab) {
                Some(item) => Inside::Piece(item),
                None => Inside::Slices(self.slices(self.at_next_stage(slab))),
            };
            slices.push(Slice { gap: choice.lead, thickness: choice.thickness, inside });
            workpiece = rest;
        }
        slices
    }
}

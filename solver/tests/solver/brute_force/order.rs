//! Tries every way to share an order's pieces out among sheets.

use super::one_sheet::{Piece, Sheet, number, size_of};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy)]
struct Used {
    stock: usize,
    set: usize,
}

struct Search<'a> {
    job: &'a Value,
    stock: &'a [Value],
    pieces: &'a [Piece],
    /// By stock and by set.
    cutting_costs: Vec<Vec<f64>>,
}

/// A group, which runs along the length, is one piece for each of its first part's.
fn pieces_of(job: &Value) -> Vec<Piece> {
    let parts = job["parts"].as_array().unwrap();
    let groups = job["groups"].as_array().into_iter().flatten();
    let groups: Vec<_> = groups.map(|group| group["parts"].as_array().unwrap()).collect();
    let kerf = number(&job["cutting"]["kerf"]) as i64;
    let mut pieces = Vec::new();
    for (part, entry) in parts.iter().enumerate() {
        let members: Vec<_> = match groups.iter().find(|ids| ids.contains(&entry["id"])) {
            None => vec![entry],
            Some(ids) if ids[0] == entry["id"] => parts.iter().filter(|other| ids.contains(&other["id"])).collect(),
            Some(_) => continue,
        };
        let length: i64 = members.iter().map(|member| size_of(member)[0]).sum();
        let width = size_of(entry)[1];
        let inner_cuts = members.len() as i64 - 1;
        pieces.extend((0..entry["max_quantity"].as_u64().unwrap()).map(|copy| Piece {
            part,
            size: [length + inner_cuts * kerf, width],
            area: length * width,
            inner_cuts,
            turns: members.iter().all(|member| member["rotate"] == true),
            is_required: Some(copy) < entry["quantity"].as_u64(),
            value: members.iter().map(|member| number(&member["value"])).sum(),
            priority: entry["priority"].as_i64().unwrap_or(i64::MAX),
        }));
    }
    pieces
}

/// The least objective; infinite if there is no plan.
pub fn optimum(job: &Value) -> f64 {
    let pieces = pieces_of(job);
    let stock = job["stock"].as_array().unwrap();
    let sets = 1 << pieces.len();
    let costs = |stock| {
        let mut sheet = Sheet::new(job, stock, &pieces);
        (0..sets).map(|set| sheet.cost(set)).collect()
    };
    Search { job, stock, pieces: &pieces, cutting_costs: stock.iter().map(costs).collect() }
        .best(sets - 1, &mut Vec::new())
}

impl Search<'_> {
    fn on(&self, set: usize) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().enumerate().filter(move |(index, _)| set >> index & 1 == 1).map(|(_, piece)| piece)
    }

    fn is_left(&self, stock: usize, sheets: &[Used]) -> bool {
        let used = sheets.iter().filter(|sheet| sheet.stock == stock).count() as u64;
        self.stock[stock]["quantity"].as_u64().is_none_or(|on_hand| on_hand > used)
    }

    fn best(&self, open: usize, sheets: &mut Vec<Used>) -> f64 {
        if open == 0 {
            return if self.keeps_the_rules(sheets) { self.objective(sheets) } else { f64::INFINITY };
        }
        let lowest = open & open.wrapping_neg();
        let mut best = if self.on(lowest).all(|piece| piece.is_required) {
            f64::INFINITY
        } else {
            self.best(open ^ lowest, sheets)
        };
        for set in (1..=open).filter(|set| set & open == *set && set & lowest != 0) {
            for stock in 0..self.stock.len() {
                if self.is_left(stock, sheets) && self.cutting_costs[stock][set].is_finite() {
                    sheets.push(Used { stock, set });
                    best = best.min(self.best(open ^ set, sheets));
                    sheets.pop();
                }
            }
        }
        best
    }

    fn keeps_the_rules(&self, sheets: &[Used]) -> bool {
        let types: BTreeSet<_> = sheets.iter().map(|sheet| sheet.stock).collect();
        let has_few_types = self.job["goal"]["max_stock_types"].as_u64().is_none_or(|most| types.len() as u64 <= most);

        let is_remnant = |stock: usize| self.stock[stock]["use_first"] == true;
        let elsewhere = sheets.iter().filter(|sheet| !is_remnant(sheet.stock)).fold(0, |set, sheet| set | sheet.set);
        let holds_one = |stock: usize| {
            (0..self.pieces.len())
                .any(|piece| elsewhere >> piece & 1 == 1 && self.cutting_costs[stock][1 << piece].is_finite())
        };
        let uses_remnants =
            !(0..self.stock.len()).any(|stock| is_remnant(stock) && self.is_left(stock, sheets) && holds_one(stock));

        let span = |sheet: &Used| {
            self.on(sheet.set).fold((i64::MAX, i64::MIN), |(first, last), piece| {
                (first.min(piece.priority), last.max(piece.priority))
            })
        };
        let mut spans: Vec<_> = sheets.iter().map(span).collect();
        spans.sort_unstable();
        has_few_types && uses_remnants && spans.windows(2).all(|pair| pair[0].1 <= pair[1].0)
    }

    /// No job here has both books and a credit for offcuts, so the cost of cutting is paid once for each cycle.
    fn objective(&self, sheets: &[Used]) -> f64 {
        let area = |size: [i64; 2]| (size[0] * size[1]) as f64;
        let goal = &self.job["goal"];
        let saw = &self.job["saw"];
        let waste_cost = number(&goal["waste_cost"]);
        let loading = number(&saw["cycle_seconds"]) * number(&saw["cost_per_hour"]) / 3600.0;
        let mut patterns = BTreeMap::<_, (Used, u64)>::new();
        for &sheet in sheets {
            let parts: Vec<_> = self.on(sheet.set).map(|piece| piece.part).collect();
            patterns.entry((sheet.stock, parts)).or_insert((sheet, 0)).1 += 1;
        }
        let of_pattern = |&(Used { stock, set }, count): &(Used, u64)| {
            let gain: f64 = self.on(set).map(|piece| piece.value + waste_cost * piece.area as f64).sum();
            let each = number(&self.stock[stock]["cost"]) + waste_cost * area(size_of(&self.stock[stock])) - gain;
            let cycles = count.div_ceil(saw["book_height"].as_u64().unwrap_or(1));
            each * count as f64
                + (loading + self.cutting_costs[stock][set]) * cycles as f64
                + number(&goal["setup_cost"])
        };
        patterns.values().map(of_pattern).sum()
    }
}

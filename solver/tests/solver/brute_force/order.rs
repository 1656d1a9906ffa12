//! Tries every way to share an order's pieces out among sheets.

use super::one_sheet::{Piece, Sheet, may_precede, number, size_of};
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
    remainder_shares: Vec<Vec<f64>>,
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
            stack: entry["stack"].as_str().map_or_else(|| format!("part {part}"), String::from),
            sequence: entry["sequence"].as_i64(),
        }));
    }
    pieces
}

/// The least objective; infinite if there is no plan.
pub fn optimum(job: &Value) -> f64 {
    let pieces = pieces_of(job);
    let stock = job["stock"].as_array().unwrap();
    let sets = 1 << pieces.len();
    let mut search = Search { job, stock, pieces: &pieces, cutting_costs: Vec::new(), remainder_shares: Vec::new() };
    for mut sheet in stock.iter().map(|stock| Sheet::new(job, stock, &pieces)) {
        search.cutting_costs.push((0..sets).map(|set| sheet.cost(set)).collect());
        let share = |set| if job["goal"]["keep_remainder"] == true { sheet.remainder_share(set) } else { 0.0 };
        search.remainder_shares.push((0..sets).map(share).collect());
    }
    search.best(sets - 1, &mut Vec::new())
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
            let credit = if self.keeps_the_rules(sheets) { self.best_order(sheets, 0) } else { None };
            return credit.map_or(f64::INFINITY, |credit| self.objective(sheets) - credit);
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
        has_few_types && uses_remnants
    }

    /// The largest credit for a remainder in any order of the sheets from `placed` on. None if no order keeps the rules.
    fn best_order(&self, sheets: &mut [Used], placed: usize) -> Option<f64> {
        if placed == sheets.len() {
            let credit =
                |last: &Used| self.remainder_shares[last.stock][last.set] * number(&self.stock[last.stock]["cost"]);
            return Some(sheets.last().map_or(0.0, credit));
        }
        let credits = (placed..sheets.len()).filter_map(|next| {
            sheets.swap(placed, next);
            let credit = self.may_come_next(sheets, placed).then(|| self.best_order(sheets, placed + 1));
            sheets.swap(placed, next);
            credit?
        });
        credits.reduce(f64::max)
    }

    fn may_come_next(&self, sheets: &[Used], place: usize) -> bool {
        let cutting = &self.job["cutting"];
        let Used { stock, set } = sheets[place];
        let all_of = |sheets: &[Used]| sheets.iter().fold(0, |set, sheet| set | sheet.set);
        let later = all_of(&sheets[place + 1..]);
        let keeps_priorities = self.on(set).all(|a| self.on(later).all(|b| a.priority <= b.priority));
        let passes_stock_over = (0..stock).any(|sooner| self.is_left(sooner, &sheets[..place]));
        let [begun, unfinished] = [all_of(&sheets[..=place]), set | later]
            .map(|set| self.on(set).map(|piece| &piece.stack).collect::<BTreeSet<_>>());
        let open = begun.intersection(&unfinished).count() as u64;
        keeps_priorities
            && may_precede(self.pieces, set, later)
            && !(cutting["stock_in_order"] == true && passes_stock_over)
            && cutting["max_open_stacks"].as_u64().is_none_or(|most| open <= most)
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

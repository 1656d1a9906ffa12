//! Takes a plan's stock off the rack and puts its offcuts on it, or the reverse.

use super::cutting::{Cutting, PlannedStock, Use};
use super::{Amount, Conflict, Move, Rack, converted, on_hand, set_on_hand};
use crate::settings::no_limits;
use offcut_solver::{Catalogue, Fault, Invalid, Length, Limits, Remnant, Stock, StockKind, Unit};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

/// A change of unit may have moved a size by this many millionths.
const CONVERSION_SLACK: i64 = 50;
const MOST_NAMED: usize = 10;

/// What a commit did.
#[derive(Serialize, Deserialize)]
pub struct Receipt {
    pub point: Option<u32>,
    /// The catalogue's, at the time.
    unit: Unit,
    taken: Vec<Taken>,
    /// From the job's own stock, in the job's unit.
    pub used_of_own: Vec<Line>,
    /// In the order of the plan's remnants.
    pub offcut_ids: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct Taken {
    line: Line,
    /// The entry, if the commit used it up and so removed it.
    removed: Option<Value>,
}

/// An amount of one entry.
#[derive(Clone, Serialize, Deserialize, ToSchema)]
#[schema(as = StockLine)]
pub struct Line {
    /// The entry's id.
    pub stock: String,
    /// Sheets or bars, or the length of a roll.
    #[schema(value_type = f64)]
    pub quantity: Amount,
}

/// What a commit takes from the catalogue, and what it adds.
#[derive(Serialize, ToSchema)]
#[schema(as = StockChanges)]
pub struct Summary {
    /// The index in the front of the plan that is cut, if it is not the job's own plan.
    point: Option<u32>,
    taken: Vec<Line>,
    /// The ids of the new remnants, one for each offcut, in the order of the plan's `remnants`.
    offcuts: Vec<String>,
}

impl Receipt {
    pub fn without_catalogue(cutting: &Cutting) -> Receipt {
        let own = cutting.uses.iter().filter(|used| !used.is_from_catalogue);
        let used_of_own = own.map(|used| Line { stock: used.stock.id.clone(), quantity: used.amount }).collect();
        Receipt { point: cutting.point, unit: cutting.unit, taken: Vec::new(), used_of_own, offcut_ids: Vec::new() }
    }

    pub fn summary(&self) -> Summary {
        let taken = self.taken.iter().map(|taken| taken.line.clone()).collect();
        Summary { point: self.point, taken, offcuts: self.offcut_ids.clone() }
    }
}

fn conflict(heading: &str, entries: Vec<Fault>) -> Conflict {
    let named: Vec<_> = entries.iter().take(MOST_NAMED).map(|fault| fault.detail.as_str()).collect();
    Conflict { detail: format!("{heading}: {}", named.join("; ")), entries }
}

fn is_near(one: Length, other: Length) -> bool {
    (one - other).millionths().abs() <= CONVERSION_SLACK
}

impl Rack {
    /// `latest` is the number of the last offcut id that was given out. After a conflict, the rack is of no use.
    pub fn commit(&mut self, cutting: &Cutting, latest: &mut i64, limits: &Limits) -> Result<Receipt, Conflict> {
        let mut receipt = Receipt { unit: self.unit, ..Receipt::without_catalogue(cutting) };
        let places = self.places();
        let is_priced = self.stock.first().map(|stock| stock.cost.is_some());
        let mut missing = Vec::new();
        for used in cutting.uses.iter().filter(|used| used.is_from_catalogue) {
            match self.take(used, places.get(&used.stock.id).copied(), cutting.unit) {
                Ok(taken) => receipt.taken.push(taken),
                Err(why) => missing.push(Fault::new("", format!("{} {why}", used.stock.id))),
            }
        }
        if !missing.is_empty() {
            return Err(conflict("the plan's stock is no longer there, so solve the job again", missing));
        }
        self.clear_used_up();
        let offcuts: u64 = cutting.remnants.iter().map(|remnant| remnant.quantity).sum();
        if offcuts > 0 && self.stock.len() as u64 + offcuts > limits.stock_types as u64 {
            let limit = limits.stock_types;
            return Err(format!("its {offcuts} offcuts would take the catalogue past the limit of {limit} entries")
                .as_str()
                .into());
        }
        let mut entries = Vec::new();
        for remnant in cutting.remnants.iter().flat_map(|remnant| (0..remnant.quantity).map(move |_| remnant)) {
            let mut ids = (*latest + 1..).map(|number| (number, format!("R{number}")));
            let (number, id) = ids.find(|(_, id)| !places.contains_key(id)).unwrap_or_default();
            *latest = number;
            entries.push(self.entry_for(remnant, &id, cutting.unit, is_priced));
            receipt.offcut_ids.push(id);
        }
        self.add(entries, self.unit)?;
        Ok(receipt)
    }

    fn take(&mut self, used: &Use, place: Option<usize>, unit: Unit) -> Result<Taken, String> {
        let place = place.ok_or("is gone")?;
        let stock = &self.stock[place];
        if !self.is_as_planned(stock, &used.stock, unit) {
            return Err("has changed its size or its material".into());
        }
        let mut amount =
            if stock.kind == StockKind::Roll { converted(used.amount, unit, self.unit) } else { used.amount };
        let mut removed = None;
        match on_hand(stock) {
            None => {
                self.moves.push(Move { stock: stock.id.clone(), change: Some(Amount::ZERO - amount), quantity: None })
            }
            Some(had) if had < amount && !is_near(had, amount) => {
                return Err(format!("has {had} left, and the plan needs {amount}"));
            }
            Some(had) => {
                amount = amount.min(had);
                removed = (amount == had).then(|| json!(stock));
                self.set(place, had - amount);
            }
        }
        Ok(Taken { line: Line { stock: used.stock.id.clone(), quantity: amount }, removed })
    }

    fn is_as_planned(&self, stock: &Stock, planned: &PlannedStock, unit: Unit) -> bool {
        let is_same = |now: Length, then: Length| {
            is_near(now, converted(then, unit, self.unit)) || is_near(converted(now, self.unit, unit), then)
        };
        let has_same_length = stock.kind == StockKind::Roll
            || is_same(stock.length.unwrap_or_default(), planned.length.unwrap_or_default());
        stock.kind == planned.kind
            && stock.material == planned.material
            && has_same_length
            && is_same(stock.width, planned.width)
    }

    /// A catalogue has costs on all its stock or on none, whatever the job had.
    fn entry_for(&self, remnant: &Remnant, id: &str, unit: Unit, is_priced: Option<bool>) -> Value {
        let mut offcut = remnant.clone();
        offcut.id = id.into();
        offcut.quantity = 1;
        offcut.cost = is_priced.map_or(offcut.cost, |is_priced| is_priced.then(|| offcut.cost.unwrap_or(0.0)));
        let defects = offcut
            .defects
            .iter_mut()
            .flat_map(|defect| [&mut defect.x, &mut defect.y, &mut defect.length, &mut defect.width]);
        for size in [&mut offcut.length, &mut offcut.width].into_iter().chain(&mut offcut.thickness).chain(defects) {
            *size = converted(*size, unit, self.unit);
        }
        json!(offcut)
    }

    /// Adds entries that are given in `unit`, and makes sure that the catalogue is still valid.
    fn add(&mut self, entries: Vec<Value>, unit: Unit) -> Result<(), Conflict> {
        if entries.is_empty() {
            return Ok(());
        }
        if unit != self.unit {
            return Err("the catalogue has changed its unit since".into());
        }
        let refused = |invalid: Invalid| conflict("the catalogue cannot take this stock", invalid.faults);
        let added = Catalogue::from_value(&json!({"unit": unit, "stock": entries}), &no_limits()).map_err(refused)?;
        let added = Rack::of(&added).succeeding(None);
        self.stock.extend(added.stock);
        self.moves.extend(added.moves);
        Catalogue::from_value(&json!(self), &no_limits()).map(drop).map_err(refused)
    }

    /// After a conflict, the rack is of no use.
    pub fn undo(&mut self, receipt: &Receipt) -> Result<(), Conflict> {
        let places = self.places();
        let gone = receipt
            .offcut_ids
            .iter()
            .filter(|id| places.get(*id).is_none_or(|&place| self.on_hand(place) == Some(Amount::ZERO)));
        let gone: Vec<_> = gone.map(|id| Fault::new("", format!("{id} has been used or removed"))).collect();
        if !gone.is_empty() {
            return Err(conflict("the commit cannot be undone, as not all its offcuts are still there", gone));
        }
        for id in &receipt.offcut_ids {
            self.set(places[id], Amount::ZERO);
        }
        let mut returning = Vec::new();
        for Taken { line, removed } in &receipt.taken {
            match places.get(&line.stock) {
                Some(&place) => self.give_back(place, line.quantity, receipt.unit),
                None => returning.extend(removed.clone()),
            }
        }
        self.clear_used_up();
        self.add(returning, receipt.unit)
    }

    fn give_back(&mut self, place: usize, amount: Amount, unit: Unit) {
        let stock = &mut self.stock[place];
        let amount = if stock.kind == StockKind::Roll { converted(amount, unit, self.unit) } else { amount };
        let quantity = on_hand(stock).map(|had| had + amount);
        quantity.inspect(|&quantity| set_on_hand(stock, quantity));
        self.moves.push(Move { stock: stock.id.clone(), change: Some(amount), quantity });
    }
}

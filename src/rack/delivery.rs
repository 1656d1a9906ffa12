//! Books a delivery: known boards are topped up, and others become new entries.

use super::entry::{self, Difference, difference, on_hand};
use super::{Amount, Conflict, Rack};
use offcut_model::conversion::converted_stock;
use offcut_model::{Fault, Invalid, Limits, Sides, Stock, Unit};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::HashMap;
use utoipa::ToSchema;

/// What one line of a delivery does.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Delivered {
    /// The id of the catalogue's entry.
    stock: String,
    /// What comes in: sheets or bars, or the length of a roll in the catalogue's unit.
    #[schema(value_type = f64)]
    quantity: Amount,
    /// Whether the catalogue had no such entry.
    is_new: bool,
    /// The entry's cost from now on, if the line changes it.
    new_cost: Option<f64>,
}

/// The entries that could take a line of this material: remnants are single pieces, and take none.
type Boards = HashMap<Option<String>, Vec<usize>>;

impl Rack {
    /// After an error, the rack is of no use.
    pub fn deliver<E>(&mut self, delivery: &[Value], unit: Unit, limits: &Limits) -> Result<Vec<Delivered>, E>
    where
        E: From<Invalid> + From<Conflict>,
    {
        let mut places = self.places();
        let entries_before = places.len();
        let mut boards = Boards::new();
        for (place, stock) in self.stock.iter().enumerate().filter(|(_, stock)| !stock.use_first) {
            boards.entry(stock.material.clone()).or_default().push(place);
        }
        let mut lines = Vec::new();
        let mut faults = Vec::new();
        for (index, line) in delivery.iter().enumerate() {
            let at = |field: &str| format!("/stock/{index}{field}");
            let line = match entry::read(line, unit) {
                Ok(line) => converted_stock(&line, unit, self.unit),
                Err(invalid) => {
                    faults.extend(invalid.faults.into_iter().map(|fault| Fault::new(at(&fault.pointer), fault.detail)));
                    continue;
                }
            };
            let known = self.entry_for(&line, places.get(&line.id).copied(), &boards);
            match known.and_then(|known| self.book(line, known)) {
                Ok(delivered) => {
                    places.entry(delivered.stock.clone()).or_insert(self.stock.len() - 1);
                    lines.push(delivered);
                }
                Err(why) => faults.push(Fault::new(at(""), why)),
            }
        }
        if !faults.is_empty() {
            return Err(Invalid::from(faults).into());
        }
        if self.stock.len() > limits.stock_types.max(entries_before) {
            self.has_room_for(1, "the delivery", limits)?;
        }
        Ok(lines)
    }

    /// The entry of the line's id, or else the only one of its material and size. None for a new board.
    fn entry_for(&self, line: &Stock, of_its_id: Option<usize>, boards: &Boards) -> Result<Option<usize>, String> {
        if let Some(place) = of_its_id {
            return match self.contradiction(place, line) {
                Some(difference) => Err(format!("{} is in the catalogue with another {}", line.id, difference.name())),
                None => Ok(Some(place)),
            };
        }
        let candidates = boards.get(&line.material).filter(|_| !line.use_first).into_iter().flatten();
        let mut alike = candidates.copied().filter(|&place| self.contradiction(place, line).is_none());
        match (alike.next(), alike.next()) {
            (Some(one), Some(other)) => {
                let [one, other] = [one, other].map(|place| &self.stock[place].id);
                Err(format!("{} could be {one} or {other}; give it the name of one of them", line.id))
            }
            (only, _) => Ok(only),
        }
    }

    /// A delivery note need not repeat the material, the thickness or the trim.
    fn contradiction(&self, place: usize, line: &Stock) -> Option<Difference> {
        let entry = &self.stock[place];
        let mut completed = line.clone();
        completed.material = completed.material.or_else(|| entry.material.clone());
        completed.thickness = completed.thickness.or(entry.thickness);
        if completed.trim == Sides::default() {
            completed.trim = entry.trim;
        }
        difference((entry, self.unit), (&completed, self.unit))
    }

    fn book(&mut self, line: Stock, known: Option<usize>) -> Result<Delivered, String> {
        let quantity = on_hand(&line).ok_or_else(|| format!("{} does not say how much has come", line.id))?;
        match (self.is_priced(), line.cost) {
            (Some(false), Some(_)) => return Err(format!("{} has a cost, but the catalogue has no prices", line.id)),
            (Some(true), None) if known.is_none() => return Err(format!("{} is new, and needs a cost", line.id)),
            _ => {}
        }
        let Some(place) = known else {
            let delivered = Delivered { stock: line.id.clone(), quantity, is_new: true, new_cost: line.cost };
            self.push(line);
            return Ok(delivered);
        };
        self.shift(place, quantity)?;
        let entry = &mut self.stock[place];
        let new_cost = line.cost.filter(|&cost| Some(cost) != entry.cost);
        entry.cost = new_cost.or(entry.cost);
        Ok(Delivered { stock: entry.id.clone(), quantity, is_new: false, new_cost })
    }
}

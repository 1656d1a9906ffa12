//! Takes a plan's stock off the rack, and puts its offcuts on it.

use super::cutting::{Booking, Offcuts, Use};
use super::entry::{self, converted_amount, difference, is_roll, on_hand};
use super::receipt::{Line, Receipt, Taken};
use super::{Amount, Conflict, Rack};
use offcut_model::conversion::conversion_error;
use offcut_model::{Fault, Limits, Unit};
use serde_json::json;
use std::collections::HashSet;

/// Gives out the ids of offcuts, each once.
pub struct OffcutNumbers {
    /// The number of the last id that was given out.
    pub latest: i64,
    /// The higher numbers that an entry of the catalogue has ever had.
    pub taken: HashSet<i64>,
}

impl OffcutNumbers {
    fn next_id(&mut self, is_on_rack: impl Fn(&str) -> bool) -> String {
        loop {
            self.latest += 1;
            let id = format!("R{}", self.latest);
            if !self.taken.contains(&self.latest) && !is_on_rack(&id) {
                return id;
            }
        }
    }
}

impl Rack {
    /// After a conflict, the rack is of no use.
    pub fn commit(
        &mut self,
        booking: &Booking,
        numbers: &mut OffcutNumbers,
        limits: &Limits,
    ) -> Result<Receipt, Conflict> {
        let mut receipt = Receipt { unit: self.unit, ..Receipt::without_catalogue(booking) };
        let places = self.places();
        let mut missing = Vec::new();
        for used in booking.uses.iter().filter(|used| used.is_from_catalogue) {
            match self.take(used, places.get(&used.stock.id).copied(), booking.unit) {
                Ok(taken) => receipt.taken.push(taken),
                Err(why) => missing.push(Fault::new("", format!("{} {why}", used.stock.id))),
            }
        }
        Conflict::unless_empty("the plan's stock is no longer there, so solve the job again", missing)?;

        let mut offcuts = Vec::new();
        for Offcuts { remnant, places } in &booking.offcuts {
            let as_stock = entry::read(&json!(remnant), booking.unit);
            let as_stock =
                as_stock.map_err(|why| Conflict::from(format!("an offcut is no valid stock: {why}").as_str()))?;
            offcuts.push((self.adopted(&as_stock, booking.unit), places.clone()));
        }
        self.clear_used_up();
        let count = offcuts.iter().map(|(_, in_plan)| in_plan.end - in_plan.start).sum();
        self.has_room_for(count, &format!("its {count} offcuts"), limits)?;
        for (mut offcut, in_plan) in offcuts {
            offcut.quantity = Some(1);
            for place in in_plan {
                receipt.offcut_places.push(place);
                offcut.id = numbers.next_id(|id| places.contains_key(id));
                receipt.offcut_ids.push(offcut.id.clone());
                receipt.offcuts.push(json!(offcut));
                self.push(offcut.clone());
            }
        }
        Ok(receipt)
    }

    fn take(&mut self, used: &Use, place: Option<usize>, unit: Unit) -> Result<Taken, String> {
        let place = place.ok_or("is gone")?;
        let stock = &self.stock[place];
        if let Some(difference) = difference((stock, self.unit), (&used.stock, unit)) {
            return Err(format!("has changed its {}", difference.name()));
        }
        let mut amount = converted_amount(stock, used.amount, unit, self.unit);
        if let Some(had) = on_hand(stock) {
            let error = if is_roll(stock) { conversion_error(self.unit, unit) } else { Amount::ZERO };
            if had + error < amount {
                return Err(format!("has {had} left, and the plan needs {amount}"));
            }
            if had <= amount + error {
                amount = had;
            }
        }
        let taken = Taken { line: Line { stock: stock.id.clone(), quantity: amount }, was: Some(json!(stock)) };
        self.shift(place, Amount::ZERO - amount)?;
        Ok(taken)
    }
}

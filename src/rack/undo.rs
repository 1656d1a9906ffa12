//! Reverses each move of a commit, and refuses where one no longer fits.

use super::entry::{self, Difference, converted_amount, difference, set_on_hand, whole};
use super::receipt::{Receipt, Taken};
use super::{Amount, Booking, Conflict, Rack};
use offcut_model::conversion::converted_stock;
use offcut_model::{Fault, Stock, Unit};
use std::collections::HashMap;

impl Rack {
    /// `planned` is needed where the receipt lacks entries. After a conflict, the rack is of no use.
    pub fn undo(&mut self, receipt: &Receipt, planned: Option<&Booking>) -> Result<(), Conflict> {
        let places = self.places();
        let mut gone = Vec::new();
        for (index, id) in receipt.offcut_ids.iter().enumerate() {
            let booked = receipt.offcuts.get(index).and_then(|entry| entry::read(entry, receipt.unit).ok());
            if let Err(why) = self.take_back(places.get(id).copied(), booked.as_ref(), receipt.unit) {
                gone.push(Fault::new("", format!("{id} {why}")));
            }
        }
        Conflict::unless_empty("the commit cannot be undone, as not all its offcuts are still there", gone)?;

        let as_planned = planned.into_iter().flat_map(|booking| {
            booking.uses.iter().map(|used| (&used.stock.id, converted_stock(&used.stock, booking.unit, receipt.unit)))
        });
        let as_planned: HashMap<_, _> = as_planned.collect();
        let mut misfits = Vec::new();
        for taken in &receipt.taken {
            let id = &taken.line.stock;
            let returned = self.give_back(places.get(id).copied(), taken, as_planned.get(id), receipt.unit);
            misfits.extend(returned.err().map(|why| Fault::new("", why)));
        }
        Conflict::unless_empty("the commit cannot be undone, as its stock has no place to return to", misfits)?;
        self.clear_used_up();
        Ok(())
    }

    /// Takes the one piece that the commit added. Any that were counted in since stay.
    fn take_back(&mut self, place: Option<usize>, booked: Option<&Stock>, unit: Unit) -> Result<(), String> {
        let place =
            place.filter(|&place| self.on_hand(place) != Some(Amount::ZERO)).ok_or("has been used or removed")?;
        if let Some(difference) = booked.and_then(|booked| difference((&self.stock[place], self.unit), (booked, unit)))
        {
            return Err(format!("has changed its {}", difference.name()));
        }
        self.shift(place, Amount::ZERO - whole(1))
    }

    fn give_back(
        &mut self,
        place: Option<usize>,
        taken: &Taken,
        planned: Option<&Stock>,
        unit: Unit,
    ) -> Result<(), String> {
        let id = &taken.line.stock;
        let recorded = taken.was.as_ref().and_then(|entry| entry::read(entry, unit).ok());
        let was = recorded.as_ref().or(planned).ok_or_else(|| format!("{id} is not on record"))?;
        let amount = converted_amount(was, taken.line.quantity, unit, self.unit);
        let Some(place) = place else {
            let mut returning = self.adopted(was, unit);
            set_on_hand(&mut returning, amount);
            self.push(returning);
            return Ok(());
        };
        // Version 0.2.0 held an entry only to the plan's material and size.
        let counts = |difference: &Difference| recorded.is_some() || *difference <= Difference::Size;
        match difference((&self.stock[place], self.unit), (was, unit)).filter(counts) {
            Some(difference) => Err(format!("{id} has changed its {} since", difference.name())),
            None => self.shift(place, amount),
        }
    }
}

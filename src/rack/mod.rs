//! A catalogue's stock while it is being changed. Each change of a count leaves a move.

mod commit;
mod cutting;

pub use commit::{Receipt, Summary};
pub use cutting::{Cutting, is_priced};
use offcut_solver::{Catalogue, Fault, Invalid, Length, Stock, StockKind, Unit};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// The most sheets or bars that an entry may have.
const MOST_PIECES: u64 = 1_000_000_000;

/// Why the stock does not allow a change.
pub struct Conflict {
    pub detail: String,
    /// Each entry that stands in the way.
    pub entries: Vec<Fault>,
}

impl From<&str> for Conflict {
    fn from(detail: &str) -> Conflict {
        Conflict { detail: detail.into(), entries: Vec::new() }
    }
}

/// Amounts are sheets, bars or roll length. A `Length` holds them all, as it is an exact decimal.
pub type Amount = Length;

fn whole(count: u64) -> Amount {
    Length::parse(&count.to_string(), Unit::Mm).unwrap_or_default()
}

fn count_of(amount: Amount) -> Option<u64> {
    amount.to_string().parse().ok()
}

/// None for unlimited.
fn on_hand(stock: &Stock) -> Option<Amount> {
    if stock.kind == StockKind::Roll { stock.length } else { stock.quantity.map(whole) }
}

#[derive(Serialize, Deserialize)]
pub struct Move {
    stock: String,
    change: Option<Amount>,
    quantity: Option<Amount>,
}

#[derive(Serialize)]
pub struct Rack {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    unit: Unit,
    stock: Vec<Stock>,
    #[serde(skip)]
    moves: Vec<Move>,
}

impl Rack {
    pub fn stored(document: &str) -> anyhow::Result<Rack> {
        Ok(Rack::of(&Catalogue::from_value(&serde_json::from_str(document)?, &crate::settings::no_limits())?))
    }

    pub fn of(catalogue: &Catalogue) -> Rack {
        Rack {
            name: catalogue.name().map(String::from),
            unit: catalogue.unit(),
            stock: catalogue.stock().into(),
            moves: Vec::new(),
        }
    }

    pub fn into_moves(self) -> Vec<Move> {
        self.moves
    }

    /// Records how its counts differ from those of the rack that it replaces, if there is one.
    pub fn succeeding(mut self, old: Option<&Rack>) -> Rack {
        let old_stock = old.map_or(&[][..], |old| &old.stock);
        let before: HashMap<_, _> = old_stock.iter().map(|stock| (&stock.id, on_hand(stock))).collect();
        let kept: HashSet<_> = self.stock.iter().map(|stock| &stock.id).collect();
        let gone = old_stock
            .iter()
            .filter(|stock| !kept.contains(&stock.id))
            .map(|stock| moved(stock, on_hand(stock), Some(Amount::ZERO)));
        let present = self.stock.iter().map(|stock| match before.get(&stock.id) {
            Some(&had) => moved(stock, had, on_hand(stock)),
            None => on_hand(stock).and_then(|has| moved(stock, Some(Amount::ZERO), Some(has))),
        });
        self.moves = gone.chain(present).flatten().collect();
        self
    }

    pub fn place_of(&self, id: &str) -> Option<usize> {
        self.stock.iter().position(|stock| stock.id == id)
    }

    /// What the entry has; none for unlimited.
    pub fn on_hand(&self, place: usize) -> Option<Amount> {
        on_hand(&self.stock[place])
    }

    /// Sets what an entry has, as after counting it.
    pub fn count(&mut self, place: usize, amount: Amount, field: &str) -> Result<(), Invalid> {
        let stock = &self.stock[place];
        let is_possible = stock.kind == StockKind::Roll || count_of(amount).is_some_and(|count| count <= MOST_PIECES);
        if amount < Amount::ZERO || !is_possible {
            return Err(Fault::new(
                field,
                format!("{} cannot have {amount}; a count is a whole number from 0 to {MOST_PIECES}", stock.id),
            )
            .into());
        }
        self.set(place, amount);
        self.clear_used_up();
        Ok(())
    }

    pub fn remove(&mut self, place: usize) {
        let stock = self.stock.remove(place);
        self.moves.extend(moved(&stock, on_hand(&stock), Some(Amount::ZERO)));
    }

    fn set(&mut self, place: usize, amount: Amount) {
        let stock = &mut self.stock[place];
        self.moves.extend(moved(stock, on_hand(stock), Some(amount)));
        set_on_hand(stock, amount);
    }

    /// A sheet size stays at zero, to be topped up. A remnant or a roll that is used up goes.
    fn clear_used_up(&mut self) {
        self.stock
            .retain(|stock| on_hand(stock) != Some(Amount::ZERO) || !stock.use_first && stock.kind != StockKind::Roll);
    }

    fn places(&self) -> HashMap<String, usize> {
        self.stock.iter().enumerate().map(|(place, stock)| (stock.id.clone(), place)).collect()
    }
}

fn set_on_hand(stock: &mut Stock, amount: Amount) {
    if stock.kind == StockKind::Roll {
        stock.length = Some(amount);
    } else {
        stock.quantity = count_of(amount);
    }
}

fn moved(stock: &Stock, before: Option<Amount>, after: Option<Amount>) -> Option<Move> {
    let change = after.zip(before).map(|(after, before)| after - before);
    (before != after).then(|| Move { stock: stock.id.clone(), change, quantity: after })
}

/// Exact where six places allow it, and otherwise rounded.
fn converted(length: Length, from: Unit, to: Unit) -> Length {
    let rounded = || Length::parse(&format!("{:.6}", length.to_f64() * from.metres() / to.metres()), to);
    Length::parse(&format!("{length} {}", from.symbol()), to).or_else(|_| rounded()).unwrap_or_default()
}

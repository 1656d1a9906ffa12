//! One entry of a catalogue: how much it has, and whether it is the same board as another.

use super::stored::no_limits;
use offcut_model::conversion::{conversion_error, converted, converted_stock};
use offcut_model::{Catalogue, Invalid, Length, Stock, StockKind, Unit};
use serde_json::{Value, json};

/// Amounts are sheets, bars or roll length. A `Length` holds them all, as it is an exact decimal.
pub type Amount = Length;

pub fn whole(count: u64) -> Amount {
    Length::parse(&count.to_string(), Unit::Mm).unwrap_or_default()
}

pub fn count_of(amount: Amount) -> Option<u64> {
    amount.to_string().parse().ok()
}

pub fn is_roll(stock: &Stock) -> bool {
    stock.kind == StockKind::Roll
}

/// None for unlimited.
pub fn on_hand(stock: &Stock) -> Option<Amount> {
    if is_roll(stock) { stock.length } else { stock.quantity.map(whole) }
}

pub fn set_on_hand(stock: &mut Stock, amount: Amount) {
    if is_roll(stock) {
        stock.length = Some(amount);
    } else {
        stock.quantity = count_of(amount);
    }
}

/// Only a roll's amount has a unit.
pub fn converted_amount(stock: &Stock, amount: Amount, from: Unit, to: Unit) -> Amount {
    if is_roll(stock) { converted(amount, from, to) } else { amount }
}

/// Reads one entry, with pointers that start at the entry.
pub fn read(entry: &Value, unit: Unit) -> Result<Stock, Invalid> {
    match Catalogue::from_value(&json!({"unit": unit, "stock": [entry]}), &no_limits()) {
        Ok(catalogue) => Ok(catalogue.stock()[0].clone()),
        Err(mut invalid) => {
            for fault in &mut invalid.faults {
                fault.pointer = fault.pointer.trim_start_matches("/stock/0").into();
            }
            Err(invalid)
        }
    }
}

/// What tells one board from another.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Difference {
    Material,
    Size,
    Thickness,
    Trim,
    Defects,
}

impl Difference {
    pub fn name(self) -> &'static str {
        match self {
            Difference::Material => "material",
            Difference::Size => "size",
            Difference::Thickness => "thickness",
            Difference::Trim => "trim",
            Difference::Defects => "defects",
        }
    }
}

/// The first way in which the two are not the same board, beyond what a change of unit explains.
pub fn difference((one, unit): (&Stock, Unit), (other, other_unit): (&Stock, Unit)) -> Option<Difference> {
    let other = &converted_stock(other, other_unit, unit);
    let error = conversion_error(unit, other_unit).millionths();
    let differs = |sizes_of: fn(&Stock) -> Vec<Length>| {
        let (these, those) = (sizes_of(one), sizes_of(other));
        these.len() != those.len() || these.iter().zip(those).any(|(&a, b)| (a - b).millionths().abs() > error)
    };
    let size = |stock: &Stock| stock.length.filter(|_| !is_roll(stock)).into_iter().chain([stock.width]).collect();
    let trim = |stock: &Stock| vec![stock.trim.left, stock.trim.right, stock.trim.bottom, stock.trim.top];
    let defects = |stock: &Stock| stock.defects.iter().flat_map(|at| [at.x, at.y, at.length, at.width]).collect();
    let differences = [
        (Difference::Material, one.material != other.material),
        (Difference::Size, one.kind != other.kind || differs(size)),
        (Difference::Thickness, differs(|stock| stock.thickness.into_iter().collect())),
        (Difference::Trim, differs(trim)),
        (Difference::Defects, differs(defects)),
    ];
    differences.into_iter().find_map(|(difference, is_there)| is_there.then_some(difference))
}

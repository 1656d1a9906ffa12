//! The value of one cell: a size, a count, an amount, or yes or no.

use super::Reader;
use crate::import::grid::{Cell, Row};
use crate::import::vocabulary::{self, BANDS, Field};
use crate::import::{numbers, units::unit_in};
use offcut_solver::{Length, Unit};
use serde_json::{Map, Value, json};

/// No part or sheet is longer, so a number that would be is not grouped by thousands.
const LONGEST_METRES: f64 = 20.0;

impl<'a> Reader<'a> {
    /// The cell's value; none if it is empty, or has a fault, which is then noted.
    fn value<T>(
        &mut self,
        row: &Row,
        field: Field,
        read: impl FnOnce(&Self, usize, &Cell) -> Result<T, String>,
    ) -> Option<T> {
        let column = self.layout.column(field)?;
        let cell = row.cells.get(column).filter(|cell| !cell.text.is_empty())?;
        read(self, column, cell).map_or_else(|why| self.fault(row, column, &why), Some)
    }

    fn plain(&self, cell: &Cell, is_possible: impl Fn(&str) -> bool) -> Result<String, String> {
        numbers::plain(cell, self.mark, self.options.decimal.is_some(), is_possible)
    }

    pub fn size(&mut self, row: &'a Row, field: Field, is_roll_length: bool) -> Option<Length> {
        self.value(row, field, |reader, column, cell| {
            let of_row = Some(reader.text(row, Field::Unit)).and_then(unit_in).map(Unit::symbol);
            let bare = reader.column_units[column].or(of_row).or(reader.bare_unit.map(Unit::symbol));
            let length = |text: &str| match bare {
                _ if !text.ends_with(char::is_numeric) || text.contains(['\'', '′']) => {
                    Length::parse(text, reader.unit)
                }
                Some(bare) if bare == reader.unit.symbol() => Length::parse(text, reader.unit),
                Some(bare) => Length::parse(&format!("{text} {bare}"), reader.unit),
                None => Err(format!("{text} has no unit, and the file uses several; name the unit")),
            };
            let is_possible = |text: &str| {
                is_roll_length || length(text).is_ok_and(|size| size.to_f64() * reader.unit.metres() <= LONGEST_METRES)
            };
            length(&reader.plain(cell, is_possible)?)
        })
    }

    /// A band for one edge goes before the one for all four.
    pub fn edging(&mut self, row: &'a Row) -> Option<Value> {
        let (all, mut each) = (self.size(row, Field::Edging, false), Map::new());
        if BANDS.iter().all(|&band| self.text(row, band).is_empty()) {
            return all.map(|size| json!(size));
        }
        for band in BANDS {
            if let (Field::Band(edge), Some(size)) = (band, self.size(row, band, false).or(all)) {
                each.insert(edge.into(), json!(size));
            }
        }
        Some(each.into())
    }

    pub fn count(&mut self, row: &Row, field: Field) -> Option<Value> {
        let whole = |text: &str| {
            let digits = text.trim_end_matches(|c: char| c.is_alphabetic() || " .×".contains(c));
            digits
                .parse::<f64>()
                .ok()
                .filter(|count| count.fract() == 0.0 && (0.0..=1e9).contains(count))
                .map(|count| count as u64)
        };
        self.value(row, field, |reader, _, cell| {
            let count = whole(&reader.plain(cell, |text| whole(text).is_some())?);
            count.map(Value::from).ok_or_else(|| format!("\"{}\" is not a whole number of pieces", cell.text))
        })
    }

    pub fn amount(&mut self, row: &Row, field: Field) -> Option<Value> {
        self.value(row, field, |reader, _, cell| {
            let text = reader.plain(cell, |_| true)?;
            let amount = text
                .trim_matches(|c: char| c.is_alphabetic() || c.is_whitespace() || "€$£¥".contains(c))
                .parse::<f64>()
                .ok();
            amount
                .filter(|amount| (0.0..=1e15).contains(amount))
                .map(Value::from)
                .ok_or_else(|| format!("\"{}\" is not an amount", cell.text))
        })
    }

    pub fn flag(&mut self, row: &Row, field: Field) -> Option<bool> {
        self.value(row, field, |_, _, cell| {
            let is_grain = field == Field::Grain && vocabulary::is_lengthwise(&cell.text);
            vocabulary::flag(&cell.text)
                .or(is_grain.then_some(true))
                .ok_or_else(|| format!("\"{}\" is neither yes nor no", cell.text))
        })
    }

    pub fn rotate(&mut self, row: &'a Row) -> Option<bool> {
        if self.text(row, Field::Rotate) == "2" {
            self.warn(
                row,
                ": rotation is left to the material, which the file does not describe, so the part keeps its grain",
            );
            return Some(false);
        }
        self.flag(row, Field::Rotate).or_else(|| self.flag(row, Field::Grain).map(|has_grain| !has_grain))
    }
}

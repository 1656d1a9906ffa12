//! The value of one cell: a size, a count, an amount, or yes or no.

use super::Reader;
use crate::import::grid::{Cell, Row};
use crate::import::vocabulary::{self, Field};
use crate::import::{numbers, units::unit_in};
use offcut_solver::{Length, Unit};
use serde_json::{Value, json};

/// No part or sheet is longer, so a number that would be is not grouped by thousands.
const LONGEST_METRES: f64 = 20.0;
const MOST_PIECES: f64 = 1e9;
const LARGEST_AMOUNT: f64 = 1e15;
const NO_VALUE: &str = "the formula has no stored value; open the file in a spreadsheet program and save it again";

impl<'a> Reader<'a, '_> {
    /// The cell's value; none if it is empty, or has a fault, which is then noted.
    pub fn value<T>(
        &mut self,
        row: &Row,
        field: Field,
        read: impl FnOnce(&Self, usize, &Cell) -> Result<T, String>,
    ) -> Option<T> {
        let column = self.layout.source(field)?;
        let is_flag = matches!(field, Field::Rotate | Field::Enabled | Field::UseFirst);
        let cell = self
            .layout
            .cell(row, field)
            .filter(|cell| !vocabulary::is_nothing(&cell.text) || is_flag && cell.text == "-")?;
        let value = if cell.lacks_value { Err(NO_VALUE.into()) } else { read(self, column, &cell) };
        value.map_or_else(|why| self.fault(row, column, &why), Some)
    }

    /// The cell's text as it stands.
    pub fn words(&mut self, row: &'a Row, field: Field) -> &'a str {
        self.value(row, field, |_, _, _| Ok(()));
        self.text(row, field)
    }

    fn plain(&self, cell: &Cell, is_possible: impl Fn(&str) -> bool) -> Result<String, String> {
        numbers::plain(cell, self.mark, self.options.decimal.is_some(), is_possible)
    }

    fn length(&self, row: &Row, column: usize, cell: &Cell, is_roll_length: bool) -> Result<Length, String> {
        let of_row = self.layout.cell(row, Field::Unit).and_then(|cell| unit_in(&cell.text)).map(Unit::symbol);
        let bare = self.column_units.get(column).copied().flatten().or(of_row).or(self.bare_unit.map(Unit::symbol));
        let length = |text: &str| {
            let (number, name) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
            match (vocabulary::unit(name), bare) {
                (Some(unit), _) if !name.is_ascii() => Length::parse(&format!("{number}{}", unit.symbol()), self.unit),
                _ if !text.ends_with(char::is_numeric) || text.contains(['\'', '′']) => {
                    Length::parse(text, self.unit)
                }
                (_, Some(bare)) if bare == self.unit.symbol() => Length::parse(text, self.unit),
                (_, Some(bare)) => Length::parse(&format!("{text} {bare}"), self.unit),
                (_, None) => Err(format!("{text} has no unit, and the file uses several; name the unit")),
            }
        };
        let is_possible = |text: &str| {
            is_roll_length || length(text).is_ok_and(|size| size.to_f64() * self.unit.metres() <= LONGEST_METRES)
        };
        length(&self.plain(cell, is_possible)?)
    }

    pub fn size(&mut self, row: &Row, field: Field, is_roll_length: bool) -> Option<Length> {
        self.value(row, field, |reader, column, cell| reader.length(row, column, cell, is_roll_length))
    }

    /// None, and no fault, where it is no size: a thickness may be a name such as "4/16/4".
    pub fn thickness(&self, row: &Row) -> Option<Length> {
        let size =
            self.length(row, self.layout.source(Field::Thickness)?, &*self.layout.cell(row, Field::Thickness)?, false);
        size.ok().filter(|&size| size > Length::ZERO)
    }

    /// As the list of offcuts has them: `x y length width`, with semicolons between defects.
    pub fn defects(&mut self, row: &Row) -> Option<Vec<Value>> {
        self.value(row, Field::Defects, |reader, column, cell| {
            let defect = |text: &str| {
                let sizes = text
                    .split_whitespace()
                    .map(|size| reader.length(row, column, &Cell { is_number: true, ..Cell::of_text(size) }, false));
                match sizes.collect::<Result<Vec<_>, _>>()?[..] {
                    [x, y, length, width] => Ok(json!({"x": x, "y": y, "length": length, "width": width})),
                    _ => Err(format!("\"{text}\" is no defect; write its x, y, length and width")),
                }
            };
            cell.text.split(';').map(defect).collect()
        })
    }

    pub fn count(&mut self, row: &Row, field: Field) -> Option<u64> {
        let whole = |text: &str| {
            let digits =
                text.trim_start_matches(['x', '×']).trim_end_matches(|c: char| c.is_alphabetic() || " .×".contains(c));
            let count = digits.trim().parse::<f64>().ok();
            count.filter(|count| count.fract() == 0.0 && (0.0..=MOST_PIECES).contains(count)).map(|count| count as u64)
        };
        self.value(row, field, |reader, _, cell| {
            let count = whole(&reader.plain(cell, |text| whole(text).is_some())?);
            let what = if field == Field::Priority { "" } else { " of pieces" };
            count.ok_or_else(|| format!("\"{}\" is not a whole number{what}", cell.text))
        })
    }

    pub fn amount(&mut self, row: &Row, field: Field) -> Option<Value> {
        self.value(row, field, |reader, _, cell| {
            let text = reader.plain(cell, |_| true)?;
            let amount = text
                .trim_matches(|c: char| c.is_alphabetic() || c.is_whitespace() || "€$£¥₽₺".contains(c))
                .parse::<f64>()
                .ok();
            amount
                .filter(|amount| (0.0..=LARGEST_AMOUNT).contains(amount))
                .map(Value::from)
                .ok_or_else(|| format!("\"{}\" is not an amount", cell.text))
        })
    }

    pub fn flag(&mut self, row: &Row, field: Field) -> Option<bool> {
        self.value(row, field, |_, _, cell| {
            vocabulary::flag(&cell.text).ok_or_else(|| format!("\"{}\" is neither yes nor no", cell.text))
        })
    }
}

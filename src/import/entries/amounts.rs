//! The figures of rolls and reels: weights, the lengths of webs, and tolerances.

use super::Reader;
use super::values::LARGEST_AMOUNT;
use crate::import::WeightUnit;
use crate::import::grid::{Cell, Row};
use crate::import::notes::{Trouble, not_a};
use crate::import::numbers;
use crate::import::vocabulary::{self, Field};
use offcut_model::metrics::without_noise;
use offcut_model::{Fault, Length, Unit};
use serde_json::{Value, json};
use std::ops::RangeInclusive;

pub const KG_IN_A_POUND: f64 = 0.453_592_37;
const POUNDS_IN_A_SHORT_TON: f64 = 2000.0;
/// What one line of an order, or one reel, can weigh in kg, and how many metres long it can be.
const POSSIBLE_KG: RangeInclusive<f64> = 20.0..=2e6;
const POSSIBLE_METRES: RangeInclusive<f64> = 10.0..=1e6;
/// Weights without a unit are kg if the heaviest is at least this. Lighter ones may be tonnes.
const FEWEST_PLAIN_KG: f64 = 1000.0;
/// Lengths without a unit are metres, or beside inches feet, if the longest is below this.
const MOST_PLAIN_METRES: f64 = 100_000.0;

impl WeightUnit {
    fn kg(self) -> f64 {
        match self {
            WeightUnit::Kg => 1.0,
            WeightUnit::T => 1000.0,
            WeightUnit::Lb => KG_IN_A_POUND,
        }
    }
}

/// The number that the text starts with, if only a unit follows it.
fn leading_number(text: &str) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let is_unit = unit.trim_start().chars().next().is_none_or(|first| first.is_alphabetic() || first == '\'');
    number.parse().ok().filter(|_| is_unit)
}

/// A whole number is written as one.
pub fn figure(number: f64) -> Value {
    let number = without_noise(number, number);
    if number.fract() == 0.0 { json!(number as u64) } else { json!(number) }
}

/// The percentages of a cell such as "+10/-5 %", each with its sign if it has one.
fn percentages(text: &str) -> Option<Vec<(Option<char>, f64)>> {
    let text =
        text.replace("+/-", "").replace("+-", "").replace(['±', '%'], "").replace(['−', '–'], "-").replace(',', ".");
    let spaced = text.replace("+ ", "+").replace("- ", "-").replace('+', " +").replace('-', " -");
    let signed = |word: &str| {
        let percent = word.trim_start_matches(['+', '-']).parse().ok().filter(|percent: &f64| percent.is_finite())?;
        Some((word.chars().next().filter(|sign| "+-".contains(*sign)), percent))
    };
    spaced.split(['/', ' ']).filter(|word| !word.is_empty()).map(signed).collect()
}

/// Under and over, as far as a cell of this field gives them. None if it could mean several things.
fn ways_of(text: &str, field: Field) -> Option<[Option<f64>; 2]> {
    // "0/-10" allows less, but "0-10" may be a range that allows more.
    let is_pair = text.contains('/');
    Some(match (&percentages(text)?[..], field) {
        (&[(_, under)], Field::Under) | (&[(Some('-'), under)], Field::Tolerance) => [Some(under), None],
        (&[(_, over)], Field::Over) | (&[(Some('+'), over)], Field::Tolerance) => [None, Some(over)],
        (&[(_, both)], _) => [Some(both); 2],
        (&[(Some('+'), over), (Some('-') | None, under)], _) => [Some(under), Some(over)],
        (&[(Some('-') | None, under), (Some('+'), over)], _) => [Some(under), Some(over)],
        (&[(Some('-'), under), (None, over)], _) => [Some(under), Some(over)],
        (&[(None, 0.0), (Some('-'), under)], _) if is_pair => [Some(under), Some(0.0)],
        _ => return None,
    })
}

impl<'a> Reader<'a, '_> {
    /// What may name the unit of a cell: its own text, its row's unit, and its header.
    pub fn unit_texts(&self, row: &'a Row, column: usize) -> [&'a str; 3] {
        [row.text(column), self.text(row, Field::AmountUnit), self.layout.title(column)]
    }

    /// The cell's number times `factor`, which must then be above 0.
    fn scaled(&self, cell: &Cell, factor: f64, possible: RangeInclusive<f64>) -> Result<f64, Trouble> {
        let scaled = |text: &str| leading_number(text).map(|number| number * factor);
        let text = self.plain(cell, |text| scaled(text).is_some_and(|amount| possible.contains(&amount)))?;
        match scaled(&text).filter(|&amount| amount < LARGEST_AMOUNT) {
            Some(0.0) => Err(Fault::of("not_positive", "", "must be more than 0").into()),
            amount => amount.ok_or_else(|| not_a("amount", cell, "is not an amount").into()),
        }
    }

    /// Of each column of weights or lengths.
    pub fn largest_numbers(&self) -> Vec<f64> {
        let largest = |place: usize| {
            let cells = self.table.body.iter().filter(|row| !row.says_total());
            cells.filter_map(|row| numbers::roughly(row.cells.get(place)?, self.mark)).fold(0.0, f64::max)
        };
        let is_needed =
            |place: usize| self.layout.field(place).is_some_and(|field| field.is_of_reels() || field == Field::Length);
        (0..self.layout.width()).map(|place| if is_needed(place) { largest(place) } else { 0.0 }).collect()
    }

    /// The kg in the unit that a cell or the header of this column names.
    pub fn kg_named_by(&mut self, text: &str, column: usize) -> Option<f64> {
        let unit = vocabulary::weight_unit(text)?;
        let is_imperial = self.table.unit == Some(Unit::In);
        if !is_imperial || !vocabulary::says_ton(text) || self.options.weight_unit == Some(WeightUnit::T) {
            return Some(unit.kg());
        }
        let name = self.layout.name(column);
        self.notes.assume(format!(
            "beside inches, a ton in {name} is taken as 2,000 lb; for tonnes, add the option weight_unit t"
        ));
        Some(POUNDS_IN_A_SHORT_TON * KG_IN_A_POUND)
    }

    /// None where a fault says that the file does not show it.
    fn kg_in_unit(&mut self, row: &'a Row, column: usize) -> Option<f64> {
        let named = self.unit_texts(row, column).into_iter().find_map(|text| self.kg_named_by(text, column));
        if let Some(kg) = named.or(self.options.weight_unit.map(WeightUnit::kg)) {
            return Some(kg);
        }
        if self.table.unit != Some(Unit::In) && self.largest[column] >= FEWEST_PLAIN_KG {
            self.notes.assume(format!("{} names no unit, so its weights are taken as kg", self.layout.name(column)));
            return Some(WeightUnit::Kg.kg());
        }
        if self.notes.faults.iter().any(|fault| fault.code == "ambiguous_weight") {
            return None;
        }
        let why = "the weight has no unit; add the option weight_unit kg, t or lb";
        self.fault(row, column, Fault::of("ambiguous_weight", "", why).with("known", ["kg", "t", "lb"]))
    }

    pub fn kg(&mut self, row: &'a Row, field: Field) -> Option<f64> {
        let column = self.layout.column(field).filter(|_| self.is_filled(row, field))?;
        let factor = self.kg_in_unit(row, column)?;
        self.value(row, field, |reader, _, cell| reader.scaled(cell, factor, POSSIBLE_KG))
    }

    fn likely_web_unit(&mut self, column: usize) -> &'static str {
        let unit = match self.table.unit.unwrap_or(self.unit) {
            unit if self.largest[column] >= MOST_PLAIN_METRES => unit.symbol(),
            Unit::In => "ft",
            _ => "m",
        };
        self.notes.assume(format!("{} names no unit, so its lengths are taken as {unit}", self.layout.name(column)));
        unit
    }

    /// It may be rounded, as a list in inches may give its lengths in metres.
    pub fn web_length(&mut self, row: &'a Row, field: Field) -> Option<Length> {
        let column = self.layout.column(field).filter(|_| self.is_filled(row, field))?;
        let [own, of_row, title] = self.unit_texts(row, column);
        let texts = [own, if field == Field::RollLength { "" } else { of_row }, title];
        let named = texts.into_iter().find_map(vocabulary::web_unit);
        let (unit, factor) = named.unwrap_or_else(|| (self.likely_web_unit(column), 1.0));
        self.value(row, field, |reader, _, cell| {
            let metres = Length::read(&format!("1 {unit}"), Unit::M)?.to_f64();
            let number = reader.scaled(cell, factor * metres, POSSIBLE_METRES)? / metres;
            Ok::<_, Trouble>(Length::read_from(&format!("{number:.3} {unit}"), reader.unit, reader.unit)?.0)
        })
    }

    /// A grammage or a density.
    pub fn positive_number(&mut self, row: &Row, field: Field, possible: RangeInclusive<f64>) -> Option<f64> {
        self.value(row, field, |reader, _, cell| reader.scaled(cell, 1.0, possible))
    }

    /// Under and over. Without a percent sign, a fraction may be a tolerance of the width, or a share.
    fn percent(&mut self, row: &'a Row, field: Field) -> Option<[Option<f64>; 2]> {
        let name = self.column_name(field);
        let column = self.layout.column(field)?;
        let unreadable = |cell: &Cell| not_a("tolerance", cell, "is no tolerance; write it like 5% or +10/-5%");
        let ways = self.value(row, field, |_, _, cell| ways_of(&cell.text, field).ok_or_else(|| unreadable(cell)))?;
        if ways.iter().flatten().any(|&percent| percent > 0.0 && percent < 1.0) && !row.text(column).contains('%') {
            let given = row.text(column);
            let why =
                format!("\"{given}\" may be a share, a size or a percentage; write 5% as 5, or ignore the column");
            return self.fault(row, column, Fault::of("wrong_type", "", why).with("expected", "tolerance"));
        }
        if !self.unit_texts(row, column).iter().any(|text| text.contains('%')) {
            self.notes.assume(format!("{name} is taken as percent of the amount ordered"));
        }
        Some(ways)
    }

    pub fn tolerance(&mut self, row: &'a Row) -> Option<Value> {
        let given = [Field::Under, Field::Over, Field::Tolerance].map(|field| self.percent(row, field));
        let [under, over] = [0, 1].map(|way| given.iter().flatten().find_map(|ways| ways[way]));
        under.or(over)?;
        Some(json!({"under": figure(under.unwrap_or(0.0)), "over": figure(over.unwrap_or(0.0))}))
    }
}

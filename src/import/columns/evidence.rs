//! What a table's own numbers show: which columns could be sizes or counts, and which follow from others.

use super::mostly;
use crate::import::grid::{Row, width_of};
use crate::import::numbers::{self, is_numeric};
use crate::import::vocabulary;
use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

/// A formula is checked on this many rows.
const ROWS_CHECKED: usize = 40;
/// A computed column may be off by this share, beyond the rounding of its last digit.
const TOLERANCE: f64 = 0.005;
/// This many rising numbers at the start of the rows, or this many anywhere, are those of the rows.
const FEWEST_LEADING_ROW_NUMBERS: usize = 3;
const FEWEST_ROW_NUMBERS: usize = 6;
/// The thicknesses in which boards are sold, in millimetres and in inches, and those that hardly any count has.
const THICKNESSES: [f64; 24] = [
    3.0, 4.0, 5.0, 6.0, 8.0, 9.0, 10.0, 12.0, 15.0, 16.0, 18.0, 19.0, 20.0, 22.0, 25.0, 28.0, 30.0, 38.0, 0.125, 0.25,
    0.375, 0.5, 0.625, 0.75,
];
const TELLING_THICKNESSES: [f64; 5] = [15.0, 16.0, 18.0, 19.0, 0.75];
const LARGEST_SIZE: f64 = 30_000.0;

/// A column of numbers.
pub struct Numbers {
    /// One for each row of the evidence.
    pub by_row: Vec<Option<f64>>,
    /// The filled cells, in order.
    pub values: Vec<f64>,
    pub median: f64,
    pub most: f64,
    pub distinct: usize,
    /// Half of the last digit that the column shows.
    rounding: f64,
}

pub struct Evidence<'a> {
    /// Those that look like entries.
    pub rows: Vec<&'a Row>,
    totals: Vec<&'a Row>,
    pub columns: BTreeMap<usize, Numbers>,
    pub width: usize,
}

impl<'a> Evidence<'a> {
    pub fn of(body: &'a [Row]) -> Evidence<'a> {
        let is_entry = |row: &&Row| !row.is_comment() && row.filled().any(|text| text.contains(char::is_numeric));
        let (totals, mut rows): (Vec<_>, Vec<_>) = body.iter().filter(is_entry).partition(|row| row.says_total());
        // A row with far fewer cells than the usual one is a heading or a part of a summary.
        let mut fills: Vec<_> = rows.iter().map(|row| row.filled().count()).collect();
        fills.sort_unstable();
        let usual = fills.get(fills.len() / 2).copied().unwrap_or(0);
        rows.retain(|row| 2 * row.filled().count() > usual);
        let width = width_of(rows.iter().copied());
        let cells = rows.iter().flat_map(|row| &row.cells).filter(|cell| is_numeric(&cell.text));
        let mark = numbers::mark_of(cells.map(Cow::Borrowed));
        let columns = (0..width).filter_map(|place| Some((place, Numbers::of(&rows, place, mark)?))).collect();
        Evidence { rows, totals, columns, width }
    }

    pub fn texts(&self, place: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |row| row.text(place)).filter(|text| !vocabulary::is_nothing(text))
    }

    pub fn mostly(&self, place: usize, test: impl Fn(&str) -> bool) -> bool {
        mostly(self.rows.iter().copied(), place, test)
    }

    pub fn distinct(&self, place: usize) -> usize {
        self.texts(place).collect::<HashSet<_>>().len()
    }

    /// Whether the column has several values, of which some come again.
    pub fn groups_the_rows(&self, place: usize) -> bool {
        (2..self.texts(place).count()).contains(&self.distinct(place))
    }

    pub fn may_be_sizes(&self, place: usize) -> bool {
        let Some(column) = self.columns.get(&place) else { return false };
        let is_sparse = 2 * column.values.len() < column.by_row.len();
        column.most <= LARGEST_SIZE && !column.is_often_zero() && !is_sparse && !self.numbers_the_rows(place, false)
    }

    pub fn numbers_the_rows(&self, place: usize, is_called_so: bool) -> bool {
        let Some(Numbers { values, .. }) = self.columns.get(&place) else { return false };
        let is_first = self.columns.keys().next() == Some(&place) && place <= 1;
        let fewest = if is_first { FEWEST_LEADING_ROW_NUMBERS } else { FEWEST_ROW_NUMBERS };
        let has_small_steps = values.windows(2).all(|pair| pair[1] - pair[0] <= 2.0);
        let starts_the_count = place == 0 && values[0] <= 1.0 && values.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
        values.is_sorted_by(|a, b| a < b)
            && (is_called_so || starts_the_count || values.len() >= fewest && has_small_steps)
    }

    /// A few counts may rise by chance, so a short column must run 1, 2, 3.
    pub fn surely_numbers_the_rows(&self, place: usize) -> bool {
        let Some(Numbers { values, .. }) = self.columns.get(&place) else { return false };
        let runs_from_one = values.iter().zip(1..).all(|(&value, number)| value == f64::from(number));
        self.numbers_the_rows(place, false) && (runs_from_one || values.len() >= FEWEST_ROW_NUMBERS)
    }

    /// Whether a row of totals adds this column up, and no other column of whole numbers.
    pub fn is_the_one_count_summed(&self, place: usize) -> bool {
        let is_summed = |place: usize, column: &Numbers| {
            let sum: f64 = column.values.iter().sum();
            let states_sum =
                |row: &&Row| row.cells.get(place).and_then(|cell| numbers::roughly(cell, None)) == Some(sum);
            column.is_whole() && self.totals.iter().any(states_sum)
        };
        self.columns.iter().filter(|(place, column)| is_summed(**place, column)).map(|(place, _)| *place).eq([place])
    }

    /// The product of these columns in each row. None if one of them holds no numbers.
    pub fn product(&self, places: &[usize]) -> Option<Vec<Option<f64>>> {
        let columns: Vec<_> = places.iter().map(|place| self.columns.get(place)).collect::<Option<_>>()?;
        let rows = 0..self.rows.len().min(ROWS_CHECKED);
        Some(rows.map(|row| columns.iter().map(|column| column.by_row[row]).product()).collect())
    }

    /// How surely the column is in proportion to the product, over all rows or within each value of a column of words.
    /// So a weight follows from a length, at another rate for each section.
    pub fn proportion(&self, place: usize, product: &[Option<f64>]) -> f64 {
        const MOST_GROUPINGS: usize = 4;
        let column = &self.columns[&place];
        let within = |grouping: Option<usize>| {
            let mut groups: BTreeMap<&str, Vec<(f64, f64)>> = BTreeMap::new();
            for (row, pair) in column.beside(product) {
                groups.entry(grouping.map_or("", |place| self.rows[row].text(place))).or_default().push(pair);
            }
            groups.values().map(|pairs| column.at_any_rate(pairs)).sum::<Option<f64>>().unwrap_or(0.0)
        };
        let of_words = (0..self.width).filter(|place| !self.columns.contains_key(place));
        of_words.take(MOST_GROUPINGS).map(Some).chain([None]).map(within).fold(0.0, f64::max)
    }
}

impl Numbers {
    fn of(rows: &[&Row], place: usize, mark: Option<char>) -> Option<Numbers> {
        let value = |row: &&Row| numbers::roughly(row.cells.get(place)?, mark);
        let by_row: Vec<_> = rows.iter().map(value).collect();
        let values: Vec<_> = by_row.iter().flatten().copied().collect();
        let filled = rows.iter().filter(|row| !vocabulary::is_nothing(row.text(place))).count();
        if 2 * values.len() <= filled {
            return None;
        }
        let mut sorted = values.clone();
        sorted.sort_by(f64::total_cmp);
        let median = sorted[sorted.len() / 2];
        let most = sorted[sorted.len() - 1];
        sorted.dedup();
        let places = |value: &f64| value.to_string().split_once('.').map_or(0, |(_, places)| places.len());
        let rounding = 0.5 / 10_f64.powi(sorted.iter().map(places).max().unwrap_or(0) as i32);
        Some(Numbers { by_row, values, median, most, distinct: sorted.len(), rounding })
    }

    pub fn is_whole(&self) -> bool {
        self.values.iter().all(|value| value.fract() == 0.0)
    }

    /// Whether a third of the rows or more have a zero, as no column of sizes or of pieces does.
    pub fn is_often_zero(&self) -> bool {
        3 * self.values.iter().filter(|&&value| value == 0.0).count() >= self.values.len()
    }

    pub fn looks_like_thicknesses(&self) -> bool {
        self.values.iter().all(|value| THICKNESSES.contains(value))
            && 3 * self.values.iter().filter(|value| TELLING_THICKNESSES.contains(value)).count() >= self.values.len()
    }

    /// Each row that has both numbers, with this column's and the other.
    fn beside(&self, others: &[Option<f64>]) -> impl Iterator<Item = (usize, (f64, f64))> {
        let pairs = self.by_row.iter().zip(others).map(|(own, other)| own.zip(*other));
        pairs.enumerate().filter_map(|(row, pair)| Some((row, pair.filter(|&(_, other)| other > 0.0)?)))
    }

    fn slack(&self, value: f64) -> f64 {
        self.rounding + TOLERANCE * value
    }

    /// For each different value, how unlikely it is to match by chance: the logarithm of its size over its slack.
    fn surprises(&self, pairs: &[(f64, f64)]) -> Vec<f64> {
        let mut values: Vec<_> = pairs.iter().map(|&(own, _)| own).collect();
        values.sort_by(f64::total_cmp);
        values.dedup_by(|later, earlier| *later - *earlier <= 2.0 * self.slack(*later));
        values.iter().map(|&value| (value / (2.0 * self.slack(value))).ln().max(0.0)).collect()
    }

    /// How surely the column is the product times one of these factors. 0 if it is not.
    pub fn equals(&self, product: &[Option<f64>], factors: &[f64]) -> f64 {
        let pairs: Vec<_> = self.beside(product).map(|(_, pair)| pair).collect();
        let fits = |factor: &f64| pairs.iter().all(|&(own, other)| (own - factor * other).abs() <= self.slack(own));
        if factors.iter().any(fits) { self.surprises(&pairs).iter().sum() } else { 0.0 }
    }

    /// None if no one rate fits all pairs. The largest value only fixes the rate, and so proves nothing.
    fn at_any_rate(&self, pairs: &[(f64, f64)]) -> Option<f64> {
        let lowest = pairs.iter().map(|&(own, other)| (own - self.slack(own)) / other).fold(0.0, f64::max);
        let highest = pairs.iter().map(|&(own, other)| (own + self.slack(own)) / other).fold(f64::MAX, f64::min);
        (lowest <= highest).then(|| self.surprises(pairs).iter().rev().skip(1).sum())
    }
}

//! What an unread column could mean for the quantity, the width or the material.

use super::{Layout, mostly};
use crate::import::grid::{Row, letter};
use crate::import::numbers::is_numeric;
use crate::import::vocabulary::{self, Field};
use std::collections::HashSet;

/// No line of an order is likely to ask for more pieces.
const MOST_LIKELY_PIECES: f64 = 9999.0;
/// This many rising numbers are those of the rows.
const FEWEST_ROW_NUMBERS: usize = 3;

pub struct Doubts<'a> {
    pub layout: &'a Layout,
    /// Those that are read.
    pub rows: &'a [Row],
}

impl Doubts<'_> {
    fn unread(&self) -> impl Iterator<Item = usize> {
        let columns = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        (0..columns).filter(|place| self.layout.field(*place).is_none() && !self.layout.ignored.contains(place))
    }

    fn texts(&self, place: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row.text(place)).filter(|text| !text.is_empty())
    }

    /// The leading number of each cell, if all have one.
    fn numbers(&self, place: usize) -> Option<Vec<f64>> {
        let number = |text: &str| {
            text.trim_matches(|c: char| !c.is_ascii_digit()).replace(',', ".").parse().ok().filter(|_| is_numeric(text))
        };
        self.texts(place).map(number).collect::<Option<Vec<_>>>().filter(|numbers| !numbers.is_empty())
    }

    fn numbers_the_rows(numbers: &[f64], is_called_so: bool) -> bool {
        let rises = numbers.is_sorted_by(|a, b| a < b);
        rises
            && (is_called_so
                || numbers.len() >= FEWEST_ROW_NUMBERS && numbers.windows(2).all(|pair| pair[1] - pair[0] <= 2.0))
    }

    fn is_free_number(&self, place: usize) -> bool {
        let title = self.layout.title(place);
        !vocabulary::hints_at_other_number(title)
            && vocabulary::header(title).is_none_or(|header| header.field == Field::Id)
    }

    /// A refusal, where the quantity is not sure.
    pub fn quantity(&self) -> Option<String> {
        let layout = self.layout;
        let ask = |place: usize| {
            format!("add the option columns quantity={0} if it does, or ignore {0} if not", letter(place))
        };
        if let Some(read) = layout.column(Field::Quantity) {
            let is_total = |place: usize| {
                vocabulary::header(layout.title(place))
                    .is_some_and(|header| header.field == Field::Quantity && header.is_total)
            };
            let rival = self.unread().find(|&place| {
                is_total(place) && self.numbers(place).is_some_and(|its| Some(its) != self.numbers(read))
            });
            let rival = rival.filter(|_| layout.header(Field::Quantity).is_some())?;
            return Some(format!(
                "{} differs from {}, and either could give the quantity; for the first, {}",
                layout.name(rival),
                layout.name(read),
                ask(rival)
            ));
        }
        // A column called "No" or "Number" may count pieces as well as name them.
        let vague_id = layout.column(Field::Id).filter(|&place| {
            layout.header(Field::Id).is_some()
                && ["no", "nr", "number", "num", "numero"]
                    .contains(&layout.title(place).to_lowercase().trim_end_matches('.'))
        });
        let could_count = |&place: &usize| {
            let is_called_so = Some(place) == vague_id || layout.title(place) == "#";
            self.numbers(place).is_some_and(|numbers| {
                let are_counts = numbers.iter().all(|number| number.fract() == 0.0 && *number <= MOST_LIKELY_PIECES);
                are_counts
                    && numbers.iter().any(|&number| number > 1.0)
                    && !Doubts::numbers_the_rows(&numbers, is_called_so)
            })
        };
        let place = self.unread().filter(|&place| self.is_free_number(place)).chain(vague_id).find(could_count)?;
        Some(format!("no column gives the quantity, but {} could; {}", layout.name(place), ask(place)))
    }

    /// A refusal, where a list of lengths may have widths after all.
    pub fn width(&self) -> Option<String> {
        let could_measure = |&place: &usize| {
            let numbers_the_rows =
                self.numbers(place).is_some_and(|numbers| Doubts::numbers_the_rows(&numbers, numbers[0] <= 1.0));
            self.is_free_number(place) && mostly(self.rows, place, is_numeric) && !numbers_the_rows
        };
        let place = self.unread().filter(|_| self.layout.source(Field::Width).is_none()).find(could_measure)?;
        let (name, letter) = (self.layout.name(place), letter(place));
        Some(format!(
            "no column gives the width, but {name} could; add the option columns width={letter} if it does, or ignore {letter} for a list of bars"
        ))
    }

    /// What was assumed about the material and the sizes.
    pub fn assumptions(&self) -> Vec<String> {
        let layout = self.layout;
        let mut said = Vec::new();
        let is_doubtful =
            |field: Field| layout.header(field).is_some_and(|header| header.is_guess() || header.field == Field::Depth);
        for field in [Field::Material, Field::Width].into_iter().filter(|&field| is_doubtful(field)) {
            said.extend(
                layout.column(field).map(|place| format!("{} is taken as the {}", layout.name(place), field.name())),
            );
        }
        if layout.column(Field::Material).is_none()
            && let Some(place) =
                self.unread().chain(layout.column(Field::Type)).find(|&place| self.could_name_material(place))
        {
            said.push(format!(
                "no column gives the material, so all rows are taken as one material; if {} gives it, add the option columns material={}",
                layout.name(place),
                letter(place)
            ));
        }
        said
    }

    fn could_name_material(&self, place: usize) -> bool {
        let distinct = self.texts(place).collect::<HashSet<_>>().len();
        let repeats = distinct < self.texts(place).count() && !mostly(self.rows, place, is_numeric);
        let is_told = vocabulary::hints_at_material(self.layout.title(place))
            || mostly(self.rows, place, vocabulary::names_a_board);
        let is_of_type = self.layout.field(place) == Some(Field::Type);
        distinct > 1 && (is_told || repeats && !is_of_type)
    }
}

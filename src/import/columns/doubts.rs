//! What a table's columns leave open, and how the caller can say it.

use super::named::{self, HOW_TO_REPEAT};
use super::{Layout, mostly};
use crate::import::advice::{Answer, Spelling};
use crate::import::grid::{Row, letter, width_of};
use crate::import::numbers::is_numeric;
use crate::import::vocabulary::{self, Field};
use offcut_model::Fault;
use std::collections::BTreeSet;

/// A refusal shows this many columns, with this many of their cells, and this many letters of each.
const COLUMNS_SHOWN: usize = 30;
const CELLS_SHOWN: usize = 3;
const LETTERS_SHOWN: usize = 30;

/// Each of these columns could give the field.
#[derive(Clone, PartialEq)]
pub struct Doubt {
    pub field: Field,
    pub places: BTreeSet<usize>,
    pub why: String,
    /// It may be that none of them does.
    pub may_be_none: bool,
    /// The one that the file's own numbers speak for.
    pub supported: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum OtherLayout {
    Transpose,
    Repeat,
}

impl Layout {
    pub(super) fn doubt(&mut self, field: Field, places: impl IntoIterator<Item = usize>, why: String) -> &mut Doubt {
        self.doubts.push_mut(Doubt {
            field,
            places: places.into_iter().collect(),
            why,
            may_be_none: false,
            supported: None,
        })
    }

    pub(super) fn doubt_missing(&mut self, field: Field, places: BTreeSet<usize>) -> &mut Doubt {
        let could = places.iter().map(|&place| self.name(place)).collect::<Vec<_>>().join(" or ");
        let why = match field {
            // The only column of numbers may as well hold those of invoices.
            Field::Length if places.len() == 1 => "no column is known to give the length".into(),
            _ => format!("no column gives the {}, but {could} could", field.name()),
        };
        let doubt = self.doubt(field, places, why);
        doubt.may_be_none = field != Field::Length;
        doubt
    }

    /// The doubt with every way to settle it, and the answer that the file supports, if there is one.
    pub fn question(&self, doubt: &Doubt, spelling: Spelling) -> (Fault, Option<Answer>) {
        let Doubt { field, places, why, .. } = doubt;
        let mut ways: Vec<_> =
            places.iter().map(|&place| spelling.of("columns", &self.option(*field, place))).collect();
        if doubt.may_be_none {
            let names = places.iter().map(|&place| format!("{}{}", self.prefix, named::safe_name(place, &self.titles)));
            ways.push(spelling.of("ignore", &names.collect::<Vec<_>>().join(",")));
        }
        let how = match self.has_size() {
            true => format!("add {}", ways.join(" or ")),
            false => self.how_to_name_sizes(spelling),
        };
        let fault = Fault::of("ambiguous_columns", "", format!("{why}; {how}")).with("field", field.name());
        let columns: Vec<_> = places.iter().copied().map(letter).collect();
        let answer = doubt.supported.map(|place| Answer::Column {
            option: self.option(*field, place),
            meaning: format!("{} is the {}", self.name(place), field.name()),
        });
        (fault.with("columns", columns).with("may_be_none", doubt.may_be_none.then_some(true)), answer)
    }

    pub fn how_to_name_sizes(&self, spelling: Spelling) -> String {
        let option = self.option_with_blanks(&[Field::Length, Field::Width, Field::Quantity], spelling);
        format!("name the columns that it has, with a letter for each _ in {option}")
    }

    fn option_with_blanks(&self, fields: &[Field], spelling: Spelling) -> String {
        let blanks: Vec<_> = fields.iter().map(|field| format!("{}{}=_", self.prefix, field.name())).collect();
        spelling.of("columns", &blanks.join(","))
    }

    /// Adds a line for each column, with its header and its first cells, and then the layouts that the table may have.
    pub fn with_overview(&self, mut fault: Fault, body: &[Row], spelling: Spelling) -> Fault {
        let line = |place: usize| {
            let cells = body.iter().map(|row| row.shown(place)).filter(|text| !text.is_empty()).take(CELLS_SHOWN);
            let cells: Vec<String> =
                cells.map(|text| text.replace('\n', " ").chars().take(LETTERS_SHOWN).collect()).collect();
            let read = self.field(place).map(|field| format!(", the {}", field.name())).unwrap_or_default();
            (!cells.is_empty()).then(|| format!("\n    {}{read}: {}", self.name(place), cells.join(" | ")))
        };
        let other_layout = self.other_layout(body);
        let hints = self.hints(other_layout, spelling).into_iter().map(|hint| format!("\n    {hint}"));
        fault.detail.extend((0..width_of(body)).filter_map(line).take(COLUMNS_SHOWN).chain(hints));
        fault.with("may_need", other_layout)
    }

    /// The option for another layout that the table may have.
    fn other_layout(&self, body: &[Row]) -> Option<OtherLayout> {
        // A lone letter, such as B, is more often a part's mark.
        let names_a_size = |row: &Row| {
            let first = Some(row.first()).filter(|text| vocabulary::lone_letter(text).is_none());
            first.and_then(vocabulary::header).is_some_and(|first| first.is_exact() && first.field.is_dimension())
        };
        if !self.has_size() && body.iter().any(names_a_size) {
            return Some(OtherLayout::Transpose);
        }
        let unread = (0..self.titles.len()).filter(|&place| self.is_open(place) && mostly(body, place, is_numeric));
        let has_rivals = self.doubts.iter().any(|doubt| doubt.places.len() > 1);
        (has_rivals || !self.has_size() && unread.count() > 1).then_some(OtherLayout::Repeat)
    }

    fn hints(&self, other_layout: Option<OtherLayout>, spelling: Spelling) -> Vec<String> {
        if other_layout == Some(OtherLayout::Transpose) {
            return vec!["if its headers run down the side, add the option transpose".into()];
        }
        let naming = |fields: &[Field]| self.option_with_blanks(fields, spelling);
        let mut hints = Vec::new();
        if let [first, second, ..] = &self.doubts[..] {
            hints.push(format!("name all columns in one option, as in {}", naming(&[first.field, second.field])));
        }
        let has_two_counts =
            |doubt: &Doubt| doubt.field == Field::Quantity && doubt.may_be_none && doubt.places.len() == 2;
        if self.doubts.iter().any(has_two_counts) {
            let both = naming(&[Field::Quantity, Field::Sets]);
            hints.push(format!("if one column counts the pieces in a set, and another the sets, name both: {both}"));
        }
        if other_layout == Some(OtherLayout::Repeat) {
            hints.push(format!("if each row holds several parts, name the columns of each, and {HOW_TO_REPEAT}"));
        }
        hints
    }
}

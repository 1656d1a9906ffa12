//! Which column of a table holds what, by its header, by its contents, and by what the caller has named.

mod angles;
mod bands;
mod doubts;
mod evidence;
pub mod named;
mod readings;
mod reels;
mod settle;
mod sizes;
mod words;

use super::dates::Written;
use super::grid::{Cell, Row, letter};
use super::numbers::{is_numeric, sizes_in};
use super::vocabulary::{self, Field, Header};
pub use angles::ANGLES;
use doubts::Doubt;
use named::Places;
use std::borrow::Cow;

/// A header is checked against this many rows.
const SAMPLE_ROWS: usize = 40;

#[derive(Clone, Default)]
pub struct Layout {
    /// One for each column, from all rows of the header.
    pub titles: Vec<String>,
    columns: Vec<Column>,
    /// The columns that the caller has said to pass over.
    pub ignored: Vec<usize>,
    /// The columns that hold only the × between two sizes.
    pub signs: Vec<usize>,
    /// The places of the length, the width and the thickness in a column of several sizes.
    size_order: [usize; 3],
    /// What stands before a column in an option to name this table, such as `2:`.
    pub prefix: String,
    /// It lists rolls or reels, which need no length.
    pub is_by_width: bool,
    pub assumptions: Vec<String>,
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Copy)]
struct Column {
    place: usize,
    field: Field,
    origin: Origin,
}

/// Why a column is taken as its field.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Named,
    Header(Header),
    /// Its cells leave no doubt.
    Contents,
    /// The table's other numbers speak for it.
    Guess,
}

impl Layout {
    pub fn titled(titles: Vec<String>) -> Layout {
        Layout { titles, size_order: [0, 1, 2], ..Layout::default() }
    }

    /// What the titles and the caller say of the `body`. It may lack sizes until it is settled.
    pub fn of(titles: Vec<String>, body: &[Row], chosen: &Places, is_slit: Option<bool>) -> Layout {
        let sample = &body[..body.len().min(SAMPLE_ROWS)];
        let mut layout = Layout::titled(titles);
        for &(field, place) in chosen {
            match field {
                Some(field) => layout.columns.push(Column { place, field, origin: Origin::Named }),
                None => layout.ignored.push(place),
            }
        }
        layout.pass_over_bends();
        layout.take_angles(sample);
        let header_of =
            |place: usize| Some((by_contents(vocabulary::header(&layout.titles[place])?, sample, place)?, place));
        let open = (0..layout.titles.len()).filter(|&place| layout.is_open(place));
        let mut headers: Vec<_> = open.filter_map(header_of).collect();
        let is_empty = |place: usize| sample.iter().all(|row| row.text(place).is_empty());
        headers.sort_by_key(|&(header, place)| (header.field.is_dimension() && is_empty(place), header.rank));
        for (header, place) in headers {
            if layout.column(header.field).is_none() {
                layout.add(header.field, place, Origin::Header(header));
            }
        }
        layout.settle_reels(sample, is_slit);
        layout.settle_order();
        if layout.is_by_width {
            return layout;
        }
        layout.take_section_of_beams(sample);
        layout.settle_sizes(sample);
        layout.settle_spread_sizes(sample);
        layout.settle_joint_sizes(sample);
        bands::release_sizes(&mut layout, sample);
        layout
    }

    /// Gives the column this field, which other columns may have as well.
    fn add(&mut self, field: Field, place: usize, origin: Origin) {
        self.columns.retain(|column| column.place != place);
        self.columns.push(Column { place, field, origin });
    }

    /// Gives the field to this column alone.
    fn put(&mut self, field: Field, place: usize, origin: Origin) {
        self.columns.retain(|column| column.field != field);
        self.add(field, place, origin);
    }

    fn tell_taken_as(&mut self, place: usize, what: &str) {
        self.assumptions.push(format!("{} is taken as {what}", self.name(place)));
    }

    pub fn is_open(&self, place: usize) -> bool {
        self.field(place).is_none() && !self.ignored.contains(&place) && !self.signs.contains(&place)
    }

    /// Whether nothing, not even a hint in its header, says what the column holds.
    fn is_unknown(&self, place: usize) -> bool {
        self.is_open(place) && vocabulary::says_nothing(self.title(place))
    }

    /// For each part of a row, its own columns: those of the fields that the caller has named several times.
    pub fn repeated_columns(&self) -> Vec<Vec<usize>> {
        let named =
            self.columns.iter().filter(|column| column.origin == Origin::Named && column.field != Field::Section);
        let places_of =
            |field: Field| named.clone().filter(move |column| column.field == field).map(|column| column.place);
        let firsts = named.clone().filter(|column| places_of(column.field).next() == Some(column.place));
        let repeated: Vec<_> = firsts.filter(|column| places_of(column.field).count() > 1).collect();
        let set =
            |part: usize| repeated.iter().map(|column| places_of(column.field).nth(part)).collect::<Option<Vec<_>>>();
        (0..).map_while(|part| set(part).filter(|set| !set.is_empty())).collect()
    }

    pub fn name_section(&mut self, place: usize) {
        self.add(Field::Section, place, Origin::Named);
    }

    /// In a schedule of bent bars, the leg B is no width, and the shape no section.
    fn pass_over_bends(&mut self) {
        let letter = |place: usize| vocabulary::lone_letter(self.title(place));
        let places = 0..self.titles.len();
        let Some(shape) = places.clone().find(|&place| vocabulary::is_of_bending(self.title(place))) else { return };
        let from_a = places.clone().skip_while(|&place| letter(place).as_deref() != Some("a"));
        let legs: Vec<_> = from_a.take_while(|&place| letter(place).is_some()).collect();
        let is_length =
            |place: usize| vocabulary::header(self.title(place)).is_some_and(|header| header.field == Field::Length);
        let has_length = places.filter(|place| !legs.contains(place)).any(is_length);
        if legs.len() < 2 || !has_length {
            return;
        }
        self.assumptions.push(format!(
            "{} and the legs from {} on are skipped: they are for bending",
            self.name(shape),
            self.name(legs[0])
        ));
        let unnamed: Vec<_> = legs.into_iter().chain([shape]).filter(|&place| self.is_open(place)).collect();
        self.ignored.extend(unnamed);
    }

    /// Due dates need orders, so beside them a vaguer header will do.
    fn settle_order(&mut self) {
        if self.column(Field::Due).is_none() || self.column(Field::Order).is_some() {
            return;
        }
        let names_orders = |&place: &usize| self.is_open(place) && vocabulary::may_name_orders(self.title(place));
        if let Some(place) = (0..self.titles.len()).find(names_orders) {
            self.add(Field::Order, place, Origin::Contents);
            self.tell_taken_as(place, "the order");
        }
    }

    /// The size that each of its rows must have.
    pub fn main_size(&self) -> Field {
        if self.is_by_width { Field::Width } else { Field::Length }
    }

    pub fn has_size(&self) -> bool {
        self.source(self.main_size()).is_some()
    }

    pub fn has_both_sizes(&self) -> bool {
        self.source(Field::Length).is_some() && self.source(Field::Width).is_some()
    }

    /// How much of the table its header explains. A header that names a field outright counts double.
    pub fn merit(&self) -> usize {
        let is_vague = |column: &Column| matches!(column.origin, Origin::Header(header) if !header.is_exact());
        let known: usize = self.columns.iter().map(|column| if is_vague(column) { 2 } else { 3 }).sum();
        let has_twin = |place: usize| {
            let own = vocabulary::header(self.title(place)).filter(|header| header.field.is_dimension());
            own.is_some_and(|own| self.columns.iter().any(|column| column.origin == Origin::Header(own)))
        };
        let twins = (0..self.titles.len()).filter(|&place| self.is_open(place) && has_twin(place)).count();
        known.saturating_sub(3 * twins)
    }

    pub fn fields(&self) -> usize {
        self.columns.len()
    }

    /// One past the last column that has a title, or that is read or ignored.
    pub fn width(&self) -> usize {
        let places = self.columns.iter().filter(|column| column.origin != Origin::Guess).map(|column| column.place);
        places.chain(self.ignored.iter().copied()).map(|place| place + 1).fold(self.titles.len(), usize::max)
    }

    /// The columns that together name a bar's section, from left to right.
    pub fn sections(&self) -> Vec<usize> {
        let sections = self.columns.iter().filter(|column| column.field == Field::Section);
        let mut places: Vec<_> = sections.map(|column| column.place).collect();
        places.sort_unstable();
        places
    }

    pub fn column(&self, field: Field) -> Option<usize> {
        self.columns.iter().find(|column| column.field == field).map(|column| column.place)
    }

    /// The column that gives the field, by itself or with other sizes.
    pub fn source(&self, field: Field) -> Option<usize> {
        self.column(field).or_else(|| self.place_in_size(field).and(self.column(Field::Size)))
    }

    fn place_in_size(&self, field: Field) -> Option<usize> {
        [Field::Length, Field::Width, Field::Thickness]
            .iter()
            .position(|&size| size == field)
            .map(|place| self.size_order[place])
    }

    pub fn field(&self, place: usize) -> Option<Field> {
        self.columns.iter().find(|column| column.place == place).map(|column| column.field)
    }

    pub fn origin(&self, field: Field) -> Option<Origin> {
        self.columns.iter().find(|column| column.field == field).map(|column| column.origin)
    }

    /// What the header of the field's column says, if that is why it is read.
    pub fn header(&self, field: Field) -> Option<Header> {
        if let Origin::Header(header) = self.origin(field)? { Some(header) } else { None }
    }

    /// The entry of the `columns` option that gives the column this field.
    pub fn option(&self, field: Field, place: usize) -> String {
        format!("{}{}={}", self.prefix, field.name(), named::safe_name(place, &self.titles))
    }

    /// None if it is empty.
    pub fn cell<'a>(&self, row: &'a Row, field: Field) -> Option<Cow<'a, Cell>> {
        let cell = row.cells.get(self.source(field)?).filter(|cell| !cell.text.is_empty())?;
        match sizes_in(&cell.text).filter(|_| self.column(field).is_none()) {
            Some(sizes) => Some(Cow::Owned(Cell::of_text(sizes.get(self.place_in_size(field)?)?))),
            None => (self.column(field).is_some() || field == Field::Length).then_some(Cow::Borrowed(cell)),
        }
    }

    /// The cells of these fields, in these rows.
    pub fn cells<'a>(&'a self, rows: &'a [Row], fields: &'a [Field]) -> impl Iterator<Item = Cow<'a, Cell>> {
        rows.iter().flat_map(move |row| fields.iter().filter_map(move |&field| self.cell(row, field)))
    }

    pub fn title(&self, place: usize) -> &str {
        self.titles.get(place).map_or("", String::as_str)
    }

    /// The column, as a message calls it.
    pub fn name(&self, place: usize) -> String {
        const MOST_LETTERS: usize = 80;
        match self.title(place) {
            "" => format!("column {}", letter(place)),
            title => format!("column {} ({})", letter(place), title.chars().take(MOST_LETTERS).collect::<String>()),
        }
    }
}

/// Whether most of the column's filled cells pass the test. It fails if there are none.
pub fn mostly<'a>(rows: impl IntoIterator<Item = &'a Row>, place: usize, test: impl Fn(&str) -> bool) -> bool {
    let filled = rows.into_iter().map(|row| row.text(place)).filter(|text| !vocabulary::is_nothing(text));
    filled.map(|text| if test(text) { 1 } else { -1 }).sum::<i64>() > 0
}

/// Whether some cell of the column shows an error, or is a formula with no result.
fn lacks_a_value(sample: &[Row], place: usize) -> bool {
    sample.iter().any(|row| row.cells.get(place).is_some_and(|cell| cell.lacks_value))
}

/// The header as the column's contents bear it out. One that names its field outright stands, so that bad cells get faults.
fn by_contents(header: Header, sample: &[Row], place: usize) -> Option<Header> {
    // Cells without a value show nothing, and must get their faults.
    let is_flawed = lacks_a_value(sample, place);
    let is_words = !is_flawed && mostly(sample, place, |text| !text.contains(char::is_numeric));
    let is_numbers = is_flawed && header.field != Field::Material || mostly(sample, place, is_numeric);
    let field = match header.field {
        Field::Size => return mostly(sample, place, |text| sizes_in(text).is_some()).then_some(header),
        Field::Edging(edge) if is_words || mostly(sample, place, |text| !is_numeric(text)) => Field::Band(edge),
        Field::Material
            if header.is_guess() && (is_numbers || mostly(sample, place, |text| vocabulary::flag(text).is_some())) =>
        {
            return None;
        }
        Field::Priority | Field::Sequence if is_words => return None,
        Field::Due if !may_hold_dates(sample, place) => return None,
        Field::Rotate if !header.is_exact() && !mostly(sample, place, |text| vocabulary::rotation(text).is_some()) => {
            return None;
        }
        Field::Grain if !header.is_exact() && !mostly(sample, place, |text| vocabulary::grain(text).is_some()) => {
            return None;
        }
        field
            if field.is_dimension() && !header.is_exact() && mostly(sample, place, |text| sizes_in(text).is_some()) =>
        {
            Field::Size
        }
        Field::Quantity | Field::Cost | Field::Thickness if !header.is_exact() && is_words => return None,
        field if field.is_dimension() && !header.is_exact() && !is_numbers => return None,
        field => field,
    };
    Some(Header { field, ..header })
}

/// A list may give dates only from some row on. "Delivery" may also head addresses, and "Due" the numbers of weeks.
fn may_hold_dates(sample: &[Row], place: usize) -> bool {
    let cells =
        || sample.iter().filter_map(|row| row.cells.get(place)).filter(|cell| !vocabulary::is_nothing(&cell.text));
    cells().next().is_none() || cells().any(|cell| cell.lacks_value || Written::of(cell).is_some())
}

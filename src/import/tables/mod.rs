//! The tables of a file. They are found and numbered by the file alone, and only then given the caller's choices.

pub mod beside;
mod find;
mod kinds;
mod repeats;

use super::advice::Spelling;
use super::columns::Layout;
use super::columns::named::{self, Choice, Named, Places, TableChoice};
use super::grid::{Grid, Row, letter, width_of};
use super::{Kind, Notes, Options, bad_option};
use offcut_model::{Fault, Unit};

/// A table's columns are judged by this many rows.
const ROWS_JUDGED: usize = 2000;
const MOST_LETTERS_QUOTED: usize = 300;
const MOST_LETTERS_GIVEN: usize = 40;
pub const NO_SIZES: &str = "it has no sizes";

pub struct Table<'a> {
    /// In the whole file, from 1.
    pub number: usize,
    pub grid: &'a Grid,
    pub layout: Layout,
    pub kind: Kind,
    /// Why it is not read.
    pub skipped: Option<String>,
    /// The caller has said what it lists.
    pub is_chosen: bool,
    /// Of its sizes that name none: at first the caller's choice, and then the settled one.
    pub unit: Option<Unit>,
    /// The rows between the table before and this one's header.
    pub above: &'a [Row],
    pub header: &'a [Row],
    pub body: &'a [Row],
}

impl<'a> Table<'a> {
    fn new(grid: &'a Grid, titles: Vec<String>, [above, header, body]: [&'a [Row]; 3]) -> Table<'a> {
        let layout = Layout::titled(titles);
        Table {
            number: 0,
            grid,
            layout,
            kind: Kind::Parts,
            skipped: None,
            is_chosen: false,
            unit: None,
            above,
            header,
            body,
        }
    }

    pub fn place(&self, row: &Row) -> String {
        match self.grid.name.as_str() {
            "" => format!("row {}", row.number),
            name => format!("worksheet \"{name}\", row {}", row.number),
        }
    }

    /// The fault of a cell, with its place.
    pub fn fault_at(&self, row: &Row, column: usize, mut fault: Fault) -> Fault {
        let start = |text: &str, letters: usize| text.chars().take(letters).collect::<String>();
        let why = start(&fault.detail, MOST_LETTERS_QUOTED);
        let place = row.cells.get(column).and_then(|cell| cell.moved_from).unwrap_or(column);
        let unturned = self
            .grid
            .is_transposed
            .then(|| format!(", which is cell {}{} of the file", letter(row.number - 1), place + 1));
        fault.detail =
            format!("{}, {}{}: {why}", self.place(row), self.layout.name(place), unturned.unwrap_or_default());
        let given = Some(start(&row.shown(column), MOST_LETTERS_GIVEN)).filter(|given| !given.is_empty());
        let fault = fault.at(format!("/rows/{}/{}", row.number, letter(place))).with("given", given);
        let fault = fault.with("row", row.number).with("column", letter(place));
        self.placed(fault.with("field", self.layout.field(column).map(|field| field.name())))
    }

    fn placed(&self, fault: Fault) -> Fault {
        fault.with("table", self.number).with("sheet", Some(&self.grid.name).filter(|name| !name.is_empty()))
    }

    /// The table, as a message calls it.
    pub fn name(&self) -> String {
        let first = self.header.iter().chain(self.body).next();
        first.map_or_else(String::new, |row| format!("the table from {} on", self.place(row)))
    }

    fn places(&self, choices: &[&Choice]) -> Result<Places, Fault> {
        named::places(choices, &self.layout.titles, width_of(self.header.iter().chain(self.body)))
    }

    fn is_like(&self, other: &Table) -> bool {
        self.layout.titles == other.layout.titles && self.kind == other.kind
    }

    /// Passes on what its columns were assumed to be, and what must be asked about them.
    pub fn report_columns(&self, notes: &mut Notes) {
        let layout = &self.layout;
        layout.assumptions.iter().for_each(|assumption| notes.assume(assumption.clone()));
        let place = if layout.prefix.is_empty() { String::new() } else { format!("in {}, ", self.name()) };
        for doubt in &layout.doubts {
            let (mut fault, answer) = layout.question(doubt, notes.spelling);
            fault.detail.insert_str(0, &place);
            if answer.is_none() && layout.doubts.last() == Some(doubt) {
                fault = layout.with_overview(fault, self.body, notes.spelling);
            }
            notes.ask(self.placed(fault), answer);
        }
    }

    pub fn lacks_sizes(&self) -> bool {
        self.skipped.as_deref() == Some(NO_SIZES)
    }

    pub fn lack_of_sizes(&self, spelling: Spelling) -> Fault {
        let how = self.layout.how_to_name_sizes(spelling);
        let fault = Fault::of("no_sizes", "", format!("no column is known to give a length; {how}"));
        self.layout.with_overview(fault, self.body, spelling)
    }
}

/// All tables, also those that are skipped.
pub fn of<'a>(grids: &'a [Grid], options: &Options, notes: &mut Notes) -> Result<Vec<Table<'a>>, Fault> {
    let named = Named::of(options)?;
    let mut tables = Vec::new();
    for grid in grids {
        tables.extend(find::tables(grid, &named.of_table(None), options.header_row)?);
    }
    let count = tables.len();
    let mut numbers =
        named.columns.iter().filter_map(|choice| choice.table).chain(named.tables.iter().map(|pair| pair.0));
    if let Some(number) = numbers.find(|number| !(1..=count).contains(number)) {
        let is_of_tables = named.tables.iter().any(|pair| pair.0 == number);
        let detail = format!("the options name table {number}, and the file has {count}");
        return Err(bad_option(if is_of_tables { "tables" } else { "columns" }, detail).with("most", count));
    }
    tables.iter_mut().zip(1..).for_each(|(table, number)| table.number = number);
    lay_out(&mut tables, &vec![Places::new(); count], options.slit);
    if !named.columns.is_empty() {
        kinds::decide(&mut tables, &named, options.kind, &mut Notes::default());
        let chosen = chosen_columns(&tables, &named)?;
        lay_out(&mut tables, &chosen, options.slit);
    }
    kinds::decide(&mut tables, &named, options.kind, notes);
    for &(number, choice) in &named.tables {
        if let TableChoice::Unit(unit) = choice {
            tables[number - 1].unit = Some(unit);
        }
    }
    tables.iter_mut().filter(|table| table.kind == Kind::Stock).for_each(|table| table.layout.drop_doubtful_quantity());
    Ok(tables)
}

/// The sections of a list, under the same header and with the same choices, are judged together and read alike.
fn lay_out(tables: &mut [Table], chosen: &[Places], is_slit: Option<bool>) {
    let mut is_done = vec![false; tables.len()];
    for first in 0..tables.len() {
        if is_done[first] {
            continue;
        }
        let titles = tables[first].layout.titles.clone();
        let is_alike = |&index: &usize| {
            std::ptr::eq(tables[index].grid, tables[first].grid)
                && tables[index].layout.titles == titles
                && chosen[index] == chosen[first]
        };
        let sections: Vec<_> = (first..tables.len()).filter(is_alike).collect();
        let rows: Vec<_> = sections.iter().flat_map(|&index| tables[index].body).take(ROWS_JUDGED).cloned().collect();
        let is_only_table = tables.len() == 1;
        let prefix = |index: usize| if is_only_table { String::new() } else { format!("{}:", index + 1) };
        let mut layout = Layout::of(titles, &rows, &chosen[first], is_slit);
        layout.prefix = prefix(first);
        layout.settle(&rows);
        for index in sections {
            tables[index].layout = layout.clone();
            tables[index].layout.prefix = prefix(index);
            is_done[index] = true;
        }
    }
}

/// Choices without a table's number are for the first list that has their columns. A table also gets the choices of an
/// earlier one with the same header and kind, and any that name one of its own headers.
fn chosen_columns(tables: &[Table], named: &Named) -> Result<Vec<Places>, Fault> {
    let general = named.of_table(None);
    let (lists, others): (Vec<_>, Vec<_>) = tables.iter().partition(|table| table.skipped.is_none());
    let mut by_preference = lists.into_iter().chain(others).peekable();
    let first = by_preference.peek().copied();
    let target = by_preference.find(|table| table.places(&general).is_ok()).or(first);
    let mut with_own: Vec<(&Table, Vec<&Choice>)> = Vec::new();
    let mut chosen = Vec::new();
    for table in tables {
        let is_target = target.is_some_and(|target| target.is_like(table));
        let names_its_header = |choice: &&Choice| choice.is_title() && choice.by_title(&table.layout.titles).is_some();
        let shared: Vec<_> = general.iter().copied().filter(|choice| is_target || names_its_header(choice)).collect();
        let mut own = named.of_table(Some(table.number));
        if !own.is_empty() {
            with_own.push((table, own.clone()));
        } else if let Some((_, earlier)) = with_own.iter().find(|(other, _)| other.is_like(table)) {
            own.clone_from(earlier);
        }
        chosen.push([table.places(&own)?, table.places(&shared)?].concat());
    }
    Ok(chosen)
}

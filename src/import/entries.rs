//! From the rows under a header to parts and stock.

use super::columns::{Layout, letter};
use super::grid::{Cell, Grid, Row};
use super::vocabulary::{self, Field, RowType};
use super::{CutList, Kind, Notes, Options, numbers};
use offcut_solver::{Fault, Length, Unit};
use serde_json::{Map, Value, json};
use std::collections::{BTreeSet, HashMap, HashSet};

const SIZES: [Field; 2] = [Field::Length, Field::Width];
/// No part or sheet is longer, so a number that would be is not grouped by thousands.
const LONGEST_METRES: f64 = 20.0;
const FOR_PARTS: [Field; 6] =
    [Field::MaxQuantity, Field::Order, Field::Rotate, Field::Grain, Field::Value, Field::Edging];
const FOR_STOCK: [Field; 3] = [Field::Cost, Field::Trim, Field::UseFirst];

fn cells<'a>(grid: &'a Grid, layout: &Layout, fields: &[Field]) -> impl Iterator<Item = &'a Cell> + use<'a> {
    let columns: Vec<_> = fields.iter().filter_map(|&field| layout.column(field)).collect();
    layout.body(grid).iter().flat_map(move |row| columns.clone().into_iter().filter_map(|column| row.cells.get(column)))
}

/// The unit that a size names, with feet counted as inches.
fn unit_in(size: &str) -> Option<Unit> {
    let name = size.trim_start_matches(|c: char| !c.is_alphabetic()).trim_end_matches('.');
    if size.ends_with(['"', '″', '”', '\'', '′']) || name.starts_with(['f', 'F']) {
        Some(Unit::In)
    } else {
        vocabulary::unit(name)
    }
}

/// The units that the table names in its headers, or else in its cells, or else in a title above it.
fn named_units(grid: &Grid, layout: &Layout) -> Vec<Unit> {
    let titles = SIZES.iter().filter_map(|&field| vocabulary::trailing_unit(layout.title(grid, layout.column(field)?)));
    let in_cells =
        cells(grid, layout, &[Field::Length, Field::Width, Field::Unit]).filter_map(|cell| unit_in(&cell.text));
    let above = grid.rows[..layout.header.unwrap_or(0)]
        .iter()
        .flat_map(|row| &row.cells)
        .filter(|cell| !cell.text.contains('"'));
    let mut units: Vec<_> = titles.filter_map(unit_in).chain(in_cells).collect();
    if units.is_empty() {
        units.extend(above.filter_map(|cell| unit_in(vocabulary::trailing_unit(&cell.text)?)));
    }
    let mut seen = HashSet::new();
    units.retain(|unit| seen.insert(unit.symbol()));
    units
}

/// The unit of the result. Any mix of units comes out in millimetres, which hold them all exactly.
pub fn unit_of<'a>(tables: impl Iterator<Item = (&'a Grid, &'a Layout)> + Clone) -> Unit {
    let units: Vec<_> = tables.clone().flat_map(|(grid, layout)| named_units(grid, layout)).collect();
    let is_fraction = |cell: &Cell| {
        cell.text.contains(['/', '½', '¼', '¾', '⅛', '⅜', '⅝', '⅞']) && cell.text.starts_with(char::is_numeric)
    };
    match units.first() {
        Some(&first) if units.iter().all(|&unit| unit == first) => first,
        None if tables.into_iter().any(|(grid, layout)| cells(grid, layout, &SIZES).any(is_fraction)) => Unit::In,
        _ => Unit::Mm,
    }
}

struct Reader<'a> {
    grid: &'a Grid,
    layout: &'a Layout,
    options: &'a Options,
    notes: &'a mut Notes,
    unit: Unit,
    /// Of sizes that name none; none if the file leaves that open.
    bare_unit: Option<Unit>,
    mark: Option<char>,
    /// The unit that each column's header names.
    column_units: Vec<Option<&'static str>>,
    /// The thicknesses of each material. Boards of different thickness must not share a sheet.
    thicknesses: HashMap<&'a str, BTreeSet<&'a str>>,
}

pub fn read(grid: &Grid, layout: &Layout, kind: Kind, options: &Options, list: &mut CutList, notes: &mut Notes) {
    let (named, body) = (named_units(grid, layout), layout.body(grid));
    if named.is_empty() && options.unit.is_none() {
        notes.warnings.push(format!("the file names no unit, so its sizes are taken as {}", list.unit.symbol()));
    }
    let bare_unit =
        options.unit.or(if named.len() > 1 { None } else { Some(named.first().copied().unwrap_or(list.unit)) });
    let numeric = [
        Field::Length,
        Field::Width,
        Field::Thickness,
        Field::Quantity,
        Field::Cost,
        Field::Value,
        Field::Trim,
        Field::Edging,
    ];
    let mark = options.decimal.map(|mark| mark.symbol()).or_else(|| numbers::mark_of(cells(grid, layout, &numeric)));
    let columns = grid.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let column_units = (0..columns).map(|column| vocabulary::trailing_unit(layout.title(grid, column))).collect();
    let mut reader = Reader {
        grid,
        layout,
        options,
        notes,
        unit: list.unit,
        bare_unit,
        mark,
        column_units,
        thicknesses: HashMap::new(),
    };
    for row in &grid.rows[..layout.header.unwrap_or(0)] {
        reader.skip(row, "it is above the header");
    }
    let rows: Vec<_> = body.iter().filter_map(|row| Some((row, reader.kind_of(row, kind)?))).collect();
    for &(row, _) in &rows {
        let (material, thickness) = (reader.text(row, Field::Material), reader.text(row, Field::Thickness));
        reader.thicknesses.entry(material).or_default().extend((!thickness.is_empty()).then_some(thickness));
    }
    reader.warn_of_columns(columns, &rows);
    let mut ids = HashSet::new();
    for (row, kind) in rows {
        let entries = if kind == Kind::Parts { &mut list.parts } else { &mut list.stock };
        let id = reader.id(row, kind, entries.len() + 1, &mut ids);
        entries.extend(reader.entry(row, kind, id));
    }
}

impl<'a> Reader<'a> {
    fn text(&self, row: &'a Row, field: Field) -> &'a str {
        self.layout.column(field).map_or("", |column| row.text(column))
    }

    fn place(&self, row: &Row) -> String {
        if self.grid.name.is_empty() {
            format!("row {}", row.number)
        } else {
            format!("worksheet \"{}\", row {}", self.grid.name, row.number)
        }
    }

    fn column_name(&self, column: usize) -> String {
        match self.layout.title(self.grid, column) {
            "" => format!("column {}", letter(column)),
            title => format!("column {} ({})", letter(column), title.chars().take(80).collect::<String>()),
        }
    }

    fn fault<T>(&mut self, row: &Row, column: usize, why: &str) -> Option<T> {
        let detail =
            format!("{}, {}: {}", self.place(row), self.column_name(column), why.chars().take(300).collect::<String>());
        self.notes.faults.push(Fault::new(format!("/rows/{}/{}", row.number, letter(column)), detail));
        None
    }

    fn warn(&mut self, row: &Row, what: &str) {
        self.notes.warnings.push(format!("{}{what}", self.place(row)));
    }

    fn skip(&mut self, row: &Row, why: &str) -> Option<Kind> {
        self.warn(row, &format!(" is skipped: {why}"));
        None
    }

    fn warn_of_columns(&mut self, columns: usize, rows: &[(&Row, Kind)]) {
        let is_split = self.thicknesses.values().any(|thicknesses| thicknesses.len() > 1);
        if is_split {
            self.notes.warnings.push(
                "a material comes in several thicknesses, so each thickness is made a material of its own".into(),
            );
        }
        let mut spellings: Vec<_> =
            self.thicknesses.keys().map(|material| (material.to_lowercase(), material)).collect();
        spellings.sort();
        for pair in spellings.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            self.notes.warnings.push(format!("\"{}\" and \"{}\" are taken as two materials", pair[0].1, pair[1].1));
        }
        for column in 0..columns {
            let is_read = |kind: Kind| match self.layout.field(column) {
                None | Some(Field::Height) => false,
                Some(Field::Thickness) => is_split,
                Some(field) => !if kind == Kind::Parts { &FOR_STOCK[..] } else { &FOR_PARTS[..] }.contains(&field),
            };
            if rows.iter().any(|&(row, kind)| !row.text(column).is_empty() && !is_read(kind)) {
                self.notes.warnings.push(format!("{} is skipped", self.column_name(column)));
            }
        }
    }

    /// What the row is; none, with a warning or a fault, if it is neither a part nor stock.
    fn kind_of(&mut self, row: &'a Row, usual: Kind) -> Option<Kind> {
        let sizes = SIZES.map(|field| self.text(row, field));
        let is_last = self.grid.rows.last().is_some_and(|last| last.number == row.number);
        let says_total = |cell: &Cell| vocabulary::is_total(&cell.text);
        let lacks_a_size = sizes.iter().any(|size| !size.contains(char::is_numeric));
        let header = self.layout.header.map(|header| &self.grid.rows[header]);
        let row_type = vocabulary::row_type(self.text(row, Field::Type));
        if lacks_a_size && row.cells.iter().any(says_total)
            || is_last && row.cells.iter().any(|c| !c.text.contains(' ') && says_total(c))
        {
            self.skip(row, "it is a total")
        } else if header.is_some_and(|header| SIZES.map(|field| self.text(header, field)) == sizes) {
            self.skip(row, "it repeats the header")
        } else if row_type == RowType::NotFromSheets {
            self.skip(row, &format!("\"{}\" is not cut from sheets", self.text(row, Field::Type)))
        } else if self.flag(row, Field::Enabled) == Some(false) {
            self.skip(row, "it is disabled")
        } else if row.cells.len() == 1 && lacks_a_size
            || sizes == ["", ""] && (self.text(row, Field::Quantity).is_empty() || is_last)
        {
            self.skip(row, "it has no sizes")
        } else if self.text(row, Field::Quantity) == "0" && self.text(row, Field::MaxQuantity).is_empty() {
            self.skip(row, "its quantity is 0")
        } else if let Some(header) = header.filter(|header| {
            row.cells.len() > header.cells.len() && self.grid.name.is_empty() && self.options.columns.is_none()
        }) {
            self.fault(
                row,
                header.cells.len(),
                "the row has more cells than the header; put quotes around a value that holds the separator",
            )
        } else {
            Some(if row_type == RowType::Other { usual } else { self.options.kind.unwrap_or(Kind::Stock) })
        }
    }

    fn id(&mut self, row: &'a Row, kind: Kind, number: usize, taken: &mut HashSet<(bool, String)>) -> String {
        let fallback = if kind == Kind::Stock { self.text(row, Field::Label) } else { "" };
        let given = [self.text(row, Field::Id), fallback].into_iter().find(|id| !id.is_empty());
        let stem =
            given.map_or_else(|| format!("{}{number}", if kind == Kind::Parts { 'p' } else { 's' }), String::from);
        let mut names = std::iter::once(stem.clone()).chain((number..).map(|number| format!("{stem}-{number}")));
        let id = names.find(|name| taken.insert((kind == Kind::Parts, name.clone()))).unwrap_or_default();
        if id != stem && given.is_some() {
            self.warn(row, &format!(": the id \"{stem}\" is taken, so this row's is \"{id}\""));
        }
        id
    }

    fn entry(&mut self, row: &'a Row, kind: Kind, id: String) -> Option<Value> {
        let (faults, mut entry) = (self.notes.faults.len(), Map::new());
        let is_roll = vocabulary::row_type(self.text(row, Field::Type)) == RowType::Roll && kind == Kind::Stock;
        let mut set = |name: &str, value: Option<Value>| entry.extend(value.map(|value| (name.to_string(), value)));
        let text = |text: &str| (!text.is_empty()).then(|| json!(text));
        set("id", Some(id.into()));
        set("kind", is_roll.then(|| "roll".into()));
        for (name, field) in [("length", Field::Length), ("width", Field::Width)] {
            let (column, is_roll_length) = (self.layout.column(field)?, is_roll && field == Field::Length);
            set(
                name,
                match self.size(row, field, is_roll_length) {
                    Some(size) if size <= Length::ZERO => self.fault(row, column, "must be more than 0"),
                    None if row.text(column).is_empty() && !is_roll_length => self.fault(row, column, "is empty"),
                    size => size.map(|size| json!(size)),
                },
            );
        }
        let quantity = self.count(row, Field::Quantity);
        if kind == Kind::Parts {
            if self.layout.column(Field::Quantity).is_some() && self.text(row, Field::Quantity).is_empty() {
                self.warn(row, ": the quantity is empty, and is taken as 1");
            }
            set("quantity", quantity.or(Some(1.into())));
            set("max_quantity", self.count(row, Field::MaxQuantity));
            set("rotate", self.rotate(row).map(Value::from));
            set("value", self.amount(row, Field::Value));
            set("edging", self.size(row, Field::Edging, false).map(|size| json!(size)));
            set("label", text(self.text(row, Field::Label)));
            set("order", text(self.text(row, Field::Order)));
        } else {
            set("quantity", quantity);
            set("cost", self.amount(row, Field::Cost));
            set("trim", self.size(row, Field::Trim, false).map(|size| json!(size)));
            set("use_first", self.flag(row, Field::UseFirst).map(Value::from));
        }
        let material = self.text(row, Field::Material);
        let thickness = if self.thicknesses[material].len() > 1 { self.text(row, Field::Thickness) } else { "" };
        set("material", text(format!("{material} {thickness}").trim()));
        (self.notes.faults.len() == faults).then(|| entry.into())
    }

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

    fn size(&mut self, row: &'a Row, field: Field, is_roll_length: bool) -> Option<Length> {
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

    fn count(&mut self, row: &Row, field: Field) -> Option<Value> {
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

    fn amount(&mut self, row: &Row, field: Field) -> Option<Value> {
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

    fn flag(&mut self, row: &Row, field: Field) -> Option<bool> {
        self.value(row, field, |_, _, cell| {
            let is_grain = field == Field::Grain && vocabulary::is_lengthwise(&cell.text);
            vocabulary::flag(&cell.text)
                .or(is_grain.then_some(true))
                .ok_or_else(|| format!("\"{}\" is neither yes nor no", cell.text))
        })
    }

    fn rotate(&mut self, row: &'a Row) -> Option<bool> {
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

//! From the rows under a header to parts and stock.

mod skipped;
mod values;

use super::columns::{Layout, letter};
use super::grid::{Grid, Row};
use super::vocabulary::{self, BANDS, Field, RowType};
use super::{CutList, Kind, Notes, Options, numbers, units::named_units};
use offcut_solver::{Fault, Length, Unit};
use serde_json::{Map, Value, json};
use std::collections::{BTreeSet, HashMap, HashSet};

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
    let mark = options
        .decimal
        .map(|mark| mark.symbol())
        .or_else(|| numbers::mark_of(layout.cells(grid, &[&numeric[..], &BANDS].concat())));
    let columns = grid.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let column_units = (0..columns).map(|column| layout.unit(grid, column)).collect();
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
            set("edging", self.edging(row));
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
}

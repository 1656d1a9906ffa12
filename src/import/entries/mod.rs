//! From the rows of tables to parts and stock.

mod amounts;
mod angles;
mod axes;
mod edges;
mod grain;
mod materials;
mod orders;
mod prices;
mod reels;
mod rows;
mod totals;
mod values;

use super::columns::Layout;
use super::grid::{Row, letter};
use super::tables::Table;
use super::vocabulary::{self, Field, RowType};
use super::{CutList, Kind, Notes, Options, SquareEnd, Unread, numbers};
use angles::Heights;
pub use angles::ProfileHeight;
use materials::Materials;
pub use materials::{Board, Profile};
use offcut_model::{Fault, Length, Unit};
use orders::Orders;
use serde_json::{Map, Value, json};
use std::collections::BTreeSet;

const NUMERIC: [Field; 13] = [
    Field::Length,
    Field::Width,
    Field::Thickness,
    Field::Quantity,
    Field::Weight,
    Field::ReelWeight,
    Field::Density,
    Field::LeftAngle,
    Field::RightAngle,
    Field::Cost,
    Field::Value,
    Field::Trim(None),
    Field::Edging(None),
];

struct Reader<'a, 'n> {
    table: &'a Table<'a>,
    layout: &'a Layout,
    options: &'a Options,
    notes: &'n mut Notes,
    unit: Unit,
    mark: Option<char>,
    /// The unit that each column's header names.
    column_units: Vec<Option<&'static str>>,
    /// For a header in microns or mils: how many of those make a millimetre.
    fine_units: Vec<Option<f64>>,
    /// Those that the table gives beyond doubt, if it has rows whose thickness may lie along another axis.
    thicknesses: Option<BTreeSet<Length>>,
    /// The largest number in each column of weights or of lengths of web.
    largest: Vec<f64>,
    /// None until it is settled, and where it cannot be.
    square_end: Option<SquareEnd>,
}

/// An entry under construction. What is absent stays out of it.
#[derive(Default)]
pub(super) struct Entry(pub Map<String, Value>);

impl Entry {
    pub fn set(&mut self, name: &str, value: Option<impl serde::Serialize>) {
        self.0.extend(value.map(|value| (name.to_string(), json!(value))));
    }

    pub fn set_text(&mut self, name: &str, text: &str) {
        self.set(name, (!text.is_empty()).then_some(text));
    }
}

pub fn read<'a>(tables: &'a [Table<'a>], options: &'a Options, unit: Unit, notes: &mut Notes) -> CutList {
    let mut list = CutList { unit, ..CutList::default() };
    let mut materials = Materials::default();
    let mut rows_by_table = Vec::new();
    for table in tables {
        let is_asked_already = |other: &Table| {
            other.layout.titles == table.layout.titles
                && other.kind == table.kind
                && other.layout.doubts == table.layout.doubts
        };
        if table.layout.doubts.is_empty()
            || !tables.iter().take_while(|other| other.number < table.number).any(is_asked_already)
        {
            table.report_columns(notes);
        }
        let mut reader = Reader::new(table, options, unit, notes);
        let rows = reader.rows();
        rows.iter().for_each(|&(row, _)| materials.note(&reader, row));
        rows_by_table.push(rows);
    }
    materials.warn(unit, tables.iter().all(|table| table.layout.is_by_width), notes);
    list.profiles = materials.profiles();
    list.boards = materials.boards();
    let mut counts = [0, 0];
    let mut orders = Orders::default();
    let mut heights = Heights::default();
    for (table, rows) in tables.iter().zip(rows_by_table) {
        let mut reader = Reader::new(table, options, unit, notes);
        reader.warn_of_columns(&rows, materials.is_split());
        orders.note(&mut reader, &rows);
        reader.settle_square_end(&rows);
        for (row, kind) in rows {
            if reader.notes.is_full_of_faults() {
                break;
            }
            let (entries, count) =
                if kind == Kind::Parts { (&mut list.parts, &mut counts[0]) } else { (&mut list.stock, &mut counts[1]) };
            *count += 1;
            let entry = Value::from(reader.entry(row, kind, *count, &materials).0);
            if kind == Kind::Parts && entry["width"].is_null() {
                heights.note(&mut reader, row, entry["material"].as_str().unwrap_or_default());
            }
            entries.push(entry);
        }
    }
    materials::take_from_names_of_stock(&mut list, notes);
    list.heights = heights.into_list();
    list.orders = orders.read(options, notes);
    list
}

impl<'a, 'n> Reader<'a, 'n> {
    fn new(table: &'a Table, options: &'a Options, unit: Unit, notes: &'n mut Notes) -> Self {
        let layout = &table.layout;
        let by_edge = vocabulary::EDGES.map(|edge| Field::Edging(Some(edge)));
        let shown_mark =
            || numbers::mark_of(layout.cells(table.body, &NUMERIC).chain(layout.cells(table.body, &by_edge)));
        let mut reader = Reader {
            table,
            layout,
            options,
            notes,
            unit,
            mark: options.decimal.map(|mark| mark.symbol()).or_else(shown_mark),
            column_units: layout.titles.iter().map(|title| vocabulary::unit_of_header(title)).collect(),
            fine_units: layout.titles.iter().map(|title| vocabulary::parts_of_a_millimetre(title)).collect(),
            thicknesses: None,
            largest: Vec::new(),
            square_end: None,
        };
        reader.mark = reader.mark.or_else(|| reader.likely_mark());
        reader.largest = reader.largest_numbers();
        if layout.source(Field::Thickness).is_some() {
            reader.thicknesses = reader.usual_thicknesses();
        }
        reader
    }

    fn text(&self, row: &'a Row, field: Field) -> &'a str {
        self.layout.column(field).map_or("", |column| row.text(column))
    }

    fn column_name(&self, field: Field) -> String {
        self.layout.source(field).map(|column| self.layout.name(column)).unwrap_or_default()
    }

    fn fault<T>(&mut self, row: &Row, column: usize, fault: Fault) -> Option<T> {
        self.notes.report(self.table.fault_at(row, column, fault));
        None
    }

    fn warn(&mut self, row: &Row, what: &str) {
        self.notes.warn_once(format!("{}{what}", self.table.place(row)));
    }

    fn id(&mut self, row: &'a Row, kind: Kind, number: usize) -> String {
        let fallback = if kind == Kind::Stock { self.text(row, Field::Label) } else { "" };
        let given = [self.text(row, Field::Id), fallback].into_iter().find(|id| !id.is_empty());
        let stem =
            given.map_or_else(|| format!("{}{number}", if kind == Kind::Parts { 'p' } else { 's' }), String::from);
        let id = self.notes.unique_id(kind, &stem, number);
        if id != stem && given.is_some() {
            self.warn(row, &format!(": the id \"{stem}\" is taken, so this row's is \"{id}\""));
        }
        id
    }

    fn entry(&mut self, row: &'a Row, kind: Kind, number: usize, materials: &Materials) -> Entry {
        let mut entry = Entry::default();
        entry.set("id", Some(self.id(row, kind, number)));
        let row_type = vocabulary::row_type(self.text(row, Field::Type));
        let is_roll = kind == Kind::Stock && row_type == RowType::Roll;
        let is_slit = row_type == RowType::Reel && kind == Kind::Stock || self.layout.is_by_width && !is_roll;
        let is_bar = !is_slit && self.is_bar(row, row_type, materials);
        if kind == Kind::Stock {
            entry.set("kind", is_roll.then_some("roll").or(is_slit.then_some("reel")).or(is_bar.then_some("bar")));
        }
        self.warn_of_axes(row);
        if !is_slit {
            let length = self.required_size(row, self.axis(row, Field::Length), is_roll);
            entry.set("length", length.or_else(|| self.web_length(row, Field::RollLength)));
        }
        if !is_bar {
            entry.set("width", self.required_size(row, self.axis(row, Field::Width), false));
        }
        match kind {
            Kind::Parts if is_slit => self.add_roll_fields(row, &mut entry),
            Kind::Parts => self.add_piece_fields(row, &mut entry, is_bar),
            Kind::Stock if is_slit => self.add_reel_fields(row, &mut entry),
            Kind::Stock => self.add_board_fields(row, &mut entry, is_bar),
        }
        match kind {
            Kind::Parts => self.add_part_fields(row, &mut entry),
            Kind::Stock => self.add_stock_fields(row, &mut entry),
        }
        if kind == Kind::Stock && is_slit {
            let cost = self.cost_of_reel(row, &entry);
            entry.set("cost", cost);
        }
        entry.set_text("material", &materials.name(self, row));
        if self.options.unread == Some(Unread::Metadata) {
            entry.set("metadata", Some(self.unread_cells(row)).filter(|cells| !cells.is_empty()));
        }
        entry
    }

    /// By their headers. A column whose header is empty or taken goes by its letter.
    fn unread_cells(&self, row: &Row) -> Map<String, Value> {
        let mut cells = Map::new();
        for (column, title) in self.layout.titles.iter().enumerate() {
            if self.layout.field(column).is_none()
                && !self.layout.signs.contains(&column)
                && !row.text(column).is_empty()
            {
                let is_usable = !title.is_empty() && !cells.contains_key(title);
                cells.insert(if is_usable { title.clone() } else { letter(column) }, row.shown(column).into());
            }
        }
        cells
    }

    /// A row without a width is a bar's only where that cannot be a slip.
    fn is_bar(&mut self, row: &'a Row, row_type: RowType, materials: &Materials) -> bool {
        if self.layout.source(Field::Width).is_none() {
            self.notes.assume("no column gives a width, so the rows are taken as lengths of bars".into());
            return true;
        }
        let material = &materials::base_name(self, row);
        if self.has_width(row) || row_type != RowType::Bar && (material.is_empty() || materials.has_width(material)) {
            return false;
        }
        if row_type != RowType::Bar {
            self.notes.assume(format!("no row of \"{material}\" has a width, so it is taken as bars"));
        }
        true
    }

    fn has_width(&self, row: &Row) -> bool {
        self.layout.cell(row, Field::Width).is_some_and(|cell| !vocabulary::is_nothing(&cell.text))
    }

    fn required_size(&mut self, row: &'a Row, field: Field, is_roll_length: bool) -> Option<Length> {
        let column = self.layout.source(field)?;
        let is_empty = self.layout.cell(row, field).is_none_or(|cell| vocabulary::is_nothing(&cell.text));
        match self.size(row, field, is_roll_length) {
            Some(size) if size <= Length::ZERO => {
                self.fault(row, column, Fault::of("not_positive", "", "must be more than 0"))
            }
            None if is_empty && !is_roll_length => self.fault(row, column, Fault::of("empty", "", "is empty")),
            size => size,
        }
    }

    fn add_piece_fields(&mut self, row: &'a Row, entry: &mut Entry, is_bar: bool) {
        let is_empty =
            |field: Field| self.layout.column(field).is_some() && vocabulary::is_nothing(self.text(row, field));
        if [Field::Quantity, Field::Sets].into_iter().any(is_empty) {
            self.notes.assume(format!("{}: the quantity is empty, and is taken as 1", self.table.place(row)));
        }
        let [each, sets] = [Field::Quantity, Field::Sets].map(|field| self.count(row, field).unwrap_or(1));
        entry.set("quantity", Some(each * sets));
        self.add_angles(row, entry, is_bar);
    }

    fn add_part_fields(&mut self, row: &'a Row, entry: &mut Entry) {
        entry.set("max_quantity", self.count(row, Field::MaxQuantity));
        let lie = self.lie(row);
        entry.set("rotate", lie.may_rotate);
        entry.set("value", self.amount(row, Field::Value));
        self.add_bands(row, entry);
        entry.set("oversize", self.size(row, Field::Oversize, false));
        entry.set("priority", self.count(row, Field::Priority));
        entry.set_text("stack", self.text(row, Field::Stack));
        if self.reads_sequence() {
            entry.set("sequence", self.count(row, Field::Sequence));
        }
        entry.set_text("label", self.text(row, Field::Label));
        entry.set_text("order", self.text(row, Field::Order));
        if lie.is_across {
            edges::turn(entry);
        }
    }

    /// Many lists call their row numbers a sequence, so it counts only beside a stack, or where the caller has named it.
    fn reads_sequence(&self) -> bool {
        let is_named = self.options.columns.as_deref().is_some_and(|columns| columns.contains("sequence="));
        is_named || self.layout.column(Field::Stack).is_some()
    }

    fn add_board_fields(&mut self, row: &'a Row, entry: &mut Entry, is_bar: bool) {
        if is_bar {
            entry.set("height", self.height(row));
        }
        entry.set("quantity", self.count(row, Field::Quantity));
        entry.set("cost", self.amount(row, Field::Cost));
    }

    fn add_stock_fields(&mut self, row: &'a Row, entry: &mut Entry) {
        entry.set("thickness", self.thickness(row));
        entry.set("trim", self.sizes_by_edge(row, Field::Trim));
        entry.set("defects", self.defects(row));
        entry.set("use_first", self.flag(row, Field::UseFirst));
        entry.set("can_buy", self.flag(row, Field::CanBuy));
        entry.set_text("location", self.text(row, Field::Location));
    }
}

pub(super) use edges::turn;

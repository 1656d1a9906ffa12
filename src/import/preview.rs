//! The first rows of each table, with what each column was taken as.

use super::grid::{letter, width_of};
use super::tables::Table;
use super::{Hidden, Kind, Options};
use offcut_model::Unit;
use serde::Serialize;
use utoipa::ToSchema;

const ROWS: usize = 8;
const MOST_LETTERS: usize = 80;
pub const MOST_TABLES: usize = 10;

#[derive(Debug, Serialize, ToSchema)]
pub struct TablePreview {
    /// As in the options `columns`, `ignore` and `tables`.
    number: usize,
    /// The worksheet's name; empty for a text file.
    sheet: String,
    kind: Kind,
    /// Of its sizes that name none.
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<Unit>,
    columns: Vec<ColumnPreview>,
    /// The first rows under the header.
    rows: Vec<Vec<String>>,
}

#[derive(Debug, Serialize, ToSchema)]
pub struct ColumnPreview {
    letter: String,
    title: String,
    /// Its name in the `columns` option; absent for a column that is not read.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    /// With `repeat`: which part of its row it belongs to, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<usize>,
}

impl TablePreview {
    pub fn of(table: &Table, options: &Options) -> TablePreview {
        let short = |text: &str| text.chars().take(MOST_LETTERS).collect::<String>();
        let shown = table.body.iter().filter(|row| !row.is_hidden || options.hidden == Some(Hidden::Read));
        let rows: Vec<_> = shown.take(ROWS).collect();
        let places = 0..width_of(rows.iter().copied()).max(table.layout.titles.len());
        let parts = table.layout.repeated_columns();
        let column = |place: usize| ColumnPreview {
            letter: letter(place),
            title: short(table.layout.title(place)),
            field: table.layout.field(place).map(|field| field.name()),
            part: parts.iter().position(|columns| columns.contains(&place)).map(|index| index + 1),
        };
        TablePreview {
            number: table.number,
            unit: table.unit,
            sheet: table.grid.name.clone(),
            kind: table.kind,
            columns: places.clone().map(column).collect(),
            rows: rows.iter().map(|row| places.clone().map(|place| short(&row.shown(place))).collect()).collect(),
        }
    }
}

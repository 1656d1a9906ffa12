//! The rows and the columns that are passed over, each with a warning.

use super::Reader;
use crate::import::Kind;
use crate::import::grid::{Cell, Row};
use crate::import::vocabulary::{self, Field, RowType, SIZES};

const FOR_PARTS: [Field; 6] =
    [Field::MaxQuantity, Field::Order, Field::Rotate, Field::Grain, Field::Value, Field::Edging];
const FOR_STOCK: [Field; 3] = [Field::Cost, Field::Trim, Field::UseFirst];

impl<'a> Reader<'a> {
    pub fn warn_of_columns(&mut self, columns: usize, rows: &[(&Row, Kind)]) {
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
                Some(Field::Band(_)) => kind == Kind::Parts,
                Some(field) => !if kind == Kind::Parts { &FOR_STOCK[..] } else { &FOR_PARTS[..] }.contains(&field),
            };
            if rows.iter().any(|&(row, kind)| !row.text(column).is_empty() && !is_read(kind)) {
                self.notes.warnings.push(format!("{} is skipped", self.column_name(column)));
            }
        }
    }

    /// What the row is; none, with a warning or a fault, if it is neither a part nor stock.
    pub fn kind_of(&mut self, row: &'a Row, usual: Kind) -> Option<Kind> {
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
}

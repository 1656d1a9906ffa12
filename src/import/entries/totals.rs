//! Checks the pieces that were read against the list's own total.

use super::Reader;
use crate::import::grid::Row;
use crate::import::vocabulary::{self, Field};
use crate::import::{Kind, numbers};

impl Reader<'_, '_> {
    pub fn check_total(&mut self, rows: &[(&Row, Kind)], totals: &[&Row]) {
        let Some(place) = self.layout.column(Field::Quantity) else { return };
        let count = |row: &Row| numbers::roughly(row.cells.get(place)?, self.mark);
        // With several, each may be of a section, or of something other than pieces.
        let [total] = totals else { return };
        let Some(stated) = count(total).filter(|stated| stated.fract() == 0.0) else { return };
        let above = rows.iter().map(|&(row, _)| row).filter(|row| row.number < total.number);
        let pieces = |row: &Row| if vocabulary::is_nothing(row.text(place)) { Some(1.0) } else { count(row) };
        // Under the last of several tables, it may be the total of them all.
        let differs = |read: f64| read > stated || read > 0.0 && read < stated && self.table.number == 1;
        if let Some(read) = above.map(pieces).sum::<Option<f64>>().filter(|&read| differs(read)) {
            let place = self.table.place(total);
            self.notes
                .assume(format!("{place} gives a total of {stated} pieces, but the rows that are read have {read}"));
        }
    }
}

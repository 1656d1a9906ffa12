//! Which rows are parts and which are stock. The rows and the columns that are passed over each get a warning.

use super::Reader;
use super::reels::AMOUNTS;
use crate::import::grid::{Cell, NOT_COMPUTED, Row, width_of};
use crate::import::numbers::is_numeric;
use crate::import::tables::NO_SIZES;
use crate::import::vocabulary::{self, Field, RowType, SIZES};
use crate::import::{Hidden, Kind};
use offcut_model::Fault;

const NO_VALUE: &str = "the formula has no stored value; open the file in a spreadsheet program and save it again";
const TOTAL: &str = "it is a total";
/// A warning lists this many hidden rows by their numbers.
const MOST_HIDDEN_LISTED: usize = 10;

pub fn is_zero(text: &str) -> bool {
    is_numeric(text) && !text.contains(|c: char| c.is_numeric() && c != '0')
}

impl<'a> Reader<'a, '_> {
    /// The rows that are read, and as what.
    pub fn rows(&mut self) -> Vec<(&'a Row, Kind)> {
        let table = self.table;
        let is_read_as_title = |row: &&Row| table.above.len() == 1 && row.filled().any(|text| text.starts_with('['));
        for row in table.above.iter().filter(|row| !is_read_as_title(row)) {
            self.warn(row, " is skipped: it is above the header");
        }
        let names_parts =
            table.body.iter().any(|row| vocabulary::row_type(self.text(row, Field::Type)) == RowType::Part);
        let has_a_size = |row: &&Row| {
            self.layout.cells(std::slice::from_ref(row), &SIZES).any(|cell| cell.text.contains(char::is_numeric))
        };
        let last_entry = table.body.iter().rfind(has_a_size).map_or(0, |row| row.number);
        let skips_hidden = self.options.hidden != Some(Hidden::Read);
        let mut rows = Vec::new();
        let mut totals = Vec::new();
        let mut hidden = Vec::new();
        for row in table.body {
            match self.reason_to_skip(row, row.number > last_entry) {
                Some(why) if why == NO_SIZES && self.looks_like_a_part(row) => {
                    let place = table.place(row);
                    self.notes
                        .assume(format!("{place} is skipped: it has numbers, but none in the columns of the sizes"));
                }
                Some(why) => {
                    totals.extend((why == TOTAL).then_some(row));
                    self.warn(row, &format!(" is skipped: {why}"));
                }
                None if row.is_hidden && skips_hidden => hidden.push(row),
                None => {
                    let kind = self.kind_of(row, names_parts);
                    rows.extend(kind.filter(|&kind| self.has_all_values(row, kind)).map(|kind| (row, kind)));
                }
            }
        }
        self.warn_of_hidden(&hidden);
        self.warn_of_headings();
        self.check_total(&rows, &totals);
        rows
    }

    /// Each cell that is read, and lacks its value, is a fault.
    fn has_all_values(&mut self, row: &Row, kind: Kind) -> bool {
        let is_flawed = |&column: &usize| row.cells[column].lacks_value && self.is_read(column, kind, true, true);
        let flawed: Vec<_> = (0..row.cells.len()).filter(is_flawed).collect();
        for &column in &flawed {
            let fault = match row.text(column) {
                NOT_COMPUTED => Fault::of("formula_without_value", "", NO_VALUE),
                error => Fault::of("error_cell", "", format!("the cell shows the error {error}; mend its formula")),
            };
            self.notes.report(self.table.fault_at(row, column, fault));
        }
        flawed.is_empty()
    }

    fn warn_of_hidden(&mut self, hidden: &[&Row]) {
        let [first, others @ ..] = hidden else { return };
        let listed: String = others.iter().take(MOST_HIDDEN_LISTED).map(|row| format!(", {}", row.number)).collect();
        let more = if others.len() > MOST_HIDDEN_LISTED { " and more" } else { "" };
        self.notes.assume(format!(
            "hidden rows are skipped: {}{listed}{more}; to read them, add the option hidden read",
            self.table.place(first)
        ));
    }

    /// Whether it says 0, and has no other amount. A count of 0 stands beside the weight of one reel.
    fn has_no_amount(&self, row: &'a Row) -> bool {
        let amounts = if self.table.kind == Kind::Parts { &AMOUNTS[..] } else { &[Field::Quantity] };
        amounts.iter().any(|&field| is_zero(self.text(row, field)))
            && !amounts.iter().any(|&field| self.is_filled(row, field))
    }

    /// Such stock counts even when none is on hand.
    fn can_be_bought(&self, row: &'a Row) -> bool {
        vocabulary::flag(self.text(row, Field::CanBuy)) == Some(true)
    }

    /// Whether it has a name, a quantity, and enough other numbers to be its sizes.
    fn looks_like_a_part(&self, row: &'a Row) -> bool {
        let numbers = row.filled().filter(|text| is_numeric(text)).count();
        !self.text(row, Field::Label).is_empty() && is_numeric(self.text(row, Field::Quantity)) && numbers > SIZES.len()
    }

    /// Whether the row only adds a remark to the piece above, whose cells are merged over both.
    fn continues_a_piece(&self, row: &Row) -> bool {
        let is_continued = |field: Field| {
            let cell = row.cells.get(self.layout.source(field)?).filter(|cell| !cell.text.is_empty());
            cell.map(|cell| cell.is_continued)
        };
        let has_own_name = [Field::Id, Field::Label].map(is_continued).contains(&Some(false));
        is_continued(Field::Length) == Some(true)
            && is_continued(Field::Width) != Some(false)
            && is_continued(Field::Quantity).unwrap_or(!has_own_name)
    }

    fn reason_to_skip(&mut self, row: &'a Row, is_below_the_list: bool) -> Option<String> {
        let table = self.table;
        let sizes: Vec<_> = SIZES.iter().filter_map(|&field| Some(row.text(self.layout.source(field)?))).collect();
        let is_last = table.body.last().is_some_and(|last| last.number == row.number);
        let lacks_a_size = sizes.iter().any(|size| !size.contains(char::is_numeric));
        let is_total = (lacks_a_size || sizes.len() == 1) && row.says_total()
            || is_last && row.filled().any(|text| !text.contains(' ') && vocabulary::is_total(text));
        let first = row.first();
        // "#12" may be a part's number.
        let is_remark = first.starts_with("//")
            || first.starts_with('#')
                && (lacks_a_size || sizes.contains(&first) || !first[1..].starts_with(char::is_numeric));
        let is_heading = table.header.iter().any(|header| header.filled().eq(row.filled()));
        let quantity = self.text(row, Field::Quantity);
        let has_no_sizes = row.filled().count() == 1
            && (lacks_a_size
                || !sizes.contains(&first)
                || !first.starts_with(char::is_numeric) && row.cells.len() < table.layout.titles.len())
            || sizes.iter().all(|size| size.is_empty()) && (quantity.is_empty() || is_below_the_list)
            || sizes.iter().all(|size| vocabulary::is_nothing(size) && !size.is_empty());
        let row_type = self.text(row, Field::Type);
        Some(match () {
            () if is_remark && !Cell::of_text(first).lacks_value => "it is a comment".into(),
            () if is_total => TOTAL.into(),
            () if is_heading => "it repeats the header".into(),
            () if vocabulary::row_type(row_type) == RowType::NotFromSheets => {
                format!("\"{row_type}\" is not cut from sheets")
            }
            () if self.flag(row, Field::Enabled) == Some(false) => "it is disabled".into(),
            () if sizes.iter().any(|size| Cell::of_text(size).lacks_value) => return None,
            () if has_no_sizes => NO_SIZES.into(),
            () if sizes.iter().all(|size| is_zero(size)) => "its sizes are 0".into(),
            () if self.continues_a_piece(row) => {
                "its cells are merged with those above, so it is the same piece".into()
            }
            () if is_zero(self.text(row, Field::Sets)) => "its quantity is 0".into(),
            () if self.has_no_amount(row)
                && self.text(row, Field::MaxQuantity).is_empty()
                && !self.can_be_bought(row) =>
            {
                "its quantity is 0".into()
            }
            () => return None,
        })
    }

    /// None, with a fault, if the row does not keep to its columns.
    fn kind_of(&mut self, row: &'a Row, names_parts: bool) -> Option<Kind> {
        let table = self.table;
        let columns = self.layout.width();
        let has_the_headers_cells = table.header.iter().any(|header| header.written_cells == row.written_cells);
        // Where the caller has named columns, a header may be too short for all of its rows.
        let is_like_the_others = || {
            let ends = [table.body.first(), table.body.last()];
            self.options.columns.is_some()
                && ends.iter().flatten().all(|other| other.written_cells == row.written_cells)
        };
        let is_text = table.grid.separator.is_some();
        if is_text
            && !table.header.is_empty()
            && row.cells.len() > columns
            && !has_the_headers_cells
            && !is_like_the_others()
        {
            let why = "the row has more cells than the header; put quotes around a value that holds the separator";
            return self.fault(row, columns, Fault::of("too_many_cells", "", why).with("most", columns));
        }
        if table.is_chosen || self.options.kind.is_some() {
            return Some(table.kind);
        }
        let said = self.text(row, Field::Type);
        let is_remnant =
            self.layout.column(Field::UseFirst).is_some_and(|column| self.layout.title(column) == "use_first");
        let column = self.column_name(Field::Type);
        match vocabulary::row_type(said) {
            _ if table.kind == Kind::Stock || is_remnant => return Some(Kind::Stock),
            RowType::Sheet | RowType::Roll | RowType::Reel
                if self.layout.is_by_width && !names_parts && self.layout.column(Field::Order).is_some() => {}
            RowType::Sheet if !names_parts => {
                self.notes.assume(format!("{column} says \"{said}\", which is taken as the form of a part; if the rows are stock, add the option kind stock"));
            }
            RowType::Sheet | RowType::Stock | RowType::Roll | RowType::Reel => {
                self.notes.assume(format!(
                    "{column} makes stock of the rows that say \"{said}\"; if they are parts, add the option kind parts"
                ));
                return Some(Kind::Stock);
            }
            _ => {}
        }
        Some(Kind::Parts)
    }

    fn warn_of_headings(&mut self) {
        let headings = self.table.above.iter().chain(self.table.body).filter(|row| row.filled().count() == 1);
        let of_boards: Vec<_> = headings.filter(|row| row.filled().any(vocabulary::names_a_board)).take(2).collect();
        if let (Some(last), None) = (
            of_boards.last().filter(|last| self.table.body.first().is_some_and(|first| first.number < last.number)),
            self.layout.column(Field::Material),
        ) {
            let place = self.table.place(last);
            self.notes.assume(format!("no column gives the material, so all rows are taken as one material, though the heading in {place} may name another"));
        }
    }

    fn is_read(&self, column: usize, kind: Kind, has_bars: bool, splits_by_thickness: bool) -> bool {
        use Field::*;
        let is_part = kind == Kind::Parts;
        match self.layout.field(column) {
            None | Some(Depth) => false,
            Some(Height) => has_bars,
            Some(Grammage) => !is_part || self.layout.sections().contains(&column),
            Some(Thickness) => !is_part || splits_by_thickness,
            Some(Sequence) => is_part && self.reads_sequence(),
            Some(Sets) => is_part && !self.layout.is_by_width,
            Some(ReelWeight | Core | Caliper | Density | MinUsed) => !is_part,
            Some(Cost | Trim(_) | UseFirst | CanBuy | Location | Defects) => !is_part,
            Some(Tolerance | Under | Over | Angles | LeftAngle | RightAngle) => is_part,
            Some(MaxQuantity | Order | Priority | Rotate | Grain | Value | Stack | Due) => is_part,
            Some(Edging(_) | Band(_) | LongEdges | ShortEdges | Oversize) => is_part,
            Some(_) => true,
        }
    }

    pub fn warn_of_columns(&mut self, rows: &[(&Row, Kind)], splits_by_thickness: bool) {
        let has_bars = rows.iter().any(|&(row, _)| !self.has_width(row));
        let columns = width_of(rows.iter().map(|&(row, _)| row));
        for column in
            (0..columns).filter(|column| !self.layout.ignored.contains(column) && !self.layout.signs.contains(column))
        {
            if rows.iter().any(|&(row, kind)| {
                !row.text(column).is_empty() && !self.is_read(column, kind, has_bars, splits_by_thickness)
            }) {
                self.notes.warn(format!("{} is skipped", self.layout.name(column)));
            }
        }
    }
}

//! Cut lists and stock lists from spreadsheets and from other programs' exports.
//!
//! Nothing is guessed silently: what cannot be read for sure is a fault with its row and column, and what is passed
//! over or assumed is a warning.

mod columns;
mod entries;
mod grid;
mod notes;
mod numbers;
mod preview;
mod ptx;
mod tables;
#[cfg(test)]
mod tests;
mod units;
mod vocabulary;

use crate::subprocess::REFUSED;
pub use entries::Board;
use grid::{Grid, text, workbook};
use notes::Notes;
use offcut_solver::{Fault, Invalid, Length, Unit};
use preview::TablePreview;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::io::{Read, Write};
use tables::Table;
use utoipa::{IntoParams, ToSchema};

pub const PROCESS_COMMAND: &str = "import-process";
pub const MOST_BYTES: usize = 16 << 20;

/// What settles a file that does not speak for itself.
#[derive(Clone, Default, Serialize, Deserialize, IntoParams, clap::Args)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
#[command(next_help_heading = "Reading spreadsheets")]
#[group(id = "reading")]
pub struct Options {
    /// The unit of sizes that name none, and of the result: mm, cm, m or in.
    #[arg(long)]
    #[param(inline)]
    pub unit: Option<Unit>,
    /// The decimal mark.
    #[arg(long)]
    #[param(inline)]
    pub decimal: Option<Mark>,
    /// The worksheet to read, by its name.
    #[arg(long = "worksheet", id = "worksheet", value_name = "NAME")]
    pub sheet: Option<String>,
    /// Columns by header, letter or number, such as `length=Länge,width=C,quantity=4`.
    #[arg(long)]
    pub columns: Option<String>,
    /// Columns to pass over, by header, letter or number, such as `Notes,F`.
    #[arg(long, value_name = "COLUMNS")]
    pub ignore: Option<String>,
    /// The encoding of a text file, such as `windows-1250`.
    #[arg(long)]
    pub encoding: Option<String>,
    /// What the rows are. By default parts, unless a worksheet's name, a title or a type column says stock.
    #[arg(long)]
    #[param(inline)]
    pub kind: Option<Kind>,
    /// Also returns the first rows with what each column was taken as, and lists faults instead of refusing the file.
    #[arg(skip)]
    pub preview: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    #[serde(alias = ".")]
    #[value(alias = ".")]
    Point,
    #[serde(alias = ",")]
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Parts,
    Stock,
}

impl Kind {
    fn name(self) -> &'static str {
        if self == Kind::Parts { "parts" } else { "stock" }
    }
}

/// The contents of a file, ready to go into a job.
#[derive(Debug, Default, Serialize, ToSchema)]
pub struct CutList {
    pub unit: Unit,
    #[schema(value_type = Vec<offcut_solver::Part>)]
    pub parts: Vec<Value>,
    #[schema(value_type = Vec<offcut_solver::Stock>)]
    pub stock: Vec<Value>,
    /// The patterns of a PTX file, for a job's `keep` or `start`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<offcut_solver::internal::GivenPattern>)]
    pub patterns: Vec<Value>,
    /// The saw's kerf, where the file gives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kerf: Option<Length>,
    /// The materials whose thickness the file gives.
    #[serde(skip)]
    pub boards: Vec<Board>,
    /// All that was assumed, and then the rows and columns that were passed over.
    pub warnings: Vec<String>,
    /// With `preview`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tables: Vec<TablePreview>,
    /// With `preview`: why the file cannot be read as it is. There are then no parts and no stock.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<Fault>,
}

fn refusal(detail: impl Into<String>) -> Invalid {
    Fault::new("", detail).into()
}

pub fn read(file: &[u8], options: &Options) -> Result<CutList, Invalid> {
    if file.len() > MOST_BYTES {
        return Err(refusal(format!("the file is larger than the limit of {} MiB", MOST_BYTES >> 20)));
    }
    let mut notes = Notes::default();
    let mut grids = match (workbook::is_workbook(file), &options.sheet, &options.encoding) {
        (true, _, Some(_)) => return Err(refusal("an encoding applies to text files, and this is a workbook")),
        (false, Some(_), _) => return Err(refusal("a sheet applies to workbooks, and this is a text file")),
        (true, ..) => workbook::read(file, options.sheet.as_deref())?,
        (false, ..) => {
            let text = text::decoded(file, options.encoding.as_deref(), &mut notes)?;
            if ptx::is_ptx(&text) {
                let list = ptx::read(&text, options, &mut notes);
                return finished(list, notes);
            }
            vec![text::delimited(&text)?]
        }
    };
    grids.retain(|grid| !grid.rows.is_empty());
    let tables = tables_of(&grids, options, &mut notes);
    let previews = match &tables {
        _ if options.preview != Some(true) => Vec::new(),
        Ok(tables) => tables.iter().take(preview::MOST_TABLES).map(TablePreview::of).collect(),
        Err(_) => grids.iter().take(preview::MOST_TABLES).map(|grid| TablePreview::of(&Table::unread(grid))).collect(),
    };
    match tables.and_then(|tables| finished(entries::read(&tables, options, &mut notes), notes)) {
        Ok(list) => Ok(CutList { tables: previews, ..list }),
        Err(invalid) if previews.is_empty() => Err(invalid),
        Err(invalid) => Ok(CutList { tables: previews, faults: invalid.faults, ..CutList::default() }),
    }
}

fn tables_of<'a>(grids: &'a [Grid], options: &Options, notes: &mut Notes) -> Result<Vec<Table<'a>>, Invalid> {
    let mut tables = Vec::new();
    let mut first_failure = None;
    for grid in grids {
        match tables::find(grid, options, notes) {
            Ok(found) => tables.extend(found),
            Err(why) => {
                notes.warn(format!("worksheet \"{}\" is skipped: {why}", grid.name));
                first_failure.get_or_insert(why);
            }
        }
    }
    if tables.is_empty() {
        return Err(refusal(first_failure.unwrap_or_else(|| "the file is empty".into())));
    }
    for kind in [Kind::Parts, Kind::Stock] {
        // A worksheet of bars may stand beside one of panels.
        let lists = tables.iter().filter(|table| table.kind == kind && table.layout.has_both_sizes());
        let mut names: Vec<_> = lists.map(|table| format!("\"{}\"", table.grid.name)).collect();
        names.dedup();
        if names.len() > 1 {
            return Err(refusal(format!(
                "the worksheets {} each hold a list; name the sheet to read",
                names.join(", ")
            )));
        }
    }
    Ok(tables)
}

fn finished(list: CutList, mut notes: Notes) -> Result<CutList, Invalid> {
    if !notes.faults.is_empty() {
        return Err(notes.take_faults().into());
    }
    if list.parts.is_empty() && list.stock.is_empty() {
        return Err(refusal("the file has a header, but no rows with sizes"));
    }
    Ok(CutList { warnings: notes.take_warnings(), ..list })
}

/// Reads a file from standard input for the API, and prints the list, or else its faults on standard error.
pub fn process_main(options: &str) -> anyhow::Result<()> {
    let mut file = Vec::new();
    std::io::stdin().read_to_end(&mut file)?;
    match read(&file, &serde_json::from_str(options)?) {
        Ok(list) => std::io::stdout().write_all(&serde_json::to_vec(&list)?)?,
        Err(invalid) => write!(std::io::stderr(), "{REFUSED}{}", serde_json::to_string(&invalid.faults)?)?,
    }
    Ok(())
}

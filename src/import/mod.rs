//! Cut lists and stock lists from spreadsheets and from other programs' exports.
//!
//! Nothing is guessed silently: what cannot be read for sure is a fault with its row and column, and what is passed
//! over or assumed is a warning.

mod columns;
mod entries;
mod grid;
mod numbers;
#[cfg(test)]
mod tests;
mod units;
mod vocabulary;

use columns::Layout;
pub use grid::MOST_BYTES;
use offcut_solver::{Fault, Invalid, Unit};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::io::Read;
use utoipa::{IntoParams, ToSchema};

pub const PROCESS_COMMAND: &str = "import-process";
const MOST_MESSAGES: usize = 200;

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
    /// The encoding of a text file, such as `windows-1250`.
    #[arg(long)]
    pub encoding: Option<String>,
    /// What the rows are. By default parts, unless the worksheet's name or a type column says stock.
    #[arg(long)]
    #[param(inline)]
    pub kind: Option<Kind>,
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

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Parts,
    Stock,
}

/// The contents of a file, ready to go into a job.
#[derive(Debug, Serialize, ToSchema)]
pub struct CutList {
    pub unit: Unit,
    #[schema(value_type = Vec<offcut_solver::Part>)]
    pub parts: Vec<Value>,
    #[schema(value_type = Vec<offcut_solver::Stock>)]
    pub stock: Vec<Value>,
    /// The rows and columns that were passed over, and all that was assumed.
    pub warnings: Vec<String>,
}

/// What the reading has to say.
#[derive(Default)]
struct Notes {
    faults: Vec<Fault>,
    warnings: Vec<String>,
}

fn refusal(detail: impl Into<String>) -> Invalid {
    Fault::new("", detail).into()
}

pub fn read(file: &[u8], options: &Options) -> Result<CutList, Invalid> {
    let mut notes = Notes::default();
    let grids = grid::read(file, options, &mut notes)?;
    let (mut tables, mut without_header) = (Vec::new(), None);
    for grid in &grids {
        match Layout::find(grid, options) {
            Ok(layout) => {
                tables.push((grid, layout, options.kind.unwrap_or_else(|| vocabulary::kind_of_worksheet(&grid.name))))
            }
            Err(why) => {
                notes.warnings.push(format!("worksheet \"{}\" is skipped: {why}", grid.name));
                without_header.get_or_insert(why);
            }
        }
    }
    if tables.is_empty() {
        return Err(refusal(without_header.unwrap_or_else(|| "the file is empty".into())));
    }
    for kind in [Kind::Parts, Kind::Stock] {
        let names: Vec<_> =
            tables.iter().filter(|table| table.2 == kind).map(|table| format!("\"{}\"", table.0.name)).collect();
        if names.len() > 1 {
            return Err(refusal(format!(
                "the worksheets {} each hold a list; name the sheet to read",
                names.join(", ")
            )));
        }
    }
    let unit = options.unit.unwrap_or_else(|| units::unit_of(tables.iter().map(|table| (table.0, &table.1))));
    let mut list = CutList { unit, parts: Vec::new(), stock: Vec::new(), warnings: Vec::new() };
    for (grid, layout, kind) in &tables {
        entries::read(grid, layout, *kind, options, &mut list, &mut notes);
    }
    if notes.faults.is_empty() && list.parts.is_empty() && list.stock.is_empty() {
        return Err(refusal("the file has a header, but no rows with sizes"));
    }
    if !notes.faults.is_empty() {
        return Err(abridged(notes.faults, |more| Fault::new("", format!("and {more} more faults"))).into());
    }
    Ok(CutList { warnings: abridged(notes.warnings, |more| format!("and {more} more warnings")), ..list })
}

fn abridged<T>(mut messages: Vec<T>, rest: impl Fn(usize) -> T) -> Vec<T> {
    if messages.len() > MOST_MESSAGES {
        let more = messages.split_off(MOST_MESSAGES).len();
        messages.push(rest(more));
    }
    messages
}

/// Reads a file from standard input for the API, and prints the list or its faults.
pub fn process_main(options: &str) -> anyhow::Result<()> {
    let mut file = Vec::new();
    std::io::stdin().read_to_end(&mut file)?;
    let result = read(&file, &serde_json::from_str(options)?).map_err(|invalid| invalid.faults);
    Ok(std::io::Write::write_all(&mut std::io::stdout(), &serde_json::to_vec(&result)?)?)
}

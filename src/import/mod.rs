//! Cut lists and stock lists from spreadsheets and from other programs' exports.
//!
//! Nothing is guessed silently: what cannot be read for sure is a fault with its row and column, and what is passed
//! over or assumed is a warning.

mod advice;
mod columns;
mod dates;
mod entries;
mod grid;
mod notes;
mod numbers;
mod preview;
mod ptx;
mod reading;
mod tables;
mod template;
#[cfg(test)]
mod tests;
mod units;
mod vocabulary;

use crate::subprocess::REFUSED;
use advice::Advice;
pub use advice::Spelling;
pub use entries::{Board, Profile, ProfileHeight};
use grid::{Grid, text, workbook};
use notes::Notes;
use offcut_model::{Fault, Invalid, Length, Unit};
use preview::TablePreview;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::io::{Read, Write};
use utoipa::{IntoParams, ToSchema};

pub const PROCESS_COMMAND: &str = "import-process";
pub const MOST_BYTES: usize = 16 << 20;

/// What settles a file that does not speak for itself.
#[derive(Clone, Default, Serialize, Deserialize, IntoParams, ToSchema, clap::Args)]
#[schema(as = ReadingOptions)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
#[command(next_help_heading = "Reading spreadsheets")]
#[group(id = "reading")]
pub struct Options {
    /// A template, which holds the other options for one kind of file. Each that is given here replaces its own.
    #[arg(long, value_name = "FILE")]
    #[schema(ignore)]
    pub template: Option<String>,
    /// The unit of sizes that name none, and of the result: mm, cm, m or in.
    #[arg(long)]
    #[param(inline)]
    pub unit: Option<Unit>,
    /// The unit to expect of a file that names none, unless its sizes speak against it. By default mm.
    #[arg(long, value_name = "UNIT")]
    #[param(inline)]
    pub usual_unit: Option<Unit>,
    /// The decimal mark.
    #[arg(long)]
    #[param(inline)]
    pub decimal: Option<Mark>,
    /// The order of day, month and year in due dates such as 04/03/27.
    #[arg(long, value_name = "ORDER")]
    #[param(inline)]
    pub dates: Option<DateOrder>,
    /// What the list calls an end that is not mitred, where its angles do not show that.
    #[arg(long, value_name = "DEGREES")]
    #[param(inline)]
    pub square_end: Option<SquareEnd>,
    /// The unit of weights that name none.
    #[arg(long, value_name = "UNIT")]
    #[param(inline)]
    pub weight_unit: Option<WeightUnit>,
    /// Whether a list with a width is one of rolls to slit, or of reels. By default its headers decide.
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub slit: Option<bool>,
    /// The worksheet to read, by its name.
    #[arg(long = "worksheet", id = "worksheet", value_name = "NAME")]
    pub sheet: Option<String>,
    /// Columns by header, letter or number, such as `length=Länge,width=C,quantity=4`. A table's number may stand in
    /// front, as in `2:length=B`.
    #[arg(long)]
    pub columns: Option<String>,
    /// Each row holds several parts, and `columns` names the columns of each, as in `length=B,length=C`.
    #[arg(long)]
    #[param(inline)]
    pub repeat: Option<Repeat>,
    /// The list lies on its side, with a part in each column. Its rows are then named as columns: row 2 is B.
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub transpose: Option<bool>,
    /// The number of the row that holds the header, or 0 for a list without one. By default it is looked for.
    #[arg(long, value_name = "ROW")]
    pub header_row: Option<usize>,
    /// Columns to pass over, by header, letter or number, such as `Notes,F,2:C`.
    #[arg(long, value_name = "COLUMNS")]
    pub ignore: Option<String>,
    /// What a table lists, or its unit, by its number in the file, such as `1:parts,1:in,2:stock,3:skip`.
    #[arg(long)]
    pub tables: Option<String>,
    /// What becomes of a workbook's hidden rows. By default they are skipped, with a warning.
    #[arg(long)]
    #[param(inline)]
    pub hidden: Option<Hidden>,
    /// What becomes of the columns that are not read. By default they are dropped.
    #[arg(long)]
    #[param(inline)]
    pub unread: Option<Unread>,
    /// The encoding of a text file, such as `windows-1250`.
    #[arg(long)]
    pub encoding: Option<String>,
    /// What the rows are. By default parts, unless a worksheet's name, a title or a type column says stock.
    #[arg(long)]
    #[param(inline)]
    pub kind: Option<Kind>,
    /// Also returns the first rows with what each column was taken as, and lists faults instead of refusing the file.
    #[arg(skip)]
    #[schema(ignore)]
    pub preview: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Repeat {
    /// All parts of a row have its material.
    Parts,
    /// The header of each part's first column names its material, or its section.
    Materials,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Unread {
    Drop,
    /// Each entry keeps them as its `metadata`, by their headers.
    Metadata,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Hidden {
    Skip,
    Read,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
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
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
pub enum SquareEnd {
    /// Each angle is the saw's swing from square.
    #[serde(rename = "0")]
    #[value(name = "0")]
    Zero,
    /// Each angle is the one inside the piece.
    #[serde(rename = "90")]
    #[value(name = "90")]
    Ninety,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum WeightUnit {
    Kg,
    T,
    Lb,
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
    #[schema(value_type = Vec<offcut_model::Part>)]
    pub parts: Vec<Value>,
    #[schema(value_type = Vec<offcut_model::Stock>)]
    pub stock: Vec<Value>,
    /// The parts' orders that have a due date, for a job's `orders`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<offcut_model::job::Order>)]
    pub orders: Vec<Value>,
    /// The patterns of a PTX file, for a job's `keep` or `start`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(value_type = Vec<offcut_model::job::GivenPattern>)]
    pub patterns: Vec<Value>,
    /// The saw's kerf, where the file gives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kerf: Option<Length>,
    /// The saw's rules for each material, where a PTX file gives them, for a job's `materials`.
    #[serde(skip_serializing_if = "serde_json::Map::is_empty")]
    #[schema(value_type = HashMap<String, Value>)]
    pub materials: serde_json::Map<String, Value>,
    /// Where a list of parts gives the height of their profiles. Mitres need it as the `height` of the stock.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub heights: Vec<ProfileHeight>,
    /// The materials whose thickness the file gives.
    #[serde(skip)]
    pub boards: Vec<Board>,
    /// The materials of bars whose section the file gives.
    #[serde(skip)]
    pub profiles: Vec<Profile>,
    /// All that was assumed, and then the rows and columns that were passed over.
    pub warnings: Vec<String>,
    /// With `preview`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tables: Vec<TablePreview>,
    /// With `preview`: the tables that are not read.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skipped_tables: Vec<TablePreview>,
    /// With `preview`: the names of a workbook's worksheets.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub worksheets: Vec<String>,
    /// With `preview`, where the faults are doubts, and the file's own numbers suggest the answers.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(inline)]
    pub advice: Option<Advice>,
    /// With `preview`: why the file cannot be read as it is. There are then no parts and no stock.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub faults: Vec<Fault>,
}

fn refusal(code: &str, detail: impl Into<String>) -> Invalid {
    Fault::of(code, "", detail).into()
}

/// Such as "the file has more than the limit of 2000 tables".
fn too_many(subject: &str, most: usize, things: &str) -> Fault {
    Fault::over_limit("", format!("{subject} has more than the limit of {most} {things}"), things, most)
}

fn bad_option(name: &str, detail: impl Into<String>) -> Fault {
    Fault::of("bad_parameter", "", detail).with("parameter", name)
}

pub fn read(file: &[u8], options: &Options) -> Result<CutList, Invalid> {
    read_for(file, options, Spelling::Flags)
}

/// A refusal gives its advice in this `spelling`.
pub fn read_for(file: &[u8], options: &Options, spelling: Spelling) -> Result<CutList, Invalid> {
    if file.len() > MOST_BYTES {
        let detail = format!("the file is larger than the limit of {} MiB", MOST_BYTES >> 20);
        return Err(Fault::over_limit("", detail, "bytes", MOST_BYTES).into());
    }
    let mut notes = Notes::default();
    notes.spelling = spelling;
    let mut grids = match (workbook::is_workbook(file), &options.sheet, &options.encoding) {
        (true, _, Some(_)) => {
            return Err(bad_option("encoding", "an encoding applies to text files, and this is a workbook").into());
        }
        (false, Some(_), _) => {
            return Err(bad_option("sheet", "a sheet applies to workbooks, and this is a text file").into());
        }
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
    if grids.is_empty() {
        return Err(refusal("empty", "the file is empty"));
    }
    if options.transpose == Some(true) {
        grids = grids.into_iter().map(Grid::transposed).collect::<Result<_, _>>()?;
    }
    let grids: Vec<_> = grids.into_iter().flat_map(tables::beside::split).collect();
    let list = reading::read(&grids, options, notes)?;
    let names = grids.into_iter().map(|grid| grid.name);
    let mut worksheets: Vec<_> = names.filter(|name| !name.is_empty() && options.preview == Some(true)).collect();
    worksheets.dedup();
    Ok(CutList { worksheets, ..list })
}

fn finished(list: CutList, mut notes: Notes) -> Result<CutList, Invalid> {
    if !notes.faults.is_empty() {
        return Err(notes.take_faults().into());
    }
    if list.parts.is_empty() && list.stock.is_empty() {
        return Err(refusal("no_rows", "the file has a header, but no rows with sizes"));
    }
    Ok(CutList { warnings: notes.take_warnings(), ..list })
}

/// Reads a file from standard input for the API, and prints the list, or else its faults on standard error.
pub fn process_main(options: &str) -> anyhow::Result<()> {
    let mut file = Vec::new();
    std::io::stdin().read_to_end(&mut file)?;
    match read_for(&file, &serde_json::from_str(options)?, Spelling::Query) {
        Ok(list) => std::io::stdout().write_all(&serde_json::to_vec(&list)?)?,
        Err(invalid) => write!(std::io::stderr(), "{REFUSED}{}", serde_json::to_string(&invalid.faults)?)?,
    }
    Ok(())
}

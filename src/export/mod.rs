//! A plan on paper, on labels, in CAD and in spreadsheets.

mod book;
mod dxf;
mod fonts;
mod labels;
mod lists;
mod pdf;
mod scene;
mod svg;
pub mod table;
mod view;

use offcut_solver::{Job, Plan};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
pub use view::{View, rounded};

pub const DEFAULT_MOST_PIECES: u64 = 100_000;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Json,
    Svg,
    Pdf,
    Dxf,
    Csv,
    Xlsx,
    /// A PDF with a label for each piece.
    Labels,
}

impl Format {
    pub fn file_name(self) -> &'static str {
        ["plan.json", "plan.svg", "plan.pdf", "plan.dxf", "plan.csv", "plan.xlsx", "labels.pdf"][self as usize]
    }
}

#[derive(Clone, Default, PartialEq, Deserialize, IntoParams, clap::Args)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
#[group(id = "exporting")]
pub struct Options {
    /// The plan at this index of the front, from 0.
    #[arg(long, value_name = "N")]
    #[param(minimum = 0)]
    point: Option<u32>,
    /// For the PDF, the SVG and labels: Letter for jobs in inches, and A4 for others, by default.
    #[arg(long)]
    #[param(inline)]
    paper: Option<Paper>,
    /// For CSV: which list. The pieces, by default.
    #[arg(long)]
    #[param(inline)]
    list: Option<List>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
enum Paper {
    A4,
    Letter,
    /// A thermal roll, for labels only.
    Roll,
}

#[derive(Clone, Copy, PartialEq, Deserialize, ToSchema, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
enum List {
    Pieces,
    Stock,
    Offcuts,
}

/// The caller has asked for something that this plan or this format does not have.
#[derive(Debug)]
pub struct Refusal(String);

impl std::fmt::Display for Refusal {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Refusal {}

impl Options {
    pub fn suit(&self, format: Format) -> Result<(), Refusal> {
        let why = match (self.paper, format) {
            _ if self.list.is_some() && format != Format::Csv => "list applies to CSV only",
            (Some(Paper::Roll), Format::Svg | Format::Pdf) => "a thermal roll is for labels only",
            (Some(_), Format::Json | Format::Dxf | Format::Csv | Format::Xlsx) => {
                "paper applies to the PDF, the SVG and labels only"
            }
            _ => return Ok(()),
        };
        Err(Refusal(why.into()))
    }
}

pub fn render(job: &Job, whole: &Plan, format: Format, options: &Options, most_pieces: u64) -> anyhow::Result<Vec<u8>> {
    options.suit(format)?;
    let plan = match options.point.map(|point| whole.front.get(point as usize)) {
        None => whole,
        Some(Some(point)) => point,
        Some(None) if whole.front.is_empty() => {
            Err(Refusal("the plan has no front; a job with goal.tradeoff gets one when it ends".into()))?
        }
        Some(None) => Err(Refusal(format!("the front's points are 0 to {}", whole.front.len() - 1)))?,
    };
    let view = View::new(job, plan);
    let pieces = if format == Format::Labels { view.pieces_cut() } else { view.pieces_drawn() };
    if pieces > most_pieces && format != Format::Json {
        Err(Refusal(format!("this export would hold {pieces} pieces; the limit is {most_pieces}")))?;
    }
    let paper = options.paper.unwrap_or(if job.unit() == offcut_solver::Unit::In { Paper::Letter } else { Paper::A4 });
    match format {
        Format::Json => Ok([serde_json::to_vec(plan)?, b"\n".into()].concat()),
        Format::Svg => Ok(svg::render(view.title(), &book::pages(&view, &whole.front, paper)).into_bytes()),
        Format::Pdf => pdf::render(view.title(), book::pages(&view, &whole.front, paper)),
        Format::Labels => pdf::render(view.title(), labels::pages(&view, paper)),
        Format::Dxf => dxf::render(&view),
        Format::Csv => lists::table(&view, options.list.unwrap_or(List::Pieces)).csv(),
        Format::Xlsx => {
            table::workbook(&[List::Pieces, List::Stock, List::Offcuts].map(|list| lists::table(&view, list)))
        }
    }
}

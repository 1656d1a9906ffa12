//! The options that settle a file's doubts as its own numbers suggest, as one line.

use super::{Mark, Options};
use serde::Serialize;
use utoipa::ToSchema;

/// A question says what this many of its answers mean.
const MOST_MEANINGS: usize = 12;

/// An entry of an option, and what it means in words.
#[derive(Clone, PartialEq)]
pub enum Answer {
    Column { option: String, meaning: String },
    Decimal(Mark),
}

/// How the caller writes options.
#[derive(Clone, Copy, Default)]
pub enum Spelling {
    Query,
    #[default]
    Flags,
    /// For the stock list beside a list of parts.
    StockFlags,
}

/// The options that settle every doubt as the file's own numbers suggest. Each replaces the one that was sent.
#[derive(Debug, Serialize, ToSchema)]
pub struct Advice {
    /// What they mean, in words.
    meaning: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    columns: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ignore: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tables: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    decimal: Option<Mark>,
}

impl Spelling {
    pub fn of(self, name: &str, value: &str) -> String {
        match self {
            Spelling::Query => format!("{name}={}", for_a_query(value)),
            Spelling::StockFlags if name != "decimal" => format!("--stock-{name} {}", for_a_shell(value)),
            _ => format!("--{name} {}", for_a_shell(value)),
        }
    }
}

impl Answer {
    pub fn apply(&self, options: &mut Options) {
        match self {
            Answer::Column { option, .. } => {
                options.columns =
                    Some(options.columns.take().map_or(option.clone(), |given| format!("{given},{option}")));
            }
            Answer::Decimal(mark) => options.decimal = Some(*mark),
        }
    }

    fn meaning(&self) -> String {
        match self {
            Answer::Column { meaning, .. } => meaning.clone(),
            Answer::Decimal(Mark::Point) => "the comma marks thousands".into(),
            Answer::Decimal(Mark::Comma) => "the point marks thousands".into(),
        }
    }
}

impl Advice {
    pub fn new(answers: &[Answer], settled: Options) -> Advice {
        let mut meaning: Vec<_> = answers.iter().map(Answer::meaning).collect();
        meaning.dedup();
        meaning.truncate(MOST_MEANINGS);
        let Options { columns, ignore, tables, decimal, .. } = settled;
        Advice { meaning, columns, ignore, tables, decimal }
    }

    pub fn sentence(&self, spelling: Spelling) -> String {
        let decimal = self.decimal.map(|mark| mark.name().to_string());
        let options =
            [("columns", &self.columns), ("ignore", &self.ignore), ("tables", &self.tables), ("decimal", &decimal)];
        let spelt = |(name, value): (&str, &Option<String>)| Some(spelling.of(name, value.as_ref()?));
        let joint = if matches!(spelling, Spelling::Query) { "&" } else { " " };
        let line = options.into_iter().filter_map(spelt).collect::<Vec<_>>().join(joint);
        format!("most likely {}. If so, these options settle it all: {line}", self.meaning.join(", "))
    }
}

fn is_plain(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"=,:_".contains(&byte)
}

fn for_a_shell(value: &str) -> String {
    if value.bytes().all(is_plain) { value.into() } else { format!("'{}'", value.replace('\'', r"'\''")) }
}

fn for_a_query(value: &str) -> String {
    value.bytes().map(|byte| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") }).collect()
}

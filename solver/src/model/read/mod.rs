//! From JSON to a validated job, naming every fault in one pass.

mod fields;
mod json;
mod sections;

use super::fault::{Fault, Invalid};
use super::job::{Catalogue, Job};
use super::length::Unit;
use super::{plan::Plan, validate};
use fields::Reader;
pub use json::parse_json;
use serde_json::Value;

/// How large a job may be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Entries of `parts`.
    pub part_types: usize,
    /// Entries of `stock`.
    pub stock_types: usize,
    /// Pieces in the whole order, optional ones too.
    pub pieces: u64,
    /// Seconds of `solver.time_limit`.
    pub time_limit: f64,
    /// Levels of nested arrays and objects.
    pub nesting: usize,
    /// JSON values in one document, which bounds the memory that it takes.
    pub values: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            part_types: 50_000,
            stock_types: 2_000,
            pieces: 100_000_000,
            time_limit: 3600.0,
            nesting: 32,
            values: 2_000_000,
        }
    }
}

impl Job {
    /// Reads a job that lists its own stock, under the default limits.
    ///
    /// # Errors
    /// Every fault of the job, each with its JSON pointer.
    pub fn from_json(text: &str) -> Result<Job, Invalid> {
        let limits = Limits::default();
        Job::from_value(&parse_json(text.as_bytes(), &limits)?, None, &limits)
    }

    /// Reads a job. Where it names a `catalogue`, the caller looks that up and passes it.
    ///
    /// # Errors
    /// Every fault of the job, each with its JSON pointer.
    pub fn from_value(document: &Value, catalogue: Option<&Catalogue>, limits: &Limits) -> Result<Job, Invalid> {
        let mut reader = Reader::new(limits);
        let job = sections::job(&mut reader, document, catalogue);
        let (mut faults, warnings) = reader.finish();
        let Some(read) = job else { return Err(faults.into()) };
        validate::job(&read.job, &read.places, limits, &mut faults);
        if faults.is_empty() { Ok(Job { warnings, ..read.job }) } else { Err(faults.into()) }
    }
}

impl Plan {
    /// Reads anyone's plan. Fields that it does not know are the other solver's own, and are not checked.
    ///
    /// # Errors
    /// The first field that is missing or of the wrong form.
    pub fn from_value(document: &Value) -> Result<Plan, Invalid> {
        serde_path_to_error::deserialize(document).map_err(|error| {
            let steps = error.path().iter().map(|step| format!("/{}", step.to_string().trim_matches(['[', ']'])));
            Fault::new(steps.collect::<String>(), error.inner().to_string()).into()
        })
    }
}

impl Catalogue {
    /// Reads `{name, unit, stock}`.
    ///
    /// # Errors
    /// Every fault of the catalogue, each with its JSON pointer.
    pub fn from_value(document: &Value, limits: &Limits) -> Result<Catalogue, Invalid> {
        let mut reader = Reader::new(limits);
        let read = sections::catalogue(&mut reader, document);
        let (mut faults, _) = reader.finish();
        let Some((catalogue, places)) = read else { return Err(faults.into()) };
        validate::stock(&catalogue.stock, &places, &mut faults);
        if faults.is_empty() { Ok(catalogue) } else { Err(faults.into()) }
    }

    fn stock_in(&self, unit: Unit, reader: &mut Reader) -> Vec<(super::job::Stock, String)> {
        let stock = serde_json::to_value(&self.stock).unwrap_or_else(|error| {
            reader.report(Fault::new("/catalogue", error.to_string()));
            Value::Null
        });
        reader.convert(self.unit, unit);
        let mut stock = sections::stock_list(reader, &stock, "/catalogue/stock");
        reader.convert(unit, unit);
        for (roll, _) in stock.iter_mut().filter(|(stock, _)| stock.is_roll()) {
            roll.cost = roll.cost.map(|cost| cost * unit.metres() / self.unit.metres());
        }
        stock
    }
}

/// The pointers of the parts and the stock that were read without a fault.
pub(super) struct Places {
    pub parts: Vec<String>,
    pub stock: Vec<String>,
    /// Whether all stock was read, so that a part which fits none of it surely fits no stock.
    pub all_stock: bool,
}

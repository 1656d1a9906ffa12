//! From JSON to a validated job, naming every fault in one pass.

use super::fault::{Fault, Invalid};
use super::fields::Reader;
pub use super::fields::{Limits, json::parse_json};
use super::job::{Catalogue, Job, Stock, StockKind};
use super::plan::Plan;
use super::validate::{self, Places};
use serde_json::Value;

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
        let listed = document["stock"].as_array().map_or(&[][..], Vec::as_slice);
        let names_catalogue = !document["catalogue"].is_null();
        let catalogue = catalogue.filter(|_| names_catalogue);
        let stored = catalogue.map_or(&[][..], Catalogue::stock);

        let mut reader = Reader::new(limits);
        reader.has_bars = listed.iter().any(|stock| stock["kind"] == StockKind::Bar.name())
            || stored.iter().any(|stock| stock.kind == StockKind::Bar);
        let Some(mut job) = reader.object(document, "", Job::read_fields) else {
            return Err(reader.take_faults().into());
        };
        match catalogue {
            Some(catalogue) => catalogue.add_stock_to(&mut job, &mut reader),
            None if job.catalogue.is_some() => {
                reader.report(Fault::new("/catalogue", "no stored catalogue has this id"))
            }
            None if document["stock"].is_null() && !names_catalogue => {
                reader.report(Fault::new("/stock", "either stock or a catalogue is required"));
            }
            None => {}
        }
        job.catalogue = None;

        let is_missing_catalogue = names_catalogue && catalogue.is_none();
        let mut places_of = |list| reader.places.remove(list).unwrap_or_default();
        let places = Places {
            parts: places_of("parts"),
            stock: places_of("stock"),
            groups: places_of("groups"),
            all_parts: document["parts"].as_array().is_some_and(|parts| parts.len() == job.parts.len()),
            all_stock: !job.stock.is_empty() && job.stock.len() == listed.len() + stored.len() && !is_missing_catalogue,
        };
        let mut findings = validate::Findings { faults: reader.take_faults(), warnings: reader.warnings };
        validate::job(&job, &places, limits, &mut findings);
        job.warnings = findings.warnings;
        if findings.faults.is_empty() { Ok(job) } else { Err(findings.faults.into()) }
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
        let catalogue = reader.object(document, "", Catalogue::read_fields);
        let mut faults = reader.take_faults();
        let Some(catalogue) = catalogue else { return Err(faults.into()) };
        validate::stock(&catalogue.stock, &reader.places.remove("stock").unwrap_or_default(), &mut faults);
        if faults.is_empty() { Ok(catalogue) } else { Err(faults.into()) }
    }

    /// Puts the catalogue's stock, in the job's unit, before the job's own.
    fn add_stock_to(&self, job: &mut Job, reader: &mut Reader) {
        if self.stock.is_empty() && job.stock.is_empty() {
            return reader.report(Fault::new("/catalogue", "the catalogue holds no stock"));
        }
        let mut stock = Vec::new();
        let mut pointers = Vec::new();
        reader.written_in = self.unit;
        for (index, stored) in self.stock.iter().enumerate() {
            let pointer = format!("/catalogue/stock/{index}");
            let converted =
                if self.unit == job.unit { Some(stored.clone()) } else { converted(stored, &pointer, reader) };
            if let Some(converted) = converted {
                stock.push(converted);
                pointers.push(pointer);
            }
        }
        job.stock.splice(..0, stock);
        reader.places.entry("stock").or_default().splice(..0, pointers);
    }
}

/// The stock in the reader's unit, by reading its JSON again.
fn converted(stock: &Stock, pointer: &str, reader: &mut Reader) -> Option<Stock> {
    let written = serde_json::to_value(stock).unwrap_or_default();
    let mut stock = reader.object(&written, pointer, Stock::read)?;
    if stock.is_roll() {
        stock.cost = stock.cost.map(|cost| cost * reader.unit.metres() / reader.written_in.metres());
    }
    Some(stock)
}

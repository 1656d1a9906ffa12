//! A job from the command line: a JSON file, or a cut list with its stock and rules as flags.

use crate::import::{self, CutList, Kind};
use crate::settings::{MIB, cores};
use anyhow::{Context, anyhow, bail};
use offcut_solver::{Invalid, Job, Limits};
use serde_json::{Value, json};
use std::io::Read;
use std::path::{Path, PathBuf};

const MOST_JSON_BYTES: usize = 512 * MIB;

#[derive(clap::Args)]
pub struct Input {
    /// A job as JSON, or a cut list as CSV, TSV, xlsx, xls or ods; - for standard input.
    pub job: PathBuf,
    /// Seconds to search, instead of the job's own limit.
    #[arg(long, value_name = "S")]
    time_limit: Option<f64>,
    /// A budget of search steps instead of a time, which makes the plan repeatable.
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[arg(long)]
    seed: Option<u64>,
    #[arg(long, value_parser = clap::builder::PossibleValuesParser::new(offcut_solver::ALGORITHMS), hide_possible_values = true)]
    algorithm: Option<String>,
    /// A stock list as CSV, TSV, xlsx, xls or ods, instead of the job's stock.
    #[arg(long, value_name = "FILE")]
    stock: Option<PathBuf>,
    /// A sheet size in unlimited supply for every material, such as 2800x2070. May be repeated.
    #[arg(long, value_name = "LENGTHxWIDTH")]
    sheet: Vec<String>,
    /// The width of the blade, such as 3.2 or 1/8.
    #[arg(long)]
    kerf: Option<String>,
    /// The trim on each side of all stock that gives none.
    #[arg(long)]
    trim: Option<String>,
    #[arg(long)]
    stages: Option<u64>,
    /// Lets every part turn that does not say otherwise.
    #[arg(long)]
    rotate: bool,
    #[command(flatten)]
    reading: import::Options,
}

fn bytes(path: &Path, most: usize) -> anyhow::Result<Vec<u8>> {
    let read = || {
        let source: Box<dyn Read> =
            if path == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
        let mut bytes = Vec::new();
        source.take(most as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > most { Err(anyhow!("it is larger than the limit of {} MiB", most / MIB)) } else { Ok(bytes) }
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// The faults, one a line.
pub fn listed(invalid: Invalid) -> anyhow::Error {
    anyhow!("{}", invalid.faults.iter().map(|fault| format!("\n  {fault}")).collect::<String>())
}

fn unreadable(path: &Path) -> impl FnOnce(Invalid) -> anyhow::Error {
    move |invalid| listed(invalid).context(format!("cannot read {}", path.display()))
}

pub fn json(path: &Path, limits: &Limits) -> anyhow::Result<Value> {
    offcut_solver::parse_json(&bytes(path, MOST_JSON_BYTES)?, limits).map_err(unreadable(path))
}

pub fn cut_list(path: &Path, options: &import::Options) -> anyhow::Result<CutList> {
    import::read(&bytes(path, import::MOST_BYTES)?, options).map_err(unreadable(path))
}

pub fn validated(document: &Value, path: &Path) -> anyhow::Result<Job> {
    if !document["catalogue"].is_null() && document["stock"].is_null() {
        bail!("/catalogue: catalogues are stored in the service; here, give the stock itself, or --stock or --sheet");
    }
    let job = Job::from_value(document, None, &Limits::default())
        .map_err(listed)
        .with_context(|| format!("{} is not a valid job", path.display()))?;
    job.warnings().iter().for_each(|warning| warn(path, &warning.to_string()));
    Ok(job)
}

fn warn(path: &Path, warning: &str) {
    eprintln!("warning: {}: {}", path.display(), super::printable(warning));
}

/// Sets a field of a section, unless the document is too malformed to have one, which validation then reports.
pub fn set(document: &mut Value, section: &str, field: &str, value: Value) {
    let Some(section) = document.as_object_mut().map(|job| job.entry(section).or_insert(Value::Null)) else { return };
    if section.is_null() || section.is_object() {
        section[field] = value;
    }
}

fn default_all(list: Option<&mut Value>, field: &str, value: &Value) {
    for entry in list.and_then(Value::as_array_mut).into_iter().flatten().filter_map(Value::as_object_mut) {
        entry.entry(field).or_insert_with(|| value.clone());
    }
}

impl Input {
    pub fn threads(&self) -> usize {
        self.threads.map_or_else(cores, usize::from)
    }

    /// The job with every flag applied, not yet validated.
    pub fn document(&self) -> anyhow::Result<Value> {
        let mut job = self.file()?;
        if job.is_object() && (self.stock.is_some() || !self.sheet.is_empty()) {
            job["stock"] = self.stock_from_flags(&job)?.into();
            job["catalogue"] = Value::Null;
        }
        let flags = [
            ("solver", "time_limit", json!(self.time_limit)),
            ("solver", "iterations", json!(self.iterations)),
            ("solver", "seed", json!(self.seed)),
            ("solver", "threads", json!(self.threads)),
            ("solver", "algorithm", json!(self.algorithm)),
            ("cutting", "kerf", json!(self.kerf.as_ref().map(|kerf| kerf.replace(',', ".")))),
            ("cutting", "stages", json!(self.stages)),
        ];
        if self.iterations.is_some() {
            set(&mut job, "solver", "time_limit", Value::Null);
        }
        flags
            .into_iter()
            .filter(|flag| !flag.2.is_null())
            .for_each(|(section, field, value)| set(&mut job, section, field, value));
        self.trim.iter().for_each(|trim| default_all(job.get_mut("stock"), "trim", &json!(trim)));
        if self.rotate {
            default_all(job.get_mut("parts"), "rotate", &json!(true));
        }
        Ok(job)
    }

    fn file(&self) -> anyhow::Result<Value> {
        let (path, bytes) = (&self.job, bytes(&self.job, MOST_JSON_BYTES)?);
        let first = bytes.iter().find(|byte| byte.is_ascii_graphic());
        if path.extension().is_some_and(|extension| extension == "json") || matches!(first, Some(b'{' | b'[')) {
            if self.stock.is_none() && json!(self.reading) != json!(import::Options::default()) {
                bail!("the options for reading spreadsheets do not apply to a job in JSON");
            }
            return offcut_solver::parse_json(&bytes, &Limits::default()).map_err(unreadable(path));
        }
        let list = import::read(&bytes, &self.reading).map_err(unreadable(path))?;
        list.warnings.iter().for_each(|warning| warn(path, warning));
        if list.stock.is_empty() && self.stock.is_none() && self.sheet.is_empty() {
            bail!("{} lists no stock; add --sheet 2800x2070, or --stock FILE", path.display());
        }
        let name = path.file_stem().filter(|stem| *stem != "-").map(|stem| stem.to_string_lossy());
        Ok(json!({"name": name, "unit": list.unit, "parts": list.parts, "stock": list.stock}))
    }

    fn stock_from_flags(&self, job: &Value) -> anyhow::Result<Vec<Value>> {
        let mut stock = Vec::new();
        if let Some(path) = &self.stock {
            let options =
                import::Options { kind: Some(Kind::Stock), sheet: None, columns: None, ..self.reading.clone() };
            let list = cut_list(path, &options)?;
            list.warnings.iter().for_each(|warning| warn(path, warning));
            stock = list.stock;
            // The two files need not share a unit, so each size carries its own.
            for (_, size) in stock
                .iter_mut()
                .filter_map(Value::as_object_mut)
                .flatten()
                .filter(|(name, _)| ["length", "width", "trim"].contains(&name.as_str()))
            {
                *size = format!("{size} {}", list.unit.symbol()).into();
            }
        }
        let mut materials = Vec::new();
        for material in job["parts"].as_array().into_iter().flatten().map(|part| &part["material"]) {
            materials.extend((!materials.contains(&material)).then_some(material));
        }
        if let [only] = materials[..]
            && stock.iter().all(|entry| entry["material"].is_null())
        {
            stock.iter_mut().for_each(|entry| entry["material"] = only.clone());
        }
        for size in &self.sheet {
            let (length, width) = size
                .split_once(['x', 'X', '×', '*'])
                .with_context(|| format!("--sheet {size}: write it like 2800x2070"))?;
            for material in &materials {
                let id = material.as_str().map_or_else(|| size.clone(), |material| format!("{material} {size}"));
                stock.push(json!({"id": id, "length": length, "width": width, "material": material}));
            }
        }
        Ok(stock)
    }
}

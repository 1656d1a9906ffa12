//! What 0.1.0 released.

use crate::prelude::*;
use offcut_solver::*;
use std::error::Error;
use std::ops::{Add, Sub};
use std::str::FromStr;
use std::sync::atomic::AtomicBool;
use utoipa::PartialSchema;

const _: fn(&Job, &Plan) -> Result<Metrics, Invalid> = check;
const _: fn(&Value, &Limits) -> Result<Catalogue, Invalid> = Catalogue::from_value;
const _: f64 = DEFAULT_TIME_LIMIT;
const _: fn(&Job) -> Option<&str> = Job::name;
const _: fn(&Job) -> Option<&Value> = Job::metadata;
const _: fn(&Job) -> Unit = Job::unit;
const _: fn(&Job) -> &[Part] = Job::parts;
const _: fn(&Job) -> &[Stock] = Job::stock;
const _: fn(&Job) -> Length = Job::kerf;
const _: fn(&Job) -> Option<f64> = Job::time_limit;
const _: fn(&Job) -> &[Fault] = Job::warnings;
const _: fn(&str) -> Result<Job, Invalid> = Job::from_json;
const _: fn(&Value, Option<&Catalogue>, &Limits) -> Result<Job, Invalid> = Job::from_value;
const _: fn(&Part) -> (Length, Length) = Part::cut_size;
const _: fn(&Part, bool) -> (Length, Length) = Part::placed_size;
const _: Length = Length::ZERO;
const _: fn(&str, Unit) -> Result<Length, String> = Length::parse;
const _: fn(Length) -> f64 = Length::to_f64;
const _: fn(Length, Unit) -> String = Length::spoken;
const _: fn(Unit) -> &'static str = Unit::symbol;
const _: fn(Unit) -> f64 = Unit::metres;
const _: &[&str] = ALGORITHMS;
const _: fn(&Placement) -> Rect = Placement::rect;
const _: fn(&Value) -> Result<Plan, Invalid> = Plan::from_value;
const _: fn(&[u8], &Limits) -> Result<Value, Invalid> = parse_json;
const _: fn(usize) -> Control<'static> = Control::new;
const _: for<'a> fn(Control<'a>, &'a AtomicBool) -> Control<'a> = |control, stop| control.stopped_by(stop);
const _: fn(&Job, Control) -> Result<Plan, Unsolved> = solve;

fields!(Fault { pointer: String, detail: String });
fields!(Invalid { faults: Vec<Fault>, malformed: bool });
fields!(Part {
    id: String, length: Length, width: Length, quantity: u64, max_quantity: u64, value: f64, rotate: bool,
    edging: Sides, material: Option<String>, label: Option<String>, order: Option<String>
});
fields!(Sides { left: Length, right: Length, bottom: Length, top: Length });
fields!(Stock {
    id: String, kind: StockKind, length: Option<Length>, width: Length, quantity: Option<u64>, cost: Option<f64>,
    trim: Sides, defects: Vec<Rect>, use_first: bool, material: Option<String>
});
fields!(Metrics {
    sheets: u64, patterns: u64, stock_area: f64, part_area: f64, waste_area: f64, waste_percent: f64, cost: f64,
    objective: f64, lower_bound: Option<f64>, gap_percent: Option<f64>, optimal: bool, pieces: u64, cuts: u64,
    cut_length: f64, offcut_area: f64, edging_length: f64, by_stock: Vec<Usage>, by_material: Vec<Usage>
});
fields!(Usage {
    stock: Option<String>, material: Option<String>, sheets: u64, roll_length: f64, patterns: u64, stock_area: f64,
    part_area: f64, waste_area: f64, waste_percent: f64, offcut_area: f64, cost: f64, pieces: u64, cuts: u64,
    cut_length: f64, edging_length: f64
});
fields!(Cut { stage: u32, direction: Direction, at: Length, from: Length, to: Length });
fields!(Lane { part: String, y: Length, rotated: bool, pieces: u64 });
fields!(Pattern { stock: String, count: u64, placements: Vec<Placement>, cuts: Vec<Cut>, offcuts: Vec<Rect> });
fields!(Placement { part: String, x: Length, y: Length, length: Length, width: Length, rotated: bool });
fields!(Plan {
    name: Option<String>, metadata: Option<Value>, unit: Option<Unit>, algorithm: String, ended: Option<Ending>,
    patterns: Vec<Pattern>, runs: Vec<Run>, unplaced: Vec<Unplaced>, remnants: Vec<Remnant>, metrics: Metrics,
    front: Vec<Plan>
});
fields!(Remnant {
    id: String, length: Length, width: Length, quantity: u64, cost: Option<f64>, material: Option<String>,
    defects: Vec<Rect>, use_first: bool
});
fields!(Run { stock: String, length: Length, lanes: Vec<Lane> });
fields!(Unplaced { part: String, quantity: u64 });
fields!(Limits { part_types: usize, stock_types: usize, pieces: u64, time_limit: f64, nesting: usize, values: usize });
fields!(Rect { x: Length, y: Length, length: Length, width: Length });
fields!(Progress {
    phase: String, percent: f64, elapsed: f64, objective: Option<f64>, lower_bound: Option<f64>,
    plan: Option<Box<Plan>>
});

const _: fn(StockKind) -> bool = |value| matches!(value, StockKind::Sheet | StockKind::Roll);
const _: fn(Unit) -> bool = |value| matches!(value, Unit::Mm | Unit::Cm | Unit::M | Unit::In);
const _: fn(Direction) = |(Direction::Rip | Direction::Cross)| ();
const _: fn(Ending) -> bool =
    |value| matches!(value, Ending::Proven | Ending::Finished | Ending::TimeLimit | Ending::Stopped);
const _: fn(Unsolved) -> bool = |value| {
    matches!(
        value,
        Unsolved::Shortage { unplaced: _, proven: _, .. }
            | Unsolved::TooManyPatterns { allowed: _, least: _, .. }
            | Unsolved::Internal(_)
    )
};

implements!(Fault: Plain + Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + ToSchema + Display);
implements!(Invalid: Plain + Clone + Debug + From<Vec<Fault>> + From<Fault> + Display + Error);
implements!(Catalogue: Plain + Clone + Debug + Serialize + ToSchema);
implements!(Job: Plain + Clone + Debug + Serialize + ToSchema);
implements!(Part: Plain + Clone + Debug + Serialize + ToSchema);
implements!(Sides: Plain + Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + ToSchema);
implements!(Stock: Plain + Clone + Debug + Serialize + ToSchema);
implements!(StockKind: Plain + Clone + Copy + Debug + Default);
implements!(StockKind: PartialEq + Eq + Serialize + DeserializeOwned + ToSchema);
implements!(Length: Plain + Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd);
implements!(Length: Ord + Hash + Display + Add + Sub + Serialize + DeserializeOwned + PartialSchema + ToSchema);
implements!(Unit: Plain + Clone + Copy + Debug + Default);
implements!(Unit: PartialEq + Eq + Serialize + DeserializeOwned + ToSchema + FromStr);
implements!(Metrics: Plain + Clone + Debug + Default + Serialize + DeserializeOwned + ToSchema);
implements!(Usage: Plain + Clone + Debug + Default + Serialize + DeserializeOwned + ToSchema);
implements!(Cut: Plain + Clone + Copy + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(Direction: Plain + Clone + Copy + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + ToSchema);
implements!(Ending: Plain + Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + ToSchema);
implements!(Lane: Plain + Clone + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(Pattern: Plain + Clone + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(Placement: Plain + Clone + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + ToSchema);
implements!(Plan: Plain + Clone + Debug + Default + Serialize + DeserializeOwned + ToSchema);
implements!(Remnant: Plain + Clone + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(Run: Plain + Clone + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(Unplaced: Plain + Clone + Debug + PartialEq + Eq + Serialize + DeserializeOwned + ToSchema);
implements!(Limits: Plain + Clone + Debug + Default);
implements!(Rect: Plain + Clone + Copy + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + ToSchema);
implements!(Control: Unpin);
implements!(Progress: Plain + Clone + Debug + Default + Serialize + DeserializeOwned + ToSchema);
implements!(Unsolved: Plain + Clone + Debug + Display + Error);

#[test]
fn it_solves_and_checks() {
    let job = Job::from_json(JOB).unwrap();
    let stop = AtomicBool::new(false);
    let plan = solve(&job, Control::new(1).stopped_by(&stop).reporting_to(|_: Progress| {})).unwrap();
    assert_eq!(check(&job, &plan).unwrap().sheets, 2);
    assert_eq!(Fault::new("/a", String::from("why")).pointer, "/a");
}

//! What 0.2.0 released.

use crate::prelude::*;
use offcut_solver::*;
use std::collections::BTreeMap;

const _: fn(&Catalogue) -> Option<&str> = Catalogue::name;
const _: fn(&Catalogue) -> Unit = Catalogue::unit;
const _: fn(&Catalogue) -> &[Stock] = Catalogue::stock;
const _: fn(&Job, &Stock) -> u64 = Job::book;
const _: fn(&Part) -> bool = Part::is_of_bar;
const _: fn(&Stock) -> Rect = Stock::raw;
const _: fn(&Stock) -> Rect = Stock::usable;
const _: fn(Length) -> i64 = Length::millionths;
const _: fn(&Block) -> Rect = Block::rect;

fields!(Bands { left: Option<String>, right: Option<String>, bottom: Option<String>, top: Option<String> });
fields!(Part { bands: Bands, oversize: Sides, priority: Option<i64> });
fields!(Stock { thickness: Option<Length> });
fields!(Metrics {
    edging_by_band: BTreeMap<String, f64>, turns: u64, cycles: Option<u64>, saw_seconds: Option<f64>,
    saw_cost: Option<f64>, offcut_credit: Option<f64>, bars: Option<u64>, bar_length: Option<f64>,
    bar_waste_length: Option<f64>
});
fields!(Usage { bars: Option<u64>, bar_length: Option<f64>, bar_waste_length: Option<f64> });
fields!(Bar { stock: String, count: u64, pieces: Vec<BarPiece>, offcut: Option<BarOffcut> });
fields!(BarOffcut { x: Length, length: Length });
fields!(BarPiece { part: String, x: Length });
fields!(Block { group: String, x: Length, y: Length, length: Length, width: Length });
fields!(Pattern { blocks: Vec<Block>, turns: u64, cycles: Option<u64>, saw_seconds: Option<f64> });
fields!(Plan { bars: Vec<Bar> });
fields!(Remnant { kind: StockKind, thickness: Option<Length> });

const _: fn(StockKind) -> bool = |value| matches!(value, StockKind::Bar);

implements!(Bands: Plain + Default + PartialEq + Eq + Clone + Debug + Serialize + ToSchema);
implements!(Bar: Plain + Clone + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(BarOffcut: Plain + Clone + Copy + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(BarPiece: Plain + Clone + Debug + Serialize + DeserializeOwned + ToSchema);
implements!(Block: Plain + Clone + Debug + Serialize + DeserializeOwned + ToSchema);

#[test]
fn it_measures_stock() {
    let job = Job::from_json(JOB).unwrap();
    assert_eq!(job.stock()[0].usable().length.millionths(), 100_000_000);
}

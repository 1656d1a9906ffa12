//! What 0.3.0 released.

use crate::prelude::*;
use offcut_solver::*;

const _: fn(&Job, &Stock) -> Length = Job::kerf_of;
const _: fn(Unit) -> &'static str = Unit::name;
const _: for<'a> fn(Control<'a>, &'a Statistics) -> Control<'a> = |control, all| control.counting_in(all);

fields!(Part { stack: Option<String>, sequence: Option<i64>, barcode: Option<String>, metadata: Option<Value> });
fields!(Stock { location: Option<String>, metadata: Option<Value> });
fields!(Metrics { remainder_credit: Option<f64>, open_stacks: Option<u64>, by_order: Vec<OrderCost> });
fields!(OrderCost {
    order: Option<String>, pieces: u64, part_area: f64, material_cost: f64, saw_cost: f64, cut_cost: f64,
    band_cost: f64, total: f64
});
fields!(Pattern { remainder: Option<Rect> });
fields!(Plan { warnings: Vec<String> });
fields!(Remnant { trim: Sides, metadata: Option<Value> });

implements!(Sides: Hash + DeserializeOwned);
implements!(OrderCost: Plain + Clone + Debug + Default + Serialize + DeserializeOwned + ToSchema);
implements!(BarPiece: PartialEq + Eq);
implements!(Lane: PartialEq + Eq);
implements!(Statistics: Plain + Debug + Default + Display);

#[test]
fn it_counts_the_methods() {
    let statistics = Statistics::default();
    let plan = solve(&Job::from_json(JOB).unwrap(), Control::new(1).counting_in(&statistics)).unwrap();
    assert!(plan.metrics.optimal && statistics.to_string().contains("calls"));
}

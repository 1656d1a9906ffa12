//! A job that has passed validation. It serialises to JSON that reads back as the same job.

use super::length::{Area, Length, Unit};
use super::options::{Cutting, Goal, SolverOptions};
use super::rect::Rect;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

/// The seconds that a job gets if it gives neither a time limit nor iterations.
pub const DEFAULT_TIME_LIMIT: f64 = 10.0;

/// An order, the stock to cut it from, and the rules of the saw.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Job {
    /// The caller's own; returned untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    /// The caller's own; returned untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) metadata: Option<Value>,
    #[schema(required = false)]
    pub(crate) unit: Unit,
    /// The id of a stored catalogue, instead of `stock`. The job keeps the stock as it was at submission.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) catalogue: Option<String>,
    /// What must be cut.
    pub(crate) parts: Vec<Part>,
    /// What it may be cut from.
    #[schema(required = false)]
    pub(crate) stock: Vec<Stock>,
    #[schema(required = false)]
    pub(crate) cutting: Cutting,
    #[schema(required = false)]
    pub(crate) goal: Goal,
    #[schema(required = false)]
    pub(crate) solver: SolverOptions,
    #[serde(skip)]
    pub(crate) warnings: Vec<super::fault::Fault>,
}

impl Job {
    /// The caller's name for the job.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The caller's own data.
    pub fn metadata(&self) -> Option<&Value> {
        self.metadata.as_ref()
    }

    /// The unit of every size.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// What must be cut.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// What it may be cut from.
    pub fn stock(&self) -> &[Stock] {
        &self.stock
    }

    /// The width of the blade.
    pub fn kerf(&self) -> Length {
        self.cutting.kerf
    }

    /// The seconds that the solver may take; none where only `solver.iterations` limits it.
    pub fn time_limit(&self) -> Option<f64> {
        self.solver.time_limit.or(self.solver.iterations.is_none().then_some(DEFAULT_TIME_LIMIT))
    }

    /// Sizes that a change of unit could not carry over exactly.
    pub fn warnings(&self) -> &[super::fault::Fault] {
        &self.warnings
    }

    /// The materials of the parts, in order of first use.
    pub(crate) fn materials(&self) -> Vec<&Option<String>> {
        let mut seen = std::collections::HashSet::new();
        self.parts.iter().map(|part| &part.material).filter(|material| seen.insert(*material)).collect()
    }
}

/// A size as a job may give it.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "describes the accepted JSON in the schema")]
pub(crate) enum Size {
    /// An exact decimal with up to 6 places, in the job's unit.
    Number(f64),
    /// Such as `23 5/8`, `72 cm` or `2' 3 1/2"`.
    Text(String),
}

/// One size for all four sides, or a size for each.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "describes the accepted JSON in the schema")]
enum AllOrEachSide {
    All(Size),
    Each(Sides),
}

/// A thickness on each side. Left and right shorten the length; bottom and top the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sides {
    /// At x = 0.
    #[schema(value_type = Size)]
    pub left: Length,
    /// At the far end of the length.
    #[schema(value_type = Size)]
    pub right: Length,
    /// At y = 0.
    #[schema(value_type = Size)]
    pub bottom: Length,
    /// At the far side of the width.
    #[schema(value_type = Size)]
    pub top: Length,
}

impl Sides {
    fn is_zero(&self) -> bool {
        *self == Sides::default()
    }

    fn inside(&self, length: Length, width: Length) -> Rect {
        let (length, width) = (length - self.left - self.right, width - self.bottom - self.top);
        Rect { x: self.left, y: self.bottom, length, width }
    }
}

/// One line of the order.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Part {
    /// Unique among the parts.
    pub id: String,
    /// The finished size along the grain.
    #[schema(value_type = Size)]
    pub length: Length,
    /// The finished size across the grain.
    #[schema(value_type = Size)]
    pub width: Length,
    /// Pieces that must be cut.
    #[schema(required = false, default = 1)]
    pub quantity: u64,
    /// Pieces worth keeping; `quantity` by default. The optional ones fill waste.
    #[schema(required = false)]
    pub max_quantity: u64,
    /// The worth of each piece kept.
    #[schema(required = false, default = 0, minimum = 0)]
    pub value: f64,
    /// Whether it may turn 90°.
    #[schema(required = false, default = false)]
    pub rotate: bool,
    /// Band thickness, taken off the finished size.
    #[serde(skip_serializing_if = "Sides::is_zero")]
    #[schema(value_type = AllOrEachSide)]
    pub edging: Sides,
    /// It is cut only from stock of this material.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<String>,
    /// Shown on drawings, labels and lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// The customer's order; shown on labels and lists.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<String>,
}

impl Part {
    /// The length and width to saw: the finished size less the bands.
    pub fn cut_size(&self) -> (Length, Length) {
        let inner = self.edging.inside(self.length, self.width);
        (inner.length, inner.width)
    }

    /// The cut size as it lies on the stock.
    pub fn placed_size(&self, rotated: bool) -> (Length, Length) {
        let (length, width) = self.cut_size();
        if rotated { (width, length) } else { (length, width) }
    }

    pub(crate) fn cut_area(&self) -> Area {
        self.edging.inside(self.length, self.width).area()
    }

    /// The length of band on one piece.
    pub(crate) fn band_length(&self) -> f64 {
        let Sides { left, right, bottom, top } = self.edging;
        let edges = [(left, self.width), (right, self.width), (bottom, self.length), (top, self.length)];
        edges.iter().filter(|(band, _)| *band > Length::ZERO).map(|(_, edge)| edge.to_f64()).fold(0.0, |a, b| a + b)
    }
}

/// The form that stock comes in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum StockKind {
    /// Sawn with edge-to-edge cuts.
    #[default]
    Sheet,
    /// Slit into lanes.
    Roll,
}

/// A sheet size or a roll width.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Stock {
    /// Unique among the stock.
    pub id: String,
    /// One material is all sheets or all rolls.
    #[schema(required = false)]
    pub kind: StockKind,
    /// A sheet's length. For a roll, the length on hand: unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Size>)]
    pub length: Option<Length>,
    /// The size across the grain.
    #[schema(value_type = Size)]
    pub width: Length,
    /// Sheets on hand: unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<u64>,
    /// Per sheet, or per unit of roll length; its area by default. Give it on all stock or on none.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 0)]
    pub cost: Option<f64>,
    /// Edges that cannot be used. A trim includes its own kerf; a roll has `bottom` and `top` only.
    #[serde(skip_serializing_if = "Sides::is_zero")]
    #[schema(value_type = AllOrEachSide)]
    pub trim: Sides,
    /// Places that no part may overlap. Cuts may cross them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub defects: Vec<Rect>,
    /// A remnant: used before other stock wherever a part fits, even at more waste.
    #[schema(required = false, default = false)]
    pub use_first: bool,
    /// Only parts of this material are cut from it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material: Option<String>,
}

impl Stock {
    /// Stands for a roll of unlimited length; validation keeps every order shorter.
    pub(crate) const ENDLESS: Length = Length::whole(1_000_000_000_000);

    pub(crate) fn is_roll(&self) -> bool {
        self.kind == StockKind::Roll
    }

    /// What the trims leave.
    pub(crate) fn usable(&self) -> Rect {
        self.trim.inside(self.length.unwrap_or(Stock::ENDLESS), self.width)
    }

    /// The area of one sheet, or of one unit of roll length.
    pub(crate) fn unit_area(&self) -> Area {
        self.width.times(self.length.filter(|_| !self.is_roll()).unwrap_or(Length::whole(1)))
    }

    pub(crate) fn unit_cost(&self) -> f64 {
        self.cost.unwrap_or_else(|| self.unit_area().to_f64())
    }

    /// Whether one piece of this size fits clear of the defects. It climbs each column past the defects that block it,
    /// and then moves right to where the first of those ends.
    pub(crate) fn holds(&self, (length, width): (Length, Length)) -> bool {
        let usable = self.usable();
        let (mut piece, mut next_x) = (Rect { length, width, ..usable }, usable.right());
        while piece.right() <= usable.right() && width <= usable.width {
            let Some(defect) = self.defects.iter().find(|defect| defect.overlap(&piece).is_some()) else { return true };
            (piece.y, next_x) = (defect.top(), next_x.min(defect.right()));
            if piece.top() > usable.top() {
                (piece.x, piece.y, next_x) = (next_x, usable.y, usable.right());
            }
        }
        false
    }

    pub(crate) fn takes(&self, part: &Part) -> bool {
        self.material == part.material
            && (self.holds(part.placed_size(false)) || part.rotate && self.holds(part.placed_size(true)))
    }
}

/// A stock list that has passed validation, to be stored and used by many jobs.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Catalogue {
    /// The caller's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    #[schema(required = false)]
    pub(crate) unit: Unit,
    /// As in a job.
    pub(crate) stock: Vec<Stock>,
}

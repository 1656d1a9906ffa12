//! The `cutting`, `goal` and `solver` sections of a job.

use super::job::Size;
use super::length::Length;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The rules of the saw or the slitter.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Cutting {
    /// The width of the blade. It lies only between pieces.
    #[schema(value_type = Size, required = false)]
    pub kerf: Length,
    /// How often the cuts may turn 90°, plus one: unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 2)]
    pub stages: Option<u64>,
    /// Forbids the free extra stage that parts a single piece from waste.
    #[schema(required = false, default = false)]
    pub exact: bool,
    #[schema(required = false)]
    pub first_cut: FirstCut,
    /// The slitter's knives: lanes in one run. Unlimited by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub max_lanes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_offcut: Option<MinOffcut>,
}

/// The direction of the cuts of stage 1: `rip` along the length, `cross` along the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum FirstCut {
    Rip,
    Cross,
    #[default]
    Any,
}

/// A leftover at least this long and this wide is reported as an offcut.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct MinOffcut {
    #[schema(value_type = Size)]
    pub length: Length,
    #[schema(value_type = Size)]
    pub width: Length,
}

/// The solver minimises stock cost + setup_cost × patterns + waste_cost × waste area − the value of the pieces kept.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Goal {
    /// Per unit of waste area.
    #[schema(minimum = 0)]
    pub waste_cost: f64,
    /// Per distinct pattern or run.
    #[schema(minimum = 0)]
    pub setup_cost: f64,
    /// The most distinct patterns and runs.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub max_patterns: Option<u64>,
    /// The most stock sizes used.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub max_stock_types: Option<u64>,
    /// Also return the front of objective against patterns.
    pub tradeoff: bool,
    /// May cut beyond `max_quantity` to save set-ups. The surplus is waste.
    pub allow_surplus: bool,
    /// With too little stock, cut the most area and list the rest as `unplaced`.
    pub allow_shortage: bool,
}

impl Goal {
    pub fn counts_patterns(&self) -> bool {
        self.setup_cost > 0.0 || self.max_patterns.is_some() || self.tradeoff
    }
}

/// Which method runs, and for how long.
#[derive(Clone, Debug, Default, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SolverOptions {
    #[schema(required = false)]
    pub algorithm: Algorithm,
    /// Seconds: 10 by default. The solver stops sooner when it has proved its plan or has stalled.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(exclusive_minimum = 0)]
    pub time_limit: Option<f64>,
    /// A budget of search steps instead of a time: the same job and seed then give the same plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub iterations: Option<u64>,
    /// Starts the random choices.
    #[schema(required = false, default = 0)]
    pub seed: u64,
    /// All that are allowed, by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub threads: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pricing: Option<Pricing>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounding: Option<Rounding>,
    /// For `assortment-interchange`: how many sizes stand by for an interchange. `max_stock_types` by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub candidates: Option<u64>,
    /// For `roll-combined`: the most part types solved again. 15 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1)]
    pub subproblem_size: Option<u64>,
}

/// `auto` is the product's own method. The others are published ones, for comparison.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Algorithm {
    #[default]
    Auto,
    ColumnGeneration,
    AssortmentInterchange,
    RollLp,
    RollSequential,
    RollCombined,
    SinglePart,
    HorizontalConstruction,
    VerticalConstruction,
    HorizontalImprovement,
    VerticalImprovement,
    PatternEnumeration,
}

/// Every value of `solver.algorithm`.
pub const ALGORITHMS: &[&str] = &[
    "auto",
    "column-generation",
    "assortment-interchange",
    "roll-lp",
    "roll-sequential",
    "roll-combined",
    "single-part",
    "horizontal-construction",
    "vertical-construction",
    "horizontal-improvement",
    "vertical-improvement",
    "pattern-enumeration",
];

impl Algorithm {
    pub fn name(self) -> &'static str {
        ALGORITHMS[self as usize]
    }
}

/// For `column-generation`: how new patterns are found. `dynamic` by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Pricing {
    Constructive,
    Grasp,
    Tabu,
    #[default]
    Dynamic,
}

/// For `column-generation`: how the counts are made whole. `residual` by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Rounding {
    Up,
    BranchAndBound,
    #[default]
    Residual,
}

//! The `cutting` section of a job: what the saw or the slitter can do.

use super::{Size, is_default};
use crate::model::fields::{Fields, declare, rules::*};
use crate::model::length::Length;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

const MOST_STAGES: u64 = 1000;
const MOST_LIMITED_STAGES: usize = 9;

declare! {
    /// The rules of the saw or the slitter.
    #[derive(Default)]
    pub struct Cutting {
        /// The width of the blade. It lies only between pieces.
        #[schema(value_type = Size, required = false)]
        pub kerf: Length = or_default(distance),
        /// How often the cuts may turn 90°, plus one: unlimited by default.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(minimum = 2)]
        pub stages: Option<u64> = optional(whole(2..=MOST_STAGES)),
        /// Forbids the free extra stage that parts a single piece from waste.
        #[schema(required = false, default = false)]
        pub exact: bool = or_default(flag),
        #[schema(required = false)]
        pub first_cut: FirstCut = or_default(choice),
        /// The slitter's knives: lanes in one run. Unlimited by default.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(minimum = 1)]
        pub max_lanes: Option<u64> = optional(whole(1..=MOST_PIECES)),
        #[serde(skip_serializing_if = "Option::is_none")]
        pub min_offcut: Option<MinOffcut> = optional(section(MinOffcut::read_fields)),
        /// The narrowest piece with a part in it that the cuts of a stage may leave.
        #[serde(skip_serializing_if = "StripLimit::is_empty")]
        #[schema(value_type = FirstOrEachStage)]
        pub min_strip: StripLimit = or_default(StripLimit::rule),
        /// The broadest piece with a part in it that the cuts of a stage may leave.
        #[serde(skip_serializing_if = "StripLimit::is_empty")]
        #[schema(value_type = FirstOrEachStage)]
        pub max_strip: StripLimit = or_default(StripLimit::rule),
        /// Each side of a cut that holds no part is at least this broad. Trim cuts are exempt.
        #[serde(skip_serializing_if = "Length::is_zero")]
        #[schema(value_type = Size)]
        pub min_waste: Length = or_default(distance),
        /// The free stage makes at most one cut in each piece, and that cut may also part two parts. Needs `stages`.
        #[serde(skip_serializing_if = "is_default")]
        pub single_last_cut: bool = or_default(flag),
        /// No blade crosses a defect. It may run along its edge. Trim cuts are exempt.
        #[serde(skip_serializing_if = "is_default")]
        pub cuts_avoid_defects: bool = or_default(flag),
        /// Sheets and bars are taken as the stock lists them, and none is passed over.
        #[serde(skip_serializing_if = "is_default")]
        pub stock_in_order: bool = or_default(flag),
        #[serde(skip_serializing_if = "is_default")]
        pub stack_by: StackBy = or_default(choice),
        /// A stack is open from the first pattern that holds one of its pieces through the last. Unlimited by default.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schema(minimum = 1)]
        pub max_open_stacks: Option<u64> = optional(whole(1..=MOST_PIECES)),
        /// Added to each banded edge in the totals.
        #[serde(skip_serializing_if = "Length::is_zero")]
        #[schema(value_type = Size)]
        pub band_overlength: Length = or_default(distance),
    }
}

impl Cutting {
    /// The stages, from the first on, that a strip limit concerns.
    pub fn limited_stages(&self) -> usize {
        self.min_strip.0.len().max(self.max_strip.0.len())
    }

    pub fn has_limits(&self) -> bool {
        self.limited_stages() > 0 || !self.min_waste.is_zero()
    }

    /// Whether a piece that lies clear of the defects may still be impossible to cut free.
    pub fn is_hampered_by_defects(&self) -> bool {
        self.has_limits() || self.cuts_avoid_defects || self.single_last_cut
    }
}

/// The stack of a part that names none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum StackBy {
    /// One of its own.
    #[default]
    Part,
    /// That of its `order`.
    Order,
}

/// The direction of the cuts of stage 1: `rip` along the length, `cross` along the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum FirstCut {
    /// Along the length.
    Rip,
    /// Along the width.
    Cross,
    /// Whichever is better.
    #[default]
    Any,
}

declare! {
    /// A leftover at least this long and this wide is reported as an offcut. For a bar, only the length counts.
    #[derive(Copy)]
    pub struct MinOffcut {
        /// Along the grain.
        #[schema(value_type = Size)]
        pub length: Length = required(distance),
        /// Across the grain.
        #[schema(value_type = Size, required = false)]
        pub width: Length = unless_bars(distance),
    }
}

/// A size for stage 1, or a list by stage with `null` for no limit.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "describes the accepted JSON in the schema")]
enum FirstOrEachStage {
    First(Size),
    Each(Vec<Option<Size>>),
}

/// A size for each stage that has one.
#[derive(Clone, Debug, Default, Serialize)]
pub struct StripLimit(Vec<Option<Length>>);

impl StripLimit {
    fn rule(fields: &mut Fields, name: &'static str) -> Option<StripLimit> {
        let value = fields.get(name)?;
        if !value.is_array() {
            return Some(StripLimit(vec![Some(distance(fields, name)?)]));
        }
        let at = fields.pointer(name);
        let values = fields.reader.array(value, &at, 0..=MOST_LIMITED_STAGES)?;
        let of_stage = |(index, value): (usize, &Value)| match value {
            Value::Null => None,
            size => distance_value(fields, &format!("{name}/{index}"), size, LARGEST_SIZE),
        };
        let mut limits: Vec<_> = values.iter().enumerate().map(of_stage).collect();
        while limits.last() == Some(&None) {
            limits.pop();
        }
        Some(StripLimit(limits))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Stages count from 1.
    pub fn of_stage(&self, stage: usize) -> Option<Length> {
        self.0.get(stage - 1).copied().flatten()
    }
}

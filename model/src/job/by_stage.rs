//! A rule of the saw that has a value for each stage.

use crate::fields::{Fields, rules::*};
use crate::length::Length;
use crate::sides::Size;
use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;

const MOST_LIMITED_STAGES: usize = 9;

/// A size for stage 1, or a list by stage with `null` for no limit.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "describes the accepted JSON in the schema")]
pub(super) enum FirstOrEachStage {
    First(Size),
    Each(Vec<Option<Size>>),
}

/// A count for stage 1, or a list by stage with `null` for no limit.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "describes the accepted JSON in the schema")]
pub(super) enum CountByStage {
    First(u64),
    Each(Vec<Option<u64>>),
}

/// It ends with the last stage that has a value.
#[derive(Clone, Debug, Default, Serialize)]
pub struct ByStage<T>(Vec<Option<T>>);

impl<T: Copy> ByStage<T> {
    fn read(
        fields: &mut Fields,
        name: &'static str,
        one: impl Fn(&mut Fields, &str, &Value) -> Option<T>,
    ) -> Option<Self> {
        let value = fields.get(name)?;
        if !value.is_array() {
            return Some(ByStage(vec![Some(one(fields, name, value)?)]));
        }
        let at = fields.pointer(name);
        let values = fields.reader.array(value, &at, 0..=MOST_LIMITED_STAGES)?;
        let of_stage = |(index, value): (usize, &Value)| match value {
            Value::Null => None,
            value => one(fields, &format!("{name}/{index}"), value),
        };
        let mut limits: Vec<_> = values.iter().enumerate().map(of_stage).collect();
        while limits.pop_if(|last| last.is_none()).is_some() {}
        Some(ByStage(limits))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The last stage that has a value, or 0.
    pub fn last_stage(&self) -> usize {
        self.0.len()
    }

    /// Stages count from 1.
    pub fn of_stage(&self, stage: usize) -> Option<T> {
        self.0.get(stage - 1).copied().flatten()
    }

    /// The same values, after one more stage in front.
    pub(crate) fn after(&self, first: Option<T>) -> Self {
        ByStage([&[first], &self.0[..]].concat())
    }
}

pub(super) fn sizes(fields: &mut Fields, name: &'static str) -> Option<ByStage<Length>> {
    ByStage::read(fields, name, |fields, name, value| distance_value(fields, name, value, LARGEST_SIZE))
}

pub(super) fn counts(fields: &mut Fields, name: &'static str) -> Option<ByStage<u64>> {
    ByStage::read(fields, name, |fields, name, value| whole_value(fields, name, value, 1..=MOST_PIECES))
}

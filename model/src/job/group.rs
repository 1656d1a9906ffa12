//! Parts that are cut side by side, so that the grain runs on across them.

use super::Part;
use crate::fields::{Fields, declare, rules::*};
use crate::length::Length;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

const MOST_MEMBERS: usize = 100;

declare! {
    /// Parts that are cut from one block, in this order and one kerf apart. They share their material, quantity,
    /// priority and their other size.
    pub struct Group {
        /// Unique among the groups.
        pub id: String = required(identifier),
        /// The ids of the parts, in order.
        pub parts: Vec<String> = required(member_ids),
        #[schema(required = false)]
        pub along: Along = or_default(choice),
    }
}

/// The size in which the parts of a group follow each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Along {
    #[default]
    Length,
    Width,
}

fn member_ids(fields: &mut Fields, name: &'static str) -> Option<Vec<String>> {
    let value = fields.get(name)?;
    let at = fields.pointer(name);
    let ids = fields.reader.array(value, &at, 2..=MOST_MEMBERS)?.iter().enumerate();
    let ids: Vec<_> = ids.map(|(index, id)| text_value(fields, &format!("{name}/{index}"), id)).collect();
    ids.into_iter().collect()
}

impl Group {
    /// A member's cut size along the group, and across it.
    pub fn extent(&self, part: &Part) -> (Length, Length) {
        part.placed_size(self.along == Along::Width)
    }

    /// The length and width of the block, not turned.
    pub fn block_size(&self, members: &[&Part], kerf: Length) -> (Length, Length) {
        let along = members.iter().fold(Length::ZERO, |sum, part| sum + self.extent(part).0 + kerf) - kerf;
        let across = self.extent(members[0]).1;
        if self.along == Along::Width { (across, along) } else { (along, across) }
    }
}

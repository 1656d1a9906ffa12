//! A quick estimate of a tree's work at the saw, for annealing. It leaves out padding and most trims.

use super::Tree;
use crate::geometry::{area, other};
use crate::problem::Problem;
use crate::saw::Tariff;

#[derive(Clone, Copy, Default)]
pub struct Estimate {
    pub cost: f64,
    /// In square steps, with kerf.
    pub offcut_area: f64,
    pub largest_offcut: f64,
}

impl Tree {
    /// The tariff's price of length is for one step.
    pub fn estimate(&self, problem: &Problem, tariff: &Tariff) -> Estimate {
        let saw = &problem.saw;
        let far_trim = problem.stock[self.stock].sheet.far_trim;
        let mut estimate = Estimate::default();
        for (index, node) in self.nodes.iter().enumerate() {
            let axis = self.axis(node.depth);
            let gap = self.gap(index).on_sheet(axis);
            let keeps_raw_edge = node.depth <= 1 && far_trim[axis] > 0;
            let mut cuts = self.children(index).count().saturating_sub(1);
            if gap[axis] > 0 || keeps_raw_edge {
                cuts += 1;
            }
            estimate.cost += cuts as f64 * (tariff.cut + tariff.length * gap[other(axis)] as f64);
            if cuts > 0 && index > 0 {
                estimate.cost += tariff.turn;
            }
            if gap[axis] > 0 {
                let is_offcut = saw.is_offcut(gap.map(|side| side * saw.grid - saw.kerf));
                if is_offcut {
                    estimate.offcut_area += area(gap);
                }
                if is_offcut || saw.min_offcut.is_none() {
                    estimate.largest_offcut = estimate.largest_offcut.max(area(gap));
                }
            }
        }
        estimate
    }
}

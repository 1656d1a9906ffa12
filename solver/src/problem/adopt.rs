//! From the layouts of a plan back to a solution, for the search to begin from.

use super::{Demand, Problem, Solution, first};
use offcut_model::{Job, Plan};
use rustc_hash::FxHashMap;

/// The problem's stock and items, by the ids that a plan gives them.
pub struct Adoption<'a> {
    pub job: &'a Job,
    pub problem: &'a Problem,
    stock: FxHashMap<&'a str, usize>,
    items: FxHashMap<&'a str, usize>,
    blocks: FxHashMap<&'a str, usize>,
}

impl Problem {
    /// As much of the plan as is of this problem and passes the judge, with what is then missing added. None if that
    /// is nothing.
    pub fn adopted(&self, job: &Job, plan: &Plan) -> Option<Solution> {
        let batches = self.form.adopted(&Adoption::new(job, self), plan);
        let is_usable = !batches.is_empty() && self.has_stock_for(&batches);
        is_usable.then(|| Solution::new(self, first::completed(self, &Demand::whole(self), batches)))
    }
}

impl<'a> Adoption<'a> {
    fn new(job: &'a Job, problem: &'a Problem) -> Self {
        let stock = problem.stock.iter().map(|stock| job.stock[stock.index].id.as_str()).zip(0..).collect();
        let mut adoption = Adoption { job, problem, stock, items: FxHashMap::default(), blocks: FxHashMap::default() };
        for (index, item) in problem.items.iter().enumerate() {
            match item.group {
                Some(group) => _ = adoption.blocks.insert(&job.groups[group].id, index),
                None => adoption.items.extend(item.parts.iter().map(|&part| (job.parts[part].id.as_str(), index))),
            }
        }
        adoption
    }

    pub fn stock(&self, id: &str) -> Option<usize> {
        self.stock.get(id).copied()
    }

    /// Of a part that is in no group.
    pub fn item(&self, part: &str) -> Option<usize> {
        self.items.get(part).copied()
    }

    pub fn block(&self, group: &str) -> Option<usize> {
        self.blocks.get(group).copied()
    }
}

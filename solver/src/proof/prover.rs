//! Raises the incumbent's bound: by the program of the whole order, and then by branching on the sheets of each size.

use crate::bound::{Certificate, Terms};
use crate::clock::Clock;
use crate::geometry::Y;
use crate::incumbent::Incumbent;
use crate::master::pool::Pool;
use crate::master::root::{Root, allowed_blocks};
use crate::method::Method;
use crate::problem::{Column, Depth, Problem};

/// Beyond this many items, the program would not converge in any usual time limit.
const MOST_ITEMS_FOR_PROGRAM: usize = 600;
/// In dearest sheets: a program of less cost is stopped once whole sheets lift the bound this far above it.
const SMALL_PROGRAM: f64 = 20.0;
const SPENT_MARGIN: f64 = 0.05;
/// Branching pays where the choice has no more sheets than this.
const MOST_SHEETS_TO_BRANCH: u64 = 120;
const MOST_BRANCHES: usize = 60;
/// Pricing keeps to the demand where an item has fewer copies than this, on average.
const FEW_COPIES: u64 = 6;
const MOST_SHEETS_TO_KEEP_DEMAND: u64 = 20;
const MOST_ITEMS_TO_KEEP_DEMAND: usize = 120;
/// What one such program counts as in a budget of steps.
const STEPS_TO_KEEP_DEMAND: u64 = 6;

pub struct Prover<'a> {
    incumbent: &'a Incumbent<'a>,
    /// None for an order that is too large for a program.
    root: Option<Root<'a>>,
    /// A price for each item.
    pub prices: Vec<f64>,
    pub certificate: Option<Certificate>,
    /// The program of the whole order ran out of time.
    pub is_unfinished: bool,
}

impl<'a> Prover<'a> {
    /// Solves the program of the whole order, and adds its patterns to the pool.
    pub fn start(incumbent: &'a Incumbent<'a>, pool: &mut Pool, clock: &Clock) -> Self {
        let problem = incumbent.problem;
        let mut prover =
            Prover { incumbent, root: None, prices: problem.area_prices(), certificate: None, is_unfinished: false };
        if clock.expired() {
            return prover;
        }
        incumbent.enter("bounding");
        if problem.wanted_item_count() > MOST_ITEMS_FOR_PROGRAM {
            return prover;
        }
        prover.root = Some(Root::new(problem, pool.all().iter().cloned()));
        prover.solve_whole_order(clock);
        pool.extend(prover.root.iter().flat_map(Root::patterns));
        prover
    }

    /// Goes on from the columns that it has.
    pub fn solve_whole_order(&mut self, clock: &Clock) {
        let incumbent = self.incumbent;
        let Some(root) = &mut self.root else { return };
        let outcome = root.solve(&Terms::steering(incumbent.problem), clock, &|certificate, objective| {
            incumbent.certify(certificate.clone());
            incumbent.is_settled() || is_spent(incumbent, objective)
        });
        incumbent.keep_certificate();
        root.prices.clone_from(&outcome.prices);
        self.prices = outcome.prices;
        self.certificate = outcome.certificate.or(self.certificate.take());
        self.is_unfinished = clock.expired() && clock.steps.is_none();
    }

    pub fn can_branch(&self) -> bool {
        let problem = self.incumbent.problem;
        let is_small = self.incumbent.best().amount() <= MOST_SHEETS_TO_BRANCH;
        self.root.is_some() && is_small && !problem.has_valued_options()
    }

    /// Takes the cheapest choice of sheets that is still open, solves the program with exactly those, and lets its
    /// certificate rule that choice out, with many like it. It stops at a choice that stays open.
    pub fn branch(&mut self, clock: &Clock) {
        let incumbent = self.incumbent;
        let problem = incumbent.problem;
        let Some(root) = &mut self.root else { return };
        root.depths.drain(..root.depths.len() - 1);
        // Whether sheets suffice at all is asked without the saw's costs, which lets the pricing keep to the demand.
        let plain = problem.without_saw_costs();
        let mut bounded = None;
        let mut tried = Vec::new();
        let mut affordable = clock.steps.map_or(u64::MAX, |steps| steps / STEPS_TO_KEEP_DEMAND);
        let most_blocks = root.blocks.saturating_add(allowed_blocks(clock));
        for _ in 0..MOST_BRANCHES {
            let open = incumbent.standing().open_choice.clone();
            let Some(choice) = open.filter(|choice| choice.iter().sum::<u64>() <= MOST_SHEETS_TO_BRANCH) else { break };
            if clock.expired() || incumbent.is_settled() || root.blocks > most_blocks {
                break;
            }
            match tried.iter().filter(|&other| *other == choice).count() {
                0 => rule_out(incumbent, root, Terms::steering(problem), &choice, clock),
                1 if affordable > 0 && may_keep_demand(problem, &choice) => {
                    affordable -= 1;
                    let bounded = bounded.get_or_insert_with(|| keeping_to_demand(&plain, root));
                    let its_steps = Clock { steps: clock.steps.map(|_| STEPS_TO_KEEP_DEMAND), ..*clock };
                    rule_out(incumbent, bounded, Terms::steering(&plain), &choice, &its_steps);
                }
                _ => break,
            }
            tried.push(choice);
        }
    }
}

fn keeping_to_demand<'a>(plain: &'a Problem, known: &Root) -> Root<'a> {
    let mut root = Root::new(plain, []);
    for pattern in known.patterns() {
        root.master.add(Column { extra_cost: 0.0, ..Column::of(plain, &pattern) });
    }
    root.depths = vec![Depth {
        stages: plain.rules.stages,
        first_axes: &[Y],
        is_coarse: false,
        keeps_to_demand: true,
        is_slow: true,
        proves: true,
    }];
    root
}

fn rule_out(incumbent: &Incumbent, root: &mut Root, terms: Terms, choice: &[u64], clock: &Clock) {
    root.solve(&terms.with_exactly(choice), clock, &|certificate, _| {
        incumbent.certify(certificate.clone());
        incumbent.standing().open_choice.as_deref() != Some(choice) && !certificate.is_net
    });
    incumbent.keep_certificate();
}

/// Whether whole sheets have lifted the bound past all that a small program could still prove.
fn is_spent(incumbent: &Incumbent, objective: f64) -> bool {
    let problem = incumbent.problem;
    let is_steered = problem.stock.iter().any(|stock| stock.nominal_cost != 0.0);
    let is_small = problem.has_whole_lots() && !is_steered && objective < SMALL_PROGRAM * problem.cost_scale;
    is_small && !problem.prices_layouts() && incumbent.lower_bound() > objective + SPENT_MARGIN * problem.cost_scale
}

fn may_keep_demand(problem: &Problem, choice: &[u64]) -> bool {
    let items = problem.wanted_item_count();
    let has_few_copies = problem.wanted_pieces() < FEW_COPIES * items as u64;
    problem.tuning.allows(Method::DemandBound)
        && has_few_copies
        && items <= MOST_ITEMS_TO_KEEP_DEMAND
        && choice.iter().sum::<u64>() <= MOST_SHEETS_TO_KEEP_DEMAND
}

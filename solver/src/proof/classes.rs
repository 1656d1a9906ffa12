//! A certificate for an order with too many items for a program: its parts are rounded down into classes.
//!
//! A pattern stays possible when its pieces shrink, so the classes' capacities hold for the true pieces too.

use crate::bound::Proof;
use crate::bound::{Certificate, Terms};
use crate::clock::Clock;
use crate::geometry::{AXES, Axis, Pair, X, Y};
use crate::master::root::Root;
use crate::problem::{Demand, Item, Problem, first};

const CLASSES: usize = 200;
/// Sizes beside these fractions of the sheet are kept apart, since they decide how many pieces fit in a row.
const FRACTIONS: [i64; 3] = [2, 3, 4];

pub fn certificate(problem: &Problem, clock: &Clock) -> Option<Certificate> {
    if !Proof::Classes.holds_for(problem) {
        return None;
    }
    let mut rounded = relaxed(problem);
    let classes = classes(problem);
    rounded.items = classes.iter().map(|class| representative(problem, class)).collect();
    let first_plan = first::plan(&rounded, &Demand::whole(&rounded));
    let mut root = Root::new(&rounded, first_plan.into_iter().map(|batch| batch.pattern));
    let of_classes = root.solve(&Terms::steering(&rounded), clock, &|_, _| false).certificate?;
    let mut prices = vec![0.0; problem.items.len()];
    for (class, price) in classes.iter().zip(of_classes.prices) {
        class.iter().for_each(|&item| prices[item] = price);
    }
    Some(Certificate { prices, ..of_classes })
}

/// The problem without the rules that a smaller piece might break, and without the saw's costs.
fn relaxed(problem: &Problem) -> Problem {
    let mut relaxed = Problem {
        must_use_remnants: false,
        has_priorities: false,
        order: Default::default(),
        ..problem.without_saw_costs()
    };
    relaxed.saw.blocks.clear();
    relaxed.rules = problem.rules.relaxed();
    relaxed.saw.rules = problem.saw.rules.relaxed();
    relaxed
}

/// A part that may turn is taken with its longer side first.
fn upright(item: &Item) -> Pair {
    item.sizes().max().expect("an item has a size")
}

fn representative(problem: &Problem, class: &[usize]) -> Item {
    let items = || class.iter().map(|&item| &problem.items[item]);
    Item {
        size: AXES.map(|axis| items().map(|item| upright(item)[axis]).min().unwrap_or(1)),
        may_rotate: items().any(|item| item.may_rotate),
        required: items().map(|item| item.required).sum(),
        most: items().map(|item| item.most).sum(),
        worth: 0.0,
        ..problem.items[class[0]].clone()
    }
}

/// Splits the class that loses most area by its rounding, again and again.
fn classes(problem: &Problem) -> Vec<Vec<usize>> {
    let with_loss = |class: Vec<usize>| {
        let rounded = representative(problem, &class).area();
        let lost = |&item: &usize| (problem.items[item].area() - rounded) * problem.items[item].required as f64;
        (class.iter().map(lost).sum::<f64>(), class)
    };
    let (turning, fixed) = (0..problem.items.len()).partition::<Vec<_>, _>(|&item| problem.items[item].may_rotate);
    let mut classes: Vec<_> = [turning, fixed].into_iter().filter(|class| !class.is_empty()).map(with_loss).collect();
    while classes.len() < CLASSES {
        classes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, class)) = classes.pop_if(|(loss, _)| *loss > 0.0) else { break };
        classes.extend(halves(problem, class).map(with_loss));
    }
    classes.into_iter().map(|(_, class)| class).collect()
}

fn halves(problem: &Problem, class: Vec<usize>) -> [Vec<usize>; 2] {
    let size = |item: usize, axis: Axis| upright(&problem.items[item])[axis];
    let [least, most] = [i64::min, i64::max]
        .map(|pick| AXES.map(|axis| class.iter().map(|&item| size(item, axis)).reduce(pick).unwrap_or(1)));
    let spread = |axis: Axis| most[axis] as f64 / least[axis] as f64;
    let axis = if spread(X) >= spread(Y) { X } else { Y };
    let mut fractions = FRACTIONS.into_iter().map(|fraction| problem.largest_room[axis] / fraction);
    let border = fractions.find(|border| (least[axis]..most[axis]).contains(border));
    let border = border.unwrap_or((least[axis] + most[axis]) / 2);
    class.into_iter().partition::<Vec<_>, _>(|&item| size(item, axis) <= border).into()
}

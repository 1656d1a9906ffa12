//! The stack that each part goes to, and its turn there.

use super::{Job, Part, StackBy};
use rustc_hash::FxHashMap;

/// Where the pieces of a part are put down. Stacks of different materials are different stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stack<'a> {
    /// By the part's `stack`, or by its `order`.
    Named(&'a str),
    /// The part's own, by its id.
    Own(&'a str),
}

impl<'a> Stack<'a> {
    /// The stack that the part goes to.
    pub fn of(job: &Job, part: &'a Part) -> Stack<'a> {
        let order = part.order.as_deref().filter(|_| job.cutting_of(&part.material).stack_by == StackBy::Order);
        part.stack.as_deref().or(order).map_or(Stack::Own(&part.id), Stack::Named)
    }

    /// As the job spells it.
    pub fn name(self) -> &'a str {
        match self {
            Stack::Named(name) | Stack::Own(name) => name,
        }
    }
}

/// The place of a part, or of a group's block, in the sequence of its stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Turn<'a> {
    pub stack: Stack<'a>,
    pub first: i64,
    pub last: i64,
}

impl<'a> Turn<'a> {
    /// `parts` come off the saw together. None if they have no sequence.
    pub fn of(job: &'a Job, parts: &[usize]) -> Option<Turn<'a>> {
        let mut numbered = parts.iter().map(|&part| &job.parts[part]).filter_map(|part| Some((part, part.sequence?)));
        let (part, first) = numbered.next()?;
        Some(Turn { stack: Stack::of(job, part), first, last: numbered.next_back().map_or(first, |(_, last)| last) })
    }
}

/// The stacks of one material. Those that the block of a group ties together are planned as one, of their joint size.
pub struct StackGroups {
    /// For each of the given sets of parts.
    pub indices: Vec<usize>,
    /// How many stacks each one is.
    pub sizes: Vec<u64>,
}

impl StackGroups {
    /// Each set holds the parts that come off the saw together.
    pub fn of<'a>(job: &Job, sets: impl Iterator<Item = &'a [usize]>) -> StackGroups {
        let mut numbers = FxHashMap::default();
        let mut leaders: Vec<usize> = Vec::new();
        let mut firsts = Vec::new();
        for set in sets {
            let mut first = None;
            for &part in set {
                let number = *numbers.entry(Stack::of(job, &job.parts[part])).or_insert(leaders.len());
                if number == leaders.len() {
                    leaders.push(number);
                }
                let own = leader(&mut leaders, number);
                leaders[own] = leader(&mut leaders, *first.get_or_insert(number));
            }
            firsts.extend(first);
        }
        let mut sizes = vec![0; leaders.len()];
        (0..leaders.len()).for_each(|number| sizes[leader(&mut leaders, number)] += 1);
        StackGroups { indices: firsts.into_iter().map(|first| leader(&mut leaders, first)).collect(), sizes }
    }
}

fn leader(leaders: &mut [usize], mut number: usize) -> usize {
    while leaders[number] != number {
        leaders[number] = leaders[leaders[number]];
        number = leaders[number];
    }
    number
}

use crate::{board::Board, clock::Clock, model::job::Job};
pub fn solve(_: &Job, _: &Board, _: usize, _: &Clock) {}

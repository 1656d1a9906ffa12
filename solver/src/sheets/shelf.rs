//! The shapes that are still to be laid, in the order that the first plan tries them.

use crate::geometry::{Axis, Shape, other};
use crate::problem::{Problem, Space};

/// Shapes by falling size on one axis, under a tree of their least size on the other: it finds the next that fits
/// in logarithmic time.
pub struct Shelf {
    axis: Axis,
    pub shapes: Vec<Shape>,
    places: Vec<[Option<u32>; 2]>,
    least: Vec<i64>,
}

impl Shelf {
    pub fn new(problem: &Problem, left: &[u64], axis: Axis) -> Shelf {
        let items = || (0..left.len()).filter(|&item| left[item] > 0);
        let mut shapes: Vec<_> = problem.shapes(items()).collect();
        shapes.sort_by_key(|shape| (-shape.size[axis], -shape.size[other(axis)]));
        let mut places = vec![[None; 2]; left.len()];
        for (place, shape) in shapes.iter().enumerate() {
            places[shape.item] = [Some(place as u32), places[shape.item][0]];
        }
        let mut shelf =
            Shelf { axis, least: vec![i64::MAX; 2 * (shapes.len() + 1).next_power_of_two()], shapes, places };
        items().for_each(|item| shelf.set(item, true));
        shelf
    }

    pub fn set(&mut self, item: usize, is_left: bool) {
        for place in self.places[item].into_iter().flatten().map(|place| place as usize) {
            let mut node = self.least.len() / 2 + place;
            self.least[node] = if is_left { self.shapes[place].size[other(self.axis)] } else { i64::MAX };
            while node > 1 {
                node /= 2;
                self.least[node] = self.least[2 * node].min(self.least[2 * node + 1]);
            }
        }
    }

    pub fn fitting(&self, space: &Space) -> impl Iterator<Item = Shape> {
        let (start, room) =
            (self.shapes.partition_point(|s| s.size[self.axis] > space.size[self.axis]), space.size[other(self.axis)]);
        std::iter::successors(self.next(start, room), move |&place| self.next(place + 1, room))
            .map(|place| self.shapes[place])
    }

    fn next(&self, start: usize, room: i64) -> Option<usize> {
        let leaves = self.least.len() / 2;
        let mut node = leaves + start;
        while self.least[node] > room {
            node = (node >> node.trailing_ones()).checked_sub(1)? + 2;
        }
        while node < leaves {
            node = if self.least[2 * node] <= room { 2 * node } else { 2 * node + 1 };
        }
        Some(node - leaves)
    }
}

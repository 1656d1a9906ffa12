//! Where the sawyer sets the fence.

use offcut_solver::{Cut, Length};

/// For each cut, how far it is from the left or bottom edge of the piece that it divides.
pub fn fences(cuts: &[Cut], kerf: Length) -> Vec<Length> {
    // For each stage, the cuts so far in the piece that is on the saw.
    let mut stages: Vec<Vec<&Cut>> = Vec::new();
    let fence = |cut| {
        let &Cut { stage, direction, at, from, to, .. } = cut;
        stages.resize(stage as usize + 1, Vec::new());
        let own = &mut stages[stage as usize];
        if stage > 0 && own.last().is_some_and(|last| (last.from, last.to) != (from, to) || last.at > at) {
            own.clear();
        }
        let is_before = |other: &&&Cut| other.direction == direction && other.at < at;
        let edges = stages.iter().filter_map(|cuts| cuts.iter().rfind(is_before)).map(|edge| edge.at + kerf);
        let edge = edges.max().unwrap_or_default();
        stages[stage as usize].push(cut);
        (at - edge).max(Length::ZERO)
    };
    cuts.iter().map(fence).collect()
}

#[cfg(test)]
mod tests {
    use offcut_solver::{Control, Direction, Job};

    /// A piece comes off at the fence, so its far edge is a cut whose fence is the piece's size.
    #[test]
    fn the_fence_of_each_piece_is_its_size() {
        let kitchen = include_str!("../../../examples/kitchen.json").replace("\"time_limit\"", "\"iterations\"");
        let job = Job::from_json(&kitchen).unwrap();
        for pattern in offcut_solver::solve(&job, Control::new(2)).unwrap().patterns {
            let fences = super::fences(&pattern.cuts, job.kerf());
            for piece in &pattern.placements {
                let ends_it = |cut: &offcut_solver::Cut| match cut.direction {
                    Direction::Rip => cut.at == piece.y + piece.width && (cut.from..cut.to).contains(&piece.x),
                    Direction::Cross => cut.at == piece.x + piece.length && (cut.from..cut.to).contains(&piece.y),
                };
                let (cut, fence) = pattern.cuts.iter().zip(&fences).rfind(|(cut, _)| ends_it(cut)).unwrap();
                assert_eq!(*fence, if cut.direction == Direction::Rip { piece.width } else { piece.length });
            }
        }
    }
}

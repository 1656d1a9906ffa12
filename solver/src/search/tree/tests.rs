use super::{Place, Style, Tree};
use crate::Job;
use crate::clock::Clock;
use crate::geometry::{AXES, X, Y, fits};
use crate::problem::Problem;
use crate::search::ruin::Packing;
use crate::sheets::Sheets;
use crate::solve::problem_of;
use fastrand::Rng;
use serde_json::json;

/// Packs every ordered piece that it can onto one sheet of the first stock.
fn packed(problem: &Problem, rng: &mut Rng) -> Tree {
    let pieces = problem.items.iter().enumerate().flat_map(|(index, item)| vec![index; item.required as usize]);
    let tree = Tree::empty(problem, 0, problem.rules.first_axes()[0]);
    let mut packing = Packing::new(problem, vec![tree], pieces.collect());
    packing.weights.fill(1.0);
    packing.fit(300, rng, &Clock::untimed(1));
    packing.trees.remove(0)
}

#[test]
fn ruin_and_recreate_keeps_the_rules_on_a_sheet_with_defects() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let part = |id: u32| {
            json!({"id": id.to_string(), "length": 5 * rng.u32(2..9), "width": 5 * rng.u32(2..7), "quantity": 4,
                   "rotate": rng.bool()})
        };
        let parts: Vec<_> = (0..6).map(part).collect();
        let defect = |_| json!({"x": rng.u32(..150), "y": rng.u32(..100), "length": rng.u32(1..9), "width": 3});
        let defects: Vec<_> = (0..4).map(defect).collect();
        let problem = problem_of(&json!({
            "parts": parts,
            "stock": [{"id": "knotty", "length": 150, "width": 100, "defects": defects},
                      {"id": "clean", "length": 150, "width": 100}],
            "cutting": {"kerf": rng.u32(..3), "stages": rng.choice([Some(2), Some(3), None]), "exact": rng.bool()},
        }));
        let pattern = packed(&problem, rng).pattern(&problem).expect("the saw accepts what the search builds");
        let sheet = &problem.stock[0];
        assert!(pattern.piece_count() > 5, "{seed}");
        problem.layout_of(&pattern).visit(&mut |piece| {
            assert!(fits(AXES.map(|axis| piece.at[axis] + piece.size[axis]), sheet.size), "{seed}");
            assert!(!sheet.defects.iter().any(|defect| defect.spoils(piece.at, piece.size)), "{seed}");
        });
    }
}

#[test]
fn pieces_fill_a_sheet_on_all_sides_of_a_defect() {
    let problem = problem_of(&json!({
        "parts": [{"id": "a", "length": 45, "width": 40, "quantity": 4}],
        "stock": [{"id": "s", "length": 100, "width": 80, "defects": [{"x": 45, "y": 0, "length": 10, "width": 80}]}],
    }));
    assert_eq!(packed(&problem, &mut Rng::with_seed(0)).pattern(&problem).unwrap().piece_count(), 4);
}

fn style_of(problem: &Problem) -> Style {
    Style::new(problem, problem.items[0].area())
}

fn places_for(problem: &Problem, tree: &mut Tree, item: usize) -> Vec<Place> {
    let mut places = Vec::new();
    tree.places(&problem.items[item], &style_of(problem), |place| places.push(place));
    places
}

#[test]
fn a_piece_bridges_two_short_slabs_only_with_unlimited_stages() {
    for (stages, expected) in [(None, 4), (Some(3), 3)] {
        let part = |id: &str, length: u32, width: u32| json!({"id": id, "length": length, "width": width});
        let problem = problem_of(&json!({
            "parts": [part("tall", 20, 60), part("left", 30, 40), part("right", 50, 35), part("bridge", 80, 20)],
            "stock": [{"id": "s", "length": 100, "width": 60}],
            "cutting": {"stages": stages, "first_cut": "cross"},
        }));
        let mut by_falling_width: Vec<_> = (0..4).collect();
        by_falling_width.sort_by_key(|&item| -problem.items[item].size[Y]);
        let mut tree = Tree::empty(&problem, 0, X);
        for item in by_falling_width {
            let in_the_root = places_for(&problem, &mut tree, item).into_iter().find(|place| place.node == 0);
            in_the_root.map(|place| tree.try_insert(&problem, item, place));
        }
        assert_eq!(tree.pattern(&problem).unwrap().piece_count(), expected);
    }
}

#[test]
fn every_place_has_room_and_changes_the_merit_as_it_says() {
    let mut bridges = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let part = |id: u32| json!({"id": id.to_string(), "length": rng.u32(6..45), "width": rng.u32(5..30), "rotate": rng.bool()});
        let parts: Vec<_> = (0..12).map(part).collect();
        let problem = problem_of(&json!({
            "parts": parts,
            "stock": [{"id": "s", "length": 130, "width": 90}],
            "cutting": {"stages": rng.choice([Some(2), Some(3), None]), "exact": rng.u32(..4) == 0},
        }));
        let style = style_of(&problem);
        let mut tree = Tree::empty(&problem, 0, *rng.choice(&AXES).unwrap());
        for _ in 0..60 {
            let item = rng.usize(..problem.items.len());
            let Some(place) = rng.choice(places_for(&problem, &mut tree, item)) else {
                tree.remove(rng.usize(..tree.node_count()), &mut Vec::new());
                continue;
            };
            let merit = tree.merit(&style);
            let pieces = tree.items().count();
            let root_axis = tree.root_axis;
            assert!(tree.try_insert(&problem, item, place));
            assert_eq!(tree.pattern(&problem).map(|pattern| pattern.piece_count()), Some(pieces + 1), "{seed}");
            // A bridge over all slabs of a row makes that row give way, which joins gaps.
            let is_exact = !place.bridges && tree.root_axis == root_axis;
            assert!(!is_exact || (tree.merit(&style) - merit - place.change).abs() < 1e-3, "{seed}");
            bridges += u32::from(place.bridges);
        }
    }
    assert!(bridges > 100, "{bridges}");
}

fn hampered_problem(rng: &mut Rng) -> Option<Problem> {
    let part = |id: u32| json!({"id": id.to_string(), "length": rng.u32(6..45), "width": rng.u32(5..30), "quantity": 3, "rotate": rng.bool()});
    let parts: Vec<_> = (0..8).map(part).collect();
    let defect = json!([{"x": rng.u32(..120), "y": rng.u32(..80), "length": 4, "width": 3}]);
    let sheet = json!({"id": "s", "length": 130, "width": 90, "trim": rng.choice([0.0, 1.5, 4.0]),
                       "defects": (rng.u32(..3) == 0).then_some(defect)});
    let mut limit = |sizes: std::ops::Range<u32>| [(); 3].map(|()| (rng.u32(..3) == 0).then(|| rng.u32(sizes.clone())));
    let [least, most, counts, trims] = [5..22, 45..90, 1..5, 1..7].map(&mut limit);
    let is_beam_saw = rng.bool();
    let job = json!({"parts": parts, "stock": [sheet], "goal": {"allow_shortage": true}, "cutting": {
        "kerf": rng.u32(..3), "stages": rng.choice([Some(3), Some(4), None]), "exact": rng.u32(..4) == 0,
        "first_cut": rng.choice(["any", "rip", "cross"]), "min_strip": least, "max_strip": most,
        "min_waste": rng.choice([0, 3, 6]), "max_strip_count": is_beam_saw.then_some(counts),
        "stage_trim": is_beam_saw.then_some(trims), "head_cuts": is_beam_saw.then(|| rng.u32(..3)),
    }});
    Problem::all_of(&Job::from_json(&job.to_string()).ok()?, &Default::default(), |_| &Sheets).pop()
}

/// The trees grow and shrink at random, with no heed of limits or defects.
#[test]
fn a_tree_foresees_what_the_saw_says() {
    // Refused, accepted, and left to the saw.
    let mut answers = [0; 3];
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let Some(problem) = hampered_problem(rng) else { continue };
        let axis = *rng.choice(problem.rules.first_axes()).unwrap();
        let mut tree = Tree::empty(&problem, 0, axis);
        if !std::mem::take(&mut tree.has_obstacles) {
            continue;
        }
        let mut is_accepted = true;
        for _ in 0..150 {
            let item = rng.usize(..problem.items.len());
            match rng.choice(places_for(&problem, &mut tree, item)).filter(|_| is_accepted) {
                Some(place) => assert!(tree.try_insert(&problem, item, place)),
                None => tree.remove(tree.node_count() - 1 - rng.usize(..tree.node_count()) / 2, &mut Vec::new()),
            }
            is_accepted = tree.is_accepted(&problem);
            let foreseen = tree.foreseen(&problem);
            // The saw can bundle strips to keep a count, or pad a piece past a defect, which a tree does not foresee.
            let may_find_more = problem.rules.counts_strips() || !problem.stock[0].defects.is_empty();
            let is_sound = |answer| answer == is_accepted || is_accepted && may_find_more;
            assert!(foreseen.is_none_or(is_sound), "{seed}: {:?}", tree.layout(0));
            answers[foreseen.map_or(2, usize::from)] += 1;
        }
    }
    assert!(answers[0] > 10_000 && answers[1] > 10_000, "{answers:?}");
}

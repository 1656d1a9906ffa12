use super::{Fit, Freedom, Need, Room, Rules, Slabs, Stage, X, Y};
use crate::{Job, Part, Stock};
use serde_json::json;

fn slabs(breadths: &[i64]) -> Slabs {
    breadths.iter().map(|&breadth| Need::exactly(breadth)).fold(Slabs::NONE, Slabs::and)
}

#[test]
fn head_cuts_are_a_row_in_front() {
    let job = Job::builder().stock(Stock::sheet("s", 100, 50)).part(Part::sized("a", 10, 10)).kerf(1);
    let job = job.cutting("stages", 2).cutting("first_cut", "rip").cutting("min_strip", json!([5]));
    let [plain, headed] =
        [0, 2].map(|heads| Rules::of(&job.clone().cutting("head_cuts", heads).build().unwrap().cutting));
    assert_eq!((plain.stages, plain.first_axis, plain.stage(1).narrowest), (2, Some(Y), 6_000_000));
    assert_eq!((headed.stages, headed.first_axis, headed.stage(2).narrowest), (3, Some(X), 6_000_000));
    assert_eq!((headed.stage(1).most_strips, headed.stage(1).narrowest), (3, 0));
    assert_eq!([3, 4, 5].map(|stage| headed.stage(stage).freedom), [Freedom::Any, Freedom::Sizing, Freedom::None]);
}

#[test]
fn a_trim_is_due_only_where_the_stage_cuts_and_takes_a_sliver_with_it() {
    let stage = Stage { trim: 5, most_strips: 2, ..Stage::plain(3) };
    let lead = |breadths: &[i64]| stage.fit(slabs(breadths), Room::whole(50)).map(|fit| fit.lead);
    // │      50      │    │▒│   45   │    │▒│ 20 │ 20 │▒│    │▒▒│ 22 │ 21 │
    assert_eq!([lead(&[50]), lead(&[45]), lead(&[20, 20]), lead(&[22, 21])], [Some(0), Some(5), Some(5), Some(7)]);
    assert_eq!([lead(&[46]), lead(&[25, 25]), lead(&[10, 10, 10])], [None; 3]);
}

#[test]
fn a_sliver_goes_to_a_slab_that_can_take_it_or_falls_with_the_trim() {
    let stage = Stage::plain(4);
    let padded = Slabs::one(Need { tight: 48, loose: 48 });
    assert_eq!(stage.fit(padded, Room::whole(50)), Some(Fit { lead: 0, growth: 2 }));
    assert_eq!(stage.fit(slabs(&[48]), Room::whole(50)), None);
    assert_eq!(stage.fit(slabs(&[48]), Room { beyond: 2, ..Room::whole(50) }), Some(Fit::default()));
}

/// The searches pad by `room_for`, and the judge then lays by `fit`.
#[test]
fn slabs_fit_just_the_rooms_that_they_say_they_need() {
    for (trim, least_waste, growth, count) in (0..4 * 4 * 6 * 3).map(|n| (n % 4, n / 4 % 4, n / 16 % 6, 1 + n / 96)) {
        let stage = Stage { trim, most_strips: 2, ..Stage::plain(least_waste) };
        let row = (0..count).fold(Slabs::NONE, |row, _| row.and(Need { tight: 5, loose: 5 + growth }));
        let need = stage.room_for(row);
        for room in 1..30 {
            let fits = stage.fit(row, Room::whole(room)).is_some();
            assert_eq!(
                fits,
                room == need.tight || room >= need.loose,
                "{count} of growth {growth} in {room}: {stage:?}"
            );
        }
    }
}

//! Small orders on bars against every way to share their pieces out.

use crate::common::plan;
use fastrand::Rng;
use serde_json::json;

struct Bar {
    length: u32,
    cost: u32,
}

fn optimum(pieces: &[u32], bars: &[Bar], kerf: u32, trim: u32) -> u32 {
    let cost = |set: usize| {
        let taken: u32 =
            pieces.iter().enumerate().filter(|(index, _)| set >> index & 1 == 1).map(|(_, piece)| piece + kerf).sum();
        bars.iter().filter(|bar| taken - kerf + 2 * trim <= bar.length).map(|bar| bar.cost).min()
    };
    let costs: Vec<_> = (0..1 << pieces.len()).map(|set| (set > 0).then(|| cost(set)).flatten()).collect();
    let mut least = vec![0];
    for open in 1..costs.len() {
        let subsets = std::iter::successors(Some(open), |&set| Some((set - 1) & open).filter(|&set| set > 0));
        least.push(subsets.filter_map(|set| Some(costs[set]? + least[open ^ set])).min().unwrap());
    }
    least[costs.len() - 1]
}

#[test]
fn bars_end_proven_at_the_optimum() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let pieces: Vec<_> = (0..11).map(|_| rng.u32(15..70)).collect();
        let bars = [(); 2].map(|()| Bar { length: rng.u32(80..140), cost: rng.u32(8..15) });
        let [kerf, trim] = [(); 2].map(|()| rng.u32(..3));
        let parts: Vec<_> =
            pieces.iter().enumerate().map(|(id, length)| json!({"id": id.to_string(), "length": length})).collect();
        let entry = |(id, bar): (usize, &Bar)| json!({"id": id.to_string(), "kind": "bar", "length": bar.length, "cost": bar.cost, "trim": trim});
        let job = json!({"parts": parts, "stock": bars.iter().enumerate().map(entry).collect::<Vec<_>>(), "cutting": {"kerf": kerf}});
        let metrics = plan(&job).metrics;
        assert!(metrics.objective == f64::from(optimum(&pieces, &bars, kerf, trim)) && metrics.optimal, "{job}");
    }
}

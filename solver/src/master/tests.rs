use super::{lp::Master, simplex::Simplex};
use crate::clock::Clock;
use crate::pricing::{beam::Beam, guide::Guide};
use crate::problem::{Column, Demand};
use crate::solve::problem_of;
use fastrand::Rng;
use serde_json::json;

#[test]
fn the_small_simplex_reaches_the_value_that_highs_does() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let part = |id: u32| {
            let quantity = rng.u32(1..30);
            json!({"id": id.to_string(), "length": rng.u32(15..70), "width": rng.u32(15..60), "quantity": quantity,
                   "max_quantity": quantity + rng.u32(..2) * 5, "value": rng.u32(..2)})
        };
        let parts: Vec<_> = (0..12).map(part).collect();
        let stock = json!([{"id": "a", "length": 150, "width": 100, "cost": 15},
                           {"id": "b", "length": 120, "width": 90, "cost": 8, "quantity": rng.u32(1..6)}]);
        let problem = problem_of(&json!({"parts": parts, "stock": stock}));
        let demand = Demand::whole(&problem);
        let items: Vec<_> = demand.wanted_items().collect();
        let guide = Guide::for_demand(&problem, &items, &demand.wanted);
        let clock = Clock::untimed(1);
        let mut simplex = Simplex::new(&problem, &demand, &problem.shortage_prices());
        let mut master = Master::new(&problem);
        let mut costs = Vec::new();
        for round in 0..12 {
            let prices: Vec<_> = problem.items.iter().map(|item| item.area() * (0.5 + rng.f64())).collect();
            let mut patterns =
                Beam::new(&problem, &guide, &items, &prices, &demand.wanted, 1).fill(round % 2, 1.0, 4, 4, &clock);
            patterns.extend(problem.shapes([round]).filter_map(|shape| problem.lone_piece(0, shape)));
            for pattern in patterns.iter().filter(|pattern| master.add(Column::of(&problem, pattern))) {
                costs.push(pattern.steering_cost(&problem));
                simplex.add(pattern, pattern.steering_cost(&problem));
            }
            let small = simplex.solve();
            let exact = master.solve(&clock).unwrap();
            let expected = exact.objective;
            assert!(
                (small.objective - expected).abs() <= 1e-3 * expected.abs().max(problem.cost_scale),
                "seed {seed}: {} {expected}",
                small.objective
            );
            assert_eq!(small.lots.len(), costs.len());
        }
    }
}

#[test]
fn dual_pivots_reach_the_value_of_a_new_program() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let part =
            |id: u32| json!({"id": id.to_string(), "length": 15 + 4 * id, "width": rng.u32(15..60), "quantity": 9});
        let parts: Vec<_> = (0..12).map(part).collect();
        let stock = json!([{"id": "a", "length": 150, "width": 100, "cost": 15},
                           {"id": "b", "length": 120, "width": 90, "cost": 8, "quantity": 5}]);
        let problem = problem_of(&json!({"parts": parts, "stock": stock}));
        let whole = Demand::whole(&problem);
        let items: Vec<_> = whole.wanted_items().collect();
        let guide = Guide::for_demand(&problem, &items, &whole.wanted);
        let clock = Clock::untimed(1);
        let mut patterns: Vec<_> =
            problem.shapes(items.iter().copied()).filter_map(|shape| problem.lone_piece(0, shape)).collect();
        for stock in [0, 1].repeat(6) {
            let prices: Vec<_> = problem.items.iter().map(|item| item.area() * (0.5 + rng.f64())).collect();
            patterns
                .extend(Beam::new(&problem, &guide, &items, &prices, &whole.wanted, 1).fill(stock, 1.0, 4, 4, &clock));
        }
        let with_patterns = |mut simplex: Simplex| {
            patterns.iter().for_each(|pattern| simplex.add(pattern, pattern.steering_cost(&problem)));
            simplex
        };
        let program = |demand: &Demand| Simplex::new(&problem, demand, &problem.shortage_prices());
        let mut warm = with_patterns(program(&whole).with_nothing_cut());
        for _ in 0..10 {
            let required: Vec<_> = items.iter().map(|_| rng.u64(..=9)).collect();
            let demand = Demand { wanted: required.clone(), required, supply: vec![None, Some(rng.u64(1..=5))] };
            let reached = warm.solve_for(&demand, &clock).unwrap().objective;
            let expected = with_patterns(program(&demand)).solve().objective;
            assert!((reached - expected).abs() <= 1e-3 * problem.cost_scale, "seed {seed}: {reached} {expected}");
        }
    }
}

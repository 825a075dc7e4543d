use super::NOISE;
use crate::bounds::exact::Attempt;
use crate::bounds::{Mesh, Sieve};
use crate::goal::{Goal, Order};
use crate::model::Model;
use crate::score::Weights;
use crate::testing::{Case, Point, Shape, figure, point, true_front};

/// Each with its front, the cheapest point first.
fn cases() -> impl Iterator<Item = (Case, Vec<Point>)> {
    let shapes = [(1, 4, 14), (2, 3, 20), (3, 3, 14), (4, 2, 20), (6, 2, 6)].into_iter().cycle();
    let all = (0..800)
        .zip(shapes)
        .map(|(seed, (jobs, runs, steps))| Case::new(seed, Shape { jobs, runs, steps, stages: 5 }));
    let suited = all.filter(|case| case.chain.model == Model::Physical);
    suited.map(|mut case| {
        case.tuning.sieve.most_size = usize::MAX;
        let front = true_front(&case);
        (case, front)
    })
}

fn value(weights: Weights, (cost, time): Point) -> f64 {
    weights.cost * figure(cost) + weights.time * figure(time)
}

/// Attempts of ever more effort, up to the first that is complete.
fn attempts(case: &Case, sieve: &mut Sieve, order: Order, meshes: &[Mesh]) -> Vec<Attempt> {
    let (problem, mut all) = (case.problem(), Vec::new());
    while !all.last().is_some_and(Attempt::is_complete) {
        all.push(sieve.attempt(&problem, order, meshes, 1 << all.len(), &case.control));
    }
    all
}

#[test]
fn no_bound_is_above_the_best_plan_and_the_last_meets_it() {
    let mut coarse_bounds = 0;
    for (case, front) in cases() {
        let weights = case.weights();
        let tie_break = if weights.cost > 0.0 { Weights::TIME } else { Weights::COST };
        let rank = |at: &&Point| {
            let first = weights.cost as i64 * at.0 + weights.time as i64 * at.1;
            (first, if weights.cost > 0.0 { at.1 } else { at.0 })
        };
        let best = *front.iter().min_by_key(rank).unwrap();
        let least = value(weights, best);
        let mesh = Mesh { weights, cutoff: least * [1.0, 1.3][case.seed as usize % 2] + NOISE };
        let sieve = &mut Sieve::new(&case.problem(), weights, &case.control).unwrap();
        let all = attempts(&case, sieve, Order::Ranked(Goal::ranking(weights, tie_break)), &[mesh]);
        for attempt in &all {
            let found = case.least(&attempt.solutions);
            assert!(attempt.unexplored.min(found) <= least + NOISE, "{}", case.seed);
        }
        let highest = all.iter().map(|attempt| attempt.floor).fold(f64::MIN, f64::max);
        assert!((highest - least).abs() <= NOISE, "{}", case.seed);
        assert!(all[all.len() - 1].scores().map(point).eq([best]), "{}", case.seed);
        coarse_bounds += usize::from(all[0].floor < least - NOISE);
    }
    assert!(coarse_bounds > 30, "only {coarse_bounds} searches began below the optimum");
}

#[test]
fn it_finds_every_trade_off_that_passes_the_meshes_however_they_were_set_before() {
    for (case, front) in cases() {
        let sieve = &mut Sieve::new(&case.problem(), case.weights(), &case.control).unwrap();
        let middle = front[case.seed as usize % front.len()];
        let through = |weights, at| Mesh { weights, cutoff: value(weights, at) + NOISE };
        let all =
            [through(Weights::TIME, front[0]), through(Weights::COST, front[front.len() - 1])];
        let fewer = [through(Weights { cost: 1.0, time: 3.0 }, middle), all[0]];
        for meshes in [&all[..], &fewer, &[through(Weights::TIME, middle), fewer[0]]] {
            let passes =
                |at: &Point| meshes.iter().all(|mesh| value(mesh.weights, *at) <= mesh.cutoff);
            let last = attempts(&case, sieve, Order::Pareto, meshes).pop().unwrap();
            let found: Vec<_> =
                last.solutions.iter().rev().map(|found| point(found.score)).collect();
            assert_eq!(
                found,
                front.iter().copied().filter(passes).collect::<Vec<_>>(),
                "{}",
                case.seed
            );
        }
    }
}

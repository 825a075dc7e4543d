//! Whole searches, and what the operators' tests share. Python compares them with enumeration.

use std::ops::Range;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sscsync_runtime::Control;

use super::operators::equal_lots;
use super::*;
use crate::goal::{Incumbent, Problem, Solution};
use crate::model::Chain;
use crate::score::Score;
use crate::testing::{Shape, random_chain, random_plan};

const SHAPE: Shape = Shape { jobs: 6, stages: 4, runs: 4, steps: 40 };
const GENETIC: Genetic = Genetic {
    population: 7,
    crossover_rate: 0.8,
    mutation_rate: 0.5,
    tie_break_weight: 0.5,
    scatters_first_lots: true,
    is_elitist: false,
};

pub(super) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(0);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// Scores with zeros and ties.
pub(super) fn scores(count: Range<usize>) -> impl Strategy<Value = Vec<Score>> {
    let score = |(cost, time): (u8, u8)| Score { cost: cost.into(), time: time.into() };
    prop::collection::vec((0..5u8, 0..5u8).prop_map(score), count)
}

pub(super) fn has_same_jobs(one: &[usize], other: &[usize]) -> bool {
    one.len() == other.len() && one.iter().all(|job| other.contains(job))
}

fn heuristics() -> impl Strategy<Value = Heuristic> {
    use SequenceMove::{AdjacentInterchange, Rajendran, ThreeOpt};
    let annealing = [AdjacentInterchange, ThreeOpt, Rajendran].map(|sequence_move| {
        Heuristic::Annealing(Annealing { sequence_move, temperature: 0.1, cooling: 0.9 })
    });
    let genetic = [GENETIC, Genetic { scatters_first_lots: false, is_elitist: true, ..GENETIC }];
    prop::sample::select([&annealing[..], &genetic.map(Heuristic::Genetic)].concat())
}

fn request(chain: &Chain, seed: u64) -> Request<'_> {
    let (problem, control) = (Problem::new(chain, &[], Vec::new()), Control::new(None, Some(1)));
    Request { problem, start: None, seed, max_iterations: None, control }
}

/// Whether each of 20 generations holds a plan as good as the best so far.
fn keeps_the_best(genetic: Genetic, seed: u64) -> bool {
    let (chain, goal, report) = (random_chain(seed, SHAPE), Goal::cost(1.0, None), &mut |_| ());
    let request = request(&chain, seed);
    let trial = &mut Trial::new(&request, goal, 100, report);
    let mut members = genetic.first_generation(trial).unwrap();
    (0..20).all(|_| {
        genetic.breed(trial, &members.clone(), &mut members).unwrap();
        members.iter().any(|member| member.score == trial.best().score)
    })
}

#[test]
fn without_elitism_the_best_plan_can_die_out() {
    assert!(!keeps_the_best(GENETIC, 1));
}

#[test]
fn first_lots_are_equal_unless_they_are_scattered() {
    let chain = random_chain(1, SHAPE);
    let equal: Vec<_> = (0..SHAPE.jobs).map(|job| equal_lots(chain.lot_space(job))).collect();
    for scatters_first_lots in [false, true] {
        let (request, report) = (request(&chain, 0), &mut |_| ());
        let trial = &mut Trial::new(&request, Goal::cost(0.0, None), 100, report);
        let members = Genetic { scatters_first_lots, ..GENETIC }.first_generation(trial).unwrap();
        assert_eq!(members.iter().any(|member| member.plan.lots != equal), scatters_first_lots);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn elitism_keeps_the_best_plan(seed: u64) {
        let elitist = Genetic { is_elitist: true, ..GENETIC };
        prop_assert!(keeps_the_best(elitist, seed));
    }

    // `Trial::evaluate` asserts the first two of every plan on the way.
    #[test]
    fn the_plan_is_valid_keeps_the_pins_and_is_no_worse_than_the_start(
        heuristic in heuristics(),
        seed: u64,
        pinned in 0..=SHAPE.jobs,
        fixed in 0..=SHAPE.jobs,
    ) {
        let chain = random_chain(seed, SHAPE);
        let start = Solution::new(&chain, random_plan(&chain, seed));
        let lots = start.plan.lots.iter().cloned().enumerate().take(fixed).collect();
        let problem = Problem::new(&chain, &start.plan.sequence[..pinned], lots);
        let request = Request { problem, start: Some(start.plan.clone()), ..request(&chain, seed) };
        for goal in [Goal::cost(2.0, Some(0.9 * start.score.time)), Goal::lead_time(None)] {
            let found = heuristic.solve(&request, goal, 10, &mut |_| ()).solution;
            prop_assert_eq!(found.plan.check(&chain), Ok(()));
            prop_assert!(request.problem.admits(&found.plan));
            prop_assert_eq!(found.score, chain.score(&found.plan));
            prop_assert!(!Incumbent::new(goal, found).is_beaten_by(start.score));
        }
    }
}

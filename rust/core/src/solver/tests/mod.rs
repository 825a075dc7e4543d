//! The solver against the oracle. `SSCSYNC_TEST_SEEDS` sets the number of instances.

mod audit;
mod control;

use std::collections::HashSet;

use crate::testing::{Case, Kind, Shape, true_best, true_front};
use crate::trail::{ALL_TURNS, Turn, take_trail};
use crate::tuning::Tuning;
use audit::{Question, audit_front};

/// Enough for nearly all proofs, and little where a tuning leaves no way to one.
const ITERATIONS: u64 = 150;

/// Ways from one strategy to another that a single search must be seen to take.
const SWITCHES: [(Turn, Turn); 11] = [
    (Turn::PutsOffListing, Turn::AdoptsCandidates),
    (Turn::FindsTooManyBlocks, Turn::ListsBoxes),
    (Turn::SearchesNearby, Turn::SearchesCandidates),
    (Turn::HalvesBoxes, Turn::Branches),
    (Turn::HalvesBoxes, Turn::SearchesCandidates),
    (Turn::HalvesBoxes, Turn::SearchesLabels),
    (Turn::SearchesCandidates, Turn::Branches),
    (Turn::SearchesCandidates, Turn::SearchesLabels),
    (Turn::Branches, Turn::SearchesLabels),
    (Turn::DropsByWalks, Turn::Branches),
    (Turn::NarrowsLabels, Turn::SearchesLabels),
];

fn takes(trail: &[Turn], (from, to): (Turn, Turn)) -> bool {
    trail.iter().skip_while(|&&turn| turn != from).any(|&turn| turn == to)
}

/// `count` cases for each 1,000 seeds, with each of the shapes `(jobs, runs, steps)` in turn.
fn cases(count: u64, shapes: &[(usize, usize, u64)]) -> impl Iterator<Item = Case> {
    seeds(count, shapes).map(|(seed, shape)| Case::new(seed, shape))
}

fn seeds(count: u64, shapes: &[(usize, usize, u64)]) -> impl Iterator<Item = (u64, Shape)> {
    let scale = std::env::var("SSCSYNC_TEST_SEEDS").map_or(1_000, |seeds| seeds.parse().unwrap());
    let shapes = shapes.iter().map(|&(jobs, runs, steps)| Shape { jobs, runs, steps, stages: 4 });
    (0..count * scale / 1_000).zip(shapes.cycle())
}

#[test]
fn the_default_tuning_proves_every_goal_and_the_front() {
    for case in cases(300, &[(1, 5, 16), (2, 4, 10), (3, 3, 7), (4, 2, 5), (6, 1, 2)]) {
        let case = Case { tuning: Tuning::DEFAULT, ..case };
        let front = true_front(&case);
        for question in Question::all(&front, case.seed) {
            assert!(question.audit(&case, None, &front), "{} {question:?}", case.seed);
        }
        assert!(audit_front(&case, None, &front), "{}", case.seed);
    }
}

#[test]
fn no_tuning_makes_a_claim_false_and_together_they_take_every_turn() {
    let shapes =
        [(1, 5, 16), (2, 4, 14), (3, 3, 20), (3, 2, 120), (4, 3, 9), (5, 2, 12), (7, 2, 4)];
    let (mut turns, mut switches) = (HashSet::new(), HashSet::new());
    let (mut asked, mut proved) = (0, 0);
    // Only plans that tie by the thousand leave a listing with dearer blocks.
    let tied = seeds(200, &[(3, 2, 190), (4, 2, 40), (6, 2, 16), (5, 3, 10)])
        .map(|(seed, shape)| Case::of_kind(Kind::LevelWaits, seed, shape));
    for case in cases(500, &shapes).chain(tied) {
        let front = true_front(&case);
        for question in Question::all(&front, case.seed) {
            asked += 1;
            proved += usize::from(question.audit(&case, Some(ITERATIONS), &front));
            let trail = take_trail();
            // Under a limit, the trail mixes the turns of several searches.
            if question.limit.is_none() {
                switches.extend(SWITCHES.into_iter().filter(|&switch| takes(&trail, switch)));
            }
            turns.extend(trail);
        }
        audit_front(&case, Some(ITERATIONS), &front);
        turns.extend(take_trail());
    }
    println!("{proved} of {asked} proved");
    let missed: Vec<_> = ALL_TURNS.iter().filter(|turn| !turns.contains(turn)).collect();
    let unswitched: Vec<_> = SWITCHES.iter().filter(|pair| !switches.contains(pair)).collect();
    assert!(missed.is_empty() && unswitched.is_empty(), "{missed:?} {unswitched:?}");
    assert!(proved * 5 > asked * 4, "few proofs leave little to check");
}

#[test]
fn ten_jobs_and_hundreds_of_splits_are_proved_at_the_optimum() {
    let shapes =
        [(10, 3, 24), (3, 2, 400), (3, 3, 60), (5, 3, 20), (3, 5, 16), (6, 2, 30), (8, 4, 12)];
    for case in cases(42, &shapes) {
        let question = Question::WITHOUT_LIMIT[case.seed as usize % 3];
        let best = [question.unrank(true_best(&case, |point| question.rank(point)))];
        question.audit(&case, Some(10 * ITERATIONS), &best);
        let case = Case { tuning: Tuning::DEFAULT, ..case };
        assert!(question.audit(&case, None, &best), "{} {question:?}", case.seed);
    }
}

#[test]
fn a_search_that_is_cut_short_has_valid_bounds() {
    for case in cases(300, &[(1, 5, 16), (2, 4, 10), (3, 3, 7), (4, 2, 5), (6, 1, 2)]) {
        let (front, iterations) = (true_front(&case), Some(case.seed % 3));
        for question in Question::all(&front, case.seed) {
            question.audit(&case, iterations, &front);
        }
        audit_front(&case, iterations, &front);
    }
}

#[test]
fn the_tie_break_is_proved_where_very_many_plans_have_the_least_cost() {
    let (question, mut with_dearer_blocks) = (Question::WITHOUT_LIMIT[0], 0);
    for (seed, shape) in seeds(600, &[(3, 2, 190), (4, 2, 40), (6, 2, 16), (5, 3, 10)]) {
        for kind in [Kind::LevelWaits, Kind::AlmostFree] {
            let case = Case::of_kind(kind, seed, shape);
            let best = [true_best(&case, |point| point)];
            take_trail();
            question.audit(&case, Some(ITERATIONS), &best);
            with_dearer_blocks += usize::from(take_trail().contains(&Turn::DropsDearerBlocks));
            let case = Case { tuning: Tuning::DEFAULT, ..case };
            assert!(question.audit(&case, None, &best), "{seed}");
        }
    }
    assert!(with_dearer_blocks > 5, "only {with_dearer_blocks} listings kept dearer blocks");
}

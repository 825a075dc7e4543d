use super::*;
use crate::testing::{KINDS, is_permutation, optimum, problem};

const UNLIMITED: Options =
    Options { seed: 0, work: u64::MAX, tolerance: 1e-10, cutoff: f64::INFINITY, start: None };
const ONLY_SUBTOURS: Tactics = Tactics { subtour_search: u64::MAX, ..ONLY_CUTS };
const ONLY_CUTS: Tactics = Tactics { subtour_search: 0, local_search: 0, memory: 1 << 30 };

fn run(costs: &Matrix, options: &Options, tactics: Tactics) -> Outcome {
    solve_with(costs, options, tactics, &Control::new(None, Some(1)), &mut |_| {})
}

fn small_problems(count: u64) -> impl Iterator<Item = (Matrix, f64)> {
    (0..count).map(|seed| problem(1 + seed as usize % 13, seed)).map(|costs| {
        let shortest = optimum(&costs);
        (costs, shortest)
    })
}

/// Checks every promise of an outcome against the length of a shortest tour.
#[track_caller]
fn check(costs: &Matrix, options: &Options, outcome: &Outcome, shortest: f64) {
    let rounding = 1e-13 * (1.0 + shortest.abs());
    assert!(is_permutation(&outcome.order, costs.size()) && outcome.order[0] == 0);
    assert_eq!(outcome.length, costs.length(&outcome.order));
    assert!(outcome.bound <= shortest + rounding, "{outcome:?} against {shortest} in {costs:?}");
    assert!(outcome.bound <= outcome.length && shortest <= outcome.length + rounding);
    let goal = outcome.length.min(options.cutoff) - options.tolerance;
    assert_eq!(outcome.proved, outcome.bound >= goal);
}

#[test]
fn each_method_proves_the_optimum() {
    for (costs, shortest) in small_problems(1500) {
        for tactics in [ONLY_SUBTOURS, ONLY_CUTS, Tactics::for_size(costs.size())] {
            let outcome = run(&costs, &UNLIMITED, tactics);
            check(&costs, &UNLIMITED, &outcome, shortest);
            assert!(outcome.proved, "{outcome:?} in {costs:?}");
        }
    }
}

#[test]
fn the_methods_agree_on_larger_problems() {
    for seed in 0..10 * KINDS {
        let costs = problem(14 + seed as usize % 5, seed);
        let shortest = run(&costs, &UNLIMITED, ONLY_SUBTOURS).length;
        let outcome = run(&costs, &Options { tolerance: 0.0, ..UNLIMITED }, ONLY_CUTS);
        check(&costs, &Options { tolerance: 0.0, ..UNLIMITED }, &outcome, shortest);
        assert!(outcome.proved, "seed {seed}");
    }
}

#[test]
fn renumbering_the_nodes_changes_no_optimum() {
    for seed in 0..3 * KINDS {
        let size = [37, 47, 61][(seed / KINDS) as usize];
        let costs = problem(size, seed);
        let mirrored = Matrix::from_fn(size, |a, b| costs.at(b * 5 % size, a * 5 % size));
        let (one, other) =
            (run(&costs, &UNLIMITED, ONLY_CUTS), run(&mirrored, &UNLIMITED, ONLY_CUTS));
        check(&costs, &UNLIMITED, &one, other.length.min(one.length));
        check(&mirrored, &UNLIMITED, &other, other.length.min(one.length));
        assert!(one.proved && other.proved, "seed {seed}");
    }
}

#[test]
fn a_proof_on_a_grid_closes_the_gap() {
    for seed in [0, 1, 3, 5, 8, 9, 11] {
        let outcome = run(&problem(30, seed), &UNLIMITED, Tactics::for_size(30));
        assert_eq!(outcome.bound, outcome.length);
    }
}

#[test]
fn bounds_hold_on_any_budget_and_tolerance() {
    let mut unproved = 0;
    for (costs, shortest) in small_problems(400) {
        for (work, tolerance) in [(0, 0.0), (30_000, 1e-9), (100_000, 0.0), (u64::MAX, 7.5)] {
            for tactics in [ONLY_SUBTOURS, ONLY_CUTS] {
                let options = Options { work, tolerance, ..UNLIMITED };
                let outcome = run(&costs, &options, tactics);
                check(&costs, &options, &outcome, shortest);
                unproved += usize::from(!outcome.proved);
            }
        }
    }
    assert!(unproved > 100);
}

#[test]
fn a_cutoff_is_proved_or_beaten() {
    for (costs, shortest) in small_problems(400) {
        for offset in [f64::NEG_INFINITY, -3.0, -0.01, 0.0, 0.01, 3.0] {
            for tactics in [ONLY_SUBTOURS, ONLY_CUTS] {
                let options = Options { cutoff: shortest + offset, ..UNLIMITED };
                let outcome = run(&costs, &options, tactics);
                check(&costs, &options, &outcome, shortest);
                assert!(outcome.proved);
            }
        }
    }
}

#[test]
fn a_search_that_runs_out_of_memory_claims_no_proof() {
    let mut unproved = 0;
    for seed in [3, 4, 15, 16] {
        let costs = problem(60, seed);
        let outcome = run(&costs, &UNLIMITED, Tactics { memory: 0, ..ONLY_CUTS });
        check(&costs, &UNLIMITED, &outcome, run(&costs, &UNLIMITED, ONLY_CUTS).length);
        unproved += usize::from(!outcome.proved);
    }
    assert!(unproved > 0);
}

#[test]
fn the_start_is_never_lost() {
    let costs = problem(40, 4);
    let best = run(&costs, &UNLIMITED, ONLY_CUTS);
    let hasty = Options { work: 0, ..UNLIMITED };
    assert!(run(&costs, &hasty, ONLY_CUTS).length > best.length);
    let started = run(&costs, &Options { start: Some(&best.order), ..hasty }, ONLY_CUTS);
    assert_eq!(started.length, best.length);
}

#[test]
fn threads_change_nothing() {
    let (costs, options) = (problem(150, 3), Options { work: 300_000_000, ..UNLIMITED });
    let on = |threads| solve(&costs, &options, &Control::new(None, Some(threads)), &mut |_| {});
    let alone = on(1);
    assert!(alone.work > 100_000_000, "the problem is too easy to reach the threads");
    assert_eq!([on(2), on(8)], [alone.clone(), alone]);
}

#[test]
fn reports_improve_and_a_stop_at_any_of_them_is_sound() {
    let costs = problem(70, 3);
    let mut reports = Vec::new();
    let last =
        solve(&costs, &UNLIMITED, &Control::new(None, None), &mut |r| reports.push(r.clone()));
    assert!(reports.len() > 2);
    for (stop_at, pair) in reports.windows(2).enumerate() {
        assert!(pair[1].length <= pair[0].length && pair[1].bound >= pair[0].bound);
        let (control, mut count) = (Control::new(None, None), 0..);
        let cancel = &mut |_: &Outcome| {
            if count.next() == Some(stop_at) {
                control.cancel();
            }
        };
        check(&costs, &UNLIMITED, &solve(&costs, &UNLIMITED, &control, cancel), last.length);
    }
}

#[test]
fn a_stop_before_the_start_still_gives_a_tour_and_a_bound() {
    let control = Control::new(None, None);
    control.cancel();
    for size in [3, 40, 300, 1200] {
        let costs = problem(size, 1);
        let outcome = solve(&costs, &UNLIMITED, &control, &mut |_| {});
        check(&costs, &UNLIMITED, &outcome, run(&costs, &UNLIMITED, ONLY_CUTS).length);
        assert!(outcome.work < 3_000_000);
    }
}

#[test]
fn a_large_problem_gets_a_close_tour_and_bound_for_no_work() {
    let (costs, options) = (problem(1100, 8), Options { work: 0, ..UNLIMITED });
    let draft = run(&costs, &options, ONLY_CUTS);
    let least = crate::assignment(&costs, &Control::new(None, None)).unwrap().value;
    check(&costs, &options, &draft, least);
    assert!(draft.length < 1.02 * draft.bound);
}

#[test]
fn extreme_costs_end_without_a_panic() {
    for (seed, scale) in
        (0..KINDS).flat_map(|seed| [1e-320, 1e-200, 1e200, 1e295].map(|s| (seed, s)))
    {
        let plain = problem(if seed % 2 == 0 { 14 } else { 110 }, seed);
        let costs = Matrix::from_fn(plain.size(), |a, b| plain.at(a, b) * scale);
        let outcome =
            run(&costs, &Options { work: 20_000_000, tolerance: 0.0, ..UNLIMITED }, ONLY_CUTS);
        assert!(is_permutation(&outcome.order, costs.size()) && outcome.bound <= outcome.length);
    }
}

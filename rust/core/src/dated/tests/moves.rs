//! The shortcuts of the searches for plans, against full evaluations.

use sscsync_runtime::random_stream;

use super::{cases, is_same};
use crate::dated::Floors;
use crate::dated::allowance::Allowance;
use crate::dated::beam::Pass;
use crate::dated::calendar::Timeline;
use crate::dated::cooling::Landscape;
use crate::dated::gauge::Gauge;
use crate::dated::menus::Menus;
use crate::dated::sketch::Sketch;
use crate::dated::timed::{Descent, Neighbours, Shapes};
use crate::goal::{Goal, Problem};
use crate::testing::Case;
use crate::tuning::Tuning;

/// Makes moves, and checks the figures after each. Gives how many it made.
fn wander(case: &Case, problem: &Problem, gauge: &Gauge, mut landscape: impl Landscape) -> usize {
    let random = &mut random_stream(case.seed, 0);
    landscape.follow(gauge);
    let made = (0..60).filter(|_| {
        let is_made = landscape.try_move(gauge, gauge.typical_loss, random);
        let (kept, fresh) = (landscape.figures(), problem.solution(landscape.plan()));
        let is_right = is_same(kept.score.cost, fresh.score.cost)
            && is_same(kept.score.time, fresh.score.time);
        assert!(
            is_right && is_same(kept.overdue, fresh.overdue),
            "{}: {kept:?} {fresh:?}",
            case.seed
        );
        is_made
    });
    made.count()
}

#[test]
fn figures_that_are_kept_move_by_move_are_the_schedulers() {
    let (mut on_calendars, mut in_lineups) = (0, 0);
    for case in cases(120, &[(3, 3, 8), (9, 3, 8), (20, 2, 5)]) {
        let (problem, start) = (&case.problem(), case.request().first_solution());
        let floors = Floors::new(problem);
        let gauge = Gauge::new(problem, &floors, Goal::cost(1.0, None), start.figures());
        let menus = Menus::new(problem, &floors);
        let sketch = Sketch::new(problem, &menus, &start.plan);
        on_calendars +=
            wander(&case, problem, &gauge, Timeline::new(problem, &sketch, &start.plan));
        let shapes =
            Shapes::new(problem, start.plan.lots.iter().cloned().enumerate(), &case.control);
        if let Some(shapes) = shapes.filter(|_| problem.has_choice_of_sequence()) {
            let neighbours =
                Neighbours::new(&shapes, gauge.weights, &case.tuning, &case.control).unwrap();
            in_lineups += wander(
                &case,
                problem,
                &gauge,
                Descent::new(problem, &shapes, &neighbours, &start.plan, case.tuning.lineup.near),
            );
        }
    }
    assert!(on_calendars > 500 && in_lineups > 500, "{on_calendars} and {in_lineups} moves");
}

#[test]
fn a_beam_keeps_the_pins_and_mostly_betters_a_poor_plan() {
    let mut bettered = 0;
    for case in cases(40, &[(8, 3, 8), (24, 3, 8)]) {
        let case = if case.seed % 8 < 6 { Case { tuning: Tuning::DEFAULT, ..case } } else { case };
        let (problem, start) = (&case.problem(), case.request().first_solution());
        let (floors, random) = (Floors::new(problem), &mut random_stream(case.seed, 0));
        let gauge = Gauge::new(problem, &floors, Goal::cost(0.0, None), start.figures());
        let menus = Menus::new(problem, &floors);
        let sketch = Sketch::new(problem, &menus, &start.plan);
        let found = Pass::new(
            problem,
            &sketch,
            gauge,
            &start.plan,
            Allowance::new(2_000_000, &case.control),
            random,
        )
        .run(random)
        .unwrap();
        assert!(
            found.plan.check(&case.chain).is_ok() && problem.admits(&found.plan),
            "{}",
            case.seed
        );
        bettered += usize::from(gauge.value(found.figures()) < gauge.value(start.figures()));
    }
    assert!(bettered >= 30, "{bettered} of 40");
}

#[test]
fn a_menu_has_only_valid_splits_and_mostly_the_cheapest() {
    let (mut free, mut with_cheapest) = (0, 0);
    for case in cases(60, &[(3, 4, 20), (2, 3, 90)]) {
        let (problem, is_default) = (&mut case.problem(), case.seed % 4 > 0);
        problem.tuning = if is_default { &Tuning::DEFAULT } else { problem.tuning };
        let floors = Floors::new(problem);
        let menus = Menus::new(problem, &floors);
        for job in 0..problem.job_count() {
            let menu = menus.of(job);
            assert_eq!(menu.is_empty(), problem.fixed_lots[job].is_some());
            assert!(menu.iter().all(|dish| case.chain.lot_space(job).contains(&dish.lots)));
            if let Some(first) = menu.first().filter(|_| is_default) {
                let mut costs = problem.splits(job).map(|lots| floors.least_cost_with(job, &lots));
                with_cheapest += usize::from(costs.all(|cost| cost >= first.cost - 1e-9));
                free += 1;
            }
        }
    }
    assert!(free > 50 && with_cheapest * 10 >= free * 9, "{with_cheapest} of {free}");
}

//! The trade-off between cost and lead time, among the plans that keep their dates.
//!
//! Annealing finds its ends, and the cheapest plans under deadlines spread between them. Where the
//! instance is small, an exact search completes it.

use rand::RngExt;
use sscsync_runtime::random_stream;

use super::Floors;
use super::allowance::Allowance;
use super::bounder::Bounder;
use super::improver::improve;
use super::keeper::Keeper;
use super::menus::Menus;
use super::prover::{Prover, claim_unbeaten};
use super::solve::default_work;
use super::starts::offer_first_plans;
use crate::goal::{Front, Goal, Incumbent, Request, Solution};
use crate::search::{Archive, Search};

/// Searches for the front. If no plan is found that keeps its dates, its one point is the least
/// overdue.
pub(crate) fn pareto_front(request: &Request) -> Front {
    let (problem, tuning) = (&request.problem, &request.problem.tuning.dated);
    let archive = Archive::new(problem, request.first_solution());
    let mut search = Search::new(request, archive, default_work(problem));
    let (floors, cheapest) = (Floors::new(problem), Goal::cost(0.0, None));
    let menus = Menus::new(problem, &floors);
    let mut bounder = Bounder::new(&mut search, &floors, cheapest);
    offer_first_plans(&mut search, &floors);
    let mut was_overdue = is_overdue(&search);
    let mut prover = Prover::new(&search, &floors, &keeper(&search));
    let is_hopeful = prover.is_hopeful(problem.job_count(), tuning.most_jobs_in_exact_front);
    if is_hopeful {
        search.widen_default_budget(tuning.provable_work);
    }

    while !is_settled(&search)
        && let Some(effort) = search.next_effort()
    {
        let (effort, is_last) = search.or_all_effort(effort, tuning.last_round);
        let known = keeper(&search);
        if std::mem::replace(&mut was_overdue, is_overdue(&search)) != was_overdue {
            prover = Prover::new(&search, &floors, &known);
        }
        let best = within(&search, f64::INFINITY).figures();
        bounder.advance(&mut search, cheapest, best, tuning.bounding.of(effort));
        let (proving, clock) = tuning.hopeful_proving.split(effort, search.control);
        match is_hopeful
            .then(|| prover.advance(&mut search, &floors, known, proving, &clock))
            .flatten()
        {
            Some(Keeper::Front(points)) => search.record.ledger.enter_front(points.scores()),
            Some(Keeper::Best(best)) => {
                claim_unbeaten(&mut search, &best);
                if best.solution.overdue > 0.0 {
                    break;
                }
            }
            None => {
                let rest = if is_hopeful { effort - proving } else { effort };
                let effort = if is_last { search.effort_left() } else { rest };
                trace(&mut search, &menus, effort);
            }
        }
    }
    search.into_front()
}

fn is_overdue(search: &Search<Archive>) -> bool {
    search.record.overdue() > 0.0
}

fn is_settled(search: &Search<Archive>) -> bool {
    search.record.is_exact()
        || (search.record.ledger.rules_out_keeping_dates() && search.has_spent_default_work())
}

fn keeper(search: &Search<Archive>) -> Keeper {
    match is_overdue(search) {
        true => Keeper::Best(Incumbent::new(Goal::cost(0.0, None), within(search, f64::INFINITY))),
        false => Keeper::Front(search.record.points.clone()),
    }
}

/// The cheapest known plan that meets `deadline`, or else the fastest.
fn within(search: &Search<Archive>, deadline: f64) -> Solution {
    let points = &search.record.points.0;
    points[points.partition_point(|point| point.0.time <= deadline).saturating_sub(1)].1.clone()
}

/// Anneals towards each end, and then under as many deadlines between them as `effort` affords.
fn trace(search: &mut Search<Archive>, menus: &Menus, effort: u64) {
    let (problem, tuning) = (search.problem, &search.problem.tuning.dated);
    let mut left = Allowance::new(effort, search.control);
    improve(
        search,
        menus,
        Goal::cost(0.0, None),
        &within(search, f64::INFINITY),
        left.take(tuning.each_end),
    );
    improve(search, menus, Goal::lead_time(None), &within(search, 0.0), left.take(tuning.each_end));

    let affordable = left.effort / (tuning.deadline_work_per_job * problem.job_count() as u64);
    let deadlines = affordable.clamp(1, search.record.capacity as u64);
    let offset = random_stream(search.next_seed(), 0).random::<f64>();
    for number in 0..deadlines {
        let (fastest, slowest) =
            (within(search, 0.0).score.time, within(search, f64::INFINITY).score.time);
        // The first is the fastest plan's own lead time, at which its cost is yet to be lowered.
        let share =
            if number == 0 { 0.0 } else { (number as f64 - offset) / (deadlines - 1) as f64 };
        let deadline = fastest + share * (slowest - fastest);
        let allowance = left.take(1.0 / (deadlines - number) as f64);
        improve(
            search,
            menus,
            Goal::cost(0.0, Some(deadline)),
            &within(search, deadline),
            allowance,
        );
    }
    search.record.points.thin(problem.tuning.front.spare_points * search.record.capacity);
}

//! The rounds of a search for the best plan.

use super::Floors;
use super::allowance::Allowance;
use super::bounder::Bounder;
use super::improver::improve;
use super::keeper::Keeper;
use super::menus::Menus;
use super::prover::{Prover, claim_unbeaten};
use super::starts::offer_first_plans;
use crate::goal::{Goal, Outcome, Problem, Progress, Request, Tracker, Verdict};
use crate::score::Weights;
use crate::search::Search;
use crate::tuning::tolerance::ROUNDING;

/// Searches for the best plan under `goal`, and calls `report` whenever plan or bound improves.
pub(crate) fn solve(request: &Request, goal: Goal, report: &mut dyn FnMut(Progress)) -> Outcome {
    let (problem, tuning) = (&request.problem, &request.problem.tuning.dated);
    let tracker = Tracker::new(goal, request.first_solution(), report);
    let mut search = Search::new(request, tracker, default_work(problem));
    let floors = Floors::new(problem);
    let menus = Menus::new(problem, &floors);
    let mut bounder = Bounder::new(&mut search, &floors, goal);
    offer_first_plans(&mut search, &floors);
    let keeper = |search: &Search<Tracker>| Keeper::Best(search.record.best.clone());
    let mut prover = Prover::new(&search, &floors, &keeper(&search));
    let is_hopeful = prover.is_hopeful(problem.job_count(), tuning.most_labelled_jobs);
    if is_hopeful {
        search.widen_default_budget(tuning.provable_work);
    }

    while !is_settled(&search)
        && let Some(effort) = search.next_effort()
    {
        let (effort, is_last) = search.or_all_effort(effort, tuning.last_round);
        let (proving, clock) = if is_hopeful { tuning.hopeful_proving } else { tuning.proving }
            .split(effort, search.control);
        let best = search.record.best.solution.figures();
        bounder.advance(&mut search, goal, best, tuning.bounding.of(effort));
        let known = keeper(&search);
        if let Some(Keeper::Best(best)) =
            prover.advance(&mut search, &floors, known, proving, &clock)
        {
            claim_unbeaten(&mut search, &best);
            break;
        }
        if !is_settled(&search) {
            let effort = if is_last { search.effort_left() } else { effort - proving };
            // A proof that is likely must get further rounds, however short.
            let fills_clock = is_last && !is_hopeful && search.has_only_time_limit();
            let left = Allowance { fills_clock, ..Allowance::new(effort, search.control) };
            improve_best(&mut search, &menus, goal, left);
        }
    }
    search.into_outcome()
}

/// Limits that cannot be kept are worth only so much more search for the nearest plan.
fn is_settled(search: &Search<Tracker>) -> bool {
    match search.record.verdict() {
        Verdict::Optimal => true,
        Verdict::Impossible => search.has_spent_default_work(),
        Verdict::Feasible | Verdict::NotFound => false,
    }
}

/// The tie-break gets a search of its own where many plans tie: once the objective is proved, and
/// under lead time, which a last departure or a late release settles for many plans alike.
fn improve_best(search: &mut Search<Tracker>, menus: &Menus, goal: Goal, mut left: Allowance) {
    let tie_breaking = match search.record.is_objective_proved() {
        true => 1.0,
        false if goal.primary == Weights::TIME => search.problem.tuning.dated.tie_breaking,
        false => 0.0,
    };
    improve(
        search,
        menus,
        goal,
        &search.record.best.solution.clone(),
        left.take(1.0 - tie_breaking),
    );
    let best = search.record.best.clone();
    let limit = best.primary() * (1.0 + ROUNDING);
    let swapped = Goal { primary: goal.secondary, secondary: goal.primary, limit };
    if tie_breaking > 0.0 {
        improve(
            search,
            menus,
            if best.is_allowed() { swapped } else { goal },
            &best.solution,
            left,
        );
    }
}

/// The budget of a search that is given no limit.
pub(super) fn default_work(problem: &Problem) -> u64 {
    let tuning = &problem.tuning.dated;
    tuning.most_default_work.min(tuning.default_work_per_job * problem.job_count() as u64)
}

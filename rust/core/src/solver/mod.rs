//! The default solver. It works in rounds of growing effort until a proof or a limit.

mod front;
mod limited;
mod minimiser;
mod sifter;
mod spread;
#[cfg(test)]
mod tests;
mod trade_offs;

pub use front::pareto_front;

use crate::dated;
use crate::goal::{Goal, Outcome, Problem, Progress, Request, Solution, Tracker, Verdict};
use crate::model::Structure;
use crate::search::Search;
use crate::work::NANOSECONDS_PER_UNIT;
use limited::Limited;
use minimiser::Minimiser;

/// Searches for the best plan under `goal`, and calls `report` whenever plan or bound improves.
pub fn solve(request: &Request, goal: Goal, report: &mut dyn FnMut(Progress)) -> Outcome {
    if request.problem.chain.structure() > Structure::Blocks {
        return dated::solve(request, goal, report);
    }
    let first = request.first_solution();
    let tracker = Tracker::new(goal, first.clone(), report);
    let mut search = Search::new(request, tracker, default_work(&request.problem));
    if goal.limit.is_finite() {
        Limited::new(&mut search, goal, &first).run(&mut search);
    } else {
        minimise(&mut search, goal, &first);
    }
    search.into_outcome()
}

fn minimise(search: &mut Search<Tracker>, goal: Goal, first: &Solution) {
    let mut minimiser = Minimiser::new(search, goal, first);
    while search.record.verdict() != Verdict::Optimal
        && let Some(mut effort) = search.next_effort()
    {
        minimiser.list_candidates(search, effort);
        if minimiser.has_few_candidates(search.problem) {
            let nodes = search.problem.job_count() - search.problem.pinned + 1;
            search.widen_default_budget(sscsync_tour::default_work(nodes) / NANOSECONDS_PER_UNIT);
        }
        if minimiser.has_boxes_left() {
            let (jobs, tuning) = (search.problem.job_count() as u64, &search.problem.tuning.rounds);
            search.widen_default_budget(
                tuning.most_default_work.min(tuning.boxed_work_per_job * jobs),
            );
        }
        // Sequencing alone is one resumable search, which restarts would only slow down.
        if minimiser.has_fixed_lots() {
            effort = search.take_all_effort();
        }
        minimiser.advance(search, effort);
    }
}

/// The budget of a search that is given no limit.
fn default_work(problem: &Problem) -> u64 {
    let (jobs, tuning) = (problem.job_count(), &problem.tuning.rounds);
    let splits = || (0..jobs).map(|job| problem.chain.lot_space(job).split_count()).sum::<f64>();
    if jobs <= tuning.provable_jobs && splits() <= tuning.provable_splits {
        return tuning.provable_work;
    }
    tuning.most_default_work.min(tuning.default_work_per_job * jobs as u64)
}

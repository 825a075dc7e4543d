//! The default solver. It works in rounds of growing effort until a proof or a limit.

mod archive;
mod front;
mod limited;
mod minimiser;
mod search;
mod spread;
#[cfg(test)]
mod tests;

pub use front::{Front, pareto_front};

use crate::goal::{Goal, Outcome, Request, Solution, Step, Tracker, Verdict};
use limited::Limited;
use minimiser::Minimiser;
use search::Search;

/// Searches for the best plan under `goal`, and calls `report` whenever plan or bound improves.
pub fn solve(request: &Request, goal: Goal, report: &mut dyn FnMut(Step)) -> Outcome {
    let problem = &request.problem;
    let first =
        Solution::new(problem.chain, request.start.clone().unwrap_or_else(|| problem.even_plan()));
    let mut search = Search::new(request, Tracker::new(goal, first.clone(), report));
    let is_settled = if goal.limit.is_finite() {
        Limited::new(&mut search, goal, &first).run(&mut search)
    } else {
        minimise(&mut search, goal, &first)
    };
    let stop_reason = search.stop_reason(is_settled);
    search.record.iteration = search.iterations();
    search.record.finish(stop_reason)
}

/// Says whether it ended with a proof.
fn minimise(search: &mut Search<Tracker>, goal: Goal, first: &Solution) -> bool {
    let mut minimiser = Minimiser::new(search, goal, first);
    loop {
        search.record.raise_bounds(minimiser.bound, minimiser.tie_break_bound);
        if search.record.verdict() == Verdict::Optimal {
            return true;
        }
        let Some(mut effort) = search.next_effort() else { return false };
        minimiser.list_candidates(search, effort);
        if minimiser.has_few_candidates() {
            search.allow_for_sequencing();
        }
        // Sequencing alone is one resumable search, which restarts would only slow down.
        if minimiser.has_fixed_lots() {
            effort = search.take_all_effort();
        }
        minimiser.advance(search, effort);
    }
}

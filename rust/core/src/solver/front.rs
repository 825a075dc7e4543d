//! The whole trade-off between cost and lead time.
//!
//! Weighted searches find the corners of the front. Walks under a deadline fill in between, also
//! where no weighted sum reaches. Where the instance is tiny, a label search makes it exact.

use super::archive::{Archive, Staircase};
use super::minimiser::Minimiser;
use super::search::Search;
use super::spread::{fill_in, trace_hull};
use crate::bounds::{Proof, Target};
use crate::goal::{Cuts, Goal, Order, Outcome, Request, Solution, StopReason, Verdict, meets};

use crate::lots::Candidates;
use crate::score::{Score, Weights};

/// Past this many jobs, the exact search has no chance.
const MOST_JOBS_PROVED: usize = 12;
/// An inexact front holds about this many lots in all its plans, within the counts below.
const MOST_LOTS: usize = 40_000;
const POINT_COUNTS: (usize, usize) = (24, 1_000);

/// Plans by rising lead time and falling cost.
pub struct Front {
    /// Each is the outcome for a deadline equal to its own lead time.
    pub points: Vec<Outcome>,
    /// Whether it is proved that no plan dominates a point.
    pub is_exact: bool,
    /// Whether the front is exact and no point was left out.
    pub is_complete: bool,
    /// Why the search ended.
    pub stop_reason: StopReason,
}

/// Searches for the front, and keeps at most `max_points`, which is 2 or more.
pub fn pareto_front(request: &Request, max_points: usize) -> Front {
    let problem = &request.problem;
    let first =
        Solution::new(problem.chain, request.start.clone().unwrap_or_else(|| problem.even_plan()));
    let points = Staircase(vec![(first.score, first.clone())]);
    let mut search = Search::new(request, Archive { points, cuts: Cuts::default() });
    let lots: usize = first.plan.lots.iter().map(Vec::len).sum();
    let mut tracer = Tracer {
        ends: [Goal::cost(0.0, None), Goal::lead_time(None)]
            .map(|goal| Minimiser::new(&mut search, goal, &first)),
        candidates: Candidates::new(problem, Order::Pareto, usize::MAX),
        proof: None,
        capacity: (MOST_LOTS / lots).clamp(POINT_COUNTS.0, POINT_COUNTS.1),
    };
    let mut is_exact = tracer.is_one_point(&search);
    while !is_exact && let Some(effort) = search.next_effort() {
        is_exact = tracer.advance(&mut search, effort);
    }
    let (stop_reason, iterations) = (search.stop_reason(is_exact), search.iterations());
    let Archive { mut points, cuts } = search.record;
    let is_complete = is_exact && points.0.len() <= max_points;
    points.thin(if is_exact { max_points } else { max_points.min(tracer.capacity) });
    let outcome = |(score, solution): (Score, Solution)| {
        let bound = |figure: Weights, other: Weights| {
            let value = figure.of(score);
            if is_exact { value } else { cuts.bound(figure, other, other.of(score)).min(value) }
        };
        let mut bounds = (bound(Weights::COST, Weights::TIME), bound(Weights::TIME, Weights::COST));
        if tracer.ends.iter().any(|end| end.is_proved() && end.best.solution.score == score) {
            bounds = (score.cost, score.time);
        }
        let is_proved = meets(bounds.0, score.cost) && meets(bounds.1, score.time);
        let verdict = if is_proved { Verdict::Optimal } else { Verdict::Feasible };
        let (lower_bound, tie_break_bound) = bounds;
        Outcome { solution, lower_bound, tie_break_bound, verdict, stop_reason, iterations }
    };
    Front {
        points: points.0.into_iter().map(outcome).collect(),
        is_exact,
        is_complete,
        stop_reason,
    }
}

struct Tracer {
    /// The searches for the cheapest and for the fastest plan.
    ends: [Minimiser; 2],
    candidates: Candidates,
    proof: Option<Proof>,
    capacity: usize,
}

impl Tracer {
    fn is_one_point(&self, search: &Search<Archive>) -> bool {
        search.record.points.0.len() == 1 && self.ends.iter().all(Minimiser::is_proved)
    }

    /// One round. Says whether the front is now exact.
    fn advance(&mut self, search: &mut Search<Archive>, effort: u64) -> bool {
        for end in &mut self.ends {
            let points = &search.record.points.0;
            let known = [points[0].1.clone(), points[points.len() - 1].1.clone()];
            known.iter().for_each(|solution| end.offer(search, solution));
            end.round(search, effort / 8);
        }
        if self.is_one_point(search) {
            return true;
        }
        trace_hull(search, effort / 2);
        fill_in(search, self.capacity, effort / 4);
        search.record.points.thin(2 * self.capacity);
        search.problem.job_count() <= MOST_JOBS_PROVED
            && !search.is_over()
            && self.prove(search, effort)
    }

    fn prove(&mut self, search: &mut Search<Archive>, effort: u64) -> bool {
        if self.proof.is_none() {
            search.spent += self.candidates.extend(search.problem, effort, search.control);
            self.proof = self.candidates.take_if_complete().map(Proof::new);
        }
        let Some(proof) = &mut self.proof else { return false };
        let points = &search.record.points;
        let target = Target {
            order: Order::Pareto,
            guide: Weights::TIME,
            cutoff: f64::MAX,
            second: Weights::COST,
            is_hopeless: &|time, cost| points.covers(Score { cost, time }),
        };
        let fastest = points.0[0].0.time;
        let attempt = proof.attempt(search.problem, &target, fastest, effort, search.control);
        search.spent += attempt.work;
        attempt.solutions.iter().for_each(|solution| search.found(solution));
        attempt.bound == f64::INFINITY
    }
}

//! The whole trade-off between cost and lead time.
//!
//! Weighted searches find the corners of the front. Walks under a deadline fill in between, also
//! where no weighted sum reaches. Where the instance is tiny, a label search makes it exact.

use rand::RngExt;

use super::archive::{Archive, Staircase};
use super::minimiser::Minimiser;
use super::search::Search;
use crate::bounds::{Proof, Target};
use crate::goal::{Cuts, Goal, Order, Outcome, Request, Solution, StopReason, Verdict, meets};
use crate::local::{Cooling, Walk};
use crate::lots::Candidates;
use crate::score::{Score, Weights};

/// Weighted searches in one round.
const WEIGHTS_PER_ROUND: usize = 8;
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

/// The price of time at which the two scores are worth the same.
fn price_between(faster: Score, cheaper: Score) -> f64 {
    ((faster.cost - cheaper.cost) / (cheaper.time - faster.time)).clamp(0.0, 1e60)
}

/// Runs weighted searches across the hull's edges at evenly spread places.
fn trace_hull(search: &mut Search<Archive>, effort: u64) {
    let shift = (search.next_seed() >> 11) as f64 / (1u64 << 53) as f64;
    let mut tried = Vec::new();
    for number in 0..WEIGHTS_PER_ROUND {
        let points = &search.record.points;
        if points.0.len() < 2 || search.is_over() {
            return;
        }
        // Steps of the golden ratio spread any number of places evenly.
        let place = (shift + number as f64 * 0.618_033_988_75).fract();
        let (hull, distances) = (points.hull(), points.distances());
        let aim = place * distances[distances.len() - 1];
        let edge = hull.partition_point(|&index| distances[index] <= aim).clamp(1, hull.len() - 1);
        let (faster, cheaper) = (&points.0[hull[edge - 1]], &points.0[hull[edge]]);
        let (price, start) = (price_between(faster.0, cheaper.0), faster.1.clone());
        if !tried.contains(&price) {
            tried.push(price);
            let mut minimiser = Minimiser::new(search, Goal::cost(price, None), &start);
            minimiser.round(search, effort / WEIGHTS_PER_ROUND as u64);
        }
    }
}

/// Takes short walks from random points, and keeps whatever they pass that is not dominated.
fn fill_in(search: &mut Search<Archive>, capacity: usize, effort: u64) {
    let (problem, points) = (search.problem, search.record.points.clone());
    let (hull, distances) = (points.hull(), points.distances());
    if hull.len() < 2 {
        return;
    }
    let walk_effort = 10_000 * problem.job_count() as u64;
    let found = search.in_parallel(effort, |_, effort, random, control| {
        let mut seen = Staircase(points.0.iter().map(|point| (point.0, None)).collect());
        let mut work = 0;
        while work < effort && !control.should_stop() {
            // Aim at a place on the front, and start from the point just faster than it.
            let aim = random.random::<f64>() * distances[distances.len() - 1];
            let index = distances.partition_point(|&at| at <= aim).clamp(1, distances.len() - 1);
            let (start, next) = (&points.0[index - 1], points.0[index].0);
            let deadline = start.0.time + random.random::<f64>() * (next.time - start.0.time);
            let edge = hull.partition_point(|&corner| corner < index);
            let price = price_between(points.0[hull[edge - 1]].0, points.0[hull[edge]].0);
            let cooling = Cooling {
                from: Weights { cost: 1.0, time: price },
                to: Weights { cost: 1.0, time: price * 1e-3 },
                goal: Goal::cost(0.0, Some(deadline)),
                heat: 0.01,
                effort: walk_effort.min(effort),
            };
            let mut walk = Walk::new(problem, &start.1);
            cooling.run(&mut walk, random, control, |walk| {
                // The walk's running score has more rounding in it than a fresh one.
                let with_noise = Score {
                    cost: walk.score.cost * (1.0 + 1e-10),
                    time: walk.score.time * (1.0 + 1e-10),
                };
                if !seen.covers(with_noise) {
                    seen.insert(walk.score, Some(walk.solution()));
                    walk.work += 300 * problem.job_count() as u64;
                    if seen.0.len() > 4 * capacity {
                        seen.thin(2 * capacity);
                    }
                }
            });
            work += walk.work;
        }
        (seen, work)
    });
    let solutions = found.into_iter().flat_map(|seen| seen.0).filter_map(|point| point.1);
    solutions.for_each(|solution| search.found(&solution));
}

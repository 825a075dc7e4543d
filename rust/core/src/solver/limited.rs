//! The search under a deadline or a budget.
//!
//! It looks for the price on the capped figure at which the best weighted plan just meets the
//! limit. That price gives a bound, and guides both annealing and the exact search.

use super::minimiser::Minimiser;
use super::search::Search;
use crate::bounds::{Proof, Target};
use crate::goal::{Goal, Order, PROOF, ROUNDING, Solution, Tracker, Verdict};
use crate::local::{Cooling, Walk};
use crate::lots::Candidates;

/// Prices tried in one round.
const PRICES_PER_ROUND: usize = 4;
/// Prices whose searches are kept from round to round.
const PRICES_KEPT: usize = 6;

pub(super) struct Limited {
    goal: Goal,
    /// Ignores the limit.
    free: Minimiser,
    /// Minimises the capped figure.
    nearest: Minimiser,
    /// Searches that put a price on the capped figure, the latest last.
    priced: Vec<(f64, Minimiser)>,
    candidates: Candidates,
    proof: Option<Proof>,
}

type LimitedSearch<'a, 'b> = Search<'a, Tracker<'b>>;

impl Limited {
    pub fn new(search: &mut LimitedSearch, goal: Goal, first: &Solution) -> Self {
        Self {
            goal,
            free: Minimiser::new(search, Goal::ranking(goal.primary, goal.secondary), first),
            nearest: Minimiser::new(search, Goal::ranking(goal.secondary, goal.primary), first),
            priced: Vec::new(),
            candidates: Candidates::new(search.problem, Order::Pareto, usize::MAX),
            proof: None,
        }
    }

    /// Says whether it proved the best plan, or that there is none.
    pub fn run(&mut self, search: &mut LimitedSearch) -> bool {
        loop {
            if self.goal.allows(self.free.best.solution.score) {
                search.record.raise_bounds(self.free.bound, self.free.tie_break_bound);
            }
            let verdict = search.record.verdict();
            // An impossible limit is worth only so much more search for the nearest plan.
            let has_nearest = self.nearest.is_proved() || search.has_spent_default_work();
            if verdict == Verdict::Optimal || (verdict == Verdict::Impossible && has_nearest) {
                return true;
            }
            match search.next_effort() {
                Some(effort) => self.advance(search, effort),
                None => return verdict == Verdict::Impossible,
            }
        }
    }

    fn advance(&mut self, search: &mut LimitedSearch, effort: u64) {
        if !search.record.best.is_allowed() {
            self.nearest.round(search, effort / 2);
        }
        if !search.record.best.is_allowed() && search.record.verdict() == Verdict::Impossible {
            return;
        }
        let best = search.record.best.solution.clone();
        self.free.offer(search, &best);
        let may_be_enough = self.goal.allows(self.free.best.solution.score);
        self.free.round(search, if may_be_enough { effort } else { effort / 8 });
        if !search.record.best.is_allowed() || self.goal.allows(self.free.best.solution.score) {
            return;
        }
        let price = self.find_price(search, effort / 3);
        self.anneal(search, price, effort / 3);
        if Proof::suits(search.problem) && !search.is_over() {
            self.search_labels(search, price, effort / 2);
        }
    }

    /// Moves along the lower hull of the known plans to the edge that crosses the limit.
    fn find_price(&mut self, search: &mut LimitedSearch, effort: u64) -> f64 {
        let Goal { primary, secondary, .. } = self.goal;
        let mut known =
            vec![search.record.best.solution.clone(), self.nearest.best.solution.clone()];
        known.extend(self.priced.iter().map(|(_, priced)| priced.best.solution.clone()));
        known.push(self.free.best.solution.clone());
        let mut price = 0.0;
        for _ in 0..PRICES_PER_ROUND {
            let Some((slope, start)) = self.crossing(&known) else { break };
            if search.is_over() || (slope - price).abs() <= 0.01 * price {
                break;
            }
            let close = self.priced.iter().position(|(old, _)| (old - slope).abs() <= 0.03 * slope);
            let mut minimiser;
            (price, minimiser) =
                close.map(|index| self.priced.remove(index)).unwrap_or_else(|| {
                    let goal = Goal::ranking(primary.plus(slope, secondary), secondary);
                    (slope, Minimiser::new(search, goal, &start))
                });
            minimiser.offer(search, &start);
            minimiser.round(search, effort / 2);
            known.push(minimiser.best.solution.clone());
            self.priced.push((price, minimiser));
        }
        self.priced.drain(..self.priced.len().saturating_sub(PRICES_KEPT));
        price
    }

    /// The slope of the hull where it crosses the limit, and the plan at its allowed end.
    fn crossing(&self, known: &[Solution]) -> Option<(f64, Solution)> {
        let Goal { primary, secondary, limit } = self.goal;
        let (allowed, beyond): (Vec<_>, Vec<_>) =
            known.iter().partition(|s| self.goal.allows(s.score));
        let pairs = allowed.iter().flat_map(|&a| beyond.iter().map(move |&b| (a, b)));
        let edges = pairs.map(|(allowed, beyond)| {
            let step = beyond.score - allowed.score;
            let slope = (-primary.of(step) / secondary.of(step)).clamp(0.0, 1e60);
            (
                primary.of(allowed.score) - slope * (limit - secondary.of(allowed.score)),
                slope,
                allowed,
            )
        });
        edges.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, slope, allowed)| (slope, allowed.clone()))
    }

    fn anneal(&self, search: &mut LimitedSearch, price: f64, effort: u64) {
        let (problem, goal, best) = (search.problem, self.goal, search.record.best.clone());
        let from = goal.primary.plus(price, goal.secondary);
        let to = goal.primary.plus(price * 1e-3, goal.secondary);
        let starts: Vec<&Solution> =
            self.priced.iter().map(|(_, priced)| &priced.best.solution).collect();
        let nearest_allowed = starts.into_iter().rfind(|start| goal.allows(start.score));
        let found = search.in_parallel(effort, |task, effort, random, control| {
            let start = nearest_allowed.filter(|_| task % 2 == 1).unwrap_or(&best.solution);
            let mut walk = Walk::new(problem, start);
            let cooling = Cooling { from, to, goal, heat: 0.03, effort };
            cooling.run(&mut walk, random, &control.share_of_time(0.7), |_| ());
            (walk.solution(), walk.work)
        });
        found.iter().for_each(|solution| search.found(solution));
    }

    fn search_labels(&mut self, search: &mut LimitedSearch, price: f64, effort: u64) {
        if self.proof.is_none() {
            search.spent += self.candidates.extend(search.problem, effort, search.control);
            self.proof = self.candidates.take_if_complete().map(Proof::new);
        }
        let Some(proof) = &mut self.proof else { return };
        let (goal, best) = (self.goal, &search.record.best);
        let (primary, secondary) = (best.primary(), best.secondary());
        let guide = goal.primary.plus(price, goal.secondary);
        let cutoff = (primary + price * goal.limit) * (1.0 + 4.0 * ROUNDING);
        let is_hopeless = |_, second: f64| second > goal.limit * (1.0 + ROUNDING);
        let target = Target {
            order: Order::Pareto,
            guide,
            cutoff,
            second: goal.secondary,
            is_hopeless: &is_hopeless,
        };
        let known = self.priced.iter().map(|(_, priced)| guide.of(priced.best.solution.score));
        let least_known = known.fold(primary + price * secondary, f64::min);
        let attempt = proof.attempt(search.problem, &target, least_known, effort, search.control);
        search.spent += attempt.work;
        attempt.solutions.iter().for_each(|solution| search.found(solution));
        let best = &search.record.best;
        let tie_break_bound = if attempt.bound == f64::INFINITY { best.secondary() } else { 0.0 };
        let bound = attempt.bound * (1.0 - PROOF / 500.0) - price * goal.limit;
        search.record.raise_bounds(bound.min(best.primary()), tie_break_bound);
    }
}

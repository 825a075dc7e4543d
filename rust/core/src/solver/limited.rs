//! The search under a deadline or a budget.
//!
//! It looks for the price on the capped figure at which the best weighted plan just meets the
//! limit. That price gives a bound, and guides both annealing and the exact search.

use super::minimiser::Minimiser;
use super::sifter::Sifter;
use super::trade_offs::TradeOffs;
use crate::bounds::{ExactSearch, Sieve, Target};
use crate::goal::{Goal, Order, Solution, Tracker, Verdict};
use crate::local::{Cooling, Draft};
use crate::search::Search;
use crate::trail::Turn;
use crate::tuning::tolerance::{HIGHEST_PRICE, PLAN_REACH, ROUNDING};

pub(super) struct Limited {
    goal: Goal,
    /// Ignores the limit.
    free: Minimiser,
    /// Minimises the capped figure.
    nearest: Minimiser,
    /// Searches that put a price on the capped figure, the latest last.
    priced: Vec<(f64, Minimiser)>,
    trade_offs: TradeOffs,
    sifter: Option<Sifter>,
}

type LimitedSearch<'a, 'b> = Search<'a, Tracker<'b>>;

impl Limited {
    pub fn new(search: &mut LimitedSearch, goal: Goal, first: &Solution) -> Self {
        Self {
            goal,
            free: Minimiser::new(search, Goal::ranking(goal.primary, goal.secondary), first),
            nearest: Minimiser::new(search, Goal::ranking(goal.secondary, goal.primary), first),
            priced: Vec::new(),
            trade_offs: TradeOffs::new(search.problem),
            sifter: Sifter::new(search.problem, goal),
        }
    }

    /// Searches until the best plan is proved, or that there is none, or a limit is reached.
    pub fn run(&mut self, search: &mut LimitedSearch) {
        while !self.is_settled(search)
            && let Some(effort) = search.next_effort()
        {
            self.advance(search, effort);
        }
    }

    fn is_settled(&self, search: &LimitedSearch) -> bool {
        match search.record.verdict() {
            Verdict::Optimal => true,
            // An impossible limit is worth only so much more search for the nearest plan.
            Verdict::Impossible => self.nearest.is_proved() || search.has_spent_default_work(),
            Verdict::Feasible | Verdict::NotFound => false,
        }
    }

    /// Gets within the limit, sees whether it binds, and only then puts a price on it.
    fn advance(&mut self, search: &mut LimitedSearch, effort: u64) {
        let tuning = &search.problem.tuning.limited;
        if !search.record.best.is_allowed() {
            self.nearest.round(search, tuning.nearest.of(effort));
        }
        if search.record.verdict() == Verdict::Impossible {
            return;
        }
        let best = search.record.best.solution.clone();
        self.free.offer(search, &best);
        let may_be_enough = self.goal.allows(self.free.best.solution.score);
        self.free
            .round(search, if may_be_enough { effort } else { tuning.free_past_limit.of(effort) });
        if !search.record.best.is_allowed() || self.goal.allows(self.free.best.solution.score) {
            return;
        }
        let price = self.find_price(search, tuning.pricing.of(effort));
        self.anneal(search, price, tuning.annealing.of(effort));
        if search.is_over() {
            return;
        }
        if let Some(sifter) = &mut self.sifter
            && Sieve::least_effort(search.problem) <= effort
        {
            let best = search.record.best.solution.clone();
            let (_, claims) = sifter.advance(search, &best, price, tuning.sieve.of(effort));
            claims.into_iter().for_each(|claim| search.proved(claim));
        } else if ExactSearch::suits(search.problem) {
            self.search_labels(search, price, tuning.labels.of(effort));
        }
    }

    /// Moves along the lower hull of the known plans to the edge that crosses the limit.
    fn find_price(&mut self, search: &mut LimitedSearch, effort: u64) -> f64 {
        let Goal { primary, secondary, .. } = self.goal;
        let tuning = &search.problem.tuning.limited;
        let mut known =
            vec![search.record.best.solution.clone(), self.nearest.best.solution.clone()];
        known.extend(self.priced.iter().map(|(_, priced)| priced.best.solution.clone()));
        known.push(self.free.best.solution.clone());
        let mut price = 0.0;
        for _ in 0..tuning.prices_per_round {
            let Some((slope, start)) = self.crossing(&known) else { break };
            if search.is_over() || (slope - price).abs() <= tuning.settled_price * price {
                break;
            }
            let close = self
                .priced
                .iter()
                .position(|(old, _)| (old - slope).abs() <= tuning.same_price * slope);
            if close.is_some() { Turn::ResumesPrice } else { Turn::TriesPrice }.note();
            let mut minimiser;
            (price, minimiser) =
                close.map(|index| self.priced.remove(index)).unwrap_or_else(|| {
                    let goal = Goal::ranking(primary.plus(slope, secondary), secondary);
                    (slope, Minimiser::new(search, goal, &start).without_sieve())
                });
            minimiser.offer(search, &start);
            minimiser.round(search, tuning.each_price.of(effort));
            known.push(minimiser.best.solution.clone());
            self.priced.push((price, minimiser));
        }
        self.priced.drain(..self.priced.len().saturating_sub(tuning.prices_kept));
        price
    }

    /// The slope of the hull where it crosses the limit, and the plan at its allowed end.
    fn crossing(&self, known: &[Solution]) -> Option<(f64, Solution)> {
        let Goal { primary, secondary, limit } = self.goal;
        let (allowed, beyond): (Vec<_>, Vec<_>) =
            known.iter().partition(|s| self.goal.allows(s.score));
        let pairs = allowed.iter().flat_map(|&a| beyond.iter().map(move |&b| (a, b)));
        let edges = pairs.map(|(allowed, beyond)| {
            let change = beyond.score - allowed.score;
            let slope = (-primary.of(change) / secondary.of(change)).clamp(0.0, HIGHEST_PRICE);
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
        let tuning = &problem.tuning.limited;
        let from = goal.primary.plus(price, goal.secondary);
        let to = goal.primary.plus(price * problem.tuning.annealing.last_price, goal.secondary);
        let starts: Vec<&Solution> =
            self.priced.iter().map(|(_, priced)| &priced.best.solution).collect();
        let nearest_allowed = starts.into_iter().rfind(|start| goal.allows(start.score));
        let found = search.in_parallel(effort, |task, effort, random, control| {
            let start = nearest_allowed.filter(|_| task % 2 == 1).unwrap_or(&best.solution);
            let mut draft = Draft::new(problem, start);
            let cooling = Cooling { from, to, goal, heat: tuning.heat, effort };
            cooling.run(&mut draft, random, &control.share_of_time(tuning.annealing_time), |_| ());
            (draft.solution(), draft.work)
        });
        found.iter().for_each(|solution| search.found(solution));
    }

    /// Looks for a plan within the limit that matches or beats the best.
    fn search_labels(&mut self, search: &mut LimitedSearch, price: f64, effort: u64) {
        let Some(exact) = self.trade_offs.listed(search, effort) else { return };
        let (goal, known) = (self.goal, search.record.best.solution.score);
        let guide = goal.primary.plus(price, goal.secondary);
        let target = Target {
            order: Order::Pareto,
            guide,
            cutoff: (goal.primary.of(known) + goal.surcharge(price)) * (1.0 + PLAN_REACH),
            second: goal.secondary,
            is_hopeless: &|_, second| second > goal.limit * (1.0 + ROUNDING),
        };
        let priced = self.priced.iter().map(|(_, priced)| guide.of(priced.best.solution.score));
        let least_known = priced.fold(guide.of(known), f64::min);
        let attempt = exact.attempt(search.problem, &target, least_known, effort, search.control);
        search.spent += attempt.work;
        attempt.solutions.iter().for_each(|solution| search.found(solution));
        attempt.claims(goal, price, known).into_iter().for_each(|claim| search.proved(claim));
    }
}

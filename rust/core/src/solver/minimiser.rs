//! The search for the best plan under a goal without a limit.

use super::search::{Record, Search};
use crate::bounds::{Branching, Proof, Target, floor};
use crate::goal::{Goal, Incumbent, Order, PROOF, ROUNDING, Solution, meets};
use crate::local::{Cooling, Walk, polish};
use crate::lots::Candidates;
use crate::model::Plan;
use crate::score::Weights;

/// With up to this many blocks for each job on average, branching on them pays.
const FEW_BLOCKS: usize = 4;
/// What the tie-break is worth beside the objective in local search.
const TIE_BREAK_SHARE: f64 = 1e-5;
/// Past this many jobs, one matrix takes so much memory that tasks do not each get their own.
const MOST_JOBS_POLISHED_IN_PARALLEL: usize = 1_000;

pub(super) struct Minimiser {
    pub best: Incumbent,
    pub bound: f64,
    /// Holds for the plans whose objective is no higher than the best one's.
    pub tie_break_bound: f64,
    candidates: Candidates,
    /// Holds the candidates once they are all known.
    proof: Option<Proof>,
    /// Whether every plan of the candidates has the least objective, so only the tie-break is open.
    only_ties_remain: bool,
    rounds: usize,
}

impl Minimiser {
    pub fn new<R: Record>(search: &mut Search<R>, goal: Goal, start: &Solution) -> Self {
        let (problem, control) = (search.problem, search.control);
        let mut minimiser = Self {
            best: Incumbent::new(goal, start.clone()),
            bound: 0.0,
            tie_break_bound: 0.0,
            candidates: Candidates::new(problem, Order::Ranked(goal)),
            proof: None,
            only_ties_remain: false,
            rounds: 0,
        };
        if !problem.has_choice_of_lots() && !problem.has_choice_of_sequence() {
            minimiser.tie_break_bound = minimiser.best.secondary();
            minimiser.raise_bound(search, minimiser.best.primary());
            return minimiser;
        }
        let mut plan = start.plan.clone();
        for job in (0..problem.job_count()).take_while(|_| !control.should_stop()) {
            plan.lots[job] = problem.cheapest_lots(job);
        }
        minimiser.offer(search, &Solution::new(problem.chain, plan));
        let bound = |weights| floor(problem, weights, &minimiser.best.solution.plan, control);
        let bounds = (bound(goal.primary), bound(goal.secondary));
        minimiser.tie_break_bound = bounds.1;
        minimiser.raise_bound(search, bounds.0);
        search.bounded(goal.secondary, bounds.1);
        minimiser
    }

    pub fn is_proved(&self) -> bool {
        self.has_proved_objective() && meets(self.tie_break_bound, self.best.secondary())
    }

    fn has_proved_objective(&self) -> bool {
        meets(self.bound, self.best.primary())
    }

    fn extra_blocks(&self) -> Option<(usize, usize)> {
        let pools = &self.proof.as_ref()?.pools;
        Some((pools.iter().map(Vec::len).sum(), pools.len()))
    }

    pub fn has_fixed_lots(&self) -> bool {
        self.extra_blocks().is_some_and(|(blocks, jobs)| blocks == jobs)
    }

    pub fn has_few_candidates(&self) -> bool {
        self.extra_blocks().is_some_and(|(blocks, jobs)| blocks <= FEW_BLOCKS * jobs)
    }

    /// Takes `solution` as its own best if it is better.
    pub fn offer<R: Record>(&mut self, search: &mut Search<R>, solution: &Solution) {
        self.best.offer(solution);
        search.found(solution);
    }

    fn raise_bound<R: Record>(&mut self, search: &mut Search<R>, bound: f64) {
        self.bound = self.bound.max(bound.min(self.best.primary()));
        search.bounded(self.best.goal.primary, self.bound);
    }

    /// The figures that the exact searches still have to settle.
    fn open_goal(&self) -> Goal {
        let goal = self.best.goal;
        if self.only_ties_remain { Goal::ranking(goal.secondary, Weights::NONE) } else { goal }
    }

    /// Notes a bound on the open goal's objective.
    fn raise_open_bound<R: Record>(&mut self, search: &mut Search<R>, bound: f64) {
        if self.only_ties_remain {
            self.tie_break_bound = self.tie_break_bound.max(bound.min(self.best.secondary()));
        } else {
            self.raise_bound(search, bound);
        }
    }

    /// Tries to complete the candidates with about `effort`.
    pub fn list_candidates<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        if self.proof.is_some() || self.is_proved() {
            return;
        }
        let (problem, goal) = (search.problem, self.best.goal);
        search.spent += self.candidates.extend(problem, effort, &search.control.share_of_time(0.7));
        let Some(pools) = self.candidates.take_if_complete() else { return };
        let own = |lots: &Vec<crate::evaluation::Block>| {
            let least = lots
                .iter()
                .min_by(|a, b| goal.primary.of(a.own).total_cmp(&goal.primary.of(b.own)));
            least.map(|block| block.lots.clone()).unwrap_or_default()
        };
        let sequence = self.best.solution.plan.sequence.clone();
        let plan = Plan { sequence, lots: pools.iter().map(own).collect() };
        let solution = Solution::new(problem.chain, plan);
        self.offer(search, &solution);
        self.proof = Some(Proof::new(pools));
        if goal.primary.time == 0.0 && !problem.chain.cost_follows_sequence {
            self.only_ties_remain = true;
            self.raise_bound(search, goal.primary.of(solution.score));
        }
    }

    /// Lists candidates and advances, unless there is nothing left to prove.
    pub fn round<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        self.list_candidates(search, effort);
        if !self.is_proved() && !search.is_over() {
            self.advance(search, effort);
        }
    }

    /// Searches and proves with about `effort`.
    pub fn advance<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let is_small = Proof::suits(search.problem);
        let is_open = |this: &Self, search: &Search<R>| !this.is_proved() && !search.is_over();
        if self.has_few_candidates() {
            self.branch(
                search,
                if self.has_fixed_lots() || !is_small { effort } else { effort / 2 },
            );
        } else if self.proof.is_none() {
            self.search_locally(search, effort);
        } else {
            self.search_locally(search, effort / 3);
            if is_open(self, search) {
                self.branch(search, if is_small { effort / 8 } else { effort / 3 * 2 });
            }
        }
        if is_small && is_open(self, search) {
            self.search_labels(search, effort / 2);
        }
        self.rounds += 1;
    }

    fn search_locally<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let (problem, start, round) = (search.problem, &self.best.solution, self.rounds);
        let (goal, weights) = (self.best.goal, self.best.goal.blend(TIE_BREAK_SHARE, start.score));
        let mut found = Vec::new();
        if problem.job_count() > MOST_JOBS_POLISHED_IN_PARALLEL {
            let random = &mut sscsync_runtime::random_stream(search.next_seed(), 0);
            let (solution, work) =
                polish(problem, weights, start.clone(), effort, random, search.control);
            search.spent += work;
            found.push(solution);
        } else {
            found = search.in_parallel(effort, |task, effort, random, control| {
                // Some tasks start afresh and others refine the best plan.
                let heat = if (task + round) % 2 == 0 { 0.3 } else { 0.06 };
                let cooling =
                    Cooling { from: weights, to: weights, goal, heat, effort: effort / 4 * 3 };
                let mut walk = Walk::new(problem, start);
                cooling.run(&mut walk, random, &control.share_of_time(0.7), |_| ());
                let (best, work) =
                    polish(problem, weights, walk.solution(), effort / 4, random, control);
                (best, walk.work + work)
            });
        }
        found.iter().for_each(|solution| self.offer(search, solution));
    }

    /// Bounds the objective by branching on blocks; then, where they are few, the tie-break.
    fn branch<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let (goal, chain) = (self.open_goal(), search.problem.chain);
        let tie_varies = goal.secondary.time > 0.0
            || (goal.secondary.cost > 0.0
                && (chain.cost_follows_sequence || !self.has_fixed_lots()));
        let breaks_ties = tie_varies && self.has_few_candidates();
        let first_work = search.spent;
        if self.only_ties_remain || !self.has_proved_objective() {
            let tolerance = PROOF * goal.primary.of(self.best.solution.score);
            let share = if breaks_ties { 0.6 } else { 1.0 };
            let bound = self.run_branching(search, goal.primary, tolerance, effort, share);
            self.raise_open_bound(search, bound);
        }
        if !tie_varies && !self.only_ties_remain && self.has_proved_objective() {
            // Every plan of the candidates has the same tie-break, so it must be one of those.
            self.adopt_candidates(search);
        }
        if breaks_ties {
            self.break_ties(search, effort.saturating_sub(search.spent - first_work));
        }
    }

    /// With one block for each job, gives the best plan those blocks and settles the tie-break.
    fn adopt_candidates<R: Record>(&mut self, search: &mut Search<R>) {
        let Some(proof) = self.proof.as_ref().filter(|_| self.has_fixed_lots()) else { return };
        let lots = proof.pools.iter().map(|pool| pool[0].lots.clone()).collect();
        let plan = Plan { sequence: self.best.solution.plan.sequence.clone(), lots };
        let solution = Solution::new(search.problem.chain, plan);
        self.offer(search, &solution);
        self.tie_break_bound =
            self.best.goal.secondary.of(solution.score).min(self.best.secondary());
    }

    /// Minimises the objective plus a sliver of the tie-break. If that plan has the least objective,
    /// no other with that objective has a better tie-break. If not, the sliver was too large.
    fn break_ties<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let goal = self.best.goal;
        for (share, time_share) in [(1e-2, 0.5), (1e-4, 1.0)] {
            if self.is_proved() || search.is_over() {
                return;
            }
            // Powers of ten keep whole numbers whole, which sharpens the sequencing bounds.
            let ratio = share * self.best.primary() / self.best.secondary();
            let power =
                if ratio.is_normal() { ratio.log10().round().clamp(-60.0, 60.0) } else { 0.0 };
            let (major, minor) = (10f64.powf((-power).max(0.0)), 10f64.powf(power.max(0.0)));
            let weights = Weights::NONE.plus(major, goal.primary).plus(minor, goal.secondary);
            let tolerance = PROOF * minor * self.best.secondary();
            let bound = self.run_branching(search, weights, tolerance, effort / 2, time_share);
            if self.has_proved_objective() {
                let bound = (bound - major * self.best.primary()) / minor;
                self.tie_break_bound = self.tie_break_bound.max(bound.min(self.best.secondary()));
            }
        }
    }

    /// Returns a bound under `weights` on the plans of the candidates. It takes `share` of the
    /// effort and of the time that is left.
    fn run_branching<R: Record>(
        &mut self,
        search: &mut Search<R>,
        weights: Weights,
        tolerance: f64,
        effort: u64,
        share: f64,
    ) -> f64 {
        let may_branch = self.has_few_candidates();
        let Some(proof) = &self.proof else { return f64::NEG_INFINITY };
        let (start, is_objective) = (self.best.solution.clone(), weights == self.best.goal.primary);
        let mut branching = Branching {
            problem: search.problem,
            weights,
            tolerance,
            may_branch,
            seed: search.next_seed(),
            control: &search.control.share_of_time(share),
            report: &mut |found, bound, work| {
                let iteration = search.iterations_after(work);
                if let Some(solution) = found {
                    self.best.offer(solution);
                    search.record.found(solution, iteration);
                }
                if is_objective {
                    search.record.bounded(weights, bound, iteration);
                }
            },
        };
        let (bound, work) = branching.run(&proof.pools, &start, (effort as f64 * share) as u64);
        search.spent += work;
        bound
    }

    fn search_labels<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let (goal, score) = (self.open_goal(), self.best.solution.score);
        let Some(proof) = &mut self.proof else { return };
        let (primary, secondary) = (goal.primary.of(score), goal.secondary.of(score));
        let target = Target {
            order: Order::Ranked(goal),
            guide: goal.primary,
            cutoff: primary * (1.0 + 4.0 * ROUNDING),
            second: if secondary > 0.0 { goal.secondary } else { Weights::NONE },
            is_hopeless: &|first, second| {
                first >= primary * (1.0 - PROOF) && second >= secondary * (1.0 - PROOF)
            },
        };
        let attempt = proof.attempt(search.problem, &target, primary, effort, search.control);
        search.spent += attempt.work;
        attempt.solutions.iter().for_each(|solution| self.offer(search, solution));
        // Hopeless plans may lie just below the old best value, so the bound stops there.
        self.raise_open_bound(search, attempt.bound.min(primary * (1.0 - PROOF)));
        if attempt.bound == f64::INFINITY {
            self.raise_bound(search, self.best.primary());
            self.tie_break_bound = self.best.secondary();
        }
    }
}

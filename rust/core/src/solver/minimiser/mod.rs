//! The search for the best plan under a goal without a limit.

mod improve;
mod prove;

use super::search::{Record, Search};
use crate::bounds::{Cover, Proof, floor};
use crate::evaluation::Block;
use crate::goal::{Goal, Incumbent, Order, Solution, meets};
use crate::lots::Candidates;
use crate::model::Plan;
use crate::score::Weights;

/// With up to this many blocks for each job on average, branching on them pays.
const FEW_BLOCKS: usize = 4;

/// With more blocks than this for one job, a cover of boxes finds the needed ones sooner.
const MANY_BLOCKS: usize = 500;

pub(super) struct Minimiser {
    pub best: Incumbent,
    pub bound: f64,
    /// Holds for the plans whose objective is no higher than the best one's.
    pub tie_break_bound: f64,
    candidates: Candidates,
    /// Stands in for the candidates while they are not known.
    cover: Option<Cover>,
    /// Holds the candidates once they are all known.
    proof: Option<Proof>,
    /// Whether every plan of the candidates has the least objective, so only the tie-break is open.
    only_ties_remain: bool,
    /// Whether the last round could afford a relaxation.
    is_guided: bool,
    rounds: usize,
    anneals: usize,
}

impl Minimiser {
    pub fn new<R: Record>(search: &mut Search<R>, goal: Goal, start: &Solution) -> Self {
        let (problem, control) = (search.problem, &search.control.share_of_time(0.3));
        let most_blocks = if Cover::suits(problem) && problem.chain.has_rigid_bulk_links() {
            MANY_BLOCKS
        } else {
            usize::MAX
        };
        let mut minimiser = Self {
            best: Incumbent::new(goal, start.clone()),
            bound: 0.0,
            tie_break_bound: 0.0,
            candidates: Candidates::new(problem, Order::Ranked(goal), most_blocks),
            cover: None,
            proof: None,
            only_ties_remain: false,
            is_guided: false,
            rounds: 0,
            anneals: 0,
        };
        if !problem.has_choice_of_lots() && !problem.has_choice_of_sequence() {
            minimiser.declare_proved(search);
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

    fn is_open<R: Record>(&self, search: &Search<R>) -> bool {
        !self.is_proved() && !search.is_over()
    }

    fn has_at_most(&self, blocks_per_job: usize) -> bool {
        let pools = self.proof.as_ref().map(|proof| &proof.pools);
        pools.is_some_and(|pools| pools.block_count() <= blocks_per_job * pools.blocks.len())
    }

    pub fn has_fixed_lots(&self) -> bool {
        self.has_at_most(1)
    }

    pub fn has_few_candidates(&self) -> bool {
        self.has_at_most(FEW_BLOCKS)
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

    fn raise_tie_break_bound(&mut self, bound: f64) {
        self.tie_break_bound = self.tie_break_bound.max(bound.min(self.best.secondary()));
    }

    fn declare_proved<R: Record>(&mut self, search: &mut Search<R>) {
        self.raise_tie_break_bound(f64::INFINITY);
        self.raise_bound(search, f64::INFINITY);
    }

    /// The figures that the exact searches still have to settle.
    fn open_goal(&self) -> Goal {
        let goal = self.best.goal;
        if self.only_ties_remain { Goal::ranking(goal.secondary, Weights::NONE) } else { goal }
    }

    /// Notes a bound on the open goal's objective.
    fn raise_open_bound<R: Record>(&mut self, search: &mut Search<R>, bound: f64) {
        if self.only_ties_remain {
            self.raise_tie_break_bound(bound);
        } else {
            self.raise_bound(search, bound);
        }
    }

    /// Tries to complete the candidates with about `effort`.
    pub fn list_candidates<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        if self.proof.is_some() || self.is_proved() {
            return;
        }
        let control = search.control.share_of_time(0.6);
        search.spent += self.candidates.extend(search.problem, effort, &control);
        if let Some(pools) = self.candidates.take_if_complete() {
            self.adopt(search, pools);
        }
    }

    /// Takes `pools` as the candidates: if any plan beats the best, one of theirs is the optimum.
    fn adopt<R: Record>(&mut self, search: &mut Search<R>, pools: Vec<Vec<Block>>) {
        if pools.iter().any(Vec::is_empty) {
            return self.declare_proved(search);
        }
        let (problem, primary) = (search.problem, self.best.goal.primary);
        let solution = self.with_best_own_blocks(search, &pools);
        (self.cover, self.proof) = (None, Some(Proof::new(pools)));
        if primary.time == 0.0 && !problem.chain.cost_follows_sequence {
            self.only_ties_remain = true;
            self.raise_bound(search, primary.of(solution.score));
        }
    }

    /// Offers and returns the best sequence with each job's block of least own value.
    fn with_best_own_blocks<R: Record>(
        &mut self,
        search: &mut Search<R>,
        pools: &[Vec<Block>],
    ) -> Solution {
        let value = |block: &&Block| self.best.goal.primary.of(block.own);
        let blocks = pools
            .iter()
            .filter_map(|pool| pool.iter().min_by(|a, b| value(a).total_cmp(&value(b))));
        let lots = blocks.map(|block| block.lots.clone()).collect();
        let plan = Plan { sequence: self.best.solution.plan.sequence.clone(), lots };
        let solution = Solution::new(search.problem.chain, plan);
        self.offer(search, &solution);
        solution
    }

    /// Lists candidates and advances.
    pub fn round<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        self.list_candidates(search, effort);
        if self.is_open(search) {
            self.advance(search, effort);
        }
    }

    /// Searches and proves with about `effort`.
    pub fn advance<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let has_labels = self.proof.is_some() && Proof::suits(search.problem);
        let (share, for_labels) = match has_labels && !self.has_fixed_lots() {
            true if Proof::is_quicker_than_bounds(search.problem) => {
                (effort / 16, effort.saturating_mul(2))
            }
            true => (effort / 2, effort / 2),
            false => (effort, effort / 2),
        };
        if self.has_few_candidates() {
            self.branch(search, share);
        } else {
            self.improve(search, share);
        }
        if has_labels && self.is_open(search) {
            self.search_labels(search, for_labels);
        }
        self.rounds += 1;
    }
}

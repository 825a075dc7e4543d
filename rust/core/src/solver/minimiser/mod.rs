//! The search for the best plan under a goal without a limit.
//!
//! A round first tries to list the [candidates](Candidates). What follows depends on how many
//! there are:
//!
//! | candidates | plans come from               | bounds come from                          |
//! | ---------- | ----------------------------- | ----------------------------------------- |
//! | few        | branching ([`prove`])         | branching, then labels                    |
//! | many       | their relaxation ([`guided`]) | that relaxation, then labels              |
//! | not known  | local search ([`improve`])    | [`blend`]s; boxes, which may [`list`] them |

mod blend;
mod guided;
mod improve;
mod list;
mod prove;

use super::sifter::Sifter;
use crate::bounds::{BlendedRelaxation, BoxRelaxation, ExactSearch, Sieve, floor};
use crate::goal::{Claim, Goal, Incumbent, Judgement, Ledger, Order, Problem, Solution, Verdict};
use crate::lots::Candidates;
use crate::score::Weights;
use crate::search::{Record, Search};

pub(super) struct Minimiser {
    pub best: Incumbent,
    /// What this search has shown. The record hears of it too, and of what others show.
    ledger: Ledger,
    candidates: Candidates,
    /// Stands in for the candidates while they are not known.
    boxes: Option<BoxRelaxation>,
    /// Bounds the objective while the candidates are not known, or too many.
    blended: Option<BlendedRelaxation>,
    /// Holds the candidates once they are all known.
    exact: Option<ExactSearch>,
    /// Whether every plan of the candidates has the least objective, so only the tie-break is open.
    only_ties_remain: bool,
    /// Whether some round could afford a relaxation.
    is_guided: bool,
    /// Needs no candidates, and so proves few jobs that have too many.
    sifter: Option<Sifter>,
    rounds: usize,
    anneals: usize,
}

impl Minimiser {
    /// Starts from `start` or the cheapest lots, with the floors as bounds.
    pub fn new<R: Record>(search: &mut Search<R>, goal: Goal, start: &Solution) -> Self {
        let (problem, tuning) = (search.problem, &search.problem.tuning.minimiser);
        let control = &search.control.share_of_time(tuning.start_time);
        let prefers_boxes = BoxRelaxation::suits(problem) && problem.chain.has_rigid_bulk_links();
        let most_blocks = if prefers_boxes { tuning.many_blocks } else { usize::MAX };
        let mut minimiser = Self {
            best: Incumbent::new(goal, start.clone()),
            ledger: Ledger::new(start.score),
            candidates: Candidates::new(problem, Order::Ranked(goal), most_blocks),
            boxes: None,
            blended: None,
            exact: None,
            only_ties_remain: false,
            is_guided: false,
            sifter: Sifter::new(problem, goal),
            rounds: 0,
            anneals: 0,
        };
        if !problem.has_choice_of_lots() && !problem.has_choice_of_sequence() {
            for claim in Claim::unbeaten(goal, start.score) {
                minimiser.enter(search, claim);
            }
            return minimiser;
        }
        let mut plan = start.plan.clone();
        for job in (0..problem.job_count()).take_while(|_| !control.should_stop()) {
            plan.lots[job] = problem.cheapest_lots(job);
        }
        minimiser.offer(search, &Solution::new(problem.chain, plan));
        for weights in [goal.primary, goal.secondary] {
            let bound = floor(problem, weights, &minimiser.best.solution.plan, control);
            minimiser.enter(search, Claim::floor(weights, bound));
        }
        minimiser
    }

    /// The same for a search whose plans are wanted, and not its proof.
    pub fn without_sieve(self) -> Self {
        Self { sifter: None, ..self }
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
        let (problem, tuning) = (search.problem, &search.problem.tuning.minimiser);
        let sifts = self.sifter.is_some() && Sieve::least_effort(problem) <= effort;
        let has_labels = self.exact.is_some() && ExactSearch::suits(problem);
        let (for_plans, for_labels) = if sifts && !has_labels {
            (tuning.before_sieve.of(effort), 0)
        } else if !has_labels || self.has_fixed_lots() {
            (effort, tuning.labels.of(effort))
        } else if ExactSearch::is_quicker_than_bounds(problem) {
            (tuning.before_quick_labels.of(effort), tuning.quick_labels.of(effort))
        } else {
            (tuning.before_labels.of(effort), tuning.labels.of(effort))
        };
        if self.has_few_candidates(problem) {
            self.branch(search, for_plans);
        } else {
            self.improve(search, for_plans);
        }
        if has_labels && self.is_open(search) {
            self.search_labels(search, for_labels);
        }
        if sifts && self.is_open(search) {
            self.sift(search, tuning.sieve.of(effort));
        }
        self.rounds += 1;
    }

    /// Takes `solution` as its own best if it is better.
    pub fn offer<R: Record>(&mut self, search: &mut Search<R>, solution: &Solution) {
        self.ledger.witness(solution.score);
        self.best.offer(solution);
        search.found(solution);
    }

    fn enter<R: Record>(&mut self, search: &mut Search<R>, claim: Claim) {
        self.ledger.enter(claim);
        search.proved(claim);
    }

    /// The figures that the exact searches still have to settle.
    fn open_goal(&self) -> Goal {
        let goal = self.best.goal;
        if self.only_ties_remain { Goal::ranking(goal.secondary, Weights::NONE) } else { goal }
    }

    /// Enters a bound on the open goal's objective over the candidates, which hold a best plan.
    fn enter_open_bound<R: Record>(&mut self, search: &mut Search<R>, bound: f64) {
        if self.only_ties_remain {
            self.enter_tie_break_bound(search, bound);
        } else {
            self.enter(search, Claim::objective(self.best.goal, bound));
        }
    }

    fn enter_tie_break_bound<R: Record>(&mut self, search: &mut Search<R>, bound: f64) {
        self.enter(search, Claim::tie_break(self.best.goal, self.best.primary(), bound));
    }

    fn judgement(&self) -> Judgement {
        self.ledger.judge(self.best.goal, self.best.solution.score)
    }

    pub fn is_proved(&self) -> bool {
        self.judgement().verdict == Verdict::Optimal
    }

    fn is_open<R>(&self, search: &Search<R>) -> bool {
        !self.is_proved() && !search.is_over()
    }

    fn has_at_most(&self, blocks_per_job: usize) -> bool {
        let pools = self.exact.as_ref().map(|exact| &exact.pools);
        pools.is_some_and(|pools| pools.block_count() <= blocks_per_job * pools.blocks.len())
    }

    pub fn has_fixed_lots(&self) -> bool {
        self.has_at_most(1)
    }

    pub fn has_few_candidates(&self, problem: &Problem) -> bool {
        self.has_at_most(problem.tuning.minimiser.few_blocks)
    }
}

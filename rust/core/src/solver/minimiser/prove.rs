//! The exact searches of a round: branching where blocks are few, labels where jobs are.

use super::Minimiser;
use crate::bounds::{Branching, Target};
use crate::goal::{Order, PROOF, ROUNDING};
use crate::score::Weights;
use crate::solver::search::{Record, Search};

impl Minimiser {
    /// Bounds the objective by branching on blocks, and then the tie-break.
    pub(super) fn branch<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let (goal, chain) = (self.open_goal(), search.problem.chain);
        let cost_varies = chain.cost_follows_sequence || !self.has_fixed_lots();
        let tie_varies = goal.secondary.time > 0.0 || (goal.secondary.cost > 0.0 && cost_varies);
        let first_work = search.spent;
        if self.only_ties_remain || !self.has_proved_objective() {
            let tolerance = PROOF * goal.primary.of(self.best.solution.score);
            let share = if tie_varies { 0.6 } else { 1.0 };
            let bound = self.run_branching(search, goal.primary, tolerance, effort, share);
            self.raise_open_bound(search, bound);
        }
        if tie_varies {
            self.break_ties(search, effort.saturating_sub(search.spent - first_work));
        } else if !self.only_ties_remain
            && self.has_proved_objective()
            && let Some(proof) = self.proof.take()
        {
            // Every plan of the candidates has the same tie-break, and a best plan is among them.
            let solution = self.with_best_own_blocks(search, &proof.pools.blocks);
            self.raise_tie_break_bound(goal.secondary.of(solution.score));
            self.proof = Some(proof);
        }
    }

    /// Minimises the objective plus a sliver of the tie-break. If that plan has the least objective,
    /// no other with that objective has a better tie-break. If not, the sliver was too large.
    fn break_ties<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let goal = self.best.goal;
        for (sliver, share) in [(1e-2, 0.5), (1e-4, 0.9)] {
            if !self.is_open(search) {
                return;
            }
            // Powers of ten keep whole numbers whole, which sharpens the sequencing bounds.
            let ratio = sliver * self.best.primary() / self.best.secondary();
            let power =
                if ratio.is_normal() { ratio.log10().round().clamp(-60.0, 60.0) } else { 0.0 };
            let (major, minor) = (10f64.powf((-power).max(0.0)), 10f64.powf(power.max(0.0)));
            let weights = Weights::NONE.plus(major, goal.primary).plus(minor, goal.secondary);
            let tolerance = PROOF * minor * self.best.secondary();
            let bound = self.run_branching(search, weights, tolerance, effort, share);
            if self.has_proved_objective() {
                self.raise_tie_break_bound((bound - major * self.best.primary()) / minor);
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
        let Some(proof) = &self.proof else { return f64::NEG_INFINITY };
        let (start, is_objective) = (self.best.solution.clone(), weights == self.best.goal.primary);
        let mut branching = Branching {
            problem: search.problem,
            weights,
            tolerance,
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
        let (bound, work) =
            branching.run(&proof.pools.blocks, &start, (effort as f64 * share) as u64);
        search.spent += work;
        bound
    }

    pub(super) fn search_labels<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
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
            self.declare_proved(search);
        }
    }
}

//! The exact searches of a round: branching where blocks are few, labels or the sieve where jobs are.

use super::Minimiser;
use crate::bounds::{Branching, Target};
use crate::goal::{Claim, Order};
use crate::score::Weights;
use crate::search::{Record, Search};
use crate::trail::Turn;
use crate::tuning::tolerance::{HIGHEST_PRICE, PLAN_REACH, PROOF};

impl Minimiser {
    /// Bounds the objective by branching on blocks, and then the tie-break.
    pub(super) fn branch<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        Turn::Branches.note();
        let (goal, problem) = (self.open_goal(), search.problem);
        let cost_varies = problem.chain.cost_follows_sequence || !self.has_fixed_lots();
        let tie_varies = goal.secondary.time > 0.0 || (goal.secondary.cost > 0.0 && cost_varies);
        let first_work = search.spent;
        if self.only_ties_remain || !self.judgement().is_objective_proved {
            let tolerance = PROOF * goal.primary.of(self.best.solution.score);
            let share = if tie_varies { problem.tuning.minimiser.objective_share } else { 1.0 };
            let bound = self.run_branching(search, goal.primary, tolerance, effort, share);
            self.enter_open_bound(search, bound);
        }
        if tie_varies {
            self.break_ties(search, effort.saturating_sub(search.spent - first_work));
        } else if !self.only_ties_remain
            && self.judgement().is_objective_proved
            && let Some(exact) = self.exact.take()
        {
            // Every plan of the candidates has the same tie-break, and a best plan is among them.
            let solution = self.with_best_own_blocks(search, &exact.pools.blocks);
            self.enter_tie_break_bound(search, goal.secondary.of(solution.score));
            self.exact = Some(exact);
        }
    }

    /// Minimises the objective plus a sliver of the tie-break. If that plan has the least objective,
    /// no other with that objective has a better tie-break. If not, the sliver was too large.
    fn break_ties<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let goal = self.best.goal;
        for (sliver, share) in search.problem.tuning.minimiser.slivers {
            if !self.is_open(search) {
                return;
            }
            Turn::BreaksTies.note();
            // Powers of ten keep whole numbers whole, which sharpens the sequencing bounds.
            let ratio = sliver * self.best.primary() / self.best.secondary();
            let ratio = if ratio.is_normal() { ratio } else { 1.0 };
            let power = ratio.clamp(1.0 / HIGHEST_PRICE, HIGHEST_PRICE).log10().round();
            let (major, minor) = (10f64.powf((-power).max(0.0)), 10f64.powf(power.max(0.0)));
            let weights = Weights::NONE.plus(major, goal.primary).plus(minor, goal.secondary);
            let tolerance = PROOF * minor * self.best.secondary();
            let bound = self.run_branching(search, weights, tolerance, effort, share);
            if self.judgement().is_objective_proved {
                self.enter_tie_break_bound(search, (bound - major * self.best.primary()) / minor);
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
        let Some(exact) = &self.exact else { return f64::NEG_INFINITY };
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
                    self.ledger.witness(solution.score);
                    self.best.offer(solution);
                    search.record.found(solution, iteration);
                }
                if is_objective {
                    search.record.proved(Claim::floor(weights, bound), iteration);
                }
            },
        };
        let (bound, work) =
            branching.run(&exact.pools.blocks, &start, (effort as f64 * share) as u64);
        search.spent += work;
        bound
    }

    /// Looks among all splits for a plan that beats the best.
    pub(super) fn sift<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let Some(sifter) = &mut self.sifter else { return };
        let (found, claims) = sifter.advance(search, &self.best.solution, 0.0, effort);
        self.offer(search, &found);
        claims.into_iter().for_each(|claim| self.enter(search, claim));
    }

    /// Looks for a plan that beats the best under the open goal.
    pub(super) fn search_labels<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let (goal, known) = (self.open_goal(), self.best.solution.score);
        let Some(exact) = &mut self.exact else { return };
        let (primary, secondary) = (goal.primary.of(known), goal.secondary.of(known));
        let target = Target {
            order: Order::Ranked(goal),
            guide: goal.primary,
            cutoff: primary * (1.0 + PLAN_REACH),
            second: if secondary > 0.0 { goal.secondary } else { Weights::NONE },
            is_hopeless: &|first, second| {
                first >= primary * (1.0 - PROOF) && second >= secondary * (1.0 - PROOF)
            },
        };
        let attempt = exact.attempt(search.problem, &target, primary, effort, search.control);
        search.spent += attempt.work;
        attempt.solutions.iter().for_each(|solution| self.offer(search, solution));
        self.enter_open_bound(search, attempt.floor);
        // The claims are about the search's own winner. If that was turned down as the best plan,
        // they do not reach the one that stayed.
        let winner = attempt.winner(goal, known);
        let value = goal.primary.of(winner);
        if !attempt.is_complete() {
            // Each plan was left unexplored, or given up as hopeless, or lost to the winner.
            self.enter_open_bound(
                search,
                attempt.unexplored.min(primary * (1.0 - PROOF)).min(value),
            );
        } else if self.only_ties_remain {
            self.enter_tie_break_bound(search, value);
        } else {
            Claim::unbeaten(goal, winner).into_iter().for_each(|claim| self.enter(search, claim));
        }
    }
}

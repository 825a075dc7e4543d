//! A search's record of improvements.

use std::time::Instant;

use super::{Cuts, Goal, Incumbent, Outcome, Solution, Step, StopReason, Verdict, meets};
use crate::score::Weights;

/// Keeps the best plan and bounds for a goal, and reports each improvement.
pub(crate) struct Tracker<'a> {
    pub best: Incumbent,
    cuts: Cuts,
    lower_bound: f64,
    /// Holds for any objective value up to the best plan's, so it outlives that plan.
    tie_break_bound: f64,
    pub iteration: u64,
    started: Instant,
    report: &'a mut dyn FnMut(Step),
}

impl<'a> Tracker<'a> {
    pub fn new(goal: Goal, first: Solution, report: &'a mut dyn FnMut(Step)) -> Self {
        let mut tracker = Self {
            best: Incumbent::new(goal, first),
            cuts: Cuts::default(),
            lower_bound: 0.0,
            tie_break_bound: 0.0,
            iteration: 0,
            started: Instant::now(),
            report,
        };
        tracker.publish();
        tracker
    }

    /// Keeps `solution` if it is better, and says whether it was.
    pub fn offer(&mut self, solution: &Solution) -> bool {
        let is_better = self.best.offer(solution);
        if is_better {
            self.publish();
        }
        is_better
    }

    /// Notes that no plan's score under `weights` is below `bound`.
    pub fn add_cut(&mut self, weights: Weights, bound: f64) {
        self.cuts.add(weights, bound);
        let goal = self.best.goal;
        self.raise_bounds(self.cuts.bound(goal.primary, goal.secondary, goal.limit), 0.0);
    }

    /// Notes bounds on the goal's own objective and tie-break.
    pub fn raise_bounds(&mut self, lower_bound: f64, tie_break_bound: f64) {
        self.tie_break_bound = self.tie_break_bound.max(tie_break_bound);
        if lower_bound > self.lower_bound {
            self.lower_bound = lower_bound;
            self.publish();
        }
    }

    pub fn verdict(&self) -> Verdict {
        let (best, goal) = (&self.best, self.best.goal);
        if !best.is_allowed() {
            let least = self.cuts.bound(goal.secondary, goal.primary, f64::INFINITY);
            return if least > goal.limit { Verdict::Impossible } else { Verdict::NotFound };
        }
        let (lower_bound, tie_break_bound) = self.bounds();
        let is_proved =
            meets(lower_bound, best.primary()) && meets(tie_break_bound, best.secondary());
        if is_proved { Verdict::Optimal } else { Verdict::Feasible }
    }

    pub fn finish(self, stop_reason: StopReason) -> Outcome {
        let (lower_bound, tie_break_bound) = self.bounds();
        Outcome {
            lower_bound,
            tie_break_bound,
            verdict: self.verdict(),
            stop_reason,
            iterations: self.iteration,
            solution: self.best.solution,
        }
    }

    fn bounds(&self) -> (f64, f64) {
        let (best, goal) = (&self.best, self.best.goal);
        let implied = self.cuts.bound(goal.secondary, goal.primary, best.primary());
        let tie_break_bound = self.tie_break_bound.max(implied);
        (self.lower_bound.min(best.primary()), tie_break_bound.min(best.secondary()))
    }

    fn publish(&mut self) {
        let step = Step {
            iteration: self.iteration,
            seconds: self.started.elapsed().as_secs_f64(),
            score: self.best.solution.score,
            lower_bound: self.lower_bound.min(self.best.primary()),
        };
        (self.report)(step);
    }
}

//! What the parts of one search share: the request, the effort, and where findings go.

use rand::RngExt;
use sscsync_runtime::{Control, Random, random_stream};

use super::{Archive, Record};
use crate::goal::{
    Claim, Front, Outcome, Problem, Request, Solution, StopReason, Tracker, Verdict,
};
use crate::tuning::Share;
use crate::work::{NANOSECONDS_PER_UNIT, WORK_PER_ITERATION};

/// More than any machine gets through, and far enough from overflow to be added and multiplied.
const ENDLESS_ROUND: u64 = 1 << 50;
const ENDLESS_REST: u64 = 1 << 60;

pub(crate) struct Search<'a, R> {
    pub problem: &'a Problem<'a>,
    pub control: &'a Control,
    pub record: R,
    pub spent: u64,
    request: &'a Request<'a>,
    default_work: u64,
    budget: u64,
    effort: u64,
    random: Random,
}

impl<'a, R> Search<'a, R> {
    /// `default_work` is the budget if the request sets no limit.
    pub fn new(request: &'a Request<'a>, record: R, default_work: u64) -> Self {
        let (problem, control) = (&request.problem, &request.control);
        let budget = match (request.max_iterations, control.time_left()) {
            (Some(iterations), _) => iterations.saturating_mul(WORK_PER_ITERATION),
            (None, Some(_)) => u64::MAX,
            (None, None) => default_work,
        };
        let random = random_stream(request.seed, 0);
        Self {
            problem,
            control,
            record,
            spent: 0,
            request,
            default_work,
            budget,
            effort: 0,
            random,
        }
    }

    /// The effort for the next round, unless the search is over.
    pub fn next_effort(&mut self) -> Option<u64> {
        if self.is_over() {
            return None;
        }
        let tuning = &self.problem.tuning.rounds;
        let first = tuning.first_work_per_job * self.problem.job_count() as u64;
        self.effort = self.effort.saturating_mul(tuning.growth).clamp(first, ENDLESS_ROUND);
        let in_time = self.control.time_left().map_or(f64::MAX, |left| {
            tuning.round_time * left.as_nanos() as f64 * self.control.threads() as f64
                / NANOSECONDS_PER_UNIT as f64
        });
        let left = self.budget - self.spent;
        if self.spent > 0 && left < tuning.least_rest.of(self.budget) {
            self.spent = self.budget;
            return None;
        }
        let effort = self.effort.min(in_time as u64).max(first).min(left);
        self.spent += tuning.overhead.of(effort) + 1;
        Some(effort)
    }

    /// The effort that the budget and the time limit leave, on a machine as quick as any.
    pub fn effort_left(&self) -> u64 {
        let in_time = self.control.time_left().map_or(f64::MAX, |left| {
            left.as_nanos() as f64 * self.control.threads() as f64 / NANOSECONDS_PER_UNIT as f64
        });
        self.budget.saturating_sub(self.spent).min(in_time as u64).min(ENDLESS_ROUND)
    }

    /// A round's `effort`; or all that is left if it is `share` of that, and then also `true`.
    pub fn or_all_effort(&self, effort: u64, share: Share) -> (u64, bool) {
        let left = self.effort_left();
        if effort >= share.of(left) { (left, true) } else { (effort, false) }
    }

    /// All the effort that is left, for a last round.
    pub fn take_all_effort(&mut self) -> u64 {
        self.budget.saturating_sub(self.spent).min(ENDLESS_REST)
    }

    /// Raises the budget to `work`, unless the request limits the iterations.
    pub fn widen_default_budget(&mut self, work: u64) {
        if self.request.max_iterations.is_none() {
            self.budget = self.budget.max(work);
        }
    }

    pub fn has_only_time_limit(&self) -> bool {
        self.request.max_iterations.is_none() && self.control.time_left().is_some()
    }

    pub fn is_over(&self) -> bool {
        self.spent >= self.budget || self.control.should_stop()
    }

    pub fn has_spent_default_work(&self) -> bool {
        self.spent >= self.default_work
    }

    pub fn stop_reason(&self, is_settled: bool) -> StopReason {
        if is_settled {
            return StopReason::Proved;
        }
        StopReason::of(self.control).unwrap_or(match self.request.max_iterations {
            Some(_) => StopReason::IterationLimit,
            None => StopReason::WorkLimit,
        })
    }

    pub fn iterations(&self) -> u64 {
        self.iterations_after(0)
    }

    /// The iterations done, with `work` that is not yet counted as spent.
    pub fn iterations_after(&self, work: u64) -> u64 {
        self.spent.saturating_add(work).min(self.budget).div_ceil(WORK_PER_ITERATION)
    }

    pub fn next_seed(&mut self) -> u64 {
        self.random.random()
    }

    /// How many tasks to run side by side. Without a time limit, the threads must not decide that.
    pub fn task_count(&self) -> usize {
        let tuning = &self.problem.tuning.rounds;
        match self.control.time_left() {
            Some(_) => self.control.threads().min(tuning.most_tasks),
            None => tuning.repeatable_tasks,
        }
    }

    /// The threads that are worth starting for `effort`.
    pub fn threads_for(&self, effort: u64) -> Control {
        let is_small = effort < self.problem.tuning.rounds.least_parallel_work;
        if is_small { self.control.single_threaded() } else { self.control.clone() }
    }

    /// Shares `effort` among tasks that run side by side. Each is given its number, its effort,
    /// its random numbers and its control, and returns its result and its work.
    pub fn in_parallel<T: Send>(
        &mut self,
        effort: u64,
        task: impl Fn(usize, u64, &mut Random, &Control) -> (T, u64) + Sync,
    ) -> Vec<T> {
        let (tasks, seed, alone) =
            (self.task_count(), self.next_seed(), self.control.single_threaded());
        let results = self.threads_for(effort).map(0..tasks, |number| {
            let random = &mut random_stream(seed, number as u64);
            task(number, effort / tasks as u64 + 1, random, &alone)
        });
        self.spent += results.iter().map(|result| result.1).sum::<u64>();
        results.into_iter().map(|result| result.0).collect()
    }
}

impl<R: Record> Search<'_, R> {
    pub fn found(&mut self, solution: &Solution) {
        self.record.found(solution, self.iterations());
    }

    pub fn proved(&mut self, claim: Claim) {
        self.record.proved(claim, self.iterations());
    }
}

impl Search<'_, Tracker<'_>> {
    pub fn into_outcome(mut self) -> Outcome {
        let is_settled = matches!(self.record.verdict(), Verdict::Optimal | Verdict::Impossible);
        let stop_reason = self.stop_reason(is_settled);
        self.record.iteration = self.iterations();
        self.record.finish(stop_reason)
    }
}

impl Search<'_, Archive> {
    pub fn into_front(self) -> Front {
        let is_settled = self.record.is_exact() || self.record.ledger.rules_out_keeping_dates();
        let (stop_reason, iterations) = (self.stop_reason(is_settled), self.iterations());
        self.record.finish(stop_reason, iterations)
    }
}

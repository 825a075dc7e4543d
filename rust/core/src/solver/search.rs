//! What the parts of one search share: the request, the effort, and where findings go.

use rand::RngExt;
use sscsync_runtime::{Control, Random, random_stream};

use crate::goal::{Problem, Request, Solution, StopReason, Tracker};
use crate::score::Weights;
use crate::work::NANOSECONDS_PER_UNIT;

/// The default solver's iteration.
const WORK_PER_ITERATION: u64 = 100_000 / NANOSECONDS_PER_UNIT;
/// The first round's effort for each job.
const FIRST_WORK_PER_JOB: u64 = 60_000;
/// The default budget for each job, and at most.
const DEFAULT_WORK_PER_JOB: u64 = 8_000_000;
const MOST_DEFAULT_WORK: u64 = 1_000_000_000;
/// Instances within both of these sizes are nearly always proved, given this much.
const PROVABLE: (usize, f64, u64) = (8, 1e6, 600_000_000);
/// Parallel tasks of a search that must not depend on the number of threads.
const REPEATABLE_TASKS: usize = 4;

/// Takes note of what a search finds.
pub(super) trait Record {
    fn found(&mut self, solution: &Solution, iteration: u64);
    /// No plan's score under `weights` is below `bound`.
    fn bounded(&mut self, weights: Weights, bound: f64, iteration: u64);
}

impl Record for Tracker<'_> {
    fn found(&mut self, solution: &Solution, iteration: u64) {
        self.iteration = self.iteration.max(iteration);
        self.offer(solution);
    }

    fn bounded(&mut self, weights: Weights, bound: f64, iteration: u64) {
        self.iteration = self.iteration.max(iteration);
        self.add_cut(weights, bound);
    }
}

pub(super) struct Search<'a, R> {
    pub problem: &'a Problem<'a>,
    pub control: &'a Control,
    pub record: R,
    pub spent: u64,
    request: &'a Request<'a>,
    budget: u64,
    effort: u64,
    random: Random,
}

impl<'a, R: Record> Search<'a, R> {
    pub fn new(request: &'a Request<'a>, record: R) -> Self {
        let (problem, control) = (&request.problem, &request.control);
        let budget = match (request.max_iterations, control.time_left()) {
            (Some(iterations), _) => iterations.saturating_mul(WORK_PER_ITERATION),
            (None, Some(_)) => u64::MAX,
            (None, None) => default_work(problem),
        };
        let random = random_stream(request.seed, 0);
        Self { problem, control, record, spent: 0, request, budget, effort: 0, random }
    }

    /// The effort for the next round, unless the search is over.
    pub fn next_effort(&mut self) -> Option<u64> {
        if self.is_over() {
            return None;
        }
        let first = FIRST_WORK_PER_JOB * self.problem.job_count() as u64;
        self.effort = self.effort.saturating_mul(3).clamp(first, 1 << 50);
        let in_time = self.control.time_left().map_or(f64::MAX, |left| {
            0.7 * left.as_nanos() as f64 * self.control.threads() as f64
                / NANOSECONDS_PER_UNIT as f64
        });
        let left = self.budget - self.spent;
        if self.spent > 0 && left < self.budget / 12 {
            // So small a round would only repeat an earlier one.
            self.spent = self.budget;
            return None;
        }
        let effort = self.effort.min(in_time as u64).max(first).min(left);
        // Even a round that finds nothing to do must bring the end nearer.
        self.spent += effort / 16 + 1;
        Some(effort)
    }

    /// All the effort that is left, for a last round.
    pub fn take_all_effort(&mut self) -> u64 {
        self.budget.saturating_sub(self.spent).min(1 << 60)
    }

    /// Widens a default budget to what proving a sequence of this length may take.
    pub fn allow_for_sequencing(&mut self) {
        if self.request.max_iterations.is_none() {
            let nodes = self.problem.job_count() - self.problem.pinned + 1;
            self.budget = self.budget.max(sscsync_tour::default_work(nodes) / NANOSECONDS_PER_UNIT);
        }
    }

    pub fn is_over(&self) -> bool {
        self.spent >= self.budget || self.control.should_stop()
    }

    pub fn has_spent_default_work(&self) -> bool {
        self.spent >= default_work(self.problem)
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

    pub fn found(&mut self, solution: &Solution) {
        self.record.found(solution, self.iterations());
    }

    pub fn bounded(&mut self, weights: Weights, bound: f64) {
        self.record.bounded(weights, bound, self.iterations());
    }

    pub fn next_seed(&mut self) -> u64 {
        self.random.random()
    }

    /// Shares `effort` among tasks that run side by side. Each is given its number, its effort,
    /// its random numbers and its control, and returns its result and its work.
    pub fn in_parallel<T: Send>(
        &mut self,
        effort: u64,
        task: impl Fn(usize, u64, &mut Random, &Control) -> (T, u64) + Sync,
    ) -> Vec<T> {
        let is_timed = self.control.time_left().is_some();
        let tasks = if is_timed { self.control.threads().min(64) } else { REPEATABLE_TASKS };
        let (seed, alone) = (self.next_seed(), self.control.single_threaded());
        let threads = if effort < 300_000 { &alone } else { self.control };
        let results = threads.map(0..tasks, |number| {
            let random = &mut random_stream(seed, number as u64);
            task(number, effort / tasks as u64 + 1, random, &alone)
        });
        self.spent += results.iter().map(|result| result.1).sum::<u64>();
        results.into_iter().map(|result| result.0).collect()
    }
}

fn default_work(problem: &Problem) -> u64 {
    let (jobs, (most_jobs, most_splits, ample)) = (problem.job_count(), PROVABLE);
    let splits = || (0..jobs).map(|job| problem.chain.lot_space(job).split_count()).sum::<f64>();
    if jobs <= most_jobs && splits() <= most_splits {
        return ample;
    }
    MOST_DEFAULT_WORK.min(DEFAULT_WORK_PER_JOB * jobs as u64)
}

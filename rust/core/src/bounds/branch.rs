//! Branch and bound on the jobs' blocks. Each node is a travelling salesman problem.
//!
//! With one block for each job, the root is the whole search. With many, the root alone still
//! gives a good bound and a good plan.

use std::borrow::Cow;

use sscsync_runtime::Control;
use sscsync_tour as tour;

use super::dual::{Dual, pass_work};
use super::graph::Graph;
use crate::evaluation::Block;
use crate::goal::{Problem, Solution};
use crate::score::Weights;

/// A search for the plan of least weighted score among given blocks.
pub(crate) struct Branching<'a> {
    pub problem: &'a Problem<'a>,
    pub weights: Weights,
    /// A bound this close to the best value ends a branch.
    pub tolerance: f64,
    /// Whether to go past the root.
    pub may_branch: bool,
    pub seed: u64,
    pub control: &'a Control,
    /// Told of each better plan, of each better bound, and of the work done until then.
    pub report: &'a mut dyn FnMut(Option<&Solution>, f64, u64),
}

struct Branch<'a> {
    bound: f64,
    /// By job number.
    pools: Vec<Cow<'a, [&'a Block]>>,
}

struct Progress {
    best: Solution,
    work: u64,
    effort: u64,
}

impl Branching<'_> {
    /// Searches `pools`, by job number, for a plan better than `start`. Returns a bound on all
    /// their plans that is at most `start`'s value, and the work done.
    pub fn run(&mut self, pools: &[Vec<Block>], start: &Solution, effort: u64) -> (f64, u64) {
        let all: Vec<Vec<&Block>> = pools.iter().map(|pool| pool.iter().collect()).collect();
        let root = all.iter().map(|pool| Cow::Borrowed(&pool[..])).collect();
        let mut open = vec![Branch { bound: f64::NEG_INFINITY, pools: root }];
        let mut progress = Progress { best: start.clone(), work: 0, effort };
        let mut closed = f64::INFINITY;
        let mut is_root = true;
        while (is_root || progress.work < effort) && !self.control.should_stop() {
            let Some(mut branch) = open.pop() else { break };
            let cutoff = self.weights.of(progress.best.score) - self.tolerance;
            let split = (branch.bound < cutoff)
                .then(|| self.explore(&mut branch, is_root, &mut progress))
                .flatten();
            is_root = false;
            let Some(job) = split else {
                closed = closed.min(branch.bound);
                continue;
            };
            let pool = std::mem::take(&mut branch.pools[job]);
            let (low, high) = pool.split_at(pool.len() / 2);
            for half in [low, high] {
                let mut pools = branch.pools.clone();
                pools[job] = Cow::Owned(half.to_vec());
                open.push(Branch { bound: branch.bound, pools });
            }
        }
        let bound = open.iter().map(|branch| branch.bound).fold(closed, f64::min);
        (bound.min(self.weights.of(progress.best.score)), progress.work)
    }

    /// Raises the branch's bound. Returns the job to split it on, if that may help.
    fn explore(
        &mut self,
        branch: &mut Branch,
        is_root: bool,
        progress: &mut Progress,
    ) -> Option<usize> {
        let (problem, weights, pinned) = (self.problem, self.weights, self.problem.pinned);
        let empty = problem.chain.empty_block();
        let graph = Graph::new(problem, &empty, |job| branch.pools[job].iter().copied());
        let effort = progress.effort.saturating_sub(progress.work);
        if !self.may_branch && pass_work(&graph) > effort {
            return None;
        }
        let mut dual = Dual::new(&graph, weights);
        let value = weights.of(progress.best.score);
        if !graph.has_fixed_lots() {
            let share = if self.may_branch { effort / 4 } else { effort / 4 * 3 };
            let control = self.control.share_of_time(0.6);
            let bound = dual.ascend(value - self.tolerance, share, &control);
            branch.bound = branch.bound.max(bound.unwrap_or(f64::NEG_INFINITY));
        }
        let is_open = branch.bound < value - self.tolerance;
        let relaxed = is_open.then(|| dual.relax(self.control)).flatten();
        progress.work += dual.work;
        let relaxed = relaxed?;

        let mut places = vec![0; problem.job_count()];
        problem.jobs.iter().enumerate().for_each(|(place, &job)| places[job] = place);
        let free =
            progress.best.plan.sequence[pinned..].iter().map(|&job| places[job] + 1 - pinned);
        let start: Vec<usize> = std::iter::once(0).chain(free).collect();
        let options = tour::Options {
            seed: self.seed,
            work: effort.saturating_sub(dual.work).max(effort / 8),
            tolerance: self.tolerance,
            cutoff: value - relaxed.offset,
            start: Some(&start),
        };
        let nodes = |order: &[usize]| -> Vec<usize> {
            (1..=pinned).chain(order[1..].iter().map(|free| pinned + free)).collect()
        };
        let mut shortest = f64::INFINITY;
        let mut take = |outcome: &tour::Outcome| {
            let mut is_better = false;
            if outcome.length < shortest {
                shortest = outcome.length;
                let (found, work) = graph.best_blocks(&dual.table, weights, &nodes(&outcome.order));
                progress.work += work;
                is_better = weights.of(found.score) < weights.of(progress.best.score);
                if is_better {
                    progress.best = found;
                }
            }
            branch.bound = branch.bound.max(relaxed.offset + outcome.bound);
            let bound = if is_root { branch.bound } else { f64::NEG_INFINITY };
            let bound = bound.min(weights.of(progress.best.score));
            (self.report)(is_better.then_some(&progress.best), bound, progress.work + outcome.work);
        };
        let outcome = tour::solve(&relaxed.matrix, &options, self.control, &mut take);
        take(&outcome);
        progress.work += outcome.work;

        let is_open = branch.bound < weights.of(progress.best.score) - self.tolerance;
        if !(self.may_branch && is_open && outcome.proved) {
            return None;
        }
        let round_trip = [&[0], &nodes(&outcome.order)[..], &[0]].concat();
        let splittable = round_trip.windows(3).filter(|nodes| graph.choices_of(nodes[1]).len() > 1);
        let conflicts =
            splittable.map(|nodes| (dual.conflict(nodes[0], nodes[1], nodes[2]), nodes[1]));
        conflicts.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| problem.jobs[node - 1])
    }
}

//! The exact search for small instances: bound, drop blocks, bound again, then search labels.

use sscsync_runtime::Control;

use super::dual::Dual;
use super::graph::Graph;
use super::labels::{LabelSearch, MOST_JOBS, Target};
use super::paths::{Completions, Tuning, Walks};
use super::pools::Pools;
use crate::evaluation::Block;
use crate::goal::{Order, Problem, Solution};
use crate::score::Weights;

/// A dense table of this many arcs takes 400 MB.
const MOST_ARCS: usize = 50_000_000;
/// Labels in all layers of one search.
const MOST_LABELS: usize = 1 << 25;
/// Subgradient steps between two attempts to drop blocks.
const ROUNDS_PER_PHASE: u64 = 24;

/// An exact search that resumes with more effort. What a target wants must only ever shrink.
pub(crate) struct Proof {
    /// The blocks that a wanted plan may still use.
    pub pools: Pools,
    tuning: Option<(Weights, Tuning)>,
}

pub(crate) struct Attempt {
    pub solutions: Vec<Solution>,
    /// No wanted plan, other than `solutions` and those that they beat, is lower under the guide.
    /// Infinite if there is no such plan.
    pub bound: f64,
    pub work: u64,
}

impl Proof {
    pub fn new(blocks: Vec<Vec<Block>>) -> Self {
        Self { pools: Pools::new(blocks), tuning: None }
    }

    pub fn suits(problem: &Problem) -> bool {
        problem.job_count() <= MOST_JOBS
    }

    /// Whether a search over all sets of jobs costs no more than a few rounds of bounding.
    pub fn is_quicker_than_bounds(problem: &Problem) -> bool {
        problem.job_count() <= 6
    }

    /// `best` is the least guide value of a known plan, which the bounds are steered towards.
    pub fn attempt(
        &mut self,
        problem: &Problem,
        target: &Target,
        best: f64,
        effort: u64,
        control: &Control,
    ) -> Attempt {
        let mut attempt = Attempt { solutions: Vec::new(), bound: f64::NEG_INFINITY, work: 0 };
        self.tuning.take_if(|(weights, _)| *weights != target.guide);
        if self.tuning.is_none() {
            let (limits, work) = ((best, target.cutoff), &mut attempt.work);
            let share = if Self::is_quicker_than_bounds(problem) { effort / 5 } else { effort / 3 };
            match self.pools.ascend(problem, target.guide, limits, share, control, work) {
                None if !self.pools.has_empty_pool() => return attempt,
                None => (),
                Some(ascent) => {
                    attempt.bound = ascent.bound;
                    self.tuning = Some((target.guide, Tuning::new(ascent.node_values)));
                }
            }
        }
        let empty = problem.chain.empty_block();
        while let Some((_, tuning)) = self.tuning.as_mut().filter(|_| !self.pools.has_empty_pool())
        {
            let blocks = &self.pools.blocks;
            let graph = Graph::new(problem, &empty, |job| &blocks[job]);
            attempt.work += Graph::building_work(graph.choices.len());
            let mut phase =
                Phase { graph: &graph, target, best, effort, control, attempt: &mut attempt };
            let Some(needed) = phase.run(tuning) else { return attempt };
            let mut keep: Vec<Vec<bool>> =
                blocks.iter().map(|pool| vec![false; pool.len()]).collect();
            for (choice, is_needed) in graph.choices.iter().zip(needed).skip(1) {
                keep[choice.block.job][choice.rank] = is_needed;
            }
            self.pools.retain(&keep);
        }
        Attempt { bound: f64::INFINITY, ..attempt }
    }
}

/// The work on one graph, until enough blocks can be dropped to make a smaller one worthwhile.
struct Phase<'a> {
    graph: &'a Graph<'a>,
    target: &'a Target<'a>,
    best: f64,
    effort: u64,
    control: &'a Control,
    attempt: &'a mut Attempt,
}

impl Phase<'_> {
    /// By choice, whether it is still needed; or nothing if the attempt is over.
    fn run(&mut self, tuning: &mut Tuning) -> Option<Vec<bool>> {
        let (graph, guide, control) = (self.graph, self.target.guide, self.control);
        let round_work = Walks::round_work(graph);
        if graph.arc_count() > MOST_ARCS || 3 * (round_work + graph.pass_work()) > self.effort {
            return None;
        }
        let walks = Walks::new(graph, guide, control)?;
        self.attempt.work += graph.pass_work();
        loop {
            // Tuning is pointless once it costs more than a search over all sets of jobs would.
            let sets = 1u64 << graph.problem.job_count().min(40);
            let affordable = (self.effort / 2).saturating_sub(self.attempt.work) / round_work;
            let rounds = affordable.min(ROUNDS_PER_PHASE).min(sets / 16);
            let (tables, done) = walks.tune(tuning, self.best, rounds, control)?;
            self.attempt.work += (done + 1) * round_work;
            self.attempt.bound = self.attempt.bound.max(tables.bound);
            let bounds = walks.choice_bounds(&tables, control)?;
            let is_needed = |&bound: &f64| bound <= self.target.cutoff;
            if bounds.iter().filter(|bound| is_needed(bound)).count() * 4 < bounds.len() * 3 {
                return Some(bounds.iter().map(is_needed).collect());
            }
            if done < ROUNDS_PER_PHASE {
                self.search(&walks, &tables);
                return None;
            }
        }
    }

    fn second_bound(&mut self) -> Option<Completions> {
        let weights = self.target.second;
        if weights == Weights::NONE {
            return None;
        }
        let mut dual = Dual::new(self.graph, weights, None);
        // A limit leans on this bound; a tie-break hardly does.
        let rounds = if matches!(self.target.order, Order::Pareto) { 4 } else { 1 };
        dual.ascend(f64::MAX, rounds, self.control);
        let tuning = Tuning::new(dual.node_values);
        self.attempt.work += dual.work + Walks::round_work(self.graph) + self.graph.pass_work();
        Walks::new(self.graph, weights, self.control)?.completions(&tuning.rewards, self.control)
    }

    fn search(&mut self, walks: &Walks, guide: &Completions) {
        let (graph, target) = (self.graph, self.target);
        let second = self.second_bound();
        let search = LabelSearch { graph, walks, guide, second: second.as_ref(), target };
        let width = (self.effort / LabelSearch::work_per_width(graph)) as usize;
        let width = width.clamp(16, MOST_LABELS / graph.nodes.len().max(16));
        let findings = search.run(width, self.effort, self.control);
        self.attempt.work += findings.work;
        self.attempt.bound = self.attempt.bound.max(findings.dropped);
        self.attempt.solutions = findings.solutions;
    }
}

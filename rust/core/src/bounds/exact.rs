//! The exact search for small instances: bound, drop blocks, bound again, then search labels.

use sscsync_runtime::Control;

use super::dual::Dual;
use super::graph::Graph;
use super::labels::{LabelSearch, Target};
use super::paths::{Completions, Subgradient, Walks};
use super::pools::{Ascent, Pools};
use crate::evaluation::Block;
use crate::goal::{Claim, Goal, Order, Problem, Solution};
use crate::score::{Score, Weights};
use crate::trail::Turn;
use crate::tuning::Tuning;
use crate::tuning::tolerance::ROUNDING;
use crate::vector;

/// An exact search that resumes with more effort. What a target wants must only ever shrink.
pub(crate) struct ExactSearch {
    /// The blocks that a wanted plan may still use.
    pub pools: Pools,
    subgradient: Option<(Weights, Subgradient)>,
}

pub(crate) struct Attempt {
    pub solutions: Vec<Solution>,
    /// No wanted plan is lower under the guide.
    pub floor: f64,
    /// The same for those that no solution matches or beats. Infinite if there are none.
    pub unexplored: f64,
    pub work: u64,
}

impl Default for Attempt {
    /// One that has shown nothing.
    fn default() -> Self {
        let (floor, unexplored) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        Self { solutions: Vec::new(), floor, unexplored, work: 0 }
    }
}

impl Attempt {
    pub fn is_complete(&self) -> bool {
        self.unexplored == f64::INFINITY
    }

    pub fn scores(&self) -> impl Iterator<Item = Score> {
        self.solutions.iter().map(|solution| solution.score)
    }

    /// The best under `goal` of the solutions and `known`, which is within its limit.
    pub fn winner(&self, goal: Goal, known: Score) -> Score {
        let allowed = self.scores().filter(|&score| goal.allows(score));
        allowed.fold(known, |best, score| if goal.prefers(score, best) { score } else { best })
    }

    /// What it shows, if it wanted every plan within the limit that matches or beats `known`, and
    /// its guide was the objective with `price` on the capped figure.
    pub fn claims(&self, goal: Goal, price: f64, known: Score) -> Vec<Claim> {
        let unpriced = |bound: f64| bound * (1.0 - ROUNDING) - goal.surcharge(price);
        let winner = self.winner(goal, known);
        let mut claims = vec![Claim::objective(goal, unpriced(self.floor))];
        if self.is_complete() {
            claims.extend(Claim::unbeaten(goal, winner));
        } else {
            // Each plan within the limit was left unexplored, or lost to the winner.
            let bound = unpriced(self.unexplored).min(goal.primary.of(winner));
            claims.push(Claim::objective(goal, bound));
        }
        claims
    }
}

impl ExactSearch {
    pub fn new(blocks: Vec<Vec<Block>>) -> Self {
        Self { pools: Pools::new(blocks), subgradient: None }
    }

    pub fn suits(problem: &Problem) -> bool {
        problem.job_count() <= problem.tuning.labels.most_jobs
    }

    /// Whether a search over all sets of jobs costs no more than a few rounds of bounding.
    pub fn is_quicker_than_bounds(problem: &Problem) -> bool {
        problem.job_count() <= problem.tuning.labels.most_jobs_quick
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
        let mut attempt = Attempt::default();
        self.subgradient.take_if(|(weights, _)| *weights != target.guide);
        if self.subgradient.is_none() {
            let (limits, tuning) = ((best, target.cutoff), &problem.tuning.labels);
            let is_quick = Self::is_quicker_than_bounds(problem);
            let share = if is_quick { tuning.quick_ascent } else { tuning.ascent }.of(effort);
            let ascent =
                self.pools.ascend(problem, target.guide, limits, share, control, &mut attempt.work);
            if let Some(Ascent { bound, is_past_cutoff, node_values }) = ascent {
                attempt.floor = bound;
                self.subgradient = (!is_past_cutoff)
                    .then(|| (target.guide, Subgradient::new(problem, node_values)));
            }
        }
        let empty = problem.chain.empty_block();
        while let Some((_, subgradient)) = &mut self.subgradient {
            let blocks = &self.pools.blocks;
            let graph = Graph::new(problem, &empty, |job| &blocks[job]);
            attempt.work += Graph::building_work(graph.choices.len());
            let mut phase =
                Phase { graph: &graph, target, best, effort, control, attempt: &mut attempt };
            let Some(needed) = phase.run(subgradient) else { break };
            let mut keep: Vec<Vec<bool>> =
                blocks.iter().map(|pool| vec![false; pool.len()]).collect();
            for (choice, is_needed) in graph.choices.iter().zip(needed).skip(1) {
                keep[choice.block.job][choice.rank] = is_needed;
            }
            self.pools.retain(&keep);
        }
        attempt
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
    fn run(&mut self, subgradient: &mut Subgradient) -> Option<Vec<bool>> {
        let (graph, guide, control) = (self.graph, self.target.guide, self.control);
        let Tuning { labels, walks: tuning, .. } = graph.problem.tuning;
        let round_work = Walks::round_work(graph);
        let least_work = labels.least_tables * (round_work + graph.pass_work());
        if graph.arc_count() > labels.most_arcs || least_work > self.effort {
            return None;
        }
        let walks = Walks::new(graph, guide, control)?;
        self.attempt.work += graph.pass_work();
        // More rounds are pointless once they cost more than a search over all sets of jobs would.
        let sets = 2u64.saturating_pow(graph.problem.job_count() as u32);
        let most_rounds = tuning.rounds_per_phase.min(sets / tuning.sets_per_round);
        loop {
            let affordable =
                labels.rewards.of(self.effort).saturating_sub(self.attempt.work) / round_work;
            let (tables, done) =
                walks.tune(subgradient, self.best, affordable.min(most_rounds), control)?;
            self.attempt.work += (done + 1) * round_work;
            self.attempt.floor = self.attempt.floor.max(tables.bound);
            let bounds = walks.choice_bounds(&tables, control)?;
            let cutoff = self.target.cutoff + tables.rounding();
            // Each plan takes one of each job's choices.
            let least = graph.nodes.iter().map(|node| vector::least(&bounds[node.choices.clone()]));
            let floor = least.fold(f64::NEG_INFINITY, f64::max);
            if floor > cutoff {
                // That would drop the known plan too. The ledger must see such a bound.
                self.attempt.floor = self.attempt.floor.max(floor);
                return None;
            }
            let needed: Vec<bool> = bounds.iter().map(|&bound| bound <= cutoff).collect();
            let count = needed.iter().filter(|&&is_needed| is_needed).count();
            if (count as f64) < tuning.worth_rebuilding * needed.len() as f64 {
                Turn::DropsByWalks.note();
                return Some(needed);
            }
            if done < tuning.rounds_per_phase {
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
        let (problem, tuning) = (self.graph.problem, &self.graph.problem.tuning.labels);
        let rounds = if matches!(self.target.order, Order::Pareto) {
            tuning.second_rounds
        } else {
            tuning.tie_break_rounds
        };
        dual.ascend(f64::MAX, rounds, self.control);
        let rewards = Subgradient::new(problem, dual.node_values).rewards;
        self.attempt.work += dual.work + Walks::round_work(self.graph) + self.graph.pass_work();
        Walks::new(self.graph, weights, self.control)?.completions(&rewards, self.control)
    }

    fn search(&mut self, walks: &Walks, guide: &Completions) {
        let (graph, target, tuning) = (self.graph, self.target, &self.graph.problem.tuning.labels);
        let second = self.second_bound();
        let search = LabelSearch { graph, walks, guide, second: second.as_ref(), target };
        let width = (self.effort / LabelSearch::work_per_width(graph)) as usize;
        let most = tuning.most_labels / graph.nodes.len().max(tuning.fewest_layers);
        let width = width.clamp(tuning.least_width, most);
        let findings = search.run(width, self.effort, self.control);
        self.attempt.work += findings.work;
        Turn::SearchesLabels.note();
        Turn::NarrowsLabels.note_if(findings.dropped.is_finite());
        Turn::GivesUpLabels.note_if(findings.dropped == f64::NEG_INFINITY);
        self.attempt.unexplored = findings.dropped;
        self.attempt.solutions = findings.solutions;
    }
}

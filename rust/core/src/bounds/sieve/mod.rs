//! An exact search for few jobs of the physical model, where no split dominates another.
//!
//! It is dynamic programming over sets of jobs, from coarse to fine. Cells of alike blocks stand in
//! for the blocks. Passes from either end in turn give the least value of any plan through each
//! cell at each place. A cell above the cutoff is dropped there, and the others are halved, until
//! they are single blocks.
//!
//! No cell is worse than its blocks, so each pass is a bound, and a plan within the cutoff is never
//! dropped. The sets are exact, so the bound meets the optimum as the cells shrink.

mod labels;
mod node;
mod pass;
mod skyline;
mod tree;

use std::ops::Range;

use sscsync_runtime::Control;

use super::exact::Attempt;
use crate::goal::{Order, Problem};
use crate::score::{Weights, larger};
use crate::trail::Turn;
use node::Node;
use pass::NODE_WORK;
use tree::Tree;

/// The side of a job that faces the start of the plan.
const ENTRY: usize = 0;
/// The side that faces its end.
const EXIT: usize = 1;

/// No plan above `cutoff` under `weights` is wanted. The cutoff must leave room for rounding.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Mesh {
    pub weights: Weights,
    pub cutoff: f64,
}

/// It resumes with more effort. The plans that are wanted must only ever get fewer.
pub(crate) struct Sieve {
    /// By job number.
    trees: Vec<Tree>,
    /// By position in the sequence.
    layers: Vec<Vec<Node>>,
    /// By side: the profile of the plan's start, and of its end.
    ends: [Vec<f64>; 2],
    meshes: Vec<Mesh>,
    /// The side that the next pass comes from, and the spread from which it halves a cell.
    side: usize,
    grain: f64,
    /// The passes in a row that have met only exact cells, under these meshes.
    exact_passes: usize,
    /// The labels that the next search keeps at each node.
    width: usize,
    work: u64,
}

impl Sieve {
    /// On other chains, dominance leaves so few blocks that the labels of `exact` are quicker.
    pub fn suits(problem: &Problem) -> bool {
        let (tuning, stages) = (&problem.tuning.sieve, problem.chain.stage_count());
        problem.chain.has_rigid_bulk_links()
            && problem.job_count() <= tuning.most_jobs
            && split_count(problem) * stages as f64 <= tuning.most_split_stages
    }

    /// With less effort than this, a round would not get past the trees and the first passes.
    pub fn least_effort(problem: &Problem) -> u64 {
        let free = (problem.job_count() - problem.pinned) as u64;
        let passes = problem.tuning.sieve.first_passes * (free << free) / 2 * NODE_WORK;
        Self::building_work(problem) + passes
    }

    /// The work of [`Self::new`].
    pub fn building_work(problem: &Problem) -> u64 {
        split_count(problem) as u64 * Tree::work(problem)
    }

    /// Its cells are best for meshes near `weights`. Nothing if the search must stop.
    pub fn new(problem: &Problem, weights: Weights, control: &Control) -> Option<Self> {
        let (chain, jobs) = (problem.chain, problem.job_count());
        let trees = control.map(0..jobs, |job| Tree::new(problem, job, weights, control));
        let trees: Vec<Tree> = trees.into_iter().collect::<Option<_>>()?;
        let (mut layers, mut sets) = (Vec::new(), vec![0u32]);
        for position in 0..jobs {
            let end = if position < problem.pinned { position + 1 } else { jobs };
            let pairs = sets.iter().flat_map(|&set| {
                let left = problem.jobs[..end].iter().filter(move |&job| set >> job & 1 == 0);
                left.map(move |&job| (job, [set, set | 1 << job]))
            });
            let layer: Vec<_> = pairs
                .map(|(job, sets)| Node { job, sets, cells: vec![0], views: vec![] })
                .collect();
            sets = layer.iter().map(|node| node.sets[EXIT]).collect();
            sets.sort_unstable();
            sets.dedup();
            layers.push(layer);
        }
        // The plan ends a fixed time after its last stage is free, and no other stage is free later.
        let mut ends = [(); 2].map(|()| vec![0.0; chain.stage_count()]);
        ends[EXIT][chain.stage_count() - 1] = chain.links[chain.stage_count() - 1].time;
        let coarsest = trees.iter().map(|tree| tree.spread(0)).fold(0.0, larger);
        let grain = coarsest * problem.tuning.sieve.first_grain;
        Some(Self {
            trees,
            layers,
            ends,
            meshes: vec![],
            side: EXIT,
            grain,
            exact_passes: 0,
            width: problem.tuning.sieve.first_width,
            work: 0,
        })
    }

    /// Looks for the best plans that pass all `meshes`. The bounds are under the first. It returns
    /// after each search of the labels, as a better plan makes the next one easier.
    pub fn attempt(
        &mut self,
        problem: &Problem,
        order: Order,
        meshes: &[Mesh],
        effort: u64,
        control: &Control,
    ) -> Attempt {
        let (tuning, mut attempt) = (&problem.tuning.sieve, Attempt::default());
        self.use_meshes(meshes);
        while self.exact_passes < tuning.exact_passes && self.work < effort && self.fits(problem) {
            let Some(bound) = self.pass(problem, control) else { break };
            attempt.floor = larger(attempt.floor, bound);
        }
        let labels = self.width.saturating_mul(self.layers.iter().flatten().count());
        if self.exact_passes >= tuning.exact_passes
            && labels <= tuning.most_labels
            && let Some(found) = self.follow_labels(problem, order, effort, control)
        {
            Turn::SiftsLabels.note();
            (attempt.solutions, attempt.unexplored) = found;
            self.width *= tuning.widening;
        }
        Attempt { work: std::mem::take(&mut self.work), ..attempt }
    }

    /// What was seen under other weights is of no use.
    fn use_meshes(&mut self, meshes: &[Mesh]) {
        if self.meshes == meshes {
            return;
        }
        let old = |mesh: &Mesh| self.meshes.iter().position(|old| old.weights == mesh.weights);
        let places: Vec<_> = meshes.iter().map(old).collect();
        for Node { views, .. } in self.layers.iter_mut().flatten() {
            let kept = |at: &Option<usize>| at.map(|at| std::mem::take(&mut views[at]));
            *views = places.iter().map(kept).map(Option::unwrap_or_default).collect();
        }
        (self.meshes, self.exact_passes) = (meshes.to_vec(), 0);
    }

    fn fits(&self, problem: &Problem) -> bool {
        self.layers.iter().flatten().map(Node::size).sum::<usize>()
            <= problem.tuning.sieve.most_size
    }
}

/// The places of those with `set` among `sorted`.
fn neighbours<T>(sorted: &[T], set: u32, set_of: impl Fn(&T) -> u32) -> Range<usize> {
    sorted.partition_point(|it| set_of(it) < set)..sorted.partition_point(|it| set_of(it) <= set)
}

fn split_count(problem: &Problem) -> f64 {
    (0..problem.job_count()).map(|job| problem.split_count(job)).sum()
}

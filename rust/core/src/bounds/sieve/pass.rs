//! One pass over all nodes, from the start of the plan or from its end.

use sscsync_runtime::Control;

use super::node::Node;
use super::skyline::Skyline;
use super::{ENTRY, EXIT, Mesh, Sieve, neighbours};
use crate::goal::Problem;
use crate::model::Chain;
use crate::score::{larger, smaller};
use crate::trail::Turn;

/// What a pass takes for a node, however few its cells.
pub(super) const NODE_WORK: u64 = 1_500;

/// What the next layer of a pass sees of a node, or the first layer of the plan's end.
struct Front {
    job: Option<usize>,
    set: u32,
    /// By mesh: profiles, one after another.
    profiles: Vec<Vec<f64>>,
}

impl Sieve {
    /// Sifts every node, and gives the bound under the first mesh. Nothing if the search must stop,
    /// which leaves each node valid.
    pub(super) fn pass(&mut self, problem: &Problem, control: &Control) -> Option<f64> {
        Turn::Sifts.note();
        let Self { trees, layers, ends, meshes, side, grain, work, .. } = self;
        let (side, far, stages) = (*side, ENTRY + EXIT - *side, problem.chain.stage_count());
        let scaled = |mesh: &Mesh| ends[side].iter().map(|time| mesh.weights.time * time).collect();
        let set = if side == ENTRY { 0 } else { (1 << trees.len()) - 1 };
        let mut fronts =
            vec![Front { job: None, set, profiles: meshes.iter().map(scaled).collect() }];
        for step in 0..layers.len() {
            let layer = &mut layers[if side == ENTRY { step } else { trees.len() - 1 - step }];
            layer.sort_by_key(|node| node.sets[far]);
            let sifted = control.map(layer.iter_mut(), |node| {
                if control.should_stop() {
                    return None;
                }
                let looking = look(problem.chain, node, side, meshes, &fronts);
                let (mut profiles, sifting) = node.sift(&trees[node.job], meshes, side, *grain);
                let thinning: u64 = profiles.iter_mut().map(|all| thin_out(all, stages)).sum();
                let front = Front { job: Some(node.job), set: node.sets[far], profiles };
                Some((front, NODE_WORK + looking + sifting + thinning))
            });
            let works: Vec<u64>;
            (fronts, works) = sifted.into_iter().collect::<Option<_>>()?;
            *work += works.iter().sum::<u64>();
            layer.retain(|node| !node.cells.is_empty());
        }
        let meet = |front: &Front| {
            Skyline::of(&front.profiles[0], stages).0.meet(meshes[0].weights.time, &ends[far])
        };
        let bound = fronts.iter().map(meet).fold(f64::INFINITY, smaller);
        self.turn_round(problem, bound);
        Some(bound)
    }

    /// Makes the next pass come from the other end, with a finer grain.
    fn turn_round(&mut self, problem: &Problem, bound: f64) {
        let spreads = self.layers.iter().flatten().flat_map(|node| {
            let tree = &self.trees[node.job];
            node.cells.iter().filter_map(|&cell| tree.halves(cell).map(|_| tree.spread(cell)))
        });
        let coarsest = spreads.reduce(larger);
        self.exact_passes = if coarsest.is_none() { self.exact_passes + 1 } else { 0 };
        // Cells that are coarser than the gap rule out little, so passes on them would be wasted.
        let useful = coarsest.unwrap_or(0.0).min(self.meshes[0].cutoff - bound);
        self.grain = problem.tuning.sieve.refinement * useful;
        self.side = ENTRY + EXIT - self.side;
    }
}

/// Gives `node` its views of the layer on one side. Returns the work done.
fn look(chain: &Chain, node: &mut Node, side: usize, meshes: &[Mesh], fronts: &[Front]) -> u64 {
    let (mut seen, mut work) = (vec![Vec::new(); meshes.len()], 0);
    for front in &fronts[neighbours(fronts, node.sets[side], |front| front.set)] {
        let changeover = node.changeover(chain, side, front.job);
        for ((seen, profiles), mesh) in seen.iter_mut().zip(&front.profiles).zip(meshes) {
            let pairs = profiles.iter().zip(changeover.iter().cycle());
            seen.extend(pairs.map(|(value, &changeover)| value + mesh.weights.of(changeover)));
        }
    }
    for (views, seen) in node.views.iter_mut().zip(seen) {
        let (skyline, _, more) = Skyline::of(&seen, chain.stage_count());
        (views[side], work) = (Some(skyline), work + more);
    }
    work
}

/// Drops the profiles that lie above another. Returns the work done.
fn thin_out(profiles: &mut Vec<f64>, stages: usize) -> u64 {
    let (_, kept, work) = Skyline::of(profiles, stages);
    *profiles = kept.iter().flat_map(|at| &profiles[at * stages..][..stages]).copied().collect();
    work
}

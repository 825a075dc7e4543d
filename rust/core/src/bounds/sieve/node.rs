//! One job after one set of jobs, and the cells that a wanted plan may still give it there.

use super::skyline::Skyline;
use super::tree::Tree;
use super::{ENTRY, EXIT, Mesh};
use crate::model::Chain;
use crate::score::Score;

pub(super) struct Node {
    pub job: usize,
    /// By side, a bit for each job: those before it, and those and itself.
    pub sets: [u32; 2],
    pub cells: Vec<u32>,
    /// By mesh, then side: the least that the rest of a plan on that side adds, as a profile for
    /// each way to make it. Nothing until a pass has come from there.
    pub views: Vec<[Option<Skyline>; 2]>,
}

impl Node {
    /// What the rest of a plan adds on one side of `cell`, at the least.
    pub fn rest(&self, tree: &Tree, cell: u32, (at, mesh): (usize, &Mesh), side: usize) -> f64 {
        let meet = |view: &Skyline| view.meet(mesh.weights.time, tree.profile(cell, side));
        self.views[at][side].as_ref().map_or(f64::NEG_INFINITY, meet)
    }

    /// Drops the cells that some mesh holds back, and halves those coarser than `grain`. Gives the
    /// work done, and for each mesh what a node on the far side sees: the profiles of the plans
    /// that come from `side`.
    pub fn sift(
        &mut self,
        tree: &Tree,
        meshes: &[Mesh],
        side: usize,
        grain: f64,
    ) -> (Vec<Vec<f64>>, u64) {
        let (mut open, far) = (std::mem::take(&mut self.cells), ENTRY + EXIT - side);
        let (mut shown, mut values) = (vec![Vec::new(); meshes.len()], vec![0.0; meshes.len()]);
        let work_of =
            |views: &[Option<Skyline>; 2]| views.iter().flatten().map(Skyline::work).sum();
        let (works, mut work): (Vec<u64>, _) = (self.views.iter().map(work_of).collect(), 50);
        while let Some(cell) = open.pop() {
            let passes = meshes.iter().enumerate().all(|(at, mesh)| {
                work += 6 + works[at];
                values[at] =
                    self.rest(tree, cell, (at, mesh), side) + mesh.weights.cost * tree.cost(cell);
                values[at] + self.rest(tree, cell, (at, mesh), far) <= mesh.cutoff
            });
            match tree.halves(cell).filter(|_| tree.spread(cell) >= grain) {
                _ if !passes => (),
                Some(halves) => open.extend(halves),
                None => {
                    self.cells.push(cell);
                    for ((shown, mesh), value) in shown.iter_mut().zip(meshes).zip(&values) {
                        let profile = tree.profile(cell, far).iter();
                        shown.extend(profile.map(|time| value + mesh.weights.time * time));
                    }
                }
            }
        }
        (shown, work)
    }

    /// The changeover between it and the job on one side. By stage: its time, beside the whole cost.
    pub fn changeover(&self, chain: &Chain, side: usize, other: Option<usize>) -> Vec<Score> {
        let family = |job: usize| chain.jobs[job].data.family;
        let pair = other.map(|job| if side == ENTRY { (job, self.job) } else { (self.job, job) });
        let found = pair.and_then(|(from, to)| {
            let times = chain.changeovers.between(family(from), family(to))?;
            let cost = chain.changeover_cost(to, times);
            Some(times.iter().map(|&time| Score { cost, time }).collect())
        });
        found.unwrap_or_else(|| vec![Score::default(); chain.stage_count()])
    }

    /// How many numbers it holds.
    pub fn size(&self) -> usize {
        self.cells.len() + self.views.iter().flatten().flatten().map(Skyline::size).sum::<usize>()
    }
}

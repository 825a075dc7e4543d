//! The last step: once each cell is one block, the starts of plans are followed one by one.
//!
//! A start is dropped if a mesh holds back all its completions, or if another with the same jobs
//! and the same last job does as well. Any other that is dropped is counted in `unexplored`.

use sscsync_runtime::Control;

use super::node::Node;
use super::skyline::Skyline;
use super::{ENTRY, EXIT, Sieve, neighbours};
use crate::goal::{Order, Problem, Solution};
use crate::model::Plan;
use crate::score::{Score, larger, smaller};

#[derive(Clone, Copy)]
struct Label {
    /// Its time is the last job's moment.
    score: Score,
    /// Under the first mesh.
    bound: f64,
    cell: u32,
    /// The place of its node in the layer before, and its own place there.
    parent: (u32, u32),
}

/// The labels of one node.
struct Starts {
    job: usize,
    set: u32,
    labels: Vec<Label>,
}

impl Sieve {
    /// The best plans that pass the meshes, and the least bound of a label that had no room.
    /// Nothing if `effort` or the time runs out.
    pub(super) fn follow_labels(
        &mut self,
        problem: &Problem,
        order: Order,
        effort: u64,
        control: &Control,
    ) -> Option<(Vec<Solution>, f64)> {
        let (mut trail, mut unexplored): (Vec<Vec<Starts>>, _) = (Vec::new(), f64::INFINITY);
        for depth in 0..self.layers.len() {
            self.layers[depth].sort_by_key(|node| node.sets[EXIT]);
            let found = control.map(&self.layers[depth], |node| {
                let before = trail.last().map(Vec::as_slice);
                let (labels, dropped, work) = self.extend(problem, order, node, before, control)?;
                Some((Starts { job: node.job, set: node.sets[EXIT], labels }, dropped, work))
            });
            let found: Vec<_> = found.into_iter().collect::<Option<_>>()?;
            self.work += found.iter().map(|found| found.2).sum::<u64>();
            unexplored = found.iter().map(|found| found.1).fold(unexplored, smaller);
            trail.push(found.into_iter().map(|found| found.0).collect());
            if self.work > effort {
                return None;
            }
        }
        let mut ends = Vec::new();
        for (place, starts) in (0..).zip(trail.last()?) {
            let labels = (0..).zip(&starts.labels);
            ends.extend(
                labels.map(|(number, label)| (self.ended(starts.job, label), (place, number))),
            );
        }
        ends.retain(|end| self.meshes.iter().all(|mesh| mesh.weights.of(end.0) <= mesh.cutoff));
        order.keep_best(&mut ends, |end| end.0);
        let solution = |end: &(Score, _)| Solution::new(problem.chain, self.plan(&trail, end.1));
        Some((ends.iter().map(solution).collect(), unexplored))
    }

    /// The labels of `node`, the least bound of those that had no room, and the work done. `before`
    /// is the last layer, if there is one.
    fn extend(
        &self,
        problem: &Problem,
        order: Order,
        node: &Node,
        before: Option<&[Starts]>,
        control: &Control,
    ) -> Option<(Vec<Label>, f64, u64)> {
        let (tree, stages) = (&self.trees[node.job], problem.chain.stage_count());
        let (rows, parents) = self.arrivals(problem, node, before);
        let (_, kept, mut work) = Skyline::of(&rows, stages + 1);
        let (mut labels, mut ways, mut dropped) = (Vec::new(), Vec::new(), f64::INFINITY);
        for &cell in &node.cells {
            if kept.len() > problem.tuning.labels.labels_per_poll && control.should_stop() {
                return None;
            }
            let meshes = self.meshes.iter().enumerate();
            let rests: Vec<_> = meshes.map(|mesh| node.rest(tree, cell, mesh, EXIT)).collect();
            for &way in &kept {
                let row = &rows[way * (stages + 1)..][..stages + 1];
                let time = peak(row, tree.profile(cell, ENTRY));
                let score = Score { cost: row[stages] + tree.cost(cell), time };
                let bound = |at: usize| self.meshes[at].weights.of(score) + rests[at];
                if self.meshes.iter().enumerate().all(|(at, mesh)| bound(at) <= mesh.cutoff) {
                    ways.push(Label { score, bound: bound(0), cell, parent: parents[way] });
                }
            }
            work += (60 + 3 * kept.len() + 12 * ways.len()) as u64;
            // Ties are relative, and the moment alone may be too small to cover its rounding.
            order.keep_best(&mut ways, |label| self.ended(node.job, label));
            labels.append(&mut ways);
            if labels.len() > 2 * self.width {
                dropped = smaller(dropped, self.cut_back(&mut labels));
            }
        }
        dropped = smaller(dropped, self.cut_back(&mut labels));
        Some((labels, dropped, work))
    }

    /// Keeps the labels that there is room for. Gives the least bound of the others.
    fn cut_back(&self, labels: &mut Vec<Label>) -> f64 {
        labels.sort_by(|a, b| a.bound.total_cmp(&b.bound));
        let dropped = labels.get(self.width).map_or(f64::INFINITY, |label| label.bound);
        labels.truncate(self.width);
        dropped
    }

    /// For each label that `node` may follow: when each stage is ready and the cost, and its place.
    fn arrivals(
        &self,
        problem: &Problem,
        node: &Node,
        before: Option<&[Starts]>,
    ) -> (Vec<f64>, Vec<(u32, u32)>) {
        let Some(before) = before else {
            return ([&self.ends[ENTRY][..], &[0.0]].concat(), vec![(0, 0)]);
        };
        let (mut rows, mut parents) = (Vec::new(), Vec::new());
        for place in neighbours(before, node.sets[ENTRY], |starts| starts.set) {
            let Starts { job, labels, .. } = &before[place];
            let changeover = node.changeover(problem.chain, ENTRY, Some(*job));
            for (number, Label { score, cell, .. }) in (0..).zip(labels) {
                let exit = self.trees[*job].profile(*cell, EXIT).iter().zip(&changeover);
                rows.extend(exit.map(|(exit, changeover)| score.time + exit + changeover.time));
                rows.push(score.cost + changeover[0].cost);
                parents.push((place as u32, number));
            }
        }
        (rows, parents)
    }

    /// The score of a label of `job` if the plan ended with it.
    fn ended(&self, job: usize, label: &Label) -> Score {
        let time = peak(self.trees[job].profile(label.cell, EXIT), &self.ends[EXIT]);
        label.score + Score { cost: 0.0, time }
    }

    fn plan(&self, trail: &[Vec<Starts>], mut place: (u32, u32)) -> Plan {
        let backwards = trail.iter().rev().map(|layer| {
            let starts = &layer[place.0 as usize];
            let label = starts.labels[place.1 as usize];
            place = label.parent;
            (starts.job, self.trees[starts.job].lots(label.cell).to_vec())
        });
        Plan::of(backwards.collect::<Vec<_>>().into_iter().rev())
    }
}

/// The largest sum of two values at one place.
fn peak(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a + b).fold(f64::NEG_INFINITY, larger)
}

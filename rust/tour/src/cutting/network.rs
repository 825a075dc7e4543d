//! The problem in terms of groups, with costs reduced by the duals of the assignment.

use super::twins::group_twins;
use crate::assignment::Assignment;
use crate::matrix::Matrix;
use crate::meter::Meter;

/// An arc between two groups, or within one.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub from: u32,
    pub to: u32,
}

impl Edge {
    pub fn new(from: usize, to: usize) -> Self {
        Self { from: from as u32, to: to as u32 }
    }

    #[inline]
    pub fn ends(self) -> (usize, usize) {
        (self.from as usize, self.to as usize)
    }
}

pub(crate) struct Network<'a> {
    pub costs: &'a Matrix,
    pub root: &'a Assignment,
    pub(super) members: Vec<Vec<usize>>,
    pub(super) group_of: Vec<usize>,
    /// The first member of each group, and how many it has.
    pub(super) leaders: Vec<usize>,
    pub(super) visits: Vec<u32>,
    /// The members' mean duals, which are feasible for the groups and give the same bound.
    pub(super) out_duals: Vec<f64>,
    pub(super) in_duals: Vec<f64>,
}

impl<'a> Network<'a> {
    /// Gives `None` if stopped.
    pub fn new(costs: &'a Matrix, root: &'a Assignment, meter: &mut Meter) -> Option<Self> {
        let members = group_twins(costs, meter)?;
        let mut group_of = vec![0; costs.size()];
        for (group, nodes) in members.iter().enumerate() {
            nodes.iter().for_each(|&node| group_of[node] = group);
        }
        let means = |duals: &[f64]| {
            let sum = |nodes: &[usize]| nodes.iter().map(|&node| duals[node]).sum::<f64>();
            members.iter().map(|nodes| sum(nodes) / nodes.len() as f64).collect()
        };
        Some(Self {
            costs,
            root,
            group_of,
            leaders: members.iter().map(|nodes| nodes[0]).collect(),
            visits: members.iter().map(|nodes| nodes.len() as u32).collect(),
            out_duals: means(&root.row_duals),
            in_duals: means(&root.column_duals),
            members,
        })
    }

    /// The number of groups.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub(super) fn edge_of(&self, (from, to): (usize, usize)) -> Edge {
        Edge::new(self.group_of[from], self.group_of[to])
    }

    /// What one use of an edge adds to the value of the assignment.
    #[inline]
    pub(super) fn cost(&self, edge: Edge) -> f64 {
        let (from, to) = edge.ends();
        let head = if from == to { self.members[to][1] } else { self.leaders[to] };
        self.costs.at(self.leaders[from], head) - self.in_duals[to] - self.out_duals[from]
    }

    /// How often a tour can use an edge.
    pub(super) fn capacity(&self, edge: Edge) -> u32 {
        let (from, to) = edge.ends();
        self.visits[from].min(self.visits[to]) - u32::from(from == to && self.size() > 1)
    }
}

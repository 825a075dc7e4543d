//! The linear relaxation of a subproblem, with the basis from which to solve it again.
//!
//! Each group has a row for leaving it and a row for entering it. Each cut has a row that allows
//! fewer arcs within its set than the set has nodes.

use std::sync::Arc;

use super::network::{Edge, Network};
use crate::matrix::scramble;
use crate::meter::Meter;
use crate::simplex::{Simplex, Sparse, Status, Variable};

/// How many columns the simplex method should have for each group.
pub(super) const COLUMNS_PER_GROUP: usize = 5;
/// A value this close to a whole number counts as whole.
pub(super) const WHOLE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub edge: Edge,
    pub lower: u32,
    pub upper: u32,
    pub status: Status,
    pub cost: f64,
    /// As of the last solve and the last pricing.
    pub value: f64,
    pub reduced_cost: f64,
}

#[derive(Clone)]
pub(super) struct Cut {
    pub set: Arc<[u32]>,
    pub rhs: f64,
    pub status: Status,
    /// For how many solves in a row it has not mattered.
    pub idle: u32,
}

#[derive(Clone)]
pub(super) struct Relaxation {
    /// Sorted by edge.
    pub columns: Vec<Column>,
    /// The other edges that a tour of interest may use, with their costs; `None` for all others.
    pub reserve: Option<Vec<(Edge, f64)>>,
    pub cuts: Vec<Cut>,
    pub degree_statuses: Vec<Status>,
    /// The most that is added to a cost so that no two vertices tie.
    pub perturbation: f64,
}

/// For each group, the cuts whose sets hold it.
pub(super) struct Membership {
    words: usize,
    bits: Vec<u64>,
}

impl Membership {
    pub fn new<'a>(size: usize, cuts: impl Iterator<Item = &'a Cut> + Clone) -> Self {
        let words = cuts.clone().count().div_ceil(64);
        let mut bits = vec![0; words * size];
        for (index, cut) in cuts.enumerate() {
            for &group in &*cut.set {
                bits[group as usize * words + index / 64] |= 1 << (index % 64);
            }
        }
        Self { words, bits }
    }

    /// Calls `visit` for every cut whose set holds both ends of an edge.
    #[inline]
    pub fn for_each_around(&self, edge: Edge, mut visit: impl FnMut(usize)) {
        let (from, to) = edge.ends();
        for word in 0..self.words {
            let mut common =
                self.bits[from * self.words + word] & self.bits[to * self.words + word];
            while common != 0 {
                visit(64 * word + common.trailing_zeros() as usize);
                common &= common - 1;
            }
        }
    }
}

impl Column {
    pub fn new(network: &Network, edge: Edge) -> Self {
        let (upper, cost) = (network.capacity(edge), network.cost(edge));
        Self { edge, lower: 0, upper, status: Status::Lower, cost, value: 0.0, reduced_cost: cost }
    }

    pub fn is_fractional(&self) -> bool {
        (self.value - self.value.round()).abs() > WHOLE
    }
}

impl Relaxation {
    /// Starts from the assignment, with `arcs` as further columns.
    pub fn new(network: &Network, arcs: impl Iterator<Item = (usize, usize)>) -> Self {
        let assigned = network.root.successor.iter().copied().enumerate();
        let mut edges: Vec<Edge> = arcs.chain(assigned).map(|arc| network.edge_of(arc)).collect();
        edges.sort_unstable();
        edges.dedup();
        let mut columns: Vec<_> =
            edges.into_iter().map(|edge| Column::new(network, edge)).collect();
        let mut degree_statuses = vec![Status::Basic(2.0); 2 * network.size()];
        for column in columns.iter_mut().filter(|column| is_assigned(network, column.edge)) {
            (column.status, degree_statuses[column.edge.from as usize]) =
                (Status::Basic(1.0), Status::Lower);
        }
        Self {
            columns,
            reserve: None,
            cuts: Vec::new(),
            degree_statuses,
            perturbation: f64::INFINITY,
        }
    }

    pub fn simplex(&self, network: &Network, tolerance: f64, meter: &mut Meter) -> Simplex {
        let size = network.size() as u32;
        let membership = Membership::new(network.size(), self.cuts.iter());
        let (mut matrix, mut entries) = (Sparse::default(), Vec::new());
        for &Column { edge, .. } in &self.columns {
            entries.extend([edge.from, size + edge.to]);
            membership.for_each_around(edge, |cut| entries.push(2 * size + cut as u32));
            matrix.push(entries.drain(..).map(|row| (row, 1.0)));
        }
        meter.spend(30 * self.columns.len() + 4 * matrix.entry_count());

        let arcs =
            self.columns.iter().map(|&Column { edge, lower, upper, status, cost, .. }| {
                let share =
                    f64::from(scramble(edge.from as usize, edge.to as usize)) / f64::from(u32::MAX);
                // Sparing the assignment's arcs keeps it optimal at the start.
                let extra =
                    if is_assigned(network, edge) { 0.0 } else { share * self.perturbation };
                Variable { cost: cost + extra, lower: lower.into(), upper: upper.into(), status }
            });
        let slack = |upper, status| Variable { cost: 0.0, lower: 0.0, upper, status };
        let degree_slacks = self.degree_statuses.iter().map(|&status| slack(0.0, status));
        let cut_slacks = self.cuts.iter().map(|cut| slack(cut.rhs + 1.0, cut.status));
        let variables = arcs.chain(degree_slacks).chain(cut_slacks).collect();
        let degrees = network.visits.iter().chain(&network.visits).map(|&visits| visits.into());
        let rhs = degrees.chain(self.cuts.iter().map(|cut| cut.rhs)).collect();
        Simplex::new(matrix, variables, rhs, tolerance, meter)
    }

    /// Takes over the basis and the values of a simplex that was made from this relaxation.
    pub fn record(&mut self, simplex: &Simplex) {
        let mut solution = simplex.solution().into_iter();
        for (column, solved) in self.columns.iter_mut().zip(&mut solution) {
            (column.status, column.value) = solved;
        }
        for (status, solved) in self.degree_statuses.iter_mut().zip(&mut solution) {
            *status = solved.0;
        }
        for (cut, (status, _)) in self.cuts.iter_mut().zip(solution) {
            cut.idle = if matches!(status, Status::Basic(_)) { cut.idle + 1 } else { 0 };
            cut.status = status;
        }
    }

    pub fn add_cut(&mut self, network: &Network, set: Vec<u32>) {
        let nodes: u32 = set.iter().map(|&group| network.visits[group as usize]).sum();
        let (set, rhs) = (set.into(), f64::from(nodes - 1));
        self.cuts.push(Cut { set, rhs, status: Status::Basic(0.0), idle: 0 });
    }

    /// The columns in use.
    pub fn support(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.value > WHOLE)
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..])
            + self.reserve.as_deref().map_or(0, size_of_val)
            + size_of_val(&self.degree_statuses[..])
            + self.cuts.iter().map(|cut| size_of::<Cut>() + cut.set.len()).sum::<usize>()
    }
}

fn is_assigned(network: &Network, edge: Edge) -> bool {
    let leader = network.leaders[edge.from as usize];
    network.group_of[network.root.successor[leader]] == edge.to as usize
}

//! The assignment relaxation: every node gets a successor, and subtours are allowed.

mod auction;
mod dense;
mod paths;
mod shortlists;

use sscsync_runtime::Control;

pub(crate) use self::auction::typical_column_costs;
use self::auction::{Auction, COARSE, FINE};
pub(crate) use self::shortlists::cheapest;
use crate::matrix::{Matrix, NONE};
use crate::meter::Meter;

/// Up to this size, scanning whole rows beats keeping shortlists.
pub(crate) const DENSE_SIZE: usize = 128;
/// Beyond this size, the exact result can take long enough to make a rough one worth having.
const DRAFT_SIZE: usize = 1000;

/// The cheapest way to give each node another as its successor.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    /// The node that follows each node.
    pub successor: Vec<usize>,
    /// Up to rounding, no arc costs less than the dual of its row plus that of its column, and
    /// the chosen arcs cost just that.
    pub row_duals: Vec<f64>,
    /// See `row_duals`.
    pub column_duals: Vec<f64>,
    /// The total cost, which bounds every tour.
    pub value: f64,
}

/// Solves the assignment relaxation of two or more nodes. Gives `None` if it is stopped.
pub fn assignment(costs: &Matrix, control: &Control) -> Option<Assignment> {
    if control.should_stop() {
        return None;
    }
    Assignment::solve(costs, &mut Meter::new(control, u64::MAX), |_, _| {})
}

impl Assignment {
    /// On a large matrix, `on_draft` is shown a rough result early, and only from then on is the
    /// meter's limit heeded.
    pub(crate) fn solve(
        costs: &Matrix,
        meter: &mut Meter,
        on_draft: impl FnOnce(&Self, &mut Meter),
    ) -> Option<Self> {
        let matching = if costs.size() <= DENSE_SIZE {
            dense::solve(costs, meter)?
        } else {
            let mut auction = Auction::new(costs);
            meter.unlimited(|meter| auction.run(COARSE, meter))?;
            if costs.size() <= DRAFT_SIZE {
                meter.unlimited(|meter| finish(auction, meter))?
            } else {
                on_draft(&auction.draft(meter)?, meter);
                finish(auction, meter)?
            }
        };
        let Matching { successor, duals: column_duals, .. } = matching;
        let chosen = || successor.iter().enumerate().map(|(from, &to)| (costs.at(from, to), to));
        let row_duals = chosen().map(|(cost, to)| cost - column_duals[to]).collect();
        let value = chosen().map(|(cost, _)| cost).sum();
        Some(Self { successor, row_duals, column_duals, value })
    }

    /// What using an arc adds to the bound, at least.
    #[inline]
    pub(crate) fn reduced_cost(&self, costs: &Matrix, from: usize, to: usize) -> f64 {
        costs.at(from, to) - self.column_duals[to] - self.row_duals[from]
    }

    /// The sum of the duals' sizes, which rounding errors are in proportion to.
    pub(crate) fn magnitude(&self) -> f64 {
        self.row_duals.iter().chain(&self.column_duals).map(|dual| dual.abs()).sum()
    }
}

fn finish(mut auction: Auction, meter: &mut Meter) -> Option<Matching> {
    auction.run(FINE, meter)?;
    auction.round_duals();
    paths::solve(&mut auction.shortlists, auction.duals, meter)
}

/// A partial assignment in which each row holds a column of least cost minus dual.
struct Matching {
    successor: Vec<usize>,
    predecessor: Vec<usize>,
    /// One for each column.
    duals: Vec<f64>,
}

impl Matching {
    fn empty(duals: Vec<f64>) -> Self {
        Self { successor: vec![NONE; duals.len()], predecessor: vec![NONE; duals.len()], duals }
    }

    /// Shifts the rows along a path that ends at a free column. `via` names each column's new row.
    fn flip_path(&mut self, mut column: usize, via: &[usize]) {
        while column != NONE {
            self.predecessor[column] = via[column];
            column = std::mem::replace(&mut self.successor[via[column]], column);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{KINDS, is_permutation, problem};

    #[test]
    fn the_duals_certify_the_assignment() {
        for (size, seed) in
            [2, 3, 9, 40, 101, 300].into_iter().flat_map(|n| (0..KINDS).map(move |s| (n, s)))
        {
            let costs = problem(size, seed);
            let found = assignment(&costs, &Control::new(None, None)).unwrap();
            let rounding = 1e-14 * (1.0 + found.magnitude());
            assert!(is_permutation(&found.successor, size));
            for from in 0..size {
                assert_ne!(found.successor[from], from);
                let mut others = (0..size).filter(|&to| to != from);
                assert!(others.all(|to| found.reduced_cost(&costs, from, to) >= -rounding));
            }
            let duals: f64 = found.row_duals.iter().chain(&found.column_duals).sum();
            assert!((duals - found.value).abs() <= rounding);
        }
    }

    #[test]
    fn a_stopped_control_gets_nothing() {
        let control = Control::new(None, None);
        control.cancel();
        assert_eq!(assignment(&problem(5, 0), &control), None);
    }
}

//! A travelling salesman problem whose tours bound the plans with the same sequence.

use sscsync_runtime::Control;
use sscsync_tour::{self as tour, Matrix};

use crate::goal::Problem;
use crate::work::NANOSECONDS_PER_UNIT;

/// Its node 0 stands for the empty chain and all pinned jobs; the free jobs follow.
pub(crate) struct Relaxed {
    pub matrix: Matrix,
    /// What a tour's length lacks to be a bound.
    pub offset: f64,
    /// The arc that leaves each node of the graph before the last pinned one.
    pub(super) pinned_arcs: Vec<f64>,
}

/// How to search for a tour.
pub(super) struct TourSearch<'a> {
    pub problem: &'a Problem<'a>,
    /// A sequence of job numbers to start from.
    pub start: &'a [usize],
    /// Plans of this value or more are of no interest.
    pub cutoff: f64,
    pub tolerance: f64,
    pub effort: u64,
    pub seed: u64,
}

/// The shortest tour so far.
pub(super) struct Tour {
    /// The graph's nodes of all jobs, in order.
    pub path: Vec<usize>,
    pub length: f64,
    /// Holds for every plan.
    pub bound: f64,
    pub is_proved: bool,
    pub work: u64,
}

impl Relaxed {
    /// Searches for the shortest tour, and tells `report` of each improvement and of the result.
    pub(super) fn solve(
        &self,
        search: &TourSearch,
        control: &Control,
        mut report: impl FnMut(&Tour),
    ) -> Tour {
        let pinned = search.problem.pinned;
        let free = search.problem.nodes(search.start).into_iter().skip(pinned);
        let start: Vec<usize> = std::iter::once(0).chain(free.map(|node| node - pinned)).collect();
        let options = tour::Options {
            seed: search.seed,
            work: search.effort.saturating_mul(NANOSECONDS_PER_UNIT),
            tolerance: search.tolerance,
            cutoff: search.cutoff - self.offset,
            start: Some(&start),
        };
        let mut take = |outcome: &tour::Outcome| {
            let tour = Tour {
                path: (1..=pinned)
                    .chain(outcome.order[1..].iter().map(|free| pinned + free))
                    .collect(),
                length: outcome.length,
                bound: self.offset + outcome.bound,
                is_proved: outcome.proved,
                work: outcome.work / NANOSECONDS_PER_UNIT,
            };
            report(&tour);
            tour
        };
        let outcome =
            tour::solve(&self.matrix, &options, control, &mut |outcome| _ = take(outcome));
        take(&outcome)
    }
}

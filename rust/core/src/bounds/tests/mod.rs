//! Each relaxation and exact search by itself, on all blocks, against enumeration.

mod blended;
mod branch;
mod dual;
mod labels;
mod paths;
mod sieve;

use super::Graph;
use crate::evaluation::Block;
use crate::goal::Solution;
use crate::testing::{Case, Shape};

/// What rounding may add to a bound on these small figures.
const NOISE: f64 = 1e-8;

fn cases() -> impl Iterator<Item = Case> {
    let shapes = [(1, 3, 9), (2, 3, 9), (3, 3, 6), (4, 2, 4), (5, 1, 2)].into_iter().cycle();
    (0..300)
        .zip(shapes)
        .map(|(seed, (jobs, runs, steps))| Case::new(seed, Shape { jobs, runs, steps, stages: 4 }))
}

/// Runs `test` on each case, with the graph of all its blocks and with all its plans.
fn on_each_graph(mut test: impl FnMut(&Case, &Graph, &[Solution])) {
    for case in cases() {
        let (problem, pools, empty) = (case.problem(), case.pools(), case.chain.empty_block());
        test(&case, &Graph::new(&problem, &empty, |job| &pools[job]), &case.solutions());
    }
}

/// The least value of the plans that have `block`.
fn least_with(case: &Case, plans: &[Solution], block: &Block) -> f64 {
    case.least(plans.iter().filter(|found| found.plan.lots[block.job] == block.lots))
}

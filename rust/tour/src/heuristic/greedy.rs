//! A tour and a bound from one reading of the matrix, for searches that are stopped early.

use crate::assignment::{cheapest, typical_column_costs};
use crate::matrix::Matrix;
use crate::meter::Meter;

/// The sum of each node's cheapest way out, or minus infinity if stopped.
pub(crate) fn cheapest_exits(costs: &Matrix, meter: &mut Meter) -> f64 {
    let exits = (0..costs.size()).map(|from| {
        meter.spend(costs.size() / 2);
        (!meter.is_stopped()).then(|| costs.least_from(from))
    });
    exits.sum::<Option<f64>>().unwrap_or(f64::NEG_INFINITY)
}

/// Always goes to the node that is cheapest compared with what reaching it usually costs. If it is
/// stopped, the other nodes follow by number.
pub(crate) fn nearest_neighbour(costs: &Matrix, meter: &mut Meter) -> Vec<usize> {
    const VISITED: f64 = f64::NEG_INFINITY;
    let mut usual = typical_column_costs(costs);
    let (mut order, mut next) = (Vec::new(), Some(0));
    while let Some(node) = next.filter(|_| !meter.is_stopped()) {
        order.push(node);
        usual[node] = VISITED;
        next = cheapest(costs, node, &usual, 1, meter).first().map(|&(to, _)| to);
    }
    order.extend((0..costs.size()).filter(|&node| usual[node] != VISITED));
    order
}

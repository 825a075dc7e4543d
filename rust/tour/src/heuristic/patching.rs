//! Karp's patching: two cycles become one when two of their nodes exchange successors.

use crate::assignment::Assignment;
use crate::matrix::{Matrix, cycle_from, cycles_of, inverse};
use crate::meter::Meter;

/// Joins the cycles of `successor` into a tour, always the smallest to wherever it fits best.
pub(crate) fn patch(
    costs: &Matrix,
    root: &Assignment,
    mut successor: Vec<usize>,
    meter: &mut Meter,
) -> Vec<usize> {
    let size = costs.size();
    let reduced = |from, to| if from == to { 0.0 } else { root.reduced_cost(costs, from, to) };
    let mut predecessor = inverse(&successor);
    // What is saved by dropping the arc into each node, plus the node's dual.
    let credit_of = |from, to| reduced(from, to) + root.column_duals[to];
    let mut credit: Vec<f64> = (0..size).map(|to| credit_of(predecessor[to], to)).collect();
    let mut cycles = cycles_of(&successor);
    meter.spend(30 * size);
    while cycles.len() > 1 {
        let smallest = (0..cycles.len()).min_by_key(|&index| cycles[index].len()).unwrap_or(0);
        let cycle = cycles.swap_remove(smallest);
        cycle.iter().for_each(|&node| credit[node] = f64::NEG_INFINITY);
        let mut best = (f64::INFINITY, cycle[0], cycles[0][0]);
        for &from in &cycle {
            if meter.is_stopped() {
                break;
            }
            meter.spend(size);
            let offset = root.row_duals[from] + reduced(from, successor[from]);
            for (to, (cost, credit)) in costs.row(from).iter().zip(&credit).enumerate() {
                // The second new arc cannot cost less than nothing, so most need no look.
                let half = cost - credit - offset;
                if half < best.0 {
                    let change = half + reduced(predecessor[to], successor[from]);
                    meter.spend(8);
                    if change < best.0 {
                        best = (change, from, to);
                    }
                }
            }
        }
        let (_, from, to) = best;
        let other = predecessor[to];
        predecessor.swap(successor[from], to);
        successor.swap(from, other);
        for &node in cycle.iter().chain([&to]) {
            credit[node] = credit_of(predecessor[node], node);
        }
        let host = cycles.iter().position(|host| host.contains(&to)).unwrap_or(0);
        cycles[host].extend(cycle);
    }
    cycle_from(&successor, 0).collect()
}

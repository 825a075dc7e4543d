//! Shortest augmenting paths over whole rows, for small matrices.

use super::Matching;
use crate::matrix::{Matrix, NONE};
use crate::meter::Meter;

pub(super) fn solve(costs: &Matrix, meter: &mut Meter) -> Option<Matching> {
    let size = costs.size();
    let mut matching = Matching::empty(first_duals(costs));
    let (mut via, mut open, mut settled) = (vec![NONE; size], Vec::new(), Vec::new());
    for root in 0..size {
        open.clear();
        open.extend((0..size).map(|column| (column, f64::INFINITY)));
        let (mut row, mut offset) = (root, 0.0);
        let (end, length) = loop {
            meter.spend(20 + 2 * open.len());
            let (values, mut nearest, mut reach) = (costs.row(row), NONE, f64::INFINITY);
            for (place, (column, distance)) in open.iter_mut().enumerate() {
                let through = values[*column] - matching.duals[*column] + offset;
                let is_closer = (through < *distance) & (*column != row);
                via[*column] = if is_closer { row } else { via[*column] };
                *distance = if is_closer { through } else { *distance };
                if *distance < reach {
                    (nearest, reach) = (place, *distance);
                }
            }
            let (column, _) = (nearest != NONE).then(|| open.swap_remove(nearest))?;
            row = matching.predecessor[column];
            if row == NONE {
                break (column, reach);
            }
            settled.push((column, reach));
            offset = reach - (costs.at(row, column) - matching.duals[column]);
        };
        settled.drain(..).for_each(|(column, reach)| matching.duals[column] -= length - reach);
        matching.flip_path(end, &via);
    }
    Some(matching)
}

/// The least cost in each column, after each row's least has been taken from it.
fn first_duals(costs: &Matrix) -> Vec<f64> {
    let mut duals = vec![f64::INFINITY; costs.size()];
    for from in 0..costs.size() {
        let least = costs.least_from(from);
        for (to, dual) in duals.iter_mut().enumerate().filter(|&(to, _)| to != from) {
            *dual = dual.min(costs.at(from, to) - least);
        }
    }
    duals
}

//! Finds nodes that can change places in any tour without changing its length.

use rustc_hash::FxHashMap;

use crate::matrix::Matrix;
use crate::meter::Meter;

/// Divides the nodes into groups of twins. Gives `None` if stopped.
pub(super) fn group_twins(costs: &Matrix, meter: &mut Meter) -> Option<Vec<Vec<usize>>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut alike: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
    for (node, fingerprint) in fingerprints(costs, meter)?.into_iter().enumerate() {
        let alike = alike.entry(fingerprint).or_default();
        match alike.iter().find(|&&group| are_twins(costs, groups[group][0], node, meter)) {
            Some(&group) => groups[group].push(node),
            None => {
                alike.push(groups.len());
                groups.push(vec![node]);
            }
        }
        (!meter.is_stopped()).then_some(())?;
    }
    Some(groups)
}

/// A hash of each node's row and column that ignores their order, and so is the same for twins.
fn fingerprints(costs: &Matrix, meter: &mut Meter) -> Option<Vec<u64>> {
    // Adding zero gives both signs of zero the same bits.
    let bits = |cost: f64| (cost + 0.0).to_bits() ^ (cost + 0.0).to_bits() >> 32;
    let mut sums = vec![0u64; costs.size()];
    for from in 0..costs.size() {
        let (mut row_sum, diagonal) = (0u64, bits(costs.at(from, from)));
        for (sum, &cost) in sums.iter_mut().zip(costs.row(from)) {
            (*sum, row_sum) = (sum.wrapping_add(bits(cost)), row_sum.wrapping_add(bits(cost)));
        }
        let own = row_sum.wrapping_sub(diagonal).rotate_left(17);
        sums[from] = sums[from].wrapping_sub(diagonal).wrapping_add(own);
        meter.spend(costs.size());
        (!meter.is_stopped()).then_some(())?;
    }
    Some(sums)
}

fn are_twins(costs: &Matrix, a: usize, b: usize, meter: &mut Meter) -> bool {
    costs.at(a, b) == costs.at(b, a)
        && (0..costs.size()).filter(|&other| other != a && other != b).all(|other| {
            meter.spend(10);
            costs.at(a, other) == costs.at(b, other) && costs.at(other, a) == costs.at(other, b)
        })
}

#[cfg(test)]
mod tests {
    use sscsync_runtime::Control;

    use super::*;

    fn groups(costs: &Matrix) -> Vec<Vec<usize>> {
        group_twins(costs, &mut Meter::new(&Control::new(None, None), 0)).unwrap()
    }

    #[test]
    fn twins_agree_in_rows_columns_and_with_each_other() {
        let cost = |a: usize, b: usize| if a == b { a } else { 10 * (a % 2) + b % 2 } as f64;
        let mut costs = Matrix::from_fn(6, cost);
        assert_eq!(groups(&costs), [[0, 2, 4], [1, 3, 5]]);
        costs.set(0, 2, 7.0);
        assert_eq!(groups(&costs), [vec![0], vec![1, 3, 5], vec![2], vec![4]]);
    }

    #[test]
    fn the_same_costs_in_another_order_make_no_twins() {
        assert_eq!(groups(&Matrix::from_fn(5, |a, b| ((5 + b - a) % 5) as f64)).len(), 5);
    }
}

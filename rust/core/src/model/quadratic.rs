//! The cheapest split when each run's cost is a convex quadratic in its own lot.

use super::LotSpace;
use crate::score::real;

/// A convex function of one lot.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Quadratic {
    pub square: f64,
    pub linear: f64,
    pub constant: f64,
}

impl Quadratic {
    #[inline]
    pub fn at(&self, lot: u64) -> f64 {
        (self.square * real(lot) + self.linear) * real(lot) + self.constant
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self {
            square: factor * self.square,
            linear: factor * self.linear,
            constant: factor * self.constant,
        }
    }

    /// What the step that brings the lot to `lot` adds.
    fn marginal(&self, lot: u64) -> f64 {
        self.square * (2.0 * real(lot) - 1.0) + self.linear
    }

    /// The largest lot in the range whose steps each add at most `price`.
    fn lot_at(&self, price: f64, (least, most): (u64, u64)) -> u64 {
        let lot = if self.square > 0.0 {
            ((price - self.linear) / self.square + 1.0) / 2.0
        } else if self.linear <= price {
            f64::INFINITY
        } else {
            0.0
        };
        (lot as i64).clamp(least as i64, most as i64) as u64
    }
}

/// A cheapest split, and the price of a step at which no run wants a larger or a smaller lot.
#[derive(Clone, Debug)]
pub(crate) struct Split {
    pub lots: Vec<u64>,
    pub price: f64,
    pub value: f64,
}

/// The cheapest split into one lot for each of `costs`. It bisects on the price of a step, so its
/// time does not depend on the demand.
pub(crate) fn cheapest_split(costs: &[Quadratic], space: &LotSpace) -> Split {
    cheapest_within(costs, space.total, |_| (space.least, space.most))
}

/// The same, with a least and a largest lot for each run. They must allow `total`.
pub(crate) fn cheapest_within(
    costs: &[Quadratic],
    total: u64,
    range: impl Fn(usize) -> (u64, u64) + Copy,
) -> Split {
    let lots_at =
        |price| costs.iter().enumerate().map(move |(run, cost)| cost.lot_at(price, range(run)));
    let reach = costs.iter().map(|cost| cost.marginal(total).abs() + cost.linear.abs());
    let reach = 4.0 * reach.fold(f64::MIN_POSITIVE, f64::max);
    let (mut low, mut high) = (rank(-reach), rank(reach));
    while high.abs_diff(low) > 1 {
        let middle = low.midpoint(high);
        match lots_at(unrank(middle)).sum::<u64>().cmp(&total) {
            std::cmp::Ordering::Less => low = middle,
            std::cmp::Ordering::Equal => (low, high) = (middle, middle),
            std::cmp::Ordering::Greater => high = middle,
        }
    }
    // The steps between the two prices tie. Sharing them out evenly tends to shorten lead time.
    let price = unrank(high);
    let mut lots: Vec<u64> = lots_at(unrank(low)).collect();
    let mut open: Vec<(u64, usize)> =
        lots_at(price).zip(&lots).map(|(most, lot)| most - lot).zip(0..).collect();
    open.sort_unstable();
    let mut left = total - lots.iter().sum::<u64>();
    for (served, &(room, run)) in open.iter().enumerate() {
        let share = room.min(left.div_ceil((open.len() - served) as u64));
        lots[run] += share;
        left -= share;
    }
    let value = costs.iter().zip(&lots).map(|(cost, &lot)| cost.at(lot)).sum();
    Split { lots, price, value }
}

/// The cheapest split for each number of runs whose value is at most `ceiling`, cheapest first.
/// Without a ceiling, only the very cheapest is sure to be there. A split's value includes
/// `closing[its last run]`.
pub(crate) fn cheapest_splits(
    costs: &[Quadratic],
    closing: &[f64],
    space: &LotSpace,
    ceiling: Option<f64>,
) -> Vec<Split> {
    // Each split's price bounds all other numbers of runs, so that few need a bisection.
    let mut open: Vec<(usize, f64)> = space.run_counts().map(|n| (n, f64::NEG_INFINITY)).collect();
    let mut splits: Vec<Split> = Vec::new();
    let mut least = f64::INFINITY;
    while let Some(next) = (0..open.len()).rev().min_by(|&a, &b| open[a].1.total_cmp(&open[b].1)) {
        let (runs, _) = open.remove(next);
        let mut split = cheapest_split(&costs[..runs], space);
        split.value += closing[runs - 1];
        least = least.min(split.value);
        if !open.is_empty() {
            let bounds = bounds_at(split.price, costs, space);
            open.retain_mut(|(runs, bound)| {
                *bound = bound.max(bounds[*runs - 1] + closing[*runs - 1]);
                ceiling.map_or(*bound < least, |ceiling| *bound <= ceiling + 1e-12 * ceiling.abs())
            });
        }
        splits.push(split);
    }
    splits.retain(|split| split.value <= ceiling.unwrap_or(least));
    splits.sort_by(|a, b| a.value.total_cmp(&b.value));
    splits
}

/// By last run: a Lagrangian bound on the cheapest split.
fn bounds_at(price: f64, costs: &[Quadratic], space: &LotSpace) -> Vec<f64> {
    let (mut value, mut steps) = (0.0, 0);
    let bounds = costs.iter().map(|cost| {
        let lot = cost.lot_at(price, (space.least, space.most));
        value += cost.at(lot);
        steps += lot;
        value + price * (real(space.total) - real(steps))
    });
    bounds.collect()
}

/// Numbers the floats in rising order, so that a bisection ends within 64 rounds.
fn rank(value: f64) -> i64 {
    let magnitude = value.abs().to_bits() as i64;
    if value < 0.0 { -magnitude } else { magnitude }
}

fn unrank(rank: i64) -> f64 {
    f64::from_bits(rank.unsigned_abs()).copysign(rank as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Shape, all_lots, assert_close, random_chain};

    #[test]
    fn the_cheapest_split_equals_enumeration() {
        for seed in 0..300 {
            let chain = random_chain(seed, Shape { jobs: 1, runs: 4, steps: 14, ..Shape::TINY });
            let (job, space) = (&chain.jobs[0], chain.lot_space(0));
            let best = &cheapest_splits(&job.run_costs, &job.closing_costs, space, None)[0];
            let costs = all_lots(space).into_iter().map(|lots| job.cost_without_waits(&lots));
            assert!(space.contains(&best.lots));
            assert_close(best.value, costs.fold(f64::INFINITY, f64::min));
        }
    }

    #[test]
    fn a_huge_demand_is_split_exactly() {
        let total = 700_000_000_000;
        let space = LotSpace { step: 1, total, least: 1, most: total, min_runs: 3, max_runs: 3 };
        let costs = [1.0, 2.0, 4.0].map(|square| Quadratic { square, ..Quadratic::default() });
        assert_eq!(cheapest_split(&costs, &space).lots, [4, 2, 1].map(|n| n * total / 7));
    }
}

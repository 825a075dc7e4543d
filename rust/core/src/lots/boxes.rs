//! Branch and bound on one job's lots, waits included, in time that grows slowly with the demand.
//!
//! A *box* gives each run a range of lots. With the waits linearised, what is left is a separable
//! convex quadratic, whose least value is exact.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Quadratic;
use super::linearised::{Linear, Linearised, MOST_RUNS};
use super::quadratic::cheapest_within;
use crate::model::{Chain, Job};
use crate::score::Weights;

struct LotBox {
    ranges: Vec<(u64, u64)>,
    bound: f64,
    /// Where the bound is reached.
    lots: Vec<u64>,
}

impl Ord for LotBox {
    /// The lowest bound comes first out of a max-heap.
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for LotBox {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for LotBox {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for LotBox {}

/// Bounds a job's weighted own cost, plus the weighted time for which it takes some stages.
pub(crate) struct BoxSearch<'a> {
    chain: &'a Chain,
    job: &'a Job,
    weights: Weights,
    timed_stages: &'a [usize],
    open: BinaryHeap<LotBox>,
}

impl<'a> BoxSearch<'a> {
    pub fn suits(chain: &Chain, job: usize) -> bool {
        chain.lot_space(job).max_runs <= MOST_RUNS
    }

    /// The work of one [`Self::split`].
    pub fn work(chain: &Chain, job: usize) -> u64 {
        let runs = chain.lot_space(job).max_runs;
        (200 + runs * (150 + 8 * chain.stage_count() + 40 * chain.segments.len())) as u64
    }

    pub fn new(chain: &'a Chain, job: usize, weights: Weights, timed_stages: &'a [usize]) -> Self {
        let space = chain.lot_space(job);
        let mut search =
            Self { chain, job: &chain.jobs[job], weights, timed_stages, open: BinaryHeap::new() };
        for runs in space.run_counts() {
            search.push(vec![(space.least, space.most); runs], f64::NEG_INFINITY);
        }
        search
    }

    /// No split that [`Self::split`] has not yet returned as a single one is lower.
    pub fn bound(&self) -> f64 {
        self.open.peek().map_or(f64::INFINITY, |least| least.bound)
    }

    /// Halves the box of least bound. Returns its most promising lots, and whether they were all
    /// that it held; then the bound was their exact value.
    pub fn split(&mut self) -> Option<(Vec<u64>, bool)> {
        let LotBox { mut ranges, bound, lots } = self.open.pop()?;
        let run = (0..ranges.len()).max_by_key(|&run| ranges[run].1 - ranges[run].0)?;
        let (least, most) = ranges[run];
        if least < most {
            let mut upper = ranges.clone();
            ranges[run].1 = least.midpoint(most);
            upper[run].0 = ranges[run].1 + 1;
            self.push(ranges, bound);
            self.push(upper, bound);
        }
        Some((lots, least == most))
    }

    fn push(&mut self, mut ranges: Vec<(u64, u64)>, parent_bound: f64) {
        let total = self.job.data.lot_space.total;
        let (least, most) = ranges.iter().fold((0, 0), |sums, r| (sums.0 + r.0, sums.1 + r.1));
        for range in &mut ranges {
            *range = (
                range.0.max(range.1.saturating_sub(most - total)),
                range.1.min(range.0 + total - least),
            );
        }
        let linearised = Linearised::new(self.chain, self.job, &ranges);
        let mut extra = Linear::default();
        for number in 0..self.chain.segments.len() {
            extra.add(self.weights.cost, &linearised.wait_costs(number));
        }
        for &stage in self.timed_stages {
            extra.add(self.weights.time, &linearised.time_taken(stage));
        }
        let costs =
            self.job.run_costs.iter().zip(&linearised.centre).zip(extra.slopes).take(ranges.len());
        let costs: Vec<Quadratic> = costs
            .map(|((cost, centre), slope)| {
                let cost = cost.scaled(self.weights.cost);
                Quadratic {
                    linear: cost.linear + slope,
                    constant: cost.constant - slope * centre,
                    ..cost
                }
            })
            .collect();
        let split = cheapest_within(&costs, total, |run| ranges[run]);
        let closing = self.weights.cost * self.job.closing_costs[ranges.len() - 1];
        let bound = parent_bound.max(split.value + extra.value + closing);
        self.open.push(LotBox { ranges, bound, lots: split.lots });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Model;
    use crate::testing::{Shape, all_lots, random_chain};

    #[test]
    fn every_split_comes_out_once_and_no_bound_is_above_its_cost() {
        for seed in 0..300 {
            let chain = random_chain(seed, Shape { jobs: 1, runs: 4, steps: 14, ..Shape::TINY });
            let mut search = BoxSearch::new(&chain, 0, Weights::COST, &[]);
            let mut singles = Vec::new();
            while let (bound, Some((lots, is_single))) = (search.bound(), search.split()) {
                let block = chain.block(0, &lots);
                let cost = block.own.cost + chain.arc(&chain.empty_block(), &block).cost;
                assert!(bound <= cost + 1e-9, "{seed}");
                if is_single {
                    assert!(chain.model == Model::Paper || bound >= cost - 1e-9, "{seed}");
                    singles.push(lots);
                }
            }
            let mut all = all_lots(chain.lot_space(0));
            all.sort();
            singles.sort();
            assert_eq!(singles, all);
        }
    }
}

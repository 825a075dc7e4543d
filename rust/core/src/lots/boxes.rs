//! Branch and bound on one job's lots, waits included, in time that grows slowly with the demand.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::{LotBox, Optimist};
use crate::model::Chain;
use crate::score::Weights;

struct Open {
    lots: LotBox,
    bound: f64,
    /// Where the bound is reached.
    best_lots: Vec<u64>,
}

impl Ord for Open {
    /// The lowest bound comes first out of a max-heap.
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound)
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}

/// Bounds a job's weighted own cost, plus the weighted time for which it takes some stages.
pub(crate) struct BoxSearch<'a> {
    chain: &'a Chain,
    job: usize,
    weights: Weights,
    timed_stages: &'a [usize],
    open: BinaryHeap<Open>,
}

impl<'a> BoxSearch<'a> {
    pub fn new(chain: &'a Chain, job: usize, weights: Weights, timed_stages: &'a [usize]) -> Self {
        let mut search = Self { chain, job, weights, timed_stages, open: BinaryHeap::new() };
        LotBox::covering(chain.lot_space(job))
            .for_each(|lots| search.push(lots, f64::NEG_INFINITY));
        search
    }

    /// The work of one [`Self::split`].
    pub fn work(chain: &Chain, job: usize) -> u64 {
        2 * Optimist::work(chain, job)
    }

    /// No split that [`Self::split`] has not yet returned as a single one is lower.
    pub fn bound(&self) -> f64 {
        self.open.peek().map_or(f64::INFINITY, |least| least.bound)
    }

    /// Halves the box of least bound. Returns its most promising lots, and whether they were all
    /// that it held; then the bound was their exact value.
    pub fn split(&mut self) -> Option<(Vec<u64>, bool)> {
        let Open { lots, bound, best_lots } = self.open.pop()?;
        let halves = lots.halves();
        let is_single = halves.is_none();
        halves.into_iter().flatten().for_each(|half| self.push(half, bound));
        Some((best_lots, is_single))
    }

    fn push(&mut self, lots: LotBox, parent_bound: f64) {
        let split =
            Optimist::new(self.chain, self.job, &lots, self.weights).alone(self.timed_stages);
        self.open.push(Open { lots, bound: split.value.max(parent_bound), best_lots: split.lots });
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

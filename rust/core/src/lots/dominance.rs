//! Dropping the blocks that another block of the same job beats beside any neighbours.

use super::LotBox;
use crate::evaluation::Block;
use crate::goal::Order;
use crate::model::{Chain, Model};
use crate::score::{Score, larger, real};

/// A new block is compared with this many of the latest winners. Any that it misses is only kept
/// needlessly, and comparing with all would take quadratic time where few blocks are dominated.
const MOST_RIVALS: usize = 96;

/// Bounds what swapping one of a job's blocks for another can add to a plan.
pub(super) struct Margins<'a> {
    pub chain: &'a Chain,
    /// By group: the most that any block pays for a unit of gap.
    highest_prices: Vec<f64>,
}

impl<'a> Margins<'a> {
    pub fn new(chain: &'a Chain) -> Self {
        let highest = |group| {
            let prices = chain.jobs.iter().map(|job| {
                let rate = job.wait_rates(group).iter().map(|rates| rates.input).fold(0.0, larger);
                rate * real(job.data.lot_space.total)
            });
            if chain.model == Model::Paper { prices.fold(0.0, larger) } else { 0.0 }
        };
        Self { chain, highest_prices: (0..chain.groups.len()).map(highest).collect() }
    }

    /// Whether lots change the cost of arcs, and not only the block's own.
    pub fn gaps_have_prices(&self) -> bool {
        self.highest_prices.iter().any(|&price| price > 0.0)
    }

    /// The most that using `new` in place of `old` adds to cost, and the most it adds to time.
    #[inline]
    fn between(&self, new: &Block, old: &Block) -> Score {
        let mut margin = new.own - old.own;
        for (group, stages) in self.chain.groups.iter().enumerate() {
            let rise = |new: &[f64], old: &[f64]| {
                let pairs = new[stages.clone()].iter().zip(&old[stages.clone()]);
                pairs.map(|(new, old)| new - old).fold(f64::NEG_INFINITY, larger)
            };
            // The last job has no gap after it, so a shorter one there cannot be counted on.
            let (before, after) =
                (rise(&new.entry, &old.entry), larger(rise(&new.exit, &old.exit), 0.0));
            margin.time += before + after;
            if self.highest_prices[group] > 0.0 {
                let entry = &old.entry[stages.clone()];
                let price_rise = new.gap_prices[group] - old.gap_prices[group];
                let worst_gap = if price_rise > 0.0 {
                    entry.iter().copied().fold(0.0, larger) + self.chain.changeovers.longest
                } else {
                    entry[entry.len() - 1]
                };
                margin.cost += new.gap_prices[group] * before
                    + price_rise * worst_gap
                    + self.highest_prices[group] * after;
            }
        }
        margin
    }
}

/// One job's blocks that none of the others seen so far makes needless.
pub(super) struct Undominated<'a> {
    margins: &'a Margins<'a>,
    order: Order,
    pub blocks: Vec<Block>,
    /// The block of the lots that were offered last.
    pub latest: Block,
    job: usize,
    /// The work that the offers have taken.
    pub work: u64,
}

impl<'a> Undominated<'a> {
    pub fn new(margins: &'a Margins<'a>, order: Order, job: usize) -> Self {
        let latest = margins.chain.empty_block();
        Self { margins, order, blocks: Vec::new(), latest, job, work: 0 }
    }

    /// Keeps the block of `lots` unless it is needless; then it returns the margin that shows so.
    pub fn offer(&mut self, lots: &[u64]) -> Option<Score> {
        let (margins, order, chain) = (self.margins, self.order, self.margins.chain);
        chain.rebuild(&mut self.latest, self.job, lots);
        let offered = &self.latest;
        let found =
            self.blocks.iter().enumerate().rev().take(MOST_RIVALS).find_map(|(index, kept)| {
                let margin = margins.between(kept, offered);
                order.accepts(margin, offered.own).then_some((index, margin))
            });
        let count = self.blocks.len();
        let comparisons = found.map_or(2 * count.min(MOST_RIVALS) + 8, |(index, _)| count - index);
        self.work += chain.block_work(lots.len()) + comparisons as u64 * chain.arc_work();
        match found {
            // Splits come in runs of similar ones, so the same block tends to win again.
            Some((index, _)) => self.blocks[index..].rotate_left(1),
            None => {
                let is_beaten =
                    |kept: &mut Block| order.accepts(margins.between(offered, kept), kept.own);
                self.blocks
                    .extract_if(count.saturating_sub(MOST_RIVALS).., is_beaten)
                    .for_each(drop);
                self.blocks.push(offered.clone());
            }
        }
        found.map(|(_, margin)| margin)
    }

    /// Compares all pairs if they are few, and sorts the blocks by rising lots.
    pub fn finish(&mut self) {
        let (margins, order, count) = (self.margins, self.order, self.blocks.len());
        if (MOST_RIVALS..=8 * MOST_RIVALS).contains(&count) {
            for index in (0..count).rev() {
                let block = self.blocks.swap_remove(index);
                if !self
                    .blocks
                    .iter()
                    .any(|rival| order.accepts(margins.between(rival, &block), block.own))
                {
                    self.blocks.push(block);
                }
            }
            self.work += (count * self.blocks.len()) as u64 * margins.chain.arc_work() / 2;
        }
        self.blocks.sort_by(|a, b| a.lots.cmp(&b.lots));
    }
}

/// The job's undominated blocks in `boxes`, by rising lots.
pub(crate) fn undominated_in(
    chain: &Chain,
    job: usize,
    order: Order,
    mut boxes: Vec<LotBox>,
) -> Vec<Block> {
    let margins = Margins::new(chain);
    let mut kept = Undominated::new(&margins, order, job);
    while let Some(lots) = boxes.pop() {
        boxes.extend(lots.halves().into_iter().flatten());
        lots.single().inspect(|lots| _ = kept.offer(lots));
    }
    kept.finish();
    kept.blocks
}

//! The arcs from one block to many: a max-plus product, on the widest vectors the CPU has.

use std::ops::Range;

use multiversion::multiversion;

use super::Block;
use crate::model::Chain;
use crate::score::{Weights, larger};

/// Columns handled together. Their running maxima stay in vector registers.
const LANES: usize = 16;

/// The entry profiles of many blocks, laid out so that neighbouring blocks share a vector.
pub(crate) struct ArcTable<'a> {
    chain: &'a Chain,
    weights: Weights,
    /// The length of a row below: the columns, and padding so that a whole vector can be read.
    stride: usize,
    /// By stage, then column.
    entries: Vec<f64>,
    /// By group, then column: the weighted price of one unit of gap.
    prices: Vec<f64>,
    /// Runs of columns that belong to one job; only needed for changeovers.
    jobs: Vec<(&'a Block, Range<usize>)>,
}

impl<'a> ArcTable<'a> {
    pub fn new(chain: &'a Chain, columns: &[&'a Block], weights: Weights) -> Self {
        let stride = columns.len() + LANES;
        let mut entries = vec![0.0; chain.stage_count() * stride];
        let mut prices = vec![0.0; chain.groups.len() * stride];
        for (column, block) in columns.iter().enumerate() {
            for (stage, &entry) in block.entry.iter().enumerate() {
                entries[stage * stride + column] = entry;
            }
            for (group, price) in block.gap_prices.iter().enumerate() {
                prices[group * stride + column] = weights.time + weights.cost * price;
            }
        }
        let mut jobs = Vec::new();
        if !chain.changeovers.is_empty() {
            let mut start = 0;
            for run in columns.chunk_by(|a, b| a.job == b.job) {
                jobs.push((run[0], start..start + run.len()));
                start += run.len();
            }
        }
        Self { chain, weights, stride, entries, prices, jobs }
    }

    /// Writes the weighted arcs from `before` to the columns from `first` on.
    pub fn fill(&self, before: &Block, first: usize, arcs: &mut [f64]) {
        max_plus(self, &before.exit, first, arcs);
        let end = first + arcs.len();
        let skipped = self.jobs.partition_point(|(_, columns)| columns.end <= first);
        let mut exit = Vec::new();
        for (after, columns) in self.jobs[skipped..].iter().take_while(|job| job.1.start < end) {
            let Some(times) = self.chain.changeovers.between(before.family, after.family) else {
                continue;
            };
            exit.clear();
            exit.extend(before.exit.iter().zip(times).map(|(exit, time)| exit + time));
            let start = columns.start.max(first);
            let arcs = &mut arcs[start - first..columns.end.min(end) - first];
            max_plus(self, &exit, start, arcs);
            let cost = self.weights.cost * self.chain.changeover_cost(after.job, times);
            arcs.iter_mut().for_each(|arc| *arc += cost);
        }
    }

    /// The work that `arcs` arcs take.
    pub fn work(chain: &Chain, arcs: usize) -> u64 {
        let changeover = if chain.changeovers.is_empty() { 0 } else { 30 };
        arcs as u64 * (2 + chain.stage_count() as u64 + changeover) / 16
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn max_plus(table: &ArcTable, exit: &[f64], first: usize, arcs: &mut [f64]) {
    let (whole, rest) = arcs.as_chunks_mut::<LANES>();
    let mut padded = [[0.0; LANES]];
    let padded = &mut padded[..usize::from(!rest.is_empty())];
    for group in 0..table.chain.groups.len() {
        add_gaps(table, group, exit, first, whole);
        add_gaps(table, group, exit, first + whole.len() * LANES, padded);
    }
    rest.copy_from_slice(&padded.as_flattened()[..rest.len()]);
}

/// Adds one group's priced gaps to `arcs`; the first group's replace what is there.
#[inline(always)]
fn add_gaps(table: &ArcTable, group: usize, exit: &[f64], first: usize, arcs: &mut [[f64; LANES]]) {
    let stages = table.chain.groups[group].clone();
    let (exit, stride) = (&exit[stages.clone()], table.stride);
    let entries = &table.entries[stages.start * stride + first..];
    let (prices, _) = table.prices[group * stride + first..].as_chunks::<LANES>();
    for (index, (arcs, prices)) in arcs.iter_mut().zip(prices).enumerate() {
        let mut gaps = [f64::NEG_INFINITY; LANES];
        for (stage, &exit) in exit.iter().enumerate() {
            let entries = &entries[stage * stride + index * LANES..][..LANES];
            for lane in 0..LANES {
                gaps[lane] = larger(gaps[lane], exit + entries[lane]);
            }
        }
        for lane in 0..LANES {
            gaps[lane] *= prices[lane];
        }
        if group > 0 {
            for lane in 0..LANES {
                gaps[lane] += arcs[lane];
            }
        }
        *arcs = gaps;
    }
}

//! The arcs from one block to many: a max-plus product, on the widest vectors the CPU has.

use std::array::from_fn;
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
    let mut padded = [0.0; LANES];
    for (group, stages) in table.chain.groups.iter().enumerate() {
        let (exit, entries) =
            (&exit[stages.clone()], &table.entries[stages.start * table.stride..]);
        let prices = &table.prices[group * table.stride..];
        let last = (!rest.is_empty()).then_some(&mut padded);
        for (column, arcs) in (first..).step_by(LANES).zip(whole.iter_mut().chain(last)) {
            let mut gaps = [f64::NEG_INFINITY; LANES];
            for (stage, &exit) in exit.iter().enumerate() {
                let entries = lanes(entries, stage * table.stride + column);
                gaps = from_fn(|lane| larger(gaps[lane], exit + entries[lane]));
            }
            let (prices, so_far) =
                (lanes(prices, column), if group == 0 { [0.0; LANES] } else { *arcs });
            *arcs = from_fn(|lane| so_far[lane] + prices[lane] * gaps[lane]);
        }
    }
    rest.copy_from_slice(&padded[..rest.len()]);
}

/// A copy, so that the compiler knows that no store can change it.
#[inline(always)]
fn lanes(row: &[f64], column: usize) -> [f64; LANES] {
    let values = &row[column..column + LANES];
    from_fn(|lane| values[lane])
}

//! The lead-time matrix: row and column 0 are the empty chain, then come the jobs.

use sscsync_runtime::Control;

use super::{ArcTable, Block};
use crate::model::Chain;
use crate::score::Weights;

/// Enough entries to be worth a thread.
const ENTRIES_PER_TASK: usize = 1 << 17;

impl Chain {
    /// What each job adds to the lead time after each other, row by row, for valid `lots`.
    pub fn lead_time_matrix(&self, lots: &[Vec<u64>], control: &Control) -> Vec<f64> {
        let blocks = self.matrix_blocks(lots);
        let size = blocks.len();
        let table = ArcTable::new(self, &blocks.iter().collect::<Vec<_>>(), Weights::TIME);
        let own_times: Vec<f64> = blocks.iter().map(|block| block.own.time).collect();
        let rows_per_task = ENTRIES_PER_TASK.div_ceil(size);
        let mut matrix = vec![0.0; size * size];
        control.map(matrix.chunks_mut(rows_per_task * size).enumerate(), |(task, rows)| {
            for (row, from) in rows.chunks_mut(size).zip(task * rows_per_task..) {
                table.fill(&blocks[from], 0, row);
                row.iter_mut().zip(&own_times).for_each(|(entry, own)| *entry += own);
                row[0] = self.fixed_time;
                row[from] = 0.0;
            }
        });
        matrix
    }

    /// The same matrix, one entry at a time: the twin that the vector kernel is compared with.
    pub fn scalar_lead_time_matrix(&self, lots: &[Vec<u64>]) -> Vec<f64> {
        let blocks = self.matrix_blocks(lots);
        let mut matrix = Vec::with_capacity(blocks.len() * blocks.len());
        for (from, before) in blocks.iter().enumerate() {
            matrix.extend(blocks.iter().enumerate().map(|(to, after)| match to {
                _ if to == from => 0.0,
                0 => self.fixed_time,
                _ => self.arc(before, after).time + after.own.time,
            }));
        }
        matrix
    }

    fn matrix_blocks(&self, lots: &[Vec<u64>]) -> Vec<Block> {
        std::iter::once(self.empty_block()).chain(self.blocks(lots)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Shape, assert_close, random_chain, random_plan};

    #[test]
    fn the_kernel_equals_its_twin_and_a_tour_adds_up_to_the_lead_time() {
        for seed in 0..60 {
            let jobs = if seed == 0 { 500 } else { 1 + seed as usize };
            let chain = random_chain(seed, Shape { jobs, ..Shape::TINY });
            let plan = random_plan(&chain, seed);
            let matrix = chain.lead_time_matrix(&plan.lots, &Control::new(None, Some(3)));
            for (&fast, plain) in matrix.iter().zip(chain.scalar_lead_time_matrix(&plan.lots)) {
                assert_close(fast, plain);
            }
            let mut tour = vec![0];
            tour.extend(plan.sequence.iter().map(|job| job + 1).chain([0]));
            let length = tour.windows(2).map(|arc| matrix[arc[0] * (jobs + 1) + arc[1]]).sum();
            assert_close(length, chain.score(&plan).time);
        }
    }
}

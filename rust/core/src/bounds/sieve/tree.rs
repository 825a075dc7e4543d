//! All splits of one job, sorted into ever smaller *cells* of alike blocks.
//!
//! A cell has the least of each figure among its blocks, so it is no worse than any of them beside
//! any neighbours. Its halves are no better than it.

use sscsync_runtime::Control;

use crate::goal::Problem;
use crate::score::{Weights, larger, smaller};

/// Fewer splits are dealt with in well under a millisecond.
const SPLITS_PER_POLL: usize = 256;

pub(super) struct Tree {
    stages: usize,
    /// The root first, and each cell before its halves.
    cells: Vec<Cell>,
    /// By cell: its entry, its exit and its cost.
    figures: Vec<f64>,
    splits: Vec<Vec<u64>>,
}

struct Cell {
    /// The most by which one weighted figure differs among its blocks.
    spread: f64,
    /// The number of its second half, or 0 if its blocks are all the same. The first follows it.
    second: u32,
    /// The number of one of its splits.
    split: u32,
}

impl Tree {
    /// Cells are halved along the figure that differs most under `weights`. Nothing if the search
    /// must stop.
    pub fn new(problem: &Problem, job: usize, weights: Weights, control: &Control) -> Option<Self> {
        let (chain, stages) = (problem.chain, problem.chain.stage_count());
        // Times count from a moment halfway through the job. Its early lots then hardly move its
        // exit, nor its late lots its entry, which keeps a cell close to its blocks.
        let middle = chain.segments[chain.segments.len() / 2].stages.start;
        let (mut block, mut rows, mut splits) = (chain.empty_block(), Vec::new(), Vec::new());
        for lots in problem.splits(job) {
            if splits.len().is_multiple_of(SPLITS_PER_POLL) && control.should_stop() {
                return None;
            }
            chain.rebuild(&mut block, job, &lots);
            let lead = block.entry[middle];
            rows.extend(block.entry.iter().map(|entry| entry - lead));
            rows.extend(block.exit.iter().map(|exit| exit + (block.own.time + lead)));
            rows.push(block.own.cost);
            splits.push(lots);
        }
        let mut members: Vec<_> = (0..splits.len() as u32).map(|split| (0.0, split)).collect();
        let mut tree = Self { stages, cells: Vec::new(), figures: Vec::new(), splits };
        tree.grow(&mut members, &rows, weights, control)?;
        Some(tree)
    }

    /// The work for each split.
    pub fn work(problem: &Problem) -> u64 {
        (80 + 15 * problem.chain.stage_count()) as u64
    }

    /// Adds the cell of `members`, which are numbers of splits beside room for a key.
    fn grow(
        &mut self,
        members: &mut [(f64, u32)],
        rows: &[f64],
        weights: Weights,
        control: &Control,
    ) -> Option<()> {
        let (width, number) = (2 * self.stages + 1, self.cells.len());
        if members.len() > SPLITS_PER_POLL && control.should_stop() {
            return None;
        }
        let row = |split: u32| &rows[split as usize * width..][..width];
        // The largest figures stand where the first half's least will.
        self.figures.extend([row(members[0].1); 2].into_iter().flatten());
        let (least, most) = self.figures[number * width..].split_at_mut(width);
        for member in &members[1..] {
            for ((least, most), &figure) in least.iter_mut().zip(&mut *most).zip(row(member.1)) {
                (*least, *most) = (smaller(*least, figure), larger(*most, figure));
            }
        }
        let weight = |at: usize| if at + 1 == width { weights.cost } else { weights.time };
        let varied = (0..width).filter(|&at| least[at] < most[at]);
        let spreads = varied.map(|at| (weight(at) * (most[at] - least[at]), at));
        let widest = spreads.max_by(|a, b| a.0.total_cmp(&b.0));
        self.figures.truncate((number + 1) * width);
        let spread = widest.map_or(0.0, |widest| widest.0);
        self.cells.push(Cell { spread, second: 0, split: members[0].1 });
        if let Some((_, at)) = widest {
            members.iter_mut().for_each(|member| member.0 = row(member.1)[at]);
            members.select_nth_unstable_by(members.len() / 2, |a, b| a.0.total_cmp(&b.0));
            let (first, second) = members.split_at_mut(members.len() / 2);
            self.grow(first, rows, weights, control)?;
            self.cells[number].second = self.cells.len() as u32;
            self.grow(second, rows, weights, control)?;
        }
        Some(())
    }

    /// Nothing if the cell is exact.
    pub fn halves(&self, cell: u32) -> Option<[u32; 2]> {
        let second = self.cells[cell as usize].second;
        (second > 0).then_some([cell + 1, second])
    }

    pub fn spread(&self, cell: u32) -> f64 {
        self.cells[cell as usize].spread
    }

    /// By stage: at the entry, how long before the job's moment the stage is needed; at the exit,
    /// how long after it the stage is free.
    pub fn profile(&self, cell: u32, side: usize) -> &[f64] {
        &self.figures[cell as usize * (2 * self.stages + 1) + side * self.stages..][..self.stages]
    }

    pub fn cost(&self, cell: u32) -> f64 {
        self.figures[cell as usize * (2 * self.stages + 1) + 2 * self.stages]
    }

    /// Those of one of its blocks.
    pub fn lots(&self, cell: u32) -> &[u64] {
        &self.splits[self.cells[cell as usize].split as usize]
    }
}

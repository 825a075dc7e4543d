//! The jobs' candidate blocks as a graph whose tours are plans.
//!
//! Node 0 is the empty chain, then come the jobs, the pinned ones first. Blocks of a job that have
//! the same entry profile share an *entry*, and likewise an *exit*. Arcs run from exits to entries,
//! so there are far fewer of them than pairs of blocks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::evaluation::{ArcTable, Block};
use crate::goal::{Problem, Solution};
use crate::model::Plan;
use crate::score::Weights;

/// One block, as a way from an entry to an exit.
#[derive(Clone, Copy)]
pub(crate) struct Choice<'a> {
    pub block: &'a Block,
    /// The block's place in its job's pool.
    pub rank: usize,
    pub entry: usize,
    pub exit: usize,
}

pub(crate) struct Node {
    /// Sorted by entry.
    pub choices: Range<usize>,
    pub entries: Range<usize>,
    pub exits: Range<usize>,
}

pub(crate) struct Graph<'a> {
    pub problem: &'a Problem<'a>,
    pub nodes: Vec<Node>,
    pub choices: Vec<Choice<'a>>,
    /// A block that has each entry.
    pub entries: Vec<&'a Block>,
    /// A block that has each exit, and its node.
    pub exits: Vec<(&'a Block, usize)>,
}

impl<'a> Graph<'a> {
    /// `pool` gives each job number at least one block.
    pub fn new<Pool: IntoIterator<Item = &'a Block>>(
        problem: &'a Problem<'a>,
        empty: &'a Block,
        pool: impl Fn(usize) -> Pool,
    ) -> Self {
        let mut graph =
            Self { problem, nodes: vec![], choices: vec![], entries: vec![], exits: vec![] };
        graph.add_node([empty]);
        problem.jobs.iter().for_each(|&job| graph.add_node(pool(job)));
        graph
    }

    fn add_node(&mut self, blocks: impl IntoIterator<Item = &'a Block>) {
        let firsts = (self.choices.len(), self.entries.len(), self.exits.len());
        let mut entries: FxHashMap<Vec<u64>, usize> = FxHashMap::default();
        let mut exits: FxHashMap<Vec<u64>, usize> = FxHashMap::default();
        // Whole numbers differ only in their high bits, which this hash mixes poorly.
        let bits = |value: &f64| value.to_bits().swap_bytes();
        for (rank, block) in blocks.into_iter().enumerate() {
            let profile = block.entry.iter().chain(&block.gap_prices).map(bits).collect();
            let entry = *entries.entry(profile).or_insert_with(|| {
                self.entries.push(block);
                self.entries.len() - 1
            });
            let exit = *exits.entry(block.exit.iter().map(bits).collect()).or_insert_with(|| {
                self.exits.push((block, self.nodes.len()));
                self.exits.len() - 1
            });
            self.choices.push(Choice { block, rank, entry, exit });
        }
        self.choices[firsts.0..].sort_by_key(|choice| choice.entry);
        self.nodes.push(Node {
            choices: firsts.0..self.choices.len(),
            entries: firsts.1..self.entries.len(),
            exits: firsts.2..self.exits.len(),
        });
    }

    pub fn choices_of(&self, node: usize) -> &[Choice<'a>] {
        &self.choices[self.nodes[node].choices.clone()]
    }

    pub fn arc_count(&self) -> usize {
        self.exits.len() * self.entries.len()
    }

    pub fn building_work(blocks: usize) -> u64 {
        120 * blocks as u64
    }

    /// The work of one pass over all arcs.
    pub fn pass_work(&self) -> u64 {
        let within_jobs: usize = self.nodes.iter().map(|n| n.entries.len() * n.exits.len()).sum();
        let arcs = self.arc_count() - within_jobs + 40 * self.exits.len();
        ArcTable::work(self.problem.chain, arcs) + self.arc_count() as u64 / 4
    }

    /// Whether each job has a single block.
    pub fn has_fixed_lots(&self) -> bool {
        self.choices.len() == self.nodes.len()
    }

    pub fn table(&self, weights: Weights) -> ArcTable<'a> {
        ArcTable::new(self.problem.chain, &self.entries, weights)
    }

    /// The arcs from `exit` to every entry; infinite where no plan has such an arc.
    pub fn fill_row(&self, table: &ArcTable, exit: usize, row: &mut [f64]) {
        let ((block, node), pinned) = (self.exits[exit], self.problem.pinned);
        if node < pinned {
            let next = self.nodes[node + 1].entries.clone();
            row.fill(f64::INFINITY);
            return table.fill(block, next.start, &mut row[next]);
        }
        let first_free = self.nodes[pinned].entries.end;
        let own =
            if node > pinned { self.nodes[node].entries.clone() } else { first_free..first_free };
        table.fill(block, first_free, &mut row[first_free..own.start]);
        table.fill(block, own.end, &mut row[own.end..]);
        row[..first_free].fill(f64::INFINITY);
        row[own].fill(f64::INFINITY);
        if node > pinned || pinned + 1 == self.nodes.len() {
            row[0] = 0.0;
        }
    }

    /// The best blocks for the jobs' nodes in this order: a shortest path. Also the work done.
    pub fn best_blocks(
        &self,
        table: &ArcTable,
        weights: Weights,
        path: &[usize],
    ) -> (Solution, u64) {
        // The least value up to each entry, with the exit before; up to each exit, with its choice.
        let mut reached = vec![(f64::INFINITY, 0); self.entries.len()];
        let mut left = vec![(f64::INFINITY, 0); self.exits.len()];
        left[0].0 = 0.0;
        let (mut exits, mut row, mut arcs) = (0..1, Vec::new(), 0);
        for node in path.iter().map(|&node| &self.nodes[node]) {
            row.resize(node.entries.len(), 0.0);
            arcs += exits.len() * (row.len() + 16);
            for exit in exits {
                table.fill(self.exits[exit].0, node.entries.start, &mut row);
                for (best, arc) in reached[node.entries.clone()].iter_mut().zip(&row) {
                    if left[exit].0 + arc < best.0 {
                        *best = (left[exit].0 + arc, exit);
                    }
                }
            }
            for (index, choice) in node.choices.clone().zip(&self.choices[node.choices.clone()]) {
                let value = reached[choice.entry].0 + weights.of(choice.block.own);
                if value < left[choice.exit].0 {
                    left[choice.exit] = (value, index);
                }
            }
            exits = node.exits.clone();
        }
        let last = exits.min_by(|&a, &b| left[a].0.total_cmp(&left[b].0)).map(|exit| left[exit].1);
        let before = |&choice: &usize| Some(left[reached[self.choices[choice].entry].1].1);
        let backwards = std::iter::successors(last, before).take(path.len());
        (self.solution(backwards), ArcTable::work(self.problem.chain, arcs))
    }

    /// The plan that takes these choices, given from last to first.
    pub fn solution(&self, backwards: impl Iterator<Item = usize>) -> Solution {
        let mut plan = Plan { sequence: vec![], lots: vec![vec![]; self.problem.job_count()] };
        for block in backwards.map(|choice| self.choices[choice].block) {
            plan.sequence.push(block.job);
            plan.lots[block.job].clone_from(&block.lots);
        }
        plan.sequence.reverse();
        Solution::new(self.problem.chain, plan)
    }
}

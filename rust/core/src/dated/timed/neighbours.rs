//! The nodes that are worth trying right after each node.

use sscsync_runtime::Control;

use super::Shapes;
use crate::score::{Score, Weights, smaller};
use crate::tuning::Tuning;

pub(in crate::dated) struct Neighbours {
    /// By node, `count` each.
    nodes: Vec<u32>,
    count: usize,
    /// Whether the arcs into a node differ so little that its neighbours are hardly better than others.
    pub are_arbitrary: bool,
}

impl Neighbours {
    /// Those whose arc wastes least beside the best arc into them. Time is priced at what it would
    /// cost to hold up half of the jobs, and among equals a near due date wins.
    pub fn new(
        shapes: &Shapes,
        weights: Weights,
        tuning: &Tuning,
        control: &Control,
    ) -> Option<Self> {
        let (size, tuning) = (shapes.nodes.len(), &tuning.lineup);
        let rates: f64 = shapes.nodes.iter().map(|node| node.lateness_cost_rate).sum();
        let time = weights.time + weights.cost * tuning.held_up * rates;
        let price = |arc: Score| weights.cost * arc.cost + time * arc.time;
        let mut least = vec![f64::INFINITY; size];
        let mut total = 0.0;
        for (from, to) in (1..size).flat_map(|from| (1..size).map(move |to| (from, to))) {
            if from != to {
                let price = price(shapes.arc(from, to));
                (least[to], total) = (smaller(least[to], price), total + price);
            }
        }
        let least_total = least[1..].iter().sum::<f64>() * size.saturating_sub(2) as f64;
        let are_arbitrary = total - least_total <= tuning.least_waste * total;
        let count = tuning.neighbours.min(size.saturating_sub(2)).max(1);
        let mut nodes = Vec::with_capacity(size * count);
        for from in 0..size {
            if control.should_stop() {
                return None;
            }
            let due =
                |node: usize| shapes.nodes[node].due.min(f64::MAX) * f64::from(u8::from(node > 0));
            let rank = |to: usize| {
                let apart = tuning.due_weight * time * (due(to) - due(from)).abs().min(1e100);
                (price(shapes.arc(from, to)) - least[to] + apart, to as u32)
            };
            let mut ranks: Vec<_> =
                (1..size).filter(|&to| to != from || size == 2).map(rank).collect();
            let order = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
            ranks.select_nth_unstable_by(count - 1, order);
            ranks[..count].sort_unstable_by(order);
            nodes.extend(ranks[..count].iter().map(|rank| rank.1));
        }
        Some(Self { nodes, count, are_arbitrary })
    }

    pub(super) fn of(&self, node: usize) -> &[u32] {
        &self.nodes[node * self.count..][..self.count]
    }
}

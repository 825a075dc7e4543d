//! Keeps a relaxation small.

use super::network::{Edge, Network};
use super::relaxation::{COLUMNS_PER_GROUP, Column, Relaxation};
use crate::simplex::Status;

/// A cut is dropped when it has not mattered in this many solves.
const MOST_IDLE: u32 = 8;

impl Relaxation {
    /// Narrows the columns' bounds to the values that add less than `gap` to the bound.
    pub fn tighten(&mut self, gap: f64) {
        for column in self.columns.iter_mut().filter(|_| gap > 0.0) {
            let room = (gap / column.reduced_cost.abs()) as u32;
            if column.reduced_cost > 0.0 {
                column.upper = column.upper.min(column.lower.saturating_add(room));
            } else {
                column.lower = column.lower.max(column.upper.saturating_sub(room));
            }
        }
    }

    /// Drops what cannot be used, which includes the edges at a group that is fully booked.
    pub fn drop_unusable(&mut self, network: &Network) {
        let Some(reserve) = &mut self.reserve else { return };
        let (mut exits, mut entries) = (network.visits.clone(), network.visits.clone());
        for &Column { edge, lower, .. } in &self.columns {
            let (from, to) = edge.ends();
            (exits[from], entries[to]) =
                (exits[from].saturating_sub(lower), entries[to].saturating_sub(lower));
        }
        let room = |edge: Edge| exits[edge.from as usize].min(entries[edge.to as usize]);
        reserve.retain(|&(edge, _)| room(edge) > 0);
        self.columns.retain_mut(|column| {
            if room(column.edge) == 0 {
                column.upper = column.lower;
            }
            column.upper > 0 || matches!(column.status, Status::Basic(_))
        });
    }

    /// Drops idle cuts, and sends the dearest columns back to the reserve when there are many.
    pub fn shed(&mut self, network: &Network) {
        self.cuts.retain(|cut| cut.idle < MOST_IDLE);
        let target = COLUMNS_PER_GROUP * network.size();
        if 4 * self.columns.len() <= 5 * target {
            return;
        }
        let mut reduced: Vec<f64> = self.columns.iter().map(|column| column.reduced_cost).collect();
        let threshold = reduced.select_nth_unstable_by(target, f64::total_cmp).1.max(0.0);
        self.columns.retain(
            |&Column { edge, lower, upper, status, cost, reduced_cost, .. }| {
                let is_free = lower == 0 && upper == network.capacity(edge);
                let is_shed = is_free && status == Status::Lower && reduced_cost > threshold;
                if let Some(reserve) = self.reserve.as_mut().filter(|_| is_shed) {
                    reserve.push((edge, cost));
                }
                !is_shed
            },
        );
    }
}

//! Shortest augmenting paths over shortlists. A row is read in full only once the search has gone
//! as far as the floor of its list, so the result is exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Matching;
use super::shortlists::Shortlists;
use crate::matrix::NONE;
use crate::meter::Meter;
use crate::ordered::ordered;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    ReachColumn(u32),
    RefreshRow(u32),
    ReadRow(u32),
}

struct Search<'a, 'b> {
    shortlists: &'a mut Shortlists<'b>,
    matching: Matching,
    events: BinaryHeap<Reverse<(i64, Event)>>,
    distance: Vec<f64>,
    via: Vec<usize>,
    /// What turns a price in a reached row into a distance.
    offset: Vec<f64>,
    is_settled: Vec<bool>,
    touched: Vec<usize>,
    /// The nearest free column so far, and its distance.
    end: (usize, f64),
}

pub(super) fn solve(
    shortlists: &mut Shortlists,
    duals: Vec<f64>,
    meter: &mut Meter,
) -> Option<Matching> {
    let size = duals.len();
    let mut search = Search {
        shortlists,
        matching: Matching::empty(duals),
        events: BinaryHeap::new(),
        distance: vec![f64::INFINITY; size],
        via: vec![NONE; size],
        offset: vec![0.0; size],
        is_settled: vec![false; size],
        touched: Vec::new(),
        end: (NONE, f64::INFINITY),
    };
    (0..size).try_for_each(|row| search.augment(row, meter))?;
    Some(search.matching)
}

impl Search<'_, '_> {
    fn augment(&mut self, root: usize, meter: &mut Meter) -> Option<()> {
        self.offset[root] = 0.0;
        self.follow_list(root, Event::RefreshRow);
        while let Some(Reverse((key, event))) = self.events.pop() {
            meter.spend(100);
            if key >= ordered(self.end.1) || meter.is_out() {
                break;
            }
            match event {
                Event::ReachColumn(column) => self.settle(column as usize, meter),
                Event::RefreshRow(row) => {
                    self.shortlists.refresh(row as usize, &self.matching.duals, meter);
                    self.follow_list(row as usize, Event::ReadRow);
                }
                Event::ReadRow(row) => self.read_row(row as usize, meter),
            }
        }
        let (end, reach) = std::mem::replace(&mut self.end, (NONE, f64::INFINITY));
        (end != NONE && !meter.is_out()).then_some(())?;
        for column in self.touched.drain(..) {
            if std::mem::take(&mut self.is_settled[column]) {
                self.matching.duals[column] -= (reach - self.distance[column]).max(0.0);
            }
            self.distance[column] = f64::INFINITY;
        }
        self.events.clear();
        self.matching.flip_path(end, &self.via);
        Some(())
    }

    fn settle(&mut self, column: usize, meter: &mut Meter) {
        if !std::mem::replace(&mut self.is_settled[column], true) {
            let row = self.matching.predecessor[column];
            let price = self.shortlists.costs.at(row, column) - self.matching.duals[column];
            self.offset[row] = self.distance[column] - price;
            self.follow_list(row, Event::RefreshRow);
            meter.spend(300);
        }
    }

    /// Relaxes the listed arcs of a row, and schedules `then` for when the others may matter.
    fn follow_list(&mut self, row: usize, then: fn(u32) -> Event) {
        for place in 0..self.shortlists.list(row).len() {
            let (column, cost) = self.shortlists.list(row)[place];
            self.relax(row, column, cost);
        }
        let horizon = self.offset[row] + self.shortlists.floor(row);
        if horizon < self.end.1 {
            self.events.push(Reverse((ordered(horizon), then(row as u32))));
        }
    }

    fn read_row(&mut self, row: usize, meter: &mut Meter) {
        let costs = self.shortlists.costs;
        meter.spend(2 * costs.size());
        for (column, &cost) in costs.row(row).iter().enumerate() {
            if column != row {
                self.relax(row, column, cost);
            }
        }
    }

    #[inline]
    fn relax(&mut self, row: usize, column: usize, cost: f64) {
        let through = cost - self.matching.duals[column] + self.offset[row];
        if through < self.end.1 && through < self.distance[column] && !self.is_settled[column] {
            if self.distance[column] == f64::INFINITY {
                self.touched.push(column);
            }
            (self.distance[column], self.via[column]) = (through, row);
            if self.matching.predecessor[column] == NONE {
                self.end = (column, through);
            } else {
                self.events.push(Reverse((ordered(through), Event::ReachColumn(column as u32))));
            }
        }
    }
}

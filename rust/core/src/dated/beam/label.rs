//! The start of a plan, and what it has cost so far.

use super::outlook::Reached;
use crate::model::{Chain, Line};
use crate::schedule::{Load, Placement};

#[derive(Default)]
pub(super) struct Label {
    /// Its place among the labels with one job fewer.
    pub parent: usize,
    /// Its last job, as early as it can be, and the plant after it.
    pub placement: Placement,
    pub lines: Vec<Line>,
    pub reached: Reached,
    /// The jobs that may come next, in the known order.
    pub pending: Vec<u32>,
    /// Of the jobs so far back that later ones will hardly move them, and of all its jobs.
    pub settled: Account,
    pub all: Account,
}

/// What some jobs add to the gauge beyond what they usually do.
#[derive(Default)]
pub(super) struct Account {
    /// Shared vehicles aside.
    pub value: f64,
    /// The trips that further goods may yet take, each with its whole volume.
    pub trips: Vec<Load>,
    /// By stage, as far as there is any: the empty room in its other trips, in vehicles.
    wasted: Vec<f64>,
}

impl Label {
    /// Makes it a copy of `parent`, which stands at `place`, that is about to place `job`.
    pub fn follow(&mut self, parent: &Self, place: usize, job: u32) {
        self.parent = place;
        self.pending.clear();
        self.pending.extend(parent.pending_after(job));
        self.lines.clone_from(&parent.lines);
        self.settled.copy(&parent.settled);
        self.all.copy(&parent.settled);
    }

    /// The jobs that are still pending once `job` is placed.
    pub fn pending_after(&self, job: u32) -> impl Iterator<Item = u32> {
        self.pending.iter().copied().filter(move |&other| other != job)
    }
}

impl Account {
    pub fn copy(&mut self, other: &Self) {
        self.value = other.value;
        self.trips.clone_from(&other.trips);
        self.wasted.clone_from(&other.wasted);
    }

    pub fn add(&mut self, value: f64, loads: &[Load]) {
        self.value += value;
        for load in loads {
            match self.trips.iter_mut().find(|open| open.trip == load.trip) {
                Some(open) => open.volume += load.volume,
                None => self.trips.push(*load),
            }
        }
    }

    /// Forgets the trips that have left before the last two of their link, but for their waste.
    pub fn close_old_trips(&mut self, chain: &Chain) {
        while let Some(old) = self.trips.iter().position(|open| self.later_than(open) >= 2) {
            let old = self.trips.swap_remove(old);
            self.wasted.resize(self.wasted.len().max(old.trip.0 + 1), 0.0);
            self.wasted[old.trip.0] += empty_room(chain, &old);
        }
    }

    /// The empty room on a stage's link, in vehicles. That of its last trip counts by `last_share`,
    /// as later jobs may fill it.
    pub fn waste(&self, chain: &Chain, stage: usize, last_share: f64) -> f64 {
        let share = |open: &Load| if self.later_than(open) == 0 { last_share } else { 1.0 };
        let open = self.trips.iter().filter(|open| open.trip.0 == stage);
        open.map(|open| share(open) * empty_room(chain, open)).sum::<f64>()
            + self.wasted.get(stage).unwrap_or(&0.0)
    }

    fn later_than(&self, Load { trip: (stage, number), .. }: &Load) -> usize {
        self.trips.iter().filter(|other| other.trip.0 == *stage && other.trip.1 > *number).count()
    }
}

fn empty_room(chain: &Chain, load: &Load) -> f64 {
    let vehicle = chain.dates.stages[load.trip.0].vehicle;
    vehicle.count(load.volume) - load.volume / vehicle.capacity
}

//! Which labels a level keeps: the best, but not too many of a sort, as ranks are only guesses.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::gates::Clocks;
use super::label::Account;

/// What labels are compared by.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    /// Its value with what is foreseen; lower is better.
    pub rank: f64,
    clocks: Clocks,
    /// The same for labels with the same jobs.
    jobs: u64,
    /// The same for those that also end with the same family and the same load on the last trip.
    kind: u64,
    /// The rank, and more for each better label with the same jobs.
    crowded: f64,
}

impl Traits {
    pub fn new(
        rank: f64,
        clocks: Clocks,
        pending: impl Iterator<Item = u32>,
        family: u32,
        account: &Account,
    ) -> Self {
        let jobs = pending.fold(0, |sum, job| FxBuildHasher.hash_one((sum, job)));
        let last_trip = account.trips.iter().map(|open| (open.trip, open.volume.to_bits())).max();
        let kind = FxBuildHasher.hash_one((jobs, family, last_trip));
        Self { rank, clocks, jobs, kind, crowded: rank }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Cull {
    pub width: usize,
    /// A label goes if a better one of its kind is at no gate later by more than this.
    pub margin: f64,
    /// What the root of the number of better labels with the same jobs adds to a rank.
    pub crowding: f64,
}

impl Cull {
    /// Keeps the best, in order. Gives the rank that a further one must beat.
    pub fn apply<T>(&self, labels: &mut Vec<(Traits, T)>) -> f64 {
        labels.sort_by(|a, b| a.0.rank.total_cmp(&b.0.rank));
        // Each label that is kept links to the one of its kind before it.
        let mut kept: Vec<(Clocks, Option<usize>)> = Vec::new();
        let (mut last_of_kind, mut with_jobs) = (FxHashMap::default(), FxHashMap::default());
        labels.retain_mut(|(label, _)| {
            let last = last_of_kind.entry(label.kind).or_insert(None);
            let is_rival = |at: usize| {
                kept[at].0.iter().zip(label.clocks).all(|(rival, own)| *rival <= own + self.margin)
            };
            if std::iter::successors(*last, |&at: &usize| kept[at].1).any(is_rival) {
                return false;
            }
            kept.push((label.clocks, last.replace(kept.len())));
            let better = with_jobs.entry(label.jobs).or_insert(0.0);
            label.crowded = label.rank + self.crowding * f64::sqrt(*better);
            *better += 1.0;
            true
        });
        labels.sort_by(|a, b| a.0.crowded.total_cmp(&b.0.crowded));
        labels.truncate(self.width);
        labels.get(self.width - 1).map_or(f64::INFINITY, |worst| worst.0.crowded)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers of those kept, of labels that each have a rank, a clock and one pending job.
    fn kept(cull: Cull, labels: &[(f64, f64, u32)]) -> Vec<usize> {
        let traits = |&(rank, clock, job): &(f64, f64, u32)| {
            Traits::new(rank, [clock, 0.0], [job].into_iter(), 0, &Account::default())
        };
        let mut labels: Vec<_> = labels.iter().map(traits).zip(0..).collect();
        cull.apply(&mut labels);
        labels.into_iter().map(|label| label.1).collect()
    }

    #[test]
    fn a_dearer_label_stays_only_if_it_is_earlier_or_has_other_jobs() {
        let labels = [(2.0, 9.5, 0), (1.0, 10.0, 0), (3.0, 8.0, 0), (4.0, 11.0, 1)];
        assert_eq!(kept(Cull { width: 9, margin: 1.0, crowding: 0.0 }, &labels), [1, 2, 3]);
        assert_eq!(kept(Cull { width: 2, margin: 1.0, crowding: 0.0 }, &labels), [1, 2]);
        assert_eq!(kept(Cull { width: 2, margin: 1.0, crowding: 2.0 }, &labels), [1, 3]);
    }
}

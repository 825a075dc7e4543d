//! Where and when one job's runs take place.

use crate::score::Score;

/// One run at one visit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Slot {
    /// The open time that its setup takes, any changeover included.
    pub setup: f64,
    /// The open time that the run takes.
    pub work: f64,
    pub start: f64,
    pub end: f64,
    /// When its goods leave, and when they reach the next stage or the retailer.
    pub leaves: f64,
    pub arrives: f64,
    /// The number of the departure that they take, if the link has one for them.
    pub departure: Option<u64>,
}

/// The line that a job takes at one visit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Booking {
    /// Counting the lines of all stages in turn.
    pub line: usize,
    /// Its time, and its cost beside what that time costs.
    pub changeover: Score,
    /// While runs are postponed: when the next setup on the line must start.
    pub cap: f64,
}

/// A job with its lots, laid out in time.
#[derive(Debug, Default)]
pub(crate) struct Placement {
    pub job: usize,
    pub lots: Vec<u64>,
    /// By visit.
    pub bookings: Vec<Booking>,
    /// By run, then visit.
    pub slots: Vec<Slot>,
    /// When its last goods reach the retailer.
    pub delivery: f64,
    /// The time by which it misses a firm due date, and its shipments their last departures.
    pub overdue: f64,
}

impl Placement {
    /// Makes it ready to be placed as `job` with `lots`.
    #[inline]
    pub fn assign(&mut self, job: usize, lots: &[u64]) {
        self.job = job;
        self.lots.clear();
        self.lots.extend_from_slice(lots);
    }

    /// One run's slots, by visit.
    #[inline]
    pub fn run(&self, run: usize) -> &[Slot] {
        &self.slots[run * self.bookings.len()..][..self.bookings.len()]
    }

    #[inline]
    pub fn slot(&self, run: usize, visit: usize) -> &Slot {
        &self.slots[run * self.bookings.len() + visit]
    }

    /// The open time that the job takes at a visit, setups and changeover included.
    pub fn load(&self, visit: usize) -> f64 {
        let slots = (0..self.lots.len()).map(|run| self.slot(run, visit));
        slots.map(|slot| slot.setup + slot.work).sum()
    }

    /// The slot of the job's last run.
    #[inline]
    pub fn last_slot(&self, visit: usize) -> &Slot {
        self.slot(self.lots.len() - 1, visit)
    }
}

impl Clone for Placement {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    /// Keeps the buffers, which a derived `clone_from` would not.
    #[inline]
    fn clone_from(&mut self, other: &Self) {
        self.assign(other.job, &other.lots);
        self.bookings.clone_from(&other.bookings);
        self.slots.clone_from(&other.slots);
        (self.delivery, self.overdue) = (other.delivery, other.overdue);
    }
}

//! The clock, the cancel flag and the thread count of one search.

use std::num::NonZero;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Tells a search when to stop and how many threads it may use. Clones share the cancel flag.
#[derive(Clone, Debug)]
pub struct Control {
    stop_at: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    threads: usize,
}

impl Control {
    /// Starts the clock. The default thread count follows CPU affinity and container quotas.
    pub fn new(time_limit: Option<Duration>, threads: Option<usize>) -> Self {
        let available = || std::thread::available_parallelism().map_or(1, NonZero::get);
        Self {
            stop_at: time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            cancelled: Arc::default(),
            threads: threads.unwrap_or_else(available).max(1),
        }
    }

    /// The same clock and flag, for work that is small or already runs beside other work.
    pub fn single_threaded(&self) -> Self {
        Self { threads: 1, ..self.clone() }
    }

    /// The same flag, with a clock that runs out after `share` of the time that is left.
    pub fn share_of_time(&self, share: f64) -> Self {
        let stop_at = self.time_left().map(|left| Instant::now() + left.mul_f64(share));
        Self { stop_at, ..self.clone() }
    }

    /// How many threads the search may keep busy.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// What remains of the time limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.stop_at.map(|stop_at| stop_at.saturating_duration_since(Instant::now()))
    }

    /// Asks the search to stop, from any thread.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Whether to wind up now. It reads the clock, so ask every few thousand steps, not every step.
    pub fn should_stop(&self) -> bool {
        self.is_cancelled() || self.stop_at.is_some_and(|stop_at| Instant::now() >= stop_at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancelling_reaches_derived_controls() {
        let control = Control::new(None, Some(4));
        let derived = control.single_threaded().share_of_time(0.5);
        assert!(!derived.should_stop());
        control.cancel();
        assert!(derived.should_stop());
    }

    #[test]
    fn a_zero_limit_stops_at_once_and_a_huge_one_never() {
        assert!(Control::new(Some(Duration::ZERO), None).should_stop());
        assert!(!Control::new(Some(Duration::MAX), None).should_stop());
    }
}

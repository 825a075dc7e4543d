//! Effort is counted, not timed. That is what makes a search without a time limit give the same
//! plan on any machine and any number of threads. Every `work` and `effort` is in these units.

/// About how long one unit of work takes on one core.
pub(crate) const NANOSECONDS_PER_UNIT: u64 = 3;

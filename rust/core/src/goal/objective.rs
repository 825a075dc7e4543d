//! The objective, its tie-break, and the cap on the tie-break.

use crate::score::{Score, Weights};

/// Relative: values that are closer than this differ only by rounding, and tie.
pub(crate) const ROUNDING: f64 = 1e-12;
/// Relative: how closely a bound must meet a value to prove it, and a plan its limit.
const TOLERANCE: f64 = 1e-9;
/// Relative: what searches aim at, so that their own rounding leaves them within [`TOLERANCE`].
pub(crate) const PROOF: f64 = TOLERANCE / 2.0;

/// Whether `bound` proves `value`.
pub(crate) fn meets(bound: f64, value: f64) -> bool {
    bound >= value * (1.0 - TOLERANCE)
}

/// Least `primary`, then least `secondary`, among the plans whose `secondary` is within `limit`.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub(crate) primary: Weights,
    pub(crate) secondary: Weights,
    /// The deadline or budget with its tolerance; infinite if there is none.
    pub(crate) limit: f64,
}

impl Goal {
    /// Least cost + `time_value` x lead time; ties go to the shorter lead time.
    pub fn cost(time_value: f64, deadline: Option<f64>) -> Self {
        Self::ranking(Weights { cost: 1.0, time: time_value }, Weights::TIME).within(deadline)
    }

    /// Least lead time; ties go to the lower cost.
    pub fn lead_time(budget: Option<f64>) -> Self {
        Self::ranking(Weights::TIME, Weights::COST).within(budget)
    }

    pub(crate) fn ranking(primary: Weights, secondary: Weights) -> Self {
        Self { primary, secondary, limit: f64::INFINITY }
    }

    fn within(self, limit: Option<f64>) -> Self {
        Self { limit: limit.map_or(f64::INFINITY, |limit| limit * (1.0 + TOLERANCE)), ..self }
    }

    pub(crate) fn allows(&self, score: Score) -> bool {
        self.secondary.of(score) <= self.limit
    }

    /// Weights under which the secondary is worth `share` of the primary, near `score`.
    pub(crate) fn blend(&self, share: f64, score: Score) -> Weights {
        let factor = share * self.primary.of(score) / self.secondary.of(score);
        self.primary.plus(if factor.is_normal() { factor.min(1e60) } else { 1.0 }, self.secondary)
    }
}

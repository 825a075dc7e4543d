//! The objective, its tie-break, and the cap on the tie-break.

use crate::score::{Score, Weights};
use crate::tuning::tolerance::{HIGHEST_PRICE, ROUNDING, TOLERANCE};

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

    /// The most that a price on the capped figure adds to a plan within the limit.
    pub(crate) fn surcharge(&self, price: f64) -> f64 {
        // With no limit there is no price, and 0 times infinity is no number.
        if price > 0.0 { price * self.limit } else { 0.0 }
    }

    /// Whether `new` beats `old` by more than rounding, the limit aside.
    pub(crate) fn prefers(&self, new: Score, old: Score) -> bool {
        beats(
            (self.primary.of(new), self.secondary.of(new)),
            (self.primary.of(old), self.secondary.of(old)),
        )
    }

    /// Weights under which the secondary is worth `share` of the primary, near `score`.
    pub(crate) fn blend(&self, share: f64, score: Score) -> Weights {
        let factor = share * self.primary.of(score) / self.secondary.of(score);
        self.primary
            .plus(if factor.is_normal() { factor.min(HIGHEST_PRICE) } else { 1.0 }, self.secondary)
    }
}

/// Whether the first figure is lower by more than rounding, or ties while the second is.
pub(super) fn beats(new: (f64, f64), old: (f64, f64)) -> bool {
    new.0 < old.0 * (1.0 - ROUNDING)
        || (new.0 <= old.0 * (1.0 + ROUNDING) && new.1 < old.1 * (1.0 - ROUNDING))
}

//! Bounds under some weights, turned into bounds under others.

use crate::score::Weights;

/// Facts of the form "no plan's weighted score is below this".
#[derive(Clone, Debug, Default)]
pub(crate) struct Cuts(Vec<(Weights, f64)>);

impl Cuts {
    pub fn add(&mut self, weights: Weights, bound: f64) {
        match self.0.iter_mut().find(|cut| cut.0 == weights) {
            Some(cut) => cut.1 = cut.1.max(bound),
            None => self.0.push((weights, bound)),
        }
    }

    /// A bound on `figure` over the plans whose `other` figure is at most `cap`.
    pub fn bound(&self, figure: Weights, other: Weights, cap: f64) -> f64 {
        let cross = |a: Weights, b: Weights| a.cost * b.time - a.time * b.cost;
        let implied = self.0.iter().filter_map(|&(weights, bound)| {
            // weights = own x figure + rest x other
            let own = cross(weights, other) / cross(figure, other);
            let rest = cross(figure, weights) / cross(figure, other);
            // The subtraction magnifies rounding when `own` is small, so allow for it.
            let capped = if rest > 0.0 { rest * cap + 1e-13 * bound.abs() } else { 0.0 };
            (own > 0.0 && rest >= 0.0).then(|| (bound - capped) / own)
        });
        implied.fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn a_weighted_bound_limits_cost_under_a_deadline() {
        let mut cuts = Cuts::default();
        cuts.add(Weights::COST, 100.0);
        cuts.add(Weights { cost: 1.0, time: 5.0 }, 200.0);
        assert_close(cuts.bound(Weights::COST, Weights::TIME, 10.0), 150.0);
        assert_close(cuts.bound(Weights::COST, Weights::TIME, f64::INFINITY), 100.0);
        assert_close(cuts.bound(Weights::TIME, Weights::COST, 100.0), 20.0);
    }
}

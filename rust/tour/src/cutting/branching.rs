//! Chooses the edge to branch on, by trying the most promising ones for a few pivots.

use rustc_hash::FxHashMap;

use super::network::Edge;
use super::relaxation::{Column, Relaxation};
use crate::meter::Meter;
use crate::ordered::ordered;
use crate::simplex::Simplex;

const TRIAL_PIVOTS: usize = 8;
const MOST_CHOICES: usize = 20;
/// The choice is made once this many edges in a row have done no better.
const PATIENCE: usize = 4;

/// How much the objective rose for each unit that an edge was pushed down, and up.
pub(crate) type Trial = (Edge, [f64; 2]);

/// What earlier trials say about each edge.
#[derive(Default)]
pub(crate) struct PseudoCosts {
    by_edge: FxHashMap<Edge, Mean>,
    overall: Mean,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    rates: [f64; 2],
    count: f64,
}

impl Mean {
    fn add(&mut self, rates: [f64; 2]) {
        self.count += 1.0;
        self.rates =
            [0, 1].map(|way| self.rates[way] + (rates[way] - self.rates[way]) / self.count);
    }
}

impl PseudoCosts {
    pub fn learn(&mut self, trials: &[Trial]) {
        for &(edge, rates) in trials {
            self.by_edge.entry(edge).or_default().add(rates);
            self.overall.add(rates);
        }
    }

    fn is_reliable(&self, edge: Edge) -> bool {
        self.by_edge.get(&edge).is_some_and(|mean| mean.count >= 2.0)
    }

    fn rates(&self, edge: Edge) -> [f64; 2] {
        let mean = self.by_edge.get(&edge).unwrap_or(&self.overall);
        if mean.count > 0.0 { mean.rates } else { [1.0; 2] }
    }
}

/// Two ranges for one column, each with the rise of the objective that it is expected to bring.
pub(super) struct Split {
    pub column: usize,
    pub ranges: [(u32, u32); 2],
    pub rises: [f64; 2],
}

impl Split {
    /// Parts the values up to `last` from those above.
    fn new(index: usize, column: &Column, last: u32) -> Self {
        Self {
            column: index,
            ranges: [(column.lower, last), (last + 1, column.upper)],
            rises: [0.0; 2],
        }
    }
}

impl Relaxation {
    /// The best split of a fractional column of the solved `simplex`.
    pub fn best_split(
        &self,
        simplex: &mut Simplex,
        cutoff: f64,
        history: &PseudoCosts,
        trials: &mut Vec<Trial>,
        meter: &mut Meter,
    ) -> Option<Split> {
        let distances = |column: &Column| [column.value.fract(), 1.0 - column.value.fract()];
        let floor = 1e-4 * (cutoff - simplex.objective());
        let score = |[down, up]: [f64; 2]| (down + floor) * (up + floor);
        let can_split =
            |c: &Column| c.is_fractional() && (c.lower..c.upper).contains(&(c.value as u32));
        let mut choices: Vec<_> =
            self.columns.iter().enumerate().filter(|(_, c)| can_split(c)).collect();
        let expected = |column: &Column| {
            let (rates, distances) = (history.rates(column.edge), distances(column));
            [0, 1].map(|way| rates[way] * distances[way])
        };
        choices.sort_by_cached_key(|(_, column)| ordered(-score(expected(column))));

        let (mut best, mut failures) = (None::<Split>, 0);
        for (index, column) in choices.into_iter().take(MOST_CHOICES) {
            let mut split = Split::new(index, column, column.value as u32);
            split.rises = expected(column);
            if !history.is_reliable(column.edge) {
                split.rises = split.ranges.map(|(lower, upper)| {
                    let range = (lower.into(), upper.into());
                    let reached = simplex.probe(index, range, cutoff, TRIAL_PIVOTS, meter);
                    (reached - simplex.objective()).max(0.0)
                });
                let rate = |way: usize| split.rises[way] / distances(column)[way].max(0.05);
                trials.push((column.edge, [0, 1].map(rate)));
            }
            failures += 1;
            if best.as_ref().is_none_or(|best| score(split.rises) > score(best.rises)) {
                (best, failures) = (Some(split), 0);
            }
            if failures == PATIENCE || meter.is_out() {
                break;
            }
        }
        best
    }

    /// Splits a column that is used more than it must be. This makes progress when rounding errors
    /// keep a whole solution from being proved the best.
    pub fn any_split(&self) -> Option<Split> {
        self.columns.iter().enumerate().find_map(|(index, column)| {
            let value = (column.value.round() as u32).min(column.upper);
            (value > column.lower).then(|| Split::new(index, column, value - 1))
        })
    }
}

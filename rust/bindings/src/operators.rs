//! The heuristics' operators, without their random draws. Only the tests call these, to compare
//! them with their twins in the reference.

use std::convert::Infallible;

use pyo3::prelude::*;
use sscsync_core::operators::{self, RouletteWheel, Transfer};
use sscsync_core::{LotSpace, Score};

use crate::chain::PyChain;
use crate::input::{self, RawLotSpace, RawPlan};
use crate::search::RawGoal;

#[pyclass(frozen, module = "sscsync._core")]
pub struct Operators;

#[pymethods]
impl Operators {
    #[staticmethod]
    fn equal_lots(space: RawLotSpace) -> Vec<u64> {
        operators::equal_lots(&lot_space(space))
    }

    /// The outcome for each bit that may be drawn.
    #[staticmethod]
    fn binary_changes(space: RawLotSpace, lots: Vec<u64>, runs: (usize, usize)) -> Vec<Vec<u64>> {
        let transfer = Transfer { from: runs.0, to: runs.1 };
        let outcome = |bit| changed(lots.clone(), |lots| transfer.apply(lots, bit));
        (0..transfer.bits(&lot_space(space), &lots)).map(outcome).collect()
    }

    /// The outcome for each bit that may be drawn.
    #[staticmethod]
    fn lot_crossovers(
        space: RawLotSpace,
        one: Vec<u64>,
        other: Vec<u64>,
        runs: (usize, usize),
    ) -> Vec<(Vec<u64>, Vec<u64>)> {
        let transfer = Transfer { from: runs.0, to: runs.1 };
        let outcome = |bit| {
            changed((one.clone(), other.clone()), |(one, other)| transfer.cross(one, other, bit))
        };
        (0..transfer.crossing_bits(&lot_space(space), &one, &other)).map(outcome).collect()
    }

    #[staticmethod]
    fn adjacent_interchange(sequence: Vec<usize>, position: usize, goes_left: bool) -> Vec<usize> {
        changed(sequence, |jobs| operators::adjacent_interchange(jobs, position, goes_left))
    }

    #[staticmethod]
    fn three_opt(sequence: Vec<usize>, cuts: [usize; 3]) -> Vec<usize> {
        changed(sequence, |jobs| operators::three_opt(jobs, cuts))
    }

    #[staticmethod]
    fn reciprocal_exchange(sequence: Vec<usize>, positions: [usize; 2]) -> Vec<usize> {
        changed(sequence, |jobs| operators::reciprocal_exchange(jobs, positions))
    }

    #[staticmethod]
    fn order_crossover(keeper: Vec<usize>, donor: Vec<usize>, cuts: [usize; 2]) -> Vec<usize> {
        operators::order_crossover(&keeper, &donor, cuts)
    }

    #[staticmethod]
    fn rajendran(chain: &PyChain, plan: RawPlan, pinned: usize) -> PyResult<Vec<usize>> {
        let plan = input::plan(&chain.0, plan)?;
        Ok(operators::rajendran(&chain.0, &plan, pinned, |_| Ok::<_, Infallible>(()))?)
    }

    #[staticmethod]
    fn acceptance_chance(goal: RawGoal, old: (f64, f64), new: (f64, f64), temperature: f64) -> f64 {
        operators::acceptance_chance(&goal.into(), score(old), score(new), temperature)
    }

    #[staticmethod]
    fn fitness(goal: RawGoal, scores: Vec<(f64, f64)>, tie_break_weight: f64) -> Vec<f64> {
        let scores: Vec<_> = scores.into_iter().map(score).collect();
        operators::fitness(&goal.into(), &scores, tie_break_weight)
    }

    #[staticmethod]
    fn roulette_wheel(fitness: Vec<f64>, spin: f64) -> usize {
        RouletteWheel::new(fitness).pick(spin)
    }
}

fn changed<T>(mut value: T, change: impl FnOnce(&mut T)) -> T {
    change(&mut value);
    value
}

fn lot_space((step, total, least, most, min_runs, max_runs): RawLotSpace) -> LotSpace {
    LotSpace { step, total, least, most, min_runs, max_runs }
}

fn score((cost, time): (f64, f64)) -> Score {
    Score { cost, time }
}

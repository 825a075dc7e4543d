//! The published heuristics.

use pyo3::prelude::*;
use sscsync_core::{Annealing, Genetic, Heuristic, SequenceMove};

use crate::chain::PyChain;
use crate::search::{RawGoal, RawOutcome, RawRequest};
use crate::watch::{Watched, watched};

/// The attributes of `sscsync.Annealing` or `sscsync.Genetic`, but for `patience`.
#[derive(FromPyObject)]
pub enum RawHeuristic {
    Annealing {
        variant: String,
        temperature: f64,
        cooling: f64,
    },
    Genetic {
        variant: String,
        population: usize,
        crossover_rate: f64,
        mutation_rate: f64,
        tie_break_weight: f64,
    },
}

impl From<RawHeuristic> for Heuristic {
    fn from(raw: RawHeuristic) -> Self {
        match raw {
            RawHeuristic::Annealing { variant, temperature, cooling } => {
                let sequence_move = match variant.as_str() {
                    "hsscsa1" => SequenceMove::AdjacentInterchange,
                    "hsscsa2" => SequenceMove::ThreeOpt,
                    _ => SequenceMove::Rajendran,
                };
                Self::Annealing(Annealing { sequence_move, temperature, cooling })
            }
            RawHeuristic::Genetic {
                variant,
                population,
                crossover_rate,
                mutation_rate,
                tie_break_weight,
            } => Self::Genetic(Genetic {
                population,
                crossover_rate,
                mutation_rate,
                tie_break_weight,
                scatters_first_lots: variant == "hsscga1",
                is_elitist: variant == "hsscga2",
            }),
        }
    }
}

#[pyfunction]
pub fn solve_heuristically(
    py: Python<'_>,
    chain: &PyChain,
    request: RawRequest,
    goal: RawGoal,
    heuristic: RawHeuristic,
    patience: u64,
) -> PyResult<Watched<RawOutcome>> {
    let (request, watcher) = request.prepare(&chain.0)?;
    watched(py, &request.control, watcher, |report| {
        let outcome = Heuristic::from(heuristic).solve(&request, goal.into(), patience, report);
        RawOutcome::new(&chain.0, outcome)
    })
}

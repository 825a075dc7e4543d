//! The evaluator and searches of sscsync.
//!
//! Modules depend only on those before them: `model`, `evaluation`, `goal`, `lots`, `bounds`,
//! `local`, and then `solver` and `heuristics`.

mod bounds;
mod evaluation;
mod goal;
mod heuristics;
mod local;
mod lots;
mod model;
mod score;
mod solver;
#[cfg(test)]
mod testing;
mod vector;
mod work;

pub use evaluation::{COST_KINDS, CostKind, Evaluator, Event, EventKind};
pub use goal::{Goal, Outcome, Problem, Request, Solution, Step, StopReason, Verdict};
pub use heuristics::{Annealing, Genetic, Heuristic, SequenceMove, operators};
pub use model::{Chain, Changeover, Grid, JobData, Link, LotSpace, Model, Plan, PlanError};
pub use score::Score;
pub use solver::{Front, pareto_front, solve};

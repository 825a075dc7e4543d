//! The evaluator and searches of sscsync.

mod evaluation;
mod lots;
mod model;
mod score;
#[cfg(test)]
mod testing;

pub use evaluation::{COST_KINDS, CostKind, Evaluator, Event, EventKind};
pub use model::{Chain, Changeover, Grid, JobData, Link, LotSpace, Model, Plan, PlanError};
pub use score::Score;

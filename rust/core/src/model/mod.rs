//! The problem's data. The Python package checks it before it gets here.

mod chain;
mod changeovers;
mod grid;
mod job;
mod lot_space;
mod plan;

pub(crate) use chain::Segment;
pub use chain::{Chain, Link, Model};
pub use changeovers::Changeover;
pub use grid::Grid;
pub(crate) use job::Job;
pub use job::JobData;
pub use lot_space::LotSpace;
pub use plan::{Plan, PlanError};

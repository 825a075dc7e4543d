//! From a plan to its figures: blocks, the lead-time matrix, the timetable and the costs.

mod arcs;
mod block;
mod breakdown;
mod evaluator;
mod matrix;
mod timetable;

pub(crate) use arcs::ArcTable;
pub(crate) use block::Block;
pub use breakdown::{COST_KINDS, CostKind};
pub use evaluator::Evaluator;
pub use timetable::{Event, EventKind};

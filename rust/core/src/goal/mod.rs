//! What a search is asked for, and what it has found and proved so far.

mod cuts;
mod incumbent;
mod objective;
mod order;
mod outcome;
mod problem;
mod tracker;

pub(crate) use cuts::Cuts;
pub(crate) use incumbent::Incumbent;
pub use incumbent::Solution;
pub use objective::Goal;
pub(crate) use objective::{PROOF, ROUNDING, meets};
pub(crate) use order::Order;
pub use outcome::{Outcome, Request, Step, StopReason, Verdict};
pub use problem::Problem;
pub(crate) use tracker::Tracker;

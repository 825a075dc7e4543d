//! An exact solver for the asymmetric travelling salesman problem.

mod first;
mod matrix;

pub use first::{Assignment, Options, Outcome, assignment, default_work, solve};
pub use matrix::Matrix;

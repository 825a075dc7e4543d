//! An exact solver for the asymmetric travelling salesman problem.
//!
//! The assignment relaxation gives a first bound, a first tour and reduced costs. Easy problems
//! are settled by branching on its subtours. The others go to branch and cut, with local search
//! running beside it. `docs/sequencing.md` explains the method.

mod assignment;
mod cutting;
mod grid;
mod heuristic;
mod incumbent;
mod matrix;
mod meter;
mod options;
mod ordered;
mod rounds;
mod simplex;
mod solve;
mod subtour_search;
#[cfg(test)]
mod testing;
mod union_find;

pub use assignment::{Assignment, assignment};
pub use matrix::Matrix;
pub use options::{Options, Outcome, default_work};
pub use solve::solve;

//! Choosing one job's lots.

mod candidates;
mod dominance;
mod ends;
mod moves;
mod quadratic;
mod splits;

pub(crate) use candidates::Candidates;
pub(crate) use moves::{random_change, transfer};
pub(crate) use quadratic::{Quadratic, cheapest_split, cheapest_splits};

//! Choosing one job's lots.

mod boxes;
mod candidates;
mod dominance;
mod ends;
mod linearised;
mod moves;
mod nearby;
mod quadratic;
mod splits;

pub(crate) use boxes::BoxSearch;
pub(crate) use candidates::Candidates;
pub(crate) use moves::{random_change, transfer};
pub(crate) use nearby::nearby_blocks;
pub(crate) use quadratic::{Quadratic, cheapest_split, cheapest_splits};

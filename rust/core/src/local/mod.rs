//! Local search on lots and sequence together.

mod anneal;
mod polish;
mod walk;

pub(crate) use anneal::Cooling;
pub(crate) use polish::polish;
pub(crate) use walk::Walk;

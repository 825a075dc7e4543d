//! Local search on lots and sequence together.

mod anneal;
mod polish;
mod resequence;
mod route;
mod walk;

pub(crate) use anneal::Cooling;
pub(crate) use polish::polish;
pub(crate) use resequence::Resequencer;
pub(crate) use walk::Walk;

//! Lower bounds and exact searches.

mod branch;
mod dual;
mod floor;
mod graph;
mod labels;
mod paths;
mod proof;

pub(crate) use branch::Branching;
pub(crate) use floor::floor;
pub(crate) use labels::Target;
pub(crate) use proof::Proof;

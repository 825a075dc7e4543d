//! Lower bounds and exact searches.

mod branch;
mod cover;
mod dense;
mod dual;
mod floor;
mod graph;
mod labels;
mod paths;
mod pools;
mod proof;
mod relaxed;

pub(crate) use branch::Branching;
pub(crate) use cover::Cover;
pub(crate) use dense::DenseArcs;
pub(crate) use floor::{floor, floor_with_waits};
pub(crate) use graph::Graph;
pub(crate) use labels::Target;
pub(crate) use pools::{Guide, Pools};
pub(crate) use proof::Proof;

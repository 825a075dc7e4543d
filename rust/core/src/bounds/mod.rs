//! Lower bounds and exact searches. They return what they have shown, and never cut a bound down to
//! the best known plan: that is for the [ledger](crate::goal::Ledger), once it has checked it.

mod blended;
mod boxed;
mod branch;
mod dense;
mod dual;
mod exact;
mod floor;
mod graph;
mod labels;
mod own_cost;
mod paths;
mod pools;
mod relaxed;
mod sieve;
#[cfg(test)]
mod tests;

pub(crate) use blended::BlendedRelaxation;
pub(crate) use boxed::BoxRelaxation;
pub(crate) use branch::Branching;
pub(crate) use dense::DenseArcs;
pub(crate) use exact::ExactSearch;
pub(crate) use floor::{floor, floor_with_waits};
pub(crate) use graph::Graph;
pub(crate) use labels::Target;
pub(crate) use pools::{Guide, Pools};
pub(crate) use sieve::{Mesh, Sieve};

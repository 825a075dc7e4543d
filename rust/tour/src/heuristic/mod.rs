//! Good tours without proof.

mod candidates;
mod greedy;
mod local_search;
mod patching;
mod ring;

pub(crate) use candidates::Candidates;
pub(crate) use greedy::{cheapest_exits, nearest_neighbour};
pub(crate) use local_search::LocalSearch;
pub(crate) use patching::patch;

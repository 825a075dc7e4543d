//! Branch and cut on the linear relaxation with subtour cuts.
//!
//! Nodes that cannot be told apart form one *group*, which a tour visits once for each member.
//! The variables count how often the tour goes from one group to another.

mod branching;
mod network;
mod pricing;
mod pruning;
mod relaxation;
mod rounding;
mod separation;
mod subproblem;
mod twins;
mod worker;

pub(crate) use branching::PseudoCosts;
pub(crate) use network::Network;
pub(crate) use subproblem::{Expansion, Subproblem};

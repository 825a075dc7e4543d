//! The published operators. Each has a twin in the Python reference, which the tests compare it
//! with; that is why they are public, and why chance is kept apart from the rest.

mod acceptance;
mod lots;
mod rajendran;
mod selection;
mod sequence;

pub use acceptance::acceptance_chance;
pub use lots::{Transfer, equal_lots};
pub(super) use lots::{binary_change, can_change, lot_crossover};
pub use rajendran::rajendran;
pub use selection::{RouletteWheel, fitness};
pub(super) use sequence::distinct_places;
pub use sequence::{adjacent_interchange, order_crossover, reciprocal_exchange, three_opt};

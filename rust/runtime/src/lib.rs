//! What every search needs around it: when to stop, threads, and random numbers.

mod control;
mod parallel;
mod random;

pub use control::Control;
pub use random::{Random, random_stream};

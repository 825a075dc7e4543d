//! Choosing one job's lots.

mod quadratic;

pub(crate) use quadratic::{Quadratic, cheapest_split, cheapest_splits};

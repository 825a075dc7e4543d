//! The solver for instances with dates, whose plans are more than a tour of blocks.
//!
//! Each round raises the bounds (`bounder`), tries for a proof (`prover`), and anneals (`improver`).
//! Those three pick the methods that the instance's structure admits: `timed` has the ones that need
//! rigid jobs, and the others hold on any calendar.

mod allowance;
mod beam;
mod bounder;
mod bounds;
mod calendar;
mod cooling;
mod enumeration;
mod front;
mod gauge;
mod improver;
mod keeper;
mod menus;
mod population;
mod prover;
mod sketch;
mod solve;
mod starts;
#[cfg(test)]
mod tests;
mod timed;

pub(crate) use bounds::Floors;
pub(crate) use front::pareto_front;
pub(crate) use solve::solve;

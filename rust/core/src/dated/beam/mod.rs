//! Beam search along a known sequence.
//!
//! On a calendar, a change early in a plan shifts all later jobs against their shifts and sailings,
//! so it is slow to price and nearly always loses. A beam instead builds many plans side by side
//! from the first job on, and fits each job to the calendar as it comes. The next job is one of the
//! first few that are left of the known sequence, with one of a few splits. It proves nothing.

mod appraiser;
mod children;
mod cull;
mod fleet;
mod gates;
mod label;
mod larder;
mod outlook;
mod pass;
mod temper;

pub(super) use pass::Pass;

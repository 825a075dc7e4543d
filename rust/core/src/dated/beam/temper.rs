//! The guesses that a pass rests on. No one set suits all plans, so each pass draws its own.

use rand::RngExt;
use sscsync_runtime::Random;

use crate::goal::Problem;

#[derive(Clone, Copy)]
pub(super) struct Temper {
    /// The next job is one of this many.
    pub pending: usize,
    /// What a job pays for being put off by one position, as a share of a typical loss.
    pub put_off: f64,
    /// The share of the foreseen lateness of far jobs that will come true, as the order improves.
    pub trust: f64,
    /// What the last room that a count of vehicles leaves is worth, in its share of a vehicle.
    pub thrift: f64,
}

impl Temper {
    /// For a beam of about `width` labels. A narrow one cannot afford to stray from the known order.
    pub fn draw(problem: &Problem, width: f64, random: &mut Random) -> Self {
        let tuning = &problem.tuning.beam;
        let is_long = problem.job_count() >= problem.tuning.dated.long_plan;
        let pending = tuning.pending + random.random_range(0..=tuning.further_pending);
        let pending = if is_long { pending } else { tuning.pending_if_short };
        Self {
            pending: pending.min(1 + (tuning.pending_per_doubling * width.log2()) as usize),
            put_off: if is_long { tuning.most_put_off * random.random::<f64>() } else { 0.0 },
            trust: tuning.trust * tuning.trust_spread.powf(random.random_range(-1.0..=1.0)),
            thrift: tuning.thrift + tuning.further_thrift * random.random::<f64>(),
        }
    }
}

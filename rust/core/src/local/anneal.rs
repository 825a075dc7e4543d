//! Simulated annealing on a [`Walk`].

use rand::RngExt;
use sscsync_runtime::{Control, Random};

use super::Walk;
use crate::goal::Goal;
use crate::score::{Score, Weights};

/// The last temperature, as a share of the spread of the arcs.
const COLD: f64 = 0.004;
/// Work between two changes of the temperature.
const WORK_PER_LEVEL: u64 = 20_000;

/// One run of annealing.
#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    /// The energy at the start.
    pub from: Weights,
    /// The energy at the end. Under a limit, a fading price on the capped figure keeps room free.
    pub to: Weights,
    /// No move may take the walk past this goal's limit, or further past it.
    pub goal: Goal,
    /// The first temperature, as a share of the spread of the arcs.
    pub heat: f64,
    pub effort: u64,
}

impl Cooling {
    /// Cools `walk` over the effort or the time that is left, whichever ends first.
    pub fn run(
        &self,
        walk: &mut Walk,
        random: &mut Random,
        control: &Control,
        mut after_move: impl FnMut(&mut Walk),
    ) {
        let hot = self.heat * walk.arc_spread(|arc| self.from.of(arc), random);
        let (first_work, all_time) = (walk.work, control.time_left());
        let work_per_level = WORK_PER_LEVEL.min(self.effort / 64).max(1);
        while !control.should_stop() {
            let by_work = (walk.work - first_work) as f64 / self.effort as f64;
            let times = control.time_left().zip(all_time);
            let by_time = times.map_or(0.0, |(left, all)| 1.0 - left.div_duration_f64(all));
            let done = by_work.max(by_time);
            if done >= 1.0 {
                return;
            }
            let temperature = if done < 0.95 { hot * (COLD / self.heat).powf(done) } else { 0.0 };
            let fade = (1.25 * done).min(1.0).powi(4);
            let weights = Weights::NONE.plus(1.0 - fade, self.from).plus(fade, self.to);
            let level_end = walk.work + work_per_level;
            while walk.work < level_end {
                let accepts = |score, change, random: &mut Random| {
                    self.may_take(score, change) && climbs(weights.of(change), temperature, random)
                };
                if walk.step(random, accepts) {
                    after_move(walk);
                }
            }
        }
    }

    #[inline]
    fn may_take(&self, score: Score, change: Score) -> bool {
        self.goal.secondary.of(change) <= 0.0 || self.goal.allows(score + change)
    }
}

#[inline]
fn climbs(rise: f64, temperature: f64, random: &mut Random) -> bool {
    rise <= 0.0
        || (rise < 12.0 * temperature && random.random::<f64>() < (-rise / temperature).exp())
}

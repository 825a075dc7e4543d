//! Simulated annealing on a [`Walk`].

use std::time::Duration;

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
    /// Cools `walk`, and calls `after_move` after each move made.
    pub fn run(
        &self,
        walk: &mut Walk,
        random: &mut Random,
        control: &Control,
        mut after_move: impl FnMut(&mut Walk),
    ) {
        let spread = walk.arc_spread(|arc| self.from.of(arc), random);
        let thermostat = Thermostat::new(self.heat * spread, COLD * spread, self.effort, control);
        let first_work = walk.work;
        while let Some((done, temperature)) = thermostat.read(walk.work - first_work) {
            let fade = (1.25 * done).min(1.0).powi(4);
            let weights = Weights::NONE.plus(1.0 - fade, self.from).plus(fade, self.to);
            let level_end = walk.work + thermostat.work_per_level();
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

/// Lowers a temperature over the effort or the time that is left, whichever ends first.
pub(super) struct Thermostat<'a> {
    hot: f64,
    cold: f64,
    effort: u64,
    all_time: Option<Duration>,
    control: &'a Control,
}

impl<'a> Thermostat<'a> {
    pub fn new(hot: f64, cold: f64, effort: u64, control: &'a Control) -> Self {
        Self { hot, cold, effort, all_time: control.time_left(), control }
    }

    pub fn work_per_level(&self) -> u64 {
        (self.effort / 64).clamp(1, WORK_PER_LEVEL)
    }

    /// The share that is done after `work`, and the temperature; nothing at the end.
    pub fn read(&self, work: u64) -> Option<(f64, f64)> {
        let times = self.control.time_left().zip(self.all_time);
        let by_time = times.map_or(0.0, |(left, all)| 1.0 - left.div_duration_f64(all));
        let done = by_time.max(work as f64 / self.effort as f64);
        // A last stretch at 0 settles the plan in its basin.
        let temperature =
            if done < 0.95 { self.hot.powf(1.0 - done) * self.cold.powf(done) } else { 0.0 };
        (work < self.effort && !self.control.should_stop()).then_some((done, temperature))
    }
}

#[inline]
fn climbs(rise: f64, temperature: f64, random: &mut Random) -> bool {
    rise <= 0.0
        || (rise < 12.0 * temperature && random.random::<f64>() < (-rise / temperature).exp())
}

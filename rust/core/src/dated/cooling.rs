//! Population annealing, on whatever can price its own moves.
//!
//! The temperature falls in phases. At each, every climber goes on from where the last phase left
//! it; then those furthest behind make way for offspring of the others. A large effort buys more
//! climbers, and a small one starts cooler, as it could not rebuild a plan that it had melted.

use rand::Rng;
use sscsync_runtime::{Control, Random, random_stream};

use super::allowance::Allowance;
use super::gauge::Gauge;
use super::population::{Climber, renew};
use crate::goal::{Incumbent, Problem, Solution};
use crate::model::Plan;
use crate::score::Figures;
use crate::search::Search;
use crate::tuning::Climate;

/// A plan that can be moved at random.
pub(super) trait Landscape {
    fn figures(&self) -> Figures;
    fn plan(&self) -> Plan;
    /// The work done so far.
    fn work(&self) -> u64;
    /// Makes a random move if it adds at most `allowance` to the gauge, and says whether it did.
    fn try_move(&mut self, gauge: &Gauge, allowance: f64, random: &mut Random) -> bool;
    /// Takes note of the gauge's prices, before the first move and whenever they have changed.
    fn follow(&mut self, _: &Gauge) {}
    /// A plan that was met, with its figures worked out afresh: running figures drift.
    fn afresh(&self, problem: &Problem, met: Solution) -> Solution {
        problem.solution(met.plan)
    }
}

/// One phase of one climber.
#[derive(Clone, Copy)]
struct Phase {
    temperature: f64,
    effort: u64,
}

/// One fall of the temperature.
pub(super) struct Cooling<'a, F> {
    pub gauge: Gauge,
    pub start: &'a Solution,
    pub climate: Climate,
    /// Makes the landscape of a plan.
    pub landscape: F,
    /// Its clock may run out before the search's. The fall keeps to it, however slow the machine.
    pub allowance: Allowance,
}

impl<L: Landscape, F: Fn(&Plan) -> L + Sync> Cooling<'_, F> {
    /// Calls `report` with each better plan, and gives the best.
    pub fn run<R>(
        &self,
        search: &mut Search<R>,
        report: fn(&mut Search<R>, &Solution),
    ) -> Solution {
        let (problem, tasks) = (search.problem, search.task_count());
        let (count, phases) = self.schedule(problem, tasks);
        let mut best = Incumbent::new(self.gauge.goal, self.start.clone());
        let mut climbers = vec![Climber::at(self.start, self.gauge); count];
        for (number, &phase) in
            phases.iter().enumerate().take_while(|_| !self.allowance.clock.should_stop())
        {
            let (left, seed) = (phases.len() - number, search.next_seed());
            if number > 0 {
                renew(
                    &mut climbers,
                    problem,
                    &self.climate,
                    &mut random_stream(seed, tasks as u64),
                );
            }
            if left == 1 {
                climbers[count - 1] = Climber::at(&best.solution, climbers[0].gauge);
            }
            let clock = self.allowance.clock.share_of_time(1.0 / left as f64).single_threaded();
            let shares = climbers.chunks_mut(count / tasks).enumerate();
            let found =
                search.threads_for(phase.effort * count as u64).map(shares, |(task, share)| {
                    let (random, mut best) = (&mut random_stream(seed, task as u64), best.clone());
                    let turns = (1..=share.len()).rev().zip(share).map(|(left, climber)| {
                        let control = clock.share_of_time(1.0 / left as f64);
                        self.climb(problem, climber, phase, &mut best, random, &control)
                    });
                    (turns.sum::<u64>(), best.solution)
                });
            for (work, solution) in found {
                search.spent += work;
                if best.offer(&solution) {
                    report(search, &solution);
                }
            }
        }
        best.solution
    }

    /// How many climbers there are, as many for each task, and their phases. The last is frozen.
    fn schedule(&self, problem: &Problem, tasks: usize) -> (usize, Vec<Phase>) {
        let (tuning, climate, jobs) = (&problem.tuning.cooling, &self.climate, problem.job_count());
        let for_each_pair = self.allowance.effort as f64 / (jobs * jobs) as f64;
        let each_task = (for_each_pair / (tasks as f64 * climate.ample_work)) as usize;
        let count = tasks * each_task.clamp(1, tuning.most_climbers.div_ceil(tasks));
        let melt = (for_each_pair / (count as f64 * climate.melting_work)).powf(tuning.melt_power);
        let hot = (climate.hot * melt.min(1.0)).max(climate.cold);
        let effort = self.allowance.effort / count as u64;
        let phases = (effort / (tuning.least_phase_work_per_job * jobs as u64))
            .clamp(tuning.fewest_phases, climate.most_phases);
        let phase = |number: u64| {
            let heat = hot * (climate.cold / hot).powf(number as f64 / (phases - 1) as f64);
            let temperature =
                if number + 1 == phases { 0.0 } else { heat * self.gauge.typical_loss };
            Phase { temperature, effort: effort / phases + 1 }
        };
        (count, (0..phases).map(phase).collect())
    }

    /// Gives the work done.
    fn climb(
        &self,
        problem: &Problem,
        climber: &mut Climber,
        phase: Phase,
        best: &mut Incumbent,
        random: &mut Random,
        control: &Control,
    ) -> u64 {
        if self.allowance.clock.should_stop() {
            return 0;
        }
        let (tuning, gauge) = (&problem.tuning.cooling, &mut climber.gauge);
        let mut landscape = (self.landscape)(&climber.solution.plan);
        landscape.follow(gauge);
        let effort = phase.effort.max(2 * landscape.work());
        let stint = (effort / tuning.fewest_stints).clamp(1, tuning.longest_stint);
        let allowances = allowances(phase.temperature);
        let (mut leader, mut has_gained) = (best.clone(), false);
        while (self.allowance.fills_clock || landscape.work() < effort) && !control.should_stop() {
            let until = landscape.work() + stint;
            while landscape.work() < until {
                let allowance = allowances[usize::from(random.next_u64() as u8)];
                if landscape.try_move(gauge, allowance, random)
                    && leader.is_beaten_by(landscape.figures())
                {
                    has_gained |=
                        leader.offer(&Solution::with(landscape.plan(), landscape.figures()));
                }
            }
            gauge.adapt(landscape.figures(), tuning.fine_factor);
            landscape.follow(gauge);
        }
        if has_gained {
            best.offer(&landscape.afresh(problem, leader.solution));
        }
        climber.solution = Solution::with(landscape.plan(), landscape.figures());
        landscape.work()
    }
}

/// Metropolis's rule as a table: a move may lose as much as one of these, drawn at random.
fn allowances(temperature: f64) -> [f64; 256] {
    std::array::from_fn(|rank| -temperature * ((rank as f64 + 0.5) / 256.0).ln())
}

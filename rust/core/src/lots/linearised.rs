//! A job's waits and times, bounded from below by linear functions within a box of lots.
//!
//! Each wait costs a rate times a duration, and both are at least linear in the lots. Linearised at
//! the box's centre, their product errs by at most the product of how far the two vary, which
//! vanishes quadratically as the box shrinks.

use crate::model::{Chain, Job, Model, Segment};
use crate::score::real;

/// With more runs than this, there are too many boxes for a search to be of use.
pub(super) const MOST_RUNS: usize = 8;

/// A linear function of the lots: its value at the box's centre, and its slopes.
#[derive(Clone, Copy, Default)]
pub(super) struct Linear {
    pub value: f64,
    pub slopes: [f64; MOST_RUNS],
}

impl Linear {
    pub fn add(&mut self, factor: f64, other: &Self) {
        self.value += factor * other.value;
        self.slopes.iter_mut().zip(other.slopes).for_each(|(own, other)| *own += factor * other);
    }
}

/// Linear functions that are nowhere in one box above a job's waits and times.
pub(super) struct Linearised<'a> {
    chain: &'a Chain,
    job: &'a Job,
    runs: usize,
    pub centre: [f64; MOST_RUNS],
    radius: [f64; MOST_RUNS],
}

impl<'a> Linearised<'a> {
    pub fn new(chain: &'a Chain, job: &'a Job, ranges: &[(u64, u64)]) -> Self {
        let (mut centre, mut radius) = ([0.0; MOST_RUNS], [0.0; MOST_RUNS]);
        for (run, &(least, most)) in ranges.iter().enumerate() {
            (centre[run], radius[run]) = (real(least + most) / 2.0, real(most - least) / 2.0);
        }
        Self { chain, job, runs: ranges.len(), centre, radius }
    }

    /// `slope` times the run's lot.
    fn lot(&self, run: usize, slope: f64) -> Linear {
        let mut line = Linear { value: slope * self.centre[run], ..Linear::default() };
        line.slopes[run] = slope;
        line
    }

    /// The most that `line` differs in the box from its value at the centre.
    fn reach(&self, line: &Linear) -> f64 {
        line.slopes.iter().zip(self.radius).map(|(slope, radius)| slope.abs() * radius).sum()
    }

    fn add_product(&self, sum: &mut Linear, rate: &Linear, wait: &Linear) {
        sum.add(rate.value, wait);
        sum.add(wait.value, rate);
        sum.value -= rate.value * wait.value + self.reach(rate) * self.reach(wait);
    }

    /// The gap that `stage` alone would need before `run`, which follows run `before`.
    fn gap_at(&self, stage: usize, before: usize, run: usize) -> Linear {
        let cell = self.job.cells(run)[stage];
        let mut gap = self.lot(run, cell.from_start);
        gap.add(1.0, &self.lot(before, -self.job.cells(before)[stage].from_finish));
        gap.value += cell.setup + self.chain.lags[stage].pause;
        gap
    }

    /// The gap before `run` at the stage that decides it at the centre.
    fn gap(&self, segment: &Segment, run: usize) -> Linear {
        let gaps = segment.stages.clone().map(|stage| self.gap_at(stage, run - 1, run));
        gaps.max_by(|a, b| a.value.total_cmp(&b.value)).unwrap_or_default()
    }

    /// The most by which the true gap before `run` exceeds `gap` in the box.
    fn gap_error(&self, segment: &Segment, run: usize, gap: &Linear) -> f64 {
        let errors = segment.stages.clone().map(|stage| {
            let mut excess = self.gap_at(stage, run - 1, run);
            excess.add(-1.0, gap);
            excess.value + self.reach(&excess)
        });
        errors.fold(0.0, f64::max)
    }

    /// How long the job keeps `stage` taken.
    pub fn time_taken(&self, stage: usize) -> Linear {
        let segment = &self.chain.segments[self.chain.segment_of(stage)];
        // The first run's entry and the last run's exit, taken together, have the form of a gap.
        let mut time = self.gap_at(stage, self.runs - 1, 0);
        (1..self.runs).for_each(|run| time.add(1.0, &self.gap(segment, run)));
        time
    }

    /// What the job pays for waits at the ends of one segment.
    pub fn wait_costs(&self, number: usize) -> Linear {
        let (job, segment) = (self.job, &self.chain.segments[number]);
        let (rates, is_physical) = (job.wait_rates(number), self.chain.model == Model::Physical);
        let duration = |run: usize| self.lot(run, job.cells(run)[segment.stages.start].from_start);
        let [mut costs, mut finished, mut unstarted, mut queue] = [Linear::default(); 4];
        (0..self.runs).for_each(|run| unstarted.add(1.0, &self.lot(run, rates[run].input)));
        if !is_physical {
            // The gap from the previous job is at least the first run's time at the last stage.
            let cell = job.cells(0)[segment.stages.end - 1];
            let mut gap = self.lot(0, cell.from_start);
            gap.value += cell.setup;
            self.add_product(&mut costs, &unstarted, &gap);
        }
        for run in 1..self.runs {
            let gap = self.gap(segment, run);
            finished.add(1.0, &self.lot(run - 1, rates[run - 1].output));
            unstarted.add(-1.0, &self.lot(run - 1, rates[run - 1].input));
            let mut input_gap = gap;
            if is_physical {
                input_gap.add(1.0, &duration(run - 1));
                input_gap.add(-1.0, &duration(run));
            }
            self.add_product(&mut costs, &finished, &gap);
            self.add_product(&mut costs, &unstarted, &input_gap);
            if is_physical && number + 1 == self.chain.segments.len() {
                queue.add(1.0, &self.lot(run - 1, job.selling_time));
                if segment.bulk_time.is_none() {
                    queue.add(-1.0, &gap);
                    queue.value -= self.gap_error(segment, run, &gap);
                }
                if queue.value <= 0.0 {
                    queue = Linear::default();
                }
                self.add_product(&mut costs, &self.lot(run, job.retail_rates[run]), &queue);
            }
        }
        costs
    }
}

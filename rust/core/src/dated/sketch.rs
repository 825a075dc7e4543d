//! A rough picture of the plant, fitted to one plan, in which each job takes it on by a span of
//! its own. It proves nothing. It finds a good order quickly, and says what a delay is worth.

use super::menus::Menus;
use crate::goal::Problem;
use crate::model::{Chain, Line, Plan};
use crate::schedule::Placement;
use crate::score::{Score, larger};

pub(super) struct Sketch<'a> {
    chain: &'a Chain,
    pub menus: &'a Menus<'a>,
    /// By stage: what a unit of open time on one of its lines adds to [`Self::progress`].
    strides: Vec<f64>,
    /// By job: the progress that its work stands for, changeovers aside.
    loads: Vec<f64>,
    /// The real progress for each unit of that, waits and blocking included.
    pace: f64,
    /// When the first delivery would come if it took no work.
    pub offset: f64,
    /// How long after the plant's progress a job is delivered, on average.
    pub lag: f64,
    /// The mean progress that a job makes.
    pub mean_span: f64,
}

impl<'a> Sketch<'a> {
    pub fn new(problem: &Problem<'a>, menus: &'a Menus<'a>, plan: &Plan) -> Self {
        let (chain, jobs) = (problem.chain, problem.job_count() as f64);
        let (placements, mut states) = (chain.place_all(plan), vec![chain.first_state()]);
        for placement in &placements {
            let mut lines = states[states.len() - 1].clone();
            chain.occupy(&mut lines, placement);
            states.push(lines);
        }
        let end = placements.iter().map(|job| job.delivery).fold(0.0, larger);
        let stride = |stage: usize| {
            let (stage, count) = (&chain.dates.stages[stage], chain.stage_count());
            stage.calendar.stretch(end) / (count * stage.lines.len()) as f64
        };
        let strides = (0..chain.stage_count()).map(stride).collect();
        let loads = vec![0.0; placements.len()];
        let mut sketch = Self {
            chain,
            menus,
            strides,
            loads,
            pace: 0.0,
            offset: 0.0,
            lag: 0.0,
            mean_span: end / jobs,
        };
        sketch.weigh_stages(problem, plan, &states);

        let (mut points, mut total) = (Vec::new(), 0.0);
        for (placed, lines) in placements.iter().zip(&states[1..]) {
            for (at, visit) in chain.route(placed.job).visits.iter().enumerate() {
                let load = placed.load(at);
                total += sketch.strides[visit.stage] * load;
                sketch.loads[placed.job] +=
                    sketch.strides[visit.stage] * (load - placed.bookings[at].changeover.time);
            }
            points.push((total, placed.delivery));
            sketch.lag += (placed.delivery - sketch.progress(lines)) / jobs;
        }
        (sketch.offset, sketch.pace) = fitted_line(&points);
        Self { mean_span: sketch.pace * total / jobs, ..sketch }
    }

    /// Gives the weight to the stages that set the pace. Each row of stages between two queues is
    /// held up here and there in the plan, to see how much of that is left some jobs later.
    fn weigh_stages(&mut self, problem: &Problem, plan: &Plan, states: &[Vec<Line>]) {
        let (tuning, stages) = (&problem.tuning.sketch, &self.chain.dates.stages);
        let rows: Vec<_> =
            stages.split_inclusive(|stage| stage.has_queue || stage.departures.is_some()).collect();
        if rows.len() == 1 || rows.len() > tuning.most_rows {
            return;
        }
        let (reach, mut placement) =
            (tuning.jobs_later.min(plan.sequence.len() / 2), Placement::default());
        let starts = plan.sequence.len() - reach;
        let (mut weights, mut first_line) = (Vec::new(), 0);
        for row in rows {
            let lines =
                first_line..first_line + row.iter().map(|stage| stage.lines.len()).sum::<usize>();
            let mut left = 0.0;
            for first in (1..=starts).step_by(starts.div_ceil(tuning.trials)) {
                let mut state = states[first].clone();
                state[lines.clone()].iter_mut().for_each(|line| line.free_from += self.mean_span);
                for &job in &plan.sequence[first..first + reach] {
                    placement.assign(job, &plan.lots[job]);
                    self.chain.place(&mut state, &mut placement);
                }
                left += self.progress(&state) - self.progress(&states[first + reach]);
            }
            weights.extend(
                row.iter().map(|_| larger(left, 0.0).powf(tuning.contrast) / row.len() as f64),
            );
            first_line = lines.end;
        }
        let mean = weights.iter().sum::<f64>() / weights.len() as f64;
        if mean.is_normal() {
            self.strides
                .iter_mut()
                .zip(weights)
                .for_each(|(stride, weight)| *stride *= weight / mean);
        }
    }

    /// How far the plant has got: a mean of its lines' clocks, which run evenly through closed time.
    #[inline]
    pub fn progress(&self, mut lines: &[Line]) -> f64 {
        let mut progress = 0.0;
        for (stage, stride) in self.chain.dates.stages.iter().zip(&self.strides) {
            let own;
            (own, lines) = lines.split_at(stage.lines.len());
            progress += stride
                * own.iter().map(|line| stage.calendar.open_time(line.free_from)).sum::<f64>();
        }
        progress
    }

    /// The progress that `job` makes, changeovers aside.
    #[inline]
    pub fn span(&self, job: usize) -> f64 {
        self.pace * self.loads[job]
    }

    /// What `job` pays for changeovers, and the progress that it makes, right after `before`.
    #[inline]
    pub fn arc(&self, before: Option<usize>, job: usize) -> Score {
        let (chain, route) = (self.chain, self.chain.route(job));
        let mut arc = Score { cost: 0.0, time: self.span(job) };
        for (at, visit) in route.visits.iter().enumerate().filter(|(_, visit)| visit.changes_over) {
            let first = chain.dates.stages[visit.stage].lines[0].family;
            let family = before.map_or(first, |before| chain.route(before).family);
            let changeover = chain.changeover(visit, family, route.family);
            arc.cost += changeover.cost + changeover.time * route.rates(0)[at].setup_cost_rate;
            arc.time += self.pace * self.strides[visit.stage] * changeover.time;
        }
        arc
    }
}

/// The least-squares line through `points`: its value at 0, and its slope, which is not negative.
fn fitted_line(points: &[(f64, f64)]) -> (f64, f64) {
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|&(x, y)| of(x, y)).sum::<f64>() / points.len() as f64
    };
    let (mean_x, mean_y) = (mean(&|x, _| x), mean(&|_, y| y));
    let slope = mean(&|x, y| (x - mean_x) * (y - mean_y)) / mean(&|x, _| (x - mean_x).powi(2));
    let slope = if slope.is_finite() { larger(slope, 0.0) } else { 0.0 };
    (mean_y - slope * mean_x, slope)
}

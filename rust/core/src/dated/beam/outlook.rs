//! What the jobs that are left will yet pay, by which labels with different jobs are compared.
//!
//! The pending jobs are followed through the gates. Those further off only put a price on delay.

use super::gates::{Clocks, Gates};
use super::temper::Temper;
use crate::dated::gauge::Gauge;
use crate::dated::sketch::Sketch;
use crate::goal::Problem;
use crate::model::Line;
use crate::schedule::Placement;
use crate::score::{Weights, larger};

/// How far the plant has got.
#[derive(Clone, Copy, Default)]
pub(super) struct Reached {
    /// In the sketch.
    progress: f64,
    pub clocks: Clocks,
}

#[derive(Clone, Copy, Default)]
struct Prospect {
    /// What it adds to the plant's progress and clocks, and from where on it is late by them.
    span: Reached,
    late_from: Reached,
    /// The gauge's rate for being late.
    rate: f64,
    /// In the known sequence.
    position: f64,
}

pub(super) struct Outlook<'a> {
    sketch: &'a Sketch<'a>,
    gates: Gates<'a>,
    weights: Weights,
    /// By job.
    prospects: Vec<Prospect>,
    /// A delivery may be this far from where the gates expect it, and the sketch.
    near_blur: f64,
    far_blur: f64,
    trust: f64,
    hoped_span: f64,
    /// What a job pays for the square of the positions that it is put off by. Without that, each
    /// awkward job would wait for a better moment until all pending jobs are awkward.
    put_off: f64,
    /// How many jobs the labels have.
    placed: f64,
    /// What a unit of progress costs the jobs beyond the pending ones.
    delay_price: f64,
}

impl<'a> Outlook<'a> {
    /// `known` is the known plan, each job as early as it can be.
    pub fn new(
        problem: &Problem<'a>,
        sketch: &'a Sketch<'a>,
        gauge: &Gauge,
        known: &[Placement],
        temper: Temper,
    ) -> Self {
        let (tuning, weights) = (&problem.tuning.beam, gauge.weights_near_limit());
        let gates = Gates::new(problem.chain, known);
        let mut prospects = vec![Prospect::default(); known.len()];
        for (position, placed) in known.iter().enumerate() {
            let route = problem.chain.route(placed.job);
            let rate = if route.is_firm {
                gauge.overdue.least
            } else {
                weights.cost * route.lateness_cost_rate
            };
            let clocks = gates.spans(placed).map(|span| span * tuning.foreseen_pace);
            prospects[placed.job] = Prospect {
                span: Reached { progress: sketch.span(placed.job), clocks },
                late_from: Reached {
                    progress: route.due - sketch.lag,
                    clocks: gates.deadlines(placed),
                },
                rate,
                position: position as f64,
            };
        }
        let blur = |spans: f64| larger(spans * sketch.mean_span, f64::MIN_POSITIVE);
        Self {
            sketch,
            gates,
            weights,
            prospects,
            near_blur: blur(tuning.near_blur),
            far_blur: blur(tuning.far_blur),
            trust: temper.trust,
            hoped_span: tuning.hoped_span,
            put_off: temper.put_off * gauge.typical_loss,
            placed: 0.0,
            delay_price: 0.0,
        }
    }

    #[inline]
    pub fn reached(&self, lines: &[Line]) -> Reached {
        Reached { progress: self.sketch.progress(lines), clocks: self.gates.clocks(lines) }
    }

    /// Where a job that takes `span` in the sketch gets the plant if it fits in very well.
    pub fn hoped(&self, from: Reached, job: u32, span: f64) -> Reached {
        let own = Reached { progress: span, ..self.prospects[job as usize].span };
        from.plus(self.hoped_span, own)
    }

    /// Moves on by one job, and sets the price of a delay for the jobs that come `later` than the
    /// best label's `pending`.
    pub fn look_ahead(&mut self, reached: Reached, pending: &[u32], later: &[usize]) {
        let spans = pending.iter().map(|&job| self.prospects[job as usize].span.progress);
        let mut progress = reached.progress + spans.sum::<f64>();
        let rates = later.iter().map(|&job| {
            let job = &self.prospects[job];
            progress += job.span.progress;
            let late = progress - job.late_from.progress;
            job.rate * (0.5 + late / self.far_blur / 2.0).clamp(0.0, 1.0)
        });
        self.delay_price = self.weights.time + self.trust * rates.sum::<f64>();
        self.placed += 1.0;
    }

    /// The lateness of the `pending` jobs if they come in turn, and the delay that they leave.
    #[inline]
    pub fn ahead(&self, mut reached: Reached, pending: impl Iterator<Item = u32>) -> f64 {
        let (mut value, blur) = (0.0, self.near_blur);
        for job in pending.map(|job| &self.prospects[job as usize]) {
            reached = reached.plus(1.0, job.span);
            let [one, other] = reached.plus(-1.0, job.late_from).clocks;
            // The mean lateness of a delivery that is spread evenly within the blur.
            let late = larger(one, other);
            let begun = (late + blur).clamp(0.0, 2.0 * blur);
            value += job.rate * (begun / blur * begun / 4.0 + larger(late - blur, 0.0));
            value += self.put_off * larger(self.placed - job.position, 0.0).powi(2);
        }
        value + self.delay_price * reached.progress
    }
}

impl Reached {
    #[inline]
    fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            progress: self.progress + factor * other.progress,
            clocks: [0, 1].map(|gate| self.clocks[gate] + factor * other.clocks[gate]),
        }
    }
}

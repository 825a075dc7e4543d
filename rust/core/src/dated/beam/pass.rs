//! One pass of the beam, from the first job to the last.

use std::collections::VecDeque;
use std::time::Instant;

use sscsync_runtime::Random;

use super::appraiser::Appraiser;
use super::children::Choice;
use super::cull::{Cull, Traits};
use super::label::Label;
use super::larder::Larder;
use super::outlook::Outlook;
use super::temper::Temper;
use crate::dated::allowance::Allowance;
use crate::dated::gauge::Gauge;
use crate::dated::sketch::Sketch;
use crate::goal::{Incumbent, Problem, Solution};
use crate::model::Plan;
use crate::score::smaller;

pub(in crate::dated) struct Pass<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) sketch: &'a Sketch<'a>,
    pub(super) gauge: Gauge,
    pub(super) allowance: Allowance,
    pub(super) outlook: Outlook<'a>,
    pub(super) appraiser: Appraiser<'a>,
    pub(super) larder: Larder,
    /// The buffers of the child that is being tried.
    pub(super) trial: Label,
    known: &'a Plan,
    /// The jobs that are not yet pending.
    later: &'a [usize],
    /// The last few levels, newest first; and the choices that made all of them.
    levels: VecDeque<Vec<Label>>,
    pub(super) history: Vec<Vec<Choice>>,
}

impl<'a> Pass<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        sketch: &'a Sketch<'a>,
        gauge: Gauge,
        known: &'a Plan,
        allowance: Allowance,
        random: &mut Random,
    ) -> Self {
        let width = first_guess(problem, allowance.effort as f64) / problem.job_count() as f64;
        let (temper, placed) =
            (Temper::draw(problem, width, random), problem.chain.place_all(known));
        let mut pass = Self {
            problem,
            sketch,
            gauge,
            allowance,
            outlook: Outlook::new(problem, sketch, &gauge, &placed, temper),
            appraiser: Appraiser::new(problem, sketch.menus.floors, &gauge, placed, temper.thrift),
            larder: Larder::new(problem.job_count()),
            trial: Label::default(),
            known,
            later: &known.sequence,
            levels: VecDeque::new(),
            history: Vec::new(),
        };
        let pending = (0..temper.pending).map_while(|_| pass.admit()).collect();
        let lines = problem.chain.first_state();
        let reached = pass.outlook.reached(&lines);
        pass.levels.push_front(vec![Label { reached, lines, pending, ..Label::default() }]);
        pass
    }

    pub fn work(&self) -> u64 {
        self.appraiser.work
    }

    /// The best plan that it ends with. It is as wide as its effort and the clock allow. If either
    /// runs out even so, the jobs that are left stay as they were.
    pub fn run(&mut self, random: &mut Random) -> Option<Solution> {
        let (jobs, tuning) = (self.problem.job_count(), &self.problem.tuning.beam);
        let (start, clock, mut made) =
            ((Instant::now(), self.work()), self.allowance.clock.clone(), 0);
        let widest = (tuning.most_choices / jobs).clamp(1, tuning.widest);
        for levels_left in (1..=jobs).rev() {
            if clock.should_stop() || self.work() > tuning.overrun.of(self.allowance.most_work()) {
                break;
            }
            let cull = Cull {
                width: (self.labels_left(made, start) as usize / levels_left).clamp(1, widest),
                margin: tuning.same_clock * self.sketch.mean_span,
                crowding: tuning.crowding * self.gauge.typical_loss,
            };
            let level = std::mem::take(&mut self.levels[0]);
            self.outlook.look_ahead(level[0].reached, &level[0].pending, self.later);
            let share_left = (levels_left - 1) as f64 / jobs as f64;
            self.appraiser.fleet.look_ahead(share_left, tuning.usual_waste);
            self.appraiser.work += self.later.len() as u64;
            let width = (tuning.surplus * cull.width as f64) as usize;
            let choices = self.choose(&level, Cull { width, ..cull }, random);
            self.levels[0] = level;
            self.add_level(choices, cull);
            made += self.levels[0].len();
        }
        let places = 0..self.levels[0].len().min(tuning.finalists);
        let mut finalists = places.map(|place| self.problem.solution(self.plan(place)));
        let mut best = Incumbent::new(self.gauge.goal, finalists.next()?);
        finalists.take_while(|_| !clock.should_stop()).for_each(|other| _ = best.offer(&other));
        Some(best.solution)
    }

    /// What the labels that were `made` since the start have taken says how many the rest allows.
    fn labels_left(&self, made: usize, (started, first_work): (Instant, u64)) -> f64 {
        let Allowance { effort, clock, .. } = &self.allowance;
        if made < self.problem.tuning.beam.labels_measured {
            return first_guess(self.problem, effort.saturating_sub(self.work()) as f64);
        }
        let work_left = self.allowance.most_work().saturating_sub(self.work()) as f64;
        let time_left = clock.time_left().map_or(f64::MAX, |left| left.as_secs_f64());
        let by_time = time_left / started.elapsed().as_secs_f64();
        made as f64 * smaller(work_left / (self.work() - first_work) as f64, by_time)
    }

    /// The next job of the known sequence, with its lots on offer.
    fn admit(&mut self) -> Option<u32> {
        let &job = self.later.split_off_first()?;
        let others = self.problem.tuning.beam.offers;
        self.larder.stock(self.sketch.menus, job, &self.known.lots[job], others);
        self.appraiser.work += 300;
        Some(job as u32)
    }

    /// Makes labels of the choices, and keeps the best.
    fn add_level(&mut self, choices: Vec<Choice>, cull: Cull) {
        let (newcomer, unsettled) = (self.admit(), self.problem.tuning.beam.unsettled);
        let oldest =
            if self.levels.len() > unsettled.max(1) { self.levels.pop_back() } else { None };
        let mut buffers = oldest.unwrap_or_default();
        let label = |choice: Choice| {
            let mut label = buffers.pop().unwrap_or_default();
            let traits = self.fill(&mut label, choice);
            label.pending.extend(newcomer);
            (traits, (label, choice))
        };
        let mut ranked: Vec<_> = choices.into_iter().map(label).collect();
        cull.apply(&mut ranked);
        let (level, choices) = ranked.into_iter().map(|ranked| ranked.1).unzip();
        self.levels.push_front(level);
        self.history.push(choices);
    }

    /// Makes `label` that of `choice`. Its last few jobs are made just in time together, which may
    /// move them to other departures.
    fn fill(&mut self, label: &mut Label, choice: Choice) -> Traits {
        let (chain, unsettled) = (self.problem.chain, self.problem.tuning.beam.unsettled);
        let (appraiser, parent) = (&mut self.appraiser, choice.parent as usize);
        label.follow(&self.levels[0][parent], parent, choice.job);
        label.placement.assign(choice.job as usize, &self.larder[choice.dish].lots);
        chain.place(&mut label.lines, &mut label.placement);
        label.reached = self.outlook.reached(&label.lines);
        appraiser.work += chain.placing_work(&label.placement) + 150;
        appraiser.start_at_end();
        let (mut placement, mut above) = (&label.placement, parent);
        for back in 0..=self.history.len().min(unsettled) {
            if back > 0 {
                let earlier = &self.levels[back - 1][above];
                (placement, above) = (&earlier.placement, earlier.parent);
            }
            appraiser.placement.clone_from(placement);
            let value = appraiser.add_just_in_time(&mut label.all);
            if back == unsettled {
                label.settled.add(value, &appraiser.loads);
                label.settled.close_old_trips(chain);
            }
        }
        let (pending, family) =
            (label.pending.iter().copied(), chain.route(label.placement.job).family);
        let rank = appraiser.total(&label.all) + self.outlook.ahead(label.reached, pending.clone());
        Traits::new(rank, label.reached.clocks, pending, family, &label.all)
    }

    /// The plan of a label of the newest level, with any jobs that are left as they were.
    fn plan(&self, mut place: usize) -> Plan {
        let pending = self.levels[0][place].pending.iter().map(|&job| job as usize);
        let left = pending
            .chain(self.later.iter().copied())
            .map(|job| (job, self.known.lots[job].clone()));
        let backwards = self.history.iter().rev().map(|level| {
            let Choice { parent, job, dish } = level[place];
            place = parent as usize;
            (job as usize, self.larder[dish].lots.clone())
        });
        Plan::of(backwards.collect::<Vec<_>>().into_iter().rev().chain(left))
    }
}

/// How many labels `work` buys, before that has been measured.
fn first_guess(problem: &Problem, work: f64) -> f64 {
    work / (problem.tuning.beam.first_label_work * problem.chain.stage_count() as u64) as f64
}

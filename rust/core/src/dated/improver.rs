//! Looks for better plans, with the quickest methods that the instance admits.

use rand::seq::SliceRandom;
use sscsync_runtime::random_stream;

use super::allowance::Allowance;
use super::beam::Pass;
use super::calendar::Timeline;
use super::cooling::{Cooling, Landscape};
use super::gauge::Gauge;
use super::menus::Menus;
use super::sketch::Sketch;
use super::timed::{Descent, Neighbours, Shapes};
use crate::goal::{Goal, Incumbent, Solution};
use crate::model::{Plan, Structure};
use crate::search::{Record, Search};
use crate::tuning::Climate;

/// First comes the sequence alone, which is many times quicker, and is all that rigid jobs with
/// fixed lots need. Then beams build the plan again, and annealing polishes what they find. A
/// short plan is then annealed again from a melt, which needs none of the beams' guesses.
pub(super) fn improve<R: Record>(
    search: &mut Search<R>,
    menus: &Menus,
    goal: Goal,
    start: &Solution,
    mut left: Allowance,
) {
    let (problem, tuning, control) = (search.problem, search.problem.tuning, search.control);
    if left.is_spent() || !(problem.has_choice_of_lots() || problem.has_choice_of_sequence()) {
        return;
    }
    let mut improver = Improver {
        search,
        menus,
        best: Incumbent::new(goal, start.clone()),
        latest: start.clone(),
    };
    let (jobs, shares) = (problem.job_count() as u64, &tuning.dated);
    let is_long = problem.job_count() - problem.pinned >= shares.long_plan;
    // The sketch and annealing take work for each pair of jobs, and a beam only for each job.
    let is_hurried = left.effort < shares.least_work_per_pair * jobs * jobs;
    let is_rigid = problem.chain.structure() <= Structure::TimedBlocks;
    let resequencing = match (is_rigid, problem.has_choice_of_lots()) {
        (true, false) => 1.0,
        (true, true) => shares.resequencing,
        (false, _) if is_long && !is_hurried => shares.sketching,
        (false, _) => 0.0,
    };
    let can_resequence = problem.has_choice_of_sequence()
        && problem.job_count() <= tuning.lineup.most_jobs
        && Shapes::work(problem.chain, problem.job_count()) as f64
            <= resequencing * left.effort as f64;
    if can_resequence {
        improver.resequence(left.take(resequencing));
    }
    if is_long && is_hurried {
        return improver.beam(left);
    }
    let mut building = left.take(if is_long { 1.0 } else { 1.0 - shares.melting });
    let passes =
        (building.effort / (tuning.beam.ample_work_per_job * jobs)).max(tuning.beam.fewest_passes);
    for later in (0..passes).rev().take_while(|_| !control.should_stop()) {
        let mut pass = building.take(1.0 / (1.0 + later as f64 * tuning.beam.later_pass));
        improver.beam(pass.take(shares.beams));
        improver.anneal(tuning.cooling.polish, pass);
    }
    improver.latest = improver.best.solution.clone();
    improver.anneal(tuning.cooling.melt, left);
}

struct Improver<'a, 'b, R> {
    search: &'a mut Search<'b, R>,
    menus: &'a Menus<'a>,
    best: Incumbent,
    /// What the last method gave. The next goes on from it even if it is not the best, as a plan
    /// in a better order looks worse until it is fitted to the calendar.
    latest: Solution,
}

impl<'a, 'b: 'a, R: Record> Improver<'a, 'b, R> {
    fn note(&mut self, solution: Solution) {
        self.search.found(&solution);
        self.best.offer(&solution);
        self.latest = solution;
    }

    fn gauge(&self) -> Gauge {
        Gauge::new(
            self.search.problem,
            self.menus.floors,
            self.best.goal,
            self.best.solution.figures(),
        )
    }

    fn sketch(&self) -> Sketch<'a> {
        Sketch::new(self.search.problem, self.menus, &self.best.solution.plan)
    }

    /// Searches the order of the jobs' own shapes if they are rigid, and else of their sketch.
    fn resequence(&mut self, mut left: Allowance) {
        let (effort, clock) = (left.effort, left.clock.clone());
        let (problem, plan, mut gauge) = (self.search.problem, &self.latest.plan, self.gauge());
        let (shapes, report): (_, fn(&mut Search<R>, &Solution)) = match problem.chain.structure() {
            Structure::Schedule => {
                (Shapes::sketched(problem.chain, &self.sketch(), plan, &clock), |_, _| ())
            }
            _ => (
                Shapes::new(problem, plan.lots.iter().cloned().enumerate(), &clock),
                |search, found| search.found(found),
            ),
        };
        let Some(shapes) = &shapes else { return };
        let Some(neighbours) = &Neighbours::new(shapes, gauge.weights, problem.tuning, &clock)
        else {
            return;
        };
        let descent = |plan: &Plan, near| Descent::new(problem, shapes, neighbours, plan, near);
        let random = &mut random_stream(self.search.next_seed(), 0);
        let mut trial = descent(plan, problem.tuning.lineup.near);
        gauge.typical_loss =
            trial.typical_loss(&gauge, problem.tuning.lineup.sampling.of(effort), random, &clock);
        self.search.spent += trial.work() + Shapes::work(problem.chain, problem.job_count());

        // One population soon stands in one valley, so a large effort buys several from fresh starts.
        let (tuning, jobs) = (&problem.tuning.lineup, problem.job_count() as u64);
        let falls = (effort / (tuning.ample_work * jobs * jobs)).max(1);
        let mut best =
            Incumbent::new(gauge.goal, Solution::with(plan.clone(), shapes.figures(plan)));
        for later in (0..falls).rev() {
            let (allowance, mut plan) =
                (left.take(1.0 / (1 + later) as f64), best.solution.plan.clone());
            if allowance.clock.should_stop() {
                break;
            } else if later > 0 {
                plan.sequence[problem.pinned..].shuffle(random);
            }
            let (start, climate) = (
                &Solution::with(plan.clone(), shapes.figures(&plan)),
                problem.tuning.cooling.lineup,
            );
            let near = if later == 0 || neighbours.are_arbitrary { tuning.near } else { 0 };
            let landscape = |plan: &Plan| descent(plan, near);
            best.offer(
                &Cooling { gauge, start, climate, landscape, allowance }.run(self.search, report),
            );
        }
        self.note(problem.solution(best.solution.plan));
    }

    /// One pass for each task, along the latest plan or the best.
    fn beam(&mut self, allowance: Allowance) {
        if allowance.is_spent() {
            return;
        }
        let (problem, gauge, sketch) = (self.search.problem, self.gauge(), &self.sketch());
        let (tasks, seed) = (self.search.task_count(), self.search.next_seed());
        let known = [&self.latest.plan, &self.best.solution.plan];
        let found = self.search.threads_for(allowance.effort).map(0..tasks, |task| {
            let random = &mut random_stream(seed, task as u64);
            let share = Allowance { effort: allowance.effort / tasks as u64, ..allowance.clone() };
            let mut pass =
                Pass::new(problem, sketch, gauge, known[task % known.len()], share, random);
            (pass.run(random), pass.work())
        });
        self.search.spent += found.iter().map(|found| found.1).sum::<u64>();
        let mut found: Vec<Solution> = found.into_iter().filter_map(|found| found.0).collect();
        found.sort_by(|a, b| gauge.value(b.figures()).total_cmp(&gauge.value(a.figures())));
        found.into_iter().for_each(|solution| self.note(solution));
        let behind = gauge.value(self.latest.figures()) - gauge.value(self.best.solution.figures());
        if behind
            > problem.tuning.beam.most_behind * gauge.typical_loss * problem.job_count() as f64
        {
            self.latest = self.best.solution.clone();
        }
    }

    fn anneal(&mut self, climate: Climate, allowance: Allowance) {
        if allowance.is_spent() {
            return;
        }
        let (problem, gauge, sketch) = (self.search.problem, self.gauge(), &self.sketch());
        let start = &self.latest;
        let landscape = |plan: &Plan| Timeline::new(problem, sketch, plan);
        let cooling = Cooling { gauge, start, climate, landscape, allowance };
        let found = cooling.run(self.search, |search, found| search.found(found));
        self.note(found);
    }
}

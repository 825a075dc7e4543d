//! A round with many blocks to choose from: annealing, a relaxation, and a search that it guides.

use sscsync_runtime::random_stream;

use super::Minimiser;
use crate::bounds::{Cover, Guide, Pools, floor_with_waits};
use crate::evaluation::ArcTable;
use crate::goal::{Order, Solution};
use crate::local::{Cooling, Resequencer, Walk, polish};
use crate::lots::nearby_blocks;
use crate::score::Weights;
use crate::solver::search::{Record, Search};

/// What the tie-break is worth beside the objective in local search.
const TIE_BREAK_SHARE: f64 = 1e-5;
/// Past this many jobs, one matrix takes so much memory that tasks do not each get their own.
const MOST_JOBS_ANNEALED: usize = 1_000;
/// The fewest and the most blocks for each job that are worth a relaxation of their own.
const NEARBY_BLOCKS: (usize, usize) = (6, 120);

/// For each pair of jobs: past this effort, several fresh starts do more than one long search.
const MOST_WORK_PER_START: u64 = 12_000;

/// With more jobs, a start from a high temperature seldom catches up with the best plan.
const MOST_JOBS_RESTARTED: usize = 30;

impl Minimiser {
    pub(super) fn improve<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        if self.is_guided && self.search_candidates(search, effort) {
            return;
        }
        let most = MOST_WORK_PER_START * (search.problem.job_count() as u64 + 5).pow(2);
        let found = self.anneal(search, most.min(effort) / if self.is_guided { 4 } else { 2 });
        if !self.is_open(search) || self.search_candidates(search, effort) {
            return;
        }
        let is_covered = self.proof.is_none() && Cover::suits(search.problem);
        let share = if is_covered { effort / 2 } else { effort };
        // Few jobs leave few basins to find, so the fresh starts are limited by their number.
        let last_work = search.spent + share.min(most * search.problem.job_count() as u64);
        self.search_nearby(search, most.min(share), &self.best.solution.clone(), &found);
        let control = search.control.share_of_time(0.5);
        while search.spent + most / 2 < last_work && self.is_open(search) && !control.should_stop()
        {
            self.start_afresh(search, most / 2);
        }
        if !self.only_ties_remain && self.is_open(search) {
            self.bound_by_boxes(search, share, is_covered);
        }
    }

    /// Anneals, then follows one task's plan downhill even where it is worse than the best.
    fn start_afresh<R: Record>(&mut self, search: &mut Search<R>, effort: u64) {
        let stays_near = search.problem.job_count() > MOST_JOBS_RESTARTED;
        let (hot_task, weights) = (self.anneals % 2, self.local_weights());
        let task = if stays_near { 1 - hot_task } else { hot_task };
        let found = self.anneal(search, effort / 2);
        let mut centre = found[task % found.len()].clone();
        let known = if stays_near { vec![self.best.solution.clone()] } else { Vec::new() };
        while let Some(next) = self.search_nearby(search, effort, &centre, &known)
            && weights.of(next.score) < weights.of(centre.score) * (1.0 - 2e-5)
            && self.is_open(search)
        {
            centre = next;
        }
    }

    /// Bounds the objective without the candidates, and finds them if the cover gets fine enough.
    fn bound_by_boxes<R: Record>(&mut self, search: &mut Search<R>, effort: u64, is_covered: bool) {
        let (problem, goal) = (search.problem, self.best.goal);
        if is_covered {
            let cover = self.cover.get_or_insert_with(|| Cover::new(problem, goal.primary));
            let control = search.control.share_of_time(0.5);
            let (bound, work) = cover.refine(problem, self.best.primary(), effort, &control);
            let pools = cover.pools(problem, goal, effort, search.control);
            search.spent += work;
            self.raise_bound(search, bound);
            if let Some((pools, work)) = pools {
                search.spent += work;
                return self.adopt(search, pools);
            }
        }
        let (plan, control) = (&self.best.solution.plan, search.control.share_of_time(0.3));
        let (bound, work) = floor_with_waits(problem, goal.primary, plan, effort / 8, &control);
        search.spent += work;
        self.raise_bound(search, bound);
    }

    fn local_weights(&self) -> Weights {
        self.best.goal.blend(TIE_BREAK_SHARE, self.best.solution.score)
    }

    fn anneal<R: Record>(&mut self, search: &mut Search<R>, effort: u64) -> Vec<Solution> {
        let (problem, start, round) = (search.problem, &self.best.solution, self.anneals);
        self.anneals += 1;
        let (goal, weights) = (self.best.goal, self.local_weights());
        let found = if problem.job_count() > MOST_JOBS_ANNEALED {
            let random = &mut random_stream(search.next_seed(), 0);
            let (best, work) =
                polish(problem, weights, start.clone(), effort, random, search.control);
            search.spent += work;
            vec![best]
        } else {
            search.in_parallel(effort, |task, effort, random, control| {
                // Hot tasks forget the best plan, and the others refine it.
                let heat = if (task + round) % 2 == 0 { 0.3 } else { 0.06 };
                let cooling =
                    Cooling { from: weights, to: weights, goal, heat, effort: effort / 4 * 3 };
                let mut walk = Walk::new(problem, start);
                cooling.run(&mut walk, random, &control.share_of_time(0.5), |_| ());
                let (best, work) =
                    polish(problem, weights, walk.solution(), effort / 4, random, control);
                (best, walk.work + work)
            })
        };
        found.iter().for_each(|solution| self.offer(search, solution));
        found
    }

    /// Relaxes the problem on the candidates, which bounds it. Says whether that was affordable.
    fn search_candidates<R: Record>(&mut self, search: &mut Search<R>, effort: u64) -> bool {
        let Some(mut proof) = self.proof.take() else { return false };
        let (weights, best) = (self.open_goal().primary, self.best.solution.clone());
        let guide = self.search_pools(search, &mut proof.pools, weights, &best, effort);
        if proof.pools.has_empty_pool() {
            self.declare_proved(search);
        }
        guide.iter().for_each(|guide| self.raise_open_bound(search, guide.bound));
        self.proof = Some(proof);
        guide.is_some() || !self.is_open(search)
    }

    /// Relaxes the problem on the blocks near `centre`, with some from `others` and from the cover.
    /// Returns the best plan of those.
    fn search_nearby<R: Record>(
        &mut self,
        search: &mut Search<R>,
        effort: u64,
        centre: &Solution,
        others: &[Solution],
    ) -> Option<Solution> {
        let problem = search.problem;
        // The relaxation takes a dozen passes over all pairs of blocks.
        let arcs = effort / (20 * ArcTable::work(problem.chain, 16) + 80) * 16;
        let count = (arcs.isqrt() as usize / problem.job_count()).min(NEARBY_BLOCKS.1);
        if count < NEARBY_BLOCKS.0 {
            return None;
        }
        let seeds = |job: usize| {
            let known = [centre].into_iter().chain(others).map(|solution| &solution.plan.lots[job]);
            let samples = self.cover.iter().flat_map(|cover| cover.samples(job));
            known.chain(samples).take(count / 3).cloned().collect()
        };
        let (order, seed) = (Order::Ranked(self.best.goal), search.next_seed());
        let (blocks, work) = nearby_blocks(problem, order, seeds, count, seed, search.control);
        search.spent += work;
        let guide = self.search_pools(
            search,
            &mut Pools::new(blocks),
            self.local_weights(),
            centre,
            effort,
        );
        guide.map(|guide| guide.solution)
    }

    /// Relaxes the problem on `pools`, and searches the sequences that the relaxation favours for
    /// a plan that beats `best`. The guide comes back with the best plan found.
    fn search_pools<R: Record>(
        &mut self,
        search: &mut Search<R>,
        pools: &mut Pools,
        weights: Weights,
        best: &Solution,
        effort: u64,
    ) -> Option<Guide> {
        let (problem, control, round) = (search.problem, search.control, self.rounds);
        let seed = search.next_seed();
        let guide =
            pools.guide(problem, weights, best, (effort / 2, seed), control, &mut search.spent)?;
        self.is_guided = true;
        let own_path = problem.nodes(&best.plan.sequence);
        self.offer(search, &guide.solution);
        let (empty, breadth) = (problem.chain.empty_block(), 8 + 2 * round);
        let Some(resequencer) =
            Resequencer::new(problem, (pools, &empty), &guide, weights, breadth, control)
        else {
            return Some(guide);
        };
        search.spent += resequencer.work;
        let local_weights = self.local_weights();
        let may_polish = problem.job_count() <= MOST_JOBS_ANNEALED;
        let found = search.in_parallel(effort / 2, |task, effort, random, control| {
            let path = if (task + round) % 2 == 0 { &guide.path } else { &own_path };
            let (found, work) =
                resequencer.run(path, effort / 8 * 7, random, &control.share_of_time(0.7));
            if !may_polish {
                return (found, work);
            }
            let (found, more) = polish(problem, local_weights, found, effort / 8, random, control);
            (found, work + more)
        });
        found.iter().for_each(|solution| self.offer(search, solution));
        let lower = |a: Solution, b: Solution| {
            if weights.of(b.score) < weights.of(a.score) { b } else { a }
        };
        Some(Guide { solution: found.into_iter().fold(guide.solution, lower), ..guide })
    }
}

//! For each job, a set of blocks that is sure to hold those of a best plan.

use sscsync_runtime::Control;

use super::dominance::{Margins, Undominated};
use super::ends::EndScreen;
use super::splits::{NearSplits, Visitor};
use super::{BoxSearch, Optimist, cheapest_splits};
use crate::evaluation::Block;
use crate::goal::{Order, Problem, ROUNDING};
use crate::model::LotSpace;
use crate::score::Weights;

/// Jobs tried together. After a failure the later ones are left for a larger effort.
const BATCH: usize = 32;
/// Numbers that all blocks together may hold.
const MOST_NUMBERS: usize = 30_000_000;

/// Up to this many splits, building them all is quicker than bounding boxes of them.
const FEW_SPLITS: f64 = 200.0;
/// Boxes that one job may be split into.
const MOST_BOXES: usize = 1_000_000;

pub(crate) struct Candidates {
    order: Order,
    /// By job number; empty until the job's set is known.
    pools: Vec<Vec<Block>>,
    most_blocks: usize,
    /// Whether some job has more blocks than that, so that more effort is of no use.
    is_hopeless: bool,
}

impl Candidates {
    /// Listing is given up if a job has more than `most_blocks`, or more than memory allows.
    pub fn new(problem: &Problem, order: Order, most_blocks: usize) -> Self {
        Self {
            order,
            pools: vec![Vec::new(); problem.job_count()],
            most_blocks,
            is_hopeless: false,
        }
    }

    /// The blocks of each job, once every job's are known.
    pub fn take_if_complete(&mut self) -> Option<Vec<Vec<Block>>> {
        let is_complete = !self.pools.is_empty() && !self.pools.iter().any(Vec::is_empty);
        is_complete.then(|| std::mem::take(&mut self.pools))
    }

    /// Works on the jobs that are still open, if `effort` has a chance. Returns the work done.
    pub fn extend(&mut self, problem: &Problem, effort: u64, control: &Control) -> u64 {
        if self.is_hopeless {
            return 0;
        }
        let margins = Margins::new(problem.chain);
        let by_own_cost = matches!(self.order, Order::Ranked(goal) if goal.primary.time == 0.0)
            && !margins.gaps_have_prices();
        let lister = Lister {
            problem,
            margins,
            order: self.order,
            by_own_cost,
            most_blocks: self.most_blocks,
            control,
        };
        let open = (0..self.pools.len()).filter(|&job| self.pools[job].is_empty());
        let open: Vec<(usize, f64)> = open.map(|job| (job, lister.least_work(job))).collect();
        let least_work: f64 = open.iter().map(|job| job.1).sum();
        if least_work > 1.5 * effort as f64 && problem.has_choice_of_lots() {
            return 0;
        }
        let threads = if least_work < 2e5 { control.single_threaded() } else { control.clone() };
        let mut work = 0;
        for batch in open.chunks(BATCH) {
            let limit = |share: f64| (share / least_work * 3.0 * effort as f64) as u64;
            let results = threads.map(batch, |&(job, share)| lister.list(job, limit(share)));
            for (&(job, _), (blocks, spent)) in batch.iter().zip(results) {
                self.is_hopeless |= matches!(blocks, Err(Unlisted::TooMany));
                self.pools[job] = blocks.unwrap_or_default();
                work += spent;
            }
            if batch.iter().any(|&(job, _)| self.pools[job].is_empty()) {
                break;
            }
        }
        work
    }
}

enum Unlisted {
    TooMany,
    OutOfEffort,
}

struct Lister<'a> {
    problem: &'a Problem<'a>,
    margins: Margins<'a>,
    order: Order,
    /// Whether only the blocks of least own cost are wanted.
    by_own_cost: bool,
    most_blocks: usize,
    control: &'a Control,
}

impl Lister<'_> {
    /// The work that the job takes at the least.
    fn least_work(&self, job: usize) -> f64 {
        let (chain, space) = (self.problem.chain, self.problem.chain.lot_space(job));
        let block_work = chain.block_work(space.max_runs) as f64;
        if self.problem.fixed_lots[job].is_some() {
            block_work
        } else if self.by_own_cost {
            2_000.0 + 4.0 * block_work
        } else if self.is_screened(space, space.max_runs) {
            2.0 * space.split_count() + (space.most * space.most) as f64 * block_work
        } else {
            2_000.0 + space.split_count() * (block_work + 100.0)
        }
    }

    fn is_screened(&self, space: &LotSpace, runs: usize) -> bool {
        matches!(self.order, Order::Ranked(_))
            && !self.by_own_cost
            && EndScreen::suits(self.problem.chain, space, runs)
    }

    /// The job's blocks, unless they take more than `limit` to list, and the work done.
    fn list(&self, number: usize, limit: u64) -> (Result<Vec<Block>, Unlisted>, u64) {
        let chain = self.problem.chain;
        let mut kept = Undominated::new(&self.margins, self.order, number);
        kept.offer(&self.problem.cheapest_lots(number));
        if self.problem.fixed_lots[number].is_some() {
            return (Ok(kept.blocks), kept.work);
        }
        let (job, space) = (&chain.jobs[number], chain.lot_space(number));
        let block_size = 20 + 2 * chain.stage_count() + space.max_runs;
        let most_blocks =
            (MOST_NUMBERS / chain.job_count() / block_size).clamp(4, self.most_blocks);
        let mut meter = Meter { limit, most_blocks, next_poll: 0, control: self.control };
        let has_waits = kept.latest.own.cost > job.cost_without_waits(&kept.latest.lots);
        if self.by_own_cost
            && has_waits
            && Optimist::suits(chain, number)
            && space.split_count() > FEW_SPLITS
        {
            let is_complete = self.offer_cheapest(number, &mut kept, &mut meter);
            return meter.conclude(kept, is_complete);
        }
        let ceiling = if self.by_own_cost { kept.latest.own.cost } else { f64::INFINITY };
        let reach = Some(ceiling * (1.0 + ROUNDING / 16.0));
        let splits = cheapest_splits(&job.run_costs, &job.closing_costs, space, reach);
        let is_complete = splits.iter().all(|split| {
            let runs = split.lots.len();
            if let (true, Order::Ranked(goal)) = (self.is_screened(space, runs), self.order) {
                return EndScreen::new(chain, number, runs, goal.primary)
                    .offer_all(&mut kept, &mut |kept, work| meter.proceed(kept, work));
            }
            let least = kept.blocks.iter().map(|block| block.own.cost).fold(ceiling, f64::min);
            let mut visitor = Offering {
                kept: &mut kept,
                meter: &mut meter,
                floor: split.value,
                ceiling: self.by_own_cost.then_some(least),
            };
            NearSplits::visit_all(&job.run_costs, split, space, &mut visitor)
        });
        kept.work += 2_000 * splits.len() as u64;
        meter.conclude(kept, is_complete)
    }

    /// Offers every split of least own cost. Says whether it got through them.
    fn offer_cheapest(&self, job: usize, kept: &mut Undominated, meter: &mut Meter) -> bool {
        let mut search = BoxSearch::new(self.problem.chain, job, Weights::COST, &[]);
        let mut least = kept.latest.own.cost;
        for _ in 0..MOST_BOXES {
            let is_open = search.bound() <= least * (1.0 + ROUNDING / 8.0);
            let Some((lots, _)) = search.split().filter(|_| is_open) else { return true };
            kept.offer(&lots);
            least = least.min(kept.latest.own.cost);
            if !meter.proceed(kept, BoxSearch::work(self.problem.chain, job)) {
                break;
            }
        }
        false
    }
}

struct Meter<'a> {
    limit: u64,
    most_blocks: usize,
    next_poll: u64,
    control: &'a Control,
}

impl Meter<'_> {
    fn conclude(
        &self,
        kept: Undominated,
        is_complete: bool,
    ) -> (Result<Vec<Block>, Unlisted>, u64) {
        let mut blocks = kept.blocks;
        blocks.sort_by(|a, b| a.lots.cmp(&b.lots));
        let failure =
            if blocks.len() > self.most_blocks { Unlisted::TooMany } else { Unlisted::OutOfEffort };
        (if is_complete { Ok(blocks) } else { Err(failure) }, kept.work)
    }

    #[inline]
    fn proceed(&mut self, kept: &mut Undominated, work: u64) -> bool {
        kept.work += work;
        if kept.work >= self.next_poll {
            self.next_poll = kept.work + 200_000;
            if self.control.should_stop() {
                return false;
            }
        }
        kept.work <= self.limit && kept.blocks.len() <= self.most_blocks
    }
}

struct Offering<'a, 'b, 'c> {
    kept: &'a mut Undominated<'b>,
    meter: &'a mut Meter<'c>,
    /// The cheapest split's cost, waits aside.
    floor: f64,
    /// The least own cost seen, if dearer blocks are needless.
    ceiling: Option<f64>,
}

impl Visitor for Offering<'_, '_, '_> {
    fn slack(&self) -> f64 {
        match self.ceiling {
            None => f64::INFINITY,
            // Without waits, ties are told by marginal costs, which is far finer than by totals.
            Some(ceiling) if ceiling <= self.floor => 0.0,
            Some(ceiling) => ceiling * (1.0 + ROUNDING / 16.0) - self.floor,
        }
    }

    fn visit(&mut self, lots: &[u64]) {
        self.kept.offer(lots);
        self.ceiling = self.ceiling.map(|ceiling| ceiling.min(self.kept.latest.own.cost));
    }

    fn proceed(&mut self) -> bool {
        self.meter.proceed(self.kept, 8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::goal::Goal;
    use crate::model::Plan;
    use crate::testing::{Shape, all_lots, assert_close, random_chain, random_plan};

    #[test]
    fn beside_any_neighbours_a_candidate_is_as_good_as_any_split() {
        let goals = [Goal::cost(0.0, None), Goal::cost(7.0, None), Goal::lead_time(None)];
        for (seed, goal) in (0..240).zip(goals.into_iter().cycle()) {
            let chain = random_chain(seed, Shape { jobs: 3, stages: 3, runs: 5, steps: 18 });
            let problem = Problem::new(&chain, &[], Vec::new());
            let mut candidates = Candidates::new(&problem, Order::Ranked(goal), usize::MAX);
            candidates.extend(&problem, 1 << 40, &Control::new(None, Some(1)));
            let pool = candidates.take_if_complete().expect("the effort is ample").swap_remove(0);
            let plan = random_plan(&chain, seed);
            let best = |splits: Vec<Vec<u64>>| {
                let with =
                    |lots| Plan { lots: [&[lots], &plan.lots[1..]].concat(), ..plan.clone() };
                let mut scores = splits.into_iter().map(|lots| chain.score(&with(lots))).collect();
                Order::Ranked(goal).keep_best(&mut scores, |&score| score);
                scores[0]
            };
            let listed = best(pool.into_iter().map(|block| block.lots).collect());
            let enumerated = best(all_lots(chain.lot_space(0)));
            assert_close(listed.cost, enumerated.cost);
            assert_close(listed.time, enumerated.time);
        }
    }
}

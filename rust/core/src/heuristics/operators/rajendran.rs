//! Our reading of Rajendran's no-wait heuristic (1994), whose original we could not consult.

use crate::evaluation::Block;
use crate::model::{Chain, Plan};
use crate::score::real;

/// A sequence for the plan's lots that keeps its first `pinned` jobs. The others are taken in
/// order of priority, and each is put where it adds the least lead time within the later half of
/// those placed so far; the earliest such place wins. `spend` is told of the work as it is done,
/// and may fail to cut it short.
pub fn rajendran<E>(
    chain: &Chain,
    plan: &Plan,
    pinned: usize,
    mut spend: impl FnMut(u64) -> Result<(), E>,
) -> Result<Vec<usize>, E> {
    let (front, free) = plan.sequence.split_at(pinned);
    let block = |job: usize| chain.block(job, &plan.lots[job]);
    let mut queue = Vec::with_capacity(free.len());
    for &job in free {
        queue.push((priority(chain, job, &plan.lots[job]), block(job)));
        spend(2 * chain.block_work(plan.lots[job].len()))?;
    }
    queue.sort_by(|(a, first), (b, second)| {
        a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(first.job.cmp(&second.job))
    });

    let head = front.last().map_or_else(|| chain.empty_block(), |&job| block(job));
    let gap = |before: &Block, after: &Block| chain.arc(before, after).time;
    // Each placed block, with the gap before it. `head` is not among them.
    let mut placed: Vec<(&Block, f64)> = Vec::with_capacity(free.len());
    for (_, new) in &queue {
        let (mut least, mut best) = (f64::INFINITY, (0, 0.0, 0.0));
        for place in placed.len() / 2..=placed.len() {
            let into = gap(place.checked_sub(1).map_or(&head, |last| placed[last].0), new);
            let (out, saved) =
                placed.get(place).map_or((0.0, 0.0), |&(next, old)| (gap(new, next), old));
            if into + out - saved < least {
                (least, best) = (into + out - saved, (place, into, out));
            }
        }
        let (place, into, out) = best;
        placed.insert(place, (new, into));
        if let Some(next) = placed.get_mut(place + 1) {
            next.1 = out;
        }
        spend(placed.len() as u64 * chain.arc_work())?;
    }
    Ok(front.iter().copied().chain(placed.iter().map(|(block, _)| block.job)).collect())
}

/// Lower comes first: jobs whose work lies late in the chain by rising front-weighted time, and
/// then the others by falling front-weighted time.
fn priority(chain: &Chain, job: usize, lots: &[u64]) -> (bool, f64) {
    let (data, stages) = (&chain.jobs[job].data, chain.stage_count());
    let (mut front_weighted, mut back_weighted) = (0.0, 0.0);
    for stage in 0..stages {
        let run_time = |(run, &lot): (usize, &u64)| {
            data.setup_time.at(run, stage) + data.step_time(run, stage) * real(lot)
        };
        let time: f64 = lots.iter().enumerate().map(run_time).sum();
        front_weighted += (stages - stage) as f64 * time;
        back_weighted += (stage + 1) as f64 * time;
    }
    // The two sums add up to (M + 1) sum(T), so this is sum(m T) / sum(T) < (M + 1) / 2.
    let works_early = back_weighted < front_weighted;
    (works_early, if works_early { -front_weighted } else { front_weighted })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::heuristics::tests::{has_same_jobs, seeded};
    use crate::model::{Grid, JobData, Link, Model};
    use crate::testing::{Shape, random_chain, random_plan};

    fn rebuilt(chain: &Chain, plan: &Plan, pinned: usize) -> Vec<usize> {
        rajendran(chain, plan, pinned, |_| Ok::<_, ()>(())).unwrap()
    }

    #[test]
    fn four_jobs_on_two_stages() {
        let unit = random_chain(0, Shape { jobs: 1, stages: 1, runs: 1, steps: 1 });
        let job = |times: [f64; 2]| JobData {
            demand: Grid::Uniform(1.0),
            processing_time: Grid::ByStage(times.into()),
            setup_time: Grid::Uniform(0.0),
            processing_cost_rate: Grid::Uniform(0.0),
            holding_cost_rate: Grid::Uniform(0.0),
            setup_cost_rate: Grid::Uniform(0.0),
            transport_unit_cost: Grid::Uniform(0.0),
            transport_fixed_cost: Grid::Uniform(0.0),
            ..unit.jobs[0].data.clone()
        };
        let jobs = [[5.0, 2.0], [1.0, 6.0], [7.0, 4.0], [3.0, 4.0]].map(job);
        let links = vec![Link { is_bulk: false, time: 0.0 }; 2];
        let chain = Chain::new(Model::Paper, links, jobs, &[]);
        let priorities = [0, 1, 2, 3].map(|job| priority(&chain, job, &[1]));
        assert_eq!(priorities, [(true, -12.0), (false, 8.0), (true, -18.0), (false, 10.0)]);
        // Taken as 1, 3, 2, 0: [1], [1, 3], [1, 2, 3], [1, 2, 3, 0].
        let plan = Plan { sequence: vec![0, 1, 2, 3], lots: vec![vec![1]; 4] };
        assert_eq!(rebuilt(&chain, &plan, 0), [1, 2, 3, 0]);
    }

    #[test]
    fn it_can_be_cut_short_after_any_job() {
        let chain = random_chain(1, Shape { jobs: 9, ..Shape::TINY });
        for last_call in 1..=18 {
            let mut calls = 0;
            let spend = |_| {
                calls += 1;
                if calls == last_call { Err(calls) } else { Ok(()) }
            };
            assert_eq!(rajendran(&chain, &random_plan(&chain, 1), 0, spend), Err(last_call));
        }
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn it_keeps_the_pins_and_ignores_the_old_order(
            seed: u64,
            jobs in 1..12usize,
            pinned in 0..4usize,
        ) {
            let (chain, pinned) =
                (random_chain(seed, Shape { jobs, ..Shape::TINY }), pinned.min(jobs));
            let mut plan = random_plan(&chain, seed);
            let sequence = rebuilt(&chain, &plan, pinned);
            prop_assert!(has_same_jobs(&sequence, &plan.sequence));
            prop_assert_eq!(&sequence[..pinned], &plan.sequence[..pinned]);
            plan.sequence[pinned..].reverse();
            prop_assert_eq!(rebuilt(&chain, &plan, pinned), sequence);
        }
    }
}

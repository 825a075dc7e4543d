//! How effort and time are shared among the searches. A field that ends in `_time` is a share of
//! the time that is left, and counts only under a time limit.

use super::{Share, topic};

topic! {
    /// The rounds of any search, and its parallel tasks.
    Rounds {
        /// The first round's effort for each job: enough to prove the paper's instances.
        first_work_per_job: u64 = 60_000, or [300, 5_000];
        /// Each round has this many times the last one's effort, so repeats waste a third at most.
        growth: u64 = 3, or [2];
        /// A round is planned to fit into this much of the time, as work is only an estimate.
        round_time: f64 = 0.7;
        /// What a round is charged besides its work, so that even an idle one brings the end nearer.
        overhead: Share = Share(1, 16), or [Share(1, 4)];
        /// With less of the budget left than this, a round would only repeat an earlier one.
        least_rest: Share = Share(1, 12);
        /// Parallel tasks of a search that must not depend on the number of threads.
        repeatable_tasks: usize = 4, or [1, 3];
        /// Under a time limit there is a task for each thread, up to this many.
        most_tasks: usize = 64;
        /// Less work than this is done sooner than threads are started.
        least_parallel_work: u64 = 300_000, or [0];
        /// The budget for each job when no limit is given: some seconds for hundreds of jobs.
        default_work_per_job: u64 = 8_000_000;
        /// That budget at most.
        most_default_work: u64 = 1_000_000_000;
        /// The budget for each job while boxes close in on its cheapest lots, as a proof then follows.
        boxed_work_per_job: u64 = 200_000_000;
        /// Instances of up to this many jobs, and `provable_splits`, are nearly always proved.
        provable_jobs: usize = 8;
        /// The splits of all their jobs together.
        provable_splits: f64 = 1e6;
        /// The budget that such a proof may take.
        provable_work: u64 = 600_000_000;
    }
}

topic! {
    /// Which search a round without a limit turns to.
    Minimiser {
        /// For the cheapest lots and the floors, which come before any search.
        start_time: f64 = 0.3;
        /// For listing the candidates.
        listing_time: f64 = 0.6;
        /// With up to this many blocks for each job on average, branching on them pays.
        few_blocks: usize = 4, or [1, 2, 1_000];
        /// With more blocks than this for one job, boxes of lots find the needed ones sooner.
        many_blocks: usize = 500, or [4, 12];
        /// For finding plans, where labels are quick and will do most of the job.
        before_quick_labels: Share = Share(1, 16), or [Share(1, 1)];
        /// For those quick labels.
        quick_labels: Share = Share(2, 1), or [Share(1, 8)];
        /// For finding plans, where labels follow that need a good one to prune with.
        before_labels: Share = Share(1, 2), or [Share(2, 1)];
        /// For those labels.
        labels: Share = Share(1, 2), or [Share(1, 16)];
        /// For finding plans, where the sieve follows.
        before_sieve: Share = Share(1, 8), or [Share(1, 64)];
        /// For that sieve.
        sieve: Share = Share(1, 1), or [Share(1, 8)];
        /// Of a branching's effort and time: for the objective, if the tie-break needs the rest.
        objective_share: f64 = 0.6, or [0.1];
        /// What the tie-break is worth beside the objective in each attempt to prove it, with the
        /// attempt's share of effort and time. A large sliver is quicker, but may cost objective.
        slivers: [(f64, f64); 2] = [(1e-2, 0.5), (1e-4, 0.9)], or [[(1.0, 0.5), (1e-4, 0.9)]];
    }
}

topic! {
    /// A round with many blocks to choose from.
    Improving {
        /// What the tie-break is worth beside the objective in local search.
        tie_break_worth: f64 = 1e-5, or [0.1];
        /// For each pair of jobs: past this effort, several fresh starts do more than one long search.
        start_work_per_pair: u64 = 12_000, or [300];
        /// Jobs added to that count, as even a few jobs have lots to search.
        start_extra_jobs: u64 = 5, or [1];
        /// Of one start's effort: for the annealing that opens a round.
        annealing: Share = Share(1, 2), or [Share(1, 32)];
        /// The same once a relaxation has been affordable, as that finds better plans.
        annealing_if_guided: Share = Share(1, 4), or [Share(1, 32)];
        /// Of one start's effort: for each search that follows a fresh start downhill.
        descent: Share = Share(1, 2), or [Share(1, 4)];
        /// Of that: for the annealing that makes the fresh start.
        fresh_annealing: Share = Share(1, 2), or [Share(1, 16)];
        /// A descent ends at a relative gain below this, which is only the tie-break moving.
        least_gain: f64 = 2e-5, or [0.01];
        /// For all fresh starts.
        fresh_starts_time: f64 = 0.5;
        /// With more jobs, a start from a high temperature seldom catches up with the best plan.
        most_jobs_restarted: usize = 30, or [2];
        /// Past this many jobs, one matrix takes so much memory that tasks do not each get their own.
        most_jobs_annealed: usize = 1_000, or [3, 0];
        /// The first temperature of the tasks that forget the best plan.
        high_heat: f64 = 0.3, or [3.0];
        /// That of the tasks that refine it.
        low_heat: f64 = 0.06, or [0.01];
        /// Of an annealing task: for cooling.
        cooling: Share = Share(3, 4), or [Share(1, 8)];
        /// For that cooling.
        cooling_time: f64 = 0.5;
        /// Of an annealing task: for polishing what it found.
        polishing: Share = Share(1, 4), or [Share(1, 64)];
        /// Of a guided search: for the relaxation, and again for the tasks that it guides.
        guiding: Share = Share(1, 2), or [Share(1, 1)];
        /// Of a guided task: for resequencing.
        resequencing: Share = Share(7, 8), or [Share(1, 16)];
        /// For that resequencing.
        resequencing_time: f64 = 0.7;
        /// Of a guided task: for polishing what it found.
        guided_polishing: Share = Share(1, 8), or [Share(1, 64)];
        /// Where boxes stand in for blocks: for them, and again for finding plans.
        boxes: Share = Share(1, 2), or [Share(1, 1)];
        /// For those boxes.
        boxes_time: f64 = 0.5;
        /// For the floor with waits, which stands in where the next cannot be had.
        floor: Share = Share(1, 8), or [Share(4, 1)];
        /// For that floor.
        floor_time: f64 = 0.3;
        /// For the relaxation that needs no candidates.
        blending: Share = Share(1, 2), or [Share(4, 1)];
        /// The same with too many jobs to anneal, where its tours are the best source of plans.
        blending_alone: Share = Share(3, 2), or [Share(1, 2)];
    }
}

topic! {
    /// A round under a deadline or a budget.
    Limited {
        /// For getting within the limit, until some plan is.
        nearest: Share = Share(1, 2), or [Share(1, 16)];
        /// For the search that ignores the limit, once its best plan breaks it.
        free_past_limit: Share = Share(1, 8), or [Share(1, 1)];
        /// For finding the price of the capped figure.
        pricing: Share = Share(1, 3), or [Share(1, 16)];
        /// Of that: for each price. Most rounds try only one or two.
        each_price: Share = Share(1, 2), or [Share(1, 1)];
        /// Prices tried in one round at most.
        prices_per_round: usize = 4, or [1];
        /// Prices whose searches are kept from round to round.
        prices_kept: usize = 6, or [1, 0];
        /// A price that moves by less than this share has settled.
        settled_price: f64 = 0.01, or [0.5, 0.0];
        /// A kept search is resumed for any price within this share of its own.
        same_price: f64 = 0.03, or [0.9, 0.0];
        /// For annealing within the limit.
        annealing: Share = Share(1, 3), or [Share(1, 64)];
        /// For that annealing.
        annealing_time: f64 = 0.7;
        /// Its first temperature: low, as it starts from good plans.
        heat: f64 = 0.03, or [1.0];
        /// For the sieve.
        sieve: Share = Share(1, 1), or [Share(1, 8)];
        /// For the label search.
        labels: Share = Share(1, 2), or [Share(2, 1)];
    }
}

topic! {
    /// A round of the search for a front.
    Front {
        /// For each of the two ends.
        each_end: Share = Share(1, 8), or [Share(1, 64)];
        /// For the weighted searches between them.
        hull: Share = Share(1, 2), or [Share(1, 16)];
        /// Weighted searches in one round.
        weights_per_round: usize = 8, or [1, 3];
        /// For the short coolings that fill in between the hull's corners.
        filling: Share = Share(1, 4), or [Share(1, 64)];
        /// One such cooling's effort for each job.
        filling_work_per_job: u64 = 10_000, or [200];
        /// Its first temperature: low, so that it stays near its place on the front.
        heat: f64 = 0.01, or [1.0];
        /// Past this many jobs, the exact search has no chance.
        most_jobs_proved: usize = 12;
        /// An inexact front holds about this many lots in all its plans, which bounds its memory.
        most_lots: usize = 40_000, or [1];
        /// It may hold this many points however large they are.
        fewest_points: usize = 24, or [2];
        /// It never holds more than this, as nobody reads more.
        most_points: usize = 1_000;
        /// The search keeps this many times as many, to choose an even spread from.
        spare_points: usize = 2, or [1];
    }
}

//! The numbers of the searches for instances with dates.

use super::{Climate, Share, topic};

topic! {
    /// How the rounds of a dated search share their effort.
    Dated {
        /// The budget for each job when no limit is given: about a second for thirty jobs.
        default_work_per_job: u64 = 25_000_000, or [200_000];
        /// That budget at most.
        most_default_work: u64 = 3_000_000_000;
        /// The budget where a proof is likely.
        provable_work: u64 = 1_500_000_000;
        /// A round that would take this much of what is left takes all: one long fall of the
        /// temperature does better than several short ones.
        last_round: Share = Share(1, 20), or [Share(1, 1)];
        /// For the bound on lateness, until it settles.
        bounding: Share = Share(1, 12), or [Share(4, 1)];
        /// For the exact search, where a proof is likely.
        hopeful_proving: Share = Share(3, 4), or [Share(1, 16)];
        /// The same where it will only give a bound.
        proving: Share = Share(1, 24), or [Share(1, 2)];
        /// For the sequence alone, where jobs are rigid but their lots are free.
        resequencing: f64 = 0.3;
        /// For the sequence of a sketch, where they are not rigid.
        sketching: f64 = 0.08, or [0.5];
        /// A plan of fewer jobs is soon built again from nothing, and needs no sketch.
        long_plan: usize = 20, or [1];
        /// With less work than this for each pair of its jobs, a long plan gets one beam and no more.
        least_work_per_pair: u64 = 5_000, or [0];
        /// For annealing a short plan from a melt.
        melting: f64 = 0.15, or [0.0];
        /// Of each pass: for the beams. Annealing has the rest.
        beams: f64 = 0.7, or [0.0, 1.0];
        /// For the cost of the fastest plans.
        tie_breaking: f64 = 0.3;
        /// Of what is left: for each end of a front.
        each_end: f64 = 0.25;
        /// A search under one deadline between them needs about this for each job.
        deadline_work_per_job: u64 = 400_000, or [100];
        /// Rigid jobs with up to this many splits in all are searched as nodes.
        most_nodes: f64 = 400.0, or [8.0, 0.0];
        /// Labels are likely to prove up to this many jobs.
        most_labelled_jobs: usize = 32, or [2];
        /// The same for a whole front.
        most_jobs_in_exact_front: usize = 14;
        /// They may hold about this many labels, which take 64 bytes each and as much again to find.
        most_labels: usize = 2_000_000;
        /// Enumeration rules out most plans unseen, but not enough of more than this many.
        most_plans: f64 = 1e10;
        /// It lists the splits of all jobs, and so no more than this many.
        most_splits: f64 = 200_000.0;
        /// Its parts, which run side by side.
        enumeration_parts: usize = 8, or [1, 3];
    }
}

topic! {
    /// Population annealing.
    Cooling {
        /// For a short plan on a calendar.
        melt: Climate = Climate::MELT, or [Climate::MELT.crowded()];
        /// For the plans that beams have built.
        polish: Climate = Climate::POLISH, or [Climate::POLISH.crowded()];
        /// For the sequence of rigid jobs.
        lineup: Climate = Climate::LINEUP, or [Climate::LINEUP.crowded()];
        /// What the tie-break is worth beside the objective.
        tie_break_share: f64 = 1e-6;
        /// A broken limit is first fined this many times the objective's share of it.
        first_fine: f64 = 10.0;
        /// After each stint, the fine rises or falls by this factor.
        fine_factor: f64 = 1.2;
        /// The first temperature falls with this power of a climber's effort, where that is short.
        melt_power: f64 = 0.7;
        /// Each climber holds a plan, and more would add little.
        most_climbers: usize = 128, or [8];
        /// A fall has two phases at least, as the last is at temperature 0.
        fewest_phases: u64 = 4, or [2];
        /// With less work in a phase, laying a climber's plan out again would take too much of it.
        least_phase_work_per_job: u64 = 3_000;
        /// Between stints, the clock is read and the fines are moved. A phase has this many.
        fewest_stints: u64 = 8;
        /// A stint's work at most: about a tenth of a millisecond.
        longest_stint: u64 = 40_000;
    }
}

topic! {
    /// The sketch of a plant.
    Sketch {
        /// With more rows of stages between queues, finding the ones that set the pace takes too long.
        most_rows: usize = 8, or [1];
        /// Each is held up at about this many places in the plan.
        trials: usize = 24, or [1];
        /// What is left of that is measured this many jobs later.
        jobs_later: usize = 8;
        /// A row's weight is this power of what is left, as all rows look slow for a few jobs.
        contrast: f64 = 2.0;
    }
}

topic! {
    /// The moves on a calendar. The first fields are chances.
    Moves {
        /// Of changing a job's lots and not its place.
        lots: f64 = 0.2;
        /// Of changing its lots as it moves.
        lots_too: f64 = 0.1;
        /// Of two rows of jobs changing places, and not one moving.
        swaps: f64 = 0.4;
        /// Of each further job in a row.
        longer_row: f64 = 0.25;
        /// Of going each position further.
        farther: f64 = 0.8;
        /// Of going on to a job of the same family.
        to_family: f64 = 0.2;
        /// Of going on to a job that takes another departure.
        to_departure: f64 = 0.1;
        /// How many positions further it looks for either.
        aimed_reach: usize = 12, or [1];
        /// A move is first judged with this many of the jobs after it.
        first_lookahead: usize = 2, or [0];
        /// Each later look goes this many times as far.
        lookahead_growth: usize = 3, or [1];
        /// With no more than this many jobs left to place, a look at the waits saves nothing.
        least_rest: usize = 6, or [0];
        /// How much better than the sketch expects a move may turn out, on average, as a share of
        /// what a typical poor move loses.
        leeway: f64 = 0.6, or [0.0];
        /// The share of that for new lots, beside what they cost by themselves.
        lots_leeway: f64 = 0.2;
        /// The share that is left once its changeovers and lateness are known.
        placed_leeway: f64 = 0.6;
        /// The share that is left once its waits and vehicles are known too.
        finished_leeway: f64 = 0.15;
        /// The share of a last vehicle's cost that annealing forgives if it is all but empty. Without
        /// that, nothing would lead the last few goods out of it.
        room: f64 = 0.7, or [0.0];
        /// The temperature of the lots, as a share of the sequence's.
        lots_heat: f64 = 0.3;
    }
}

topic! {
    /// The moves on a sequence of rigid jobs.
    Lineup {
        /// The arcs of more jobs would take over 150 MB.
        most_jobs: usize = 3_000, or [3];
        /// The nodes that are tried after each node.
        neighbours: usize = 14, or [1];
        /// The share of the jobs that an arc's time is taken to hold up, in picking them.
        held_up: f64 = 0.3;
        /// What the time between two due dates counts for there, beside an arc's time.
        due_weight: f64 = 0.0007;
        /// The work for each pair of jobs past which a further fall does more good than a longer.
        ample_work: u64 = 100_000, or [50];
        /// So many positions on either side are tried as well in the last fall, which may be the only
        /// one and far from done. Fresh starts do better without, as those moves mostly undo the kick,
        near: usize = 2, or [0, 3];
        /// unless an arc wastes less than this share of its price on average.
        least_waste: f64 = 0.05;
        /// The longest row that is moved, and the farthest. Many quick descents beat a few thorough.
        reach: usize = 24, or [2];
        /// A single node may go this far, as a cheap job that must be late is best put off for long.
        single_reach: usize = 200, or [1];
        /// The lengths of a kick's rows are even on a logarithmic scale at 1, and shorter above that.
        short_rows: f64 = 2.5;
        /// A descent is cut short after this much work, so that the clock is not missed.
        longest_descent: u64 = 3_000_000, or [50];
        /// The losses that are measured to find the scale of the temperature,
        samples: usize = 30, or [1];
        /// with no more than this of the effort.
        sampling: Share = Share(1, 30);
    }
}

topic! {
    /// Subgradient ascent.
    Ascent {
        /// The share of the way to the best plan's value that the first moves aim at.
        first_reach: f64 = 0.5;
        /// Below this the bound has settled.
        least_reach: f64 = 0.002, or [0.2];
        /// The reach grows by this factor with each better bound.
        growth: f64 = 1.1;
        /// It shrinks after this many failures in a row.
        patience: u32 = 8, or [1];
        /// And by this factor.
        shrinkage: f64 = 0.6;
        /// The newest subgradient's share of the direction.
        newest_share: f64 = 0.15, or [1.0];
    }
}

topic! {
    /// The bound on lateness from a stage's capacity.
    Capacity {
        /// It is taken at this many of the busiest stages.
        stages: usize = 2, or [8];
        /// A job may be taken to end a bucket too early, so buckets are a fraction of a job's load.
        buckets_per_job: usize = 6, or [1, 40];
        /// Jobs x buckets at most.
        most_entries: usize = 400_000, or [1];
    }
}

topic! {
    /// The bound on walks through time.
    WalksInTime {
        /// Labels prove up to this many jobs sooner than the bound is found.
        most_jobs_without: usize = 10, or [0];
        /// Ticks for each job of a plan, at the finest.
        ticks_per_job: f64 = 100.0, or [3.0];
        /// Ticks are as fine as lets a round try this many prizes.
        rounds_afforded: u64 = 80, or [1];
        /// No tick is longer than the shortest arc. That may make this many times too many ticks.
        most_excess: f64 = 3.0, or [1e9];
        /// Ticks are made finer only by this factor or more, as the prizes must then settle again.
        least_refinement: f64 = 1.8;
        /// Whole times lose nothing to a tick of 1, so a tick of this or more is made whole.
        least_whole_tick: f64 = 0.4;
        /// Ticks x nodes at most; an entry takes 24 bytes.
        most_entries: f64 = 4e6;
        /// For the prizes; the rest of the exact search's effort is for labels.
        ascent: Share = Share(2, 3);
    }
}

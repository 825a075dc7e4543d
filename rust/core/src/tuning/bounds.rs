//! The numbers of [`crate::bounds`].

use super::{Share, topic};

topic! {
    /// The bound that takes each job alone.
    Floor {
        /// How often the averages are moved towards the stages that decide the gaps.
        rounds: usize = 16, or [2, 0];
        /// A job is refined only while the runs of all its run counts come to no more than this.
        most_refined_runs: usize = 100, or [3];
        /// About how many cells the refining rounds may visit in all, as every search waits for them.
        most_visits: usize = 2_000_000, or [1_000];
    }
}

topic! {
    /// The relaxation that blends the stages, and prices the lots.
    Blending {
        /// Boxes lead to a proof for fewer jobs than this, so where they suit they get the round.
        fewest_jobs: usize = 12, or [1];
        /// Rounds with less effort for it are left to listing, which soon proves small instances.
        least_effort: u64 = 3_000_000, or [0];
        /// Jobs times blends. Each has a value for each corner, which comes to some hundred MB.
        most_values: usize = 700_000;
        /// A job's runs, over all its run counts, times the segments. A pivot takes their square.
        most_gaps: usize = 120, or [120, 6];
        /// The blends that prices are tuned on. More make every move slower, and prices no better.
        first_blends: usize = 70, or [12, 4];
        /// The blends of the closest bound. Past some hundreds they add little.
        most_blends: usize = 1_100, or [40, 4];
        /// No stage's share in a blend is finer than one in this many.
        finest_share: usize = 12, or [3, 1];
        /// Pivots in one program, for each run. Only a cycle takes more.
        pivots_per_run: usize = 12, or [12, 0, 1];
        /// Lots that differ by less than this share of the demand make one corner.
        same_lots: f64 = 1e-3, or [0.2];
        /// Corners kept for each side of a job; the oldest go first.
        most_corners: usize = 100, or [3];
        /// Moves of the prices before the first look for new corners.
        first_moves: usize = 8, or [1];
        /// After this many moves the bound no longer rises.
        most_moves: usize = 120, or [10];
        /// The first move of a price, in what a step is worth, if two copies differ by the demand.
        first_pace: f64 = 1.0, or [8.0];
        /// The pace is halved after this many moves, and a third after twice as many.
        halving_moves: f64 = 20.0, or [2.0];
        /// The mean prices look back over about one in this many of the moves so far.
        forgetting: f64 = 4.0, or [100.0];
        /// The most jobs that are assigned together for a move, which takes their square.
        largest_team: usize = 64, or [2];
        /// Enough jobs to be worth a thread.
        jobs_per_task: usize = 64, or [1];
        /// Changes tried at each move on the lots of a job's own cost.
        tries_per_move: u64 = 8, or [1];
        /// A bound on a job's own cost is close enough within this share of it.
        own_cost_gap: f64 = 5e-4, or [0.0, 0.1];
        /// For the whole relaxation.
        blending_time: f64 = 0.7;
        /// Of its effort and time: for tuning the prices.
        prices: Share = Share(1, 2), or [Share(1, 16)];
        /// Of its effort: for bounding the jobs' own costs.
        own_costs: Share = Share(1, 1), or [Share(1, 16)];
        /// For those costs.
        own_costs_time: f64 = 0.8;
        /// Of its effort: for the tour.
        tour: Share = Share(1, 16), or [Share(1, 256)];
        /// For that tour.
        tour_time: f64 = 0.5;
        /// Of its effort: for a bound on finer blends.
        sharpening: Share = Share(1, 1), or [Share(1, 16)];
        /// Of its effort: for making a plan of the tour.
        refitting: Share = Share(1, 4), or [Share(1, 64)];
    }
}

topic! {
    /// Dual ascent, and the tour that it leads to.
    Relaxation {
        /// Enough arcs to be worth a thread, and few enough to stop in time.
        arcs_per_task: usize = 1 << 17, or [1, 500];
        /// Tasks that each keep a whole row of their own, at most about.
        most_row_tasks: usize = 64, or [2];
        /// Rows between two looks at the clock.
        rows_per_poll: usize = 64, or [1];
        /// An ascent has stalled once a round closes no more than this share of the gap.
        least_gain: f64 = 0.01, or [0.5, 0.0001];
        /// Rounds between two attempts to drop blocks, each of which builds a new graph.
        rounds_per_drop: u64 = 5, or [2];
        /// Of a guide's effort: for the ascent.
        ascent: Share = Share(3, 4), or [Share(1, 4)];
        /// For that ascent.
        ascent_time: f64 = 0.6;
        /// Of a guide's effort: for the tour.
        tour: Share = Share(1, 4), or [Share(1, 256)];
        /// For that tour.
        tour_time: f64 = 0.4;
    }
}

topic! {
    /// Branch and bound on blocks.
    Branching {
        /// Of the effort that is left: for a branch's ascent.
        ascent: Share = Share(1, 8), or [Share(0, 1), Share(1, 1)];
        /// For that ascent.
        ascent_time: f64 = 0.3;
        /// Of the same: what the branch's tour gets even if the ascent overran.
        least_tour: Share = Share(1, 8), or [Share(1, 256)];
    }
}

topic! {
    /// The relaxation in which boxes of lots stand in for blocks.
    Boxes {
        /// With more runs than this, the boxes get too many before they are small enough to be of use.
        most_runs: usize = 4, or [5, 2];
        /// Rounds of ascent between two halvings. The potentials carry over, so few are enough.
        rounds_per_halving: u64 = 2, or [1];
        /// Each job's most promising boxes that are halved at a time.
        halved: usize = 4, or [1];
        /// One more is halved for each this many boxes, so that their number grows geometrically.
        boxes_per_extra_half: usize = 6, or [2, 100];
        /// Boxes with no more splits than this on average are listed, as halving gains nothing.
        splits_per_listed_box: f64 = 2.0, or [1.0, 8.0];
        /// They are also listed once there are no more pairs of splits than this for each unit of effort.
        listed_pairs_per_work: f64 = 10.0, or [0.0, 0.01];
    }
}

topic! {
    /// The subgradient method that tunes the rewards of the walks.
    Walks {
        /// The first move, as a share of what would close the gap if the bound were linear.
        first_pace: f64 = 0.5, or [2.0];
        /// Below this pace the bound no longer moves.
        last_pace: f64 = 0.004, or [0.3];
        /// The pace is multiplied by this after every `patience` rounds without a better bound.
        slowing: f64 = 0.7, or [0.2];
        /// See `slowing`.
        patience: u64 = 4, or [1];
        /// The share of the last direction that is kept, which damps the zigzag.
        momentum: f64 = 0.6, or [0.0];
        /// Rounds between two attempts to drop blocks; at least 2.
        rounds_per_phase: u64 = 24, or [2, 5];
        /// A round costs about as much as searching this many sets of jobs.
        sets_per_round: u64 = 16, or [1];
        /// A smaller graph is built once fewer than this share of the blocks are needed.
        worth_rebuilding: f64 = 0.75, or [1.0, 0.0];
    }
}

topic! {
    /// The exact search over sets of jobs.
    Labels {
        /// Labels are tried up to this many jobs. A set of jobs is one machine word, so at most 64.
        most_jobs: usize = 64;
        /// Up to this many jobs, a search over all sets costs no more than a few rounds of bounding.
        most_jobs_quick: usize = 6, or [0, 10];
        /// For the ascent that gives the first rewards.
        ascent: Share = Share(1, 3), or [Share(1, 16)];
        /// The same where labels are quick.
        quick_ascent: Share = Share(1, 5), or [Share(1, 16)];
        /// Tuning the rewards ends when the attempt has taken this much.
        rewards: Share = Share(1, 2), or [Share(1, 1), Share(1, 16)];
        /// An attempt needs the effort for this many tables of walks: two bounds and the search.
        least_tables: u64 = 3, or [1];
        /// A dense table of this many arcs takes 400 MB.
        most_arcs: usize = 50_000_000;
        /// Rounds of ascent for the second bound where a limit or a front leans on it.
        second_rounds: u64 = 4, or [1];
        /// The same for a tie-break, which hardly does.
        tie_break_rounds: u64 = 1, or [4];
        /// Labels in all layers of one search, which bounds its memory.
        most_labels: usize = 1 << 25;
        /// Short searches count as having this many layers, as their widest one takes the memory.
        fewest_layers: usize = 16, or [1];
        /// The fewest labels that a layer starts out with room for.
        least_width: usize = 16, or [1];
        /// A search that is past its effort halves its width at each layer, down to this.
        narrowest: usize = 8, or [1];
        /// It gives up once it has taken this much.
        overrun: Share = Share(3, 1), or [Share(1, 2), Share(1, 200)];
        /// A growing layer is cut back once it is this much over its width, as each cut takes a pass.
        excess: Share = Share(1, 2), or [Share(0, 1)];
        /// Tasks between two cuts of the growing layer.
        tasks_per_batch: usize = 16, or [1];
        /// A set with more labels than this takes long enough to look at the clock within it.
        labels_per_poll: usize = 64, or [0];
    }
}

topic! {
    /// The sieve.
    Sieve {
        /// Its work more than doubles with each job. A set of jobs has 32 bits.
        most_jobs: usize = 12, or [12, 0];
        /// The splits of all jobs, times the stages. Each takes about 60 bytes.
        most_split_stages: f64 = 3e6;
        /// It gives up once its nodes hold this many numbers, which take about 250 MB.
        most_size: usize = 30_000_000, or [30_000_000, 500];
        /// A round turns to it if it can afford this many passes over all sets of jobs.
        first_passes: u64 = 3, or [0];
        /// The spread of the first cells, as a share of the widest job's.
        first_grain: f64 = 0.25, or [2.0, 0.0];
        /// Each pass makes the cells this much finer.
        refinement: f64 = 0.7, or [0.1];
        /// Passes on exact cells before the labels. After two, both ends have seen them.
        exact_passes: usize = 2, or [1];
        /// The labels at all nodes of one search. Each takes 40 bytes.
        most_labels: usize = 8_000_000;
        /// The labels at each node in the first search,
        first_width: usize = 64, or [1];
        /// and how many times more in each further one.
        widening: usize = 8, or [2];
    }
}

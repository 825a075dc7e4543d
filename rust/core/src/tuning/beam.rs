//! The numbers of the beam, and of the menus of lots that it shares with annealing.

use super::{Share, topic};

topic! {
    /// The beam.
    Beam {
        /// The work of a pass for each job, past which a further pass does more good than a wider.
        ample_work_per_job: u64 = 30_000_000, or [5_000];
        /// Passes in a round at least, each along the sequence that the last has left.
        fewest_passes: u64 = 3, or [1];
        /// What each later pass counts for in sharing the effort, as the first have a poor sequence.
        later_pass: f64 = 1.4;
        /// The next job is one of this many,
        pending: usize = 8, or [1, 2];
        /// or of up to this many more.
        further_pending: usize = 3, or [0];
        /// The same in a short plan.
        pending_if_short: usize = 12, or [2];
        /// But a beam has no more than one, and this many for each doubling of its width.
        pending_per_doubling: f64 = 4.0, or [9.0];
        /// A plan that is worse than the best by this share of a typical loss for each job is not
        /// worth polishing.
        most_behind: f64 = 0.1;
        /// The splits from a job's menu that are on offer beside its known one.
        offers: usize = 7, or [0];
        /// How many of those are tried after each label.
        dishes: usize = 2, or [1];
        /// The further splits that are tried for each child that is among the best.
        twins: usize = 5, or [0];
        /// One that costs more by this share of a typical loss is not placed.
        dearest_twin: f64 = 0.12;
        /// Children for each label that a level keeps, as a label's rank is more exact.
        surplus: f64 = 1.2, or [3.0];
        /// A new job may still move this many jobs before it to other departures.
        unsettled: usize = 4, or [0, 1];
        /// The share of the known plan's waits that a job is expected to have. Its own show only
        /// once later jobs have pushed it.
        usual_waits: f64 = 0.8;
        /// How much of the empty room in a link's last trip counts as wasted.
        last_trip: f64 = 0.2;
        /// The share of a vehicle that a trip of a good plan wastes.
        usual_waste: f64 = 0.1, or [0.0];
        /// The last room that a count of vehicles leaves is worth this many times its share of one,
        thrift: f64 = 2.0;
        /// or up to this much more, as a vehicle is saved only by a long row of tight trips.
        further_thrift: f64 = 1.0;
        /// The share of the foreseen lateness of far jobs that is taken to come true.
        trust: f64 = 0.5;
        /// Each pass draws its own share within this factor, as the best differs between plans.
        trust_spread: f64 = 1.6;
        /// A far job's delivery may be this many jobs' time from where the sketch expects it,
        far_blur: f64 = 2.0;
        /// and a pending job's this many from where the gates do.
        near_blur: f64 = 0.4;
        /// The share of their usual time that pending jobs take, as the beam will fit them well.
        foreseen_pace: f64 = 0.95;
        /// A job that is put off by one position pays up to this share of a typical loss.
        most_put_off: f64 = 0.025;
        /// Clocks that are within this share of a job's time count as the same.
        same_clock: f64 = 0.06;
        /// The second label with the same jobs pays this share of a typical loss, and later ones
        /// more. Ranks compare labels with other jobs only roughly, so many sets must be kept.
        crowding: f64 = 0.08, or [0.0];
        /// A job is placed only if it would make the beam by taking this share of its span,
        hoped_span: f64 = 0.6;
        /// and with this share of a typical loss forgiven.
        leeway: f64 = 0.15, or [0.0];
        /// A first guess at the work for a label, for each stage.
        first_label_work: u64 = 6_000;
        /// The narrowest pass ends once it has taken this much of its effort.
        overrun: Share = Share(3, 2), or [Share(1_000, 1)];
        /// After this many labels it is measured.
        labels_measured: usize = 50, or [1];
        /// Labels at a level at most. They take about a kilobyte each, on a few levels.
        widest: usize = 10_000;
        /// Labels at all levels at most. Each leaves 12 bytes behind, and perhaps its lots.
        most_choices: usize = 2_000_000;
        /// Labels between two looks at the clock.
        labels_per_poll: usize = 16;
        /// The last labels that are evaluated exactly.
        finalists: usize = 16, or [1];
    }
}

topic! {
    /// The splits that are most worth trying for a job.
    Menus {
        /// A menu's dishes at most.
        dishes: usize = 24, or [1];
        /// The search for them starts from even lots, for this many numbers of runs.
        run_counts: usize = 6, or [0];
        /// The splits that are tried for the cheapest,
        cheap_tries: usize = 120, or [0];
        /// and for each dish that is quicker through a segment.
        quick_tries: usize = 30, or [1];
        /// A try is up to this many small changes away from the best so far.
        most_changes: usize = 3, or [1];
        /// The segments that get quick dishes.
        most_segments: usize = 3;
        /// The dishes between the cheapest and the quickest in each.
        compromises: usize = 2, or [0];
        /// Splits whose lots differ by no more than this share of the demand are one dish.
        least_difference: f64 = 0.04, or [0.5];
        /// The chance that new lots come from the menu, and not from a small change.
        from_menu: f64 = 0.5, or [1.0, 0.0];
        /// All dishes are as likely at 1, and the first ones likelier above that.
        bias: f64 = 1.5;
    }
}

//! Moves on a sequence of two jobs or more. Cut `c` lies just before position `c`.

use rand::RngExt;
use sscsync_runtime::Random;

/// `N` different numbers below `count`, in rising order. Every choice is equally likely.
pub fn distinct_places<const N: usize>(count: usize, random: &mut Random) -> [usize; N] {
    let mut places = [0; N];
    for drawn in 0..N {
        let rank = random.random_range(0..count - drawn);
        let skip = |place: usize, &taken: &usize| place + usize::from(taken <= place);
        places[drawn] = places[..drawn].iter().fold(rank, skip);
        places[..=drawn].sort_unstable();
    }
    places
}

/// Swaps the job at `position` with a neighbour. At either end there is only one to choose.
pub fn adjacent_interchange(sequence: &mut [usize], position: usize, goes_left: bool) {
    let goes_left = position + 1 == sequence.len() || (goes_left && position > 0);
    sequence.swap(position, if goes_left { position - 1 } else { position + 1 });
}

/// Swaps the two stretches between three cuts. It is the one way to replace three arcs without
/// reversing a stretch, which would change every arc inside it.
pub fn three_opt(sequence: &mut [usize], [first, middle, last]: [usize; 3]) {
    sequence[first..last].rotate_left(middle - first);
}

/// Swaps the jobs at two positions.
pub fn reciprocal_exchange(sequence: &mut [usize], [one, other]: [usize; 2]) {
    sequence.swap(one, other);
}

/// OX: the child has `keeper`'s jobs between the cuts. The others follow in `donor`'s order; both
/// reading and filling start at the second cut and wrap around.
pub fn order_crossover(keeper: &[usize], donor: &[usize], [start, end]: [usize; 2]) -> Vec<usize> {
    let mut is_kept = vec![false; keeper.iter().max().map_or(0, |job| job + 1)];
    keeper[start..end].iter().for_each(|&job| is_kept[job] = true);
    let mut child = Vec::with_capacity(keeper.len());
    child.extend(&keeper[start..end]);
    child.extend(donor[end..].iter().chain(&donor[..end]).filter(|&&job| !is_kept[job]));
    child.rotate_right(start);
    child
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;
    use sscsync_runtime::random_stream;

    use super::*;
    use crate::heuristics::tests::{has_same_jobs, seeded};

    fn after(change: impl Fn(&mut [usize])) -> [usize; 6] {
        let mut sequence = [1, 2, 3, 4, 5, 6];
        change(&mut sequence);
        sequence
    }

    /// Two orders of the same jobs, whose numbers have gaps, as they do when some are pinned.
    fn parents() -> impl Strategy<Value = (Vec<usize>, Vec<usize>)> {
        prop::sample::subsequence((0..20).collect::<Vec<_>>(), 2..12)
            .prop_flat_map(|jobs| (Just(jobs.clone()).prop_shuffle(), Just(jobs).prop_shuffle()))
    }

    fn moved(before: &[usize], after: &[usize]) -> Vec<usize> {
        (0..before.len()).filter(|&position| before[position] != after[position]).collect()
    }

    #[test]
    fn a_job_swaps_with_its_neighbour() {
        assert_eq!(after(|jobs| adjacent_interchange(jobs, 2, true)), [1, 3, 2, 4, 5, 6]);
        assert_eq!(after(|jobs| adjacent_interchange(jobs, 2, false)), [1, 2, 4, 3, 5, 6]);
        assert_eq!(after(|jobs| adjacent_interchange(jobs, 0, true)), [2, 1, 3, 4, 5, 6]);
    }

    #[test]
    fn two_stretches_change_places() {
        assert_eq!(after(|jobs| three_opt(jobs, [1, 3, 6])), [1, 4, 5, 6, 2, 3]);
    }

    #[test]
    fn two_jobs_change_places() {
        assert_eq!(after(|jobs| reciprocal_exchange(jobs, [1, 4])), [1, 5, 3, 4, 2, 6]);
    }

    #[test]
    fn a_child_has_one_parents_stretch_and_the_others_order() {
        let child = order_crossover(&[1, 2, 3, 4, 5, 6], &[3, 6, 5, 1, 4, 2], [2, 4]);
        assert_eq!(child, [5, 1, 3, 4, 2, 6]);
    }

    #[test]
    fn every_choice_of_places_is_drawn() {
        let random = &mut random_stream(0, 0);
        let drawn: BTreeSet<[usize; 3]> = (0..200).map(|_| distinct_places(4, random)).collect();
        assert_eq!(drawn, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].into());
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn adjacent_interchange_moves_two_neighbours(
            (jobs, _) in parents(),
            position: usize,
            goes_left: bool,
        ) {
            let mut changed = jobs.clone();
            adjacent_interchange(&mut changed, position % jobs.len(), goes_left);
            prop_assert!(has_same_jobs(&jobs, &changed));
            prop_assert!(matches!(moved(&jobs, &changed)[..], [left, right] if left + 1 == right));
        }

        #[test]
        fn three_opt_replaces_three_arcs((jobs, _) in parents(), seed: u64) {
            let mut changed = jobs.clone();
            three_opt(&mut changed, distinct_places(jobs.len() + 1, &mut random_stream(seed, 0)));
            let arcs = |jobs: &[usize]| -> BTreeSet<_> {
                let tour = [&[usize::MAX], jobs, &[usize::MAX]].concat();
                tour.windows(2).map(<[usize]>::to_vec).collect()
            };
            prop_assert!(has_same_jobs(&jobs, &changed));
            prop_assert_eq!(arcs(&jobs).difference(&arcs(&changed)).count(), 3);
        }

        #[test]
        fn reciprocal_exchange_moves_two_jobs((jobs, _) in parents(), seed: u64) {
            let places = distinct_places(jobs.len(), &mut random_stream(seed, 0));
            let mut changed = jobs.clone();
            reciprocal_exchange(&mut changed, places);
            prop_assert!(has_same_jobs(&jobs, &changed));
            prop_assert_eq!(moved(&jobs, &changed), places);
        }

        #[test]
        fn order_crossover_keeps_the_jobs_and_the_stretch((keeper, donor) in parents(), seed: u64) {
            let [start, end] = distinct_places(keeper.len() + 1, &mut random_stream(seed, 0));
            let child = order_crossover(&keeper, &donor, [start, end]);
            prop_assert!(has_same_jobs(&keeper, &child));
            prop_assert_eq!(&child[start..end], &keeper[start..end]);
        }
    }
}

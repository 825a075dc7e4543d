//! Equal lots, the binary change and the lot crossover.

use rand::RngExt;
use sscsync_runtime::Random;

use crate::model::LotSpace;

/// Equal lots for the most runs. The last run takes the remainder, and passes on to the runs
/// before it what would take it past the largest lot.
pub fn equal_lots(space: &LotSpace) -> Vec<u64> {
    let runs = space.max_runs as u64;
    let mut lots = vec![space.total / runs; space.max_runs];
    let mut remainder = space.total % runs;
    for lot in lots.iter_mut().rev() {
        let extra = remainder.min(space.most - *lot);
        *lot += extra;
        remainder -= extra;
    }
    lots
}

/// Two different runs of a job: one gives 2^bit steps, and the other takes them.
#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    /// The run that gives.
    pub from: usize,
    /// The run that takes.
    pub to: usize,
}

impl Transfer {
    fn draw(runs: usize, random: &mut Random) -> Self {
        let from = random.random_range(0..runs);
        Self { from, to: (from + random.random_range(1..runs)) % runs }
    }

    fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    /// Every bit below this number leaves both lots in their range, and no other does.
    pub fn bits(self, space: &LotSpace, lots: &[u64]) -> u32 {
        let room = (lots[self.from] - space.least).min(space.most - lots[self.to]);
        u64::BITS - room.leading_zeros()
    }

    /// Moves 2^`bit` steps.
    pub fn apply(self, lots: &mut [u64], bit: u32) {
        lots[self.from] -= 1 << bit;
        lots[self.to] += 1 << bit;
    }

    /// Like [`Self::bits`], for [`Self::cross`].
    pub fn crossing_bits(self, space: &LotSpace, one: &[u64], other: &[u64]) -> u32 {
        self.bits(space, one).min(self.reversed().bits(space, other))
    }

    /// Moves 2^`bit` steps in `one`, and as many the opposite way in `other`.
    pub fn cross(self, one: &mut [u64], other: &mut [u64], bit: u32) {
        self.apply(one, bit);
        self.reversed().apply(other, bit);
    }
}

/// Whether there is another valid split into as many runs.
pub fn can_change(space: &LotSpace, lots: &[u64]) -> bool {
    lots.len() > 1
        && lots.iter().any(|&lot| lot > space.least)
        && lots.iter().any(|&lot| lot < space.most)
}

/// A random transfer. Drawing among the bits that fit is the same as drawing until one does.
pub fn binary_change(space: &LotSpace, lots: &mut [u64], random: &mut Random) {
    let transfer = Transfer::draw(lots.len(), random);
    if let bits @ 1.. = transfer.bits(space, lots) {
        transfer.apply(lots, random.random_range(0..bits));
    }
}

/// A random transfer in one parent's lots for a job, and its opposite in the other's.
pub fn lot_crossover(space: &LotSpace, one: &mut [u64], other: &mut [u64], random: &mut Random) {
    let transfer = Transfer::draw(one.len(), random);
    if let bits @ 1.. = transfer.crossing_bits(space, one, other) {
        transfer.cross(one, other, random.random_range(0..bits));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use sscsync_runtime::random_stream;

    use super::*;
    use crate::heuristics::tests::seeded;

    const SPACE: LotSpace =
        LotSpace { step: 1, total: 50, least: 1, most: 50, min_runs: 3, max_runs: 3 };

    /// A split, small or huge, with rules that it only just keeps.
    fn splits() -> impl Strategy<Value = (LotSpace, Vec<u64>)> {
        let lots = prop::collection::vec(prop_oneof![4 => 1..9u64, 1 => 1..1u64 << 37], 2..6);
        (lots, 0..4u64, 0..4u64).prop_map(|(lots, below, above)| {
            let least = lots.iter().min().unwrap().saturating_sub(below).max(1);
            let (most, runs) = (lots.iter().max().unwrap() + above, lots.len());
            let total = lots.iter().sum();
            (LotSpace { step: 1, total, least, most, min_runs: runs, max_runs: runs }, lots)
        })
    }

    #[test]
    fn the_last_run_takes_the_remainder() {
        assert_eq!(equal_lots(&SPACE), [16, 16, 18]);
        assert_eq!(equal_lots(&LotSpace { most: 17, ..SPACE }), [16, 17, 17]);
    }

    #[test]
    fn a_transfer_moves_a_power_of_two_and_empties_no_run() {
        let (transfer, mut lots) = (Transfer { from: 0, to: 2 }, [16, 16, 18]);
        assert_eq!(transfer.bits(&SPACE, &lots), 4);
        transfer.apply(&mut lots, 2);
        assert_eq!(lots, [12, 16, 22]);
    }

    #[test]
    fn crossing_moves_the_parents_opposite_ways() {
        let (transfer, mut one, mut other) =
            (Transfer { from: 0, to: 2 }, [16, 16, 18], [25, 20, 5]);
        assert_eq!(transfer.crossing_bits(&SPACE, &one, &other), 3);
        transfer.cross(&mut one, &mut other, 1);
        assert_eq!((one, other), ([14, 16, 20], [27, 20, 3]));
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn equal_lots_are_valid((space, _) in splits()) {
            prop_assert!(space.contains(&equal_lots(&space)));
        }

        #[test]
        fn binary_changes_are_valid_and_alter_whatever_can_change(
            (space, first) in splits(),
            seed: u64,
        ) {
            let (random, mut has_changed) = (&mut random_stream(seed, 0), false);
            let mut lots = first.clone();
            for _ in 0..200 {
                let before = lots.clone();
                binary_change(&space, &mut lots, random);
                let moved: u64 = lots.iter().zip(before).map(|(&a, b)| a.saturating_sub(b)).sum();
                prop_assert!(space.contains(&lots) && moved.count_ones() <= 1);
                has_changed |= moved > 0;
            }
            prop_assert_eq!(has_changed, can_change(&space, &first));
        }

        #[test]
        fn lot_crossover_is_valid_and_keeps_the_parents_sums(
            (space, mut one) in splits(),
            seed: u64,
        ) {
            let (random, mut other) = (&mut random_stream(seed, 0), equal_lots(&space));
            let sums =
                |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| a + b).collect::<Vec<_>>();
            let before = sums(&one, &other);
            for _ in 0..20 {
                lot_crossover(&space, &mut one, &mut other, random);
                prop_assert!(space.contains(&one) && space.contains(&other));
                prop_assert_eq!(&sums(&one, &other), &before);
            }
        }
    }
}

//! Moves on a lineup, priced by joining the summaries of its rows.
//!
//! A move puts a few rows of the sequence in another order, and each row then comes earlier or
//! later as a whole. A row's lateness is convex in that shift, so its tangents bound it in constant
//! time. They turn nearly all moves down. Only the rest are summed job by job.

use std::ops::Range;

use super::lineup::{Exchange, Lineup};
use crate::dated::gauge::Gauge;
use crate::score::{larger, smaller};
use crate::tuning::Tuning;
use crate::tuning::tolerance::ROUNDING;

impl Lineup<'_> {
    /// A move that looks better, and gives the node before `cut` one of the followers that stand at
    /// `positions`, or makes its present follower change places with another node.
    pub fn better_move(
        &mut self,
        cut: usize,
        positions: &[usize],
        gauge: &Gauge,
        tuning: &Tuning,
    ) -> Option<Exchange> {
        let (lineup, weight, mut work) = (&*self, gauge.weights.cost, 0);
        let found = match self.shapes.has_releases {
            true => Scan::<true> { lineup, weight, tuning, work: &mut work }.at(cut, positions),
            false => Scan::<false> { lineup, weight, tuning, work: &mut work }.at(cut, positions),
        };
        self.work += work;
        found
    }
}

/// A look through the moves at one cut.
struct Scan<'a, const HAS_RELEASES: bool> {
    lineup: &'a Lineup<'a>,
    /// The gauge's weight of cost.
    weight: f64,
    tuning: &'a Tuning,
    work: &'a mut u64,
}

impl<const HAS_RELEASES: bool> Scan<'_, HAS_RELEASES> {
    fn at(&mut self, cut: usize, positions: &[usize]) -> Option<Exchange> {
        let (free, reach) = (&self.lineup.free, self.tuning.lineup.reach);
        if cut < free.start {
            return None;
        }
        let within = free.start.max(cut.saturating_sub(reach))..free.end.min(cut + reach) + 1;
        let mut followers =
            positions.iter().filter(|&&to| within.contains(&to) && to != cut && to + 1 != cut);
        let found = followers.find_map(|&to| self.joining(cut, to));
        found.or_else(|| within.into_iter().find_map(|other| self.swapping(cut, other)))
    }

    /// The moves of two neighbouring rows that put the node at `to` right after the one before `cut`.
    fn joining(&mut self, cut: usize, to: usize) -> Option<Exchange> {
        if to < cut {
            return self.first_better(to + 1..cut, |middle| [to, middle, cut]);
        }
        let (free, tuning) = (&self.lineup.free, &self.tuning.lineup);
        let reach = if to == cut + 1 { tuning.single_reach } else { tuning.reach };
        let earlier = free.start.max(cut.saturating_sub(reach))..cut;
        self.first_better(to + 1..free.end.min(to + reach) + 1, |end| [cut, to, end])
            .or_else(|| self.first_better(earlier, |first| [first, cut, to]))
    }

    /// The move in which the nodes at two positions change places across others.
    #[inline(always)]
    fn swapping(&mut self, one: usize, other: usize) -> Option<Exchange> {
        let (early, late, last) = (one.min(other), one.max(other), self.lineup.free.end);
        let (front, back) = (early..early + 1, late..late + 1);
        *self.work += 8;
        let rows = [back.clone(), front.end..back.start, front.clone(), back.end..last + 1];
        (front.end < back.start && back.end <= last && self.is_better(early, rows))
            .then_some(Exchange { front, back })
    }

    /// Tries the moves in which two neighbouring rows change places, each given by its three cuts.
    #[inline(always)]
    fn first_better(
        &mut self,
        choices: Range<usize>,
        cuts: impl Fn(usize) -> [usize; 3],
    ) -> Option<Exchange> {
        *self.work += 10 + 4 * choices.len() as u64;
        for [first, middle, end] in choices.map(cuts) {
            if self.is_better(first, [middle..end, first..middle, end..self.lineup.free.end + 1]) {
                return Some(Exchange { front: first..middle, back: middle..end });
            }
        }
        None
    }

    /// Whether the rows, put in this order from position `first` on, may lower the gauge.
    #[inline(always)]
    fn is_better<const ROWS: usize>(&mut self, first: usize, rows: [Range<usize>; ROWS]) -> bool {
        let Lineup { shapes, cuts, unseen, value, .. } = self.lineup;
        let (mut node, mut end) = (cuts[first].before, cuts[first].end_before);
        let (mut added, mut shifts) = (ROUNDING * value - unseen, [(0.0, 0.0); ROWS]);
        for number in 0..ROWS {
            let (head, foot) = (&cuts[rows[number].start], &cuts[rows[number].end]);
            let arc = shapes.arc(node as usize, head.after as usize);
            let mut shift = end + arc.time - head.end_after;
            if HAS_RELEASES {
                // Waits inside a row take up a delay, and can only lessen a gain.
                shift =
                    larger(shift, shapes.nodes[head.after as usize].earliest_end - head.end_after);
                shift = larger(shift - (foot.idle_before - head.idle_after), smaller(shift, 0.0));
            }
            let tangent = larger(shift * (foot.rate - head.rate), head.penalty - foot.penalty);
            added += self.weight * arc.cost - head.arc + tangent;
            (node, end, shifts[number]) = (foot.before, foot.end_before + shift, (shift, tangent));
        }
        added < 0.0 && self.is_still_better(added, rows, shifts)
    }

    /// Tries each row's further tangents, and then its whole lateness, in the place of the first.
    #[inline(never)]
    fn is_still_better<const ROWS: usize>(
        &mut self,
        mut added: f64,
        rows: [Range<usize>; ROWS],
        mut shifts: [(f64, f64); ROWS],
    ) -> bool {
        let Lineup { cuts, tangents, lateness, rates, .. } = self.lineup;
        let old = |row: &Range<usize>| cuts[row.end].penalty - cuts[row.start].penalty;
        *self.work += 12;
        for number in 0..ROWS {
            let (row, (shift, known)) = (&rows[number], shifts[number]);
            let (head, foot) = (&tangents[row.start], &tangents[row.end]);
            let at = |lane: usize| {
                foot.values[lane] - head.values[lane]
                    + shift * (foot.slopes[lane] - head.slopes[lane])
            };
            shifts[number].1 =
                larger(known, larger(larger(at(0), at(1)), larger(at(2), at(3))) - old(row));
            added += shifts[number].1 - known;
        }
        added < 0.0
            && (0..ROWS).all(|number| {
                let (row, (shift, known)) = (&rows[number], shifts[number]);
                *self.work += 10 + row.len() as u64 / 2;
                added +=
                    penalty(&lateness[row.clone()], &rates[row.clone()], shift) - old(row) - known;
                added < 0.0
            })
    }
}

/// What a row's lateness adds to the gauge if all of it comes `shift` later.
#[inline(always)]
fn penalty(lateness: &[f64], rates: &[f64], shift: f64) -> f64 {
    let ((lateness, odd_lateness), (rates, odd_rates)) =
        (lateness.as_chunks::<4>(), rates.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (lateness, rates) in lateness.iter().zip(rates) {
        for lane in 0..4 {
            sums[lane] += rates[lane] * larger(lateness[lane] + shift, 0.0);
        }
    }
    let odd =
        odd_lateness.iter().zip(odd_rates).map(|(late, rate)| rate * larger(late + shift, 0.0));
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + odd.sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dated::Floors;
    use crate::dated::timed::Shapes;
    use crate::goal::Goal;
    use crate::testing::{Case, Shape};

    #[test]
    fn no_better_move_is_turned_down_and_most_others_are() {
        let (mut better, mut passed) = (0, 0);
        for case in (0..60).map(|seed| Case::dated(seed, Shape { jobs: 9, ..Shape::TINY }, true)) {
            let (problem, start) = (&case.problem(), case.request().first_solution());
            let goal = Goal::cost((case.seed % 2) as f64, None);
            let gauge = &Gauge::new(problem, &Floors::new(problem), goal, start.figures());
            let shapes =
                Shapes::new(problem, start.plan.lots.iter().cloned().enumerate(), &case.control)
                    .unwrap();
            let mut lineup = Lineup::new(problem, &shapes, &start.plan);
            lineup.refresh(1, gauge);
            let cuts = (1..11)
                .flat_map(|a| (a + 1..11).flat_map(move |b| (b + 1..11).map(move |c| [a, b, c])));
            for [first, middle, end] in cuts {
                let mut scan = Scan::<true> {
                    lineup: &lineup,
                    weight: gauge.weights.cost,
                    tuning: &case.tuning,
                    work: &mut 0,
                };
                let (passes, old) =
                    (scan.is_better(first, [middle..end, first..middle, end..11]), lineup.value);
                let undo = lineup.make(Exchange { front: first..middle, back: middle..end }, gauge);
                let is_better = lineup.value < old * (1.0 - 1e-9);
                assert!(passes || !is_better, "{}", case.seed);
                (better, passed) = (better + usize::from(is_better), passed + usize::from(passes));
                lineup.make(undo, gauge);
            }
        }
        assert!(better > 500 && passed < 2 * better, "{passed} passed, {better} better");
    }
}

//! The moves on a calendar. Most are short, and some aim at a family or at a departure.

use std::ops::Range;

use rand::RngExt;
use sscsync_runtime::Random;

use super::timeline::{Stop, Timeline};
use crate::dated::Floors;

/// A new order for a row of positions, and perhaps new lots for one of their jobs.
#[derive(Default)]
pub(super) struct Move {
    first: usize,
    /// For each position of the row: where its job comes from.
    pub sources: Vec<usize>,
    /// The position that the job with new lots comes from.
    relotted: Option<usize>,
    lots: Vec<u64>,
}

impl Move {
    pub fn positions(&self) -> Range<usize> {
        self.first..self.first + self.sources.len()
    }

    /// Where the job that the move puts at `position` comes from.
    #[inline]
    pub fn source(&self, position: usize) -> usize {
        self.sources.get(position - self.first).copied().unwrap_or(position)
    }

    /// What its new lots add to the cost that does not depend on the clock.
    pub fn lots_cost(&self, stops: &[Stop], floors: &Floors) -> f64 {
        self.relotted.map(|source| &stops[source].placement).map_or(0.0, |old| {
            floors.least_cost_with(old.job, &self.lots) - floors.least_cost_with(old.job, &old.lots)
        })
    }

    /// The job that the move puts at `position`, and its lots.
    #[inline]
    pub fn job_at<'a>(&'a self, position: usize, stops: &'a [Stop]) -> (usize, &'a [u64]) {
        let source = self.source(position);
        let placement = &stops[source].placement;
        (placement.job, if self.relotted == Some(source) { &self.lots } else { &placement.lots })
    }

    fn reorder(&mut self, first: usize, sources: impl Iterator<Item = usize>) {
        (self.first, self.relotted) = (first, None);
        self.sources.clear();
        self.sources.extend(sources);
    }

    /// Makes the jobs at `early` and those at `late` change places.
    fn exchange(&mut self, early: Range<usize>, late: Range<usize>) {
        self.reorder(early.start, late.clone().chain(early.end..late.start).chain(early));
    }
}

impl Timeline<'_> {
    /// Draws the next move, and says whether it found one.
    pub(super) fn draw_move(&mut self, random: &mut Random) -> bool {
        let (problem, jobs) = (self.problem, self.stops.len());
        let (tuning, position) = (&problem.tuning.moves, random.random_range(0..jobs));
        let has_free_lots = problem.fixed_lots[self.stops[position].placement.job].is_none();
        let may_move = position >= problem.pinned && problem.has_choice_of_sequence();
        if has_free_lots && (!may_move || random.random_bool(tuning.lots)) {
            self.next.reorder(position, position..position + 1);
            return self.draw_lots(position, random);
        }
        if !may_move {
            return false;
        }
        let other = self.draw_partner(position, random);
        let (early, late) = (position.min(other), position.max(other));
        let mut length = || 1 + geometric(tuning.longer_row, random);
        let (first_length, second_length) = (length(), length());
        let front = early..late.min(early + first_length);
        let back = front.end.max((late + 1).saturating_sub(second_length))..late + 1;
        if random.random_bool(tuning.swaps) {
            self.next.exchange(front, back);
        } else if position == early {
            self.next.exchange(front.clone(), front.end..late + 1);
        } else {
            self.next.exchange(early..back.start, back);
        }
        if has_free_lots && random.random_bool(tuning.lots_too) {
            self.draw_lots(position, random);
        }
        true
    }

    fn draw_lots(&mut self, position: usize, random: &mut Random) -> bool {
        let placement = &self.stops[position].placement;
        self.next.relotted = Some(position);
        self.next.lots.clone_from(&placement.lots);
        self.sketch.menus.vary(placement.job, &mut self.next.lots, random)
    }

    /// Another free position: mostly a near one, and often the nearest beyond that whose job is of
    /// the same family, or takes another departure.
    fn draw_partner(&self, position: usize, random: &mut Random) -> usize {
        let (tuning, free) = (&self.problem.tuning.moves, self.problem.pinned..self.stops.len());
        let goes_later =
            position == free.start || (position + 1 < free.end && random.random_bool(0.5));
        let room = if goes_later { free.end - 1 - position } else { position - free.start };
        let at =
            |distance: usize| if goes_later { position + distance } else { position - distance };
        let distance = 1 + geometric(tuning.farther, random) % room;
        let family =
            |position: usize| self.problem.chain.route(self.stops[position].placement.job).family;
        let trip =
            |position: usize| self.stops[position].finish.loads.first().map(|load| load.trip);
        let mut beyond = (distance..=room.min(distance + tuning.aimed_reach)).map(at);
        let aim = random.random::<f64>();
        let aimed = if aim < tuning.to_family {
            beyond.find(|&other| family(other) == family(position))
        } else if aim < tuning.to_family + tuning.to_departure {
            beyond.find(|&other| trip(other) != trip(position))
        } else {
            None
        };
        aimed.unwrap_or(at(distance))
    }
}

/// How often in a row an event of this chance comes up.
fn geometric(chance: f64, random: &mut Random) -> usize {
    std::iter::repeat_with(|| random.random_bool(chance)).take_while(|&again| again).count()
}

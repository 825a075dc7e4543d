//! Ever closer looks at a move, so that most are turned down before they are priced in full.

use std::ops::Range;

use rand::RngExt;
use sscsync_runtime::Random;

use super::timeline::{Priced, Stop, Timeline};
use crate::dated::cooling::Landscape;
use crate::dated::gauge::Gauge;
use crate::model::Plan;
use crate::score::Figures;

impl Landscape for Timeline<'_> {
    fn figures(&self) -> Figures {
        self.figures
    }

    fn plan(&self) -> Plan {
        Plan::of(self.stops.iter().map(|stop| (stop.placement.job, stop.placement.lots.clone())))
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn try_move(&mut self, gauge: &Gauge, allowance: f64, random: &mut Random) -> bool {
        let tuning = &self.problem.tuning.moves;
        self.work += 100;
        if !self.draw_move(random) {
            return false;
        }
        // Lots are many and alike. As hot as the sequence, they would hide how good that is.
        let keeps_order = self.next.positions().len() == 1 && self.problem.has_choice_of_sequence();
        let allowance = if keeps_order { tuning.lots_heat * allowance } else { allowance };
        // With no upper limit to the leeway, no move is ruled out for good.
        let leeway = -tuning.leeway * gauge.typical_loss * (1.0 - random.random::<f64>()).ln();
        self.price(gauge, allowance, leeway).map(|priced| self.keep(priced)).is_some()
    }
}

impl Timeline<'_> {
    /// What the sketch expects the next move to add to the gauge, its lots aside.
    fn sketched(&mut self, gauge: &Gauge) -> f64 {
        let (chain, changed) = (self.problem.chain, self.next.positions());
        let job = |position: usize| self.stops[position].placement.job;
        let first = changed.start.checked_sub(1).map(job);
        let (mut before, mut clock, mut added) = (first, 0.0, 0.0);
        let reach = changed.start..self.stops.len().min(changed.end + 1);
        self.clocks.clear();
        for position in reach.clone() {
            let arc = self.sketch.arc(before.replace(job(position)), job(position));
            clock += arc.time;
            added -= gauge.weights.cost * arc.cost;
            self.clocks.push(clock);
        }
        (before, clock) = (first, 0.0);
        for source in reach.clone().map(|position| self.next.source(position)) {
            let arc = self.sketch.arc(before.replace(job(source)), job(source));
            clock += arc.time;
            let (route, old) = (chain.route(job(source)), self.stops[source].placement.delivery);
            let penalty = |at| {
                gauge.weights.cost * route.lateness_cost(at)
                    + gauge.overdue.price * route.overdue(at)
            };
            let new = old + clock - self.clocks[source - changed.start];
            added += gauge.weights.cost * arc.cost + penalty(new) - penalty(old);
        }
        self.work += 30 * reach.len() as u64;
        added + (clock - self.clocks[reach.len() - 1]) * self.delay_price(gauge, reach.end)
    }

    /// Prices the next move, unless it looks set to add more than `allowance`. `leeway` is how much
    /// better it may turn out than it first looks; each closer look is given less.
    fn price(&mut self, gauge: &Gauge, allowance: f64, leeway: f64) -> Option<Priced> {
        let (tuning, changed) = (&self.problem.tuning.moves, self.next.positions());
        let lots = self.next.lots_cost(&self.stops, self.sketch.menus.floors) * gauge.weights.cost;
        let sketched = if changed.len() > 1 { self.sketched(gauge) } else { 0.0 };
        let first_leeway = if changed.len() > 1 { leeway } else { tuning.lots_leeway * leeway };
        if lots + sketched > allowance + first_leeway {
            return None;
        }
        let ceiling = gauge.value(self.figures) + allowance;
        let (mut end, mut lookahead) = (changed.start, tuning.first_lookahead);
        loop {
            let is_all;
            (end, is_all) = self.place(end..self.stops.len().min(changed.end + lookahead));
            let placed = changed.start..end;
            let ceiling = if is_all { ceiling } else { ceiling - self.held_up(gauge, end) };
            if gauge.value(self.settled(placed.clone())) + lots
                > ceiling + tuning.placed_leeway * leeway
            {
                return None;
            }
            if is_all
                || (lookahead == tuning.first_lookahead
                    && self.stops.len() - end > tuning.least_rest)
            {
                let (first_finished, figures) = self.finish(placed.clone());
                let room =
                    if allowance > 0.0 { self.trips.added_room(self.problem.chain) } else { 0.0 };
                let value = gauge.value(figures) - tuning.room * gauge.weights.cost * room;
                if is_all {
                    return (value <= ceiling).then_some(Priced {
                        first_finished,
                        placed,
                        figures,
                    });
                }
                if value > ceiling + tuning.finished_leeway * leeway {
                    return None;
                }
            }
            lookahead = tuning.lookahead_growth * lookahead + 1;
        }
    }

    /// The figures as far as they are known once the jobs at `placed` are placed.
    fn settled(&mut self, placed: Range<usize>) -> Figures {
        let total =
            |stops: &[Stop]| stops[placed.clone()].iter().map(|s| s.settled_cost).sum::<f64>();
        let cost = self.figures.score.cost + total(&self.trial) - total(&self.stops);
        let mut figures = self.deliveries(placed);
        figures.score.cost = cost;
        figures
    }

    /// What the gauge is expected to gain from the jobs after `end`, which the move holds up.
    fn held_up(&mut self, gauge: &Gauge, end: usize) -> f64 {
        let delay = self.sketch.progress(&self.trial[end - 1].lines)
            - self.sketch.progress(&self.stops[end - 1].lines);
        self.work += 60;
        delay * self.delay_price(gauge, end)
    }

    /// What it adds to the gauge to hold up the jobs from `first` on by a unit of time.
    fn delay_price(&mut self, gauge: &Gauge, first: usize) -> f64 {
        self.work += (self.stops.len() - first) as u64 / 2;
        let (rates, firm) = self.stops[first..].iter().fold((0.0, 0.0), |(rates, firm), stop| {
            (rates + stop.late_rate, firm + f64::from(u8::from(stop.placement.overdue > 0.0)))
        });
        gauge.weights.time + gauge.weights.cost * rates + gauge.overdue.price * firm
    }
}

//! The one transition: a job is placed on the lines' state, and delivered as early as it can be.

use std::ops::Range;

use super::placement::{Booking, Placement, Slot};
use crate::model::{Calendar, Chain, Line, Plan, Route, Visit, slack};
use crate::score::{Score, real};

impl Chain {
    /// The lines of all stages in turn, before the first job.
    pub(crate) fn first_state(&self) -> Vec<Line> {
        self.dates.stages.iter().flat_map(|stage| stage.lines.iter().copied()).collect()
    }

    /// Places the job that `placement` is assigned, and brings `lines` up to date. This settles
    /// its lines and its delivery.
    pub(crate) fn place(&self, lines: &mut [Line], placement: &mut Placement) {
        let route = self.route(placement.job);
        let (runs, visits) = (placement.lots.len(), route.visits.len());
        placement.bookings.resize(visits, Booking::default());
        placement.slots.resize(runs * visits, Slot::default());
        placement.overdue = 0.0;
        for segment in &route.segments {
            for run in 0..runs {
                self.start_early(route, lines, placement, segment.clone(), run);
            }
            placement.overdue += self.ship(route, placement, segment.end - 1);
        }
        self.pull(route, placement);
        placement.delivery = placement.last_slot(visits - 1).arrives;
        placement.overdue += route.overdue(placement.delivery);
        self.occupy(lines, placement);
    }

    /// Brings `lines` up to date for a job that is placed.
    #[inline]
    pub(crate) fn occupy(&self, lines: &mut [Line], placement: &Placement) {
        let family = self.route(placement.job).family;
        for (visit, booking) in placement.bookings.iter().enumerate() {
            lines[booking.line] = Line { free_from: placement.last_slot(visit).end, family };
        }
    }

    /// Places the jobs of `plan` in turn.
    pub(crate) fn place_all(&self, plan: &Plan) -> Vec<Placement> {
        let mut lines = self.first_state();
        let place = |&job: &usize| {
            let mut placement = Placement::default();
            placement.assign(job, &plan.lots[job]);
            self.place(&mut lines, &mut placement);
            placement
        };
        plan.sequence.iter().map(place).collect()
    }

    /// Starts one run at each stage of a segment as soon as it can, and then closes up its waits.
    #[inline]
    fn start_early(
        &self,
        route: &Route,
        lines: &[Line],
        placement: &mut Placement,
        segment: Range<usize>,
        run: usize,
    ) {
        let (lot, rates) = (real(placement.lots[run]), route.rates(run));
        let supplier = segment.start.checked_sub(1);
        let mut arrival = supplier.map_or(route.release, |at| placement.slot(run, at).arrives);
        let mut waits = false;
        for at in segment.clone() {
            let (visit, setup) = (&route.visits[at], rates[at].setup_time);
            let (calendar, work) = (self.calendar(visit), rates[at].step_time * lot);
            let slot = if run == 0 {
                let wanted = Slot { setup, work, start: arrival, ..Slot::default() };
                let (booking, slot) = self.book(route.family, visit, lines, wanted);
                placement.bookings[at] = booking;
                slot
            } else {
                fitted(calendar, placement.slot(run - 1, at).end, setup, arrival, work)
            };
            waits |= at > segment.start && slot.start > arrival;
            arrival = slot.end + visit.link_time;
            placement.slots[run * route.visits.len() + at] = slot;
        }
        if waits {
            placement.bookings[segment.clone()].iter_mut().for_each(|b| b.cap = f64::INFINITY);
            let end = placement.slot(run, segment.end - 1).end;
            self.postpone(route, placement, segment, run, end);
        }
    }

    /// The line on which a job's first run starts earliest; on a tie, the one with the shorter
    /// changeover, then the cheaper, then the first.
    #[inline]
    fn book(&self, family: u32, visit: &Visit, lines: &[Line], wanted: Slot) -> (Booking, Slot) {
        let on = |line: usize| {
            let Line { free_from, family: previous } = lines[line];
            let changeover = self.changeover(visit, previous, family);
            let booking = Booking { line, changeover, cap: f64::INFINITY };
            let setup = wanted.setup + changeover.time;
            (booking, fitted(self.calendar(visit), free_from, setup, wanted.start, wanted.work))
        };
        let mut best = on(visit.first_line);
        for other in (1..visit.line_count).map(|line| on(visit.first_line + line)) {
            let changeover = |booking: &Booking| (booking.changeover.time, booking.changeover.cost);
            let (gain, tie) = (best.1.start - other.1.start, slack(best.1.start));
            if gain > tie || (gain >= -tie && changeover(&other.0) < changeover(&best.0)) {
                best = other;
            }
        }
        best
    }

    /// Its time, and its cost beside what that time costs.
    #[inline]
    pub(crate) fn changeover(&self, visit: &Visit, from: u32, to: u32) -> Score {
        if !visit.changes_over {
            return Score::default();
        }
        Score {
            time: self.changeovers.at(visit.stage, from, to),
            cost: self.changeover_costs.at(visit.stage, from, to),
        }
    }

    /// Holds back the segments before bulk links that have no queue, so that each shipment arrives
    /// as the next segment starts.
    #[inline]
    fn pull(&self, route: &Route, placement: &mut Placement) {
        for segment in route.segments.iter().rev().skip(1) {
            let link = &route.visits[segment.end - 1];
            if link.has_queue {
                continue;
            }
            let leaves = placement.slot(0, segment.end).start - link.link_time;
            placement.bookings[segment.clone()].iter_mut().for_each(|b| b.cap = f64::INFINITY);
            for run in (0..placement.lots.len()).rev() {
                self.postpone(route, placement, segment.clone(), run, leaves);
                self.cap_at_setups(route, placement, segment.clone(), run);
            }
        }
    }

    /// The work of placing a job, or of making it just in time and charging it.
    pub(crate) fn placing_work(&self, placement: &Placement) -> u64 {
        (40 + 32 * placement.bookings.len() + 48 * placement.slots.len()) as u64
    }
}

/// A run that starts as soon as its goods are there and its line has done the setup.
#[inline(always)]
fn fitted(calendar: &Calendar, free_from: f64, setup: f64, arrival: f64, work: f64) -> Slot {
    let (start, end) = calendar.fit_after(free_from, setup, arrival, work);
    Slot { setup, work, start, end, ..Slot::default() }
}

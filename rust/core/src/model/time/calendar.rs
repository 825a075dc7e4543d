//! When a stage works. Work pauses while it is closed, and work of length 0 needs no open moment.

use std::sync::Arc;

use super::ruler::Ruler;
use super::{Repeat, slack};
use crate::score::{larger, smaller};

/// A stage's open time.
#[derive(Clone, Debug, Default)]
pub struct Calendar(Option<Arc<Table>>);

#[derive(Clone, Copy, Debug)]
struct Shift {
    start: f64,
    end: f64,
    /// The open time before it.
    open_before: f64,
}

#[derive(Clone, Debug)]
struct Table {
    shifts: Vec<Shift>,
    ends: Ruler,
    /// The open time until each shift's end.
    open_until: Ruler,
    /// The open time before time 0.
    open_before_start: f64,
    /// Moments from here on are folded back, and so is open time from `folds_from_open` on.
    folds_from: f64,
    folds_from_open: f64,
    /// The period on the clock, and in open time.
    repeats: Option<(Repeat, Repeat)>,
}

impl Calendar {
    /// Takes at least one interval, in rising order and none overlapping. Either the last never
    /// ends, or some lie in the first period of `repeat` and none reaches past it.
    pub fn new(mut open: Vec<(f64, f64)>, repeat: Option<Repeat>) -> Self {
        let mut folds_from = f64::INFINITY;
        if let Some(repeat) = repeat {
            let in_period = open.iter().filter(|shift| shift.1 > repeat.from);
            let pattern: Vec<_> = in_period.map(|&(a, b)| (a.max(repeat.from), b)).collect();
            for later in repeat.copies(open.len(), pattern.len()) {
                open.extend(pattern.iter().map(|&(start, end)| (start + later, end + later)));
                folds_from = repeat.from + later;
            }
        }
        let mut total = 0.0;
        let shift = |(start, end): (f64, f64)| {
            let open_before = total;
            total += end - start;
            Shift { start, end, open_before }
        };
        let shifts: Vec<Shift> = open.into_iter().map(shift).collect();
        let mut table = Table {
            ends: Ruler::new(shifts.iter().map(|shift| shift.end)),
            open_until: Ruler::new(shifts.iter().map(|s| s.open_before + (s.end - s.start))),
            shifts,
            open_before_start: 0.0,
            folds_from: f64::INFINITY,
            folds_from_open: f64::INFINITY,
            repeats: None,
        };
        if let Some(repeat) = repeat {
            // Folding aims at the second period, so that rounding cannot reach before the first.
            let clock = Repeat { from: repeat.from + repeat.period, ..repeat };
            let from = table.open_before(clock.from);
            let open = Repeat { from, period: from - table.open_before(repeat.from) };
            table.folds_from_open = table.open_before(folds_from);
            (table.folds_from, table.repeats) = (folds_from, Some((clock, open)));
        }
        table.open_before_start = table.open_before(0.0);
        Self(Some(Arc::new(table)))
    }

    #[inline(always)]
    pub(crate) fn is_always_open(&self) -> bool {
        self.0.is_none()
    }

    /// The start and the end of `work` that may begin at `ready`.
    #[inline(always)]
    pub(crate) fn fit(&self, ready: f64, work: f64) -> (f64, f64) {
        match &self.0 {
            Some(table) if work > 0.0 => table.fit(ready, work),
            _ => (ready, ready + work),
        }
    }

    /// The same after a `setup` that may begin at `free_from`.
    #[inline(always)]
    pub(crate) fn fit_after(
        &self,
        free_from: f64,
        setup: f64,
        ready: f64,
        work: f64,
    ) -> (f64, f64) {
        let soonest = larger(ready, free_from + setup);
        let Some(table) = &self.0 else { return (soonest, soonest + work) };
        // Mostly the setup fits into the run's own shift, which saves looking for its end.
        if work > 0.0 && soonest < table.folds_from {
            let slack = slack(soonest);
            let shift = table.shift_after(soonest + slack);
            if soonest >= shift.start + setup {
                return table.fit_into(shift, soonest, work, slack);
            }
        }
        self.fit(larger(ready, self.finish(free_from, setup)), work)
    }

    /// When `work` that may begin at `ready` ends.
    #[inline(always)]
    pub(crate) fn finish(&self, ready: f64, work: f64) -> f64 {
        self.fit(ready, work).1
    }

    /// The latest start with which `work` is done by `end`, given that there is one.
    #[inline(always)]
    pub(crate) fn latest_start(&self, end: f64, work: f64) -> f64 {
        match &self.0 {
            Some(table) if work > 0.0 => table.latest_start(end, work),
            _ => end - work,
        }
    }

    /// The time that passes for each unit of open time until `end`; 1 if there is none.
    pub(crate) fn stretch(&self, end: f64) -> f64 {
        Some(end / self.open_time(end)).filter(|ratio| ratio.is_normal()).unwrap_or(1.0)
    }

    /// The open time from time 0 until `moment`.
    pub(crate) fn open_time(&self, moment: f64) -> f64 {
        self.0.as_ref().map_or(moment, |table| table.open_before(moment) - table.open_before_start)
    }
}

impl Table {
    #[inline(always)]
    fn fit(&self, ready: f64, work: f64) -> (f64, f64) {
        let slack = slack(ready);
        if ready >= self.folds_from {
            return self.fit_folded(ready, work, slack);
        }
        self.fit_within(ready, work, slack)
    }

    #[inline(always)]
    fn fit_within(&self, ready: f64, work: f64, slack: f64) -> (f64, f64) {
        self.fit_into(self.shift_after(ready + slack), ready, work, slack)
    }

    /// The first shift that has not ended at `moment`.
    #[inline(always)]
    fn shift_after(&self, moment: f64) -> &Shift {
        self.shift(self.ends.count_before(moment))
    }

    #[inline(always)]
    fn fit_into(&self, shift: &Shift, ready: f64, work: f64, slack: f64) -> (f64, f64) {
        let start = larger(ready, shift.start);
        if start + work <= shift.end + slack {
            return (start, start + work);
        }
        let open = shift.open_before + (start - shift.start) + work;
        (start, self.moment_at(open, -larger(slack, super::slack(start + work))))
    }

    #[cold]
    fn fit_folded(&self, ready: f64, work: f64, slack: f64) -> (f64, f64) {
        let (later, _) = self.fold(ready);
        let (start, end) = self.fit_within(ready - later, work, slack);
        (start + later, end + later)
    }

    #[inline(always)]
    fn latest_start(&self, end: f64, work: f64) -> f64 {
        let slack = slack(end);
        if end >= self.folds_from {
            return self.moment_at(self.open_before(end) - work, slack);
        }
        let shift = self.shift(self.ends.count_before(end));
        if end - work >= shift.start - slack && end > shift.start + slack {
            return larger(end - work, shift.start);
        }
        self.moment_at(shift.open_before + larger(end - shift.start, 0.0) - work, slack)
    }

    fn open_before(&self, moment: f64) -> f64 {
        let (later, more_open) =
            if moment >= self.folds_from { self.fold(moment) } else { (0.0, 0.0) };
        let shift = self.shift(self.ends.count_before(moment - later));
        shift.open_before + more_open + larger(moment - later - shift.start, 0.0)
    }

    /// The moment by which `open` time has passed. Where that is both the end of a shift and the
    /// start of the next, the sign of `lean` picks one, and its size says how near counts.
    #[inline(always)]
    fn moment_at(&self, open: f64, lean: f64) -> f64 {
        let (later, more_open) =
            if open >= self.folds_from_open { self.fold_open(open) } else { (0.0, 0.0) };
        let shift = self.shift(self.open_until.count_before(open - more_open + lean));
        let into = larger(open - more_open - shift.open_before, 0.0);
        smaller(shift.start + into, shift.end) + later
    }

    /// The whole periods to take off `moment`: on the clock, and in open time.
    #[cold]
    fn fold(&self, moment: f64) -> (f64, f64) {
        self.periods(|clock, _| clock.periods_before(moment))
    }

    #[cold]
    fn fold_open(&self, open: f64) -> (f64, f64) {
        self.periods(|_, period| period.periods_before(open))
    }

    fn periods(&self, count: impl Fn(Repeat, Repeat) -> f64) -> (f64, f64) {
        self.repeats.map_or((0.0, 0.0), |(clock, open)| {
            let count = count(clock, open);
            (count * clock.period, count * open.period)
        })
    }

    /// Only a moment so large that a period is lost in its rounding falls past the table.
    #[inline(always)]
    fn shift(&self, number: usize) -> &Shift {
        self.shifts.get(number).unwrap_or_else(|| &self.shifts[self.shifts.len() - 1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    /// Open from 6 to 22 of every 24, but not on the second day.
    fn days() -> Calendar {
        Calendar::new(vec![(6.0, 22.0), (54.0, 70.0)], Some(Repeat { from: 48.0, period: 24.0 }))
    }

    #[test]
    fn work_pauses_while_the_stage_is_closed() {
        let days = days();
        assert_eq!(days.fit(0.0, 16.0), (6.0, 22.0));
        assert_eq!(days.fit(20.0, 3.0), (20.0, 55.0));
        assert_eq!(days.fit(22.0, 32.0), (54.0, 94.0));
        assert_eq!(days.fit(23.0, 0.0), (23.0, 23.0));
        assert_eq!(days.latest_start(55.0, 3.0), 20.0);
        assert_eq!(days.latest_start(54.0, 1.0), 21.0);
        assert_eq!(days.latest_start(100.0, 32.0), 54.0);
        assert_eq!(days.open_time(60.0), 22.0);
    }

    #[test]
    fn a_run_after_a_setup_is_the_two_in_turn() {
        let days = days();
        let moments = || (0..320).map(|quarter| f64::from(quarter) / 4.0);
        for (free_from, ready) in moments().flat_map(|one| moments().map(move |other| (one, other)))
        {
            for (setup, work) in [(0.0, 1.0), (0.5, 3.0), (2.0, 0.0), (17.0, 16.0)] {
                let in_turn = days.fit(larger(ready, days.finish(free_from, setup)), work);
                assert_eq!(days.fit_after(free_from, setup, ready, work), in_turn);
            }
        }
    }

    #[test]
    fn rounding_does_not_cost_a_shift() {
        let days = days();
        assert_close(days.finish(21.0 + 1e-12, 1.0), 22.0);
        assert_close(days.finish(21.0 + 1e-12, 17.0), 70.0);
        assert_close(days.fit(22.0 - 1e-12, 1.0).0, 54.0);
        assert_close(days.latest_start(55.0 - 1e-12, 1.0), 54.0);
        assert_close(days.latest_start(79.0 - 1e-12, 17.0), 54.0);
    }

    #[test]
    fn every_later_day_is_like_the_third() {
        let days = days();
        for later in (2_000..2_100).chain([10_000_000]).map(|day| f64::from(day) * 24.0) {
            for (ready, work) in [(48.0, 16.0), (69.5, 0.75), (70.0, 480.0), (60.0, 1e5)] {
                let (start, end) = days.fit(ready, work);
                assert_eq!(days.fit(ready + later, work), (start + later, end + later));
                assert_eq!(days.latest_start(end + later, work), start + later);
            }
        }
    }

    #[test]
    fn without_a_repeat_the_last_interval_never_ends() {
        let calendar = Calendar::new(vec![(0.0, 5.0), (8.0, f64::INFINITY)], None);
        assert_eq!(calendar.fit(4.0, 1e6), (4.0, 1e6 + 7.0));
        assert_eq!(calendar.latest_start(1e6 + 7.0, 1e6), 4.0);
    }
}

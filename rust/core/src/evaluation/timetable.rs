//! When every setup, run and shipment of a plan takes place.

use crate::model::{Chain, Model, Plan};
use crate::score::real;

/// What happens in an [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A setup with any changeover. It ends as its run starts.
    Setup,
    /// A run at one stage.
    Run,
    /// Goods on the link that leaves the stage.
    Shipment,
}

/// One row of a timetable.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// What happens.
    pub kind: EventKind,
    /// The job's number.
    pub job: usize,
    /// The run's number; none for a bulk shipment.
    pub run: Option<usize>,
    /// The stage's number.
    pub stage: usize,
    /// When it starts.
    pub start: f64,
    /// When it ends.
    pub end: f64,
    /// Units of the stage.
    pub quantity: f64,
}

/// How one job lies in one segment.
pub(super) struct Placement {
    /// The gap from the previous job's last run. Only the paper model has one for each segment.
    pub first_gap: f64,
    /// When the first run ends.
    pub first_end: f64,
    /// By run: how much later than the first it ends.
    pub offsets: Vec<f64>,
}

impl Placement {
    pub fn span(&self) -> f64 {
        self.offsets[self.offsets.len() - 1]
    }
}

impl Chain {
    /// The events of a valid plan, by position in the sequence, then stage, then run.
    pub fn timetable(&self, plan: &Plan) -> Vec<Event> {
        let mut events = Vec::new();
        for (position, placements) in self.placements(plan).iter().enumerate() {
            for (segment, placement) in self.segments.iter().zip(placements) {
                for stage in segment.stages.clone() {
                    self.add_events(plan, position, stage, placement, &mut events);
                }
            }
        }
        events
    }

    fn add_events(
        &self,
        plan: &Plan,
        position: usize,
        stage: usize,
        placement: &Placement,
        events: &mut Vec<Event>,
    ) {
        let number = plan.sequence[position];
        let (job, lots, link) = (&self.jobs[number], &plan.lots[number], self.links[stage]);
        let mut add = |kind, run, start: f64, end: f64, quantity| {
            // Rounding must not put the plan's first events before time 0.
            let (start, end) = (start.max(0.0), end.max(0.0));
            events.push(Event { kind, job: number, run, stage, start, end, quantity });
        };
        for (run, &lot) in lots.iter().enumerate() {
            let cell = job.cells(run)[stage];
            let end = placement.first_end + placement.offsets[run] - self.lags[stage].transport;
            let start = end - cell.from_start * real(lot);
            let finish = end - cell.from_finish * real(lot);
            let changeover = if run == 0 { self.changeover_at(plan, position, stage) } else { 0.0 };
            let setup = cell.setup + changeover;
            if setup > 0.0 {
                add(EventKind::Setup, Some(run), start - setup, start, 0.0);
            }
            let quantity = job.data.units(stage) * real(lot);
            add(EventKind::Run, Some(run), start, finish, quantity);
            if !link.is_bulk {
                add(EventKind::Shipment, Some(run), finish, finish + link.time, quantity);
            } else if run + 1 == lots.len() {
                let demand = job.data.demand.at(0, stage);
                add(EventKind::Shipment, None, finish, finish + link.time, demand);
            }
        }
    }

    /// The changeover time that the job at `position` needs at `stage`.
    pub(super) fn changeover_at(&self, plan: &Plan, position: usize, stage: usize) -> f64 {
        let family = |position: usize| self.jobs[plan.sequence[position]].data.family;
        let previous = position.checked_sub(1);
        let times = previous.and_then(|at| self.changeovers.between(family(at), family(position)));
        times.map_or(0.0, |times| times[stage])
    }

    /// By position in the sequence, then segment.
    pub(super) fn placements(&self, plan: &Plan) -> Vec<Vec<Placement>> {
        let mut placements = Vec::with_capacity(plan.sequence.len());
        let mut before = self.empty_block();
        let mut clocks = vec![0.0; self.groups.len()];
        for &number in &plan.sequence {
            let (job, lots) = (&self.jobs[number], &plan.lots[number]);
            let block = self.block(number, lots);
            let mut row: Vec<Placement> =
                (0..self.segments.len()).map(|segment| self.shape(number, lots, segment)).collect();
            match self.model {
                Model::Paper => {
                    for (group, placement) in row.iter_mut().enumerate() {
                        placement.first_gap = self.gap(&before, &block, group);
                        placement.first_end = clocks[group] + placement.first_gap;
                        clocks[group] = placement.first_end + placement.span();
                    }
                }
                Model::Physical => {
                    clocks[0] += block.own.time + self.gap(&before, &block, 0);
                    let mut arrival = clocks[0];
                    for (segment, placement) in self.segments.iter().zip(&mut row).rev() {
                        let last_end = arrival - segment.bulk_time.unwrap_or(0.0);
                        placement.first_end = last_end - placement.span();
                        arrival = placement.first_end - self.duration(job, segment, 0, lots[0]);
                    }
                }
            }
            placements.push(row);
            before = block;
        }
        if self.model == Model::Paper {
            // A segment's clock starts when all jobs have crossed the bulk link before it.
            let mut start = 0.0;
            for (number, segment) in self.segments.iter().enumerate() {
                placements.iter_mut().for_each(|row| row[number].first_end += start);
                start += clocks[number] + segment.bulk_time.unwrap_or(0.0);
            }
        }
        placements
    }

    /// A job's runs in one segment, not yet placed in time.
    fn shape(&self, job: usize, lots: &[u64], segment: usize) -> Placement {
        let (job, segment) = (&self.jobs[job], &self.segments[segment]);
        let mut offsets = vec![0.0];
        for run in 1..lots.len() {
            let gap = self.run_gap(job, segment, run, lots[run - 1], lots[run]);
            offsets.push(offsets[run - 1] + gap);
        }
        Placement { first_gap: 0.0, first_end: 0.0, offsets }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{Shape, assert_close, random_chain, random_plan};

    #[test]
    fn the_timetable_ends_at_the_lead_time() {
        for seed in 0..200 {
            let chain = random_chain(seed, Shape::TINY);
            let plan = random_plan(&chain, seed);
            let end = chain.timetable(&plan).iter().map(|event| event.end).fold(0.0, f64::max);
            assert_close(end, chain.score(&plan).time);
        }
    }
}

//! The two stages that most limit the plant, and by when each job must have passed them.
//!
//! A gate's *clock* is the mean open time of its lines, stretched to keep up with real time on
//! average. Deadlines are worked back from due dates through the real shifts and departures.

use crate::model::{Chain, Line, slack};
use crate::schedule::Placement;
use crate::score::{larger, real, smaller};

/// A time at each gate.
pub(super) type Clocks = [f64; 2];

#[derive(Clone, Copy)]
struct Gate {
    stage: usize,
    first_line: usize,
    /// What a unit of open time on one of its lines adds to its clock.
    stride: f64,
    /// What the clock gains for each unit of work, changeovers and blocking included.
    pace: f64,
}

pub(super) struct Gates<'a> {
    chain: &'a Chain,
    gates: [Gate; 2],
}

impl<'a> Gates<'a> {
    /// `known` is a plan, each job as early as it can be.
    pub fn new(chain: &'a Chain, known: &[Placement]) -> Self {
        let end = known.iter().map(|job| job.delivery).fold(0.0, larger);
        let mut loads = vec![0.0; chain.stage_count()];
        for job in known {
            for (at, visit) in chain.route(job.job).visits.iter().enumerate() {
                loads[visit.stage] += job.load(at);
            }
        }
        let (mut first_line, mut row, mut all) = (0, 0, Vec::new());
        for (stage, dates) in chain.dates.stages.iter().enumerate() {
            let stride = dates.calendar.stretch(end) / dates.lines.len() as f64;
            all.push((
                stride * loads[stage],
                row,
                Gate { stage, first_line, stride, pace: stride },
            ));
            first_line += dates.lines.len();
            row += usize::from(dates.has_queue || dates.departures.is_some());
        }
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Stages with no queue between them move together, so one of another row says more.
        let second = all.iter().find(|other| other.1 != all[0].1).or(all.get(1)).unwrap_or(&all[0]);
        let mut gates = Self { chain, gates: [all[0].2, second.2] };
        gates.measure_paces(known);
        gates
    }

    /// Jobs that had to wait for their goods say nothing of a stage's pace.
    fn measure_paces(&mut self, known: &[Placement]) {
        let (chain, mut lines, mut sums) = (self.chain, self.chain.first_state(), [(0.0, 0.0); 2]);
        for job in known {
            let before = self.clocks(&lines);
            chain.occupy(&mut lines, job);
            for (gate, (gained, worked)) in sums.iter_mut().enumerate() {
                if let Some(at) = self.visit(job, gate).filter(|&at| !is_starved(chain, job, at)) {
                    *gained += self.clocks(&lines)[gate] - before[gate];
                    *worked += own_load(job, at);
                }
            }
        }
        for (gate, (gained, worked)) in self.gates.iter_mut().zip(sums) {
            gate.pace = Some(gained / worked).filter(|pace| pace.is_normal()).unwrap_or(gate.pace);
        }
    }

    fn visit(&self, job: &Placement, gate: usize) -> Option<usize> {
        let visits = &self.chain.route(job.job).visits;
        visits.iter().position(|visit| visit.stage == self.gates[gate].stage)
    }

    #[inline]
    pub fn clocks(&self, lines: &[Line]) -> Clocks {
        self.gates.map(|Gate { stage, first_line, stride, .. }| {
            let stage = &self.chain.dates.stages[stage];
            let own = lines[first_line..][..stage.lines.len()].iter();
            stride * own.map(|line| stage.calendar.open_time(line.free_from)).sum::<f64>()
        })
    }

    /// What a job adds to the clocks.
    pub fn spans(&self, job: &Placement) -> Clocks {
        let load = |gate| self.visit(job, gate).map_or(0.0, |at| own_load(job, at));
        [0, 1].map(|gate| self.gates[gate].pace * load(gate))
    }

    /// The clocks by which a job must have passed to be on time, if nothing else holds it up.
    pub fn deadlines(&self, job: &Placement) -> Clocks {
        let (route, mut deadlines) = (self.chain.route(job.job), [f64::INFINITY; 2]);
        // When the job's first goods and its last must reach the next stage.
        let (mut first_by, mut last_by) = (route.due, route.due);
        for (at, visit) in route.visits.iter().enumerate().rev().filter(|_| route.due.is_finite()) {
            let stage = &self.chain.dates.stages[visit.stage];
            let ready = |arrives: f64| {
                let leaves = larger(arrives - visit.link_time, 0.0);
                stage.departures.as_ref().map_or(leaves, |all| all.last_by(leaves).unwrap_or(0.0))
            };
            let end = ready(if visit.is_bulk { first_by } else { last_by });
            let open = real(visit.line_count as u64) * stage.calendar.open_time(end);
            for gate in (0..2).filter(|&gate| self.gates[gate].stage == visit.stage) {
                deadlines[gate] = self.gates[gate].stride * open;
            }
            let (first, start) =
                (job.slot(0, at), |end, work| stage.calendar.latest_start(end, work));
            first_by =
                smaller(start(end, job.load(at) - first.setup), start(ready(first_by), first.work));
            last_by = start(end, job.last_slot(at).work);
        }
        deadlines
    }
}

/// The open time that a job takes at a visit, its changeover aside.
fn own_load(job: &Placement, at: usize) -> f64 {
    job.load(at) - job.bookings[at].changeover.time
}

/// Whether the job entered the segment of visit `at` as soon as its goods were there.
fn is_starved(chain: &Chain, job: &Placement, at: usize) -> bool {
    let route = chain.route(job.job);
    let first = route.segments[route.segments.partition_point(|segment| segment.end <= at)].start;
    let arrival = first.checked_sub(1).map_or(route.release, |at| job.slot(0, at).arrives);
    let (slot, calendar) = (job.slot(0, first), chain.calendar(&route.visits[first]));
    slot.start <= calendar.fit(arrival, slot.work).0 + slack(arrival)
}

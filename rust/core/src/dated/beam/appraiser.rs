//! What one job adds to a label, measured against what the known plan leads one to expect.

use super::fleet::Fleet;
use super::label::Account;
use crate::dated::Floors;
use crate::dated::gauge::Gauge;
use crate::goal::Problem;
use crate::schedule::{Load, Placement};
use crate::score::real;

pub(super) struct Appraiser<'a> {
    problem: &'a Problem<'a>,
    /// The gauge's prices of cost and of time overdue.
    pub cost_weight: f64,
    fine: f64,
    pub fleet: Fleet,
    /// By job: what it can be expected to cost, lateness and changeovers aside.
    usual_costs: Vec<f64>,
    caps: Vec<f64>,
    /// The job that is being appraised, and its shipments on departures.
    pub placement: Placement,
    pub loads: Vec<Load>,
    pub work: u64,
}

impl<'a> Appraiser<'a> {
    /// `known` is the known plan, each job as early as it can be.
    pub fn new(
        problem: &'a Problem<'a>,
        floors: &Floors,
        gauge: &Gauge,
        known: Vec<Placement>,
        thrift: f64,
    ) -> Self {
        let chain = problem.chain;
        let own = |job: usize| floors.least_cost_with(job, floors.cheapest_lots(job));
        let mut caps = vec![f64::INFINITY; chain.first_state().len()];
        let (mut loads, mut waits, mut work) = (Vec::new(), 0.0, 0);
        for mut placement in known.into_iter().rev() {
            chain.make_just_in_time(&mut caps, &problem.safety_times, &mut placement);
            chain.add_loads(&placement, &mut loads);
            waits +=
                chain.cost_of(&placement) - chain.settled_cost(&placement) - own(placement.job);
            work += 2 * chain.placing_work(&placement);
        }

        // What the plan pays beyond the jobs' own costs is shared out by what their stock costs.
        let stock = |job: usize| {
            let rates = chain.route(job).rates(0).iter().map(|rates| rates.holding_cost_rate);
            rates.sum::<f64>() * real(chain.lot_space(job).total)
        };
        let (jobs, waits) = (0..problem.job_count(), problem.tuning.beam.usual_waits * waits);
        let share =
            Some(waits / jobs.clone().map(stock).sum::<f64>()).filter(|share| share.is_finite());
        Self {
            problem,
            cost_weight: gauge.weights_near_limit().cost,
            fine: gauge.overdue.price,
            fleet: Fleet::new(chain, &mut loads, thrift),
            usual_costs: jobs.map(|job| own(job) + share.unwrap_or(0.0) * stock(job)).collect(),
            caps,
            placement: Placement::default(),
            loads,
            work,
        }
    }

    /// What a job adds to a label's value if it costs this much.
    pub fn value(&self, job: usize, cost: f64) -> f64 {
        self.cost_weight * (cost - self.usual_costs[job])
    }

    /// An account's value, shared vehicles included.
    pub fn total(&self, account: &Account) -> f64 {
        let (chain, share) = (self.problem.chain, self.problem.tuning.beam.last_trip);
        let vehicles = self.fleet.cost(|stage| account.waste(chain, stage, share));
        account.value + self.cost_weight * vehicles
    }

    /// Adds the placed job as it stands, with no waits, if its lots cost `own_cost`.
    pub fn add_early(&mut self, own_cost: f64, account: &mut Account) {
        self.add(own_cost + self.problem.chain.settled_cost(&self.placement), account);
    }

    /// Starts making jobs just in time, from a label's last, as if none were to follow.
    pub fn start_at_end(&mut self) {
        self.caps.fill(f64::INFINITY);
    }

    /// Makes the placed job just in time and adds it. Gives its value.
    pub fn add_just_in_time(&mut self, account: &mut Account) -> f64 {
        let chain = self.problem.chain;
        chain.make_just_in_time(&mut self.caps, &self.problem.safety_times, &mut self.placement);
        self.work += chain.placing_work(&self.placement);
        self.add(chain.cost_of(&self.placement), account)
    }

    fn add(&mut self, cost: f64, account: &mut Account) -> f64 {
        let value = self.value(self.placement.job, cost) + self.fine * self.placement.overdue;
        self.loads.clear();
        self.problem.chain.add_loads(&self.placement, &mut self.loads);
        account.add(value, &self.loads);
        self.work += 60;
        value
    }
}

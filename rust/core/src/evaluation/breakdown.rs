//! A plan's cost by job, stage and kind.

use super::timetable::Placement;
use crate::model::{Chain, Job, Model, Plan};
use crate::score::real;

/// What a cost is paid for, in the order of [`Chain::cost_breakdown`]'s columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CostKind {
    /// Running the stage.
    Processing,
    /// Setups, changeovers aside.
    Setup,
    /// Changeovers between families.
    Changeover,
    /// The stage's outbound link.
    Transport,
    /// A run's output and input while it is made.
    Holding,
    /// Goods that wait before or after a bulk link.
    Waiting,
    /// Goods at the retailer; booked to the last stage.
    Retail,
}

/// The number of [`CostKind`]s.
pub const COST_KINDS: usize = CostKind::Retail as usize + 1;

impl Chain {
    /// A valid plan's costs: a row of kinds for each job number, then each stage.
    pub fn cost_breakdown(&self, plan: &Plan) -> Vec<[f64; COST_KINDS]> {
        let stages = self.stage_count();
        let mut costs = vec![[0.0; COST_KINDS]; self.job_count() * stages];
        for (position, placements) in self.placements(plan).iter().enumerate() {
            let number = plan.sequence[position];
            let (job, lots) = (&self.jobs[number], &plan.lots[number]);
            let rows = &mut costs[number * stages..][..stages];
            for (stage, row) in rows.iter_mut().enumerate() {
                self.add_run_costs(job, lots, stage, row);
                row[CostKind::Changeover as usize] =
                    self.changeover_at(plan, position, stage) * job.changeover_rates[stage];
            }
            for (segment, placement) in placements.iter().enumerate() {
                self.add_waits(job, lots, segment, placement, rows);
            }
            rows[stages - 1][CostKind::Retail as usize] =
                self.retail_cost(job, lots, &placements[placements.len() - 1]);
        }
        costs
    }

    fn add_run_costs(&self, job: &Job, lots: &[u64], stage: usize, row: &mut [f64; COST_KINDS]) {
        for (run, &lot) in lots.iter().enumerate() {
            let (costs, lot) =
                (job.data.costs(self.model, self.links[stage], run, stage), real(lot));
            let bulk_shipment = if run + 1 == lots.len() { costs.bulk_shipment } else { 0.0 };
            row[CostKind::Processing as usize] += costs.processing_per_step * lot;
            row[CostKind::Setup as usize] += costs.setup;
            row[CostKind::Transport as usize] +=
                costs.transport_per_step * lot + costs.shipment + bulk_shipment;
            row[CostKind::Holding as usize] += costs.holding_per_step_squared * lot * lot;
        }
    }

    fn add_waits(
        &self,
        job: &Job,
        lots: &[u64],
        number: usize,
        placement: &Placement,
        rows: &mut [[f64; COST_KINDS]],
    ) {
        let segment = &self.segments[number];
        let duration = |run: usize| self.duration(job, segment, run, lots[run]);
        for (run, (&lot, rates)) in lots.iter().zip(job.wait_rates(number)).enumerate() {
            let offset = placement.offsets[run];
            let input_wait = match self.model {
                Model::Paper => placement.first_gap + offset,
                Model::Physical => (offset + duration(0) - duration(run)).max(0.0),
            };
            rows[segment.stages.start][CostKind::Waiting as usize] +=
                rates.input * real(lot) * input_wait;
            rows[segment.stages.end - 1][CostKind::Waiting as usize] +=
                rates.output * real(lot) * (placement.span() - offset);
        }
    }

    fn retail_cost(&self, job: &Job, lots: &[u64], placement: &Placement) -> f64 {
        let arrive_together = self.links[self.stage_count() - 1].is_bulk;
        let (mut cost, mut sold_out) = (0.0, 0.0f64);
        for (run, &lot) in lots.iter().enumerate() {
            let arrival = if arrive_together { 0.0 } else { placement.offsets[run] };
            let selling_time = job.selling_time * real(lot);
            let on_sale =
                if self.model == Model::Physical { sold_out.max(arrival) } else { arrival };
            cost += job.retail_rates[run] * real(lot) * (on_sale - arrival + selling_time / 2.0);
            sold_out = on_sale + selling_time;
        }
        cost
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{Shape, assert_close, random_chain, random_plan};

    #[test]
    fn the_breakdown_adds_up_to_the_cost() {
        for seed in 0..200 {
            let chain = random_chain(seed, Shape::TINY);
            let plan = random_plan(&chain, seed);
            let total = chain.cost_breakdown(&plan).iter().flatten().sum();
            assert_close(total, chain.score(&plan).cost);
        }
    }
}

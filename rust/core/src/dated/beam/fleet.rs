//! What the shared vehicles of a whole plan will cost, judged by the room that its start has wasted.
//!
//! The goods are given, so only wasted room adds vehicles. Far from the plan's end each bit of it
//! costs its share of one. Near the end it is free until it adds a vehicle, and then costs all of it.

use crate::model::{Chain, Vehicle};
use crate::schedule::Load;
use crate::score::{larger, smaller};
use crate::tuning::tolerance::TOLERANCE;

/// One link with departures.
struct Link {
    stage: usize,
    vehicle: Vehicle,
    /// The vehicles that all its goods fill, and the trips of the known plan.
    filled: f64,
    trips: f64,
    /// About how many vehicles' room the trips to come will waste.
    to_waste: f64,
}

pub(super) struct Fleet {
    links: Vec<Link>,
    /// What the very last bit of room is worth, in its share of a vehicle; above 1.
    thrift: f64,
}

impl Fleet {
    /// `known` holds the shipments of the known plan.
    pub fn new(chain: &Chain, known: &mut [Load], thrift: f64) -> Self {
        known.sort_by_key(|load| load.trip);
        let link = |loads: &[Load]| {
            let (stage, volumes) = (loads[0].trip.0, loads.iter().map(|load| load.volume));
            let vehicle = chain.dates.stages[stage].vehicle;
            let trips = loads.chunk_by(|a, b| a.trip == b.trip).count() as f64;
            let filled = volumes.sum::<f64>() / vehicle.capacity;
            Link { stage, vehicle, filled, trips, to_waste: 0.0 }
        };
        Self { links: known.chunk_by(|a, b| a.trip.0 == b.trip.0).map(link).collect(), thrift }
    }

    /// Expects each trip in the `share` of the plan that is left to waste `each` of a vehicle.
    pub fn look_ahead(&mut self, share: f64, each: f64) {
        self.links.iter_mut().for_each(|link| link.to_waste = each * share * link.trips);
    }

    /// What the vehicles cost beyond those that the goods fill. `wasted` gives the room that is lost
    /// so far on a stage's link, in vehicles.
    pub fn cost(&self, wasted: impl Fn(usize) -> f64) -> f64 {
        let cost = |link: &Link| {
            let least = link.filled + wasted(link.stage);
            // The less room a count leaves to waste, the more the jobs to come pay in other ways.
            let total = |count: f64| {
                let squeeze = smaller(least - count, 0.0) / larger(link.to_waste, TOLERANCE);
                count + self.thrift * link.to_waste * squeeze.exp()
            };
            let below_best = (least + link.to_waste * self.thrift.ln()).floor();
            let count = larger(below_best, (least - TOLERANCE).ceil());
            link.vehicle.cost * (smaller(total(count), total(count + 1.0)) - link.filled)
        };
        self.links.iter().map(cost).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fleet(to_waste: f64) -> Fleet {
        let vehicle = Vehicle { cost: 100.0, capacity: 1.0 };
        let link = Link { stage: 0, vehicle, filled: 6.25, trips: 0.0, to_waste };
        Fleet { links: vec![link], thrift: 2.0 }
    }

    #[test]
    fn at_the_end_of_a_plan_whole_vehicles_are_paid() {
        let costs = [0.0, 0.5, 0.75, 0.8].map(|wasted| fleet(0.0).cost(|_| wasted));
        assert_eq!(costs, [75.0, 75.0, 75.0, 175.0]);
    }

    #[test]
    fn far_from_the_end_room_costs_its_share() {
        for wasted in [0.25, 0.5, 0.8, 3.0] {
            let added = fleet(20.0).cost(|_| wasted) - fleet(20.0).cost(|_| 0.0);
            assert!((added - 100.0 * wasted).abs() < 1.0, "{wasted}: {added}");
        }
    }
}

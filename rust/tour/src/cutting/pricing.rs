//! Turns any duals into a valid bound, brings in the edges that they call for, and rules out those
//! that they make too dear. No proof relies on the simplex method being right.

use super::network::{Edge, Network};
use super::relaxation::{Column, Membership, Relaxation};
use crate::meter::Meter;

/// A longer list of outside edges is priced no faster than the matrix itself.
const RESERVE_PER_GROUP: usize = 40;

/// The duals of a relaxation's rows.
struct Prices<'a> {
    leaving: &'a [f64],
    entering: &'a [f64],
    /// What each binding cut charges for an arc within its set.
    charges: Vec<f64>,
    membership: Membership,
}

impl Prices<'_> {
    #[inline]
    fn reduced_cost(&self, edge: Edge, cost: f64) -> f64 {
        let mut reduced = cost - self.leaving[edge.from as usize] - self.entering[edge.to as usize];
        self.membership.for_each_around(edge, |cut| reduced += self.charges[cut]);
        reduced
    }
}

/// An edge outside the columns, with its cost and its reduced cost.
type Priced = (Edge, f64, f64);

pub(super) struct Pricing {
    /// No tour of the subproblem adds less to the value of the assignment.
    pub bound: f64,
    pub has_new_columns: bool,
}

impl Relaxation {
    /// Only tours that add less than `limit` are of interest. Gives `None` if stopped.
    pub fn price(
        &mut self,
        network: &Network,
        duals: &[f64],
        limit: f64,
        tolerance: f64,
        meter: &mut Meter,
    ) -> Option<Pricing> {
        let size = network.size();
        let binding = self.cuts.iter().zip(&duals[2 * size..]).filter(|(_, dual)| **dual < 0.0);
        let prices = Prices {
            leaving: &duals[..size],
            entering: &duals[size..2 * size],
            charges: binding.clone().map(|(_, dual)| -dual).collect(),
            membership: Membership::new(size, binding.clone().map(|(cut, _)| cut)),
        };
        let visits = |group: usize| f64::from(network.visits[group]);
        let (mut bound, mut magnitude) = (0.0, 0.0);
        let mut add = |term: f64| (bound, magnitude) = (bound + term, magnitude + term.abs());
        (0..2 * size).for_each(|row| add(visits(row % size) * duals[row]));
        binding.for_each(|(cut, dual)| add(cut.rhs * dual));
        for column in &mut self.columns {
            column.reduced_cost = prices.reduced_cost(column.edge, column.cost);
            let cheapest = if column.reduced_cost < 0.0 { column.upper } else { column.lower };
            add(column.reduced_cost * f64::from(cheapest));
        }
        // Large duals that cancel must not prove anything by their rounding errors.
        bound -= 4.0 * f64::EPSILON * magnitude;
        meter.spend(40 * self.columns.len());

        let horizon = 1.01 * (limit - bound).max(0.0);
        let mut wanted = vec![(Edge::new(0, 0), 0.0); size];
        let mut note = |&(edge, _, reduced): &Priced| {
            if reduced < wanted[edge.from as usize].1 {
                wanted[edge.from as usize] = (edge, reduced);
            }
        };
        let mut outside = match &self.reserve {
            Some(reserve) => {
                meter.spend(25 * reserve.len());
                let price =
                    |&(edge, cost): &(Edge, f64)| (edge, cost, prices.reduced_cost(edge, cost));
                Some(reserve.iter().map(price).inspect(note).collect())
            }
            None => self.scan_matrix(network, &prices, horizon, &mut note, meter),
        };
        // A group is left only so often, at worst each time by its cheapest outside edge.
        bound += (0..size).map(|group| visits(group) * wanted[group].1).sum::<f64>();
        (bound.is_finite() && !meter.is_stopped()).then_some(())?;

        let gap = limit - bound;
        let is_wanted = |edge: Edge| {
            let (best, reduced) = wanted[edge.from as usize];
            best == edge && reduced < -tolerance
        };
        if let Some(mut outside) = outside.take_if(|_| self.reserve.is_some() || gap <= horizon) {
            outside.retain(|&(edge, _, reduced)| reduced < gap && !is_wanted(edge));
            self.reserve = Some(outside.into_iter().map(|(edge, cost, _)| (edge, cost)).collect());
            self.tighten(gap);
        }
        let old_count = self.columns.len();
        let new = wanted.iter().filter(|&&(_, reduced)| reduced < -tolerance);
        self.columns.extend(
            new.map(|&(edge, reduced_cost)| Column { reduced_cost, ..Column::new(network, edge) }),
        );
        let has_new_columns = self.columns.len() > old_count;
        self.columns.sort_by_key(|column| column.edge);
        self.drop_unusable(network);
        Some(Pricing { bound, has_new_columns })
    }

    /// Shows `note` every outside edge with a negative reduced cost, and lists those below
    /// `horizon` unless they are too many.
    fn scan_matrix(
        &self,
        network: &Network,
        prices: &Prices,
        mut horizon: f64,
        mut note: impl FnMut(&Priced),
        meter: &mut Meter,
    ) -> Option<Vec<Priced>> {
        let Network { costs, leaders, group_of, .. } = network;
        let mut credits = vec![f64::NEG_INFINITY; costs.size()];
        let credit_of = |group: usize| network.in_duals[group] + prices.entering[group];
        (0..network.size()).for_each(|group| credits[leaders[group]] = credit_of(group));
        let (mut listed, mut columns) = (Some(Vec::new()), &self.columns[..]);
        for from in 0..network.size() {
            let own;
            (own, columns) = columns.split_at(columns.partition_point(|c| c.edge.ends().0 == from));
            let taken = || own.iter().map(|column| column.edge.ends().1).chain([from]);
            taken().for_each(|to| credits[leaders[to]] = f64::NEG_INFINITY);
            // Cuts only add to a reduced cost, so most edges fail without a look at them.
            let threshold = horizon + network.out_duals[from] + prices.leaving[from];
            let row = costs.row(leaders[from]).iter().zip(&credits).enumerate();
            let heads = row.filter(|(_, (cost, credit))| *cost - *credit < threshold);
            let has_loop = network.visits[from] > 1 && own.iter().all(|c| c.edge.from != c.edge.to);
            let mut looks = 0;
            heads.map(|(node, _)| group_of[node]).chain(has_loop.then_some(from)).for_each(|to| {
                let (edge, cost) = (Edge::new(from, to), network.cost(Edge::new(from, to)));
                let priced = (edge, cost, prices.reduced_cost(edge, cost));
                note(&priced);
                listed.iter_mut().filter(|_| priced.2 < horizon).for_each(|list| list.push(priced));
                looks += 1;
            });
            taken().for_each(|to| credits[leaders[to]] = credit_of(to));
            if listed.take_if(|list| list.len() > RESERVE_PER_GROUP * network.size()).is_some() {
                horizon = 0.0;
            }
            meter.spend(costs.size() + 30 * looks);
            (!meter.is_stopped()).then_some(())?;
        }
        listed
    }
}

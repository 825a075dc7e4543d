//! Bertsekas's auction, run only until the duals are nearly right.

use std::collections::VecDeque;

use super::Assignment;
use super::shortlists::{Shortlists, cheapest};
use crate::matrix::{Matrix, NONE, scramble};
use crate::meter::Meter;

/// The least raise of a bid in each round, as a share of a typical difference between costs.
pub(super) const COARSE: &[f64] = &[0.3, 0.075, 0.02];
pub(super) const FINE: &[f64] = &[0.005, 0.001];

pub(super) struct Auction<'a> {
    pub shortlists: Shortlists<'a>,
    pub duals: Vec<f64>,
    /// The row that holds each column.
    holders: Vec<usize>,
    scale: f64,
}

impl<'a> Auction<'a> {
    pub fn new(costs: &'a Matrix) -> Self {
        let (shortlists, duals) = (Shortlists::new(costs), typical_column_costs(costs));
        Self {
            shortlists,
            duals,
            holders: vec![NONE; costs.size()],
            scale: typical_difference(costs),
        }
    }

    /// Holds a round for each increment. Gives `None` if the meter runs out.
    pub fn run(&mut self, increments: &[f64], meter: &mut Meter) -> Option<()> {
        let (size, scale) = (self.duals.len(), self.scale);
        for increment in
            increments.iter().map(|share| share * scale).filter(|raise| raise.is_normal())
        {
            self.holders.fill(NONE);
            let mut bidders: VecDeque<usize> = (0..size).collect();
            // The last rows, and increments too small for the costs, would make long price wars.
            for _ in 0..50 * size {
                let Some(row) = bidders.pop_front().filter(|_| bidders.len() >= size / 100) else {
                    break;
                };
                let column = self.bid(row, increment, meter)?;
                bidders.extend(
                    Some(std::mem::replace(&mut self.holders[column], row)).filter(|&r| r != NONE),
                );
                (!meter.is_out()).then_some(())?;
            }
        }
        Some(())
    }

    /// Rounds the duals. That brings back the ties of round costs, which end path searches early.
    pub fn round_duals(&mut self) {
        let unit = f64::from_bits((0.04 * self.scale).to_bits() & f64::INFINITY.to_bits());
        if unit.is_normal() {
            // Downwards, as the shortlists need.
            self.duals.iter_mut().for_each(|dual| *dual = (*dual / unit).floor() * unit);
        }
    }

    /// What the auction has reached: feasible duals, their value, and successors that are nearly
    /// the best. Gives `None` if stopped.
    pub fn draft(&self, meter: &mut Meter) -> Option<Assignment> {
        let costs = self.shortlists.costs;
        let (mut successor, mut free_duals) = (vec![NONE; costs.size()], self.duals.clone());
        for (column, &row) in self.holders.iter().enumerate().filter(|(_, row)| **row != NONE) {
            (successor[row], free_duals[column]) = (column, f64::NEG_INFINITY);
        }
        let mut row_duals = Vec::new();
        for (row, column) in successor.iter_mut().enumerate() {
            row_duals.push(cheapest(costs, row, &self.duals, 1, meter).first()?.1);
            if *column == NONE {
                let nearest =
                    cheapest(costs, row, &free_duals, 1, meter).first().map(|best| best.0);
                *column =
                    nearest.or_else(|| free_duals.iter().position(|dual| dual.is_finite()))?;
                free_duals[*column] = f64::NEG_INFINITY;
            }
            (!meter.is_stopped()).then_some(())?;
        }
        let value = row_duals.iter().zip(&self.duals).map(|(row, column)| row + column).sum();
        Some(Assignment { successor, row_duals, column_duals: self.duals.clone(), value })
    }

    /// Raises the price of the row's best column, by at least half the increment, and names it.
    fn bid(&mut self, row: usize, increment: f64, meter: &mut Meter) -> Option<usize> {
        meter.spend(100);
        let mut offer = best_two(&self.shortlists, row, &self.duals);
        if offer.1 > self.shortlists.floor(row) + increment / 2.0 {
            self.shortlists.refresh(row, &self.duals, meter);
            offer = best_two(&self.shortlists, row, &self.duals);
        }
        let (column, best, second) = offer;
        // The cap keeps the duals small, and so exact, where some costs are huge.
        *self.duals.get_mut(column)? -= (second - best).min(100.0 * increment) + increment;
        Some(column)
    }
}

/// Each column's median over a few rows, which takes out what a column adds to every row.
pub(crate) fn typical_column_costs(costs: &Matrix) -> Vec<f64> {
    let size = costs.size();
    let median_of = |to: usize| {
        let rows = (0..15).map(|draw| scramble(draw, 1) as usize % size).filter(|&from| from != to);
        median(rows.map(|from| costs.at(from, to)).collect())
    };
    (0..size).map(median_of).collect()
}

/// What it typically matters that two rows exchange their columns.
fn typical_difference(costs: &Matrix) -> f64 {
    let differences = (0..200).filter_map(|draw| {
        let [a, b, c, d] = [1, 2, 3, 4].map(|k| scramble(draw, k) as usize % costs.size());
        let change = costs.at(a, c) + costs.at(b, d) - costs.at(a, d) - costs.at(b, c);
        (a != c && a != d && b != c && b != d && change != 0.0).then_some(change.abs())
    });
    median(differences.collect())
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

/// A row's best listed column, its price, and a floor under the price of every other.
fn best_two(shortlists: &Shortlists, row: usize, duals: &[f64]) -> (usize, f64, f64) {
    let (mut choice, mut best, mut second) = (NONE, f64::INFINITY, shortlists.floor(row));
    for &(column, cost) in shortlists.list(row) {
        let price = cost - duals[column];
        second = second.min(price.max(best));
        if price < best {
            (choice, best) = (column, price);
        }
    }
    (choice, best, second)
}

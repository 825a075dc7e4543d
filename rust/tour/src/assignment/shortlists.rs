//! The few best columns of each row, so that a large matrix is seldom read.
//!
//! A column's price in a row is its cost minus its dual. Duals only fall, so prices only rise, and
//! a floor under the prices left off a list stays true however old the list is.

use crate::matrix::{Matrix, scramble};
use crate::meter::Meter;
use crate::ordered::ordered;

const LENGTH: usize = 16;
/// Rows are searched in blocks of this many columns.
const BLOCK: usize = 16;

pub(super) struct Shortlists<'a> {
    pub costs: &'a Matrix,
    lists: Vec<Vec<(usize, f64)>>,
    floors: Vec<f64>,
}

impl<'a> Shortlists<'a> {
    pub fn new(costs: &'a Matrix) -> Self {
        let size = costs.size();
        Self { costs, lists: vec![Vec::new(); size], floors: vec![f64::NEG_INFINITY; size] }
    }

    /// The listed columns of a row, with their costs.
    pub fn list(&self, row: usize) -> &[(usize, f64)] {
        &self.lists[row]
    }

    /// No unlisted column has a lower price.
    pub fn floor(&self, row: usize) -> f64 {
        self.floors[row]
    }

    pub fn refresh(&mut self, row: usize, duals: &[f64], meter: &mut Meter) {
        let list = cheapest(self.costs, row, duals, LENGTH, meter);
        self.floors[row] = list.last().map_or(f64::INFINITY, |&(_, price)| price);
        self.lists[row].clear();
        self.lists[row]
            .extend(list.iter().map(|&(column, _)| (column, self.costs.at(row, column))));
    }
}

/// The `count` columns of least price in a row, with their prices, in rising order. Columns with a
/// dual of minus infinity are left out.
pub(crate) fn cheapest(
    costs: &Matrix,
    row: usize,
    duals: &[f64],
    count: usize,
    meter: &mut Meter,
) -> Vec<(usize, f64)> {
    let (size, values) = (costs.size(), costs.row(row));
    meter.spend(size + 60 * count);
    // Each row breaks ties its own way, so that equal rows list different ones of equal columns.
    let salt = scramble(row, 0) as usize;
    let rank = |&(index, price): &(usize, f64)| (ordered(price), index ^ salt);

    // The answer lies in the blocks with the least minima; one more, as the diagonal may be one.
    let blocks = values.as_chunks().0.iter().zip(duals.as_chunks().0);
    let mut blocks: Vec<_> =
        blocks.map(|(values, duals)| least_price(values, duals)).enumerate().collect();
    let mut ceiling = f64::MAX;
    if blocks.len() > count {
        ceiling = blocks.select_nth_unstable_by_key(count, rank).1.1.min(ceiling);
        blocks.truncate(count + 1);
    }
    let mut best = Vec::with_capacity(4 * count);
    for start in blocks.iter().map(|(block, _)| block * BLOCK).chain([size - size % BLOCK]) {
        let columns = start..size.min(start + BLOCK);
        let prices = columns.map(|column| (column, values[column] - duals[column]));
        best.extend(prices.filter(|&(column, price)| price <= ceiling && column != row));
    }
    meter.spend(4 * best.len());
    if best.len() > count {
        best.select_nth_unstable_by_key(count, rank);
        best.truncate(count);
    }
    best.sort_unstable_by_key(rank);
    best
}

#[inline]
fn least_price(costs: &[f64; BLOCK], duals: &[f64; BLOCK]) -> f64 {
    let lesser = |a: f64, b: f64| if a < b { a } else { b };
    // Separate lanes let the compiler use vector instructions.
    let mut lanes = [f64::INFINITY; 4];
    for (costs, duals) in costs.as_chunks::<4>().0.iter().zip(duals.as_chunks::<4>().0) {
        lanes = std::array::from_fn(|lane| lesser(lanes[lane], costs[lane] - duals[lane]));
    }
    lesser(lesser(lanes[0], lanes[2]), lesser(lanes[1], lanes[3]))
}

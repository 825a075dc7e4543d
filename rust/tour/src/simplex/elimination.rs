//! Sparse Gaussian elimination of a basis. Most of a basis is a forest, which falls to pivots that
//! change no other column; the rest is taken sparsest row first.

use super::lists::Lists;
use super::sparse::Sparse;
use crate::meter::Meter;

/// Entries below this are taken for rounding.
const NEGLIGIBLE: f64 = 1e-10;
/// A pivot is at least this share of the largest entry of its row.
const STABILITY: f64 = 0.1;

/// The factors, with one element or vector for each pivot in turn.
#[derive(Default)]
pub(super) struct Pivots {
    pub rows: Vec<u32>,
    /// Stops short of the rows that were left over.
    pub columns: Vec<usize>,
    pub values: Vec<f64>,
    /// The pivot's column in later and in earlier rows, divided by the pivot.
    pub lower: Sparse,
    pub upper: Sparse,
}

struct Elimination {
    /// A column keeps its entries in finished rows, which are its part of the upper factor.
    columns: Lists<(u32, f64)>,
    /// The columns that have, or once had, an entry in each row.
    rows: Lists<u32>,
    /// How many entries lie in the unfinished part; 0 once finished.
    row_counts: Vec<u32>,
    column_counts: Vec<u32>,
    /// Columns last seen with one entry, and rows last seen with one and with two.
    single_columns: Vec<usize>,
    short_rows: [Vec<usize>; 2],
    open_rows: Vec<usize>,
    is_finished: Vec<bool>,
    /// The pivot row's entries, by column.
    pivot_row: Vec<(usize, f64)>,
    is_in_pivot_row: Vec<bool>,
    multipliers: Vec<f64>,
    pivots: Pivots,
}

/// Pivots until no entry is left. Columns that depend on others get no pivot, and rows that are
/// left over get that of their own unit column.
pub(super) fn eliminate(size: usize, columns: &[&[(u32, f64)]], meter: &mut Meter) -> Pivots {
    let mut elimination = Elimination::new(size, columns);
    meter.spend(20 * columns.iter().map(|column| column.len() + 3).sum::<usize>());
    while let Some((row, column)) = elimination.choose(meter).filter(|_| !meter.is_stopped()) {
        elimination.pivot(row, column, meter);
    }
    let mut pivots = elimination.pivots;
    for row in (0..size).filter(|&row| !elimination.is_finished[row]) {
        pivots.rows.push(row as u32);
        pivots.values.push(1.0);
        pivots.lower.push([]);
        pivots.upper.push([]);
    }
    pivots
}

impl Elimination {
    fn new(size: usize, given: &[&[(u32, f64)]]) -> Self {
        let column_counts: Vec<u32> = given.iter().map(|column| column.len() as u32).collect();
        let mut row_counts = vec![0; size];
        given.iter().copied().flatten().for_each(|&(row, _)| row_counts[row as usize] += 1);
        let mut columns = Lists::with_capacities(&column_counts);
        let mut rows = Lists::with_capacities(&row_counts);
        for (column, entries) in given.iter().enumerate() {
            for &entry in *entries {
                columns.push(column, entry);
                rows.push(entry.0 as usize, column as u32);
            }
        }
        let having =
            |counts: &[u32], count| (0..counts.len()).filter(|&i| counts[i] == count).collect();
        Self {
            columns,
            rows,
            single_columns: having(&column_counts, 1),
            short_rows: [having(&row_counts, 1), having(&row_counts, 2)],
            row_counts,
            column_counts,
            open_rows: (0..size).collect(),
            is_finished: vec![false; size],
            pivot_row: Vec::new(),
            is_in_pivot_row: vec![false; given.len()],
            multipliers: vec![0.0; size],
            pivots: Pivots::default(),
        }
    }

    /// Picks the next pivot and loads its row.
    fn choose(&mut self, meter: &mut Meter) -> Option<(usize, usize)> {
        while let Some(column) = self.single_columns.pop() {
            if self.column_counts[column] == 1 {
                let mut rows = self.columns.get(column).iter().map(|entry| entry.0 as usize);
                let row = rows.find(|&row| !self.is_finished[row])?;
                self.load(row);
                return Some((row, column));
            }
        }
        let row = self.sparsest_row(meter)?;
        self.load(row);
        let largest = self.pivot_row.iter().fold(0.0, |most, entry| entry.1.abs().max(most));
        let stable = self.pivot_row.iter().filter(|entry| entry.1.abs() >= STABILITY * largest);
        stable.min_by_key(|entry| self.column_counts[entry.0]).map(|entry| (row, entry.0))
    }

    fn sparsest_row(&mut self, meter: &mut Meter) -> Option<usize> {
        for (count, rows) in (1..).zip(&mut self.short_rows) {
            let mut rows = std::iter::from_fn(|| rows.pop());
            if let Some(row) = rows.find(|&row| self.row_counts[row] == count) {
                return Some(row);
            }
        }
        meter.spend(3 * self.open_rows.len());
        self.open_rows.retain(|&row| self.row_counts[row] > 0);
        self.open_rows.iter().copied().min_by_key(|&row| self.row_counts[row])
    }

    fn load(&mut self, row: usize) {
        self.pivot_row.clear();
        for column in self.rows.get(row).iter().map(|&column| column as usize) {
            if self.column_counts[column] > 0
                && !self.is_in_pivot_row[column]
                && let Some(entry) = self.columns.get(column).iter().find(|e| e.0 as usize == row)
            {
                self.is_in_pivot_row[column] = true;
                self.pivot_row.push((column, entry.1));
            }
        }
    }

    fn pivot(&mut self, row: usize, column: usize, meter: &mut Meter) {
        let value = self.pivot_row.iter().find(|entry| entry.0 == column).map_or(1.0, |e| e.1);
        let others = self.columns.get(column).iter().filter(|entry| entry.0 as usize != row);
        let others = others.map(|&(other, entry)| (other, entry / value));
        let pivots = &mut self.pivots;
        pivots.lower.push(others.clone().filter(|entry| !self.is_finished[entry.0 as usize]));
        pivots.upper.push(others.filter(|entry| self.is_finished[entry.0 as usize]));
        pivots.rows.push(row as u32);
        pivots.columns.push(column);
        pivots.values.push(value);
        (self.is_finished[row], self.row_counts[row], self.column_counts[column]) = (true, 0, 0);

        for place in 0..self.pivot_row.len() {
            let (other, entry) = self.pivot_row[place];
            self.is_in_pivot_row[other] = false;
            if other != column {
                self.column_counts[other] -= 1;
                self.subtract_pivot_column(other, entry, meter);
                if self.column_counts[other] == 1 {
                    self.single_columns.push(other);
                }
            }
        }
        for &(other, _) in self.pivots.lower.last() {
            let count = &mut self.row_counts[other as usize];
            *count -= 1;
            if matches!(*count, 1 | 2) {
                self.short_rows[*count as usize - 1].push(other as usize);
            }
        }
    }

    fn subtract_pivot_column(&mut self, column: usize, multiple: f64, meter: &mut Meter) {
        let lower = self.pivots.lower.last();
        if lower.is_empty() {
            return;
        }
        meter.spend(8 * lower.len() + 4 * self.columns.get(column).len());
        lower.iter().for_each(|&(row, value)| self.multipliers[row as usize] = value);
        self.columns.retain(column, |(row, value)| {
            *value -= multiple * std::mem::take(&mut self.multipliers[*row as usize]);
            let is_cancelled = value.abs() < NEGLIGIBLE && !self.is_finished[*row as usize];
            self.row_counts[*row as usize] -= u32::from(is_cancelled);
            self.column_counts[column] -= u32::from(is_cancelled);
            !is_cancelled
        });
        for &(row, _) in lower {
            let fill = -multiple * std::mem::take(&mut self.multipliers[row as usize]);
            if fill.abs() >= NEGLIGIBLE {
                self.columns.push(column, (row, fill));
                self.rows.push(row as usize, column as u32);
                self.row_counts[row as usize] += 1;
                self.column_counts[column] += 1;
            }
        }
    }
}

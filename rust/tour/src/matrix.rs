//! The costs of a problem, and the two ways in which a tour is written.

/// Stands for a node that is not known yet.
pub(crate) const NONE: usize = usize::MAX;

/// A square table of finite arc costs, which may be negative. The diagonal is ignored.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    size: usize,
    values: Vec<f64>,
}

impl Matrix {
    /// Takes the values row by row.
    ///
    /// # Panics
    /// If `size` is 0 or there are not `size * size` values.
    pub fn new(size: usize, values: Vec<f64>) -> Self {
        assert!(size > 0 && values.len() == size * size, "a matrix is square and not empty");
        Self { size, values }
    }

    /// Asks `cost(from, to)` for every entry, row by row.
    pub fn from_fn(size: usize, mut cost: impl FnMut(usize, usize) -> f64) -> Self {
        let mut values = Vec::with_capacity(size * size);
        for from in 0..size {
            values.extend((0..size).map(|to| cost(from, to)));
        }
        Self::new(size, values)
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The cost of one arc.
    #[inline]
    pub fn at(&self, from: usize, to: usize) -> f64 {
        self.values[from * self.size + to]
    }

    /// The costs of the arcs that leave a node.
    #[inline]
    pub fn row(&self, from: usize) -> &[f64] {
        &self.values[from * self.size..][..self.size]
    }

    /// Gives the values back, row by row.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The costs of a row before and after its diagonal entry.
    pub(crate) fn row_halves(&self, from: usize) -> [&[f64]; 2] {
        [&self.row(from)[..from], &self.row(from)[from + 1..]]
    }

    /// The cost of the cheapest arc out of a node.
    pub(crate) fn least_from(&self, from: usize) -> f64 {
        // Separate lanes let the compiler use vector instructions.
        let mut lanes = [f64::INFINITY; 8];
        let mut lower = |costs: &[f64]| {
            for (least, &cost) in lanes.iter_mut().zip(costs) {
                *least = if cost < *least { cost } else { *least };
            }
        };
        for (chunks, rest) in self.row_halves(from).map(<[f64]>::as_chunks::<8>) {
            chunks.iter().for_each(|chunk| lower(chunk));
            lower(rest);
        }
        lanes.into_iter().fold(f64::INFINITY, f64::min)
    }

    #[cfg(test)]
    pub(crate) fn set(&mut self, from: usize, to: usize, cost: f64) {
        self.values[from * self.size + to] = cost;
    }

    /// The length of the closed tour that visits the nodes in this order.
    pub(crate) fn length(&self, order: &[usize]) -> f64 {
        arcs_of(order).filter(|(from, to)| from != to).map(|(from, to)| self.at(from, to)).sum()
    }
}

/// The arcs of a closed tour.
pub(crate) fn arcs_of(order: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    order.iter().copied().zip(order.iter().copied().cycle().skip(1))
}

/// The nodes of the cycle through `first`, in order.
pub(crate) fn cycle_from(successor: &[usize], first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), move |&node| Some(successor[node]).filter(|&n| n != first))
}

/// Every cycle of a permutation.
pub(crate) fn cycles_of(successor: &[usize]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; successor.len()];
    let mut cycles = Vec::new();
    for first in 0..successor.len() {
        if !seen[first] {
            cycles.push(cycle_from(successor, first).inspect(|&node| seen[node] = true).collect());
        }
    }
    cycles
}

/// The inverse of a permutation.
pub(crate) fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(index, &image)| inverse[image] = index);
    inverse
}

/// A number that looks random but depends on the arc alone, for breaking ties.
pub(crate) fn scramble(from: usize, to: usize) -> u32 {
    let mixed = ((from as u64) << 32 | to as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xD134_2543_DE82_EF95) >> 32) as u32
}

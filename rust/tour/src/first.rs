//! Branch and bound on the assignment relaxation.

use sscsync_runtime::Control;

use crate::matrix::{Matrix, cycle_from, cycles_of};

const NONE: usize = usize::MAX;

/// What to look for, and how hard.
#[derive(Clone, Copy, Debug)]
pub struct Options<'a> {
    /// Seeds the local search.
    pub seed: u64,
    /// The effort allowed, in units of about a nanosecond of one core.
    pub work: u64,
    /// The absolute gap that counts as a proof.
    pub tolerance: f64,
    /// Tours this long or longer are of no interest.
    pub cutoff: f64,
    /// A tour from node 0 that the outcome will match or beat.
    pub start: Option<&'a [usize]>,
}

/// The best tour found and what is known about it.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The nodes in the order of their visits, from node 0.
    pub order: Vec<usize>,
    /// The length of the closed tour.
    pub length: f64,
    /// No tour is shorter than this.
    pub bound: f64,
    /// Whether `bound >= min(length, cutoff) - tolerance`.
    pub proved: bool,
    /// The effort spent.
    pub work: u64,
}

/// The cheapest way to give each node another as its successor.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    /// The node that follows each node.
    pub successor: Vec<usize>,
    /// No arc costs less than the dual of its row plus that of its column.
    pub row_duals: Vec<f64>,
    /// See `row_duals`.
    pub column_duals: Vec<f64>,
    /// The total cost, which bounds every tour.
    pub value: f64,
}

/// The effort to spend when the user sets no limit.
pub fn default_work(size: usize) -> u64 {
    (size as u64).pow(2).saturating_mul(50_000).min(4_000_000_000)
}

/// Solves the assignment relaxation of two or more nodes, unless it is stopped.
pub fn assignment(costs: &Matrix, control: &Control) -> Option<Assignment> {
    let size = costs.size();
    let mut found = Assignment {
        successor: vec![NONE; size],
        row_duals: vec![0.0; size],
        column_duals: vec![0.0; size],
        value: 0.0,
    };
    for row in 0..size {
        if control.should_stop() || !augment(costs, &mut found, row, &vec![false; size], &mut 0) {
            return None;
        }
    }
    Some(found)
}

fn augment(costs: &Matrix, a: &mut Assignment, root: usize, kept: &[bool], work: &mut u64) -> bool {
    let size = costs.size();
    let mut owner = vec![NONE; size];
    (0..size).filter(|&r| a.successor[r] != NONE).for_each(|r| owner[a.successor[r]] = r);
    let mut open: Vec<_> = (0..size).filter(|&c| owner[c] == NONE || !kept[owner[c]]).collect();
    let (mut distance, mut via) = (vec![f64::INFINITY; size], vec![NONE; size]);
    let (mut row, mut reach, mut settled) = (root, 0.0, Vec::new());
    while row != NONE {
        let mut best = (f64::INFINITY, true, 0);
        for (place, &to) in open.iter().enumerate() {
            let through = reach + costs.at(row, to) - a.row_duals[row] - a.column_duals[to];
            if to != row && through < distance[to] {
                (distance[to], via[to]) = (through, row);
            }
            if (distance[to], owner[to] != NONE, place) < best {
                best = (distance[to], owner[to] != NONE, place);
            }
        }
        *work += 50 + 4 * open.len() as u64;
        if best.0 == f64::INFINITY {
            return false;
        }
        let column = open.swap_remove(best.2);
        settled.push(column);
        (row, reach) = (owner[column], best.0);
    }
    a.row_duals[root] += reach;
    for &column in &settled {
        a.column_duals[column] -= reach - distance[column];
        if owner[column] != NONE {
            a.row_duals[owner[column]] += reach - distance[column];
        }
    }
    let mut column = settled[settled.len() - 1];
    while column != NONE {
        column = std::mem::replace(&mut a.successor[via[column]], column);
    }
    a.value =
        (0..size).filter(|&r| a.successor[r] != NONE).map(|r| costs.at(r, a.successor[r])).sum();
    true
}

fn patch(costs: &Matrix, mut next: Vec<usize>) -> Vec<usize> {
    let mut cycles = cycles_of(&next);
    cycles.sort_by_key(Vec::len);
    let mut joined = cycles.pop().unwrap_or_default();
    while let Some(cycle) = cycles.pop() {
        let mut best = (f64::INFINITY, cycle[0], joined[0]);
        for &a in &cycle {
            for &b in &joined {
                let added = costs.at(a, next[b]) + costs.at(b, next[a]);
                let change = added - costs.at(a, next[a]) - costs.at(b, next[b]);
                if change < best.0 {
                    best = (change, a, b);
                }
            }
        }
        next.swap(best.1, best.2);
        joined.extend(cycle);
    }
    cycle_from(&next, 0).collect()
}

struct Search<'a> {
    costs: Matrix,
    options: &'a Options<'a>,
    control: &'a Control,
    best: &'a mut Outcome,
}

impl Search<'_> {
    fn exhaust(&mut self, node: &Assignment, mut kept: Vec<bool>, depth: usize) -> bool {
        if node.value >= self.best.length.min(self.options.cutoff) - self.options.tolerance {
            return true;
        }
        let mut cycles = cycles_of(&node.successor);
        if cycles.len() == 1 {
            (self.best.order, self.best.length) = (cycles.remove(0), node.value);
            return true;
        }
        if depth > 500 || self.best.work > self.options.work || self.control.should_stop() {
            return false;
        }
        cycles.iter_mut().for_each(|cycle| cycle.retain(|&from| !kept[from]));
        let mut children = Vec::new();
        for from in cycles.into_iter().min_by_key(Vec::len).unwrap_or_default() {
            let (mut child, to) = (node.clone(), node.successor[from]);
            let cost = self.costs.at(from, to);
            self.costs.set(from, to, f64::INFINITY);
            child.successor[from] = NONE;
            if augment(&self.costs, &mut child, from, &kept, &mut self.best.work) {
                children.push((child, kept.clone(), from, to, cost));
            }
            self.costs.set(from, to, cost);
            kept[from] = true;
        }
        children.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
        children.into_iter().all(|(child, kept, from, to, cost)| {
            self.costs.set(from, to, f64::INFINITY);
            let done = self.exhaust(&child, kept, depth + 1);
            self.costs.set(from, to, cost);
            done
        })
    }
}

/// Finds a shortest tour, or the best that the work allows, and a bound on all tours.
pub fn solve(
    costs: &Matrix,
    options: &Options,
    control: &Control,
    report: &mut dyn FnMut(&Outcome),
) -> Outcome {
    let size = costs.size();
    let order = options.start.map_or_else(|| (0..size).collect(), <[usize]>::to_vec);
    let length = costs.length(&order);
    let least = |r| (0..size).filter(|&c| c != r).map(|c| costs.at(r, c)).reduce(f64::min);
    let bound = (0..size).filter_map(least).sum();
    let mut best = Outcome { order, length, bound, proved: false, work: 0 };
    if let Some(root) = assignment(costs, control) {
        best.bound = root.value;
        let order = patch(costs, root.successor.clone());
        if costs.length(&order) < best.length {
            (best.length, best.order) = (costs.length(&order), order);
        }
        if size <= 1000 {
            let mut search = Search { costs: costs.clone(), options, control, best: &mut best };
            if search.exhaust(&root, vec![false; size], 0) {
                best.bound = best.bound.max(best.length.min(options.cutoff) - options.tolerance);
            }
        }
    }
    if best.bound > best.length - 1.0
        && (0..size).all(|r| costs.row(r).iter().all(|c| c.fract() == 0.0))
    {
        best.bound = best.length;
    }
    best.bound = best.bound.min(best.length);
    best.proved = best.bound >= best.length.min(options.cutoff) - options.tolerance;
    report(&best);
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_cheap_pairs_are_joined() {
        let costs =
            Matrix::from_fn(4, |a, b| if a / 2 == b / 2 { 1.0 } else { (5 + a + b) as f64 });
        let options = Options {
            seed: 0,
            work: u64::MAX,
            tolerance: 1e-9,
            cutoff: f64::INFINITY,
            start: None,
        };
        let outcome = solve(&costs, &options, &Control::new(None, None), &mut |_| {});
        assert_eq!((outcome.length, outcome.bound, outcome.proved), (18.0, 18.0, true));
    }
}

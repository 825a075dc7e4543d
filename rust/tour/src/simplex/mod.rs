//! A dual simplex method for `min cost · x` with `A x + slack = rhs` and every variable boxed.
//!
//! Boxes make any basis dual feasible once its other variables sit on the right bounds, so rows,
//! columns and bounds may all change between solves. Nothing here needs to be exact: callers work
//! their bounds out afresh from the duals.

mod elimination;
mod factors;
mod lists;
mod pivoting;
mod ratio_test;
mod refresh;
mod sparse;
#[cfg(test)]
mod tests;

use self::factors::Factors;
pub(crate) use self::sparse::Sparse;
use self::sparse::add_to;
use crate::meter::Meter;

/// A variable this far outside its bounds counts as within them.
const PRIMAL_TOLERANCE: f64 = 1e-8;
const PIVOTS_PER_FACTORING: usize = 64;

/// Where a variable stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Lower,
    Upper,
    /// With its steepest-edge weight, or 0 if that is not known.
    Basic(f32),
}

#[derive(Clone, Copy)]
pub(crate) struct Variable {
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub status: Status,
}

/// Why a solve ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum End {
    Optimal,
    /// The duals reach the cutoff, as they can for any cutoff if there is no solution.
    CutOff,
    Unfinished,
}

#[derive(Clone, Copy)]
struct Basic {
    variable: usize,
    value: f64,
    lower: f64,
    upper: f64,
    weight: f64,
}

/// All that a pivot changes, apart from the factors.
#[derive(Clone)]
struct Vertex {
    basics: Vec<Basic>,
    reduced_costs: Vec<f64>,
    /// The way in which each variable can leave its bound: 1, -1, or 0 if it is basic or fixed.
    directions: Vec<f32>,
    objective: f64,
}

pub(crate) struct Simplex {
    /// The given columns, then one slack for each row.
    columns: Sparse,
    rows: Sparse,
    variables: Vec<Variable>,
    rhs: Vec<f64>,
    dual_tolerance: f64,
    factors: Factors,
    vertex: Vertex,
    scratch: pivoting::Scratch,
    /// What the last solve adds to the duals of its basis to reach the cutoff.
    ray: Vec<(u32, f64)>,
}

impl Simplex {
    /// `variables` lists the columns, then the rows' slacks. Their statuses need not form a basis.
    pub fn new(
        mut columns: Sparse,
        variables: Vec<Variable>,
        rhs: Vec<f64>,
        dual_tolerance: f64,
        meter: &mut Meter,
    ) -> Self {
        (0..rhs.len() as u32).for_each(|row| columns.push([(row, 1.0)]));
        meter.spend(10 * columns.entry_count());
        let basics = variables.iter().enumerate().filter_map(|(variable, given)| {
            let Status::Basic(weight) = given.status else { return None };
            Some(given.basic(variable, 0.0, weight.into()))
        });
        let direction_of = |given: &Variable| given.direction(given.status == Status::Upper);
        let vertex = Vertex {
            basics: basics.collect(),
            reduced_costs: vec![0.0; variables.len()],
            directions: variables.iter().map(direction_of).collect(),
            objective: 0.0,
        };
        let mut simplex = Self {
            rows: columns.transposed(rhs.len(), |column| column as u32),
            scratch: pivoting::Scratch::new(rhs.len(), variables.len()),
            columns,
            variables,
            rhs,
            dual_tolerance,
            factors: Factors::default(),
            vertex,
            ray: Vec::new(),
        };
        simplex.refresh(meter);
        simplex
    }

    /// Pivots until the solution is optimal, the objective reaches `cutoff` or the meter runs out.
    pub fn solve(&mut self, cutoff: f64, meter: &mut Meter) -> End {
        loop {
            let end = self.iterate(cutoff, PIVOTS_PER_FACTORING, meter);
            if end != End::Unfinished || meter.is_out() {
                return end;
            }
            self.refresh(meter);
        }
    }

    /// The objective after a few pivots with other bounds on a basic variable, at most `cutoff`.
    /// The solution stays as it was.
    pub fn probe(
        &mut self,
        variable: usize,
        (lower, upper): (f64, f64),
        cutoff: f64,
        pivots: usize,
        meter: &mut Meter,
    ) -> f64 {
        let (vertex, updates) = (self.vertex.clone(), self.factors.update_count());
        meter.spend(2 * self.variables.len());
        let given = self.variables[variable];
        self.variables[variable] = Variable { lower, upper, ..given };
        for basic in self.vertex.basics.iter_mut().filter(|basic| basic.variable == variable) {
            (basic.lower, basic.upper) = (lower, upper);
        }
        let end = self.iterate(cutoff, pivots, meter);
        let reached = if end == End::CutOff { cutoff } else { self.vertex.objective };
        (self.vertex, self.variables[variable]) = (vertex, given);
        self.factors.rewind(updates);
        self.ray.clear();
        reached
    }

    pub fn objective(&self) -> f64 {
        self.vertex.objective
    }

    /// Each variable's status and value.
    pub fn solution(&self) -> Vec<(Status, f64)> {
        let at_bound = |(given, &direction): (&Variable, &f32)| {
            if direction < 0.0 {
                (Status::Upper, given.upper)
            } else {
                (Status::Lower, given.lower)
            }
        };
        let mut all: Vec<_> =
            self.variables.iter().zip(&self.vertex.directions).map(at_bound).collect();
        for basic in &self.vertex.basics {
            all[basic.variable] = (Status::Basic(basic.weight as f32), basic.value);
        }
        all
    }

    /// One multiplier for each row.
    pub fn duals(&self) -> Vec<f64> {
        let costs = self.vertex.basics.iter().map(|basic| self.variables[basic.variable].cost);
        let mut duals: Vec<f64> = costs.collect();
        self.factors.solve_transposed(&mut duals);
        add_to(&mut duals, 1.0, &self.ray);
        duals
    }
}

impl Variable {
    fn basic(&self, variable: usize, value: f64, weight: f64) -> Basic {
        Basic { variable, value, lower: self.lower, upper: self.upper, weight }
    }

    fn direction(&self, is_at_upper: bool) -> f32 {
        match (self.lower < self.upper, is_at_upper) {
            (false, _) => 0.0,
            (true, false) => 1.0,
            (true, true) => -1.0,
        }
    }
}

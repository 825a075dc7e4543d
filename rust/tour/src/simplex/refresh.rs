//! Works the state of the simplex method out from its basis, which clears the errors of updating.

use super::elimination::eliminate;
use super::factors::Factors;
use super::sparse::{add_to, dot};
use super::{Simplex, Variable, Vertex};
use crate::meter::Meter;

impl Simplex {
    pub(super) fn refresh(&mut self, meter: &mut Meter) {
        self.factor(meter);
        meter.spend(3 * self.columns.entry_count() + 10 * self.variables.len());
        let duals = self.duals();
        let Vertex { basics, reduced_costs, directions, objective } = &mut self.vertex;
        for (variable, given) in self.variables.iter().enumerate() {
            reduced_costs[variable] = given.cost - dot(&duals, self.columns.get(variable));
            if reduced_costs[variable] * f64::from(directions[variable])
                < -4.0 * self.dual_tolerance
            {
                directions[variable] *= -1.0;
            }
        }
        let bound_of =
            |(given, &way): (&Variable, &f32)| if way < 0.0 { given.upper } else { given.lower };
        let mut values: Vec<f64> = self.variables.iter().zip(&*directions).map(bound_of).collect();
        basics.iter().for_each(|basic| values[basic.variable] = 0.0);
        let mut rest = self.rhs.clone();
        for (variable, &value) in values.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            add_to(&mut rest, -value, self.columns.get(variable));
        }
        self.factors.solve(&mut rest);
        for (basic, value) in basics.iter_mut().zip(rest) {
            (basic.value, values[basic.variable]) = (value, value);
        }
        *objective =
            values.iter().zip(&self.variables).map(|(value, given)| value * given.cost).sum();
    }

    /// Slacks take the places that a singular or incomplete basis leaves empty.
    fn factor(&mut self, meter: &mut Meter) {
        let size = self.rhs.len();
        let old = std::mem::take(&mut self.vertex.basics);
        let columns: Vec<_> = old.iter().map(|basic| self.columns.get(basic.variable)).collect();
        let pivots = eliminate(size, &columns, meter);
        meter.spend(15 * (2 * size + pivots.lower.entry_count() + pivots.upper.entry_count()));
        let slacks = self.variables.iter().enumerate().skip(self.variables.len() - size);
        let mut basics: Vec<_> =
            slacks.map(|(index, given)| given.basic(index, 0.0, 1.0)).collect();
        for (&row, &column) in pivots.rows.iter().zip(&pivots.columns) {
            basics[row as usize] = old[column];
        }
        for variable in old.iter().map(|basic| basic.variable) {
            self.vertex.directions[variable] = self.variables[variable].direction(false);
        }
        basics.iter().for_each(|basic| self.vertex.directions[basic.variable] = 0.0);
        (self.factors, self.vertex.basics) = (Factors::new(size, &pivots), basics);
        self.weigh_new_rows(meter);
    }

    fn weigh_new_rows(&mut self, meter: &mut Meter) {
        let size = self.rhs.len();
        for (place, basic) in self.vertex.basics.iter_mut().enumerate() {
            if basic.weight == 0.0 && !meter.is_stopped() {
                let mut row = vec![0.0; size];
                row[place] = 1.0;
                meter.spend(size + self.factors.solve_transposed(&mut row));
                basic.weight = row.iter().map(|value| value * value).sum();
            }
        }
    }
}

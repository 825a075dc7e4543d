use rand::RngExt;
use sscsync_runtime::{Control, random_stream};

use super::sparse::dot;
use super::*;

const ROWS: usize = 12;
const COLUMNS: usize = 30;
const CUTOFF: f64 = 1e4;

/// Any statuses at all, so that most bases are singular or of the wrong size.
fn random_program(seed: u64, meter: &mut Meter) -> Simplex {
    let random = &mut random_stream(seed, 0);
    let mut columns = Sparse::default();
    for _ in 0..COLUMNS {
        let entries = (0..ROWS as u32).map(|row| (row, f64::from(random.random_range(-1..12))));
        columns.push(entries.filter(|&(_, value)| value != 0.0 && value < 3.0));
    }
    let variable = |_| Variable {
        cost: random.random_range(-3..4).into(),
        lower: 0.0,
        upper: random.random_range(0..3).into(),
        status: [Status::Lower, Status::Upper, Status::Basic(0.0)][random.random_range(0..3)],
    };
    let variables = (0..COLUMNS + ROWS).map(variable).collect();
    let rhs = (0..ROWS).map(|_| random.random_range(0..5).into()).collect();
    Simplex::new(columns, variables, rhs, 1e-11, meter)
}

/// The bound that the duals prove, whatever they are.
fn dual_bound(simplex: &Simplex) -> f64 {
    let duals = simplex.duals();
    let boxes = simplex.variables.iter().enumerate().map(|(index, given)| {
        (given.cost - dot(&duals, simplex.columns.get(index))).min(0.0) * given.upper
    });
    boxes.chain(duals.iter().zip(&simplex.rhs).map(|(dual, rhs)| dual * rhs)).sum()
}

#[test]
fn the_duals_certify_an_optimum_or_that_there_is_none() {
    let (control, mut solved) = (Control::new(None, None), 0);
    for seed in 0..400 {
        let meter = &mut Meter::new(&control, u64::MAX);
        let mut simplex = random_program(seed, meter);
        if simplex.solve(CUTOFF, meter) == End::CutOff {
            assert!(dual_bound(&simplex) >= CUTOFF);
            continue;
        }
        let values: Vec<f64> = simplex.solution().into_iter().map(|(_, value)| value).collect();
        let pairs = || simplex.variables.iter().zip(&values);
        assert!(pairs().all(|(given, value)| (-1e-7..given.upper + 1e-7).contains(value)));
        assert!(
            (0..ROWS)
                .all(|row| (dot(&values, simplex.rows.get(row)) - simplex.rhs[row]).abs() < 1e-7)
        );
        let cost: f64 = pairs().map(|(given, value)| given.cost * value).sum();
        assert!(
            (cost - dual_bound(&simplex)).abs() < 1e-7 && (cost - simplex.objective()).abs() < 1e-7
        );
        solved += 1;
    }
    assert!((40..360).contains(&solved), "{solved}");
}

#[test]
fn a_probe_leaves_no_trace() {
    let (control, mut rises) = (Control::new(None, None), 0);
    for seed in 0..40 {
        let meter = &mut Meter::new(&control, u64::MAX);
        let mut simplex = random_program(seed, meter);
        if simplex.solve(CUTOFF, meter) == End::Optimal {
            let (before, variable) = (simplex.solution(), simplex.vertex.basics[0].variable);
            let reached = simplex.probe(variable, (0.0, 0.0), CUTOFF, 20, meter);
            rises += usize::from(reached > simplex.objective() + 1e-6);
            assert_eq!(simplex.solution(), before);
            assert!((dual_bound(&simplex) - simplex.objective()).abs() < 1e-7);
        }
    }
    assert!(rises > 0);
}

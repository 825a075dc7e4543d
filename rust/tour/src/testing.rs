//! Problems for tests, and a slow solver that is plainly right.

use rand::RngExt;
use sscsync_runtime::{Random, random_stream};

use crate::Matrix;

/// How many kinds of problem [`problem`] takes turns with.
pub const KINDS: u64 = 12;

/// A problem of kind `seed % KINDS`, with rubbish on its diagonal.
pub fn problem(size: usize, seed: u64) -> Matrix {
    let random = &mut random_stream(seed, size as u64);
    let mut costs = match seed % KINDS {
        0 => Matrix::from_fn(size, |_, _| random.random_range(0..3).into()),
        1 => Matrix::from_fn(size, |_, _| random.random_range(-50..50).into()),
        2 => Matrix::from_fn(size, |_, _| random.random_range(-1.0..1.0)),
        3 => plane(size, random, f64::round),
        4 => plane(size, random, |distance| distance),
        5 => plane(size, random, |distance| (distance / 20.0).round() * 0.1),
        6 => plane(size, random, |distance| (distance / 30.0).round() * std::f64::consts::E),
        7 => plane(size, random, |distance| if distance > 70.0 { 1e12 } else { distance.round() }),
        8 => flow_shop(size, size, 0, random),
        9 => flow_shop(size, size / 5 + 2, 2, random),
        10 => twins_of(
            &Matrix::from_fn(size / 3 + 1, |_, _| random.random_range(0.0..9.0)),
            size,
            random,
        ),
        _ => twins_of(
            &plane(size / 2 + 1, random, |d| if d == 0.0 { 25.0 } else { d.round() }),
            size,
            random,
        ),
    };
    (0..size).for_each(|node| costs.set(node, node, random.random_range(-1e6..1e6)));
    costs
}

/// Symmetric distances, on which the assignment bound is poor.
fn plane(size: usize, random: &mut Random, cost_of: impl Fn(f64) -> f64) -> Matrix {
    let points: Vec<[f64; 2]> =
        (0..size).map(|_| [(); 2].map(|()| random.random_range(0.0..100.0))).collect();
    Matrix::from_fn(size, |a, b| {
        cost_of((points[a][0] - points[b][0]).hypot(points[a][1] - points[b][1]))
    })
}

/// A no-wait flow shop whose jobs differ from their family by up to `noise` at each stage.
fn flow_shop(size: usize, families: usize, noise: i32, random: &mut Random) -> Matrix {
    let bases: Vec<[i32; 8]> =
        (0..families).map(|_| [(); 8].map(|()| random.random_range(5..99))).collect();
    let mut job =
        |node: usize| bases[node % families].map(|time| time + random.random_range(-noise..=noise));
    let times: Vec<[i32; 8]> =
        (0..size).map(|node| if node == 0 { [0; 8] } else { job(node) }).collect();
    let rest = |node: usize, stage: usize| times[node][stage..].iter().sum::<i32>();
    Matrix::from_fn(size, |a, b| {
        (0..8).map(|stage| rest(b, stage) - rest(a, stage + 1)).fold(0, i32::max).into()
    })
}

/// Each node copies a random node of `originals`.
fn twins_of(originals: &Matrix, size: usize, random: &mut Random) -> Matrix {
    let copied: Vec<usize> = (0..size).map(|_| random.random_range(0..originals.size())).collect();
    Matrix::from_fn(size, |a, b| originals.at(copied[a], copied[b]))
}

/// The length of a shortest tour, by Held and Karp's dynamic program.
pub fn optimum(costs: &Matrix) -> f64 {
    let size = costs.size();
    let mut shortest = vec![vec![f64::INFINITY; size]; 1 << size];
    shortest[1][0] = 0.0;
    for visited in (1..1usize << size).step_by(2) {
        for last in (0..size).filter(|last| visited >> last & 1 == 1) {
            for next in (0..size).filter(|next| visited >> next & 1 == 0) {
                let length = shortest[visited][last] + costs.at(last, next);
                let known = &mut shortest[visited | 1 << next][next];
                *known = known.min(length);
            }
        }
    }
    let closed = (1..size).map(|last| shortest[(1 << size) - 1][last] + costs.at(last, 0));
    closed.reduce(f64::min).unwrap_or(0.0)
}

pub fn is_permutation(nodes: &[usize], size: usize) -> bool {
    let mut sorted = nodes.to_vec();
    sorted.sort_unstable();
    sorted.into_iter().eq(0..size)
}

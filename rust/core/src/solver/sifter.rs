//! The sieve, set to one goal: which plans it lets through, and what its findings prove.

use crate::bounds::{Mesh, Sieve};
use crate::goal::{Claim, Goal, Incumbent, Order, Problem, Solution};
use crate::search::{Record, Search};
use crate::tuning::tolerance::PROOF;

pub(super) struct Sifter {
    goal: Goal,
    /// Made once a round can afford it.
    sieve: Option<Sieve>,
}

impl Sifter {
    /// Nothing if the sieve does not suit, or time does not count.
    pub fn new(problem: &Problem, goal: Goal) -> Option<Self> {
        let has_time = goal.primary.time > 0.0 || goal.limit.is_finite();
        (has_time && Sieve::suits(problem)).then_some(Self { goal, sieve: None })
    }

    /// Looks for a plan that beats `known`, which is within the goal's limit. `price` is that of
    /// the capped figure, and 0 without one. Gives the best plan, and what has been shown.
    pub fn advance<R: Record>(
        &mut self,
        search: &mut Search<R>,
        known: &Solution,
        price: f64,
        effort: u64,
    ) -> (Solution, Vec<Claim>) {
        let (problem, goal, control) = (search.problem, self.goal, search.control);
        let (mut best, mut claims) = (Incumbent::new(goal, known.clone()), Vec::new());
        let last_work = search.spent + effort;
        if self.sieve.is_none() {
            search.spent += Sieve::building_work(problem);
            self.sieve = Sieve::new(problem, goal.primary.plus(price, goal.secondary), control);
        }
        let order = if goal.limit.is_finite() { Order::Pareto } else { Order::Ranked(goal) };
        // Each better plan makes the meshes finer.
        while let Some(sieve) = &mut self.sieve {
            let (meshes, left) = (meshes(&best, price), last_work.saturating_sub(search.spent));
            let attempt = sieve.attempt(problem, order, &meshes, left, control);
            search.spent += attempt.work;
            claims.extend(attempt.claims(goal, price, best.solution.score));
            for solution in &attempt.solutions {
                search.found(solution);
                best.offer(solution);
            }
            if attempt.is_complete() || attempt.unexplored == f64::NEG_INFINITY {
                break;
            }
        }
        (best.solution, claims)
    }
}

/// Every plan within the limit that matches or beats `best` passes these.
fn meshes(best: &Incumbent, price: f64) -> Vec<Mesh> {
    let Goal { primary, secondary, limit } = best.goal;
    let mesh = |weights, most: f64| Mesh { weights, cutoff: most * (1.0 + PROOF) };
    let priced = mesh(primary.plus(price, secondary), best.primary() + best.goal.surcharge(price));
    [priced].into_iter().chain(limit.is_finite().then(|| mesh(secondary, limit))).collect()
}

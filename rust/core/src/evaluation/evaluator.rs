//! The cost and lead time of whole plans.

use super::Block;
use crate::model::{Chain, Plan};
use crate::score::Score;

/// Scores plan after plan without allocating.
pub struct Evaluator<'a> {
    chain: &'a Chain,
    empty: Block,
    previous: Block,
    current: Block,
}

impl<'a> Evaluator<'a> {
    /// An evaluator for the plans of `chain`.
    pub fn new(chain: &'a Chain) -> Self {
        let empty = chain.empty_block();
        Self { chain, previous: empty.clone(), current: empty.clone(), empty }
    }

    /// The figures of a valid plan.
    pub fn score(&mut self, plan: &Plan) -> Score {
        let mut score = Score { cost: 0.0, time: self.chain.fixed_time };
        for (position, &job) in plan.sequence.iter().enumerate() {
            self.chain.rebuild(&mut self.current, job, &plan.lots[job]);
            let before = if position == 0 { &self.empty } else { &self.previous };
            score += self.current.own + self.chain.arc(before, &self.current);
            std::mem::swap(&mut self.previous, &mut self.current);
        }
        score
    }
}

impl Chain {
    /// The figures of a valid plan.
    pub fn score(&self, plan: &Plan) -> Score {
        Evaluator::new(self).score(plan)
    }

    /// The block of each job, by job number.
    pub(crate) fn blocks(&self, lots: &[Vec<u64>]) -> Vec<Block> {
        lots.iter().enumerate().map(|(job, lots)| self.block(job, lots)).collect()
    }
}

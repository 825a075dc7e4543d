//! The ways to add one job to a level's labels, of which the best few are kept.

use rand::RngExt;
use sscsync_runtime::Random;

use super::cull::{Cull, Traits};
use super::label::Label;
use super::pass::Pass;
use crate::dated::menus::Dish;
use crate::score::smaller;

#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The place of the label that it adds to.
    pub parent: u32,
    pub job: u32,
    /// The place of its lots in the larder.
    pub dish: u32,
}

type Child = (Traits, Choice);

impl Pass<'_> {
    /// The best choices after `level`, which has its best labels first. Each job is tried with a
    /// few splits, and only the best children with more.
    pub(super) fn choose(
        &mut self,
        level: &[Label],
        cull: Cull,
        random: &mut Random,
    ) -> Vec<Choice> {
        let tuning = &self.problem.tuning.beam;
        let (mut children, mut cutoff) = (Vec::new(), f64::INFINITY);
        // The first levels have few labels, and so time for more splits.
        let dishes = tuning.dishes * (cull.width / level.len()).max(1);
        for (parent, label) in level.iter().enumerate() {
            if self.must_stop(parent) {
                break;
            }
            self.add_children((parent as u32, label), dishes, cutoff, &mut children, random);
            if children.len() >= 2 * cull.width {
                cutoff = smaller(cutoff, cull.apply(&mut children));
            }
        }
        cutoff = cull.apply(&mut children);
        for at in 0..children.len() {
            if self.must_stop(at) {
                break;
            }
            let choice = children[at].1;
            let twin = |_| self.twin(&level[choice.parent as usize], choice, cutoff, random);
            children.extend((0..tuning.twins).filter_map(twin));
        }
        cull.apply(&mut children);
        let mut choices: Vec<_> = children.into_iter().map(|child| child.1).collect();
        self.larder.settle(&mut choices);
        choices
    }

    /// After so many labels of a level.
    fn must_stop(&self, done: usize) -> bool {
        done > 0
            && done.is_multiple_of(self.problem.tuning.beam.labels_per_poll)
            && self.allowance.clock.should_stop()
    }

    /// Tries each job that may follow `label`, with its known lots and some others in turn.
    fn add_children(
        &mut self,
        (parent, label): (u32, &Label),
        dishes: usize,
        cutoff: f64,
        children: &mut Vec<Child>,
        random: &mut Random,
    ) {
        let (tuning, position) = (&self.problem.tuning.beam, self.history.len());
        let before = (position > 0).then_some(label.placement.job);
        let value = self.appraiser.total(&label.all) - tuning.leeway * self.gauge.typical_loss;
        let choices = if position < self.problem.pinned { 1 } else { label.pending.len() };
        for &job in &label.pending[..choices] {
            let arc = self.sketch.arc(before, job as usize);
            let reached = self.outlook.hoped(label.reached, job, arc.time);
            let hope = value + self.outlook.ahead(reached, label.pending_after(job));
            self.appraiser.work += 100;
            let offers = self.larder.offers(job);
            let others = offers.clone().skip(1).cycle().skip(random.random_range(0..offers.len()));
            for dish in [offers.start].into_iter().chain(others).take(dishes.min(offers.len())) {
                let added = self.appraiser.value(job as usize, self.larder[dish].cost + arc.cost);
                if cutoff == f64::INFINITY || hope + added < cutoff {
                    children.extend(self.child(label, Choice { parent, job, dish }, cutoff));
                }
            }
        }
    }

    /// The same choice with other lots.
    fn twin(
        &mut self,
        parent: &Label,
        choice: Choice,
        cutoff: f64,
        random: &mut Random,
    ) -> Option<Child> {
        let (menus, job, old) = (self.sketch.menus, choice.job as usize, &self.larder[choice.dish]);
        let dish = menus.varied(job, &old.lots, random)?;
        self.appraiser.work += 50;
        let dearest = self.problem.tuning.beam.dearest_twin * self.gauge.typical_loss;
        if self.appraiser.cost_weight * (dish.cost - old.cost) > dearest {
            return None;
        }
        let dish = self.larder.add(dish);
        self.child(parent, Choice { dish, ..choice }, cutoff)
    }

    /// None if it ranks past `cutoff` even with no waits.
    fn child(&mut self, label: &Label, choice: Choice, cutoff: f64) -> Option<Child> {
        let (chain, job) = (self.problem.chain, choice.job as usize);
        let (Label { lines, all: account, .. }, appraiser) = (&mut self.trial, &mut self.appraiser);
        let Dish { lots, cost } = &self.larder[choice.dish];
        lines.clone_from(&label.lines);
        appraiser.placement.assign(job, lots);
        chain.place(lines, &mut appraiser.placement);
        appraiser.work += chain.placing_work(&appraiser.placement) + 150;
        let (reached, pending) = (self.outlook.reached(lines), || label.pending_after(choice.job));
        let ahead = self.outlook.ahead(reached, pending());
        account.copy(&label.all);
        appraiser.add_early(*cost, account);
        if appraiser.total(account) + ahead > cutoff {
            return None;
        }
        account.copy(&label.all);
        appraiser.start_at_end();
        appraiser.add_just_in_time(account);
        let (rank, family) = (appraiser.total(account) + ahead, chain.route(job).family);
        Some((Traits::new(rank, reached.clocks, pending(), family, account), choice))
    }
}

//! Iterated local search on a lineup. One move of the annealing is a kick and the descent after it,
//! as good moves are too rare here to be met by chance.

use rand::RngExt;
use sscsync_runtime::{Control, Random};

use super::lineup::{Exchange, Lineup};
use super::{Neighbours, Shapes};
use crate::dated::cooling::Landscape;
use crate::dated::gauge::Gauge;
use crate::goal::{Problem, Solution};
use crate::model::Plan;
use crate::score::Figures;
use crate::tuning::Tuning;
use crate::tuning::tolerance::ROUNDING;

pub(in crate::dated) struct Descent<'a> {
    lineup: Lineup<'a>,
    neighbours: &'a Neighbours,
    /// So many positions on either side are tried beside the neighbours.
    near: usize,
    tuning: &'a Tuning,
    /// The nodes after which a new arc is yet to be looked for, and by node whether it is one.
    waiting: Vec<usize>,
    is_waiting: Vec<bool>,
    /// The nodes as they stood before the kick.
    saved: Vec<usize>,
    /// The positions of the nodes that are being tried after one.
    followers: Vec<usize>,
}

impl<'a> Descent<'a> {
    /// `shapes` has one node for each job.
    pub fn new(
        problem: &Problem<'a>,
        shapes: &'a Shapes,
        neighbours: &'a Neighbours,
        plan: &Plan,
        near: usize,
    ) -> Self {
        Self {
            lineup: Lineup::new(problem, shapes, plan),
            neighbours,
            near,
            tuning: problem.tuning,
            waiting: (0..=problem.job_count()).collect(),
            is_waiting: vec![true; problem.job_count() + 1],
            saved: Vec::new(),
            followers: Vec::new(),
        }
    }

    /// What a typical kick and descent lose when they do; 0 if none does.
    pub fn typical_loss(
        &mut self,
        gauge: &Gauge,
        effort: u64,
        random: &mut Random,
        control: &Control,
    ) -> f64 {
        self.follow(gauge);
        let mut losses = Vec::new();
        while losses.len() < self.tuning.lineup.samples
            && self.work() < effort
            && !control.should_stop()
        {
            let before = self.figures();
            self.try_kick(gauge, random, |lineup, old| {
                losses.extend(gauge.loss(lineup.figures(), before));
                lineup.value <= old
            });
        }
        losses.sort_by(f64::total_cmp);
        losses.get(losses.len() / 2).copied().unwrap_or(0.0)
    }

    /// Kicks and descends, and goes back unless `keeps` says otherwise. That is given the old value.
    fn try_kick(
        &mut self,
        gauge: &Gauge,
        random: &mut Random,
        keeps: impl FnOnce(&Lineup, f64) -> bool,
    ) -> bool {
        let (tuning, old) = (&self.tuning.lineup, self.lineup.value);
        self.saved.clear();
        self.saved.extend(self.lineup.nodes());
        // At first every node is waiting, and the plan descends as it is.
        let is_kicked = self.waiting.is_empty();
        if is_kicked {
            let kick = self.draw_kick(random);
            self.wake(&kick);
            self.lineup.make(kick, gauge);
        }
        let until = self.lineup.work + tuning.longest_descent;
        while !self.waiting.is_empty() {
            let node = self.waiting.swap_remove(random.random_range(0..self.waiting.len()));
            self.is_waiting[node] = false;
            // Once it is back at the old value, it has most likely undone the kick.
            if self.lineup.work < until && (!is_kicked || self.lineup.value != old) {
                self.improve_after(node, gauge);
            }
        }
        let is_kept = keeps(&self.lineup, old);
        if !is_kept {
            self.lineup.restore(&self.saved, gauge);
        }
        is_kept
    }

    /// Two rows change places. Short rows that are near each other are likelier.
    fn draw_kick(&self, random: &mut Random) -> Exchange {
        let (free, tuning) = (self.lineup.free.clone(), &self.tuning.lineup);
        let mut up_to = |most: usize, power: f64| {
            ((most.min(tuning.reach) + 1) as f64).powf(random.random::<f64>().powf(power)) as usize
        };
        let front = up_to(free.len() / 2, tuning.short_rows).min(free.len() / 2);
        let back = up_to(free.len() / 2, tuning.short_rows).min(free.len() / 2);
        let room = free.len() - front - back;
        let middle = up_to(room, 1.0).min(room);
        let first = free.start + random.random_range(0..=room - middle);
        Exchange {
            front: first..first + front,
            back: first + front + middle..first + front + middle + back,
        }
    }

    /// Notes the nodes that `exchange` is about to give new followers.
    fn wake(&mut self, Exchange { front, back }: &Exchange) {
        for cut in [front.start, front.end, back.start, back.end] {
            let node = self.lineup.node(cut - 1);
            if !std::mem::replace(&mut self.is_waiting[node], true) {
                self.waiting.push(node);
            }
        }
    }

    /// Makes the first better move that puts one of its neighbours, or a near node, after `node`.
    fn improve_after(&mut self, node: usize, gauge: &Gauge) {
        let cut = self.lineup.position(node) + 1;
        let near =
            (1..=self.near).flat_map(|distance| [cut + distance, cut.wrapping_sub(1 + distance)]);
        // A worse arc than it has now may be part of a better move, but so is a better arc
        // elsewhere, from which that move is found.
        let (neighbours, follower) = (self.neighbours.of(node), self.lineup.node(cut));
        let better = neighbours.iter().take_while(|&&other| other as usize != follower);
        self.followers.clear();
        self.followers
            .extend(better.map(|&other| self.lineup.position(other as usize)).chain(near));
        let ceiling = self.lineup.value * (1.0 - ROUNDING);
        if let Some(exchange) = self.lineup.better_move(cut, &self.followers, gauge, self.tuning) {
            let undo = self.lineup.make(exchange, gauge);
            if self.lineup.value < ceiling {
                self.wake(&undo);
            } else {
                self.lineup.make(undo, gauge);
            }
        }
    }
}

impl Landscape for Descent<'_> {
    fn figures(&self) -> Figures {
        self.lineup.figures()
    }

    fn plan(&self) -> Plan {
        self.lineup.shapes.plan(self.lineup.nodes())
    }

    fn work(&self) -> u64 {
        self.lineup.work
    }

    fn try_move(&mut self, gauge: &Gauge, allowance: f64, random: &mut Random) -> bool {
        self.try_kick(gauge, random, |lineup, old| lineup.value <= old + allowance)
    }

    fn afresh(&self, problem: &Problem, met: Solution) -> Solution {
        if self.lineup.shapes.is_sketch { met } else { problem.solution(met.plan) }
    }

    fn follow(&mut self, gauge: &Gauge) {
        self.lineup.refresh(1, gauge);
    }
}

//! Jobs with given lots as nodes, and what it takes to go from one to the next.
//!
//! A node's *end* is when its last run ends at the last stage. It comes an arc's time after the
//! end of the node before it, or at the earliest end that its release allows, whichever is later.
//! Node 0 is the plant at the start; arcs into it lead from an end to the delivery.

use sscsync_runtime::Control;

use crate::dated::sketch::Sketch;
use crate::goal::Problem;
use crate::model::{Chain, Line, Plan, Route, Structure, time_past};
use crate::schedule::{CostKind, Placement};
use crate::score::{Figures, Score, larger};

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub job: usize,
    pub lots: Vec<u64>,
    pub earliest_end: f64,
    /// From its end to its delivery.
    pub tail: f64,
    pub due: f64,
    pub lateness_cost_rate: f64,
    pub is_firm: bool,
}

#[derive(Clone)]
pub(in crate::dated) struct Shapes {
    /// After node 0, by job.
    pub(super) nodes: Vec<Node>,
    /// By the earlier node, then the later. The cost includes all that the later pays but lateness.
    arcs: Vec<Score>,
    pub(super) has_releases: bool,
    /// Whether it only resembles the instance.
    pub(super) is_sketch: bool,
}

/// By stage, relative to a node's end: how long before it the first setup starts, and when the
/// line is free again.
struct Profile {
    cost: f64,
    entry: Vec<f64>,
    exit: Vec<Line>,
}

impl Node {
    const START: Self = Self {
        job: usize::MAX,
        lots: Vec::new(),
        earliest_end: 0.0,
        tail: 0.0,
        due: f64::INFINITY,
        lateness_cost_rate: 0.0,
        is_firm: false,
    };

    fn new(chain: &Chain, job: usize, lots: Vec<u64>, earliest_end: f64, tail: f64) -> Self {
        let &Route { due, lateness_cost_rate, is_firm, .. } = chain.route(job);
        Self { job, lots, earliest_end, tail, due, lateness_cost_rate, is_firm }
    }

    /// The figures of a plan that had `figures`, once this node has ended at `end`.
    #[inline]
    pub fn deliver(&self, end: f64, mut figures: Figures) -> Figures {
        let late = time_past(self.due, end + self.tail);
        figures.score.cost += self.lateness_cost_rate * late;
        figures.score.time = larger(figures.score.time, end + self.tail);
        figures.overdue += if self.is_firm { late } else { 0.0 };
        figures
    }
}

impl Shapes {
    /// A node for each of `choices`, which are jobs with lots in the order of the jobs. None if
    /// the jobs are not rigid, or `control` stops it.
    pub fn new(
        problem: &Problem,
        choices: impl Iterator<Item = (usize, Vec<u64>)>,
        control: &Control,
    ) -> Option<Self> {
        let chain = problem.chain;
        if chain.structure() > Structure::TimedBlocks {
            return None;
        }
        let start =
            (Node::START, Profile { cost: 0.0, entry: Vec::new(), exit: chain.first_state() });
        let others = choices.map(|(job, lots)| measure(chain, job, lots));
        let (nodes, profiles): (Vec<_>, Vec<_>) = std::iter::once(start).chain(others).unzip();
        let mut arcs = Vec::with_capacity(nodes.len() * nodes.len());
        for (from, before) in nodes.iter().zip(&profiles) {
            if control.should_stop() {
                return None;
            }
            arcs.push(Score { cost: 0.0, time: from.tail });
            let later = nodes.iter().zip(&profiles).skip(1);
            arcs.extend(later.map(|(to, after)| arc(chain, &before.exit, to.job, after)));
        }
        let has_releases = (0..chain.job_count()).any(|job| chain.route(job).release > 0.0);
        Some(Self { nodes, arcs, has_releases, is_sketch: false })
    }

    /// The jobs of `plan` as `sketch` sees them, where a node's end is its delivery.
    pub fn sketched(
        chain: &Chain,
        sketch: &Sketch,
        plan: &Plan,
        control: &Control,
    ) -> Option<Self> {
        let node = |(job, lots): (usize, &Vec<u64>)| {
            Node::new(chain, job, lots.clone(), sketch.menus.floors.earliest_delivery(job), 0.0)
        };
        let nodes: Vec<_> =
            [Node::START].into_iter().chain(plan.lots.iter().enumerate().map(node)).collect();
        let own = |(job, lots): (usize, &Vec<u64>)| sketch.menus.floors.least_cost_with(job, lots);
        let costs: Vec<f64> = plan.lots.iter().enumerate().map(own).collect();
        let mut arcs = Vec::with_capacity(nodes.len() * nodes.len());
        for before in [None].into_iter().chain((0..costs.len()).map(Some)) {
            if control.should_stop() {
                return None;
            }
            let time = if before.is_none() { sketch.offset } else { 0.0 };
            arcs.push(Score::default());
            arcs.extend(
                costs
                    .iter()
                    .enumerate()
                    .map(|(job, &cost)| sketch.arc(before, job) + Score { cost, time }),
            );
        }
        Some(Self { nodes, arcs, has_releases: true, is_sketch: true })
    }

    /// The figures of `plan`, whose lots are those of the nodes, one for each job.
    pub fn figures(&self, plan: &Plan) -> Figures {
        let add = |(from, end, figures), &job: &usize| {
            let (end, figures) = self.follow(from, job + 1, end, figures);
            (job + 1, end, figures)
        };
        plan.sequence.iter().fold((0, 0.0, Figures::default()), add).2
    }

    /// The work of making them.
    pub fn work(chain: &Chain, nodes: usize) -> u64 {
        (nodes * nodes * (12 + 2 * chain.stage_count())) as u64
    }

    /// The same with time overdue as the only cost, and no date firm.
    pub fn pricing_time_overdue(mut self) -> Self {
        self.arcs.iter_mut().for_each(|arc| arc.cost = 0.0);
        for node in &mut self.nodes {
            node.lateness_cost_rate = f64::from(u8::from(std::mem::take(&mut node.is_firm)));
        }
        self
    }

    #[inline(always)]
    pub(super) fn arc(&self, from: usize, to: usize) -> Score {
        self.arcs[from * self.nodes.len() + to]
    }

    /// The end of node `to` and the plan's figures, if it follows `from`, which ended at `end`.
    #[inline(always)]
    pub(super) fn follow(
        &self,
        from: usize,
        to: usize,
        end: f64,
        mut figures: Figures,
    ) -> (f64, Figures) {
        let (arc, node) = (self.arc(from, to), &self.nodes[to]);
        let end = larger(end + arc.time, node.earliest_end);
        figures.score.cost += arc.cost;
        (end, node.deliver(end, figures))
    }

    /// The arcs into `to` that a plan may use.
    pub(super) fn arcs_into(&self, to: usize) -> impl Iterator<Item = Score> {
        let others =
            (0..self.nodes.len()).filter(move |&from| self.nodes[from].job != self.nodes[to].job);
        others.map(move |from| self.arc(from, to))
    }

    pub(super) fn plan(&self, nodes: impl Iterator<Item = usize>) -> Plan {
        Plan::of(nodes.map(|node| (self.nodes[node].job, self.nodes[node].lots.clone())))
    }
}

/// Reads a job's shape and cost off the scheduler, so that no rule is written twice.
fn measure(chain: &Chain, job: usize, lots: Vec<u64>) -> (Node, Profile) {
    let (route, stages) = (chain.route(job), chain.stage_count());
    let (mut exit, mut placement) = (vec![Line::default(); stages], Placement::default());
    placement.assign(job, &lots);
    chain.place(&mut exit, &mut placement);
    chain.make_just_in_time(&mut vec![f64::INFINITY; stages], &[], &mut placement);
    let (end, mut cost) = (placement.last_slot(stages - 1).end, 0.0);
    chain.charge(&placement, |_, kind, amount| {
        cost += if kind == CostKind::Lateness { 0.0 } else { amount };
    });
    exit.iter_mut().for_each(|line| line.free_from -= end);
    let entry = placement.run(0).iter().map(|slot| end - slot.start + slot.setup).collect();
    let earliest_end = route.release + (end - placement.slot(0, 0).start);
    let node = Node::new(chain, job, lots, earliest_end, route.visits[stages - 1].link_time);
    (node, Profile { cost, entry, exit })
}

fn arc(chain: &Chain, exit: &[Line], job: usize, after: &Profile) -> Score {
    let route = chain.route(job);
    let mut arc = Score { cost: after.cost, time: 0.0 };
    for (at, (line, entry)) in exit.iter().zip(&after.entry).enumerate() {
        let changeover = chain.changeover(&route.visits[at], line.family, route.family);
        arc.time = larger(arc.time, line.free_from + changeover.time + entry);
        arc.cost += changeover.cost + changeover.time * route.rates(0)[at].setup_cost_rate;
    }
    arc
}

//! For each job, the splits that are most worth trying wherever it stands.
//!
//! Vehicles make the cost of lots jump, so good splits are seldom one small change apart. And a
//! quick split that is dear by itself may catch a departure, which saves far more.

use std::sync::OnceLock;

use rand::RngExt;
use sscsync_runtime::{Random, random_stream};

use super::Floors;
use crate::goal::Problem;
use crate::lots::random_change;
use crate::model::Route;
use crate::score::{larger, real};

/// Lots, and what they cost by themselves.
#[derive(Clone)]
pub(super) struct Dish {
    pub lots: Vec<u64>,
    pub cost: f64,
}

pub(super) struct Menus<'a> {
    problem: &'a Problem<'a>,
    pub floors: &'a Floors<'a>,
    /// By job; each is made when it is first asked for.
    menus: Vec<OnceLock<Vec<Dish>>>,
}

impl<'a> Menus<'a> {
    pub fn new(problem: &'a Problem<'a>, floors: &'a Floors<'a>) -> Self {
        Self { problem, floors, menus: vec![OnceLock::new(); problem.job_count()] }
    }

    pub fn dish(&self, job: usize, lots: Vec<u64>) -> Dish {
        Dish { cost: self.floors.least_cost_with(job, &lots), lots }
    }

    /// The cheapest and the quickest come first. It is empty if the job's lots are fixed.
    pub fn of(&self, job: usize) -> &[Dish] {
        if self.problem.fixed_lots[job].is_some() {
            return &[];
        }
        self.menus[job].get_or_init(|| self.compose(job, &mut random_stream(0, job as u64)))
    }

    /// Other lots than `lots`, if the job's are free and [`Self::vary`] finds some.
    pub fn varied(&self, job: usize, lots: &[u64], random: &mut Random) -> Option<Dish> {
        let mut lots = self.problem.fixed_lots[job].is_none().then(|| lots.to_vec())?;
        self.vary(job, &mut lots, random).then(|| self.dish(job, lots))
    }

    /// Changes free `lots` to some from the job's menu, or to some nearby. Says whether it did.
    pub fn vary(&self, job: usize, lots: &mut Vec<u64>, random: &mut Random) -> bool {
        let (tuning, space) = (self.problem.tuning, self.problem.chain.lot_space(job));
        if random.random_bool(tuning.menus.from_menu) {
            let menu = self.of(job);
            let place = menu.len() as f64 * random.random::<f64>().powf(tuning.menus.bias);
            let dish = &menu[(place as usize).min(menu.len() - 1)];
            if dish.lots != *lots {
                lots.clone_from(&dish.lots);
                return true;
            }
        }
        random_change(lots, space, tuning, random)
    }

    fn compose(&self, job: usize, random: &mut Random) -> Vec<Dish> {
        let (route, tuning) = (self.problem.chain.route(job), &self.problem.tuning.menus);
        let mut met = vec![self.dish(job, self.floors.cheapest_lots(job).to_vec())];
        let space = self.problem.chain.lot_space(job);
        let few = space.run_counts().take(tuning.run_counts);
        met.extend(few.map(|runs| self.dish(job, space.even_lots(runs))));
        let mut menu =
            vec![self.search(job, &mut met, tuning.cheap_tries, random, |dish| dish.cost)];
        for segment in (0..route.segments.len()).take(tuning.most_segments) {
            let time = |dish: &Dish| passage(route, segment, &dish.lots);
            menu.push(self.search(job, &mut met, tuning.quick_tries, random, time));
            // Each further dish lies between the cheapest and the last.
            for _ in 0..tuning.compromises {
                let (cheap, quick) = (&menu[0], &menu[menu.len() - 1]);
                let (saved, paid) = (time(cheap) - time(quick), quick.cost - cheap.cost);
                let value = |dish: &Dish| saved * dish.cost + paid * time(dish);
                menu.push(self.search(job, &mut met, tuning.quick_tries, random, value));
            }
        }
        met.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let grain = (tuning.least_difference * real(space.total)) as u64;
        let mut distinct: Vec<Dish> = Vec::new();
        for dish in menu.into_iter().chain(met) {
            let is_alike = |other: &Dish| {
                let mut pairs = other.lots.iter().zip(&dish.lots);
                other.lots.len() == dish.lots.len() && pairs.all(|(a, b)| a.abs_diff(*b) <= grain)
            };
            if distinct.len() < tuning.dishes && !distinct.iter().any(is_alike) {
                distinct.push(dish);
            }
        }
        distinct
    }

    /// Adds `tries` splits to `met`, each a few changes away from the lowest so far, and gives that.
    fn search(
        &self,
        job: usize,
        met: &mut Vec<Dish>,
        tries: usize,
        random: &mut Random,
        value: impl Fn(&Dish) -> f64,
    ) -> Dish {
        let (tuning, space) = (self.problem.tuning, self.problem.chain.lot_space(job));
        let values = met.iter().map(&value).zip(0..);
        let mut best =
            values.fold((f64::INFINITY, 0), |best, new| if new.0 < best.0 { new } else { best });
        for _ in 0..tries {
            let mut lots = met[best.1].lots.clone();
            for _ in 0..random.random_range(1..=tuning.menus.most_changes) {
                random_change(&mut lots, space, tuning, random);
            }
            let dish = self.dish(job, lots);
            let new = (value(&dish), met.len());
            best = if new.0 < best.0 { new } else { best };
            met.push(dish);
        }
        met[best.1].clone()
    }
}

/// About how long the lots take through one segment of an empty plant that never closes.
fn passage(route: &Route, segment: usize, lots: &[u64]) -> f64 {
    let visits = route.segments[segment].clone();
    let mut ends = vec![0.0; visits.len()];
    for (run, &lot) in lots.iter().enumerate() {
        let mut arrival = 0.0;
        for (end, rates) in ends.iter_mut().zip(&route.rates(run)[visits.clone()]) {
            *end = larger(arrival, *end + rates.setup_time) + rates.step_time * real(lot);
            arrival = *end;
        }
    }
    ends[visits.len() - 1]
}

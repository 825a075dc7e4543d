//! The lots that one pass has on offer or in use. A choice names them by their place here.

use std::ops::{Index, Range};

use super::children::Choice;
use crate::dated::menus::{Dish, Menus};

pub(super) struct Larder {
    dishes: Vec<Dish>,
    /// By job: the places of its known lots, and then of its menu's first few.
    offers: Vec<Range<u32>>,
    /// The dishes from here on were made for the children of one level.
    settled: usize,
}

impl Larder {
    pub fn new(jobs: usize) -> Self {
        Self { dishes: Vec::new(), offers: vec![0..0; jobs], settled: 0 }
    }

    /// Offers the `known` lots of a job, and up to `others` from its menu.
    pub fn stock(&mut self, menus: &Menus, job: usize, known: &[u64], others: usize) {
        self.dishes.push(menus.dish(job, known.to_vec()));
        let menu = menus.of(job).iter().filter(|dish| dish.lots != known);
        self.dishes.extend(menu.take(others).cloned());
        self.offers[job] = self.settled as u32..self.dishes.len() as u32;
        self.settled = self.dishes.len();
    }

    pub fn offers(&self, job: u32) -> Range<u32> {
        self.offers[job as usize].clone()
    }

    /// Gives its place, which holds until [`Self::settle`].
    pub fn add(&mut self, dish: Dish) -> u32 {
        self.dishes.push(dish);
        self.dishes.len() as u32 - 1
    }

    /// Drops the added dishes that no choice has, and gives the others their places for good.
    pub fn settle(&mut self, choices: &mut [Choice]) {
        let added = self.dishes.split_off(self.settled);
        for choice in choices {
            if let Some(place) = (choice.dish as usize).checked_sub(self.settled) {
                choice.dish = self.add(added[place].clone());
            }
        }
        self.settled = self.dishes.len();
    }
}

impl Index<u32> for Larder {
    type Output = Dish;

    fn index(&self, place: u32) -> &Dish {
        &self.dishes[place as usize]
    }
}

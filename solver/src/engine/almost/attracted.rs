//! For each true state, the maximal cells that are attracted for it.
//!
//! An antichain for each state of a wide observation would take the square of its size. So there the states share one
//! for as long as the same cells are attracted for them, as in partition refinement.

use crate::game::{Game, Observation, State};
use crate::sets::antichain::Antichain;
use crate::sets::cell::{self, Cell};

pub struct Attracted {
    /// The first ones belong to the states, in order. A state of a wide observation does not use its own.
    sets: Vec<Antichain>,
    /// For each state, its place in `sets`.
    set_of: Vec<u32>,
    /// For each set past those of the states, how many states share it.
    sharers: Vec<u32>,
    /// For each wide observation, in order, the place of a copy of its candidates.
    complete: Vec<(Observation, u32)>,
    /// The memory of the cells.
    pub bytes: usize,
}

impl Attracted {
    /// Nothing is attracted.
    pub fn new(game: &Game, candidates: &[Antichain]) -> Self {
        let sets = game.states().map(|state| Antichain::new(game.members(game.observation(state)).len())).collect();
        let set_of = (0..game.states().len() as u32).collect();
        let mut attracted = Self { sets, set_of, sharers: Vec::new(), complete: Vec::new(), bytes: 0 };
        for (observation, candidates) in game.observations().zip(candidates) {
            if cell::is_wide(candidates.states()) {
                attracted.share(Antichain::new(candidates.states()), game.members(observation));
                let complete = attracted.share(candidates.clone(), &[]);
                attracted.complete.push((observation, complete));
            }
        }
        attracted
    }

    fn share(&mut self, set: Antichain, states: &[State]) -> u32 {
        let place = self.sets.len() as u32;
        self.bytes += set.bytes() + Antichain::BYTES;
        self.sets.push(set);
        self.sharers.push(states.len() as u32);
        states.iter().for_each(|state| self.set_of[state.index()] = place);
        place
    }

    /// The cells that are attracted for a state. Those that do not hold it mean nothing.
    #[inline]
    pub fn of(&self, state: State) -> &Antichain {
        &self.sets[self.class(state) as usize]
    }

    /// The same for a state of an observation that is not wide, which is quicker.
    #[inline]
    pub fn own(&self, state: State) -> &Antichain {
        &self.sets[state.index()]
    }

    /// A number that is the same for two states if they share their cells.
    #[inline]
    pub fn class(&self, state: State) -> u32 {
        self.set_of[state.index()]
    }

    /// Attracts a new cell for a state of an observation that is not wide.
    #[inline]
    pub fn insert(&mut self, state: State, cell: &Cell) {
        self.insert_at(state.index(), cell);
    }

    #[inline]
    fn insert_at(&mut self, place: usize, cell: &Cell) {
        let set = &mut self.sets[place];
        self.bytes -= set.bytes();
        set.insert_new(cell, |_| {});
        self.bytes += set.bytes();
    }

    /// Attracts a new cell for some states of a wide observation that are of one class. Returns the work.
    pub fn insert_shared(&mut self, states: &[State], cell: &Cell) -> usize {
        let Some(mut place) = states.first().map(|&state| self.class(state) as usize) else { return 0 };
        let (sharers, mut work) = (&mut self.sharers[place - self.set_of.len()], self.sets[place].cost());
        if *sharers as usize > states.len() {
            *sharers -= states.len() as u32;
            work += self.sets[place].bytes() / 8;
            place = self.share(self.sets[place].clone(), states) as usize;
        }
        self.insert_at(place, cell);
        work
    }

    /// Attracts every candidate for a state of a wide observation. Nothing can be inserted for it afterwards.
    pub fn complete(&mut self, observation: Observation, state: State) {
        let complete = self.complete[self.complete.partition_point(|entry| entry.0 < observation)].1;
        let left = std::mem::replace(&mut self.set_of[state.index()], complete) as usize;
        let sharers = &mut self.sharers[left - self.set_of.len()];
        *sharers -= 1;
        if *sharers == 0 {
            self.bytes -= std::mem::take(&mut self.sets[left]).bytes();
        }
    }
}

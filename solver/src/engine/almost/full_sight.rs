//! The states from which she wins with probability 1 if she sees everything. A cell that contains any other state is
//! lost, so the engines drop those states first.

use std::mem::take;

use crate::game::{Game, State};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The winning region of the game with perfect information, as a flag for each state.
#[derive(Clone, Debug)]
pub(crate) struct FullSightRegion {
    /// From these she reaches TARGET with probability 1.
    pub reaches: Vec<bool>,
    /// From these she meets the whole objective with probability 1. They include `reaches`.
    pub wins: Vec<bool>,
}

/// The game with its edges reversed. A move is a state with an action, after which Player 2 has one or more choices.
struct Reversed<'a> {
    game: &'a Game,
    random_opponent: bool,
    /// For each state, its first move and its first choice.
    firsts: Vec<(u32, u32)>,
    /// For each move, its state and how many choices it has.
    moves: Vec<(State, u32)>,
    /// For each choice, its move.
    choices: Vec<u32>,
    /// For each state, the choices that can lead to it, each with its own state.
    entering: Lists<(State, u32)>,
}

impl FullSightRegion {
    pub fn new(game: &Game, random_opponent: bool, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.fits(game.stored_count().saturating_mul(48))?;
        let reversed = Reversed::new(game, random_opponent, budget)?;
        // An action that leads nowhere ends the play in her favour.
        let ends =
            |state| game.target_class(state).is_some() || !game.is_totalized() && game.missing_count_at(state) > 0;
        let ends: Vec<_> = game.states().map(ends).collect();
        let reaches = if ends.contains(&true) { reversed.almost(&ends, |_| true, |_| false, budget)? } else { ends };
        let is_even = |state| game.priority(game.observation(state)).is_multiple_of(2);
        let wins = match game.states().any(|state| is_even(state) && game.is_safe(state) && !reaches[state.index()]) {
            true => reversed.almost(&reaches, |state| game.is_safe(state), is_even, budget)?,
            false => reaches.clone(),
        };
        Ok(Self { reaches, wins })
    }
}

impl<'a> Reversed<'a> {
    fn new(game: &'a Game, random_opponent: bool, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let (mut moves, mut choices) = (Vec::<(State, u32)>::new(), Vec::new());
        let mut arrows = Vec::with_capacity(game.stored_count());
        let mut firsts = Vec::with_capacity(game.states().len());
        for state in game.states() {
            firsts.push((moves.len() as u32, choices.len() as u32));
            let mut last = None;
            game.stored_branches(state).for_each(|branch| {
                let here = (branch.action, if random_opponent { 0 } else { branch.choice });
                if last != Some(here) {
                    if last.is_none_or(|(action, _)| action != branch.action) {
                        moves.push((state, 0));
                    }
                    let index = moves.len() - 1;
                    moves[index].1 += 1;
                    choices.push(index as u32);
                    last = Some(here);
                }
                arrows.push((branch.to, (state, choices.len() as u32 - 1)));
            });
            budget.work(4 + 4 * game.stored_moves(state).len())?;
        }
        let entering = Lists::grouped(game.states().len(), arrows.iter().map(|&(to, choice)| (to.index(), choice)));
        Ok(Self { game, random_opponent, firsts, moves, choices, entering })
    }

    /// The states from which, with probability 1, she reaches `won` or stays among the `open` states and visits `even`
    /// ones for ever.
    fn almost(
        &self,
        won: &[bool],
        open: impl Fn(State) -> bool,
        even: impl Fn(State) -> bool,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<bool>, Stop> {
        let states = self.game.states();
        let mut fixpoint = Fixpoint::new(self, won, open);
        let lost = states.clone().filter(|state| !fixpoint.is_candidate[state.index()]).collect();
        fixpoint.stay(lost, budget)?;
        let is_seed = |state: &State| won[state.index()] || fixpoint.is_candidate[state.index()] && even(*state);
        let (mut seeds, mut unsettled): (Vec<_>, Vec<_>) = states.partition(is_seed);
        seeds.iter().for_each(|state| fixpoint.attracted[state.index()] = true);
        loop {
            fixpoint.attract(seeds, budget)?;
            unsettled.retain(|state| fixpoint.is_candidate[state.index()] && !fixpoint.attracted[state.index()]);
            if unsettled.is_empty() {
                return Ok(fixpoint.is_candidate);
            }
            unsettled = fixpoint.stay(unsettled, budget)?;
            fixpoint.retract(&mut unsettled, budget)?;
            seeds = fixpoint.recount(&unsettled, budget)?;
        }
    }
}

/// The witness of a state that is attracted from the start.
const NO_MOVE: u32 = u32::MAX;

/// The candidates and their positive attractor. A round may drop just one state, so the attractor is not computed anew:
/// each state keeps the move that attracted it, its *witness*, and only what depended on a dropped move is redone.
struct Fixpoint<'a> {
    graph: &'a Reversed<'a>,
    won: &'a [bool],
    is_candidate: Vec<bool>,
    /// For each move, whether it leads only to candidates, and for each state how many such moves it has.
    allowed: Vec<bool>,
    options: Vec<u32>,
    attracted: Vec<bool>,
    witness: Vec<u32>,
    /// For each choice, an attracted successor or else SINK, and for each move how many of its choices have none. Both
    /// stand still while their state is attracted.
    met_by: Vec<State>,
    unmet: Vec<u32>,
}

impl<'a> Fixpoint<'a> {
    fn new(graph: &'a Reversed<'a>, won: &'a [bool], open: impl Fn(State) -> bool) -> Self {
        let states = graph.game.states();
        let mut options = vec![0u32; states.len()];
        graph.moves.iter().for_each(|(state, _)| options[state.index()] += 1);
        Self {
            graph,
            won,
            is_candidate: states.map(|s| won[s.index()] || open(s) && options[s.index()] > 0).collect(),
            allowed: vec![true; graph.moves.len()],
            options,
            attracted: vec![false; won.len()],
            witness: vec![NO_MOVE; won.len()],
            met_by: vec![State::SINK; graph.choices.len()],
            unmet: graph.moves.iter().map(|entry| entry.1).collect(),
        }
    }

    /// Drops those states, and then each state all of whose moves can lead to a dropped one. Returns the states that
    /// lost their witness, which are no longer attracted.
    fn stay(&mut self, mut lost: Vec<State>, budget: &mut Budget<'_>) -> Result<Vec<State>, Stop> {
        let mut unsettled = Vec::new();
        lost.iter().for_each(|state| self.is_candidate[state.index()] = false);
        while let Some(state) = lost.pop() {
            self.attracted[state.index()] = false;
            for &(from, choice) in &self.graph.entering[state.index()] {
                let (own, index) = (from.index(), self.graph.choices[choice as usize]);
                if take(&mut self.allowed[index as usize]) {
                    self.options[own] -= 1;
                    if self.witness[own] == index && take(&mut self.attracted[own]) {
                        unsettled.push(from);
                    }
                    if self.options[own] == 0 && !self.won[own] && take(&mut self.is_candidate[own]) {
                        lost.push(from);
                    }
                }
            }
            budget.work(4 + 4 * self.graph.entering[state.index()].len())?;
        }
        Ok(unsettled)
    }

    /// Adds the states whose witness rests on an unsettled one, and takes them out of the attractor.
    fn retract(&mut self, unsettled: &mut Vec<State>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let mut next = 0;
        while let Some(&state) = unsettled.get(next) {
            for &(from, choice) in &self.graph.entering[state.index()] {
                if self.met_by[choice as usize] == state
                    && self.witness[from.index()] == self.graph.choices[choice as usize]
                    && take(&mut self.attracted[from.index()])
                {
                    unsettled.push(from);
                }
            }
            budget.work(4 + 4 * self.graph.entering[state.index()].len())?;
            next += 1;
        }
        Ok(())
    }

    /// Looks anew at the choices of those states, and returns the ones that another move attracts.
    fn recount(&mut self, unsettled: &[State], budget: &mut Budget<'_>) -> Result<Vec<State>, Stop> {
        let (graph, mut attracted) = (self.graph, Vec::new());
        for &state in unsettled {
            if !self.is_candidate[state.index()] {
                continue;
            }
            let (mut index, mut first) = graph.firsts[state.index()];
            for moves in graph.game.stored_moves(state).chunk_by(|a, b| a.0 == b.0) {
                let choices = first as usize..(first + graph.moves[index as usize].1) as usize;
                self.met_by[choices.clone()].fill(State::SINK);
                self.unmet[index as usize] = choices.len() as u32;
                for branch in graph.game.branches_under(state, moves[0].0) {
                    let choice = if graph.random_opponent { first } else { first + branch.choice };
                    if self.attracted[branch.to.index()] && self.meet(state, choice, branch.to) {
                        attracted.push(state);
                    }
                }
                (index, first) = (index + 1, choices.end as u32);
                budget.work(16 + 4 * moves.len())?;
            }
        }
        Ok(attracted)
    }

    /// Extends the attractor from those of its states, breadth first, which keeps the chains of witnesses short.
    fn attract(&mut self, mut queue: Vec<State>, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (graph, mut next) = (self.graph, 0);
        while let Some(&state) = queue.get(next) {
            for &(from, choice) in &graph.entering[state.index()] {
                if self.meet(from, choice, state) {
                    queue.push(from);
                }
            }
            budget.work(4 + 4 * graph.entering[state.index()].len())?;
            next += 1;
        }
        Ok(())
    }

    /// Notes that a choice at `from` has an attracted successor, and says whether that attracts `from`.
    #[inline]
    fn meet(&mut self, from: State, choice: u32, to: State) -> bool {
        if self.attracted[from.index()] || !self.is_candidate[from.index()] {
            return false;
        }
        let index = self.graph.choices[choice as usize];
        if self.allowed[index as usize] && self.met_by[choice as usize] == State::SINK {
            self.met_by[choice as usize] = to;
            self.unmet[index as usize] -= 1;
            if self.unmet[index as usize] == 0 {
                (self.attracted[from.index()], self.witness[from.index()]) = (true, index);
            }
        }
        self.attracted[from.index()]
    }
}

//! The states from which she wins with probability 1 if she sees everything. A cell that contains any other state is
//! lost, so the engines drop those states first.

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
    /// For each move, its state and how many choices it has.
    moves: Vec<(State, u32)>,
    /// For each choice, its move.
    choices: Vec<u32>,
    /// For each state, the choices that can lead to it, each with its own state.
    entering: Lists<(State, u32)>,
}

impl FullSightRegion {
    pub fn new(game: &Game, random_opponent: bool, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        budget.fits(game.transition_count().saturating_mul(48))?;
        let reversed = Reversed::new(game, random_opponent, budget)?;
        // An action that leads nowhere ends the play in her favour.
        let ends = |state| game.is_target(state) || !game.is_totalized() && game.missing_count_at(state) > 0;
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
        let mut arrows = Vec::with_capacity(game.transition_count());
        for state in game.states() {
            let mut last = None;
            game.branches(state).for_each(|branch| {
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
            budget.work(4 + 4 * game.moves(state).len())?;
        }
        let entering = Lists::grouped(game.states().len(), arrows.iter().map(|&(to, choice)| (to.index(), choice)));
        Ok(Self { game, moves, choices, entering })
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
        let mut allowed = vec![true; self.moves.len()];
        let mut options = vec![0u32; states.len()];
        self.moves.iter().for_each(|(state, _)| options[state.index()] += 1);
        let mut is_candidate: Vec<_> =
            states.clone().map(|s| won[s.index()] || open(s) && options[s.index()] > 0).collect();
        let mut stack: Vec<_> = states.clone().filter(|state| !is_candidate[state.index()]).collect();
        loop {
            while let Some(lost) = stack.pop() {
                for &(from, choice) in &self.entering[lost.index()] {
                    let index = self.choices[choice as usize] as usize;
                    if std::mem::take(&mut allowed[index]) {
                        options[from.index()] -= 1;
                        if options[from.index()] == 0
                            && !won[from.index()]
                            && std::mem::take(&mut is_candidate[from.index()])
                        {
                            stack.push(from);
                        }
                    }
                }
            }
            let mut attracted: Vec<_> =
                states.clone().map(|s| won[s.index()] || is_candidate[s.index()] && even(s)).collect();
            let mut unmet: Vec<_> = self.moves.iter().map(|entry| entry.1).collect();
            let mut met = vec![false; self.choices.len()];
            stack.extend(states.clone().filter(|state| attracted[state.index()]));
            while let Some(state) = stack.pop() {
                for &(from, choice) in &self.entering[state.index()] {
                    if attracted[from.index()] {
                        continue;
                    }
                    let index = self.choices[choice as usize] as usize;
                    if allowed[index]
                        && is_candidate[from.index()]
                        && !std::mem::replace(&mut met[choice as usize], true)
                    {
                        unmet[index] -= 1;
                        if unmet[index] == 0 {
                            attracted[from.index()] = true;
                            stack.push(from);
                        }
                    }
                }
            }
            budget.work(4 * (states.len() + self.entering.items().len()))?;
            stack.extend(states.clone().filter(|state| is_candidate[state.index()] && !attracted[state.index()]));
            is_candidate = attracted;
            if stack.is_empty() {
                return Ok(is_candidate);
            }
        }
    }
}

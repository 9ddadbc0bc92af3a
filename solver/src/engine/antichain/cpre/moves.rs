//! The transitions, regrouped once for CPre: by domain, then action, then the observation they enter. A domain is the
//! set of states that the cells range over, which in the solver is always an observation.

use std::ops::Range;

use crate::game::{Action, Game, Observation, State};
use crate::sets::cell::{self, Cell};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// An action as played from one domain.
#[derive(Clone, Copy)]
struct Choice {
    action: Action,
    first_block: u32,
}

/// The transitions of one choice into one observation.
#[derive(Clone, Copy)]
pub struct Block {
    pub choice: u32,
    pub observation: Observation,
    first_diagonal: u32,
}

/// A block, as listed under the observation that it enters. The domain is repeated here, so that a fixpoint can skip
/// the blocks of inactive domains without loading them.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub block: u32,
    pub domain: Observation,
}

/// A transition, as positions in the domain and in the observation entered.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
}

/// The transitions from one word of a cell into one word of another that move a state by the same number of places.
/// One rotation takes them all, and a game with any regularity has few.
#[derive(Clone, Copy)]
struct Diagonal {
    sources: u64,
    from: u16,
    to: u16,
    shift: u8,
}

impl Diagonal {
    fn of(from: usize, to: usize) -> Self {
        let shift = (to.wrapping_sub(from) % 64) as u8;
        Self { sources: 1 << (from % 64), from: (from / 64) as u16, to: (to / 64) as u16, shift }
    }

    fn key(&self) -> u64 {
        u64::from(self.from) << 24 | u64::from(self.to) << 8 | u64::from(self.shift)
    }

    /// The successors of a word's states.
    #[inline]
    fn post(&self, from: u64) -> u64 {
        (from & self.sources).rotate_left(self.shift.into())
    }

    /// The sources whose successor is not in a word.
    #[inline]
    fn escaping(&self, to: u64) -> u64 {
        self.sources & !to.rotate_right(self.shift.into())
    }
}

/// Adds the loops of a domain's idle states: under each action of its other states, and under one more, since all the
/// rest do the same.
fn add_idle_loops(
    game: &Game,
    domain: &[State],
    steps: &mut Vec<(Action, Observation, Diagonal)>,
    budget: &mut Budget<'_>,
) -> Result<(), Stop> {
    let mut loops: Vec<(Observation, Diagonal)> = Vec::new();
    for (from, &state) in domain.iter().enumerate().filter(|member| game.is_idle(*member.1)) {
        let (seen, own) = (game.observation(state), Diagonal::of(from, game.position(state)));
        match loops.last_mut() {
            Some((last, diagonal)) if (*last, diagonal.key()) == (seen, own.key()) => diagonal.sources |= own.sources,
            _ => loops.push((seen, own)),
        }
    }
    budget.work(64 * domain.len())?;
    for action in game.distinct_actions(domain) {
        steps.extend(loops.iter().map(|&(seen, diagonal)| (action, seen, diagonal)));
        budget.fits(steps.len() * 48)?;
        budget.work(48 * loops.len())?;
    }
    Ok(())
}

/// The transitions in flat arrays. `first_choices`, `choices` and `blocks` end in a sentinel, so that an entry's range
/// ends where the next one's starts.
pub struct Moves {
    totalized: bool,
    first_choices: Vec<u32>,
    choices: Vec<Choice>,
    blocks: Vec<Block>,
    diagonals: Vec<Diagonal>,
    entering: Lists<Entry>,
}

impl Moves {
    /// With each observation as a domain, as the solver needs them.
    pub fn by_observation(game: &Game, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        Self::new(game, game.observations().map(|observation| game.members(observation)), budget)
    }

    pub fn new<'a>(
        game: &Game,
        domains: impl ExactSizeIterator<Item = &'a [State]>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut first_choices = Vec::with_capacity(domains.len() + 1);
        let (mut choices, mut blocks) = (Vec::new(), Vec::new());
        let mut diagonals = Vec::with_capacity(domains.len());
        let mut sorted: Vec<(Action, Observation, Diagonal)> = Vec::new();
        for states in domains {
            first_choices.push(choices.len() as u32);
            sorted.clear();
            for (from, &state) in states.iter().enumerate().filter(|member| !game.is_idle(*member.1)) {
                let edge = |to| Diagonal::of(from, game.position(to));
                sorted.extend(
                    game.stored_moves(state).iter().map(|&(action, to)| (action, game.observation(to), edge(to))),
                );
                budget.work(64 + 48 * game.stored_moves(state).len())?;
            }
            if states.iter().any(|&state| game.is_idle(state)) {
                add_idle_loops(game, states, &mut sorted, budget)?;
            }
            budget.fits(sorted.len() * 48 + (diagonals.len() + blocks.len()) * 24)?;
            sorted.sort_by_key(|&(action, observation, _)| (action, observation));
            let mut first_missing = Action(0);
            for steps in sorted.chunk_by_mut(|a, b| a.0 == b.0) {
                let choice = choices.len() as u32;
                first_missing.0 += u32::from(steps[0].0 == first_missing);
                choices.push(Choice { action: steps[0].0, first_block: blocks.len() as u32 });
                for steps in steps.chunk_by_mut(|a, b| a.1 == b.1) {
                    blocks.push(Block { choice, observation: steps[0].1, first_diagonal: diagonals.len() as u32 });
                    if let [(_, _, only)] = steps {
                        diagonals.push(*only);
                        continue;
                    }
                    steps.sort_unstable_by_key(|step| step.2.key());
                    diagonals.extend(steps.chunk_by(|a, b| a.2.key() == b.2.key()).map(|same| Diagonal {
                        sources: same.iter().fold(0, |sources, step| sources | step.2.sources),
                        ..same[0].2
                    }));
                    budget.work(8 * steps.len())?;
                }
            }
            // In a totalized game, an action with no move here loses in SINK and needs no choice. Otherwise all such
            // actions lead nowhere, so the first stands for the rest.
            if !game.is_totalized() && first_missing.index() < game.actions().len() {
                choices.push(Choice { action: first_missing, first_block: blocks.len() as u32 });
            }
        }
        first_choices.push(choices.len() as u32);
        choices.push(Choice { action: Action(0), first_block: blocks.len() as u32 });
        blocks.push(Block { choice: 0, observation: Observation::SINK, first_diagonal: diagonals.len() as u32 });
        let (totalized, entering) = (game.is_totalized(), Lists::default());
        let moves = Self { totalized, first_choices, choices, blocks, diagonals, entering };
        let entries = (0..moves.first_choices.len() - 1).flat_map(|domain| {
            let entry = move |block: usize| Entry { block: block as u32, domain: Observation(domain as u32) };
            moves.leaving(domain).map(entry)
        });
        let keyed = entries.map(|entry| (moves.block(entry.block as usize).observation.index(), entry));
        Ok(Self { entering: Lists::grouped(game.observations().len(), keyed), ..moves })
    }

    pub fn bytes(&self) -> usize {
        self.choices.len() * size_of::<Choice>()
            + self.blocks.len() * (size_of::<Block>() + size_of::<Entry>())
            + self.diagonals.len() * 16
    }

    pub fn choice_count(&self) -> usize {
        self.choices.len() - 1
    }

    #[inline]
    pub fn choices(&self, domain: usize) -> Range<usize> {
        self.first_choices[domain] as usize..self.first_choices[domain + 1] as usize
    }

    #[inline]
    pub fn action(&self, choice: usize) -> Action {
        self.choices[choice].action
    }

    #[inline]
    pub fn blocks(&self, choice: usize) -> Range<usize> {
        self.choices[choice].first_block as usize..self.choices[choice + 1].first_block as usize
    }

    /// The blocks of all the choices of a domain.
    #[inline]
    pub fn leaving(&self, domain: usize) -> Range<usize> {
        let choices = self.choices(domain);
        self.choices[choices.start].first_block as usize..self.choices[choices.end].first_block as usize
    }

    /// The blocks that enter an observation.
    #[inline]
    pub fn entering(&self, observation: Observation) -> &[Entry] {
        &self.entering[observation.index()]
    }

    #[inline]
    pub fn block(&self, block: usize) -> &Block {
        &self.blocks[block]
    }

    #[inline]
    fn diagonals(&self, blocks: Range<usize>) -> &[Diagonal] {
        let [start, end] = [blocks.start, blocks.end].map(|block| self.blocks[block].first_diagonal as usize);
        &self.diagonals[start..end]
    }

    /// The work of [`Self::post`] or [`Self::pre`].
    #[inline]
    pub fn cost(&self, block: usize) -> usize {
        24 + self.diagonals(block..block + 1).len()
    }

    pub fn edges(&self, block: usize) -> impl Iterator<Item = Edge> {
        self.diagonals(block..block + 1).iter().flat_map(|diagonal| {
            cell::positions(std::slice::from_ref(&diagonal.sources)).map(|bit| Edge {
                from: u32::from(diagonal.from) * 64 + bit as u32,
                to: u32::from(diagonal.to) * 64 + (bit as u32 + u32::from(diagonal.shift)) % 64,
            })
        })
    }

    /// Makes `out` the states, of a domain of that size, that the choice does not send to SINK. Returns the work.
    pub fn enabled(&self, out: &mut Vec<u64>, choice: usize, states: usize) -> usize {
        let diagonals = self.diagonals(self.blocks(choice));
        if self.totalized {
            cell::reset(out, states);
            diagonals.iter().for_each(|diagonal| out[diagonal.from as usize] |= diagonal.sources);
        } else {
            cell::fill(out, states);
        }
        32 + out.len() + diagonals.len()
    }

    /// Makes `out` the successors of `from` in the block's observation, which has that many states.
    #[inline]
    pub fn post(&self, out: &mut Vec<u64>, block: usize, from: &Cell, states: usize) {
        let diagonals = self.diagonals(block..block + 1);
        if let (&[from], ..=64) = (from, states) {
            out.clear();
            out.push(diagonals.iter().fold(0, |to, diagonal| to | diagonal.post(from)));
            return;
        }
        cell::reset(out, states);
        diagonals.iter().for_each(|diagonal| out[diagonal.to as usize] |= diagonal.post(from[diagonal.from as usize]));
    }

    /// Whether the successors of `from` in the block's observation all lie in `to`. It reads only the words that they
    /// touch.
    pub fn leads_into(&self, block: usize, from: &Cell, to: &Cell) -> bool {
        let mut diagonals = self.diagonals(block..block + 1).iter();
        diagonals.all(|diagonal| diagonal.post(from[diagonal.from as usize]) & !to[diagonal.to as usize] == 0)
    }

    /// Makes `out` the states of `among` whose successors in the block's observation all lie in `to`.
    #[inline]
    pub fn pre(&self, out: &mut Vec<u64>, block: usize, to: &Cell, among: &Cell) {
        out.clear();
        let mut diagonals = self.diagonals(block..block + 1);
        // They are sorted by source, so each word of the result is gathered in a register.
        for (&word, index) in among.iter().zip(0..) {
            let mut escaping = 0;
            while let Some((diagonal, later)) = diagonals.split_first().filter(|(next, _)| next.from == index) {
                (escaping, diagonals) = (escaping | diagonal.escaping(to[diagonal.to as usize]), later);
            }
            out.push(word & !escaping);
        }
    }
}

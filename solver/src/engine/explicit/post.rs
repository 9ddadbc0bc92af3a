//! The successors of a cell, from the lists of its states' moves. They are recorded as a parity game.

use super::arena::{ArenaBuilder, Vertex};
use crate::engine::explorer::{Explorer, Post, reachable};
use crate::game::{Action, Game, Observation, State};
use crate::sets::cell::{self, Cell};
use crate::sets::compact;
use crate::sets::numbering::Numbering;
use crate::support::budget::{Budget, Stop};

/// The most cells that are listed to answer for all cells.
const MOST_LISTED: u64 = 1 << 18;

/// Whether an exploration can start from every cell, rather than from INIT alone.
pub fn can_list_all_cells(game: &Game) -> bool {
    game.has_perfect_information() || all_cells(game) <= MOST_LISTED
}

/// The number of cells. An observation with more than 32 states counts as if it had 32.
pub fn all_cells(game: &Game) -> u64 {
    game.observations().map(|observation| (1 << game.members(observation).len().min(32)) - 1).sum()
}

/// The successors under one action of the cell that is being expanded.
#[derive(Clone, Default)]
struct Image {
    successors: Vec<State>,
    /// How many of the cell's states have a move.
    sources: usize,
}

pub struct SparsePost<'a> {
    game: &'a Game,
    pub arena: ArenaBuilder,
    /// With perfect information and from INIT, the states that can be reached.
    pub reachable: Option<Vec<bool>>,
    knowledge: Vec<State>,
    /// The idle states among those, if it has others too. They are in every image.
    idle: Vec<State>,
    /// The image under each action.
    images: Vec<Image>,
    /// The actions that have a move from some state of the cell, in rising order.
    present_actions: Vec<Action>,
    /// Scratch space for [`Self::split`]: a cell for each observation, laid end to end.
    parts: Vec<u64>,
    /// Where each observation's cell starts in `parts`.
    starts: Vec<u32>,
    /// The observations whose cell in `parts` is not empty.
    entered: Vec<Observation>,
    is_entered: Vec<bool>,
    /// Scratch space for a part that is a list.
    list: Vec<u64>,
    outcomes: Vec<Vertex>,
}

/// An explorer that starts from INIT, or else from every cell.
pub fn explorer<'a>(
    game: &'a Game,
    from_init: bool,
    budget: &mut Budget<'_>,
) -> Result<Explorer<'a, SparsePost<'a>>, Stop> {
    let post = SparsePost {
        game,
        arena: ArenaBuilder::default(),
        reachable: None,
        knowledge: Vec::new(),
        idle: Vec::new(),
        images: Vec::new(),
        present_actions: Vec::new(),
        parts: Vec::new(),
        starts: vec![0],
        entered: Vec::new(),
        is_entered: Vec::new(),
        list: Vec::new(),
        outcomes: Vec::new(),
    };
    let mut explorer = Explorer::new(game, post, Numbering::new(game));
    let post = &mut explorer.post;
    if game.has_perfect_information() {
        let goes_on = |state| game.target_class(state).is_none() && (game.is_safe(state) || game.can_win_unsafely());
        post.reachable = from_init.then(|| reachable(game, game.initial(), goes_on));
        return Ok(explorer);
    }
    post.images.resize(game.actions().len(), Image::default());
    post.is_entered.resize(game.observations().len(), false);
    for observation in game.observations() {
        post.parts.resize(post.parts.len() + cell::width(game.members(observation).len()), 0);
        post.starts.push(post.parts.len() as u32);
    }
    if from_init {
        post.split(game.initial(), &mut explorer.queue, budget)?;
    } else {
        explorer.add_every_cell(|_| true, budget)?;
    }
    Ok(explorer)
}

impl Post for SparsePost<'_> {
    type Queue = Numbering;

    fn expand(
        &mut self,
        cell: (Observation, &Cell),
        cells: &mut Numbering,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        if self.game.has_perfect_information() { self.next_state(budget) } else { self.next_cell(cell, cells, budget) }
    }

    fn bytes(&self, cells: &Numbering) -> usize {
        self.arena.bytes() + cells.bytes()
    }
}

impl SparsePost<'_> {
    /// With perfect information, each cell is one state.
    fn next_state(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (game, state) = (self.game, State(self.arena.cells() as u32));
        let (moves, priority) = (game.stored_moves(state), game.priority(game.observation(state)));
        let arises = self.reachable.as_ref().is_none_or(|reachable| reachable[state.index()]);
        if arises && game.target_class(state).is_none() {
            self.present_actions.clear();
            for moves in moves.chunk_by(|a, b| a.0 == b.0) {
                self.present_actions.push(moves[0].0);
                self.arena.add_action(moves[0].0, moves.iter().map(|step| step.1.0));
            }
            self.add_missing_action();
        }
        self.arena.end_cell(priority, arises && game.target_class(state).is_some(), game.is_safe(state));
        budget.work(32 + 6 * moves.len())
    }

    fn next_cell(
        &mut self,
        (observation, cell): (Observation, &Cell),
        cells: &mut Numbering,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let game = self.game;
        self.knowledge.clear();
        compact::extend(&mut self.knowledge, cell, game.members(observation));
        budget.work(96 + cell.len() + 4 * self.knowledge.len())?;
        let (is_target, is_safe) = (game.inside_target(&self.knowledge), game.inside_safe(&self.knowledge));
        if !is_target && (is_safe || game.can_win_unsafely()) {
            self.cell_moves(cells, budget)?;
            self.add_missing_action();
        }
        self.arena.end_cell(game.priority(observation), is_target, is_safe);
        Ok(())
    }

    /// In a game that is not totalized, an action with no move leads nowhere and wins, so the first such action is
    /// enough.
    fn add_missing_action(&mut self) {
        let is_missing = |action: &Action| self.present_actions.get(action.index()) != Some(action);
        if !self.game.is_totalized()
            && let Some(action) = self.game.actions().find(is_missing)
        {
            self.arena.add_action(action, std::iter::empty());
        }
    }

    fn cell_moves(&mut self, cells: &mut Numbering, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.present_actions.clear();
        self.idle.clear();
        let is_mixed = !self.knowledge.iter().all(|&state| self.game.is_idle(state));
        for &state in &self.knowledge {
            if is_mixed && self.game.is_idle(state) {
                self.idle.push(state);
                continue;
            }
            let mut last = None;
            for &(action, to) in self.game.stored_moves(state) {
                let image = &mut self.images[action.index()];
                if image.sources == 0 {
                    self.present_actions.push(action);
                }
                image.sources += usize::from(last.replace(action) != Some(action));
                image.successors.push(to);
            }
        }
        self.present_actions.sort_unstable();
        for index in 0..self.present_actions.len() {
            let action = self.present_actions[index];
            let Image { mut successors, sources } = std::mem::take(&mut self.images[action.index()]);
            // An action that can lead to SINK gets no edge. Its other successors are still explored, because a
            // simulated play may take it and go on.
            successors.extend_from_slice(&self.idle);
            self.split(&successors, cells, budget)?;
            if sources + self.idle.len() == self.knowledge.len() || !self.game.is_totalized() {
                self.arena.add_action(action, self.outcomes.iter().copied());
            }
            successors.clear();
            // With room for the idle states, the images of all actions together could be far larger than the game.
            if self.idle.is_empty() {
                self.images[action.index()].successors = successors;
            }
        }
        // The same goes for the actions that only the idle states have.
        if !self.idle.is_empty() && self.present_actions.len() < self.game.actions().len() {
            self.split(&self.idle.clone(), cells, budget)?;
        }
        Ok(())
    }

    /// Sets `outcomes` to the parts of these states in each observation.
    fn split(&mut self, states: &[State], cells: &mut Numbering, budget: &mut Budget<'_>) -> Result<(), Stop> {
        for &state in states {
            let observation = self.game.observation(state);
            if !std::mem::replace(&mut self.is_entered[observation.index()], true) {
                self.entered.push(observation);
            }
            cell::insert(&mut self.parts[self.starts[observation.index()] as usize..], self.game.position(state));
        }
        self.outcomes.clear();
        for observation in self.entered.drain(..) {
            let index = observation.index();
            let part = &mut self.parts[self.starts[index] as usize..self.starts[index + 1] as usize];
            self.is_entered[index] = false;
            let size = self.game.members(observation).len();
            if cell::is_wide(size) {
                let inside = states.iter().filter(|&&state| self.game.observation(state) == observation);
                budget.work(states.len())?;
                if take_list(part, size, inside.map(|&state| self.game.position(state)), &mut self.list) {
                    self.outcomes.push(cells.number(observation, &self.list, budget)?);
                    continue;
                }
            }
            self.outcomes.push(cells.number(observation, part, budget)?);
            part.fill(0);
        }
        budget.work(24 + 10 * states.len())
    }
}

/// If a bit set over that many states suits a list, moves it there and gives true. `positions` are its own, and may
/// repeat.
fn take_list(bits: &mut Cell, states: usize, positions: impl Iterator<Item = usize>, list: &mut Vec<u64>) -> bool {
    list.clear();
    for position in positions {
        if cell::contains(bits, position) {
            cell::remove(bits, position);
            list.push(position as u64);
            if !compact::suits_list(list.len(), states) {
                list.iter().for_each(|&position| cell::insert(bits, position as usize));
                return false;
            }
        }
    }
    list.sort_unstable();
    true
}

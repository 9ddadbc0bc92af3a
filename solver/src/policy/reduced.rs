//! The policy for a formula. It plays as the solution's controller does, and plays the reduced game alongside. That
//! tells who wins, and what to play once she has left the controller's way.

use std::sync::{Arc, Mutex, PoisonError};

use super::interface::{Memory, Policy, PolicyKind, Situation, StandIn};
use super::solved::Solved;
use crate::game::{Action, Game, State};
use crate::objective::Standing;
use crate::solution::basis::{Reduction, Strength};
use crate::solution::machine::RandomisedController;
use crate::solution::strategy::Strategy;
use crate::solution::{EngineKind, Solution, Verdict};
use crate::support::Numbered;
use crate::support::budget::{Budget, Stop};

#[derive(Debug)]
pub struct Reduced {
    solution: Arc<Solution>,
    inner: Solved<Arc<Solution>>,
    memories: Arc<Mutex<Numbered<Remembered>>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Remembered {
    /// The cells of the reduced game that fit what she has seen. There are several only if that game shows her more,
    /// and none once the play has gone where it does not follow.
    cells: Vec<Vec<State>>,
    /// The controller's state, while she has played as it says.
    controller: Option<Memory>,
}

impl Reduced {
    /// `None` unless the solution comes from a reduction.
    pub fn new(solution: &Arc<Solution>) -> Option<Self> {
        let inner = Solved::new(solution.reduction()?.solution.clone());
        Some(Self { solution: solution.clone(), inner, memories: Arc::default() })
    }

    fn reduction(&self) -> &Reduction<Solution> {
        self.solution.reduction().expect("it was made from a reduction")
    }

    fn remember(&self, game: &Game, mut all: Remembered, knowledge: &[State]) -> Memory {
        let (origins, seen) = (&self.reduction().origins, game.observation(knowledge[0]));
        let origin = |cell: &[State]| origins.get(cell[0].index()).filter(|&&origin| origin != State::SINK);
        all.cells.retain(|cell| origin(cell).is_some_and(|&origin| game.observation(origin) == seen));
        all.cells.sort_unstable();
        all.cells.dedup();
        self.memories.lock().unwrap_or_else(PoisonError::into_inner).insert_full(all).0 as Memory
    }

    fn remembered(&self, at: &Situation) -> Remembered {
        let memories = self.memories.lock().unwrap_or_else(PoisonError::into_inner);
        memories.get_index(at.memory as usize).cloned().unwrap_or_default()
    }

    /// Her situations in the reduced game.
    fn recall(&self, at: &Situation) -> Vec<Situation> {
        let cells = self.remembered(at).cells.into_iter();
        cells.map(|knowledge| Situation { knowledge, left_safe: at.left_safe, memory: 0 }).collect()
    }

    fn controller(&self) -> Option<&RandomisedController> {
        self.solution.strategy().controller()
    }

    /// The only one, if a win there is a win here.
    fn winnable(&self, game: &Game, at: &Situation) -> Option<Situation> {
        let is_open = at.standing(game) == Standing::Open && !at.left_safe;
        self.recall(at).pop().filter(|_| is_open && self.reduction().strength.settles(true))
    }
}

impl Policy for Reduced {
    fn kind(&self) -> PolicyKind {
        PolicyKind::of_solution(&self.solution)
    }

    fn start(&self, game: &Game, knowledge: &[State]) -> Memory {
        let first = self.controller().and_then(|machine| machine.first_memory(game.observation(knowledge[0])));
        // The solve covers plays from INIT alone. From a part of a first cell the controller still wins, but a loss need
        // not be one.
        let is_initial = knowledge.iter().all(|state| game.initial().contains(state));
        let is_whole = game.initial_cells().iter().any(|cell| cell == knowledge);
        let cells = if is_whole { self.reduction().game.initial_cells() } else { Vec::new() };
        self.remember(game, Remembered { cells, controller: first.filter(|_| is_initial) }, knowledge)
    }

    fn allowed(&self, game: &Game, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        if let Some((machine, memory)) = self.controller().zip(self.remembered(at).controller) {
            return Ok(machine.actions(memory));
        }
        let Some(inner) = self.winnable(game, at) else { return Ok(Vec::new()) };
        let mut actions = self.inner.allowed(&self.reduction().game, &inner, budget)?;
        // A controller that is made from this has one action for each of its states.
        actions.truncate(if self.kind().is_shield { usize::MAX } else { 1 });
        Ok(actions)
    }

    fn step(&self, game: &Game, from: &Situation, action: Action, knowledge: &[State]) -> Memory {
        let (Remembered { cells, controller }, seen) = (self.remembered(from), game.observation(knowledge[0]));
        let cells = cells.iter().flat_map(|cell| self.reduction().game.post(cell, action)).collect();
        let controller =
            self.controller().zip(controller).and_then(|(machine, memory)| machine.next_memory(memory, action, seen));
        self.remember(game, Remembered { cells, controller }, knowledge)
    }

    fn verdict(&self, game: &Game, at: &Situation) -> Verdict {
        let Reduction { game: reduced, strength, .. } = self.reduction();
        let has = |verdict| self.recall(at).iter().any(|inner| self.inner.verdict(reduced, inner) == verdict);
        match at.standing(game) {
            Standing::Target => Verdict::Won,
            _ if at.left_safe => Verdict::Lost,
            _ if self.remembered(at).controller.is_some() => Verdict::Won,
            _ if *strength != Strength::Stronger && has(Verdict::Lost) => Verdict::Lost,
            _ if *strength != Strength::Weaker && has(Verdict::Won) => Verdict::Won,
            _ => Verdict::Unknown,
        }
    }

    fn reaches_target(&self, game: &Game, at: &Situation) -> bool {
        let reduction = self.reduction();
        let has_same_target = reduction.origins.last() != Some(&State::SINK);
        at.standing(game) == Standing::Target
            || has_same_target
                && self.winnable(game, at).is_some_and(|inner| self.inner.reaches_target(&reduction.game, &inner))
    }

    fn spoil(&self, game: &Game, next: &[Situation]) -> Option<usize> {
        let lost = (0..next.len()).filter(|&index| self.verdict(game, &next[index]) == Verdict::Lost);
        let (places, inner): (Vec<_>, Vec<_>) =
            lost.clone().flat_map(|index| self.recall(&next[index]).into_iter().map(move |one| (index, one))).unzip();
        let over = lost.clone().find(|&index| next[index].left_safe);
        over.or_else(|| self.inner.spoil(&self.reduction().game, &inner).map(|index| places[index]))
    }

    fn stand_in(&self, game: &Game, at: &Situation) -> Option<StandIn<'_>> {
        let (Reduction { game: reduced, origins, .. }, at) = (self.reduction(), self.winnable(game, at)?);
        let is_added = |state: State| origins[state.index()] == State::SINK;
        let accepts = |&state: &State| reduced.stored_moves(state).iter().any(|step| is_added(step.1));
        Some(StandIn { game: reduced, policy: &self.inner, is_accepting: at.knowledge.iter().all(accepts), at })
    }

    /// Where the search has solved the game as it is.
    fn extended(&self, game: &Game, at: &Situation) -> Option<Arc<dyn Policy>> {
        let is_searched = self.solution.engine() == EngineKind::Search && self.reduction().strength == Strength::Same;
        let inner = self.winnable(game, at).filter(|_| is_searched && self.remembered(at).controller.is_none())?;
        let inner = self.inner.solved_beyond(&self.reduction().game, &inner)?;
        Some(Arc::new(Self { solution: self.solution.clone(), inner, memories: self.memories.clone() }))
    }

    fn table(&self) -> Option<&Strategy> {
        // A controller that was too large to list leaves the table empty, though she wins.
        Some(self.solution.strategy()).filter(|table| table.controller().is_some() || !self.solution.initial_winning())
    }
}

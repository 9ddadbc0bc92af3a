//! An independent proof that no strategy wins with probability 1.
//!
//! It explores knowledge from INIT and counts what it has not explored as won. Then it removes lost positions, in
//! numbered *layers*. Each position of a layer has a state in which Player 2 can keep her from all progress, unless she
//! plays an action that may lead to an earlier layer. So she loses with positive probability from each. The proof
//! shares no code with an engine, and uses the policy only to skip knowledge that it claims to win.

use rustc_hash::FxHashSet;

use super::pairs::{Pair, Pairs};
use crate::evidence::explorer::{Guide, Position, explore};
use crate::game::{Action, Game, State};
use crate::policy::{Opponent, Policy, Situation, Tracker};
use crate::solution::Verdict;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The positions explored in the first attempt. Each further one takes four times as many.
const FIRST_ATTEMPT: usize = 2000;
/// An attractor may remove just one position. Once they have gone through this many pairs together, closed sets are
/// looked for too.
const PLAIN_PAIRS: usize = 1 << 12;
/// The layer of a position that is never removed.
pub const NEVER_REMOVED: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Refutation {
    pub pairs: Pairs,
    /// The states from which no play at all is won.
    doomed: Vec<bool>,
    /// For each position, the layer in which it was removed.
    pub layer: Vec<u32>,
    /// For each pair, whether it is one of those that got its position removed.
    pub stuck: Vec<bool>,
}

/// Explores the actions that cannot lead to a doomed state. It stops at knowledge that the policy claims to win.
struct RefutationGuide<'a> {
    game: &'a Game,
    policy: &'a dyn Policy,
    doomed: &'a [bool],
    explored: usize,
    most_explored: usize,
}

impl RefutationGuide<'_> {
    fn is_doomed(&self, state: State) -> bool {
        state == State::SINK || self.doomed[state.index()]
    }

    /// Whether the policy wins with this knowledge, even if SAFE was left on the way to it.
    fn policy_wins(&self, knowledge: &[State]) -> bool {
        let at = Situation { knowledge: knowledge.to_vec(), left_safe: self.game.can_win_unsafely(), memory: 0 };
        self.policy.verdict(self.game, &at) == Verdict::Won
    }
}

impl Guide for RefutationGuide<'_> {
    fn actions(&mut self, at: &Situation, budget: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        let (game, knowledge, is_doomed) = (self.game, &at.knowledge, |state| self.is_doomed(state));
        if knowledge.iter().copied().any(is_doomed) || self.policy_wins(knowledge) {
            return Ok(Vec::new());
        }
        let mut actions = game.distinct_actions(knowledge);
        budget.work(4 * knowledge.len() * actions.len())?;
        actions.retain(|&action| !knowledge.iter().any(|&from| game.successors(from, action).any(is_doomed)));
        Ok(actions)
    }

    fn should_stop(&mut self, _: &Position) -> bool {
        self.explored += 1;
        self.explored == self.most_explored
    }
}

impl Refutation {
    /// Looks for a proof that she loses from INIT. `None` means that she wins, or that the policy claims a cell that is
    /// lost.
    pub fn find(
        game: &Game,
        policy: &dyn Policy,
        most_cells: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Self>, Stop> {
        budget.work(8 * game.stored_count())?;
        let (doomed, mut most_explored) = (doomed(game), FIRST_ATTEMPT);
        loop {
            let mut guide = RefutationGuide { game, policy, doomed: &doomed, explored: 0, most_explored };
            let (refutation, is_complete) = budget.exploring(most_cells, |budget| Self::attempt(&mut guide, budget))?;
            if refutation.is_some() || is_complete {
                return Ok(refutation);
            }
            most_explored = most_explored.saturating_mul(4);
        }
    }

    /// Returns the proof, if the positions that the guide explores are enough for one, and whether the exploration was
    /// complete.
    fn attempt(guide: &mut RefutationGuide<'_>, budget: &mut Budget<'_>) -> Result<(Option<Self>, bool), Stop> {
        let game = guide.game;
        let graph = explore(Tracker::without_memory(game), guide, budget)?;
        let won = graph.positions.iter().enumerate().map(|(place, position)| {
            let knowledge = &position.knowledge;
            let is_skipped = place >= guide.explored || position.moves.is_empty() && guide.policy_wins(knowledge);
            position.is_won(game) || is_skipped && !knowledge.iter().any(|&state| guide.is_doomed(state))
        });
        let (won, is_complete) = (won.collect::<Vec<_>>(), guide.explored == graph.positions.len());
        let pairs = Pairs::new(game, graph, guide.policy.kind().opponent == Opponent::Chance);
        let (layer, stuck) = (vec![NEVER_REMOVED; won.len()], vec![false; pairs.count]);
        let mut refutation = Self { pairs, doomed: guide.doomed.to_vec(), layer, stuck };
        Ok((refutation.remove_lost(game, &won, budget)?.then_some(refutation), is_complete))
    }

    /// Removes lost positions layer by layer. Returns true as soon as an initial position is removed, and false if none
    /// ever is.
    fn remove_lost(&mut self, game: &Game, won: &[bool], budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let Self { pairs, layer, stuck, .. } = self;
        let positions = &pairs.graph.positions;
        let mut is_allowed: Vec<Vec<bool>> =
            positions.iter().map(|position| vec![true; position.moves.len()]).collect();
        let mut options: Vec<_> = is_allowed.iter().map(Vec::len).collect();
        let mut removed: Vec<_> = pairs.places().filter(|&place| !won[place] && options[place] == 0).collect();
        removed.iter().flat_map(|&place| pairs.at(place)).for_each(|pair| stuck[pair.index] = true);
        // The positions that have lost a move since the last attractor, and the steps left for searches that fail.
        let (mut weakened, mut credit, mut visited) = (Vec::new(), 0usize, 0usize);
        for number in 0.. {
            removed.iter().for_each(|&place| layer[place] = number);
            if removed.iter().any(|&place| place < pairs.graph.initial) {
                return Ok(true);
            }
            let mut next = Vec::new();
            for &(from, index) in removed.iter().flat_map(|&place| &pairs.entering[place]) {
                let from = from as usize;
                if std::mem::take(&mut is_allowed[from][index as usize]) && layer[from] == NEVER_REMOVED {
                    options[from] -= 1;
                    if options[from] == 0 { next.push(from) } else { weakened.push(from) }
                }
                budget.work(8)?;
            }
            let is_accepting = |at: &Position| !at.left_safe && game.cell_priority(&at.knowledge).is_multiple_of(2);
            let is_goal = |place: usize| won[place] || layer[place] == NEVER_REMOVED && is_accepting(&positions[place]);
            while next.is_empty()
                && credit > 0
                && let Some(start) = weakened.pop()
            {
                if layer[start] == NEVER_REMOVED {
                    let steps;
                    (next, steps) = closed_set(positions, &is_allowed, is_goal, start);
                    credit = credit.saturating_sub(if next.is_empty() { steps } else { 0 });
                    budget.work(16 * steps)?;
                }
            }
            next.iter().flat_map(|&place| pairs.at(place)).for_each(|pair| stuck[pair.index] = true);
            removed = next;
            if !removed.is_empty() {
                continue;
            }
            weakened.clear();
            visited = visited.saturating_add(pairs.count);
            // A move that leads nowhere wins without a successor, which a closed set would not see.
            credit = if visited >= PLAIN_PAIRS && game.is_totalized() { pairs.count } else { 0 };
            let all = pairs.places().flat_map(|place| pairs.at(place));
            let mut attracted: Vec<_> = all.clone().map(|pair| is_goal(pair.place)).collect();
            let usable = |pair: Pair, index: usize| layer[pair.place] == NEVER_REMOVED && is_allowed[pair.place][index];
            pairs.positive_attractor(game, &mut attracted, usable, budget)?;
            for pair in all.filter(|pair| layer[pair.place] == NEVER_REMOVED && !attracted[pair.index]) {
                stuck[pair.index] = true;
                removed.push(pair.place);
            }
            removed.dedup();
            if removed.is_empty() {
                break;
            }
        }
        Ok(false)
    }

    pub fn is_doomed(&self, state: State) -> bool {
        state == State::SINK || self.doomed[state.index()]
    }

    /// The position that was removed first among those that a move can lead to.
    pub fn worst(&self, step: &(Action, Vec<usize>)) -> Option<usize> {
        step.1.iter().copied().min_by_key(|&place| self.layer[place])
    }

    /// The layer in which that knowledge was removed, and whether she is stuck in that true state. `None` if it was not
    /// explored.
    pub fn removal(&self, knowledge: &[State], left_safe: bool, state: State) -> Option<(u32, bool)> {
        let is_it = |at: &Position| at.left_safe == left_safe && at.knowledge == knowledge;
        let place = self.pairs.graph.positions.iter().position(is_it)?;
        Some((self.layer[place], self.pairs.at(place).any(|pair| pair.state == state && self.stuck[pair.index])))
    }
}

/// The positions that allowed moves lead to from `start`, if they are few and none is a goal, and otherwise nothing. She
/// is stuck in all their states. It also gives the steps that it took.
fn closed_set(
    positions: &[Position],
    is_allowed: &[Vec<bool>],
    is_goal: impl Fn(usize) -> bool,
    start: usize,
) -> (Vec<usize>, usize) {
    let (mut seen, mut found, mut stack, mut steps) = (FxHashSet::from_iter([start]), Vec::new(), vec![start], 0);
    while let Some(place) = stack.pop() {
        steps += 1 + positions[place].successors().count();
        if is_goal(place) || steps > 64 + positions.len().isqrt() {
            return (Vec::new(), steps);
        }
        let allowed = positions[place].moves.iter().zip(&is_allowed[place]).filter(|pair| *pair.1);
        stack.extend(allowed.flat_map(|(step, _)| &step.1).filter(|&&next| seen.insert(next)));
        found.push(place);
    }
    (found, steps)
}

/// The states with no path to a win: to TARGET, to an action that leads nowhere, or within SAFE to an even priority.
fn doomed(game: &Game) -> Vec<bool> {
    let arrows = game.states().flat_map(|from| game.stored_moves(from).iter().map(move |step| (step.1.index(), from)));
    let entering = Lists::grouped(game.states().len(), arrows);
    let mut doomed = vec![true; game.states().len()];
    let mut save = |is_goal: &dyn Fn(State) -> bool, through: &dyn Fn(State) -> bool| {
        let mut stack: Vec<_> = game.states().filter(|&state| is_goal(state)).collect();
        while let Some(state) = stack.pop() {
            if through(state) && std::mem::take(&mut doomed[state.index()]) {
                stack.extend(&entering[state.index()]);
            }
        }
    };
    save(
        &|state| game.target_class(state).is_some() || !game.is_totalized() && game.missing_count_at(state) > 0,
        &|_| true,
    );
    save(&|state| game.cell_priority(&[state]).is_multiple_of(2), &|state| game.is_safe(state));
    doomed
}

//! Which actions the search tries in a cell, and in which order: first those whose largest part is smallest, as in
//! Knuth's *The Computer as Master Mind* (1977), and among those the ones that come nearest to TARGET.

use super::arena::{Arena, Objective};
use super::counting::Counting;
use super::full_sight::NEVER;
use super::quotient::Class;
use crate::game::{Action, Game, State};
use crate::support::budget::{Budget, Stop};

/// The successors of one action that lie in one observation.
#[derive(Clone, Copy, Default)]
struct Part {
    /// The trial in which it was last entered.
    trial: u64,
    /// Its classes outside TARGET.
    size: usize,
    /// The target class that they all share, if they do.
    target_class: Option<u32>,
}

/// Less is more promising, and an earlier field counts for more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Promise {
    largest_part: usize,
    total_distance: u64,
}

/// Scratch space. Each action that is looked at is a *trial*, and an entry counts only if it has the present trial's
/// number, so that nothing needs clearing.
pub struct Ordering {
    trial: u64,
    /// For each pair of a class and an observation, the trial in which it was last reached.
    reached: Vec<u64>,
    /// For each class, the trial at which the last cell that holds it was begun.
    held: Vec<u64>,
    parts: Vec<Part>,
    entered: Vec<usize>,
}

/// The moves of one class of the cell that have not been looked at yet.
enum Cursor<'a> {
    Moves(&'a [(Action, State)]),
    Idle(&'a [(Action, State)]),
}

impl<'a> Cursor<'a> {
    /// It must be asked in the order of the actions.
    #[inline]
    fn under(&mut self, action: Action) -> &'a [(Action, State)] {
        match self {
            Self::Idle(only) => only,
            Self::Moves(moves) => {
                let rest = &moves[moves.iter().take_while(|step| step.0 < action).count()..];
                let own;
                (own, *moves) = rest.split_at(rest.iter().take_while(|step| step.0 == action).count());
                own
            }
        }
    }
}

impl Ordering {
    pub fn new(game: &Game, arena: &Arena) -> Self {
        Self {
            trial: 0,
            reached: vec![0; arena.successors.len()],
            held: vec![0; arena.quotient.len()],
            parts: vec![Part::default(); game.observations().len()],
            entered: Vec::new(),
        }
    }

    /// The actions after which the bounds leave her a chance to win in `moves_left` more, the most promising last. If
    /// one wins outright, it is the only one.
    pub fn actions(
        &mut self,
        (game, arena, counting): (&Game, &Arena, &Counting),
        cell: &[Class],
        moves_left: u32,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Action>, Stop> {
        self.trial += 1;
        let (begun, mut ranked) = (self.trial, Vec::new());
        cell.iter().for_each(|&class| self.held[class as usize] = begun);
        let states = || cell.iter().map(|&class| arena.quotient.state(class));
        let cursor = |state| match game.is_idle(state) {
            true => Cursor::Idle(game.stored_moves(state)),
            false => Cursor::Moves(game.stored_moves(state)),
        };
        let mut cursors: Vec<_> = states().map(cursor).collect();
        // An action that one state lacks leads to SINK, so any one state's actions are all that can win.
        let first = states().find(|&state| !game.is_idle(state)).unwrap_or_else(|| arena.quotient.state(cell[0]));
        let written = game.stored_moves(first).chunk_by(|a, b| a.0 == b.0).map(|moves| moves[0].0);
        let (mut written, mut all) = (written, game.actions());
        let offered: &mut dyn Iterator<Item = Action> = if game.is_totalized() { &mut written } else { &mut all };
        let most = if moves_left == 0 { 0 } else { counting.largest(moves_left) };
        for action in offered {
            let (trial, work) = self.try_action((game, arena), &mut cursors, action, moves_left, begun);
            budget.work(8 + 6 * work)?;
            match trial {
                Some((promise, stays))
                    if promise.largest_part == 0 || stays && arena.objective == Objective::Safety =>
                {
                    return Ok(vec![action]);
                }
                Some((promise, _)) if promise.largest_part <= most => ranked.push((promise, action)),
                _ => {}
            }
        }
        budget.work(64 + 24 * ranked.len())?;
        ranked.sort_unstable_by(|a, b| b.cmp(a));
        Ok(ranked.into_iter().map(|entry| entry.1).collect())
    }

    /// The action's promise, and whether its successors are all in the cell itself; or nothing if it is sure to fail. It
    /// also gives the number of successors that it looked at.
    #[inline(never)]
    fn try_action(
        &mut self,
        (game, arena): (&Game, &Arena),
        cursors: &mut [Cursor<'_>],
        action: Action,
        moves_left: u32,
        begun: u64,
    ) -> (Option<(Promise, bool)>, usize) {
        self.trial += 1;
        self.entered.clear();
        let (trial, mut promise, mut stays, mut work) = (self.trial, Promise::default(), true, 0);
        for moves in cursors.iter_mut().map(|cursor| cursor.under(action)) {
            work += moves.len().max(1);
            if moves.is_empty() && game.is_totalized() {
                return (None, work);
            }
            for &(_, state) in moves {
                let to = arena.successors[state.index()];
                if to.distance == NEVER || to.distance > moves_left {
                    return (None, work);
                } else if std::mem::replace(&mut self.reached[to.pair as usize], trial) == trial {
                    continue;
                }
                let (part, target_class) = (&mut self.parts[to.observation.index()], game.target_class(state));
                if part.trial != trial {
                    *part = Part { trial, size: 0, target_class };
                    self.entered.push(to.observation.index());
                }
                part.size += usize::from(!game.is_target(state));
                part.target_class = part.target_class.filter(|_| part.target_class == target_class);
                promise.total_distance += u64::from(to.distance);
                stays &= self.held[to.class as usize] == begun;
            }
        }
        let open = self.entered.iter().map(|&at| self.parts[at]).filter(|part| part.target_class.is_none());
        promise.largest_part = open.map(|part| part.size).max().unwrap_or(0);
        (Some((promise, stays)), work)
    }
}

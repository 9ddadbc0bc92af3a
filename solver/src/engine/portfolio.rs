//! A portfolio of engines, which take turns of work and not of time, so that every machine gives the same answer.
//!
//! One engine, the host, runs from start to end. The others, its guests, get their turns whenever it polls its budget,
//! and the first to finish ends the solve. The host never starts again, nor does a guest that is a [`Task`]. So two
//! such engines together do twice the work of the better one.

use super::interface::{Engine, Task};
use crate::game::Game;
use crate::solution::{EngineKind, Question, Solution, Winning};
use crate::support::budget::{Budget, Progress, Stop};

/// The least work in a turn: two or three milliseconds.
const TURN: u64 = 1 << 21;
/// With more transitions, the host's set-up alone would take much of its first turn.
const SMALL: usize = 1 << 13;
/// The explicit engine's head start with perfect information, for each transition.
const HEAD_START: u64 = 128;
/// The host's work before a guest with another question starts: a tenth of a second or two, and this much for each
/// transition.
const PATIENCE: (u64, u64) = (1 << 27, 1024);

/// Hears of the solution from INIT while that for all cells is under way.
pub type Preview<'a> = &'a mut dyn FnMut(Solution);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It has the host's question.
    Rival,
    /// It solves for all cells, which can be easier than finding those that arise, and answers from INIT too.
    Wider,
    /// It solves from INIT, which is only a part of the answer.
    Preview,
}

/// An engine that works while the host waits.
struct Guest<'a> {
    engine: &'a dyn Engine,
    question: Question,
    role: Role,
    /// Without one, each turn starts again with twice the work.
    task: Option<Box<dyn Task + 'a>>,
    /// The host's work before its first turn.
    waits: u64,
    spent: u64,
    progress: Progress,
}

impl<'a> Guest<'a> {
    fn new(engine: &'a dyn Engine, game: &'a Game, question: Question, role: Role) -> Self {
        let waits = match role {
            Role::Rival => engine.least_work(game, &question),
            Role::Wider | Role::Preview => PATIENCE.0 + PATIENCE.1 * game.transition_count() as u64,
        };
        let task = engine.task(game, &question);
        Self { engine, question, role, task, waits, spent: 0, progress: Progress::default() }
    }

    /// The work of the turn that is due once the host has done this much, if one is.
    fn due(&self, host: u64) -> Option<u64> {
        let beyond = host.checked_sub(self.waits)?;
        let share = match (self.role, &self.task) {
            (Role::Rival, _) => host,
            (Role::Wider, _) => beyond / 4,
            (Role::Preview, Some(_)) => beyond / 8,
            (Role::Preview, None) => beyond / 32,
        };
        // Long turns keep each engine's data in the cache.
        let least = TURN.max(if self.task.is_some() { self.spent / 16 } else { self.spent });
        share.checked_sub(self.spent).filter(|&work| work >= least)
    }

    fn turn(&mut self, game: &Game, work: u64, budget: &mut Budget<'_>) -> Result<Option<Solution>, Stop> {
        budget.progress = self.progress;
        let outcome = if let Some(task) = &mut self.task {
            let outcome = task.resume(work, budget);
            self.progress = budget.progress;
            outcome
        } else {
            budget.attempt(work, |budget| self.engine.solve(game, &self.question, budget))
        };
        self.spent += budget.spent();
        outcome
    }
}

/// The guests of a solve, and what has come of their turns.
struct Portfolio<'a, 'p> {
    game: &'a Game,
    preview: Option<Preview<'p>>,
    guests: Vec<Guest<'a>>,
    /// The guests that ran out of memory beside the host, and might not on their own.
    crowded_out: Vec<(&'a dyn Engine, Question)>,
    solution: Option<Solution>,
}

impl<'a> Portfolio<'a, '_> {
    /// Gives each guest the turn that is due to it. Once one has the solution, the host gets no more work.
    fn serve(&mut self, budget: &mut Budget<'_>, host: u64, progress: &Progress) -> Result<(), Stop> {
        let mut index = 0;
        while self.solution.is_none() && index < self.guests.len() {
            let others = self.guests.iter().enumerate().filter(|other| other.0 != index);
            let bytes = others.fold(progress.bytes, |bytes, (_, other)| bytes.saturating_add(other.progress.bytes));
            let guest = &mut self.guests[index];
            let outcome = budget.part(|budget| {
                budget.beside(Progress { bytes, ..*progress });
                budget.fits(guest.progress.bytes)?;
                guest.due(host).map_or(Ok(None), |work| guest.turn(self.game, work, budget))
            });
            match outcome {
                Ok(None) => index += 1,
                Ok(Some(early)) if guest.role == Role::Preview => {
                    self.guests.retain(|guest| guest.role != Role::Preview);
                    if let Some(preview) = self.preview.take() {
                        preview(early);
                    }
                }
                Ok(solution) => self.solution = solution,
                Err(stop) if is_own_limit(&stop) => {
                    let Guest { engine, question, role, .. } = self.guests.remove(index);
                    self.crowded_out.extend((role != Role::Preview).then_some((engine, question)));
                }
                Err(stop) => return Err(stop),
            }
        }
        if self.solution.is_some() { Err(Stop::Quota) } else { Ok(()) }
    }

    /// With perfect information the explicit engine is all but sure to be first, and the host's set-up is then saved.
    fn head_start(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let game = self.game;
        let is_explicit = |guest: &&mut Guest<'_>| {
            (guest.engine.kind(), guest.question.winning, guest.role)
                == (EngineKind::Explicit, Winning::Sure, Role::Rival)
        };
        if game.has_perfect_information()
            && game.transition_count() > SMALL
            && let Some(guest) = self.guests.first_mut().filter(is_explicit)
        {
            let work = HEAD_START * (game.transition_count() + 4 * game.states().len()) as u64;
            match budget.part(|budget| guest.turn(game, work, budget)) {
                Err(stop) if is_own_limit(&stop) => drop(self.guests.remove(0)),
                outcome => self.solution = outcome?,
            }
        }
        Ok(())
    }

    /// Who takes over from a host that has reached a limit. The new host's work counts from 0, and so does the guests'.
    fn next_host(&mut self) -> Option<(&'a dyn Engine, Question)> {
        self.guests.iter_mut().for_each(|guest| guest.spent = 0);
        let next = self.guests.iter().position(|guest| guest.role != Role::Preview).map(|at| self.guests.remove(at));
        next.map(|guest| (guest.engine, guest.question)).or_else(|| self.crowded_out.pop())
    }
}

/// Whether another engine might still answer.
fn is_own_limit(stop: &Stop) -> bool {
    matches!(stop, Stop::Memory { .. } | Stop::Variables { .. } | Stop::Nodes { .. })
}

/// The answer of the first of the `engines` that answer the question to finish. One that reaches a limit drops out.
pub fn take_turns(
    engines: &[&dyn Engine],
    game: &Game,
    question: &Question,
    preview: Option<Preview<'_>>,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    let started = budget.now_ms();
    let able = |question: Question| {
        let is_wanted = move |engine: &&dyn Engine| question.engine.is_none_or(|kind| kind == engine.kind());
        engines.iter().copied().filter(is_wanted).filter(move |engine| engine.answers(game, &question))
    };
    let mut contenders = able(*question);
    let mut host = (contenders.next().ok_or(Stop::NoEngine)?, *question);
    let mut guests: Vec<_> = contenders.map(|engine| Guest::new(engine, game, *question, Role::Rival)).collect();
    let mut other = *question;
    other.options.from_init = !question.options.from_init;
    match (question.engine, question.options.from_init) {
        (None, false) if preview.is_some() => {
            guests.extend(able(other).rev().map(|engine| Guest::new(engine, game, other, Role::Preview)));
        }
        (None, true) if question.winning == Winning::Sure && !game.has_perfect_information() => {
            guests.push(Guest::new(host.0, game, other, Role::Wider));
        }
        _ => {}
    }
    let mut portfolio = Portfolio { game, preview, guests, crowded_out: Vec::new(), solution: None };
    portfolio.head_start(budget)?;
    let mut solution = loop {
        if let Some(solution) = portfolio.solution.take() {
            break solution;
        }
        let outcome = budget
            .interleaved(&mut |budget, work, progress| portfolio.serve(budget, work, progress), |budget| {
                host.0.solve(game, &host.1, budget)
            });
        match outcome {
            Err(Stop::Quota) if portfolio.solution.is_some() => {}
            Err(stop) if is_own_limit(&stop) => host = portfolio.next_host().ok_or(stop)?,
            outcome => break outcome?,
        }
    };
    // The other engines' turns count as solving.
    solution.times.solve += (budget.now_ms() - started - solution.times.total()).max(0.0);
    Ok(solution)
}

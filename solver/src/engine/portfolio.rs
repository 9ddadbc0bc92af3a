//! A portfolio of engines, which take turns of work and not of time, so that every machine gives the same answer.
//!
//! One engine, the host, runs from start to end. The others, its guests, get their turns whenever it polls its budget,
//! and the first to finish ends the solve. The host never starts again, nor does a guest that is a [`Task`]. So two
//! such engines together do twice the work of the better one.

use super::interface::{Engine, Task};
use crate::game::Game;
use crate::solution::{EngineKind, Question, Solution, Winning};
use crate::support::budget::{Budget, Progress, Stage, Stop};

/// The least work in a turn: two or three milliseconds.
pub const TURN: u64 = 1 << 21;
/// With perfect information and more transitions than this, the explicit engine goes first, since the host's set-up
/// alone would take much of a turn.
const SMALL: usize = 1 << 13;
/// The explicit engine's head start with perfect information, for each transition.
const HEAD_START: u64 = 128;
/// The host's work before a guest with a different question starts: a tenth of a second or two.
const DELAY: u64 = 1 << 27;
/// What each transition of the game adds to that delay.
const DELAY_PER_TRANSITION: u64 = 1024;

/// Receives a solution from INIT while the solve for all cells, or for the shield, is still under way.
pub type Preview<'a> = &'a mut dyn FnMut(Solution);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It solves the same question as the host.
    SameQuestion,
    /// It solves for all cells while the host solves from INIT. That can be easier than finding the cells that arise,
    /// and it answers the host's question too.
    AllCells,
    /// It solves from INIT while the host solves for all cells, or looks for one strategy while the host makes the
    /// shield. So its solution is only a preview.
    Preview,
}

/// An engine that works while the host waits.
struct Guest<'a> {
    engine: &'a dyn Engine,
    question: Question,
    role: Role,
    /// `None` if the engine cannot pause. Each turn then starts from scratch, with at least the work of all its earlier
    /// turns.
    task: Option<Box<dyn Task + 'a>>,
    /// The host's work before its first turn.
    delay: u64,
    spent: u64,
    progress: Progress,
}

impl<'a> Guest<'a> {
    fn new(engine: &'a dyn Engine, game: &'a Game, question: Question, role: Role) -> Self {
        let delay = match role {
            Role::SameQuestion => engine.least_work(game, &question),
            Role::AllCells | Role::Preview => DELAY + DELAY_PER_TRANSITION * game.stored_count() as u64,
        };
        let task = engine.task(game, &question);
        Self { engine, question, role, task, delay, spent: 0, progress: Progress::default() }
    }

    /// The work of the guest's next turn, if one is due now that the host has done `host` work.
    fn due(&self, game: &Game, host: u64) -> Option<u64> {
        let beyond = host.checked_sub(self.delay)?;
        let share = match (self.role, &self.task) {
            (Role::SameQuestion, _) => self.engine.share(game, host),
            (Role::AllCells, _) => beyond / 4,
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
    /// The guests that reached a limit while they shared the memory with the host. They may still succeed alone.
    retry_alone: Vec<(&'a dyn Engine, Question)>,
    solution: Option<Solution>,
}

impl<'a> Portfolio<'a, '_> {
    /// Gives each guest the turn that is due to it. Once one has the solution, the host gets no more work.
    fn run_guests(&mut self, budget: &mut Budget<'_>, host: u64, progress: &Progress) -> Result<(), Stop> {
        let mut index = 0;
        while self.solution.is_none() && index < self.guests.len() {
            let others = self.guests.iter().enumerate().filter(|other| other.0 != index);
            let bytes = others.fold(progress.bytes, |bytes, (_, other)| bytes.saturating_add(other.progress.bytes));
            let guest = &mut self.guests[index];
            let outcome = budget.part(|budget| {
                budget.beside(Progress { bytes, ..*progress });
                budget.fits(guest.progress.bytes)?;
                guest.due(self.game, host).map_or(Ok(None), |work| guest.turn(self.game, work, budget))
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
                Err(Stop::NoSureWin) => drop(self.guests.remove(index)),
                Err(stop) if is_engine_limit(&stop) => {
                    let Guest { engine, question, role, .. } = self.guests.remove(index);
                    self.retry_alone.extend((role != Role::Preview).then_some((engine, question)));
                }
                Err(stop) => return Err(stop),
            }
        }
        if self.solution.is_some() { Err(Stop::Quota) } else { Ok(()) }
    }

    /// Gives the explicit engine the first turn on a large game with perfect information. It nearly always finishes
    /// first there, so this saves the host's set-up.
    fn head_start(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let game = self.game;
        let is_explicit = |guest: &&mut Guest<'_>| {
            (guest.engine.kind(), guest.question.winning, guest.role)
                == (EngineKind::Explicit, Winning::Sure, Role::SameQuestion)
        };
        if game.has_perfect_information()
            && game.stored_count() > SMALL
            && let Some(guest) = self.guests.first_mut().filter(is_explicit)
        {
            let work = HEAD_START * (game.stored_count() + 4 * game.states().len()) as u64;
            match budget.part(|budget| guest.turn(game, work, budget)) {
                Err(stop) if is_engine_limit(&stop) => drop(self.guests.remove(0)),
                outcome => self.solution = outcome?,
            }
        }
        Ok(())
    }

    /// Picks the engine that takes over from a host that has reached a limit. Its work counts from 0, so the guests'
    /// counts are reset too.
    fn next_host(&mut self) -> Option<(&'a dyn Engine, Question)> {
        self.guests.iter_mut().for_each(|guest| guest.spent = 0);
        let next = self.guests.iter().position(|guest| guest.role != Role::Preview).map(|at| self.guests.remove(at));
        next.map(|guest| (guest.engine, guest.question)).or_else(|| self.retry_alone.pop())
    }
}

/// Whether the stop is a limit of one engine, so that another might still answer.
fn is_engine_limit(stop: &Stop) -> bool {
    matches!(stop, Stop::Memory { .. } | Stop::Variables { .. } | Stop::Nodes { .. })
}

/// Runs those `engines` that can answer the question, and returns the first solution. One that reaches a limit drops
/// out.
pub fn take_turns(
    engines: &[&dyn Engine],
    game: &Game,
    question: &Question,
    preview: Option<Preview<'_>>,
    budget: &mut Budget<'_>,
) -> Result<Solution, Stop> {
    budget.begin(Stage::Solving);
    let started = budget.now_ms();
    let able = |question: Question| {
        let is_wanted = move |engine: &&dyn Engine| question.engine.is_none_or(|kind| kind == engine.kind());
        engines.iter().copied().filter(is_wanted).filter(move |engine| engine.answers(game, &question))
    };
    let mut contenders = able(*question);
    let mut host = (contenders.next().ok_or(Stop::NoEngine)?, *question);
    let mut guests: Vec<_> = contenders.map(|engine| Guest::new(engine, game, *question, Role::SameQuestion)).collect();
    let mut other = *question;
    other.options.from_init = !question.options.from_init;
    match (question.engine, question.options.from_init) {
        (None, false) if preview.is_some() => {
            guests.extend(able(other).rev().map(|engine| Guest::new(engine, game, other, Role::Preview)));
        }
        (None, true) if question.winning == Winning::Sure && !game.has_perfect_information() => {
            guests.push(Guest::new(host.0, game, other, Role::AllCells));
        }
        _ => {}
    }
    if question.engine.is_none() && preview.is_some() {
        let early = engines.iter().filter(|engine| engine.previews(game, question));
        guests.extend(early.map(|&engine| Guest::new(engine, game, *question, Role::Preview)));
    }
    let mut portfolio = Portfolio { game, preview, guests, retry_alone: Vec::new(), solution: None };
    portfolio.head_start(budget)?;
    let mut solution = loop {
        if let Some(solution) = portfolio.solution.take() {
            break solution;
        }
        let outcome = budget
            .interleaved(&mut |budget, work, progress| portfolio.run_guests(budget, work, progress), |budget| {
                host.0.solve(game, &host.1, budget)
            });
        match outcome {
            Err(Stop::Quota) if portfolio.solution.is_some() => {}
            Err(stop) if is_engine_limit(&stop) => host = portfolio.next_host().ok_or(stop)?,
            outcome => break outcome?,
        }
    };
    // The other engines' turns count as solving.
    solution.times.solve += (budget.now_ms() - started - solution.times.total()).max(0.0);
    Ok(solution)
}

//! A play as its seed and the user's moves. The page keeps only this, and the worker plays it.

use std::cell::RefCell;
use std::rc::Rc;

use alpaga::{Action, Observation, Outcome, Role, Simulator, Solution, State};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

use super::play::Score;
use super::scene::Scene;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub role: Role,
    /// The index of a winning cell; INIT if nothing.
    pub start: Option<usize>,
}

/// The states of that start.
pub fn start_states<'a>(initial: &'a [State], solution: &'a Solution, start: Option<usize>) -> &'a [State] {
    let cells = solution.winning_cells();
    start.filter(|&index| index < cells.len()).map_or(initial, |index| &cells[index])
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Move {
    /// It names the observation and not its button, so a click on a button that is about to go means what it showed.
    Show(Observation),
    Act(Action),
    Random,
    Undo,
    Rewind(usize),
}

impl Move {
    /// Whether the play went forward.
    fn make(self, simulator: &mut Simulator) -> bool {
        match self {
            Self::Show(seen) => {
                let choice = simulator.choices().iter().position(|cell| simulator.game().observation(cell[0]) == seen);
                return choice.is_some_and(|choice| simulator.observe(choice).is_ok());
            }
            Self::Act(action) => {
                return action.index() < simulator.game().actions().len() && simulator.play(action).is_ok();
            }
            Self::Random => return simulator.observe_at_random().is_ok(),
            Self::Undo => simulator.undo(),
            Self::Rewind(round) => simulator.rewind(round),
        }
        false
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub setup: Setup,
    pub seed: u32,
    pub moves: Vec<Move>,
}

/// The detail of the element's `outcome` event.
#[derive(Clone, Copy, Serialize, Deserialize, Tsify)]
#[tsify(missing_as_null)]
pub struct PlayOutcome {
    /// The side that the user played.
    role: Role,
    /// Whether Player 1 has won, or would by repeating the loop for ever.
    won: bool,
    /// How the play ended; null if it closed a loop or threw the win away, and can go on.
    outcome: Option<Outcome>,
    /// The rounds so far.
    rounds: usize,
    /// The index of the round whose action threw the win away.
    mistake: Option<usize>,
    /// The hints taken since the play began.
    hints: usize,
    /// How close Player 1 came to the fewest moves or the best probability. It is there only if one of them is asked for.
    #[tsify(optional, type = "Score")]
    pub score: Option<Score>,
}

impl PlayOutcome {
    /// The same with the number of hints, which only the page counts.
    #[must_use]
    pub fn after_hints(self, hints: usize) -> Self {
        Self { hints, ..self }
    }

    /// If the last move has decided something.
    fn of(simulator: &Simulator) -> Option<Self> {
        let (outcome, mistake, rounds) = (simulator.outcome(), simulator.mistake(), simulator.rounds().len());
        let was_mistake = mistake.is_some_and(|round| round + 2 == rounds).then_some(false);
        let won = outcome.map(Outcome::is_win).or(was_mistake).or(simulator.closed_loop().map(|closed| closed.wins))?;
        Some(Self { role: simulator.role(), won, outcome, rounds, mistake, hints: 0, score: None })
    }
}

/// Where a record's moves lead.
pub struct Replay {
    pub simulator: Simulator,
    /// Each with the index of the move that decided it.
    pub outcomes: Vec<(usize, PlayOutcome)>,
    moves: Vec<Move>,
}

impl Record {
    /// Makes only the moves that are new since the scene last played this record.
    pub fn replay(&self, scene: &Scene) -> Rc<RefCell<Replay>> {
        let start = || {
            let states = start_states(scene.game.initial(), &scene.solution, self.setup.start);
            let simulator = scene.plays.simulator(self.setup.role, states, self.seed.into());
            Replay { simulator, outcomes: Vec::new(), moves: Vec::new() }
        };
        let shared = scene.remember((self.setup, self.seed), || RefCell::new(start()));
        let mut replay = shared.borrow_mut();
        if !self.moves.starts_with(&replay.moves) {
            *replay = start();
        }
        for (index, &one) in self.moves.iter().enumerate().skip(replay.moves.len()) {
            let outcome = one.make(&mut replay.simulator).then(|| PlayOutcome::of(&replay.simulator)).flatten();
            replay.outcomes.extend(outcome.map(|outcome| (index, outcome)));
            replay.moves.push(one);
        }
        drop(replay);
        shared
    }
}

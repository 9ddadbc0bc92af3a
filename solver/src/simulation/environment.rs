//! A game as an environment for reinforcement learning: the learner acts, and chance does the rest.

use std::sync::Arc;

use fastrand::Rng;

use super::agent::{Agent, Seen};
use super::chance::{FirstState, at_random, pick};
use super::outcome::Outcome;
use crate::game::{Action, Game, Observation, State};
use crate::objective::{Measure, Quantity, RewardTable, has_left_safe};
use crate::support::graphs::reaching;

/// What a learner earns.
#[derive(Clone)]
pub struct Payoff {
    /// What each move earns, if anything.
    pub table: Option<RewardTable>,
    /// Whether the table's numbers are costs, which count against the learner.
    pub are_costs: bool,
    /// A win earns this, and a loss costs it.
    pub bonus: f64,
}

/// How much an environment follows of what she knows.
#[derive(Clone)]
enum Tracking {
    /// The true state tells how the play stands.
    Nothing,
    /// Only her knowledge does, as under `F knows(…)`.
    Knowledge(Vec<State>),
    Shield(Box<Agent>),
}

/// A play with a true state. Player 2's choices are equally likely.
#[derive(Clone)]
pub struct Environment {
    game: Arc<Game>,
    payoff: Payoff,
    tracking: Tracking,
    /// For each state, whether a play that has left SAFE may still be won from it.
    is_hopeful: Vec<bool>,
    /// For each observation, once it is needed, the actions that are enabled in some state of it.
    enabled: Vec<Option<Vec<Action>>>,
    dice: Rng,
    state: State,
    left_safe: bool,
    /// How many more moves a reward such as `C<=10` counts.
    moves_left: Option<u32>,
    outcome: Option<Outcome>,
}

impl Environment {
    /// One in which a play has started. With a shield, the learner is kept to the actions that it allows.
    pub fn new(game: Arc<Game>, payoff: Payoff, shield: Option<Agent>) -> Self {
        let role = |state| (game.target_class(state), game.is_safe(state));
        let is_plain = |state| role(state) == role(game.members(game.observation(state))[0]);
        let tracking = match shield {
            Some(agent) => Tracking::Shield(agent.without_history().into()),
            None if game.states().all(is_plain) => Tracking::Nothing,
            None => Tracking::Knowledge(Vec::new()),
        };
        let may_win =
            |state| game.target_class(state).is_some() || !game.is_totalized() && game.missing_count_at(state) > 0;
        let moves = game.states().flat_map(|from| game.stored_moves(from).iter().map(move |step| (from.0, step.1.0)));
        let mut environment = Self {
            is_hopeful: reaching(game.states().map(may_win).collect(), moves),
            enabled: vec![None; game.observations().len()],
            game,
            payoff,
            tracking,
            dice: Rng::with_seed(0),
            state: State::SINK,
            left_safe: false,
            moves_left: None,
            outcome: None,
        };
        environment.reset(0);
        environment
    }

    /// Starts a play. The seed fixes all that chance does in it.
    pub fn reset(&mut self, seed: u64) {
        let game = &*self.game;
        (self.dice, self.left_safe) = (Rng::with_seed(seed), false);
        self.moves_left = Measure::of(game).and_then(|measure| match measure.quantity {
            Quantity::Cumulative(moves) => Some(moves),
            _ => None,
        });
        let first = FirstState::among(game, game.initial()).draw(&mut self.dice);
        self.enter(None, first.unwrap_or(State::SINK));
    }

    /// Makes a move, and gives the action that was played with what it has earned. In place of an action that the shield
    /// bars, one that it allows is drawn. Once the play is over, nothing happens.
    pub fn step(&mut self, wanted: Action) -> (Action, f64) {
        if self.is_over() {
            return (wanted, 0.0);
        }
        let action = match &self.tracking {
            Tracking::Shield(agent) if agent.allowed().binary_search(&wanted).is_err() => {
                pick(agent.allowed(), &mut self.dice).unwrap_or(wanted)
            }
            _ => wanted,
        };
        let Payoff { ref table, are_costs, bonus } = self.payoff;
        let earned = table.as_ref().map_or(0.0, |table| table.reward(self.state, action));
        self.moves_left = self.moves_left.map(|left| left - 1);
        match at_random(&self.game, self.state, action, &mut self.dice) {
            Some(next) => self.enter(Some(action), next),
            None => self.outcome = Some(Outcome::NoSuccessor),
        }
        let ending = self.outcome.map_or(0.0, |outcome| if outcome.is_win() { bonus } else { -bonus });
        (action, if are_costs { ending - earned } else { ending + earned })
    }

    fn enter(&mut self, action: Option<Action>, state: State) {
        let (game, seen) = (&*self.game, self.game.observation(state));
        match (&mut self.tracking, action) {
            (Tracking::Nothing, _) => {}
            (Tracking::Knowledge(known), _) => {
                let cells = action.map_or_else(|| game.initial_cells(), |action| game.post(known, action));
                *known = cells.into_iter().find(|cell| game.observation(cell[0]) == seen).unwrap_or(vec![state]);
            }
            (Tracking::Shield(agent), _) => {
                let followed = match action {
                    Some(action) => agent.step(action, Seen::Observation(seen)),
                    None => agent.start(Seen::Observation(seen)),
                };
                followed.expect("her knowledge holds the true state");
            }
        }
        self.state = state;
        let knowledge = self.knowledge().unwrap_or(std::slice::from_ref(&state));
        let left_safe = has_left_safe(game, knowledge, self.left_safe);
        self.outcome = match state {
            _ if game.inside_target(knowledge) => Some(Outcome::Target),
            State::SINK => Some(Outcome::Sink),
            _ => (left_safe && !self.is_hopeful[state.index()]).then_some(Outcome::Unsafe),
        };
        self.left_safe = left_safe;
    }

    /// The actions to choose from, which tell nothing that she does not know: those that the shield allows, or else
    /// those that are enabled in some state that looks like the true one. `None` where no action is better than another,
    /// as after the end of the play.
    pub fn allowed(&mut self) -> Option<&[Action]> {
        let (game, seen) = (&*self.game, self.observation());
        let enabled = || {
            let mut is_enabled = vec![!game.is_totalized(); game.actions().len()];
            let moves = game.members(seen).iter().flat_map(|&state| game.moves(state));
            moves.for_each(|step| is_enabled[step.0.index()] = true);
            game.actions().filter(|action| is_enabled[action.index()]).collect()
        };
        let actions = match &self.tracking {
            _ if self.is_over() => return None,
            Tracking::Shield(agent) => agent.allowed(),
            _ => self.enabled[seen.index()].get_or_insert_with(enabled),
        };
        Some(actions).filter(|actions| !actions.is_empty())
    }

    /// The game.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// The true state.
    pub fn state(&self) -> State {
        self.state
    }

    /// What she sees.
    pub fn observation(&self) -> Observation {
        self.game.observation(self.state)
    }

    /// The states that she thinks possible, if those are followed.
    pub fn knowledge(&self) -> Option<&[State]> {
        match &self.tracking {
            Tracking::Nothing => None,
            Tracking::Knowledge(known) => Some(known),
            Tracking::Shield(agent) => Some(agent.knowledge()),
        }
    }

    /// How the play has been won or lost, if it has.
    pub fn outcome(&self) -> Option<Outcome> {
        self.outcome
    }

    /// Whether the play has an outcome, or has made all the moves that its reward counts.
    pub fn is_over(&self) -> bool {
        self.outcome.is_some() || self.moves_left == Some(0)
    }
}

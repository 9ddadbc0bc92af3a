//! A game, and the finding of a check, as the JavaScript and Python APIs give them.

use serde::Serialize;

use super::names::Named;
use super::result::Notice;
use super::write;
use crate::evidence::verdict::{Evidence, Finding};
use crate::game::{Game, State};
use crate::language::Diagnostic;

/// A game as data.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct ParsedGame<'a> {
    actions: Vec<&'a str>,
    states: Vec<&'a str>,
    initial: Vec<&'a str>,
    safe: Vec<&'a str>,
    target: Vec<&'a str>,
    /// From, to and action.
    transitions: Vec<(&'a str, &'a str, &'a str)>,
    observations: Vec<PrioritySet<'a>>,
    warnings: Vec<Notice>,
}

impl<'a> ParsedGame<'a> {
    /// That of a game, with what its reader had to say.
    pub fn new(game: &'a Game, warnings: &[Diagnostic]) -> Self {
        let states = |member: &dyn Fn(State) -> bool| {
            game.states().filter(|&state| member(state)).map(|state| game.name(state)).collect()
        };
        let moves = |from| {
            game.moves(from).iter().map(move |&(action, to)| (game.name(from), game.name(to), game.action_name(action)))
        };
        Self {
            actions: game.actions().map(|action| game.action_name(action)).collect(),
            states: states(&|_| true),
            initial: states(&|state| game.initial().binary_search(&state).is_ok()),
            safe: states(&|state| game.is_safe(state)),
            target: states(&|state| game.is_target(state)),
            transitions: game.states().flat_map(moves).collect(),
            observations: game
                .observations()
                .map(|observation| PrioritySet::new(game, game.members(observation)))
                .collect(),
            warnings: warnings.iter().map(Notice::from).collect(),
        }
    }
}

/// States of one observation, with its priority.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify))]
pub struct PrioritySet<'a> {
    #[cfg_attr(feature = "typescript", tsify(type = "string[]"))]
    states: Named<'a>,
    priority: u32,
}

impl<'a> PrioritySet<'a> {
    /// That of some states, of which there is at least one.
    pub fn new(game: &'a Game, states: &'a [State]) -> Self {
        Self { states: Named(game, states), priority: game.cell_priority(states) }
    }
}

/// The finding of a check.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Checked {
    wins: bool,
    /// A play that beats the table, as the command prints it.
    play: Option<String>,
}

impl Checked {
    /// That of some evidence.
    pub fn new(game: &Game, evidence: &Evidence) -> Self {
        let play = evidence.beaten.as_ref().map(|play| write::play(game, play));
        Self { wins: evidence.finding == Finding::Holds, play }
    }
}

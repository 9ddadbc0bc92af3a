//! Reads a strategy table back from a result object.

use rustc_hash::FxHashMap;
use serde::de::{Error as _, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::machine::WrittenMachine;
use super::names::FORMAT;
use crate::game::{Game, SINK_NAME, State};
use crate::language::vocabulary;
use crate::language::vocabulary::FactError;
use crate::solution::strategy::Strategy;
use crate::solution::{Question, Winning};

/// A result object whose table cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum TableError {
    /// The text is not JSON, or not of that shape.
    #[error("not a result object or a list of rows like {{\"rank\": 1, \"action\": \"a\", \"cell\": [\"s\"]}}: {0}")]
    Json(#[from] serde_json::Error),
    /// It is of a later version.
    #[error("the result has format {0}, and this release reads format 1")]
    Format(u32),
    /// A row names something that the game lacks.
    #[error("row {row} of the strategy: the game has no {kind} {name:?}")]
    Unknown {
        /// From 1.
        row: usize,
        /// "state", "action" or "variable".
        kind: &'static str,
        /// What the row calls it.
        name: String,
    },
}

#[derive(Deserialize)]
#[serde(expecting = "a list of rows in [ ], or an object with one under `strategy`")]
struct WrittenResult {
    format: Option<u32>,
    strategy: Vec<WrittenRow>,
    controller: Option<WrittenMachine>,
}

#[derive(Deserialize)]
#[serde(expecting = "a row in { }")]
struct WrittenRow {
    rank: u32,
    action: Name,
    cell: Cell,
}

/// A list of states, or one text for them all.
struct Cell(Vec<Name>);

impl<'de> Deserialize<'de> for Cell {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Cell {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a list of states")
    }

    fn visit_str<E>(self, text: &str) -> Result<Self, E> {
        Ok(Self(vec![Name(text.to_owned())]))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut names: A) -> Result<Self, A::Error> {
        while let Some(name) = names.next_element()? {
            self.0.push(name);
        }
        Ok(self)
    }
}

/// People who write a table by hand leave the quotes off numbers.
struct Name(String);

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(String::new()))
    }
}

impl Visitor<'_> for Name {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("a name")
    }

    fn visit_str<E>(self, name: &str) -> Result<Self, E> {
        Ok(Self(name.to_owned()))
    }

    fn visit_u64<E>(self, name: u64) -> Result<Self, E> {
        Ok(Self(name.to_string()))
    }
}

/// The question that a result object answered: that one, with the way of winning and the opponent that it names.
///
/// A bare list of rows names neither, and nor does a controller.
pub fn read_question(json: &str, question: Question) -> Question {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Asked {
        winning: Winning,
        #[serde(default)]
        random_opponent: bool,
    }
    serde_json::from_str(json).map_or(question, |Asked { winning, random_opponent }| Question {
        winning,
        random_opponent: random_opponent || question.random_opponent,
        ..question
    })
}

/// The states that an entry of a cell stands for, or else the kind and the name of what the game lacks.
fn entry(game: &Game, states: &FxHashMap<&str, State>, text: &str) -> Result<Vec<State>, (&'static str, String)> {
    let unknown = |name: &str| ("state", name.to_owned());
    let named = |name: &str| states.get(name).copied().or((name == SINK_NAME).then_some(State::SINK));
    let model = vocabulary(game);
    // One whole state is found by its name, so that a long table does not search all states for each.
    let as_name = || model.and_then(|_| named(&text.replace(' ', "").replace([',', ';'], "&")));
    if let Some(state) = named(text).or_else(as_name) {
        return Ok(vec![state]);
    }
    match model.and_then(|model| model.fitting(game, text)) {
        Some(Ok(fitting)) if !fitting.is_empty() => Ok(fitting),
        Some(Err(FactError::Name(name))) => Err(("variable", name)),
        Some(_) => Err(unknown(text)),
        None => {
            let set = text.trim().strip_prefix('{').and_then(|set| set.strip_suffix('}')).ok_or(unknown(text))?;
            let mut is_in_index = false;
            // The comma in `mine[1,2]=true` belongs to the name.
            let separates = |c: char| {
                is_in_index = model.is_some() && (c == '[' || is_in_index && c != ']');
                c == ',' && !is_in_index
            };
            let names = set.split(separates).map(str::trim).filter(|name| !name.is_empty());
            names.map(|name| named(name).ok_or_else(|| unknown(name))).collect()
        }
    }
}

/// Reads the `strategy` of a result object, or a bare list of rows, for that game. Besides by their names, states may
/// be given as the page shows them: as `{a, b}`, or in a model as `hole ∈ {2, 4}, caught = false`.
///
/// A controller, alone or as the `controller` of a result, gives a table with a memory.
///
/// # Errors
/// If it is not such an object, or names something that the game lacks.
pub fn read_table(game: &Game, json: &str) -> Result<Strategy, TableError> {
    #[derive(Deserialize)]
    struct Head {
        format: Option<u32>,
        #[serde(rename = "start")]
        _start: Vec<IgnoredAny>,
    }
    let written = match json.trim_start().starts_with('[') {
        true => WrittenResult { format: None, strategy: serde_json::from_str(json)?, controller: None },
        false => serde_json::from_str(json).or_else(|error| {
            let Head { format, .. } = serde_json::from_str(json).map_err(|_| error)?;
            serde_json::from_str(json).map(|machine| WrittenResult {
                format,
                strategy: Vec::new(),
                controller: Some(machine),
            })
        })?,
    };
    if let Some(format) = written.format.filter(|&format| format != FORMAT) {
        return Err(TableError::Format(format));
    }
    if let Some(machine) = written.controller {
        let machine = machine
            .read(game)
            .map_err(|cause| serde_json::Error::custom(format!("the controller does not fit: {cause}")))?;
        let cells = vec![Vec::new(); machine.states.len()];
        return Ok(Strategy::of_machine(machine, cells));
    }
    let states = game.states_by_name();
    let actions: FxHashMap<_, _> = game.actions().map(|action| (game.action_name(action), action)).collect();
    let mut rows = Vec::new();
    for (WrittenRow { rank, action, cell }, row) in written.strategy.into_iter().zip(1..) {
        let unknown = |(kind, name)| TableError::Unknown { row, kind, name };
        let entries = cell.0.iter().map(|text| entry(game, &states, &text.0));
        let cell = entries.collect::<Result<Vec<_>, _>>().map_err(unknown)?.concat();
        rows.push((rank, *actions.get(&*action.0).ok_or_else(|| unknown(("action", action.0.clone())))?, cell));
    }
    Ok(Strategy::new(rows))
}

//! What a control asks of a model.

use alpaga::Winning;
use alpaga::model::edit;

use crate::settings::{self, Settings};

/// The name of the reward that counts her moves, and its declaration.
pub const MOVES: &str = "moves";
pub const MOVES_REWARD: &str = "rewards \"moves\" true : 1; endrewards";

#[derive(Clone)]
pub enum Wording {
    /// For the objective as it stands.
    Winning(Winning),
    /// An objective that also says what is asked of it: a way of winning, or a number.
    Property(String),
}

/// Another question.
#[derive(Clone)]
pub struct Ask {
    pub wording: Wording,
    pub is_shortest: bool,
    pub is_random: bool,
    /// Whether the text still needs [`MOVES_REWARD`].
    pub adds_moves: bool,
}

#[derive(Clone)]
pub enum Change {
    /// Names with their new values.
    Constants(Vec<(String, String)>),
    Objective(String),
    Ask(Ask),
    /// To add at the end.
    Lines(String),
    /// Names of observables or variables, each with whether she is to see it.
    Sight(Vec<(String, bool)>),
}

impl Change {
    pub fn apply(&self, text: String) -> String {
        match self {
            Self::Constants(values) => {
                values.iter().fold(text, |text, (name, value)| edit::set_constant(&text, name, value))
            }
            Self::Objective(objective) => edit::set_objective(&text, objective),
            Self::Ask(Ask { wording: Wording::Winning(way), .. }) => edit::set_winning(&text, *way == Winning::Almost),
            Self::Ask(Ask { wording: Wording::Property(property), adds_moves, .. }) => {
                let text = edit::set_objective(&text, property);
                if *adds_moves { Self::Lines(format!("{MOVES_REWARD}\n")).apply(text) } else { text }
            }
            Self::Lines(lines) => format!("{}\n\n{lines}", text.trim_end()),
            // An observable may share its name with a variable.
            Self::Sight(names) => names.iter().fold(text, |text, (name, is_seen)| {
                edit::set_observable_seen(&edit::set_variable_seen(&text, name, *is_seen), name, *is_seen)
            }),
        }
    }

    /// Sets the options that no text holds, and ends those that would overrule the change.
    pub fn settle(&self, settings: &mut Settings) {
        match self {
            Self::Objective(_) => settings.property = None,
            Self::Ask(ask) => {
                (settings.shortest, settings.random_opponent, settings.win) = (ask.is_shortest, ask.is_random, None);
                settings.property.take_if(|_| matches!(ask.wording, Wording::Property(_)));
            }
            Self::Constants(_) | Self::Lines(_) | Self::Sight(_) => {}
        }
    }

    /// The same as options, for a text that is not the reader's to change.
    pub fn as_settings(&self, settings: &Settings) -> Settings {
        settings::changed(settings, |settings| {
            self.settle(settings);
            match self {
                Self::Constants(values) => {
                    values.iter().for_each(|(name, value)| _ = settings.set("const", &format!("{name}={value}")))
                }
                Self::Objective(objective) | Self::Ask(Ask { wording: Wording::Property(objective), .. }) => {
                    settings.objective = Some(objective.clone())
                }
                Self::Ask(Ask { wording: Wording::Winning(winning), .. }) => settings.win = Some(*winning),
                Self::Lines(_) | Self::Sight(_) => {}
            }
        })
    }
}

//! What a control asks of a model.

use alpaga::model::edit;

use crate::settings::{self, Settings};

#[derive(Clone)]
pub enum Change {
    /// Names with their new values.
    Constants(Vec<(String, String)>),
    Objective(String),
    /// An objective that also says what is asked of it: a way of winning, or a number.
    Question(String),
    /// To add at the end.
    Lines(String),
    Winning(alpaga::Winning),
    /// Names of observables or variables, each with whether she is to see it.
    Sight(Vec<(String, bool)>),
}

impl Change {
    pub fn apply(&self, text: String) -> String {
        match self {
            Self::Constants(values) => {
                values.iter().fold(text, |text, (name, value)| edit::set_constant(&text, name, value))
            }
            Self::Objective(objective) | Self::Question(objective) => edit::set_objective(&text, objective),
            Self::Lines(lines) => format!("{}\n\n{lines}", text.trim_end()),
            Self::Winning(winning) => edit::set_winning(&text, *winning == alpaga::Winning::Almost),
            // An observable may share its name with a variable.
            Self::Sight(names) => names.iter().fold(text, |text, (name, is_seen)| {
                edit::set_observable_seen(&edit::set_variable_seen(&text, name, *is_seen), name, *is_seen)
            }),
        }
    }

    /// The same as options, for a text that is not the reader's to change.
    pub fn as_settings(&self, settings: &Settings) -> Settings {
        settings::changed(settings, |settings| match self {
            Self::Constants(values) => {
                values.iter().for_each(|(name, value)| _ = settings.set("const", &format!("{name}={value}")))
            }
            Self::Objective(objective) => (settings.objective, settings.property) = (Some(objective.clone()), None),
            Self::Question(objective) => {
                (settings.objective, settings.property, settings.win) = (Some(objective.clone()), None, None)
            }
            Self::Winning(winning) => settings.win = Some(*winning),
            Self::Lines(_) | Self::Sight(_) => {}
        })
    }
}

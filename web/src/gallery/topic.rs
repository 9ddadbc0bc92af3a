//! A puzzle with its story, and the texts of its variants.

use alpaga::model::edit;
use alpaga::{families, write};

pub struct Topic {
    pub title: &'static str,
    /// The gallery shows its first sentence.
    pub story: &'static str,
    pub look_for: &'static str,
    pub source: &'static str,
    pub compare: Option<Comparison>,
    /// The first is the one that the gallery opens.
    pub examples: &'static [Example],
}

impl Topic {
    /// Whether `text` is one of its examples, with any value for the constant that it compares.
    pub fn describes(&self, text: &str) -> bool {
        let compared = self.compare.and_then(|compare| compare.ranges.split_once('='));
        let plain = |text: &str| compared.map_or(text.to_owned(), |(name, _)| edit::set_constant(text, name, "0"));
        let text = plain(text);
        self.examples.iter().any(|example| plain(&example.text()) == text)
    }
}

/// A table of verdicts that a topic opens with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Comparison {
    /// As for `--const`.
    pub ranges: &'static str,
    /// Stands before each value.
    pub prefix: &'static str,
}

pub struct Example {
    /// As in `?example=NAME`.
    pub name: &'static str,
    /// What sets it apart from the topic's other examples.
    pub label: &'static str,
    text: Text,
}

enum Text {
    File(&'static str),
    /// A model with another value for one constant.
    Changed(&'static str, &'static str, &'static str),
    /// The same with another objective too.
    Asking(&'static str, &'static str, &'static str, &'static str),
    Family(&'static str),
}

impl Example {
    pub(super) const fn file(name: &'static str, text: &'static str) -> Self {
        Self::model(name, "", text)
    }

    pub(super) const fn model(name: &'static str, label: &'static str, text: &'static str) -> Self {
        Self { name, label, text: Text::File(text) }
    }

    pub(super) const fn with(self, constant: &'static str, value: &'static str) -> Self {
        let Text::File(text) = self.text else { panic!("only a file has constants") };
        Self { text: Text::Changed(text, constant, value), ..self }
    }

    pub(super) const fn asking(self, objective: &'static str) -> Self {
        let Text::Changed(text, constant, value) = self.text else { panic!("only a variant asks something else") };
        Self { text: Text::Asking(text, constant, value, objective), ..self }
    }

    pub(super) const fn family(name: &'static str, label: &'static str, description: &'static str) -> Self {
        Self { name, label, text: Text::Family(description) }
    }

    pub fn text(&self) -> String {
        match self.text {
            Text::File(text) => text.to_owned(),
            Text::Changed(text, constant, value) => edit::set_constant(text, constant, value),
            Text::Asking(text, constant, value, objective) => {
                edit::set_objective(&edit::set_constant(text, constant, value), objective)
            }
            Text::Family(description) => {
                let game = families::generate(description).expect("the gallery's tests generate each of these");
                let notes = if description.starts_with("mutex") { MUTEX_NOTES } else { "" };
                format!("# alpaga --generate '{description}'\n{notes}{}", write::gii(&game))
            }
        }
    }

    /// Whether `text` is this example after some edits, rather than another game that was pasted over it.
    pub fn lives_on_in(&self, text: &str) -> bool {
        let own = self.text();
        // Short lines, such as `TRANS :`, stand in every game. A sample of the others keeps this quick at each key.
        let lines: Vec<_> = own.lines().filter(|line| line.len() > 8).collect();
        let sample = lines.iter().step_by(lines.len() / 24 + 1);
        text.len() < 8 * own.len() && 2 * sample.clone().filter(|line| text.contains(*line)).count() > sample.len()
    }
}

pub(super) const OWN: &str = "Written for this gallery";
pub(super) const PAPER: &str = "Berwanger, Chatterjee, De Wulf, Doyen and Henzinger, “Alpaga”, TACAS 2009";

const MUTEX_NOTES: &str = "\
# line   left (Player 1)   right
# idle   stay any time     stay any time
# raise  flag1 := true     flag2 := true
# yield  turn := 2         turn := 1
# wait   while GUARD       while C6
# crit   critical section  critical section
# lower  flag1 := false    flag2 := false
#
# C1 flag1     C5 flag1 and turn = 2
# C2 flag2     C6 flag1 and turn = 1
# C3 turn = 1  C7 flag2 and turn = 1
# C4 turn = 2  C8 flag2 and turn = 2
#
# She plays a guard at wait, and a elsewhere.
# Then right takes any finite number of steps.
# Priority 0: left is idle or critical.
# Otherwise 1 if right moved, and 2 if not.
";

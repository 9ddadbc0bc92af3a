//! The values of options, as flags, attributes and addresses spell them.

use serde::{Deserialize, Serialize};

use crate::language::Format;
use crate::solution::value::LEAST_PRECISION;
use crate::solution::{EngineKind, Variant, Winning};

/// What a [`Setting`](super::Setting) takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// On or off.
    Switch,
    /// One of these values, each with its label.
    Choice(&'static [(&'static str, &'static str)]),
    /// A number of seconds.
    Seconds,
    /// A whole number of MiB.
    Mebibytes,
    /// Any text.
    Text,
    /// `NAME=VALUE` pairs with commas between them. Each use adds to those before.
    Constants,
    /// A number, which need not be whole.
    Number,
}

pub(super) trait Value {
    const KIND: Kind;

    /// The error says what was expected.
    fn read(&mut self, text: &str) -> Result<(), String>;

    /// What [`Value::read`] takes to give this value; nothing if it is not set.
    fn print(&self) -> Option<String>;
}

/// Reads a value that is on or off. With no text, it is on.
pub fn switch(text: &str) -> Option<bool> {
    match &*text.to_ascii_lowercase() {
        "" | "true" | "on" | "yes" | "1" => Some(true),
        "false" | "off" | "no" | "0" => Some(false),
        _ => None,
    }
}

impl Value for bool {
    const KIND: Kind = Kind::Switch;

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self = switch(text).ok_or("“true” or “false”")?;
        Ok(())
    }

    fn print(&self) -> Option<String> {
        Some(self.to_string())
    }
}

impl Value for Option<f64> {
    const KIND: Kind = Kind::Seconds;

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self = Some(text.trim().parse().ok().filter(|seconds| *seconds >= 0.0).ok_or("a number of seconds")?);
        Ok(())
    }

    fn print(&self) -> Option<String> {
        self.map(|seconds| seconds.to_string())
    }
}

/// The one such option is the precision.
impl Value for f64 {
    const KIND: Kind = Kind::Number;

    fn read(&mut self, text: &str) -> Result<(), String> {
        let precision = text.trim().parse().ok().filter(|precision| (LEAST_PRECISION..=1.0).contains(precision));
        *self = precision.ok_or("a number from 1e-8 to 1")?;
        Ok(())
    }

    fn print(&self) -> Option<String> {
        Some(self.to_string())
    }
}

impl Value for u32 {
    const KIND: Kind = Kind::Mebibytes;

    fn read(&mut self, text: &str) -> Result<(), String> {
        let mib = text.trim().parse().ok().filter(|mib| (1..=16384).contains(mib));
        *self = mib.ok_or("a whole number of MiB from 1 to 16384")?;
        Ok(())
    }

    fn print(&self) -> Option<String> {
        Some(self.to_string())
    }
}

impl Value for Option<String> {
    const KIND: Kind = Kind::Text;

    fn read(&mut self, text: &str) -> Result<(), String> {
        *self = Some(text.trim().to_owned()).filter(|text| !text.is_empty());
        Ok(())
    }

    fn print(&self) -> Option<String> {
        self.clone()
    }
}

/// Names of a model's constants, each once, with the text of their values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Constants(pub Vec<(String, String)>);

impl Value for Constants {
    const KIND: Kind = Kind::Constants;

    fn read(&mut self, text: &str) -> Result<(), String> {
        let mut depth = 0;
        // A comma between brackets belongs to a value, as in `min(1,2)` or `{3,1,4}`.
        let separates = |c: char| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            c == ',' && depth == 0
        };
        for pair in text.split(separates).filter(|pair| !pair.trim().is_empty()) {
            let pair = pair.split_once('=').map(|(name, value)| (name.trim(), value.trim()));
            let (name, value) = pair
                .filter(|(name, value)| !name.is_empty() && !value.is_empty())
                .ok_or("a list of names and values, such as N=6,RADIUS=2")?;
            self.0.retain(|earlier| earlier.0 != name);
            self.0.push((name.to_owned(), value.to_owned()));
        }
        Ok(())
    }

    fn print(&self) -> Option<String> {
        let pairs: Vec<_> = self.0.iter().map(|(name, value)| format!("{name}={value}")).collect();
        (!pairs.is_empty()).then(|| pairs.join(","))
    }
}

/// A choice whose first value, `auto`, leaves it to the product.
macro_rules! choices {
    ($($type:ident { $($case:ident: $name:literal $label:literal),* })*) => {$(
        impl Value for Option<$type> {
            const KIND: Kind = Kind::Choice(&[("auto", "Automatic"), $(($name, $label)),*]);

            fn read(&mut self, text: &str) -> Result<(), String> {
                *self = match &*text.to_ascii_lowercase() {
                    "auto" => None,
                    $($name => Some($type::$case),)*
                    _ => return Err([$(concat!("“", $name, "”")),*].join(" or ")),
                };
                Ok(())
            }

            fn print(&self) -> Option<String> {
                self.map(|choice| match choice { $($type::$case => $name.to_owned()),* })
            }
        }
    )*};
}

choices! {
    Format {
        Gii: "gii" ".gii", PgSolver: "pgsolver" "PGSolver", Model: "model" "Model",
        Cassandra: "cassandra" "Cassandra", Drn: "drn" "DRN"
    }
    Winning { Sure: "sure" "Surely", Almost: "almost" "With probability 1" }
    EngineKind { Antichain: "antichain" "Antichains", Explicit: "explicit" "Explicit", Search: "search" "Search" }
    Variant { Enumerative: "enumerative" "Enumerative", Bdd: "bdd" "BDD" }
}

//! The options. One entry here gives the command its flag, and the JavaScript API, the element, the address and the
//! page theirs.

use serde::{Deserialize, Serialize};

use super::value::{Constants, Kind, Value};
use crate::game::Game;
use crate::language::{Format, Reading, vocabulary};
use crate::report::refusal::OptionError;
use crate::solution::{EngineKind, Options, Question, Variant, Winning};
use crate::support::budget::DEFAULT_MEMORY_MIB;

/// One of the [`SETTINGS`].
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Setting {
    /// As an attribute, in an address and, unless it has `flags`, after `--`.
    pub name: &'static str,
    /// Other names that attributes, addresses and JavaScript take.
    pub aliases: &'static [&'static str],
    /// Its long flags if they differ from the name, the listed one first. That of a switch flips its default.
    pub flags: &'static [&'static str],
    /// Its short flag.
    pub short: Option<char>,
    /// What the flag's help says, if that differs from `about`.
    pub flag_help: Option<&'static str>,
    /// For a control.
    pub label: &'static str,
    /// What it does, in a line.
    pub about: &'static str,
    /// What it takes.
    pub kind: Kind,
    /// The languages in which it means something.
    pub formats: &'static [Format],
    get: fn(&Settings) -> Option<String>,
    set: fn(&mut Settings, &str) -> Result<(), String>,
}

const PLAIN: Setting = Setting {
    name: "",
    aliases: &[],
    flags: &[],
    short: None,
    flag_help: None,
    label: "",
    about: "",
    kind: Kind::Text,
    formats: &[Format::Gii, Format::PgSolver, Format::Model, Format::Cassandra, Format::Drn],
    get: |_| None,
    set: |_, _| Ok(()),
};

macro_rules! settings {
    ($(#[doc = $about:literal] $field:ident: $type:ty = $default:expr, { $($key:ident: $value:expr),* })*) => {
        /// How to read and solve a game. Start from [`Settings::default`], and set fields or use [`Settings::set`].
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct Settings {
            $(#[doc = $about] pub $field: $type,)*
        }

        impl Default for Settings {
            fn default() -> Self {
                Self { $($field: $default),* }
            }
        }

        /// Every option.
        pub const SETTINGS: &[Setting] = &[$(Setting {
            $($key: $value,)*
            about: $about.trim_ascii(),
            kind: <$type>::KIND,
            get: |settings| settings.$field.print(),
            set: |settings, text| settings.$field.read(text),
            ..PLAIN
        }),*];
    };
}

settings! {
    /// The language of the text, if its content misleads
    format: Option<Format> = None, { name: "format", label: "Language" }

    /// A missing move leads to SINK, and loses
    totalize: bool = true, {
        name: "totalize", label: "Totalize", formats: &[Format::Gii],
        flags: &["notTotalize", "no-totalize"], short: Some('n'),
        flag_help: Some("Let a missing move lead nowhere, not to the losing state SINK")
    }

    /// The least priority of a PGSolver game decides, not the greatest
    min_parity: bool = false, { name: "min-parity", label: "Min-parity", formats: &[Format::PgSolver] }

    /// The initial vertex of a PGSolver game, by its number or its name
    start: Option<String> = None, { name: "start", label: "Start vertex", formats: &[Format::PgSolver] }

    /// Gives a model's constants their values, as in N=6,RADIUS=2. A range, as in N=1..8, compares them all
    constants: Constants = Constants::default(), {
        name: "const", aliases: &["constants"], label: "Constants", formats: Format::WITH_FORMULA
    }

    /// Replaces a model's objective
    objective: Option<String> = None, { name: "objective", label: "Objective", formats: Format::WITH_FORMULA }

    /// The one property to answer, by its name or its number from 1
    property: Option<String> = None, { name: "prop", aliases: &["property"], label: "Property", formats: Format::WITH_FORMULA }

    /// The bounds on a value may differ by this much, times the value if that is above 1
    precision: f64 = 0.001, { name: "precision", label: "Precision", formats: Format::WITH_FORMULA }

    /// The way of winning: surely, or almost surely, which is with probability 1
    win: Option<Winning> = None, { name: "win", label: "She must win" }

    /// With probability 1: chance makes Player 2's choices too
    random_opponent: bool = false, { name: "random-opponent", label: "Random opponent" }

    /// Find the strategy that wins surely in the fewest moves at worst
    shortest: bool = false, { name: "shortest", label: "Shortest strategy" }

    /// The algorithm: antichains backwards, explicit knowledge forwards, or a search for one strategy
    engine: Option<EngineKind> = None, { name: "engine", label: "Engine" }

    /// The controllable predecessor operator of the antichain engine
    cpre: Option<Variant> = None, { name: "cpre", label: "CPre variant" }

    /// Shorten the table by Rules 1 and 2
    simplify: bool = true, {
        name: "simplify", label: "Simplify", flags: &["no-simplify", "simplify"], short: Some('s'),
        flag_help: Some("Leave the strategy as it was found, without Rules 1 and 2 and packing")
    }

    /// Solve only for knowledge that can arise from INIT
    from_init: bool = false, { name: "from-init", label: "From INIT only", formats: &[Format::Gii, Format::PgSolver] }

    /// Solve a model for all knowledge, not only what can arise
    all_cells: bool = false, { name: "all-cells", label: "All cells", formats: Format::WITH_FORMULA }

    /// Also find the least that she must see to win
    sensors: bool = false, { name: "sensors", label: "Find the sensors", formats: Format::WITH_FORMULA }

    /// Give up after that long. The bounds on a value are tightened until then
    timeout: Option<f64> = None, { name: "timeout", label: "Time limit" }

    /// Give up when the solver needs more memory than this
    memory_mib: u32 = DEFAULT_MEMORY_MIB, { name: "memory", label: "Memory budget" }
}

impl Setting {
    /// The option with that name or alias.
    pub fn named(name: &str) -> Option<&'static Self> {
        SETTINGS.iter().find(|setting| setting.name == name || setting.aliases.contains(&name))
    }

    /// Its name in JavaScript, as in `fromInit`.
    pub fn key(&self) -> String {
        let mut words = self.name.split('-');
        let first = words.next().unwrap_or_default().to_owned();
        words.fold(first, |key, word| key + &word[..1].to_ascii_uppercase() + &word[1..])
    }

    /// Its value as text; nothing if it is not set.
    pub fn get(&self, settings: &Settings) -> Option<String> {
        (self.get)(settings)
    }

    /// Sets it from text. A switch is on if the text is empty or its own name, as in HTML.
    ///
    /// # Errors
    /// With a sentence that says what it takes.
    pub fn set(&self, settings: &mut Settings, text: &str) -> Result<(), String> {
        let is_bare = self.kind == Kind::Switch && text.eq_ignore_ascii_case(self.name);
        (self.set)(settings, if is_bare { "" } else { text })
            .map_err(|expected| OptionError::Value { name: self.name, expected, given: text }.to_string())
    }
}

impl Settings {
    /// Sets the option of that name from text.
    ///
    /// # Errors
    /// If there is no such option, or it does not take that value.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        Setting::named(name).ok_or_else(|| OptionError::Unknown(name).to_string())?.set(self, text)
    }

    /// The names and values that turn `base` into these settings.
    pub fn differences(&self, base: &Self) -> Vec<(&'static str, String)> {
        let changed = SETTINGS.iter().filter(|setting| setting.get(self) != setting.get(base));
        changed.filter_map(|setting| Some((setting.name, setting.get(self)?))).collect()
    }

    /// How they read a text.
    pub fn reading(&self) -> Reading {
        Reading {
            format: self.format,
            totalize: self.totalize,
            min_parity: self.min_parity,
            start: self.start.clone(),
            constants: self.constants.0.clone(),
            objective: self.objective.clone(),
            property: self.property.clone(),
            ..Reading::default()
        }
    }

    /// What they ask of a game. Where they are silent, its text decides.
    pub(super) fn question(&self, game: &Game) -> Question {
        let objective = vocabulary(game).map(|vocabulary| vocabulary.objective());
        let options = Options {
            cpre: self.cpre.unwrap_or_default(),
            simplify: self.simplify,
            from_init: !self.all_cells && (self.from_init || objective.is_some()),
            memory_mib: self.memory_mib,
        };
        let is_almost = !self.shortest && objective.is_some_and(|objective| objective.almost);
        let winning = self.win.unwrap_or(if is_almost { Winning::Almost } else { Winning::Sure });
        // To name an operator is to ask for the engine that has one.
        let engine = self.engine.or(self.cpre.filter(|_| winning == Winning::Sure).map(|_| EngineKind::Antichain));
        Question { winning, random_opponent: self.random_opponent, engine, options }
    }
}

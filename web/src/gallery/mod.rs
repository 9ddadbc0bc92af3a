//! The example games: models in `static/games`, and the .gii files that they take the place of.

mod course;
mod models;
mod released;
mod requirements;
mod topic;

pub use course::{COURSE, Chapter};
pub use models::{CHANCE, PUZZLES, VALUES};
pub use released::RELEASED;
pub use requirements::REQUIREMENTS;
pub use topic::{Comparison, Example, Topic};

/// The first example of each topic that is no longer listed, with the listed one of the same puzzle.
const MODELLED: [(&str, &str); 12] = [
    ("doors", "cat"),
    ("three-states", "snail"),
    ("mutex", "mutual-exclusion"),
    ("peterson", "mutual-exclusion"),
    ("lock", "unseen-lock"),
    ("coins", "three-coins"),
    ("bartender", "glasses"),
    ("table", "rotating-table"),
    ("fox", "foxholes"),
    ("cerny", "cerny-ring"),
    ("maze", "lost-robot"),
    ("primes", "prime-tracks"),
];

/// Those that the gallery shows. [`COURSE`] gives their order.
pub fn listed() -> impl Iterator<Item = &'static Topic> {
    PUZZLES.iter().chain(REQUIREMENTS).chain(CHANCE).chain(VALUES)
}

pub fn topics() -> impl Iterator<Item = &'static Topic> {
    listed().chain(RELEASED)
}

pub fn examples() -> impl Iterator<Item = (&'static Topic, &'static Example)> {
    topics().flat_map(|topic| topic.examples.iter().map(move |example| (topic, example)))
}

/// What a first visit shows.
pub fn first() -> &'static Example {
    &PUZZLES[0].examples[0]
}

/// The comparison that the example of that name opens with.
pub fn comparison(name: &str) -> Option<Comparison> {
    find(name).ok()?.0.compare
}

pub fn find(name: &str) -> Result<(&'static Topic, &'static Example), String> {
    examples().find(|(_, example)| example.name == name).ok_or_else(|| {
        let names: Vec<_> = listed().map(|topic| topic.examples[0].name).collect();
        format!("There is no example “{name}”. Try one of {}.", names.join(", "))
    })
}

/// The listed model of a puzzle that is no longer listed.
pub fn model_of(topic: &Topic) -> Option<&'static Example> {
    let (_, name) = MODELLED.into_iter().find(|pair| pair.0 == topic.examples[0].name)?;
    Some(find(name).ok()?.1)
}

//! Reads a set of states back from the facts that describe it, such as `hole ∈ {2, 4}, caught = false`.

use super::arrays::Array;
use super::declarations::Type;
use super::interface::Vocabulary;
use crate::game::{Game, State};

/// Why some facts cannot be read.
#[derive(Debug, PartialEq, Eq)]
pub enum FactError {
    /// Nothing has that name.
    Name(String),
    /// That name has no such value.
    Value(String, String),
}

/// What a fact is about, by its place among the variables or the observables.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Variable(usize),
    Observable(usize),
}

/// Each subject with the ranges in which its value may lie.
type Conjunction = Vec<(Subject, Vec<(f64, f64)>)>;

/// `3`, `open` or `2..5`, as a range of values.
fn range(kind: Type, names: &[String], word: &str) -> Option<(f64, f64)> {
    let value = |word: &str| {
        let named = (0..names.len().max(2)).map(|value| value as f64).find(|&value| kind.show(value, names) == word);
        named.or_else(|| word.parse().ok().filter(|number: &f64| number.is_finite()))
    };
    let (low, high) = word.split_once("..").unwrap_or((word, word));
    value(low).zip(value(high))
}

const SEPARATORS: &str = ",;&{}";

/// The words of some facts. What stands in square brackets stays in one word, without its blanks.
fn words(text: &str) -> Vec<String> {
    let mut depth = 0;
    let separates = |c: char| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth <= 0 && (c.is_whitespace() || SEPARATORS.contains(c))
    };
    text.split(separates).filter(|word| !word.is_empty()).map(|word| word.replace(char::is_whitespace, "")).collect()
}

impl dyn Vocabulary + '_ {
    /// The states that fit some facts, ascending. `None` if the text does not start with a fact.
    ///
    /// A name that is repeated at once gains values. One that comes again after another starts a further state.
    pub fn fitting(&self, game: &Game, text: &str) -> Option<Result<Vec<State>, FactError>> {
        let text = text.replace(" in ", "=").replace('∈', "=").replace('=', " = ");
        let words = words(&text);
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        // The page sets these two words before the facts, and they are copied with them.
        let is_tag = |at: usize| {
            ["seen", "unseen"].iter().any(|tag| words[at].eq_ignore_ascii_case(tag)) && words.get(at + 2) == Some(&"=")
        };
        let is_value = |at: usize| at > 0 && words[at - 1] == "=";
        let words: Vec<_> = (0..words.len()).filter(|&at| !is_tag(at) || is_value(at)).map(|at| words[at]).collect();
        let fits = |facts: Vec<Conjunction>| self.select(game, &facts);
        (words.get(1) == Some(&"=")).then(|| self.alternatives(&words).map(fits))
    }

    fn subject(&self, name: &str) -> Result<(Subject, Type, &[String]), FactError> {
        let (mut variables, mut observables) = (self.variables().iter().zip(0..), self.observables().iter().zip(0..));
        let variable = variables.find(|(variable, _)| variable.name == name);
        let observable = observables.find(|(one, _)| one.variable.is_none() && one.name == name.trim_matches('"'));
        match (variable, observable) {
            (Some((one, index)), _) => Ok((Subject::Variable(index), one.kind, &one.names)),
            (_, Some((one, index))) => Ok((Subject::Observable(index), one.kind, &one.names)),
            _ => Err(FactError::Name(name.to_owned())),
        }
    }

    fn alternatives(&self, words: &[&str]) -> Result<Vec<Conjunction>, FactError> {
        let (mut all, mut present) = (Vec::new(), Conjunction::new());
        let starts: Vec<_> = (0..words.len()).filter(|&at| words.get(at + 1) == Some(&"=")).collect();
        for (&start, &end) in starts.iter().zip(starts[1..].iter().chain([&words.len()])) {
            let (name, values) = (words[start], words.get(start + 2..end).unwrap_or_default());
            let facts = match self.arrays().iter().find(|array| array.name == name && values.concat().starts_with('['))
            {
                Some(array) => self.entry_facts(array, &values.concat())?,
                None => vec![self.read_fact(name, values)?],
            };
            for (subject, ranges) in facts {
                match present.iter().position(|fact| fact.0 == subject) {
                    Some(at) if at + 1 == present.len() => present[at].1.extend(ranges),
                    Some(_) => all.push(std::mem::replace(&mut present, vec![(subject, ranges)])),
                    None => present.push((subject, ranges)),
                }
            }
        }
        all.push(present);
        Ok(all)
    }

    fn read_fact(&self, name: &str, values: &[&str]) -> Result<(Subject, Vec<(f64, f64)>), FactError> {
        if self.arrays().iter().any(|array| array.name == name) && self.subject(name).is_err() {
            return Err(FactError::Value(name.into(), values.join(" ")));
        }
        let (subject, kind, names) = self.subject(name)?;
        let read = |word: &&str| range(kind, names, word).ok_or(FactError::Value(name.into(), (*word).into()));
        Ok((subject, values.iter().map(read).collect::<Result<_, _>>()?))
    }

    /// The facts of `[1,{2,3},?]`, one for each entry of an array.
    fn entry_facts(&self, array: &Array, written: &str) -> Result<Conjunction, FactError> {
        let (bare, mut is_in_set) = (written.replace(['[', ']'], ""), false);
        let separates = |c: char| {
            is_in_set = c == '{' || is_in_set && c != '}';
            c == ',' && !is_in_set
        };
        let entries: Vec<_> = bare.split(separates).collect();
        if entries.len() != array.variables().len() || entries.contains(&"") {
            return Err(FactError::Value(array.name.clone(), written.into()));
        }
        let fact = |(at, entry): (usize, &str)| match entry {
            "?" => Ok((Subject::Variable(at), vec![(f64::MIN, f64::MAX)])),
            _ => self
                .read_fact(&self.variables()[at].name, &entry.trim_matches(['{', '}']).split(',').collect::<Vec<_>>()),
        };
        array.variables().zip(entries).map(fact).collect()
    }

    fn select(&self, game: &Game, alternatives: &[Conjunction]) -> Vec<State> {
        let is_named = |index| alternatives.iter().flatten().any(|fact| fact.0 == Subject::Observable(index));
        let observed: Vec<_> = (0..self.observables().len())
            .map(|index| if is_named(index) { self.observable_values(index) } else { Vec::new() })
            .collect();
        let holds = |state: State, (subject, ranges): &(Subject, Vec<(f64, f64)>)| {
            let value = match *subject {
                Subject::Variable(index) => self.value(state, index) as f64,
                Subject::Observable(index) => observed[index][state.index()],
            };
            ranges.iter().any(|&(low, high)| (low..=high).contains(&value))
        };
        let fits = |&state: &State| alternatives.iter().any(|facts| facts.iter().all(|fact| holds(state, fact)));
        game.states().filter(fits).collect()
    }
}

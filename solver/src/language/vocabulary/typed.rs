//! Reads a set of states back from the facts that describe it, such as `hole ∈ {2, 4}, caught = false`.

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

impl dyn Vocabulary + '_ {
    /// The states that fit some facts, ascending. `None` if the text does not start with a fact.
    ///
    /// A name that is repeated at once gains values. One that comes again after another starts a further state.
    pub fn fitting(&self, game: &Game, text: &str) -> Option<Result<Vec<State>, FactError>> {
        let text = text.replace(" in ", "=").replace('∈', "=").replace('=', " = ");
        let words = text.split(|c: char| c.is_whitespace() || ",;&{}".contains(c));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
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
            let (subject, kind, names) = self.subject(name)?;
            let read = |word: &&str| range(kind, names, word).ok_or(FactError::Value(name.into(), (*word).into()));
            let ranges = values.iter().map(read).collect::<Result<Vec<_>, _>>()?;
            match present.iter().position(|fact| fact.0 == subject) {
                Some(at) if at + 1 == present.len() => present[at].1.extend(ranges),
                Some(_) => all.push(std::mem::replace(&mut present, vec![(subject, ranges)])),
                None => present.push((subject, ranges)),
            }
        }
        all.push(present);
        Ok(all)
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

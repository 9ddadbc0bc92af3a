//! The lines after `@model`: states, their actions, and the successors of those.

use std::ops::Range;

use super::actions::Actions;
use super::header::{self, Header};
use super::labels::Labels;
use super::lexer::{Piece, lines};
use super::rewards;
use super::values::{Parsed, error, value, whole_number};
use crate::language::model::ModelType;
use crate::language::model::explicit::{
    Choices, Column, ExplicitModel, Node, Question, RewardTable, Sums, probability,
};
use crate::language::text::{Diagnostic, Diagnostics, Nearest, is_blank, quoted};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// An action of the state at hand.
struct Choice<'a> {
    action: u32,
    line: Piece<'a>,
    /// Stretches of the reader's `own_successors` and `own_rewards`.
    successors: Range<usize>,
    rewards: Range<usize>,
}

#[derive(Default)]
struct Reader<'a> {
    header: Header<'a>,
    nodes: Vec<Node>,
    initial: Vec<u32>,
    labels: Labels<'a>,
    actions: Actions<'a>,
    choices: Choices,
    successors: Lists<(u32, f64)>,
    rewards: Vec<RewardTable>,
    reward_width: Option<usize>,
    sums: Sums,
    /// The line of the state at hand, and what has followed it.
    state: Option<Piece<'a>>,
    own_choices: Vec<Choice<'a>>,
    own_successors: Vec<(u32, f64)>,
    own_rewards: Vec<f64>,
    /// Whether one of those lines had an error, so that what they lack says nothing.
    is_spoilt: bool,
    /// The number that the next state should have.
    due: u32,
}

/// It gives `None` after an error.
pub fn read(text: &str, diagnostics: &mut Diagnostics, budget: &mut Budget<'_>) -> Result<Option<ExplicitModel>, Stop> {
    let mut lines = lines(text);
    let Some(header) = header::read(&mut lines, diagnostics) else { return Ok(None) };
    let mut reader = Reader { header, ..Reader::default() };
    for line in lines {
        budget.work(16 + line.text.len())?;
        let content = line.without_comment().0;
        let read = match content.text.as_bytes().first() {
            None => Ok(()),
            Some(b'0'..=b'9') => reader.successor(content),
            Some(_) => {
                budget.hold(reader.successors.bytes() + reader.nodes.len() * 32)?;
                reader.state_or_action(content, diagnostics)
            }
        };
        if let Err(error) = read {
            diagnostics.push(*error);
            reader.is_spoilt = true;
        }
    }
    reader.end_state(diagnostics);
    std::mem::take(&mut reader.sums).finish(diagnostics);
    if !diagnostics.has_errors() {
        let named =
            reader.check_counts().and_then(|()| rewards::name(&mut reader.rewards, reader.header.reward_models));
        named.unwrap_or_else(|error| diagnostics.push(*error));
    }
    Ok((!diagnostics.has_errors()).then(|| reader.finish(text.len())))
}

impl<'a> Reader<'a> {
    fn state_or_action(&mut self, line: Piece<'a>, diagnostics: &mut Diagnostics) -> Parsed<()> {
        let mut words = line.words();
        let keyword = words.next().unwrap_or(line);
        match keyword.text {
            "state" => {
                self.end_state(diagnostics);
                self.state = Some(line);
                self.nodes.push(Node { state: self.nodes.len() as u32, observation: 0, class: 0 });
                self.state(line, words)
            }
            "action" => self.action(line, words),
            word => {
                let message = format!("expected `state`, `action` or a successor, found {}", quoted(word));
                let error = Diagnostic::error(keyword.span(), message);
                Err(Box::new(Nearest::to(word, ["state", "action"]).advise(error)))
            }
        }
    }

    fn state(&mut self, line: Piece<'a>, words: impl Iterator<Item = Piece<'a>>) -> Parsed<()> {
        let (mut words, state) = (words.peekable(), self.nodes.len() - 1);
        let (written, due) = (words.next().unwrap_or(line.part(&line.text[line.text.len()..])), self.due);
        self.due = due.saturating_add(1);
        let number = whole_number(written, "the number of the state")?;
        self.due = number.saturating_add(1);
        if number != due {
            return error(
                written,
                format!("expected state {due}, found {number}"),
                "states count up from 0, with no gap",
            );
        }
        let (mut observation, mut has_rewards) = (None, false);
        while let Some(word) = words.next_if(|word| word.text.starts_with(['{', '['])) {
            if word.text.starts_with('{') && observation.is_none() {
                let inside = word.between('{', '}').map_or(word, Piece::trimmed);
                observation = Some((whole_number(inside, "an observation")?, word));
            } else if word.text.starts_with('[') && !std::mem::replace(&mut has_rewards, true) {
                rewards::read(word, &self.header, &mut self.reward_width, &mut self.own_rewards)?;
                self.rewards.resize_with(self.reward_width.unwrap_or(0), RewardTable::default);
                let rewards = self.rewards.iter_mut().zip(self.own_rewards.drain(..));
                rewards.for_each(|(table, reward)| table.of_states.push(state, reward));
            } else {
                return error(word, "the state already has this", "it has one observation, and one list of rewards");
            }
        }
        for word in words {
            let label = label(word)?;
            self.labels.add(label);
            if label == "init" && self.initial.last() != Some(&(state as u32)) {
                self.initial.push(state as u32);
            }
        }
        self.nodes[state].class = self.labels.end_state();
        match (observation, self.header.kind == Some(ModelType::Pomdp)) {
            (Some((observation, _)), true) => self.nodes[state].observation = observation,
            (None, true) => return error(line, "this state has no observation", "write it as in `state 3 {0}`"),
            (Some((_, word)), false) => return error(word, "an MDP has no observations", "write `@type: POMDP`"),
            (None, false) => {}
        }
        Ok(())
    }

    fn action(&mut self, line: Piece<'a>, words: impl Iterator<Item = Piece<'a>>) -> Parsed<()> {
        if self.state.is_none() {
            return error(line, "this action belongs to no state", "a line such as `state 0 init` comes first");
        }
        let mut words = words.peekable();
        let name = words.next_if(|word| !word.text.starts_with('['));
        let action = self.actions.add(self.nodes.len(), name.map(|name| name.text));
        let (successors, rewards) = (self.own_successors.len(), self.own_rewards.len());
        let mut choice = Choice { action, line, successors: successors..successors, rewards: rewards..rewards };
        let list = words.next_if(|word| word.text.starts_with('['));
        let read = list.map(|list| rewards::read(list, &self.header, &mut self.reward_width, &mut self.own_rewards));
        choice.rewards.end = self.own_rewards.len();
        self.own_choices.push(choice);
        read.transpose()?;
        match name.filter(|name| name.text.contains(|c: char| is_blank(c) || c.is_control())).or(words.next()) {
            Some(word) => {
                error(word, format!("unexpected {}", quoted(word.text)), "an action has one word as its name")
            }
            None => Ok(()),
        }
    }

    #[inline]
    fn successor(&mut self, line: Piece<'a>) -> Parsed<()> {
        let Some((to, written)) = line.split(':') else {
            return error(line, "this successor has no `:`", "write it as in `3 : 0.5`");
        };
        let Some(choice) = self.own_choices.last_mut() else {
            let error = error(line, "this successor belongs to no action", "a line such as `action go` comes first");
            return if self.is_spoilt { Ok(()) } else { error };
        };
        let (state, states) =
            (whole_number(to, "the number of a state")?, self.header.states.map_or(0, |count| count.0));
        if state >= states {
            return error(
                to,
                format!("there is no state {state}"),
                format!("`@nr_states` is {states}, and they count from 0"),
            );
        }
        let probability = probability(value(written, &self.header.placeholders)?, written.span())?;
        self.own_successors.extend((probability > 0.0).then_some((state, probability)));
        choice.successors.end = self.own_successors.len();
        Ok(())
    }

    fn end_state(&mut self, diagnostics: &mut Diagnostics) {
        if let Some(line) = self.state.filter(|_| !self.is_spoilt) {
            let state = self.nodes.len() - 1;
            if self.own_choices.is_empty() {
                let help = format!("to stay there, it needs an action with the successor `{state} : 1`");
                diagnostics.error(|| Diagnostic::error(line.span(), "this state has no action").help(help));
            }
            self.rewards.resize_with(self.reward_width.unwrap_or(0), RewardTable::default);
            self.own_choices.sort_unstable_by_key(|choice| choice.action);
            for Choice { action, line, successors, rewards } in self.own_choices.drain(..) {
                let row = &mut self.own_successors[successors];
                self.sums.normalise(row, line.span(), || format!("this action of state {state}"), diagnostics);
                for (table, &reward) in self.rewards.iter_mut().zip(&self.own_rewards[rewards]) {
                    table.of_choices.push(self.choices.actions.len(), reward);
                }
                self.choices.actions.push(action);
                self.successors.push(row.iter().copied());
            }
            self.choices.end_state();
        }
        self.own_choices.clear();
        self.own_successors.clear();
        self.own_rewards.clear();
        self.is_spoilt = false;
    }

    fn check_counts(&self) -> Parsed<()> {
        let Header { states, choices, model, .. } = self.header;
        for (declared, found, what) in
            [(states, self.nodes.len(), "states"), (choices, self.successors.len(), "choices")]
        {
            if let Some((count, place)) = declared.filter(|declared| declared.0 as usize != found) {
                let message = format!("the file announces {count} {what}, and has {found}");
                return error(place, message, "it may be cut short; if it is whole, correct this number");
            }
        }
        if self.initial.is_empty() { error(model, "no state is initial", "give one the label `init`") } else { Ok(()) }
    }

    fn finish(self, end: usize) -> ExplicitModel {
        let kind = self.header.kind.unwrap_or_default();
        let mut columns = vec![Column::numbered("state", (0, self.nodes.len() as i64 - 1), kind == ModelType::Mdp)];
        let last = self.nodes.iter().map(|node| node.observation).max().unwrap_or(0);
        columns.extend((kind == ModelType::Pomdp).then(|| Column::numbered("observation", (0, last.into()), true)));
        ExplicitModel {
            kind,
            columns,
            nodes: self.nodes,
            initial: self.initial,
            weights: None,
            actions: self.actions.finish(),
            choices: self.choices,
            successors: self.successors,
            labels: self.labels.finish(),
            rewards: self.rewards,
            question: Question::None("a DRN file asks nothing itself", self.header.model.span()),
            end,
        }
    }
}

/// A label is in quotes if it has blanks.
fn label(word: Piece<'_>) -> Parsed<&str> {
    match word.between('"', '"') {
        Some(inside) if !inside.text.is_empty() => Ok(inside.text),
        _ if word.text.contains('"') => {
            error(word, format!("{} cannot be a label", quoted(word.text)), "quotes go round a whole label, in pairs")
        }
        _ if word.text.starts_with(['[', '{']) => {
            error(word, "this stands after a label", "the observation and the rewards come before the labels")
        }
        _ => Ok(word.text),
    }
}

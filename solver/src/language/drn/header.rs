//! The sections before `@model`.

use super::lexer::Piece;
use super::values::{Parsed, Placeholders, error, value, whole_number};
use crate::game::MOST_STATES;
use crate::language::model::ModelType;
use crate::language::text::{Diagnostic, Diagnostics, Nearest, quoted, too_many_states};

/// Each section, with a line of help.
pub const SECTIONS: [(&str, &str); 8] = [
    ("@type", "@type: `MDP` if she sees the state, and `POMDP` if she sees its observation"),
    ("@value_type", "@value_type: `double` or `rational`"),
    ("@parameters", "@parameters: the next line must be empty, as every probability must be a number"),
    ("@placeholders", "@placeholders: lines such as `$0 : 1/3` give values a name"),
    ("@reward_models", "@reward_models: the next line names the rewards in square brackets, in their order"),
    ("@nr_states", "@nr_states: the next line has the number of states"),
    ("@nr_choices", "@nr_choices: the next line has the number of actions, summed over all states"),
    ("@model", "@model: the states follow, in the order of their numbers"),
];

const OTHER_TYPES: [(&str, &str); 7] = [
    ("DTMC", "a Markov chain"),
    ("CTMC", "a Markov chain in continuous time"),
    ("MA", "a Markov automaton"),
    ("Markov Automaton", "a Markov automaton"),
    ("SMG", "a stochastic multiplayer game"),
    ("S2PG", "a stochastic game of two players"),
    ("POSMG", "a partially observable stochastic multiplayer game"),
];

#[derive(Default)]
pub struct Header<'a> {
    pub kind: Option<ModelType>,
    pub placeholders: Placeholders<'a>,
    /// The line of names, with its blanks: an unnamed structure shows only in those.
    pub reward_models: Piece<'a>,
    /// Each count with its place.
    pub states: Option<(u32, Piece<'a>)>,
    pub choices: Option<(u32, Piece<'a>)>,
    /// The word `@model`.
    pub model: Piece<'a>,
    sections: Vec<&'a str>,
}

/// Reads up to `@model`, and gives `None` after an error.
pub fn read<'a>(lines: &mut impl Iterator<Item = Piece<'a>>, diagnostics: &mut Diagnostics) -> Option<Header<'a>> {
    let (mut header, mut section) = (Header::default(), Some(""));
    for line in lines {
        let content = line.without_comment().0;
        let read = if content.text.starts_with('@') {
            let (name, rest) = section_of(content);
            let opened = header.open(name);
            section = opened.is_ok().then_some(name.text);
            opened.and_then(|()| header.fill(name.text, rest, rest))
        } else {
            let is_plain = line.trimmed().text.len() == content.text.len();
            section.map_or(Ok(()), |section| header.fill(section, content, if is_plain { line } else { content }))
        };
        if let Err(error) = read {
            diagnostics.push(*error);
            // The lines of a section that is wrong would each draw an error.
            section = section.filter(|&section| section == "@placeholders");
        }
        if header.sections.last() == Some(&"@model") {
            header.model = content;
            break;
        }
    }
    header.check(diagnostics);
    (!diagnostics.has_errors()).then_some(header)
}

/// A line that starts with `@`, as the name of its section and what follows on the line.
pub fn section_of(content: Piece<'_>) -> (Piece<'_>, Piece<'_>) {
    let rest = content.text[1..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    let (name, rest) = (&content.text[..content.text.len() - rest.len()], content.part(rest).trimmed());
    (content.part(name), rest.part(rest.text.strip_prefix(':').unwrap_or(rest.text)).trimmed())
}

impl<'a> Header<'a> {
    fn open(&mut self, name: Piece<'a>) -> Parsed<()> {
        let known = SECTIONS.map(|section| section.0);
        if !known.contains(&name.text) {
            let error = Diagnostic::error(name.span(), format!("unknown section {}", quoted(name.text)));
            return Err(Box::new(Nearest::to(name.text, known).advise(error)));
        } else if self.sections.contains(&name.text) {
            return error(name, format!("the file already has {}", quoted(name.text)), "keep one of the two");
        }
        self.sections.push(name.text);
        Ok(())
    }

    /// Reads a line of a section. `line` is the `content` with its blanks.
    fn fill(&mut self, section: &str, content: Piece<'a>, line: Piece<'a>) -> Parsed<()> {
        match section {
            "@reward_models" if self.reward_models.trimmed().text.is_empty() => self.reward_models = line,
            _ if content.text.is_empty() => {}
            "@type" if self.kind.is_none() => self.kind = Some(model_type(content)?),
            "@value_type" if matches!(content.text, "double" | "rational") => {}
            "@value_type" => {
                let message = format!("Alpaga does not read values of the type {}", quoted(content.text));
                return error(content, message, "it reads `double` and `rational`");
            }
            "@parameters" => {
                let help = "give them values before the model is exported";
                return error(content, "this model has parameters, which Alpaga does not read", help);
            }
            "@placeholders" => self.placeholder(content)?,
            "@nr_states" if self.states.is_none() => self.states = Some((whole_number(content, "a count")?, content)),
            "@nr_choices" if self.choices.is_none() => {
                self.choices = Some((whole_number(content, "a count")?, content))
            }
            _ => {
                let message = format!("expected a section such as `@model`, found {}", quoted(content.text));
                return error(content, message, "start a comment with //");
            }
        }
        Ok(())
    }

    fn placeholder(&mut self, content: Piece<'a>) -> Parsed<()> {
        let Some((name, written)) = content.split(':').filter(|parts| parts.0.text.starts_with('$')) else {
            return error(content, "expected a placeholder", "write it as in `$0 : 1/3`");
        };
        match self.placeholders.insert(name.text, value(written, &self.placeholders)?) {
            Some(_) => {
                error(name, format!("there is already a placeholder {}", quoted(name.text)), "keep one of the two")
            }
            None => Ok(()),
        }
    }

    fn check(&self, diagnostics: &mut Diagnostics) {
        let needed = [
            (self.kind.is_some(), "`@type: MDP` or `@type: POMDP`"),
            (self.states.is_some(), "`@nr_states`, with their number on the next line"),
            (!self.model.text.is_empty(), "`@model` before its states"),
        ];
        if let Some((_, what)) = needed.iter().find(|need| !need.0).filter(|_| !diagnostics.has_errors()) {
            diagnostics.push(Diagnostic::error(self.model.span(), format!("the file needs {what}")));
        }
        if let Some((_, place)) = self.states.filter(|count| count.0 as usize > MOST_STATES) {
            diagnostics.limit(|| too_many_states(place.span()));
        }
    }
}

fn model_type(name: Piece<'_>) -> Parsed<ModelType> {
    let is = |other: &str| name.text.eq_ignore_ascii_case(other);
    let message = match OTHER_TYPES.iter().find(|other| is(other.0)) {
        _ if is("MDP") => return Ok(ModelType::Mdp),
        _ if is("POMDP") => return Ok(ModelType::Pomdp),
        Some((_, what)) => format!("{} is {what}, which Alpaga does not solve", quoted(name.text)),
        None => format!("unknown type {}", quoted(name.text)),
    };
    error(name, message, "of DRN's types it reads `MDP` and `POMDP`")
}

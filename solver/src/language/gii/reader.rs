//! Reads the sections of a `.gii` file, with the paper's consistency checks.

use std::ops::Range;

use super::lexer::{Kind, Lexer, Token};
use super::outline::{Keyword, Outline};
use super::symbols::Symbols;
use crate::game::{Action, GameBuilder, MOST_STATES, SINK_NAME, State};
use crate::language::text::{Diagnostic, Diagnostics, quoted, skipped_prose, too_many_states};

pub struct Reader<'a, 'd> {
    pub text: &'a str,
    pub outline: &'d Outline,
    pub states: Symbols<'a>,
    pub actions: Symbols<'a>,
    pub diagnostics: &'d mut Diagnostics,
    /// The state that was looked up last.
    last: u32,
}

impl<'a, 'd> Reader<'a, 'd> {
    pub fn new(text: &'a str, outline: &'d Outline, diagnostics: &'d mut Diagnostics) -> Self {
        Self { text, outline, states: Symbols::default(), actions: Symbols::default(), diagnostics, last: 0 }
    }

    /// Where the first section of that kind starts.
    pub fn head(&self, keyword: Keyword) -> Range<usize> {
        self.outline.of_kind(keyword).next().map_or(0..0, |section| section.head.clone())
    }

    /// Warns of prose above the first keyword. Fails if there is no keyword.
    pub fn preamble(&mut self) -> Option<()> {
        let lexer = Lexer::new(self.text, self.outline.preamble(self.text), false);
        let mut words = lexer.filter(|token| matches!(token.kind, Kind::Name | Kind::Colon | Kind::Separator));
        let prose = words.next().map(|first| first.start..words.last().unwrap_or(first).end());
        let needs = "a game needs ALPHABET, STATES, INIT, TRANS and OBS, or the vertices of a PGSolver file";
        match (prose, self.outline.sections.is_empty()) {
            (None, false) => {}
            (Some(span), false) => self.diagnostics.push(skipped_prose(span)),
            (None, true) => self.diagnostics.push(Diagnostic::error(0..0, "the file is empty").help(needs)),
            (Some(span), true) => {
                self.diagnostics.push(Diagnostic::error(span, "no line starts with a keyword").help(needs))
            }
        }
        self.outline.sections.first().map(|_| ())
    }

    pub fn check_sections(&mut self) {
        for keyword in Keyword::ALL {
            let (name, mut sections) = (keyword.name(), self.outline.of_kind(keyword));
            if sections.next().is_none() && keyword.is_required() {
                let help = match keyword {
                    Keyword::Alphabet => "list Player 1's actions, as in `ALPHABET : left, right`",
                    Keyword::States => "list the states, as in `STATES : s1, s2`",
                    Keyword::Init => "name the initial states, as in `INIT : s1`",
                    Keyword::Trans => {
                        "add `TRANS :`, with the colon, and under it a line `from, to, action` for each transition"
                    }
                    _ => "add `OBS :`, with the colon, and under it a line `states : priority` for each observation",
                };
                let error = Diagnostic::error(self.outline.sections[0].head.clone(), format!("{name} is missing"));
                self.diagnostics.push(error.help(help));
            }
            for again in sections.filter(|_| keyword.is_list()) {
                let help = "it could replace the first list or add to it; write one list";
                self.diagnostics
                    .error(|| Diagnostic::error(again.head.clone(), format!("a second {name} line")).help(help));
            }
        }
    }

    /// Visits the names of a list. A line with a colon in it is an error, and is left out.
    fn list(&mut self, keyword: Keyword, mut visit: impl FnMut(&mut Self, Token<'a>) -> Option<()>) -> Option<()> {
        for section in self.outline.of_kind(keyword) {
            let mut lexer = self.outline.lexer(self.text, section);
            while let Some(token) = lexer.next() {
                let colon_follows = || lexer.peek().is_some_and(|next| next.kind == Kind::Colon);
                // Nearly every name in a long list has a comma after it, so this byte test saves most look-aheads.
                let may_be_head = token.kind == Kind::Name && self.text.as_bytes().get(token.end()) != Some(&b',');
                if token.kind == Kind::Colon || may_be_head && colon_follows() {
                    self.diagnostics.error(|| stray_colon(token, keyword));
                    lexer.skip_line();
                } else if token.kind == Kind::Name {
                    visit(self, token)?;
                } else if token.kind == Kind::Fence {
                    // A state's name may look like a code fence.
                    let text = token.text.split('#').next().unwrap_or_default().trim_end();
                    self.states.get(text).map_or(Some(()), |_| visit(self, Token { text, ..token }))?;
                }
            }
        }
        Some(())
    }

    pub fn declarations(&mut self, keyword: Keyword, kind: &str) -> Option<Symbols<'a>> {
        let (mut symbols, mut repeats) = (Symbols::default(), Vec::new());
        self.list(keyword, |reader, token| {
            if token.text == "//" {
                reader.diagnostics.push(
                    Diagnostic::warning(token.span(), "`//` is read as a name, and so is what follows")
                        .help("a comment starts with #"),
                );
            }
            if !symbols.declare(token) {
                repeats.push(token);
            } else if keyword == Keyword::States && token.text == SINK_NAME {
                let error = Diagnostic::error(token.span(), "the name SINK is reserved for where missing moves lead");
                reader.diagnostics.push(error.help("give this state another name"));
            } else if keyword == Keyword::States && symbols.len() > MOST_STATES {
                reader.diagnostics.limit(|| too_many_states(token.span()));
                return None;
            }
            Some(())
        })?;
        self.report_repeats(&repeats, kind);
        self.require_names(keyword, symbols.len(), kind);
        Some(symbols)
    }

    fn require_names(&mut self, keyword: Keyword, count: usize, kind: &str) {
        if let (Some(section), 0) = (self.outline.of_kind(keyword).next(), count) {
            let message = format!("{} is empty, and needs at least one {kind}", keyword.name());
            self.diagnostics.push(Diagnostic::error(section.head.clone(), message));
        }
    }

    #[inline]
    pub fn state(&mut self, token: Token<'_>) -> Option<State> {
        let state = self.states.get_near(token.text, self.last).inspect(|&state| self.last = state).map(State);
        if state.is_none() {
            let searches = self.diagnostics.wants_hints();
            self.diagnostics.error(|| match token.text {
                SINK_NAME => Diagnostic::error(token.span(), "the name SINK is reserved, and cannot be written")
                    .help("leave a move out, and it leads there"),
                name if self.actions.get(name).is_some() => {
                    Diagnostic::error(token.span(), format!("{} is an action, where a state belongs", quoted(name)))
                }
                _ => self.states.unknown(token, "state", "STATES", searches),
            });
        }
        state
    }

    fn report_repeats(&mut self, repeats: &[Token<'_>], kind: &str) {
        let twice = |token: Token<'_>| {
            Diagnostic::warning(token.span(), format!("{kind} {} is listed twice", quoted(token.text)))
        };
        self.diagnostics.report_similar(repeats, |token| quoted(token.text), twice);
    }

    /// For each state, whether the section lists it; `None` if there is no such section.
    pub fn flags(&mut self, keyword: Keyword) -> Option<Vec<bool>> {
        self.outline.of_kind(keyword).next()?;
        let (mut flags, mut repeats, mut names) = (vec![false; self.states.len()], Vec::new(), 0);
        self.list(keyword, |reader, token| {
            names += 1;
            repeats.extend(
                reader.state(token).filter(|state| std::mem::replace(&mut flags[state.index()], true)).map(|_| token),
            );
            Some(())
        });
        self.report_repeats(&repeats, "state");
        if keyword.is_required() {
            self.require_names(keyword, names, "state");
        }
        Some(flags)
    }

    /// Adds the transitions to the game, and returns for each action whether some transition has it.
    pub fn transitions(&mut self, game: &mut GameBuilder) -> Vec<bool> {
        let (mut used, mut line) = (vec![false; self.actions.len()], Vec::new());
        for section in self.outline.of_kind(Keyword::Trans) {
            let mut lexer = self.outline.lexer(self.text, section);
            while lexer.next_line(&mut line) {
                line.retain(|token| token.kind != Kind::Separator);
                if let [from, to, action] = line[..]
                    && let Some(from) = self.states.get_near(from.text, self.last)
                    && let Some(to) = self.states.get_near(to.text, from)
                    && let Some(action) = self.actions.get(action.text)
                {
                    self.last = from;
                    used[action as usize] = true;
                    game.transition(State(from), Action(action), State(to));
                } else if let Some((from, to, actions)) = self.several_actions(&line) {
                    for action in actions {
                        used[action.index()] = true;
                        game.transition(from, action, to);
                    }
                } else if !line.is_empty() {
                    self.bad_transition(&line);
                }
            }
        }
        used
    }

    /// A line `from, to, action, action…`, unless it could also be several transitions run together.
    #[cold]
    fn several_actions(&self, line: &[Token<'_>]) -> Option<(State, State, Vec<Action>)> {
        let [from, to, actions @ ..] = line else { return None };
        let state = |token: &Token<'_>| self.states.get(token.text).map(State);
        let actions: Option<Vec<_>> = actions.iter().map(|token| self.actions.get(token.text).map(Action)).collect();
        let actions = actions.filter(|actions| !actions.is_empty() && !self.is_run_together(line))?;
        Some((state(from)?, state(to)?, actions))
    }

    fn is_run_together(&self, line: &[Token<'_>]) -> bool {
        let (triples, rest) = line.as_chunks::<3>();
        rest.is_empty()
            && triples.iter().all(|triple| triple[..2].iter().all(|name| self.states.get(name.text).is_some()))
    }

    #[cold]
    fn bad_transition(&mut self, line: &[Token<'_>]) {
        const FORM: &str = "write each transition on its own line, as `from, to, action`";
        let span = line[0].start..line[line.len() - 1].end();
        let is_state = |token: Token<'_>| self.states.get(token.text).is_some();
        let is_action = |token: Token<'_>| self.actions.get(token.text).is_some();
        let lists_actions = |names: &[Token<'_>]| !names.is_empty() && !names.iter().any(|&name| is_state(name));
        let error = |message: &str| Diagnostic::error(span.clone(), message).help(FORM);
        let reordered = |action: Token<'_>, from: Token<'_>, to: Token<'_>| {
            let comma = if self.outline.semicolons { " " } else { ", " };
            let message = format!("the action {} is in the wrong column: it comes last", quoted(action.text));
            let fixed = [from.text, to.text, action.text].join(comma);
            Diagnostic::error(action.span(), message).help(FORM).fix("Reorder the columns", span.clone(), fixed)
        };
        let error = match *line {
            [word, colon, ..] if colon.kind == Kind::Colon && !is_state(word) => stray_colon(word, Keyword::Trans),
            _ if line.iter().any(|token| token.kind == Kind::Colon) => {
                error("a transition has no colon").help(format!("{FORM}; observations go under OBS"))
            }
            [first, second, to]
                if [first, second].into_iter().all(|name| is_action(name) && is_state(name)) && is_state(to) =>
            {
                error(&format!("{} is a state, where the action belongs", quoted(to.text)))
            }
            [from, action, to] | [action, from, to] if is_action(action) && is_state(from) && is_state(to) => {
                reordered(action, from, to)
            }
            [from, to, ref actions @ ..] if actions.len() == 1 || lists_actions(actions) => {
                _ = (self.state(from), self.state(to));
                // With no alphabet, which is already an error, every action would be unknown.
                for &action in actions.iter().filter(|_| self.actions.len() > 0) {
                    if self.actions.get(action.text).is_none() {
                        let searches = self.diagnostics.wants_hints();
                        self.diagnostics.error(|| self.actions.unknown(action, "action", "ALPHABET", searches));
                    }
                }
                return;
            }
            [_, second] if is_action(second) && !is_state(second) => {
                error("this transition has an action but only one state")
            }
            [_, _] => error("this transition has no action"),
            [_] => error("this transition has no successor and no action"),
            _ => error(&format!("this transition has {} names, and more than its first two are states", line.len())),
        };
        self.diagnostics.push(error);
    }
}

fn stray_colon(token: Token<'_>, within: Keyword) -> Diagnostic {
    if token.kind == Kind::Colon {
        return Diagnostic::error(token.span(), format!("a colon cannot stand inside {}", within.name()));
    }
    Diagnostic::error(
        token.span(),
        format!("{} has a colon after it, but is no keyword at a line's start", quoted(token.text)),
    )
    .help("the keywords are ALPHABET, STATES, INIT, SAFE, TARGET, TRANS and OBS; observations go under OBS")
}

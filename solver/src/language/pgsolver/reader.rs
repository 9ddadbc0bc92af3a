//! From the statements of a PGSolver file to its game.
//!
//! Player 1 is Even. At her vertices the action `eN` takes the Nth edge; at Odd's, `e1` may lead along any edge.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::lexer::{self, Kind, Token, token};
use super::start::{self, Mention};
use super::vertices::{Vertex, Vertices};
use crate::game::{Action, Game, GameBuilder, MOST_STATES, State, priorities};
use crate::language::interface::Reading;
use crate::language::text::{self, Diagnostic, Diagnostics, quoted, skipped_prose, too_many_states};

const FORM: &str = "a vertex is written `number priority owner successor,successor \"name\";`";

struct Definition {
    id: u64,
    /// Where it is written.
    at: u32,
    vertex: Vertex,
    moves: Range<u32>,
}

impl Definition {
    fn span(&self, text: &str) -> Range<usize> {
        let digits = text.as_bytes()[self.at as usize..].iter().take_while(|byte| byte.is_ascii_digit());
        self.at as usize..self.at as usize + digits.count()
    }

    /// The successors as they are written, each with its place.
    fn successors(&self, text: &str) -> impl Iterator<Item = (u64, usize)> {
        let tokens = std::iter::successors(Some(token(text, self.at as usize)), |last| Some(token(text, last.end)));
        let numbers = tokens.skip(3).filter_map(|token| match token.kind {
            Kind::Number(value) => Some((value?, token.start)),
            _ => None,
        });
        numbers.take(self.moves.len())
    }
}

struct Reader<'a> {
    text: &'a str,
    next: Token,
    /// Where the last token taken ends.
    taken: usize,
    diagnostics: &'a mut Diagnostics,
    definitions: Vec<Definition>,
    /// The moves, with each successor's number taken as its state. That is right if the vertices are 0, 1, 2 and so on,
    /// and otherwise [`Self::finish`] maps them.
    moves: Vec<(Action, State)>,
    start: Option<(u64, usize)>,
    reading: &'a Reading,
    /// The vertices that have the name given to `--start`, or the name INIT without that option.
    named: Vec<Mention>,
    /// Where a `start` line can be added after the header; 0 if there is none.
    header_end: usize,
}

pub fn read(text: &str, reading: &Reading, diagnostics: &mut Diagnostics) -> Option<Game> {
    let start = lexer::start(text).unwrap_or(0);
    let (first, next) = (token(text, 0), token(text, start));
    if first.start < start {
        diagnostics.push(skipped_prose(first.start..text[..start].trim_end().len()));
    }
    let count = |mark| memchr::memchr_iter(mark, text.as_bytes()).count();
    let mut reader = Reader {
        text,
        next,
        taken: start,
        diagnostics,
        definitions: Vec::new(),
        moves: Vec::with_capacity((count(b',') + count(b';')).min(text.len() / 2)),
        start: None,
        reading,
        named: Vec::new(),
        header_end: 0,
    };
    while reader.next.kind != Kind::End {
        let from = reader.next.start;
        if let Err(error) = reader.statement() {
            reader.diagnostics.push(*error);
            // Go on with the next statement.
            while reader.next.start == from || !reader.at_statement_end() {
                reader.take();
            }
        }
    }
    let game = reader.finish(next.span())?;
    let (parity, start) = (if reading.min_parity { "min" } else { "max" }, game.name(game.initial()[0]));
    let note =
        format!("read as a PGSolver game: {parity}-parity, and Player 1 is Even; the play starts at vertex {start}");
    diagnostics.push(Diagnostic::warning(next.span(), note));
    Some(game)
}

impl Reader<'_> {
    #[inline(always)]
    fn take(&mut self) -> Token {
        self.taken = self.next.end;
        std::mem::replace(&mut self.next, token(self.text, self.taken))
    }

    fn at_statement_end(&self) -> bool {
        self.next.starts_line || matches!(self.next.kind, Kind::Semicolon | Kind::End)
    }

    #[cold]
    fn expected(&self, what: &str) -> Box<Diagnostic> {
        let error = if self.at_statement_end() && self.next.kind != Kind::Word {
            Diagnostic::error(self.taken..self.taken, format!("{what} is missing"))
        } else {
            Diagnostic::error(
                self.next.span(),
                format!("expected {what}, not {}", quoted(&self.text[self.next.span()])),
            )
        };
        Box::new(error.help(FORM))
    }

    #[inline(always)]
    fn number(&mut self, what: &str) -> Result<(u64, Token), Box<Diagnostic>> {
        match self.next.kind {
            Kind::Number(Some(value)) => Ok((value, self.take())),
            Kind::Number(None) => Err(Box::new(Diagnostic::error(self.next.span(), "this number is too large"))),
            _ => Err(self.expected(what)),
        }
    }

    fn statement(&mut self) -> Result<(), Box<Diagnostic>> {
        let is = |word: &str| self.text[self.next.span()].eq_ignore_ascii_case(word);
        match self.next.kind {
            Kind::Semicolon => {
                self.take();
                return Ok(());
            }
            Kind::Word if is("parity") => {
                let header = self.take();
                // Tools disagree on what the number counts, so it is not used.
                if matches!(self.next.kind, Kind::Number(_)) && !self.at_statement_end() {
                    self.take();
                }
                let end = if self.next.kind == Kind::Semicolon { self.next.end } else { self.taken };
                if self.definitions.is_empty() {
                    self.header_end = end;
                } else if token(self.text, end).kind != Kind::End {
                    self.next = token(self.text, self.text.len());
                    let error = Diagnostic::error(header.span(), "a second game starts here");
                    return Err(Box::new(error.help("a file holds one game; put each in a file of its own")));
                }
            }
            Kind::Word if is("start") => {
                self.take();
                let (id, token) = self.number("the start vertex")?;
                if self.start.replace((id, token.start)).is_some_and(|(before, _)| before != id) {
                    return Err(Box::new(Diagnostic::error(token.span(), "a second start vertex; write only one")));
                }
            }
            Kind::Word if is("paritysol") => {
                let error = Diagnostic::error(self.next.span(), "this is a solution, not a game");
                self.next = token(self.text, self.text.len());
                return Err(Box::new(error));
            }
            _ => self.vertex()?,
        }
        if self.at_statement_end() { Ok(()) } else { Err(self.expected("a comma or a semicolon")) }
    }

    fn vertex(&mut self) -> Result<(), Box<Diagnostic>> {
        let (id, head) = self.number("a vertex number")?;
        // It is defined even if the rest is wrong, so that no edge to it is reported as well.
        let first = self.moves.len() as u32;
        let vertex = Vertex { even_moves: true, priority: 0 };
        self.definitions.push(Definition { id, at: head.start as u32, vertex, moves: first..first });
        if !matches!(self.next.kind, Kind::Number(_) | Kind::Word) {
            return Err(self.expected("a priority"));
        }
        let written = self.take();
        let priority = match written.kind {
            Kind::Number(Some(value)) if value <= u32::MAX.into() => value as u32,
            _ => text::priority(&self.text[written.span()], written.span(), self.diagnostics).unwrap_or(0),
        };
        if !matches!(self.next.kind, Kind::Number(Some(0 | 1))) {
            return Err(self.expected("an owner, 0 for Even or 1 for Odd"));
        }
        let even_moves = self.take().kind == Kind::Number(Some(0));
        let next_is_vertex = self.next.starts_line && {
            let after = token(self.text, self.next.end);
            matches!(after.kind, Kind::Number(_)) && !after.starts_line
        };
        if next_is_vertex || matches!(self.next.kind, Kind::Semicolon | Kind::Label | Kind::End) {
            let error = Diagnostic::error(head.span(), format!("vertex {id} has no successor"));
            let (owner, parity) = if even_moves { ("Even", "an odd") } else { ("Odd", "an even") };
            let help = format!("if {owner} is to lose where stuck, make it its own successor, with {parity} priority");
            return Err(Box::new(error.help(format!("every play is infinite; {help}"))));
        }
        let add = |moves: &mut Vec<_>, to: u32| {
            moves.push((Action(if even_moves { moves.len() as u32 - first } else { 0 }), State(to)));
        };
        loop {
            let last = lexer::skim(self.text, self.next.start, |to| add(&mut self.moves, to));
            if last > self.next.start {
                (self.taken, self.next) = (last, token(self.text, last));
            }
            let (successor, _) = self.number("a successor")?;
            add(&mut self.moves, successor.try_into().unwrap_or(u32::MAX));
            if self.next.kind != Kind::Comma {
                break;
            }
            self.take();
            if matches!(self.next.kind, Kind::Semicolon | Kind::Label | Kind::End) {
                break;
            }
        }
        if self.next.kind == Kind::Label {
            let name = self.take();
            if self.text[name.start + 1..name.end - 1] == *self.reading.start.as_deref().unwrap_or(start::INIT) {
                self.named.push(Mention { id, span: name.span() });
            }
        }
        let last = self.definitions.len() - 1;
        self.definitions[last].vertex = Vertex { even_moves, priority };
        self.definitions[last].moves.end = self.moves.len() as u32;
        Ok(())
    }

    /// Leaves one definition for each vertex, in the order of the file. Returns the place of each vertex number, or
    /// `None` if the numbers are the places already.
    fn number_vertices(&mut self) -> Option<FxHashMap<u64, u32>> {
        if self.definitions.iter().zip(0..).all(|(definition, index)| definition.id == index) {
            return None;
        }
        let (mut places, mut repeats) = (FxHashMap::default(), Vec::new());
        for definition in std::mem::take(&mut self.definitions) {
            let place = *places.entry(definition.id).or_insert(self.definitions.len() as u32);
            match self.definitions.get_mut(place as usize) {
                Some(earlier) => {
                    let span = definition.span(self.text);
                    repeats.push((definition.id, span.start, span.end));
                    *earlier = definition;
                }
                None => self.definitions.push(definition),
            }
        }
        self.diagnostics.report_similar(
            &repeats,
            |(id, ..)| id.to_string(),
            |(id, start, end)| {
                Diagnostic::warning(start..end, format!("vertex {id} is defined twice"))
                    .help("its last definition counts")
            },
        );
        Some(places)
    }

    fn finish(mut self, header: Range<usize>) -> Option<Game> {
        let places = self.number_vertices();
        let Self { text, diagnostics, definitions, mut moves, start, reading, named, header_end, .. } = self;
        let count = definitions.len();
        if let Some(extra) = definitions.get(MOST_STATES) {
            diagnostics.limit(|| too_many_states(extra.span(text)));
            return None;
        } else if count == 0 && !diagnostics.has_errors() {
            diagnostics.push(Diagnostic::error(header, "the game is empty: it has no vertex").help(FORM));
        }
        let place_of = |id: u64| {
            places.as_ref().map_or((id < count as u64).then_some(id as u32), |places| places.get(&id).copied())
        };
        let start = match (&reading.start, start) {
            (Some(wanted), _) => {
                let asked = start::asked(wanted, &named, |id| place_of(id).is_some());
                asked.map_err(|error| diagnostics.push(*error)).ok().map(|id| (id, 0))
            }
            (None, None) => definitions.iter().map(|definition| definition.id).min().map(|least| {
                let first = Mention { id: definitions[0].id, span: definitions[0].span(text) };
                start::convention_warnings(least, first, named.first(), header_end)
                    .into_iter()
                    .for_each(|warning| diagnostics.push(warning));
                (least, 0)
            }),
            (None, written) => written,
        };
        let mut state = |id: u64, at: usize, role: &str| {
            let place = place_of(id);
            if place.is_none() {
                diagnostics.error(|| {
                    Diagnostic::error(
                        token(text, at).span(),
                        format!("unknown {role} {id}: no line defines that vertex"),
                    )
                });
            }
            place.map(State)
        };
        if places.is_some() || moves.iter().any(|step| step.1.index() >= count) {
            let written = std::mem::take(&mut moves);
            for definition in &definitions {
                let own = &written[definition.moves.start as usize..definition.moves.end as usize];
                for (&(action, _), (id, at)) in own.iter().zip(definition.successors(text)) {
                    moves.push((action, state(id, at, "successor").unwrap_or_default()));
                }
            }
        }
        let initial = start.and_then(|(id, at)| state(id, at, "start"))?;
        if diagnostics.has_errors() {
            return None;
        }
        let edges = |definition: &Definition| if definition.vertex.even_moves { definition.moves.len() } else { 1 };
        let actions = definitions.iter().map(edges).max().unwrap_or(1);
        let mut game = GameBuilder::with_moves(definitions.iter().map(|definition| definition.moves.len()), moves);
        let list: Vec<_> = definitions.iter().map(|definition| definition.vertex).collect();
        let written = list.iter().map(|vertex| vertex.priority).collect();
        let priorities = if reading.min_parity { written } else { priorities::reversed(written) };
        for (definition, priority) in definitions.iter().zip(priorities) {
            let (digits, observation) =
                (text[definition.span(text)].trim_start_matches('0'), game.observation(priority));
            game.state(if digits.is_empty() { "0" } else { digits }, observation);
        }
        drop(definitions);
        (1..=actions).for_each(|edge| _ = game.action(&format!("e{edge}")));
        game.initial(initial).local_actions().extras(Vertices { list, min_parity: reading.min_parity });
        Some(game.assemble())
    }
}

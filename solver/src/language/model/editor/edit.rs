//! Changes to the text of a model, for controls that keep everything in the text.
//!
//! Each function gives the whole new text, and keeps the comments, the layout and the line ends of the rest. One that
//! is given a name which the model lacks gives the text as it was. Nothing is lost: what is replaced by something of
//! another kind stays as a comment.

use std::ops::Range;

use crate::language::model::model_type::ModelType;
use crate::language::model::program::Program;
use crate::language::model::report::Report;
use crate::language::model::resolve::{Analysis, analyse, parse};
use crate::language::model::syntax::hidden::{HIDDEN, hidden_observables};
use crate::language::model::syntax::lexer::{Kind, Lexer};
use crate::language::model::syntax::tree::{Form, Keyword, Place, Property};
use crate::language::model::syntax::{Parser, Span, Tree};
use crate::language::text::{Diagnostics, is_blank, is_line_end};
use crate::language::vocabulary::Array;

/// A text with its tree, and replacements in it that do not overlap.
struct Editor<'a> {
    tree: Tree<'a>,
    changes: Vec<(Range<usize>, String)>,
    line_end: &'static str,
}

impl<'a> Editor<'a> {
    fn of(text: &'a str) -> Self {
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        Self { tree: parse(text, &mut Diagnostics::default()), changes: Vec::new(), line_end }
    }

    fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.changes.push((range, text.into()));
    }

    /// Adds a paragraph at the end, but inside a code fence.
    fn append(&mut self, paragraph: &str) {
        let text = self.tree.text;
        let tokens = Lexer::new(text, 0..text.len()).filter(|token| !text[token.span.range()].starts_with(['`', '~']));
        let (end, line_end) = (tokens.last().map_or(0, |token| token.span.end as usize), self.line_end);
        let (before, after) =
            (if end == 0 { "" } else { line_end }, if text[end..].contains(is_line_end) { "" } else { line_end });
        self.replace(end..end, format!("{before}{before}{paragraph}{after}"));
    }

    /// Writes a comment in place of a statement, and moves what follows on its line out of the comment's way.
    fn replace_by_comment(&mut self, span: Span, comment: String) {
        let next = Lexer::new(self.tree.text, span.end as usize..self.tree.text.len()).token();
        let is_free = next.starts_line || next.kind == Kind::End || self.tree.source(next.span).starts_with("//");
        self.replace(span.range(), comment + if is_free { "" } else { self.line_end });
    }

    fn comment_out(&mut self, span: Span) {
        let lines = self.tree.source(span).split(is_line_end).filter(|line| !line.is_empty());
        self.replace_by_comment(span, lines.map(|line| format!("// {line}")).collect::<Vec<_>>().join(self.line_end));
    }

    fn finish(mut self) -> String {
        self.changes.sort_by_key(|change| (change.0.start, change.0.end));
        let (mut text, mut at) = (String::new(), 0);
        for (range, new) in self.changes {
            if range.start >= at {
                text.extend([&self.tree.text[at..range.start], &new]);
                at = range.end;
            }
        }
        text + &self.tree.text[at..]
    }
}

/// Gives a constant a value, such as `6`, `0.25` or `true`. An empty one leaves it without.
pub fn set_constant(text: &str, name: &str, value: &str) -> String {
    let mut editor = Editor::of(text);
    let (tree, value) = (&editor.tree, value.trim());
    if let Some(constant) = tree.constants.iter().find(|constant| tree.word(constant.name.symbol) == name) {
        let (after_name, written) = (constant.name.span.end as usize, constant.written.range());
        match constant.value.map(|value| tree.node(value).form) {
            Some(Form::Broken) | None => {
                let tokens = Lexer::new(text, after_name..text.len());
                let own = tokens
                    .take_while(|token| !token.starts_line && !matches!(token.kind, Kind::Semicolon | Kind::Comment));
                let end = own.last().map_or(after_name, |token| token.span.end as usize);
                editor.replace(after_name..end, if value.is_empty() { String::new() } else { format!(" = {value}") });
            }
            Some(_) if value.is_empty() => editor.replace(after_name..written.end, ""),
            Some(_) => editor.replace(written, value),
        }
    }
    editor.finish()
}

/// Sets the objective, such as `F "goal"`, and keeps a `sure` or `almost` that the text has. A property
/// such as `Pmax=? [ F "goal" ]` takes neither.
///
/// It replaces the model's `objective`, or adds one. Assumptions, guarantees and properties in PRISM's spelling become
/// comments.
pub fn set_objective(text: &str, objective: &str) -> String {
    let mut editor = Editor::of(text);
    let objective = objective.trim().trim_end_matches(';');
    let properties = std::mem::take(&mut editor.tree.properties);
    let is_objective = |property: &&Property| property.keyword == Some(Keyword::Objective);
    let stated = properties.iter().find(is_objective);
    properties.iter().filter(|property| !is_objective(property)).for_each(|property| editor.comment_out(property.span));
    // A `game` is won surely unless something says otherwise, as `Pmax` did.
    let was_almost =
        |property: &Property| property.path_formula.is_ok() && property.probability && property.almost.is_none();
    let keeps_almost =
        editor.tree.model_type() == ModelType::Game && stated.map_or(properties.iter().any(was_almost), was_almost);
    let way = match properties
        .iter()
        .filter(|one| one.keyword.is_some())
        .find_map(|one| one.almost)
        .or(keeps_almost.then_some(true))
    {
        _ if objective.starts_with("sure ") || objective.starts_with("almost ") || asks_for_number(objective) => "",
        Some(almost) => way_of_winning(almost),
        None => "",
    };
    match stated {
        Some(property) => editor.replace(property.span.range(), format!("objective {way}{objective};")),
        None => editor.append(&format!("objective {way}{objective};")),
    }
    editor.finish()
}

fn asks_for_number(objective: &str) -> bool {
    let line = format!("objective {objective};");
    parse(&line, &mut Diagnostics::default()).properties.iter().any(|property| property.probability)
}

fn way_of_winning(almost: bool) -> &'static str {
    if almost { "almost " } else { "sure " }
}

/// Asks for winning with probability 1, or for sure winning. A model without an objective stays as it is.
pub fn set_winning(text: &str, almost: bool) -> String {
    let mut editor = Editor::of(text);
    let chosen = editor.tree.chosen(None).filter(|property| property.path_formula.is_ok());
    if let Some(first) = chosen.filter(|property| property.is_requirement()) {
        let lines = editor.tree.with_its_lines(first);
        let mut places: Vec<_> = lines.iter().filter(|line| line.almost.is_some()).map(|line| line.way).collect();
        let guarantee = lines.iter().find(|line| line.keyword == Some(Keyword::Guarantee));
        places.extend(guarantee.filter(|_| places.is_empty()).map(|line| line.way));
        places.into_iter().for_each(|way| editor.replace(way.range(), way_of_winning(almost)));
    } else if let Some(property) = chosen
        .filter(|property| property.keyword.is_some() || property.almost.unwrap_or(property.probability) != almost)
    {
        let line = format!("objective {}{};", way_of_winning(almost), editor.tree.source(property.body));
        editor.replace(property.span.range(), line);
    }
    editor.finish()
}

/// Lets her see a variable, an array or one of its entries, or hides it. An `mdp` in which one is hidden becomes a
/// `pomdp`.
pub fn set_variable_seen(text: &str, name: &str, seen: bool) -> String {
    let mut editor = Editor::of(text);
    let (Analysis { program: Program { variables, arrays, .. }, listed, .. }, line_end) =
        (analyse(&editor.tree), editor.line_end);
    let whole = arrays.iter().find(|array| array.name == name).map(Array::variables);
    let own = whole.or_else(|| variables.iter().position(|variable| variable.name == name).map(|at| at..at + 1));
    let Some(own) = own.filter(|own| variables[own.clone()].iter().any(|variable| variable.seen != seen)) else {
        return text.to_owned();
    };
    // Some variables without its own, and an array by its name if all of it is left.
    let others = |among: Range<usize>| {
        let name =
            |at: usize| match Array::containing(&arrays, at).filter(|array| !array.variables().contains(&own.start)) {
                Some(array) => &*array.name,
                None => &*variables[at].name,
            };
        let mut names: Vec<_> = among.filter(|at| !own.contains(at)).map(name).collect();
        names.dedup();
        names
    };
    let is_mdp = editor.tree.model_type() == ModelType::Mdp;
    let lists = std::mem::take(&mut editor.tree.seen);
    let block = |names: Vec<&str>| format!("observables {} endobservables", names.join(", "));
    let implied = editor.tree.observables.first().map(|observable| observable.span);
    let place = editor.tree.kind.map(|kind| kind.1).or(implied).unwrap_or_default();
    if is_mdp {
        let others = others(0..variables.len());
        let list = if others.is_empty() { String::new() } else { format!("{line_end}{line_end}{}", block(others)) };
        editor.replace(place.range(), format!("pomdp{list}{}", if editor.tree.kind.is_none() { line_end } else { "" }));
        lists.iter().for_each(|list| editor.comment_out(list.span));
    } else if !seen {
        for list in &lists {
            let overlap =
                |place: &Place| listed.get(&place.span).filter(|range| range.start < own.end && own.start < range.end);
            let goes = |place: &Place| overlap(place).is_some_and(|range| range.len() <= own.len());
            let last_kept = list.places.iter().rposition(|place| !goes(place));
            for (at, place) in list.places.iter().enumerate() {
                if goes(place) {
                    let before = last_kept.filter(|&kept| kept < at).map(|_| list.places[at - 1].span);
                    removal(text, place.span, before).into_iter().for_each(|range| editor.replace(range, ""));
                } else if let Some(range) = overlap(place) {
                    editor.replace(place.span.range(), others(range.clone()).join(", "));
                }
            }
        }
    } else if let Some(list) = lists.first() {
        match list.places.last() {
            Some(last) => editor.replace(last.span.after(), format!(", {name}")),
            None => editor.replace(
                Span { end: list.span.start + "observables".len() as u32, ..list.span }.after(),
                format!(" {name}"),
            ),
        }
    } else {
        // After a comment on the line of the type.
        let rest = Lexer::new(text, place.end as usize..text.len()).token();
        let place = if rest.kind == Kind::Comment && !rest.starts_line { rest.span } else { place };
        editor.replace(place.after(), format!("{line_end}{line_end}{}", block(vec![name])));
    }
    editor.finish()
}

/// The ranges to delete to take a name out of a list: the name, the blanks on one side, and the comma after it. If
/// no later name stays, `before` is the name before it, and the comma between the two goes.
fn removal(text: &str, name: Span, before: Option<Span>) -> [Range<usize>; 2] {
    let comma = |after: Span| {
        Some(Lexer::new(text, after.end as usize..text.len()).significant()).filter(|token| token.kind == Kind::Comma)
    };
    let blanks = |at: usize| text.len() - text[at..].trim_start_matches(is_blank).len();
    match (comma(name), before.and_then(comma)) {
        (Some(comma), None) => [name.range(), comma.span.start as usize..blanks(comma.span.end as usize)],
        (_, Some(comma)) => {
            [comma.span.range(), text[..name.start as usize].trim_end_matches(is_blank).len()..name.end as usize]
        }
        (None, None) => [name.range(), name.end as usize..blanks(name.end as usize)],
    }
}

/// Hides a named observable, or lets her see it again.
///
/// Its line becomes a comment. Where it was used as a label, its expression takes that place.
pub fn set_observable_seen(text: &str, name: &str, seen: bool) -> String {
    let mut editor = Editor::of(text);
    let tree = &editor.tree;
    if seen {
        hidden_observables(text)
            .filter(|one| one.0 == name)
            .take(1)
            .for_each(|(_, comment)| editor.replace(comment.start..comment.start + HIDDEN.len(), ""));
    } else if let Some(observable) = tree.observables.iter().find(|one| tree.word(one.name.symbol) == name) {
        let (symbol, span, value) =
            (observable.name.symbol, observable.span, tree.one_line(tree.span(observable.value)));
        let is_label = tree.labels.iter().any(|label| label.name.symbol == symbol);
        let uses: Vec<_> = tree
            .nodes
            .iter()
            .filter(|node| node.form == Form::Label(symbol) && !is_label)
            .map(|node| node.span)
            .collect();
        let comments = Lexer::new(text, span.range()).filter(|token| token.kind == Kind::Comment);
        let comments: String =
            comments.map(|token| format!("{}{}", tree.source(token.span), editor.line_end)).collect();
        // Without a type and without its last observable, the model would let her see everything.
        if tree.kind.is_none() {
            let start = tree.statements.first().map_or(0, |first| first.start as usize);
            editor.replace(start..start, format!("pomdp{0}{0}", editor.line_end));
        }
        uses.into_iter().for_each(|span| editor.replace(span.range(), format!("({value})")));
        editor.replace_by_comment(span, format!("{comments}{HIDDEN}observable \"{name}\" = {value};"));
    }
    editor.finish()
}

/// Puts a PRISM properties file under a model, so that the text alone asks what the two files ask together.
///
/// If the file has a property, the model's own objective and properties become comments.
pub fn append_properties(text: &str, properties: &str) -> String {
    let (mut editor, mut file) = (Editor::of(text), Editor::of(properties));
    let mut diagnostics = Diagnostics::default();
    let mut report = Report::new(&mut diagnostics, Vec::new());
    let mut parser = Parser::new(properties, &mut report);
    parser.declarations(0..properties.len(), true);
    let chosen = parser.tree.chosen(None).map(|property| property.span);
    let offered = parser.tree.properties;
    if !offered.is_empty() {
        std::mem::take(&mut editor.tree.properties).iter().for_each(|property| editor.comment_out(property.span));
    }
    // In a model's text only a property with an operator such as `Pmax` is recognised, so the others are rewritten or
    // commented out.
    for property in offered.iter().filter(|property| !property.is_recognisable) {
        match property.path_formula {
            Ok(_) if chosen == Some(property.span) => {
                let way = property.almost.map_or("", way_of_winning);
                file.replace(property.span.range(), format!("objective {way}{};", file.tree.source(property.body)));
            }
            _ => file.comment_out(property.span),
        }
    }
    let properties = file.finish();
    editor.append(properties.trim_matches(|c| is_blank(c) || is_line_end(c)));
    editor.finish()
}

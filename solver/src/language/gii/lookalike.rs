//! Finds a SAFE or TARGET line so damaged that it passed for prose or for more names.
//!
//! Only these two can go missing without an error, and their loss changes the verdict.

use super::lexer::{Kind, Lexer, Token};
use super::outline::Keyword;
use super::reader::Reader;
use crate::language::text::{Diagnostic, is_blank, line_end, quoted};

/// Reports such lines. `used` says for each action whether some transition has it.
pub fn report(reader: &mut Reader<'_, '_>, used: &[bool]) {
    let (text, outline) = (reader.text, reader.outline);
    let lists = outline.sections.iter().filter(|section| section.keyword.is_list());
    let places =
        lists.map(|section| (Some(section.keyword), section.body.clone())).chain([(None, outline.preamble(text))]);
    for keyword in
        [Keyword::Safe, Keyword::Target].into_iter().filter(|&keyword| outline.of_kind(keyword).next().is_none())
    {
        let found = places.clone().find_map(|(within, range)| {
            let (mut lexer, mut last, mut starts_line) =
                (Lexer::new(text, range, outline.semicolons), None, within.is_none());
            lexer.find_map(|token| {
                let is_first = std::mem::replace(&mut starts_line, token.kind == Kind::LineEnd);
                let follows_comma = last == Some(Kind::Separator);
                last = Some(token.kind).filter(|kind| !matches!(kind, Kind::LineEnd | Kind::Comment)).or(last);
                if !is_first || token.kind != Kind::Name || !reads_as(reader, keyword, token) {
                    return None;
                }
                let is_used = |action: u32| used[action as usize];
                let is_name = within.is_some()
                    && (reader.states.get(token.text).is_some() || reader.actions.get(token.text).is_some_and(is_used));
                let is_doubtful = !follows_comma && token.text.eq_ignore_ascii_case(keyword.name());
                (!is_name || is_doubtful).then(|| diagnostic(keyword, token, within.filter(|_| is_name)))
            })
        });
        found.into_iter().for_each(|diagnostic| reader.diagnostics.push(diagnostic));
    }
}

/// Whether the line starts with something like the keyword, and goes on with states alone.
fn reads_as(reader: &Reader<'_, '_>, keyword: Keyword, first: Token<'_>) -> bool {
    let word = first.text.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    if word.len() > 8 || !keyword.resembles(word) {
        return false;
    }
    let rest =
        reader.text[first.start + word.len()..line_end(reader.text, first.start)].split('#').next().unwrap_or_default();
    let names = rest.split(|c| is_blank(c) || ",;:=：{}".contains(c));
    let mut names = names.filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("states")).peekable();
    rest.starts_with(|c: char| !c.is_ascii_digit())
        && names.peek().is_some()
        && names.all(|name| reader.states.get(name).is_some())
}

/// `joined` is the list that the line has become part of, if its first word is a name that the game uses.
fn diagnostic(keyword: Keyword, first: Token<'_>, joined: Option<Keyword>) -> Diagnostic {
    let name = keyword.name();
    match joined {
        Some(list) => Diagnostic::warning(
            first.span(),
            format!("{} is read as one more name under {}", quoted(first.text), list.name()),
        )
        .help(format!("if this is the {name} line, add a colon; if not, end the line before with a comma")),
        None => Diagnostic::error(
            first.span(),
            format!("this looks like the {name} line, but does not start with `{name} :`"),
        )
        .help("write the keyword and a colon, or make the line a comment with #"),
    }
}

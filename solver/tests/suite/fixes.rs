//! Every fix is applied. It must remove its error, and give the game that was meant.

use std::ops::Range;

use alpaga::{Diagnostic, parse, write};

use crate::support::{BOXES, game};

pub fn fixed(text: &str, diagnostic: &Diagnostic) -> String {
    let fix = diagnostic.fix.as_ref().unwrap_or_else(|| panic!("{diagnostic} has no fix in\n{text}"));
    [&text[..fix.span.start], &fix.text, &text[fix.span.end..]].concat()
}

fn errors(text: &str) -> Vec<Diagnostic> {
    parse(text).err().map_or(Vec::new(), |error| error.errors().cloned().collect())
}

/// All that a game is, but for the spelling of its objective.
pub fn meaning(text: &str) -> String {
    let game = parse(text).unwrap_or_else(|error| panic!("{error}\n{text}")).game;
    let chances: Vec<_> = game.states().flat_map(|state| game.branches(state)).collect();
    format!("{}{chances:?}", write::gii(&game))
}

/// Applies one fix after another. No error may be left without one.
#[track_caller]
pub fn mends(text: &str, meant: &str) {
    let (mut text, mut left) = (text.to_owned(), errors(text));
    assert!(!left.is_empty(), "no error in\n{text}");
    while let Some(error) = left.iter().find(|error| error.fix.is_some()).or(left.first()) {
        text = fixed(&text, error);
        let after = errors(&text);
        assert!(after.len() < left.len(), "the fix for {error} leaves {after:?} in\n{text}");
        left = after;
    }
    assert!(meaning(&text) == meaning(meant), "{text}\nis not\n{meant}");
}

/// Checks that there is no fix, and that an error has these words.
#[track_caller]
pub fn offers_no_fix(text: &str, words: &str) {
    let errors = errors(text);
    assert!(errors.iter().all(|error| error.fix.is_none()), "{errors:#?}\n{text}");
    assert!(errors.iter().any(|error| error.full_message().contains(words)), "{errors:#?}\n{text}");
}

/// The words, and each other character but the blanks.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut tokens: Vec<Range<usize>> = Vec::new();
    for (at, c) in text.char_indices().filter(|pair| !pair.1.is_whitespace()) {
        match tokens.last_mut() {
            Some(last) if last.end == at && c.is_alphanumeric() && text[..at].ends_with(char::is_alphanumeric) => {
                last.end += c.len_utf8()
            }
            _ => tokens.push(at..at + c.len_utf8()),
        }
    }
    tokens
}

/// Makes each small slip at each token of a sound text: a sign is lost or doubled, a word loses or swaps a letter.
/// Whatever fix is then offered must leave fewer errors, and if it leaves none, the game of the sound text.
/// Gives the number of fixes that led back to that game.
pub fn restored_after_slips(sound: &str) -> usize {
    let (meant, mut restored, mut faults) = (meaning(sound), 0, Vec::new());
    for span in tokens(sound) {
        let token = &sound[span.clone()];
        let slips = match token.len() {
            _ if !token.starts_with(char::is_alphanumeric) => vec![String::new(), token.repeat(2)],
            0..3 => Vec::new(),
            end => vec![token[..end - 1].to_owned(), [&token[1..2], &token[..1], &token[2..]].concat()],
        };
        for slip in slips {
            let text = [&sound[..span.start], &slip, &sound[span.end..]].concat();
            let before = errors(&text);
            for error in before.iter().filter(|error| error.fix.is_some()) {
                let edited = fixed(&text, error);
                let after = errors(&edited).len();
                if after >= before.len() || after == 0 && !is_like(&meaning(&edited), &meant, token, &slip) {
                    faults.push(format!(
                        "`{token}` as `{slip}`: {error}: {}",
                        edited.lines().nth(error.line - 1).unwrap()
                    ));
                }
                restored += usize::from(after == 0);
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    restored
}

/// A name that is misspelt where it is declared may be mended where it is used.
fn is_like(found: &str, meant: &str, name: &str, slip: &str) -> bool {
    found == meant || name.starts_with(char::is_alphabetic) && found == meant.replace(name, slip)
}

#[test]
fn no_fix_for_a_slip_in_a_gii_or_pgsolver_file_makes_another_game() {
    assert!(restored_after_slips(BOXES) > 60);
    mends("parity 1;\n0 2. 0 1;\n1 1 1 0;", "0 2 0 1;\n1 1 1 0;");
}

#[test]
fn the_fixes_of_a_gii_file_give_what_was_meant() {
    for (sound, slip) in [
        ("ALPHABET", "ACTIONS"),
        ("SAFE :", "SAFE"),
        ("inA, sawA, peek", "inA, peek, sawA"),
        ("inA, sawA, peek", "peek, inA, sawA"),
        ("inA, sawA, peek", "inA, sawA, Peek"),
        ("INIT : inA, inB", "INIT : inA;inB"),
        ("key : 0", "key : 0."),
        ("trap : 1", "tarp : 1"),
    ] {
        mends(&BOXES.replacen(sound, slip, 1), BOXES);
    }
}

#[test]
fn a_gii_file_gets_no_fix_that_is_a_guess() {
    let numbered =
        "ALPHABET : go\nSTATES : room1, safe\nINIT : room1\nTRANS :\nroom1, safe, go\nOBS :\nroom1 : 1\nsafe : 0";
    offers_no_fix(&BOXES.replace("sawA, key", "sawC, key"), "if it is new; the nearest known: `sawA`, `sawB`");
    offers_no_fix(&numbered.replace("room1, safe, go", "room2, safe, go"), "the nearest known: `room1`");
    offers_no_fix(&numbered.replace("safe, go", "unsafe, go"), "the nearest known: `safe`");
    offers_no_fix("ALPHABET: a\nSTATES: s, t, u\nINIT: s\nTRANS:\nOBS:\ns,\nt\nu", "ambiguous");
    offers_no_fix(
        "ALPHABET: l, r\nSTATES: l, r, s\nINIT: s\nTRANS:\nl, r, s\nOBS:\nl, r, s",
        "where the action belongs",
    );
    // `trap` has an observation already.
    let text = format!("{BOXES}tarp : 1\n");
    offers_no_fix(&text, "unknown state `tarp`");
    assert!(!errors(&text)[0].full_message().contains("did you mean"));
}

#[test]
fn what_a_pgsolver_file_is_offered_does_what_it_says() {
    for head in ["", "parity 7;\n", "From the lecture\n", "```\n"] {
        let text = format!("{head}7 2 0 7;\n4 1 0 4;\n");
        let warnings = parse(&text).unwrap().warnings;
        let offered = warnings.iter().find(|warning| warning.fix.is_some()).unwrap();
        assert_eq!(game(&fixed(&text, offered)).start_vertex(), Some("7"), "{head}");
    }
    for (owner, hint, priority) in [(0, "Even is to lose", 1), (1, "Odd is to lose", 2)] {
        let parity = if priority == 1 { "an odd" } else { "an even" };
        offers_no_fix(
            &format!("0 4 {owner};"),
            &format!("{hint} where stuck, make it its own successor, with {parity}"),
        );
        assert_eq!(crate::support::solved(&game(&format!("0 {priority} {owner} 0;"))).initial_winning(), owner == 1);
    }
}

//! A [`Listing`] in Python.

use super::listing::{Listing, Move};
use super::spelling::{Scope, comment, items, noted, plain, shouted};
use crate::language::vocabulary::Type;
use crate::report::phrases::put;
use crate::support::escape::json_line;

/// Python's keywords, a tuple's methods, and the types that the fields have.
const KEYWORDS: &str = "False None True and as assert async await break class continue def del elif else except finally \
    for from global if import in is lambda nonlocal not or pass raise return try while with yield count index bool int \
    float tuple";
/// The classes that the file defines or uses.
const OWN: &str = "Action Barred Controller Enum False Impossible Iterable NamedTuple None Seen Shield True ValueError";

fn value(kind: Type, value: f64) -> String {
    match kind {
        Type::Bool => if value == 0.0 { "False" } else { "True" }.to_owned(),
        _ if !value.is_finite() => format!("float(\"{value}\")"),
        Type::Int => (value as i64).to_string(),
        Type::Double => format!("{value:?}"),
    }
}

fn class_name(name: &str) -> String {
    let capital = |word: &str| word[..1].to_owned() + &word[1..].to_ascii_lowercase();
    shouted(name).split('_').filter(|word| !word.is_empty()).map(capital).collect()
}

/// Writes a class whose members are equal to the model's own words, and gives how the code refers to each.
fn enumeration(out: &mut String, class: &str, names: &[String]) -> Vec<String> {
    let members = Scope::without("").claim(&Vec::from_iter(names.iter().map(String::as_str)), &shouted);
    put!(*out, "class {class}(str, Enum):\n");
    // Python reads a string of JSON as JSON does.
    members.iter().zip(names).for_each(|(member, name)| put!(*out, "    {member} = {}", json_line(name)));
    out.push_str("\n\n");
    members.iter().map(|member| format!("{class}.{member}")).collect()
}

/// One module that defines `Controller` or `Shield`.
pub fn python(listing: &Listing) -> String {
    let template = match listing.rows {
        Some(_) => include_str!("templates/shield.py"),
        None => include_str!("templates/controller.py"),
    };
    let (mut preamble, mut types) = (String::new(), String::new());
    listing.preamble.iter().for_each(|sentence| comment(&mut preamble, "# ", sentence));
    let (all, actions) = (&listing.observations, enumeration(&mut types, "Action", &listing.actions));
    let classes =
        Scope::without(OWN).claim(&Vec::from_iter(all.enumerations.iter().map(|own| &*own.name)), &class_name);
    let values: Vec<_> =
        all.enumerations.iter().zip(&classes).map(|(own, class)| enumeration(&mut types, class, &own.values)).collect();

    types.push_str("class Seen(NamedTuple):\n    \"\"\"What she sees in a round.\"\"\"\n");
    types.push_str(if all.fields.is_empty() { "" } else { "\n" });
    let names = Scope::without(&format!("{KEYWORDS} {}", classes.join(" ")))
        .claim(&Vec::from_iter(all.fields.iter().map(|field| &*field.name)), &plain);
    for (field, name) in all.fields.iter().zip(&names) {
        let kind = match (field.enumeration, field.kind) {
            (Some(own), _) => &classes[own],
            (_, Type::Double) => "float",
            (_, kind) => kind.name(),
        };
        let kind = field.lengths().fold(kind.to_owned(), |inner, _| format!("tuple[{inner}, ...]"));
        noted(&mut types, &format!("    {name}: {kind}"), "  # ", field.note(name).as_deref());
    }

    let mut tables = String::from("# The observations that can occur, each with its number.\n");
    tables.push_str("_OBSERVATIONS: dict[tuple[object, ...], int] = {\n");
    for (number, row) in all.rows.iter().enumerate() {
        let row = all.spelt(row, &values, value);
        put!(tables, "    ({}{}): {number},\n", row.join(", "), if row.len() == 1 { "," } else { "" });
    }
    put!(tables, "}}\n_THE_END = {}\n\n", all.rows.len());
    tables += &if listing.rows.is_some() { shield(listing, &actions) } else { controller(listing, &actions) };
    let parts = [preamble, types, tables + include_str!("templates/find.py"), String::new()];
    template.split("# @\n").zip(parts).flat_map(|(fixed, made)| [fixed.to_owned(), made]).collect()
}

/// An entry of a table: on one line if it is short.
fn entry(out: &mut String, opening: &str, parts: &mut dyn Iterator<Item = String>) {
    let mut lines = String::new();
    items(&mut lines, 8, parts);
    match lines.len() + opening.len() < 96 {
        true => put!(*out, "    {opening}{{{}}}),\n", lines.trim().trim_end_matches(',')),
        false => put!(*out, "    {opening}{{\n{lines}    }}),\n"),
    }
}

fn controller(listing: &Listing, actions: &[String]) -> String {
    let mut out =
        String::from("# For each state: her action, and the next state for each observation that can follow.\n");
    out.push_str("_STATES: list[tuple[Action | None, dict[int, int]]] = [\n");
    for (number, state) in listing.states.iter().enumerate() {
        comment(&mut out, "    # ", &format!("{number}: {}", state.note));
        let opening = format!("({}, ", state.action.map_or("None", |action| &actions[action.index()]));
        entry(&mut out, &opening, &mut state.moves.iter().map(|own| format!("{}: {}", own.observation, own.to)));
    }
    out + "]\n"
}

fn shield(listing: &Listing, actions: &[String]) -> String {
    let mut out = String::from(
        "# For each state: its end, and its moves as her action, what she then sees, and the next state.\n\
         # The play has ended once all her states have the same end, and that is not 0.\n\
         _STATES: list[tuple[int, set[tuple[Action | None, int, int]]]] = [\n",
    );
    for (number, state) in listing.states.iter().enumerate() {
        comment(&mut out, "    # ", &format!("{number}: {}", state.note));
        let action = |own: &Move| if number == 0 { "None" } else { &actions[own.action.index()] };
        let mut moves = state.moves.iter().map(|own| format!("({}, {}, {})", action(own), own.observation, own.to));
        match state.moves.is_empty() {
            true => put!(out, "    ({}, set()),\n", state.end),
            false => entry(&mut out, &format!("({}, ", state.end), &mut moves),
        }
    }
    out.push_str(
        "]\n\n# Each row has a rank, an action and its states.\n_ROWS: list[tuple[int, Action, set[int]]] = [\n",
    );
    for row in listing.rows.iter().flatten() {
        let opening = format!("({}, {}, ", row.rank, actions[row.action.index()]);
        entry(&mut out, &opening, &mut row.states.iter().map(usize::to_string));
    }
    out + "]\n"
}

//! Formats that people bring and that we do not read. Naming one is of more use than an error for each line.

use super::text::{Diagnostic, head, is_blank};

const WHAT_WE_READ: &str =
    "Alpaga reads .gii files, PGSolver games, models in the PRISM language, .pomdp files and DRN";
const SOURCE_MODEL: &str = "open the model that it was exported from";

/// Whether the text is one of Storm's lists of transitions. Some of these would also pass for a PGSolver game under a
/// line of prose.
pub fn is_storms_list(text: &str) -> bool {
    head(text).next().is_some_and(is_storms_header) && is_transition_list(&Vec::from_iter(head(text)))
}

fn is_storms_header(line: &str) -> bool {
    ["dtmc", "ctmc", "mdp", "ma"].iter().any(|kind| line.eq_ignore_ascii_case(kind))
}

/// The error for a text that no language recognises, if it is in a format that we know of.
pub fn refusal(text: &str) -> Option<Diagnostic> {
    let head: Vec<_> = head(text).collect();
    let first = *head.first()?;
    let has = |key: &str| {
        head.iter().any(|line| line.strip_prefix(key).is_some_and(|rest| rest.trim_start().starts_with(':')))
    };
    let mut words = first.split(|c: char| is_blank(c) || c == '{').filter(|word| !word.is_empty());
    let word = words.next().unwrap_or_default();
    let opens_graph = ["digraph", "graph", "strict"].contains(&word)
        && (first.ends_with(['{', '}', ';']) || head.get(1).is_some_and(|line| line.starts_with('{')));
    let after_bracket = first.strip_prefix(['{', '[']).map(|rest| rest.trim_start());

    let (name, way) = if has("HOA") && has("controllable-AP") {
        ("a game in extended HOA", "SYNTCOMP's hoa2pg converts it to a PGSolver game")
    } else if has("HOA") {
        ("an automaton in the HOA format", "")
    } else if has("agents") && has("states") {
        ("a Dec-POMDP of several agents, as in a .dpomdp file", "")
    } else if first.starts_with('(') && head.iter().any(|line| opens_definition(line)) {
        ("a planning task in PDDL", "write it as a model, with a variable for each predicate")
    } else if is_transition_list(&head) {
        ("a list of transitions, as in a .tra file of PRISM or Storm", SOURCE_MODEL)
    } else if first.starts_with('(') && head.get(1).is_some_and(|line| line.starts_with("0:(")) {
        ("a list of states, as in a .sta file of PRISM", SOURCE_MODEL)
    } else if first.starts_with("0=\"") {
        ("a list of labels, as in a .lab file of PRISM", SOURCE_MODEL)
    } else if has("Base States") || has("Knowledge States") {
        ("an mkbsc game", "for one player, write it as a .gii file")
    } else if ["aag", "aig"].contains(&word) && words.take_while(|word| word.parse::<u64>().is_ok()).count() >= 5 {
        ("a circuit in the AIGER format", "")
    } else if opens_graph {
        ("a graph in Graphviz's DOT format", "")
    } else if after_bracket.is_some_and(|rest| rest.is_empty() || rest.starts_with(['"', '{', '[', '}', ']'])) {
        let is_result = text.contains("\"initialWinning\"");
        ("JSON", if is_result { "this looks like a result, which --check takes beside its game" } else { "" })
    } else if ["<?xml", "<!doctype", "<html"].iter().any(|start| word.to_ascii_lowercase().starts_with(start)) {
        ("XML or a web page", "if it came from a link, download the raw file")
    } else {
        return None;
    };
    let start = first.as_ptr().addr() - text.as_ptr().addr();
    let error = Diagnostic::error(start..start + first.len(), format!("this is {name}, which Alpaga does not read"));
    Some(error.help(if way.is_empty() { WHAT_WE_READ.to_owned() } else { format!("{WHAT_WE_READ}; {way}") }))
}

/// Whether the line starts with PDDL's `(define`.
fn opens_definition(line: &str) -> bool {
    let word = line.strip_prefix('(').and_then(|rest| rest.trim_start().split(|c| is_blank(c) || c == '(').next());
    word.is_some_and(|word| word.eq_ignore_ascii_case("define"))
}

/// Whether the lines are a header, and then rows that start with two numbers. Storm's header is the type. PRISM's
/// counts the states, perhaps the choices, the transitions and perhaps the observations, which tells it from a vertex
/// of a PGSolver game.
fn is_transition_list(lines: &[&str]) -> bool {
    let [header, rows @ ..] = lines else { return false };
    let counts: Option<Vec<usize>> = header.split_whitespace().map(|word| word.parse().ok()).collect();
    let (states, transitions) = match counts.as_deref() {
        Some(&[states, transitions]) => (states, transitions),
        Some(&[states, choices, transitions] | &[states, choices, transitions, _]) if choices <= transitions => {
            (states, transitions)
        }
        None if is_storms_header(header) => (usize::MAX, usize::MAX),
        _ => return false,
    };
    // A POMDP has one more row, for what is observed at the start.
    let rows: Vec<_> = rows.iter().filter(|row| !row.starts_with("- -")).collect();
    let is_row = |row: &&&str| {
        let mut numbers = row.split_whitespace().map(|word| word.parse::<usize>().ok());
        matches!((numbers.next(), numbers.next(), numbers.next()), (Some(Some(from)), Some(Some(_)), Some(_)) if from < states)
            && !row.contains([';', '"'])
    };
    (1..=transitions).contains(&rows.len()) && rows.iter().all(is_row)
}

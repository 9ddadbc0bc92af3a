//! Games and solutions in PGSolver's formats, so that other tools can confirm a result.

use crate::evidence::explorer::KnowledgeGame;
use crate::game::priorities::{compressed, reversed};
use crate::game::{Action, Game};
use crate::report::phrases::{put, set};
use crate::solution::Solution;

/// Each vertex's winner and, where the winner owns it, a winning move.
///
/// `None` unless the game came from a PGSolver file and was solved whole, not only from INIT.
pub fn paritysol(game: &Game, solution: &Solution) -> Option<String> {
    let vertices = game.vertices().filter(|_| !solution.options().from_init)?;
    let mut actions: Vec<Option<Action>> = vec![None; vertices.len()];
    for row in solution.strategy().rows() {
        row.cell.iter().for_each(|state| _ = actions[state.index()].get_or_insert(row.action));
    }
    let greatest = game.states().map(|state| game.name(state)).max_by_key(|name| (name.len(), *name))?;
    let mut out = format!("paritysol {greatest};\n");
    for (state, vertex) in game.states().zip(vertices) {
        let action = actions[state.index()];
        let successor = match (action, vertex.even_moves) {
            (Some(action), true) => game.successors(state, action).next(),
            (None, false) => {
                let next = game.post(&[state], Action(0));
                solution.spoil(game, &next, false).map(|index| next[index][0])
            }
            _ => None,
        };
        put!(out, "{} {}", game.name(state), u8::from(action.is_none()));
        successor.iter().for_each(|&successor| put!(out, " {}", game.name(successor)));
        out.push_str(";\n");
    }
    Some(out)
}

/// A vertex's name as every reader of the format takes it: short, in printable ASCII, and with nothing to escape.
fn label(text: &str) -> String {
    const LONGEST: usize = 200;
    let mut label = String::new();
    for c in text.chars() {
        match c {
            _ if label.len() >= LONGEST => return label + "...",
            '"' | ';' | '\\' => label.push('_'),
            ' '..='~' => label.push(c),
            '…' => label.push_str("..."),
            _ => put!(label, "<U+{:04X}>", u32::from(c)),
        }
    }
    label
}

/// The knowledge game as a max-parity game. Even wins its vertex 0 exactly if the initial set is winning.
pub fn knowledge_pgsolver(game: &Game, graph: &KnowledgeGame) -> String {
    let priorities = graph.positions.iter().map(|position| position.priority(game));
    let priorities = reversed(compressed(&priorities.collect::<Vec<_>>()));
    let list =
        |places: &mut dyn Iterator<Item = usize>| places.map(|place| place.to_string()).collect::<Vec<_>>().join(",");

    // Vertex 0 picks the first observation, the positions follow, and then a vertex for each of their actions.
    let mut next_choice = graph.positions.len() + 1;
    let mut out = format!("0 0 1 {} \"INIT\";\n", list(&mut (1..=graph.initial)));
    let mut choices = String::new();
    for (position, vertex) in graph.positions.iter().zip(1..) {
        let own = next_choice..next_choice + position.moves.len();
        let successors = if own.is_empty() { vertex.to_string() } else { list(&mut own.clone()) };
        put!(
            out,
            "{vertex} {} 0 {successors} \"{}\";\n",
            priorities[vertex - 1],
            label(&set(game, &position.knowledge, 12))
        );
        for ((action, places), choice) in position.moves.iter().zip(own.clone()) {
            // An action that leads nowhere wins: it loops on the even priority 0, which is neutral elsewhere.
            let successors =
                if places.is_empty() { choice.to_string() } else { list(&mut places.iter().map(|place| place + 1)) };
            put!(choices, "{choice} 0 1 {successors} \"{}\";\n", label(game.action_name(*action)));
        }
        next_choice = own.end;
    }
    format!("parity {};\n{out}{choices}", next_choice - 1)
}

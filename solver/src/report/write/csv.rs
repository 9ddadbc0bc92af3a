//! The strategy table for spreadsheets.

use crate::game::Game;
use crate::report::phrases::{push_names, put};
use crate::report::tell::edges::next_memory;
use crate::solution::strategy::Strategy;
use crate::support::escape::visible;

/// The table as CSV, with blanks between the states of a cell.
pub fn csv(game: &Game, strategy: &Strategy) -> String {
    let head = if strategy.controller().is_some() { "memory,action,cell,next\r\n" } else { "rank,action,cell\r\n" };
    let (mut out, mut cell) = (String::from(head), String::new());
    strategy
        .controller()
        .iter()
        .for_each(|machine| put!(out, "start,,,{}\r\n", field(&next_memory(game, &machine.start))));
    for (index, row) in strategy.rows().enumerate() {
        cell.clear();
        push_names(&mut cell, game, row.cell.iter().copied(), " ");
        let (action, cell) = (field(game.action_name(row.action)), field(&cell));
        match strategy.memory(index) {
            Some((memory, draw)) => {
                put!(out, "{},{action},{cell},{}\r\n", memory + 1, field(&next_memory(game, &draw.next)))
            }
            None => put!(out, "{},{action},{cell}\r\n", row.rank),
        }
    }
    out
}

pub(crate) fn field(text: &str) -> String {
    let text = visible(text);
    // A spreadsheet would run these as formulas; after an apostrophe it shows them.
    let guard = if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains(['"', ';', ',']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

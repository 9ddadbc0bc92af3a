//! The strategy table for spreadsheets.

use crate::game::Game;
use crate::report::phrases::{push_names, put};
use crate::solution::strategy::Strategy;
use crate::support::escape::visible;

/// The table as CSV, with blanks between the states of a cell.
pub fn csv(game: &Game, strategy: &Strategy) -> String {
    let (mut out, mut cell) = (String::from("rank,action,cell\r\n"), String::new());
    for row in strategy.rows() {
        cell.clear();
        push_names(&mut cell, game, row.cell.iter().copied(), " ");
        put!(out, "{},{},{}\r\n", row.rank, field(game.action_name(row.action)), field(&cell));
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

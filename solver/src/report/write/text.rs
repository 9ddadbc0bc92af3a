//! The command's text. The result's lines are those of the 2009 tool, which scripts look for.

use crate::evidence::almost::impasse::Impasse;
use crate::evidence::explain::Loss;
use crate::evidence::play::{Play, Turn};
use crate::game::{Game, State};
use crate::language::vocabulary;
use crate::objective::Temporal;
use crate::policy::PolicyKind;
use crate::report::phrases::{count, push_names, put, set};
use crate::report::tell;
use crate::report::tell::edges::next_memory;
use crate::report::value::PropertyAnswer;
use crate::simulation::batch::Batch;
use crate::solution::trace::Trace;
use crate::solution::{Solution, Winning};
use crate::support::escape::visible;

/// The winning cells, the table and the verdict.
pub fn text(game: &Game, solution: &Solution) -> String {
    let mut out = String::from("Winning Cells :\n");
    let line = |out: &mut String, cell: &[State]| {
        out.push_str("{ ");
        push_names(out, game, cell.iter().copied(), " ,  ");
        out.push_str(" }\n");
    };
    solution.winning_cells().iter().for_each(|cell| line(&mut out, cell));
    out.push_str("Strategy :\n");
    let table = solution.strategy();
    table.controller().iter().for_each(|machine| put!(out, "first memory: {}\n", next_memory(game, &machine.start)));
    for (index, row) in table.rows().enumerate() {
        let memory = table.memory(index);
        let place = memory.map_or(row.rank.to_string(), |(memory, _)| format!("memory {}", memory + 1));
        put!(out, "({}, {place}) :  ", game.action_name(row.action));
        line(&mut out, row.cell);
        memory.iter().for_each(|(_, draw)| put!(out, "    next memory: {}\n", next_memory(game, &draw.next)));
    }
    if solution.question().winning == Winning::Almost {
        let how = match solution.initial_winning() {
            true if table.controller().is_some() && PolicyKind::of_solution(solution).draws => {
                ", drawing among the rows of her memory"
            }
            true if solution.reduction().is_none() && PolicyKind::of_solution(solution).draws => {
                ", drawing among the rows of least rank that fit"
            }
            _ => "",
        };
        put!(out, "{}{how}\n", solution.verdict());
    }
    out += if solution.initial_winning() { "The initial set is winning\n" } else { "The initial set is not winning\n" };
    shown(out)
}

/// The text of a verdict with more lines before its last, which scripts look for. With no verdict, those lines alone.
pub fn with_value(verdict: &str, lines: &[String]) -> String {
    let (tables, last) = verdict.split_at(verdict.trim_end().rfind('\n').map_or(0, |end| end + 1));
    let lines: String = lines.iter().map(|line| format!("{line}\n")).collect();
    format!("{tables}{}{last}", shown(lines))
}

/// Each property with its answer.
pub fn properties(answers: &[PropertyAnswer]) -> Vec<String> {
    let lines = |answer: &PropertyAnswer| {
        let name = answer.name.as_ref().map_or(String::new(), |name| format!("\"{name}\": "));
        [format!("Property {}: {name}{}", answer.number, answer.text), format!("  {}", answer.sentence())]
    };
    answers.iter().flat_map(lines).collect()
}

/// Each text with names goes through here, as they may hold control codes.
fn shown(text: String) -> String {
    visible(text).into_owned()
}

/// The missing moves, a line for each of the first `most` states that have any.
pub fn added_moves(game: &Game, most: usize) -> Vec<String> {
    let mut incomplete = game.states().filter(|&state| game.missing_count_at(state) > 0);
    let line = |state| {
        let actions: Vec<_> = game.missing_actions(state).take(12).map(|action| game.action_name(action)).collect();
        let more = game.missing_count_at(state) - actions.len();
        let more = if more > 0 { format!(" and {more} more") } else { String::new() };
        shown(format!("{} → SINK on {}{more}", game.name(state), actions.join(", ")))
    };
    let mut lines: Vec<_> = incomplete.by_ref().take(most).map(line).collect();
    lines.extend(
        Some(incomplete.count())
            .filter(|&rest| rest > 0)
            .map(|rest| format!("… and from {}", count(rest, "more state"))),
    );
    lines
}

/// A lost play, a round on each line.
pub fn play(game: &Game, play: &Play) -> String {
    shown(rounds(game, &play.turns) + &play.ending(game) + "\n")
}

fn rounds(game: &Game, turns: &[Turn]) -> String {
    let mut out = String::new();
    for (turn, round) in turns.iter().zip(1..) {
        let (knowledge, priority) =
            (tell::knowledge(game, &turn.knowledge, usize::MAX), game.written_priority(turn.state));
        put!(out, "{round:>3}. she knows {knowledge}");
        if vocabulary(game).is_none() {
            put!(out, ", priority {priority}; the state is {}", game.name(turn.state));
        } else if turn.knowledge.len() > 1 {
            put!(out, "; in truth {}", tell::hidden(game, turn.state, &turn.knowledge));
        }
        turn.action.iter().for_each(|&action| put!(out, "; she plays {}", game.action_name(action)));
        out.push('\n');
    }
    out
}

/// The play that beats a table. With probability 1, Player 2 may have her `trapped_from` the round at some index on.
pub fn beaten(game: &Game, beating: &Play, winning: Winning, trapped_from: Option<usize>) -> String {
    let head = match winning {
        Winning::Sure => "The strategy does not win. This play beats it:",
        Winning::Almost => "The strategy does not win with probability 1. This play has some probability:",
    };
    let ending = trapped_from.map_or_else(|| beating.ending(game), |from| beating.trap(game, from));
    shown(format!("{head}\n{}{ending}\n", rounds(game, &beating.turns)))
}

/// Why the game is not won with probability 1.
pub fn impasse(game: &Game, impasse: &Impasse) -> String {
    let mut out = impasse.reasons(game).join("\n") + "\n";
    if !impasse.risks.is_empty() {
        put!(out, "A play in which she gets stuck:\n{}{}\n", rounds(game, &impasse.way), impasse.situation(game));
    }
    for (action, risk) in &impasse.risks {
        put!(out, "  {} {}.\n", game.action_name(*action), tell::risk(game, risk, &impasse.stuck().knowledge));
    }
    shown(out)
}

/// How many plays ended, with a histogram.
pub fn batch(batch: &Batch) -> String {
    let mut out = batch.sentences().join("\n") + "\n";
    let (title, histogram) = batch.chart();
    let bars = histogram.bars(12);
    let tallest = bars.iter().map(|bar| bar.count).max();
    tallest.iter().for_each(|_| put!(out, "{title}:\n"));
    for bar in &bars {
        let length = (40 * bar.count as u64).div_ceil(tallest.unwrap_or(1) as u64) as usize;
        put!(out, "{:>12} {:>7} {}\n", bar.label(), bar.count, "#".repeat(length));
    }
    out
}

/// Why the game is lost.
pub fn loss(game: &Game, loss: &Loss) -> String {
    let lead = if Temporal::of(game).is_some() {
        "One play that she loses"
    } else {
        "A play in which she holds out as long as she can"
    };
    format!("{}\n{lead}:\n{}", shown(loss.reasons(game).join("\n")), play(game, &loss.play))
}

/// The steps of the algorithm, indented by the depth of the recursion.
pub fn steps(game: &Game, trace: &Trace) -> String {
    let mut out = String::new();
    for (index, step) in trace.steps.iter().enumerate() {
        let (indent, (title, reason)) = ("  ".repeat(step.depth), step.phase.explain(game));
        put!(out, "{indent}{}. {title}. {reason}\n", index + 1);
        let sets = [("won", &step.won), ("in play", &step.arena)];
        for ((name, cells), change) in sets.into_iter().zip(trace.changes(index)) {
            for (sign, cells) in [('+', &change.came), ('-', &change.went)] {
                cells.iter().for_each(|cell| put!(out, "{indent}   {sign} {name} {}\n", set(game, cell, usize::MAX)));
            }
            if index == 0 || !change.came.is_empty() || !change.went.is_empty() {
                let cells: Vec<_> = cells.iter().map(|cell| set(game, cell, usize::MAX)).collect();
                put!(out, "{indent}   {name}: {}\n", if cells.is_empty() { "nothing".into() } else { cells.join(" ") });
            }
        }
        for (cell, action) in &step.plays {
            put!(out, "{indent}   play {} on {}\n", game.action_name(*action), set(game, cell, usize::MAX));
        }
    }
    shown(out) + if trace.complete { "" } else { "The recording ends here; the solve goes on.\n" }
}

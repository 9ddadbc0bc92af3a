//! Graphs for Graphviz. Nodes have the ids `s0`, `s1`, … in their own order, and classes that a page can style.

use rustc_hash::FxHashSet;

use crate::evidence::controller::Controller;
use crate::evidence::controller::RandomisedController;
use crate::evidence::explorer::KnowledgeGame;
use crate::game::{Action, Game, Observation, State};
use crate::language::vocabulary;
use crate::language::vocabulary::Vocabulary;
use crate::objective::Measure;
use crate::objective::Temporal;
use crate::report::phrases::put;
use crate::report::tell;
use crate::solution::{Solution, Verdict};
use crate::support::escape::visible;

pub(super) const HEAD: &str = "digraph {\n  rankdir=LR; newrank=true; nodesep=0.14; ranksep=0.45; bgcolor=transparent\n  \
    graph [fontname=Helvetica, fontsize=11]\n  node [fontname=Helvetica, fontsize=13, height=0.42, width=0.5]\n  \
    edge [fontname=Helvetica, fontsize=11, arrowsize=0.7]\n";

/// A model's facts are put on lines of about this many letters.
const LINE: usize = 22;
const MOST_OBSERVABLES: usize = 3;

/// Graphviz reads both backslash escapes and HTML entities in a string, and SVG cannot hold control characters.
fn escaped(text: &str) -> String {
    let text = visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', "\u{fffd}")
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text))
}

/// A label for a drawing, which one very long name would make unreadable.
fn shortened(text: &str) -> String {
    if text.chars().nth(80).is_some() { text.chars().take(79).chain(['…']).collect() } else { text.to_owned() }
}

/// A DOT string of a label, with a model's facts on short lines.
pub(super) fn wrapped(game: &Game, text: &str) -> String {
    if vocabulary(game).is_none() {
        return quoted(text);
    }
    let (mut lines, mut before) = (Vec::<String>::new(), ' ');
    // The comma in `mine[1,2]` has no blank after it.
    for part in text.split_inclusive(|c| matches!((std::mem::replace(&mut before, c), c), (',' | ';', ' '))) {
        let may_start_line = part.contains(['=', '∈']) || part.starts_with('[');
        match lines.last_mut() {
            Some(line) if line.len() + part.trim_end().len() <= LINE || !may_start_line => line.push_str(part),
            _ => lines.push(part.to_owned()),
        }
    }
    format!("\"{}\"", lines.iter().map(|line| escaped(line.trim_end())).collect::<Vec<_>>().join("\\n"))
}

/// What a model's state has that its observation does not tell.
fn unseen(game: &Game, model: &dyn Vocabulary, state: State) -> String {
    let known = model.knowledge(game, &[state]);
    match known.hidden.is_empty() {
        true => tell::state(game, state),
        false => known.hidden.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "),
    }
}

pub(super) fn start_arrow(out: &mut String, node: usize, label: &str) {
    put!(*out, "  i{node} [shape=point, style=invis, width=0.01]\n  i{node} -> s{node} [label={}]\n", quoted(label));
}

/// The labels that go with each node, by its number.
fn by_node(mut edges: Vec<(usize, String)>) -> Vec<(usize, Vec<String>)> {
    edges.sort_by_key(|item| item.0);
    edges
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| (same[0].0, same.iter().map(|edge| edge.1.clone()).collect()))
        .collect()
}

/// Writes one edge for each successor, with the labels of all the parallel ones.
fn merged_edges(out: &mut String, from: usize, edges: impl Iterator<Item = (usize, String)>, most: usize) {
    for (to, labels) in by_node(edges.collect()) {
        put!(*out, "  s{from} -> s{to} [label={}]\n", joined(labels, most));
    }
}

/// A DOT string of the labels, in short lines.
fn joined(mut labels: Vec<String>, most: usize) -> String {
    if labels.len() > most {
        let more = labels.split_off(most - 1).len();
        labels.push(format!("… {more} more"));
    }
    let mut lines: Vec<String> = Vec::new();
    for label in labels {
        match lines.last_mut() {
            Some(line) if line.len() + label.len() < 12 => put!(*line, ", {label}"),
            _ => lines.push(label),
        }
    }
    format!("\"{}\"", lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join(",\\n"))
}

/// The number in the id of a state's node.
pub fn node(game: &Game, state: State) -> usize {
    state.index().min(game.states().len())
}

/// As many states near `focus` as stay within the limits, successors first. Sorted.
pub fn neighbourhood(game: &Game, focus: &[State], most_states: usize, most_edges: usize) -> Vec<State> {
    let mut states: Vec<_> = focus.iter().copied().filter(|&state| state != State::SINK).take(most_states).collect();
    let mut seen: FxHashSet<_> = states.iter().copied().collect();
    let edges = |seen: &FxHashSet<State>| {
        let pairs = seen.iter().flat_map(|&from| game.moves(from).iter().map(move |step| (from, step.1)));
        pairs.filter(|pair| seen.contains(&pair.1)).collect::<FxHashSet<_>>().len()
    };
    let mut next = 0;
    'search: while let Some(&from) = states.get(next) {
        next += 1;
        for &(_, to) in game.moves(from) {
            if seen.insert(to) {
                if states.len() == most_states || edges(&seen) > most_edges {
                    break 'search;
                }
                states.push(to);
            }
        }
    }
    states.sort_unstable();
    states
}

/// The game as the paper draws it: observations are dashed boxes, targets have a double ring, and unsafe states are
/// octagons. With `only`, a sorted part of it, in which long lists of actions are cut short.
///
/// In a model, a box says what she sees, and a state what she does not.
pub fn game(game: &Game, only: Option<&[State]>, show_sink: bool) -> String {
    graph(game, only, show_sink, vocabulary(game).is_none() || tell::priorities_matter(game))
}

/// What the drawing of a game leaves out.
pub(crate) fn game_omission(game: &Game) -> Option<&'static str> {
    game.has_chance().then_some("The drawing has no probabilities: an arrow may stand for chance or for Player 2.")
}

/// The whole [`game`], with a comment on what it leaves out.
pub(crate) fn game_with_note(whole: &Game) -> String {
    game(whole, None, false) + &game_omission(whole).map_or(String::new(), |note| format!("// {note}\n"))
}

/// [`game`] with priorities only where they play a part.
pub fn plain_game(game: &Game, only: &[State], show_sink: bool) -> String {
    graph(game, Some(only), show_sink, tell::priorities_matter(game))
}

fn graph(game: &Game, only: Option<&[State]>, show_sink: bool, show_priorities: bool) -> String {
    let model = vocabulary(game);
    let is_hiding = model.is_some_and(|model| model.variables().iter().any(|variable| !variable.seen));
    let mut states = only.map_or_else(|| game.states().collect(), <[State]>::to_vec);
    let show_sink = show_sink && game.is_totalized() && states.iter().any(|&state| game.missing_count_at(state) > 0);
    states.extend(show_sink.then_some(State::SINK));
    let label = if only.is_some() { shortened } else { str::to_owned };
    let mut out = String::from(HEAD);
    let boxes = game.split(states.iter().copied());
    let seen: Vec<_> = boxes.iter().filter(|_| is_hiding).map(|members| game.observation(members[0])).collect();
    // In a part of the game, a long list of observables is cut to those that differ there.
    let sights = match model.filter(|model| only.is_some() && model.sensors().len() > MOST_OBSERVABLES) {
        Some(_) => tell::cues(game, &seen, 0),
        None => seen.iter().map(|&seen| tell::observation(game, seen, 0)).collect(),
    };
    for (cluster, members) in boxes.iter().enumerate() {
        let sight = sights.get(cluster).map(|sight| format!("sees {sight}"));
        let priority = show_priorities.then(|| format!("priority {}", game.written_priority(members[0])));
        let title = wrapped(game, &sight.into_iter().chain(priority).collect::<Vec<_>>().join(", "));
        put!(out, "  subgraph cluster{cluster} {{\n    style=\"dashed,rounded\"; label={title}\n");
        for &state in members {
            let (id, safe, target) = (node(game, state), game.is_safe(state), game.is_target(state));
            let class =
                [(target, " target"), (!safe, " unsafe")].map(|(is, class)| if is { class } else { "" }).concat();
            let name = model.map_or_else(|| label(game.name(state)), |model| unseen(game, model, state));
            put!(out, "    s{id} [id=s{id}, class=\"state{class}\", label={}", wrapped(game, &name));
            if model.is_some() && safe {
                out.push_str(", shape=box, style=rounded, margin=\"0.2,0.06\"");
            }
            put!(
                out,
                "{}{}]\n",
                if safe { "" } else { ", shape=octagon" },
                if target { ", peripheries=2" } else { "" }
            );
        }
        out.push_str("  }\n");
    }
    let shown = |state: &State| states.binary_search(state).is_ok();
    game.initial().iter().filter(|state| shown(state)).for_each(|&state| start_arrow(&mut out, node(game, state), ""));
    for &from in states.iter().filter(|&&state| state != State::SINK) {
        let missing = show_sink.then(|| game.missing_actions(from)).into_iter().flatten();
        let steps = game.moves(from).iter().copied().chain(missing.map(|action| (action, State::SINK)));
        let edge = |(action, to): (Action, State)| (node(game, to), label(game.action_name(action)));
        let most = if only.is_some() { 5 } else { usize::MAX };
        merged_edges(&mut out, node(game, from), steps.filter(|step| shown(&step.1)).map(edge), most);
    }
    out + "}\n"
}

/// The controller: a state shows its action, and an edge the observations that take it.
pub fn controller(game: &Game, controller: &Controller) -> String {
    let mut out = String::from(HEAD);
    for (id, state) in controller.states.iter().enumerate() {
        machine_state(&mut out, game, id, state.action.map(|action| game.action_name(action)));
        merged_edges(&mut out, id, cued(game, &state.next).into_iter(), usize::MAX);
    }
    machine_end(out, game, &controller.start)
}

/// The same for a machine that draws: a state shows its actions, and where it has several, so do its edges.
pub fn randomised_controller(game: &Game, controller: &RandomisedController) -> String {
    let mut out = String::from(HEAD);
    for (id, draws) in controller.states.iter().enumerate() {
        let names: Vec<_> = draws.iter().map(|draw| game.action_name(draw.action)).collect();
        machine_state(&mut out, game, id, Some(&*names.join(" | ")).filter(|_| !draws.is_empty()));
        let edges = draws.iter().zip(&names).flat_map(|(draw, name)| {
            let drawn = if draws.len() > 1 { format!("{name}: ") } else { String::new() };
            cued(game, &draw.next)
                .into_iter()
                .map(move |(to, cue)| (to, (drawn.clone() + &cue).trim_end_matches(": ").to_owned()))
        });
        merged_edges(&mut out, id, edges, usize::MAX);
    }
    machine_end(out, game, &controller.start)
}

/// Each edge's state with its label. In a model that is only what tells it from the others.
fn cued(game: &Game, edges: &[(Observation, usize)]) -> Vec<(usize, String)> {
    match edges {
        _ if Temporal::of(game).is_some() => {
            tell::edges::cases(game, edges).into_iter().map(|(to, cases)| (to, cases.join(" or "))).collect()
        }
        [(_, to), ..] if vocabulary(game).is_some() && edges.iter().all(|edge| edge.1 == *to) => {
            vec![(*to, String::new())]
        }
        _ => {
            let cues = tell::cues(game, &edges.iter().map(|edge| edge.0).collect::<Vec<_>>(), 3);
            edges.iter().map(|edge| edge.1).zip(cues).collect()
        }
    }
}

fn machine_state(out: &mut String, game: &Game, id: usize, plays: Option<&str>) {
    // The controller behind a value does not win every play that ends.
    let has_value = Measure::of(game).is_some_and(|measure| !measure.is_almost_sure_winning());
    let (text, class, rings) =
        plays.map_or((if has_value { "ended" } else { "won" }, "state target", 2), |text| (text, "state", 1));
    // Under a formula the table names these states, as her memory.
    let memory = plays.and(Temporal::of(game)).map_or(String::new(), |_| format!("{}: ", id + 1));
    let label = quoted(&(memory + text));
    put!(*out, "  s{id} [id=s{id}, class=\"{class}\", shape=box, style=rounded, peripheries={rings}, label={label}]\n");
}

fn machine_end(mut out: String, game: &Game, start: &[(Observation, usize)]) -> String {
    let starts = by_node(cued(game, start));
    starts.into_iter().for_each(|(state, labels)| start_arrow(&mut out, state, &labels.join(", ")));
    out + "}\n"
}

/// The knowledge game. Player 1 wins the rounded green positions, and Player 2 the square red ones.
/// One that the solve has not explored is dashed.
pub fn knowledge(game: &Game, graph: &KnowledgeGame, solution: &Solution, show_sink: bool) -> String {
    let verdicts = graph.positions.iter().map(|at| solution.verdict_with(game, &at.knowledge, at.left_safe));
    coloured(game, graph, &verdicts.collect::<Vec<_>>(), show_sink)
}

/// The same with a verdict for each position.
pub(crate) fn coloured(game: &Game, graph: &KnowledgeGame, verdicts: &[Verdict], show_sink: bool) -> String {
    let shown = |place: usize| show_sink || graph.positions[place].knowledge != [State::SINK];
    let mut out = String::from(HEAD);
    for (id, position) in graph.positions.iter().enumerate().filter(|&(id, _)| shown(id)) {
        let (class, style, mark) = match verdicts[id] {
            Verdict::Won => ("won", "\"rounded,filled\", fillcolor=\"#dcf0e2\"", "✓"),
            Verdict::Lost => ("lost", "filled, fillcolor=\"#f9e0dc\"", "✗"),
            Verdict::Unknown => ("unknown", "dashed", "?"),
        };
        let label = wrapped(game, &format!("{mark} {}", tell::knowledge(game, &position.knowledge, 6)));
        put!(out, "  s{id} [id=s{id}, class=\"state {class}\", shape=box, style={style}, label={label}]\n");
        let steps = position.moves.iter().flat_map(|(action, places)| places.iter().map(move |&to| (to, *action)));
        let edges = steps.filter(|step| shown(step.0)).map(|(to, action)| (to, game.action_name(action).to_owned()));
        merged_edges(&mut out, id, edges, 5);
    }
    (0..graph.initial).for_each(|id| start_arrow(&mut out, id, ""));
    out + "}\n"
}

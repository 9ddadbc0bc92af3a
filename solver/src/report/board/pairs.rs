//! `draw` lines for a model whose names pair up as coordinates.

use rustc_hash::FxHashSet;

use crate::game::Game;
use crate::language::vocabulary;
use crate::language::vocabulary::Type;
use crate::language::vocabulary::Vocabulary;
use crate::report::phrases::put;

const AXES: [(&str, &str); 6] =
    [("x", "y"), ("X", "Y"), ("column", "row"), ("col", "row"), ("Col", "Row"), ("COL", "ROW")];
const MOVERS: [&str; 6] = ["🤖", "👾", "🐈", "🐕", "🦊", "🐢"];
const LANDMARKS: [&str; 5] = ["🔶", "🟦", "🟢", "⭐", "🔺"];
/// A constant with one of these in its name measures the grid, and is no place on it.
const MEASURES: [&str; 8] = ["min", "max", "size", "dim", "len", "bound", "num", "step"];
const MOST_LANDMARKS: usize = 200;
/// So many of the other numbers, such as the fuel, are written above the grid.
const MOST_GAUGES: usize = 2;

/// The names that differ only in an axis, each pair with what they share.
fn paired<'a>(names: &[&'a str]) -> Vec<(&'a str, &'a str, String)> {
    let mut free: FxHashSet<_> = names.iter().copied().collect();
    let mut pairs = Vec::new();
    for &name in names {
        let places = AXES.iter().flat_map(|&(x, y)| name.rmatch_indices(x).map(move |(at, _)| (at, x, y)));
        let mut others = places.map(|(at, x, y)| (&name[..at], y, &name[at + x.len()..]));
        let found =
            others.find_map(|(head, y, tail)| Some((*free.get(&*[head, y, tail].concat())?, [head, tail].concat())));
        if let Some((other, stem)) = found.filter(|_| free.contains(name)) {
            free.remove(name);
            free.remove(other);
            pairs.push((name, other, stem));
        }
    }
    pairs
}

/// The values of two variables, if they are the same in all of TARGET.
fn goal_square(game: &Game, model: &dyn Vocabulary, x: &str, y: &str) -> Option<(i64, i64)> {
    let index = |name: &str| model.variables().iter().position(|variable| variable.name == name);
    let (x, y) = (index(x)?, index(y)?);
    let targets = game.states().filter(|&state| game.is_target(state));
    let mut squares = targets.map(|state| (model.value(state, x), model.value(state, y)));
    squares.next().filter(|first| squares.all(|square| square == *first))
}

/// Lines that draw each pair of variables such as `ax` and `ay`, each such pair of constants and the goal, under a key.
/// `None` if the model has a board already, or arrays whose grids those lines would hide, or no variables pair up.
pub fn suggested_drawing(game: &Game) -> Option<String> {
    let model = vocabulary(game).filter(|model| model.arrays().is_empty())?;
    let numbers = model.variables().iter().filter(|variable| variable.kind == Type::Int);
    let numbers: Vec<_> = numbers.map(|variable| &*variable.name).collect();
    let mut movers = paired(&numbers);
    let is_alone = |name: &&&str| movers.iter().all(|pair| ![pair.0, pair.1].contains(name));
    let gauges: Vec<_> = numbers.iter().filter(is_alone).take(MOST_GAUGES).collect();
    let variable = |name: &str| model.variables().iter().find(|variable| variable.name == name);
    // What she sees is usually herself.
    movers.sort_by_key(|pair| variable(pair.0).is_some_and(|variable| !variable.seen));
    movers.truncate(MOVERS.len());
    let least = |name: &str| Some(variable(name)?.range?.0);
    let left = movers.iter().filter_map(|pair| least(pair.0)).min().filter(|_| model.marker().is_none())?;
    let top = movers.iter().filter_map(|pair| least(pair.1)).min()?;

    let is_place = |name: &&str| !MEASURES.iter().any(|measure| name.to_lowercase().contains(measure));
    let constants = model.constants().iter().filter(|constant| constant.kind == Type::Int);
    let landmarks = paired(&constants.map(|constant| &*constant.name).filter(is_place).collect::<Vec<_>>());
    let (mut lines, mut kinds) = (String::from("// The board.\n"), Vec::new());
    for (x, y, stem) in landmarks.iter().take(MOST_LANDMARKS) {
        let kind = stem.trim_matches(|c: char| c.is_ascii_digit() || c == '_');
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
        // A bare `X` and `Y` are the size of the grid.
        if let Some((mark, _)) = LANDMARKS.iter().zip(&kinds).find(|pair| *pair.1 == kind && !kind.is_empty()) {
            put!(lines, "draw \"{mark}\" at ({x}, {y});\n");
        }
    }
    let mut key = Vec::new();
    if let Some((x, y)) = goal_square(game, model, movers[0].0, movers[0].1) {
        put!(lines, "draw \"🏁\" at ({x}, {y}); // the goal, with the present constants\n");
        key.push("🏁 goal".to_owned());
    }
    for ((x, y, _), mark) in movers.iter().zip(MOVERS) {
        put!(lines, "draw \"{mark}\" at ({x}, {y});\n");
        key.push(format!("{mark} {x},{y}"));
    }
    key.extend(
        LANDMARKS.iter().zip(kinds).filter(|pair| !pair.1.is_empty()).map(|(mark, kind)| format!("{mark} {kind}")),
    );
    put!(lines, "draw \"{}\" at ({left}, {});\n", key.join(" · "), top.saturating_sub(1));
    for (name, above) in gauges.iter().zip(2..) {
        put!(lines, "draw \"{name} {{{name}}}\" at ({left}, {});\n", top.saturating_sub(above));
    }
    Some(lines)
}

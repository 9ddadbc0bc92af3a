use alpaga::language::{Reading, read};
use alpaga::model::Model;
use alpaga::{Diagnostic, Game, ParseError, Parsed};

pub use crate::fixes::fixed;

pub const FOX: &str = "\
// A fox moves to a neighbouring hole each night. She looks into one hole a day.
game

const int N = 5;

module field
  hole : [1..N] init any;
  caught : bool init false;

  for h in 1..N [look(h)] hole = h -> (caught' = true);
  for h in 1..N, step in {-1, 1}
    [look(h)] hole != h & hole + step >= 1 & hole + step <= N -> (hole' = hole + step);
endmodule

objective F caught;

for h in 1..N draw \"o\" at (h, 2);
draw \"🦊\" at (hole, 1) if !caught;
";

pub const LAMP: &str = "\
pomdp

const int TOP;
const double p = 0.5; // of sticking

observables level endobservables
observable \"lit\" = level > 0 & bulb = good;

formula full = level = TOP;
label \"bright\" = full & \"lit\";

module lamp
  level : [0..TOP];
  bulb : {good, blown} init any;

  [up] !full -> p : true + 1 - p : (level' = level + 1);
  [swap] true -> (bulb' = good);
endmodule
";

/// It has each form that comes with arrays.
pub const SHELVES: &str = include_str!("../../../fuzz/seeds/shelves.gim");

pub fn reading(constants: &str, objective: Option<&str>) -> Reading {
    let mut reading = Reading::default();
    let pairs = constants.split(',').filter_map(|pair| pair.split_once('='));
    reading.constants = pairs.map(|(name, value)| (name.to_owned(), value.to_owned())).collect();
    reading.objective = objective.map(str::to_owned);
    reading
}

pub fn read_with(text: &str, constants: &str, objective: &str) -> Result<Parsed, ParseError> {
    read(text, &reading(constants, Some(objective)))
}

/// A model with these statements in a module, after `x : [0..3];` and `b : bool;`, and these after the module.
pub fn small(inside: &str, after: &str) -> String {
    format!("pomdp\nmodule m\n  x : [0..3];\n  b : bool;\n  {inside}\nendmodule\n{after}\n")
}

pub fn model(game: &Game) -> &Model {
    Model::of(game).expect("the game comes from a model")
}

pub fn names(game: &Game) -> Vec<String> {
    game.names(&game.states().collect::<Vec<_>>())
}

pub fn actions(game: &Game) -> Vec<&str> {
    game.actions().map(|action| game.action_name(action)).collect()
}

pub fn successors(game: &Game, state: &str, action: &str) -> Vec<String> {
    game.names(&game.successors(game.state(state).unwrap(), game.action(action).unwrap()).collect::<Vec<_>>())
}

pub fn errors(text: &str) -> Vec<Diagnostic> {
    let error = alpaga::parse(text).err().unwrap_or_else(|| panic!("no error in {text}"));
    assert!(!error.over_limit, "{error}");
    error.errors().cloned().collect()
}

pub fn warnings(text: &str) -> Vec<String> {
    alpaga::parse(text)
        .unwrap_or_else(|error| panic!("{error}"))
        .warnings
        .iter()
        .map(Diagnostic::full_message)
        .collect()
}

pub fn joined(count: usize, between: &str, item: impl FnMut(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(between)
}

use alpaga::families::generate;
use alpaga::language::Reading;
use alpaga::{Action, Game, Options, ParseError, Parsed, Settings, Solution, State, Strategy, Variant, write};
use proptest::prelude::{ProptestConfig, Strategy as _, any, prop_oneof};
use proptest::test_runner::RngSeed;

use crate::oracle::Cell;

pub const VARIANTS: [Variant; 2] = [Variant::Enumerative, Variant::Bdd];

/// She must peek before she can pick the box with the key.
pub const BOXES: &str = "\
ALPHABET : peek, openA, openB
STATES : inA, inB, sawA, sawB, key, trap
INIT : inA, inB
SAFE : inA, inB, sawA, sawB, key
TARGET :
TRANS :
inA, sawA, peek
inB, sawB, peek
inA, key, openA
inA, trap, openB
inB, trap, openA
inB, key, openB
sawA, key, openA
sawB, key, openB
key, inA, peek
key, inB, peek
OBS :
inA, inB : 1
sawA : 1
sawB : 1
key : 0
trap : 1
";

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2009), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn game(text: &str) -> Game {
    alpaga::parse(text).unwrap_or_else(|error| panic!("{error}")).game
}

pub fn read(text: &str, totalize: bool) -> Result<Parsed, ParseError> {
    let mut reading = Reading::default();
    reading.totalize = totalize;
    alpaga::language::read(text, &reading)
}

pub fn family(description: &str) -> Game {
    generate(description).unwrap()
}

/// Small games of three kinds: with every oddity, dense with many priorities, and without totalization.
pub fn games() -> impl proptest::strategy::Strategy<Value = Game> {
    let small = any::<u32>().prop_map(|seed| family(&format!("small {seed}")));
    let uniform = (4..30, 1..7, 1..9, any::<u32>())
        .prop_map(|(states, size, priorities, seed)| family(&format!("uniform {states} {size} {priorities} {seed}")));
    let partial = small.clone().prop_map(|game| read(&write::gii(&game), false).unwrap().game);
    prop_oneof![3 => small, 2 => uniform, 1 => partial]
}

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub fn solved(game: &Game) -> Solution {
    solved_with(game, |_| {})
}

pub fn solved_with(game: &Game, change: impl FnOnce(&mut Options)) -> Solution {
    alpaga::solve(game, &options(change), &mut ()).unwrap()
}

pub fn states(game: &Game, names: &str) -> Vec<State> {
    let mut states: Vec<_> = names.split_whitespace().map(|name| game.state(name).unwrap()).collect();
    states.sort();
    states
}

pub fn table(game: &Game, rows: &[(u32, &str, &str)]) -> Strategy {
    Strategy::new(rows.iter().map(|&(rank, action, cell)| (rank, game.action(action).unwrap(), states(game, cell))))
}

pub fn is_subset(small: &[State], large: &[State]) -> bool {
    small.iter().all(|state| large.contains(state))
}

pub fn subsets(states: &[State]) -> Vec<Cell> {
    let subset = |mask: usize| (0..states.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| states[bit]).collect();
    (1..1 << states.len()).map(subset).collect()
}

pub fn all_cells(game: &Game) -> Vec<Cell> {
    game.observations().flat_map(|observation| subsets(game.members(observation))).collect()
}

pub fn maximal(cells: &[Cell]) -> Vec<Cell> {
    let is_maximal = |cell: &&Cell| !cells.iter().any(|other| other != *cell && is_subset(cell, other));
    let mut kept: Vec<_> = cells.iter().filter(is_maximal).cloned().collect();
    kept.sort();
    kept
}

pub fn cells_of(solution: &Solution) -> Vec<Cell> {
    solution.winning_cells().iter().map(<[State]>::to_vec).collect()
}

/// The actions of all rows of least rank that contain the cell.
pub fn tied_actions(table: &Strategy, cell: &[State]) -> Vec<Action> {
    let rows: Vec<_> = table.rows().filter(|row| is_subset(cell, row.cell)).collect();
    let least = rows.iter().map(|row| row.rank).min();
    rows.iter().filter(|row| Some(row.rank) == least).map(|row| row.action).collect()
}

/// Options as in `const=N=3 win=sure all-cells`.
pub fn settings(options: &str) -> Settings {
    let mut settings = Settings::default();
    for (name, value) in options.split_whitespace().map(|option| option.split_once('=').unwrap_or((option, ""))) {
        settings.set(name, value).unwrap();
    }
    settings
}

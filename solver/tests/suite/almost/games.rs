//! The games of these tests, and short ways to solve them.

use std::sync::Arc;

use alpaga::driver::Run;
use alpaga::{EngineKind, Game, GameBuilder, Question, Solution, Winning};
use fastrand::Rng;

pub const ENGINES: [EngineKind; 2] = [EngineKind::Antichain, EngineKind::Explicit];

/// Player 2 hides a coin anew after each wrong guess. Only drawing her guess at random finds it.
pub const PENNIES: &str = "\
ALPHABET : heads, tails
STATES : h, t, won
INIT : h, t
SAFE : h, t, won
TARGET : won
TRANS :
h, won, heads
t, won, tails
h, h, tails
h, t, tails
t, h, heads
t, t, heads
OBS :
h, t : 1
won : 1
";

/// A bomb's wire is red or blue. A test tells which once in four times, or, if it is `NOISY`, only hints at it.
pub const BOMB: &str = "\
pomdp
const bool NOISY = false;
observables reading endobservables
module bomb
  wire : {red, blue} init any;
  reading : {blank, reddish, bluish} init blank;
  fate : [0..2] init 0;
  [test] !NOISY -> 0.75 : true + 0.25 : (reading' = wire = red ? reddish : bluish);
  [test] NOISY -> (wire = red ? 0.9 : 0.1) : (reading' = reddish) + (wire = red ? 0.1 : 0.9) : (reading' = bluish);
  for w in {red, blue} [cut(w)] true -> (fate' = wire = w ? 1 : 2);
endmodule
objective fate != 2 U fate = 1;
";

/// A small game in which both Player 2 and chance move, with every oddity that the objective allows.
pub fn random(seed: u64) -> Game {
    with_priorities(seed, [&[1][..], &[0], &[0, 1], &[0, 1, 1], &[0, 2, 3, 7]][seed as usize % 5])
}

pub fn with_priorities(seed: u64, priorities: &[u32]) -> Game {
    let (mut rng, mut builder) = (Rng::with_seed(seed), GameBuilder::new());
    let actions: Vec<_> = (0..rng.u32(1..4)).map(|index| builder.action(&format!("a{index}"))).collect();
    let mut states = Vec::new();
    for _ in 0..rng.u32(1..5) {
        let observation = builder.observation(priorities[rng.u32(..priorities.len() as u32) as usize]);
        (0..rng.u32(1..5)).for_each(|_| states.push(builder.state(&format!("s{}", states.len()), observation)));
    }
    let any = |rng: &mut Rng| states[rng.u32(..states.len() as u32) as usize];
    let [targets, unsafes, gaps] = [0, 0, 0].map(|_| [0.0, 0.05, 0.2][rng.u32(..3) as usize]);
    let [choices, successors] = [0, 0].map(|_| rng.u32(1..4));
    for &state in &states {
        builder.target(state, rng.f64() < 1.5 * targets).safe(state, rng.f64() >= unsafes);
        for &action in &actions {
            for _ in 0..if rng.f64() < gaps { 0 } else { rng.u32(1..=choices) } {
                let count = rng.u32(1..=successors);
                let next: Vec<_> = (0..count).map(|_| (any(&mut rng), 1.0 / f64::from(count))).collect();
                builder.choice(state, action, next);
            }
        }
    }
    (0..rng.u32(1..3)).for_each(|_| _ = builder.initial(any(&mut rng)));
    builder.totalize(rng.u32(..5) > 0);
    builder.build().unwrap()
}

pub fn question(engine: EngineKind, random_opponent: bool, from_init: bool) -> Question {
    let mut question = Question::default();
    (question.winning, question.engine, question.random_opponent) = (Winning::Almost, Some(engine), random_opponent);
    question.options.from_init = from_init;
    question
}

pub fn solved(game: &Game, engine: EngineKind, random_opponent: bool, from_init: bool) -> Solution {
    alpaga::answer(game, &question(engine, random_opponent, from_init), &mut ()).unwrap()
}

/// A solved run, with options as `name=value` between blanks.
pub fn run(text: &str, options: &str) -> (Run, Arc<Solution>) {
    let mut run = Run::read(text, &crate::support::settings(options), &mut ()).unwrap();
    let solution = run.solve(&mut ()).unwrap();
    (run, solution)
}

/// From some round on she must always call the coin right. She could if she saw it, and blind she cannot surely.
pub const BLIND_CO_BUCHI: &str = "\
ALPHABET : heads, tails
STATES : h, t, hit, miss
INIT : h, t
TRANS :
h, hit, heads
h, miss, tails
t, miss, heads
t, hit, tails
hit, h, heads
hit, t, heads
miss, h, heads
miss, t, heads
OBS :
h, t : 2
hit : 2
miss : 1
";

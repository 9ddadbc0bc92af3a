//! Seeded random games through all engines and the checkers of both verdicts.

use alpaga::driver::{Finding, Run, Settings};
use alpaga::{Check, EngineKind, Stop, Winning, write};

use super::{ENGINES, answered, parity_game, question};
use crate::almost::games::{PENNIES, random, with_priorities};
use crate::support::*;

/// The engines must agree, and the checker for their verdict must accept each one's strategy. The search takes part
/// where it decides the objective.
fn wins_surely(seed: u64) -> bool {
    let size = |least: u64, count: u64| least + seed / 8 % count;
    let game = match seed % 8 {
        0 | 1 => family(&format!("small {seed}")),
        2 => crate::support::read(&write::gii(&family(&format!("small {seed}"))), false).unwrap().game,
        3 => parity_game(size(2, 39) as u32, size(1, 41) as u32, seed),
        // One priority, and so reachability or safety.
        4 => with_priorities(seed, &[(seed / 8 % 2) as u32]),
        _ => family(&format!("uniform {} {} {} {seed}", size(4, 17), size(1, 5), size(1, 7))),
    };
    let solutions = [false, true].map(|from_init| ENGINES.map(|engine| answered(&game, engine, from_init)));
    let first = &solutions[0][0];
    let searched = alpaga::answer(&game, &question(Some(EngineKind::Search), true), &mut ());
    assert!(searched.as_ref().err().is_none_or(|stop| *stop == Stop::BeyondSearch), "seed {seed}");
    for solution in solutions.as_flattened().iter().chain(&searched) {
        let asked = solution.question();
        assert_eq!(solution.initial_winning(), first.initial_winning(), "seed {seed}, {asked:?}");
        assert!(asked.options.from_init || solution.winning_cells() == first.winning_cells(), "seed {seed}, {asked:?}");
        let holds = if solution.initial_winning() {
            matches!(alpaga::check(&game, solution.strategy(), 100_000, &mut ()), Ok(Check::Wins(_)))
        } else {
            alpaga::refute(&game, solution, 100_000, &mut ()) == Ok(true)
        };
        assert!(holds, "seed {seed}, {asked:?}");
    }
    first.initial_winning()
}

/// The same with probability 1. `run` lends its settings to the game.
fn wins_almost_surely(seed: u64, run: &mut Run) -> bool {
    run.game = random(seed).into();
    let solutions = ENGINES.map(|engine| {
        let mut question = question(engine, (seed / 8).is_multiple_of(2));
        (question.winning, question.random_opponent) = (Winning::Almost, seed.is_multiple_of(3));
        let mut run = run.asking(question);
        assert_eq!(run.evidence(&mut ()).unwrap().finding, Finding::Holds, "seed {seed}, {question:?}");
        run.solve(&mut ()).unwrap()
    });
    for solution in &solutions {
        assert_eq!(solution.initial_winning(), solutions[0].initial_winning(), "seed {seed}");
        assert!(
            solution.options().from_init || solution.winning_cells() == solutions[0].winning_cells(),
            "seed {seed}"
        );
    }
    solutions[0].initial_winning()
}

/// How many games are lost and won, surely and then with probability 1.
fn tally(games: u64) -> [[u64; 2]; 2] {
    let (mut run, mut tally) = (Run::read(PENNIES, &Settings::default(), &mut ()).unwrap(), [[0; 2]; 2]);
    for seed in 0..games {
        let is_almost = seed % 8 >= 6;
        let wins = if is_almost { wins_almost_surely(seed, &mut run) } else { wins_surely(seed) };
        tally[usize::from(is_almost)][usize::from(wins)] += 1;
    }
    tally
}

#[test]
fn random_games_pass_through_all_engines_and_both_checkers() {
    let tally = tally(1000);
    assert!(tally.as_flattened().iter().all(|&games| games > 50), "{tally:?} tests one checker too little");
}

#[test]
#[ignore = "takes minutes: cargo test --release -p alpaga --test suite a_million_random -- --ignored --nocapture"]
fn a_million_random_games_pass_through_all_engines_and_both_checkers() {
    println!("lost and won, surely and with probability 1: {:?}", tally(1_000_000));
}

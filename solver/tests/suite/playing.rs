use std::sync::Arc;

use alpaga::{Game, IllegalMove, Loop, Outcome, Role, Simulator};

use crate::support::*;

fn simulator(game: &Game, role: Role, seed: u64) -> Simulator {
    Simulator::new(Arc::new(game.clone()), Arc::new(solved(game)), role, game.initial(), seed)
}

#[test]
fn player_2_picks_observations_and_closes_a_loop() {
    let game = game(BOXES);
    let mut play = simulator(&game, Role::Player2, 0);
    assert_eq!(play.current().unwrap().action, game.action("peek"));
    assert_eq!(play.choices(), [states(&game, "sawA"), states(&game, "sawB")]);
    assert_eq!(play.observe(2), Err(IllegalMove::NoSuchChoice));
    assert_eq!(play.play(game.action("peek").unwrap()), Err(IllegalMove::WrongRole));
    play.observe(1).unwrap();
    assert_eq!(play.current().unwrap().action, game.action("openB"));
    play.observe(0).unwrap();
    assert_eq!(play.closed_loop(), None);
    play.observe(0).unwrap();
    assert_eq!(play.closed_loop(), Some(Loop { start: 0, priority: 0, wins: true }));
    play.undo();
    assert_eq!(play.current().unwrap().knowledge, states(&game, "key"));
    play.rewind(0);
    assert!(play.rounds().len() == 1 && !play.can_undo());
}

#[test]
fn player_2_picks_the_first_observation_when_init_meets_several() {
    let game = game(&BOXES.replace("INIT : inA, inB", "INIT : inA, key"));
    let mut play = simulator(&game, Role::Player2, 0);
    assert_eq!((play.current(), play.choices().len()), (None, 2));
    play.observe(1).unwrap();
    assert!(play.can_undo());
    play.undo();
    assert_eq!(play.current(), None);
}

#[test]
fn a_seed_fixes_the_random_play() {
    let game = game(BOXES);
    let rounds = |seed| {
        let mut play = simulator(&game, Role::Player2, seed);
        (0..40).for_each(|_| play.observe_at_random().unwrap());
        play.rounds().to_vec()
    };
    assert_eq!(rounds(1), rounds(1));
    assert_ne!(rounds(1), rounds(2));
}

#[test]
fn player_1_is_told_when_she_throws_the_win_away() {
    let game = game(BOXES);
    let mut play = simulator(&game, Role::Player1, 0);
    assert_eq!(play.hint(), game.action("peek"));
    play.play(game.action("openA").unwrap()).unwrap();
    assert_eq!((play.mistake(), play.outcome(), play.hint()), (Some(0), Some(Outcome::Unsafe), None));
    assert_eq!(play.play(game.action("peek").unwrap()), Err(IllegalMove::Over));
    play.undo();
    assert_eq!((play.mistake(), play.outcome()), (None, None));
}

#[test]
fn the_hints_reach_the_target_against_the_worst_observations() {
    let mut play = simulator(&family("fox 6"), Role::Player1, 0);
    while let Some(action) = play.hint() {
        play.play(action).unwrap();
    }
    assert_eq!((play.outcome(), play.rounds().len() - 1), (Some(Outcome::Target), 2 * 6 - 4));
}

#[test]
fn an_action_that_leads_nowhere_ends_the_play_and_can_be_undone() {
    let game = crate::support::read(BOXES, false).unwrap().game;
    let mut play = simulator(&game, Role::Player1, 0);
    (0..2).for_each(|_| play.play(game.action("peek").unwrap()).unwrap());
    assert_eq!(play.outcome(), Some(Outcome::NoSuccessor));
    play.undo();
    assert_eq!((play.outcome(), play.rounds().len()), (None, 2));
}

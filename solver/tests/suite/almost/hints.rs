//! To follow the hints wins with probability 1.

use std::sync::Arc;

use alpaga::{Game, Outcome, Role, Simulator, Solution};

use super::games::{ENGINES, PENNIES, random, run, solved, with_priorities};

/// Follows the hints for at most that many rounds.
fn followed(game: &Arc<Game>, solution: &Arc<Solution>, seed: u64, rounds: usize) -> Simulator {
    let mut play = Simulator::new(game.clone(), solution.clone(), Role::Player1, game.initial(), seed);
    while let Some(hint) = play.hint().filter(|_| play.outcome().is_none() && play.rounds().len() < rounds) {
        assert!(play.allowed().contains(&hint), "seed {seed}");
        play.play(hint).unwrap();
    }
    play
}

#[test]
fn the_hints_soon_reach_the_target_in_the_gallerys_games() {
    let games = [
        (include_str!("../../../../static/games/rover.gim"), 25),
        (include_str!("../../../../static/games/ice.gim"), 15),
        (include_str!("../../../../static/games/corridor.gim"), 5),
        (PENNIES, 5),
    ];
    for (text, most_on_average) in games {
        let (run, solution) = run(text, "win=almost");
        let plays: Vec<_> = (0..50).map(|seed| followed(&run.game, &solution, seed, 200)).collect();
        assert!(plays.iter().all(|play| play.outcome() == Some(Outcome::Target)), "{text}");
        let rounds: usize = plays.iter().map(|play| play.rounds().len()).sum();
        assert!(rounds < most_on_average * plays.len(), "{rounds} rounds in\n{text}");
    }
}

#[test]
fn a_hint_takes_a_win_that_is_at_hand() {
    let text = "mdp module m x : [0..3];
        [around] true -> (x' = min(x + 1, 3)); [across] true -> (x' = 3); endmodule objective F x = 3;";
    let (run, solution) = run(text, "");
    assert_eq!(followed(&run.game, &solution, 0, 10).rounds()[0].action, run.game.action("across"));
}

#[test]
fn the_hints_lead_down_a_path_on_which_drawing_would_take_for_ever() {
    let text = "mdp module m x : [0..60];
        [back] true -> (x' = 0); [on] true -> 0.5 : (x' = min(x + 1, 60)) + 0.5 : true; endmodule objective F x = 60;";
    let (run, solution) = run(text, "");
    for seed in 0..5 {
        assert_eq!(followed(&run.game, &solution, seed, 3000).outcome(), Some(Outcome::Target), "seed {seed}");
    }
}

#[test]
fn the_hints_win_any_game_that_she_wins() {
    let (mut reached, mut endless) = (0, 0);
    for seed in 0..1500 {
        let game = Arc::new(if seed % 2 == 0 { with_priorities(seed, &[1]) } else { random(seed) });
        let solution = Arc::new(solved(&game, ENGINES[seed as usize / 2 % 2], seed % 3 == 0, true));
        if !solution.initial_winning() {
            continue;
        }
        let play = followed(&game, &solution, seed, 200);
        if let Some(outcome) = play.outcome() {
            assert!(outcome.is_win(), "seed {seed}");
            reached += usize::from(play.rounds().len() > 2);
        } else {
            let least = play.rounds()[100..].iter().map(|round| game.cell_priority(&round.knowledge)).min();
            assert_eq!(least.map(|priority| priority % 2), Some(0), "seed {seed}");
            endless += 1;
        }
    }
    assert!(reached > 20 && endless > 20, "{reached} {endless}");
}

#[test]
fn a_play_that_goes_in_circles_comes_to_every_allowed_action() {
    let text = "mdp module m won : bool;
        [try] true -> 0.000000001 : (won' = true) + 0.999999999 : true; [wait] true -> true; endmodule objective F won;";
    let (run, solution) = run(text, "");
    let play = followed(&run.game, &solution, 0, 256);
    let waits = play.rounds().iter().filter(|round| round.action == run.game.action("wait")).count();
    assert!((10..64).contains(&waits), "{waits}");
}

#[test]
fn asking_for_a_hint_changes_nothing_in_the_play() {
    let (run, solution) = run(include_str!("../../../../static/games/ice.gim"), "");
    let hinted = followed(&run.game, &solution, 3, 200);
    let mut play = Simulator::new(run.game.clone(), solution, Role::Player1, run.game.initial(), 3);
    hinted.rounds().iter().filter_map(|round| round.action).for_each(|action| play.play(action).unwrap());
    assert_eq!(play.true_states(), hinted.true_states());
}

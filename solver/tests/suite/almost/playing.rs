use std::sync::Arc;

use alpaga::{Batch, Game, Outcome, Risk, Role, Seen, Shield, ShieldError, Simulator, Solution};
use fastrand::Rng;

use super::games::{BOMB, ENGINES, PENNIES, random, run, solved};
use super::oracle;
use crate::support::{self, BOXES};

fn simulator(game: &Arc<Game>, solution: &Arc<Solution>, role: Role, seed: u64) -> Simulator {
    Simulator::new(game.clone(), solution.clone(), role, game.initial(), seed)
}

fn assert_states_are_a_path(play: &Simulator) {
    let (game, states) = (play.game(), play.true_states());
    assert!(play.rounds().iter().zip(&states).all(|(round, state)| round.knowledge.contains(state)));
    for (round, pair) in play.rounds().iter().zip(states.windows(2)) {
        assert!(game.successors(pair[0], round.action.unwrap()).any(|to| to == pair[1]));
    }
}

#[test]
fn the_true_states_are_a_path_whichever_observations_are_picked() {
    for seed in 0..600 {
        let (game, mut rng) = (Arc::new(random(seed)), Rng::with_seed(seed));
        for solution in [support::solved(&game), solved(&game, ENGINES[1], false, true)].map(Arc::new) {
            let mut play = simulator(&game, &solution, Role::Player2, seed);
            for _ in 0..12 {
                match rng.u32(..5) {
                    0 => play.undo(),
                    1 => _ = play.observe_at_random(),
                    _ => _ = play.observe(rng.usize(..play.choices().len().max(1))),
                }
                assert_states_are_a_path(&play);
                let action = play.current().and_then(|round| round.action);
                assert!(action.is_none_or(|action| play.allowed().contains(&action)), "seed {seed}");
            }
        }
    }
}

#[test]
fn player_1_is_told_the_truth_even_after_she_leaves_the_shield() {
    let mut gambles = 0;
    for seed in 0..1000 {
        let (game, mut rng) = (Arc::new(random(seed)), Rng::with_seed(seed));
        let (solution, won) = (Arc::new(solved(&game, ENGINES[1], false, true)), oracle::winners(&game, false, None));
        let mut play = simulator(&game, &solution, Role::Player1, seed);
        while play.outcome().is_none() && play.rounds().len() < 8 {
            let round = play.current().unwrap().clone();
            assert_eq!(round.winning, won.contains(&(round.knowledge.clone(), round.left_safe)), "seed {seed}");
            if round.winning {
                assert_eq!(play.allowed(), oracle::keeping(&game, &won, &round.knowledge), "seed {seed}");
                gambles += usize::from(play.gambled(play.rounds().len().wrapping_sub(2)));
            }
            for action in game.actions().filter(|_| round.winning) {
                assert_eq!(play.risk(action).is_none(), play.allowed().contains(&action), "seed {seed}");
                match play.risk(action) {
                    Some(Risk::Losing { knowledge }) => {
                        let left_safe = round.left_safe || !game.inside_safe(&knowledge);
                        assert!(!won.contains(&(knowledge, left_safe)), "seed {seed}");
                    }
                    Some(Risk::Hopeless { to, .. }) => assert!(!won.contains(&(vec![to], false)), "seed {seed}"),
                    _ => {}
                }
            }
            play.play(rng.choice(game.actions()).unwrap()).unwrap();
            assert_states_are_a_path(&play);
        }
    }
    assert!(gambles > 20, "{gambles}");
}

#[test]
fn in_a_lost_game_player_2_keeps_her_in_his_trap() {
    let (run, solution) = run(&PENNIES.replace("t, won, tails", "t, won, tails\nt, t, tails"), "win=almost");
    for seed in 0..20 {
        let mut play = simulator(&run.game, &solution, Role::Player1, seed);
        (0..30)
            .for_each(|round| play.play(run.game.actions().nth((seed as usize >> (round % 4)) % 2).unwrap()).unwrap());
        assert_eq!(play.true_states(), [run.game.state("t").unwrap(); 31]);
    }
}

#[test]
fn chance_follows_the_probabilities_and_a_seed_fixes_it() {
    let (run, solution) = run(BOMB, "");
    let test = run.game.action("test").unwrap();
    let tells = |role, seed| {
        let mut play = simulator(&run.game, &solution, role, seed);
        assert_eq!(play.allowed(), [test]);
        if role == Role::Player1 { play.play(test) } else { play.observe_at_random() }.unwrap();
        play.current().unwrap().knowledge.len() == 1
    };
    for role in [Role::Player1, Role::Player2] {
        let seeds = || (0..2000).filter(|&seed| tells(role, seed)).collect::<Vec<_>>();
        assert!((430..570).contains(&seeds().len()) && seeds() == seeds());
    }
}

#[test]
fn a_batch_counts_how_the_plays_ended_and_how_long_they_were() {
    let batch = |text: &str, options, seed| {
        let (run, solution) = run(text, options);
        Batch::run(&run.game, &solution, run.game.initial(), 1000, seed, &mut ()).unwrap()
    };
    let won = batch(BOMB, "", 1);
    assert_eq!((&won.endings[..], won.unfinished, won.guessed), (&[(Outcome::Target, 1000)][..], 0, 0));
    // Four tests until one tells, and then two actions until she draws the cut.
    let moves: usize = won.lengths.counts().iter().map(|(length, plays)| length * plays).sum();
    assert!((5600..6400).contains(&moves), "{moves}");
    let bars = won.lengths.bars(8);
    assert!(bars.len() <= 8 && bars.iter().map(|bar| bar.count).sum::<usize>() == 1000);
    assert!(won == batch(BOMB, "", 1) && won != batch(BOMB, "", 2));

    let lost = batch(BOMB, "const=NOISY=true", 1);
    assert!(lost.guessed == 1000 && lost.endings.len() == 2 && (450..550).contains(&lost.endings[0].1), "{lost:?}");
    let endless = batch(BOXES, "", 1);
    assert_eq!((endless.unfinished, endless.chart().1.range()), (1000, Some([3, 3, 3])));
}

#[test]
fn a_shield_follows_observed_values() {
    let (run, solution) = run(BOMB, "");
    let [test, cut_red] = ["test", "cut(red)"].map(|name| run.game.action(name).unwrap());
    let mut shield = Shield::new(run.game.clone(), solution).unwrap();
    assert_eq!((shield.allowed(), shield.knowledge().len()), (&[test][..], 2));
    assert_eq!(shield.step(test, Seen::Values(&[("reading", "blank")])).unwrap(), [test]);
    assert_eq!(shield.step(test, Seen::Values(&[])), Err(ShieldError::Ambiguous));
    assert!(matches!(shield.step(test, Seen::Values(&[("wire", "red")])), Err(ShieldError::Unknown { .. })));
    assert_eq!(shield.step(test, Seen::Values(&[("reading", "reddish")])).unwrap(), [test, cut_red]);
    assert_eq!(shield.step(test, Seen::Values(&[("reading", "bluish")])), Err(ShieldError::Impossible));
    assert!(shield.step(cut_red, Seen::Target).unwrap().is_empty() && shield.has_won());
    shield.reset();
    assert_eq!(shield.allowed(), [test]);

    for (options, error) in [("win=sure", ShieldError::NotAlmost), ("const=NOISY=true", ShieldError::NotWinning)] {
        let (run, solution) = self::run(BOMB, options);
        assert_eq!(Shield::new(run.game, solution).unwrap_err(), error);
    }
}

#[test]
fn a_shield_allows_what_the_simulator_does() {
    for seed in 0..500 {
        let game = Arc::new(random(seed));
        let solution = Arc::new(solved(&game, ENGINES[seed as usize % 2], false, true));
        let Ok(mut shield) = Shield::new(game.clone(), solution.clone()) else { continue };
        let (mut play, mut action) = (simulator(&game, &solution, Role::Player1, seed), None);
        for _ in 0..10 {
            let seen = Seen::Like(game.name(play.true_state().unwrap()));
            let allowed = if let Some(action) = action { shield.step(action, seen) } else { shield.start(seen) };
            assert_eq!(allowed.unwrap(), play.allowed(), "seed {seed}");
            action = play.allowed().last().copied();
            if action.is_none_or(|action| play.play(action).is_err() || play.outcome().is_some()) {
                assert!(play.outcome().unwrap().is_win(), "seed {seed}");
                break;
            }
        }
    }
}

#[test]
fn a_batch_names_no_cut_off_that_some_of_its_plays_ended_after() {
    let sentence = |longest: usize| {
        let json = serde_json::json!({
            "plays": 3, "endings": [[Outcome::Target, 1]], "unfinished": 2, "most_rounds": 10_000, "guessed": 0,
            "lengths": [[longest, 1]], "gaps": []
        });
        serde_json::from_value::<Batch>(json).unwrap().sentences().remove(0)
    };
    assert!(sentence(900).ends_with("2 plays went on past 10,000 rounds."));
    assert!(sentence(90_000).ends_with("when cut off, which was after 10,000 rounds or more."));
}

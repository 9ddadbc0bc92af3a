use alpaga::trace::Phase;
use alpaga::{Check, Defeat, Game, MissingMove, Play, Remedy, State, Stop, Strategy, check, explain, write};
use proptest::prelude::{any, prop_assert, prop_assert_eq, proptest};

use crate::oracle::{self, Rules};
use crate::support::*;

/// Asserts that the play follows the rules of the game and is lost for the reason that it gives.
fn assert_lost(game: &Game, play: &Play) {
    let (turns, last) = (&play.turns, play.turns.last().unwrap());
    assert!(game.initial_cells().contains(&turns[0].knowledge));
    assert!(turns.iter().all(|turn| turn.knowledge.contains(&turn.state) && !game.inside_target(&turn.knowledge)));
    for pair in turns.windows(2) {
        let action = pair[0].action.unwrap();
        assert!(oracle::post(game, &pair[0].knowledge, action).contains(&pair[1].knowledge));
        assert!(game.successors(pair[0].state, action).any(|state| state == pair[1].state));
    }
    let least = |start: usize| turns[start..].iter().map(|turn| game.cell_priority(&turn.knowledge)).min().unwrap();
    let repeats = |start: usize| start + 1 < turns.len() && turns[start].knowledge == last.knowledge;
    match play.defeat {
        Defeat::Unsafe => assert!(!game.is_safe(last.state)),
        Defeat::Sink => assert_eq!(last.state, State::SINK),
        Defeat::OddLoop { start, priority } => assert!(repeats(start) && least(start) == priority && priority % 2 == 1),
        Defeat::UnsafeLoop { start } => {
            assert!(repeats(start) && turns.iter().any(|turn| !game.inside_safe(&turn.knowledge)))
        }
        Defeat::MissingRow => assert_eq!(last.action, None),
        Defeat::Unfinished => panic!("a small game has a short play"),
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_check_agrees_with_the_oracle_on_good_and_damaged_tables(game in games(), seed in any::<u64>()) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let actions: Vec<_> = game.actions().collect();
        let mut rows: Vec<_> = solved(&game).strategy().rows().map(|row| (row.rank, row.action, row.cell.to_vec())).collect();
        for _ in 0..5 {
            let table = Strategy::new(rows.clone());
            let wins = oracle::initial_wins(&game, &Rules { actions: Some(&|cell| tied_actions(&table, cell)), answer: None });
            match check(&game, &table, 100_000, &mut ()).unwrap() {
                Check::Wins(_) => prop_assert!(wins),
                Check::Beaten(play) => {
                    prop_assert!(!wins);
                    assert_lost(&game, &play);
                    for turn in &play.turns {
                        let allowed = tied_actions(&table, &turn.knowledge);
                        prop_assert!(turn.action.map_or(play.defeat != Defeat::MissingRow || allowed.is_empty(), |action| allowed.contains(&action)));
                    }
                }
            }
            let (row, action) = (rng.usize(..rows.len().max(1)), actions[rng.usize(..actions.len())]);
            match if rows.is_empty() { 0 } else { rng.u8(..4) } {
                0 => rows.push((rng.u32(..4), action, game.states().collect())),
                1 => rows[row].1 = action,
                2 => rows[row].0 = rng.u32(..4),
                _ => _ = rows.remove(row),
            }
        }
    }

    #[test]
    fn player_2s_strategy_beats_every_strategy_of_hers(game in games()) {
        for cpre in VARIANTS {
            let solution = solved_with(&game, |options| options.cpre = cpre);
            let losing: Vec<_> = all_cells(&game).into_iter().filter(|cell| !solution.wins(&game, cell, false)).collect();
            let rules = Rules { actions: None, answer: Some(&|next, left_safe| solution.spoil(&game, next, left_safe)) };
            prop_assert!(!oracle::wins(&game, &losing, &rules).contains(&true));
        }
        let solution = solved_with(&game, |options| options.from_init = true);
        let rules = Rules { actions: None, answer: Some(&|next, left_safe| solution.spoil(&game, next, left_safe)) };
        prop_assert_eq!(oracle::initial_wins(&game, &rules), solution.initial_winning());
    }

    #[test]
    fn a_loss_comes_with_a_real_play(game in games(), from_init in any::<bool>()) {
        let solution = solved_with(&game, |options| options.from_init = from_init);
        let loss = explain(&game, &solution, &mut ());
        prop_assert_eq!(loss.is_none(), solution.initial_winning());
        if let Some(loss) = loss {
            assert_lost(&game, &loss.play);
            let seeing = (!game.has_perfect_information()).then(|| oracle::initial_wins(&game.with_perfect_information(), &Rules::default()));
            prop_assert_eq!(loss.wins_if_seeing, seeing);
            if let Some(MissingMove { states, action, remedy }) = loss.missing_move {
                prop_assert!(!states.is_empty());
                prop_assert!(states.iter().all(|&state| game.missing_moves().any(|other| other == (state, action))));
                if remedy == Some(Remedy::Loop) {
                    let line = |name| format!("{name}, {name}, {}\n", game.action_name(action));
                    let loops: String = game.names(&states).into_iter().map(line).collect();
                    let mended = write::gii(&game).replacen("TRANS :\n", &format!("TRANS :\n{loops}"), 1);
                    prop_assert!(oracle::initial_wins(&alpaga::parse(&mended).unwrap().game, &Rules::default()));
                }
            }
        }
    }

    #[test]
    fn a_recording_ends_in_the_winning_cells(game in games()) {
        let trace = alpaga::trace(&game, &options(|_| {}), 100_000, &mut ()).unwrap();
        let last = trace.steps.last().unwrap();
        prop_assert!(trace.complete && last.phase == Phase::End && last.depth == 0);
        prop_assert_eq!(&last.won, &cells_of(&solved(&game)));
        prop_assert_eq!(&last.arena, &last.won);
        for (index, step) in trace.steps.iter().enumerate().filter(|(_, step)| step.phase == Phase::Reach) {
            for cell in &trace.changes(index)[0].came {
                let next = oracle::post(&game, cell, step.action(cell).unwrap());
                prop_assert!(next.iter().all(|next| trace.steps[index - 1].won.iter().any(|won| is_subset(next, won))));
            }
        }
    }
}

#[test]
fn one_row_for_cernys_automaton_is_beaten_by_a_loop() {
    let game = family("cerny 4");
    let Ok(Check::Beaten(play)) = check(&game, &table(&game, &[(0, "a", "0 1 2 3")]), 100, &mut ()) else { panic!() };
    assert_eq!(play.defeat, Defeat::OddLoop { start: 0, priority: 1 });
}

#[test]
fn a_check_past_its_budget_claims_nothing() {
    let game = family("primes 4");
    assert_eq!(check(&game, solved(&game).strategy(), 100, &mut ()), Err(Stop::Knowledge { cells: 100 }));
}

#[test]
fn a_loss_points_at_a_missing_move_and_at_hidden_information() {
    let game = game(&BOXES.replace("inB, sawB, peek\n", ""));
    let loss = explain(&game, &solved(&game), &mut ()).unwrap();
    let missing = loss.missing_move.as_ref().unwrap();
    assert_eq!((&*game.names(&missing.states).concat(), game.action_name(missing.action)), ("inB", "peek"));
    assert_eq!(loss.wins_if_seeing, Some(true));
    let reasons = loss.reasons(&game).join(" ");
    assert!(reasons.contains("inB has no transition for peek") && reasons.contains("would win if she could see"));
}

#[test]
fn a_remedy_is_promised_only_where_it_wins() {
    let reason = |init: &str, moves: &str, observations: &str| {
        let head = format!("ALPHABET: a, b\nSTATES: s, t, bad\nINIT: {init}\nSAFE: s, t");
        let game = game(&format!("{head}\nTRANS:\n{moves}\nOBS:\n{observations}\nbad: 0"));
        explain(&game, &solved(&game), &mut ()).unwrap().reasons(&game).swap_remove(1)
    };
    let missing = |action| {
        format!("A move is missing: t has no transition for {action}, so that action leads to SINK and loses.")
    };
    assert_eq!(reason("s, t", "s,bad,a\ns,bad,b", "s, t: 0"), missing("a"));
    assert_eq!(
        reason("s", "s,bad,a\ns,t,b\nt,bad,a", "s: 0\nt: 0"),
        missing("b") + " With a loop there, she would win."
    );
    assert_eq!(reason("t", "s,s,a", "s: 0\nt: 1"), missing("a"));
    // From s the action wins, while a loop would keep t on its odd priority.
    let text = "ALPHABET: a\nSTATES: s, t, g\nINIT: s, t\nTARGET: g\nTRANS:\ns,g,a\nOBS:\ns, t: 1\ng: 1";
    let split = game(text);
    let reasons = explain(&split, &solved(&split), &mut ()).unwrap().reasons(&split);
    assert_eq!(reasons[1], missing("a") + " If it led to a target instead, she would win.");
}

#[test]
fn the_steps_of_a_pgsolver_game_name_its_own_priorities() {
    let game = game("parity 1;\n0 4 0 1;\n1 3 1 0,1;");
    let trace = alpaga::trace(&game, &options(|_| {}), 20, &mut ()).unwrap();
    let (title, reason) = trace.steps[1].phase.explain(&game);
    assert_eq!(title, "Assume that priority 4 wins");
    assert!(reason.starts_with("The greatest open priority is even"), "{reason}");
}

#[test]
fn a_long_recording_is_cut_off_and_says_so() {
    let trace = alpaga::trace(&family("primes 9"), &options(|_| {}), 20, &mut ()).unwrap();
    assert_eq!((trace.steps.len(), trace.complete), (20, false));
}

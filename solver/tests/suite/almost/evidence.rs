use std::collections::BTreeSet;

use alpaga::driver::{Finding, Run};
use alpaga::{AlmostCheck, Defeat, Game, RandomisedController, Risk, State, Strategy, Turn, check_almost};
use fastrand::Rng;

use super::games::{BOMB, ENGINES, PENNIES, question, random, run, solved, with_priorities};
use super::oracle;
use super::solving::drawn;
use crate::oracle::Cell;
use crate::support::{self, game};

/// A run of a game that has no text.
fn run_of(game: &Game, question: alpaga::Question) -> Run {
    let mut run = run(PENNIES, "").0.asking(question);
    run.game = game.clone().into();
    run
}

fn assert_is_a_play(game: &Game, turns: &[Turn]) {
    assert!(game.initial_cells().contains(&turns[0].knowledge));
    assert!(turns.iter().all(|turn| turn.knowledge.contains(&turn.state)));
    for pair in turns.windows(2) {
        let action = pair[0].action.unwrap();
        assert!(game.post(&pair[0].knowledge, action).contains(&pair[1].knowledge));
        assert!(game.successors(pair[0].state, action).any(|to| to == pair[1].state));
    }
}

/// The solver's table with some rows dropped and some added.
fn tampered(game: &Game, table: &Strategy, seed: u64) -> Strategy {
    let mut rng = Rng::with_seed(seed);
    let mut rows: Vec<_> =
        table.rows().filter(|_| rng.u32(..4) > 0).map(|r| (r.rank, r.action, r.cell.to_vec())).collect();
    for action in game.actions() {
        rows.push((rng.u32(1..5), action, game.states().filter(|_| rng.u32(..8) > 0).collect()));
    }
    Strategy::new(rows)
}

#[test]
fn the_check_agrees_with_the_oracle_on_any_table() {
    let mut findings = [0; 3];
    for seed in 0..1500 {
        let (game, random_opponent) = (random(seed), seed % 3 == 0);
        let table = tampered(&game, solved(&game, ENGINES[0], random_opponent, false).strategy(), seed);
        let won = oracle::winners(&game, random_opponent, Some(&|cell: &Cell| drawn(&table, cell)));
        let (kind, play) = match check_almost(&game, &table, random_opponent, 10_000, &mut ()).unwrap() {
            AlmostCheck::Beaten(play) => (1, Some(play)),
            AlmostCheck::Trapped { play, from } => {
                let (Defeat::OddLoop { start, .. } | Defeat::UnsafeLoop { start }) = play.defeat else { panic!() };
                assert!(start >= from && play.turns[start].state == play.turns.last().unwrap().state, "seed {seed}");
                (2, Some(play))
            }
            _ => (0, None),
        };
        assert_eq!(play.is_none(), oracle::initial_wins(&game, &won), "seed {seed}");
        if let Some(play) = play {
            assert_is_a_play(&game, &play.turns);
            assert!(
                play.turns.iter().all(|turn| turn.action.is_none_or(|a| drawn(&table, &turn.knowledge).contains(&a)))
            );
        }
        findings[kind] += 1;
    }
    assert!(findings.iter().all(|&count| count > 100), "{findings:?}");
}

#[test]
fn the_check_takes_any_priorities() {
    for seed in 0..600 {
        let game = with_priorities(seed, &[0, 1, 2, 3, 4]);
        let sure = support::solved(&game);
        let wins = |table| matches!(check_almost(&game, table, false, 10_000, &mut ()).unwrap(), AlmostCheck::Wins(_));
        assert!(!sure.initial_winning() || wins(sure.strategy()), "seed {seed}");
        // With one action, no chance and nothing hidden, Player 2 makes every choice.
        if game.actions().len() == 1 && !game.has_chance() && game.has_perfect_information() {
            let always = Strategy::new(game.actions().map(|action| (1, action, game.states().collect())));
            assert_eq!(wins(&always), sure.initial_winning(), "seed {seed}");
        }
    }
    let text = "ALPHABET : a\nSTATES : x, y\nINIT : x\nTRANS :\nx, x, a\nx, y, a\ny, x, a\nOBS :\nx : 2\ny : 1";
    for (text, random_opponent, wins) in [(text, true, false), (&text.replace("2\ny : 1", "3\ny : 2"), true, true)] {
        let game = game(text);
        let found = check_almost(&game, &support::table(&game, &[(1, "a", "x y")]), random_opponent, 10, &mut ());
        assert_eq!(matches!(found.unwrap(), AlmostCheck::Wins(_)), wins);
    }
}

#[test]
fn every_verdict_is_confirmed_and_every_loss_has_a_true_story() {
    for seed in 0..1500 {
        let (game, random_opponent) = (random(seed), seed % 3 == 0);
        let mut run = run_of(&game, question(ENGINES[seed as usize % 2], random_opponent, true));
        let evidence = run.evidence(&mut ()).unwrap();
        assert_eq!(evidence.finding, Finding::Holds, "seed {seed}");
        assert_eq!(evidence.impasse.is_none(), run.solution().unwrap().initial_winning(), "seed {seed}");
        let Some(impasse) = evidence.impasse else {
            assert_eq!(evidence.wins_other_way, Some(support::solved(&game).initial_winning()), "seed {seed}");
            continue;
        };
        assert_is_a_play(&game, &impasse.way);
        let (stuck, whole) = (impasse.stuck(), solved(&game, ENGINES[0], random_opponent, false));
        let left_safe = impasse.way.iter().any(|turn| !game.inside_safe(&turn.knowledge));
        assert!(!whole.wins(&game, &stuck.knowledge, left_safe), "seed {seed}");
        let actions: Vec<_> = impasse.risks.iter().map(|risk| risk.0).collect();
        let is_hopeless = actions.is_empty() && !whole.wins(&game, &[stuck.state], false);
        assert!(is_hopeless || actions == game.distinct_actions(&stuck.knowledge), "seed {seed}");
        for (action, risk) in &impasse.risks {
            let leads =
                |from: State, to| stuck.knowledge.contains(&from) && game.successors(from, *action).any(|s| s == to);
            let is_true = match *risk {
                Risk::Sink { from } => leads(from, State::SINK),
                Risk::Unsafe { from, to } | Risk::DeadEnd { from, to } => {
                    leads(from, to) && !whole.wins(&game, &[to], false)
                }
                Risk::NoProgress { ref to } => oracle::choices(&game, stuck.state, *action, random_opponent)
                    .into_iter()
                    .any(|choice| BTreeSet::from_iter(choice) == to.iter().copied().collect()),
                _ => false,
            };
            if let Risk::NoProgress { to } = risk {
                let rests = |cell: &Cell| game.inside_safe(cell) && game.cell_priority(cell).is_multiple_of(2);
                let mut next = game.post(&stuck.knowledge, *action).into_iter().filter(rests);
                assert!(left_safe || !next.any(|cell| cell.iter().any(|state| to.contains(state))), "seed {seed}");
            }
            assert!(is_true, "seed {seed}: {risk:?}");
        }
        let seeing = || solved(&game.with_perfect_information(), ENGINES[0], random_opponent, false).initial_winning();
        assert_eq!(impasse.wins_if_seeing, (!game.has_perfect_information()).then(seeing), "seed {seed}");
    }
}

#[test]
fn a_loss_that_is_none_is_not_confirmed() {
    let (mut forged, _) = run(&PENNIES.replace("h, won, heads", "h, h, heads"), "win=almost");
    assert_eq!(forged.evidence(&mut ()).unwrap().finding, Finding::Holds);
    forged.game = game(PENNIES).into();
    assert_eq!(forged.evidence(&mut ()).unwrap().finding, Finding::Fails);
}

#[test]
fn the_story_names_the_state_the_knowledge_and_each_risk() {
    let (mut run, _) = run(BOMB, "const=NOISY=true");
    let text = run.evidence(&mut ()).unwrap().text(&run.game);
    for words in [
        "it is the hidden information that beats her",
        "which she cannot tell from 1 other.\n  test risks nothing, but gets her no further.",
        "  cut(red) can, if `wire = blue`, lead to `fate = 2`, which breaks `fate != 2`.",
        "Loss checked",
    ] {
        assert!(text.contains(words), "{words} is not in\n{text}");
    }
}

#[test]
fn the_story_goes_on_to_where_something_is_at_stake() {
    let text = "mdp module m x : [0..4]; [walk] x < 2 -> (x' = x + 1); [back] x = 2 -> (x' = 0);
        [jump] x = 2 -> 0.5 : (x' = 3) + 0.5 : (x' = 4); endmodule objective x != 4 U x = 3;";
    let impasse = run(text, "").0.evidence(&mut ()).unwrap().impasse.unwrap();
    assert_eq!(impasse.way.len(), 3);
    assert!(matches!(impasse.risks[..], [(_, Risk::NoProgress { .. }), (_, Risk::Unsafe { .. })]), "{impasse:?}");
}

#[test]
fn a_sure_loss_says_whether_drawing_wins() {
    assert_eq!(run(PENNIES, "").0.wins_other_way(&mut ()), Ok(Some(true)));
    assert_eq!(run(PENNIES, "win=almost").0.wins_other_way(&mut ()), Ok(Some(false)));
    assert_eq!(run(BOMB, "win=sure const=NOISY=true").0.wins_other_way(&mut ()), Ok(Some(false)));
    assert_eq!(run("parity 1; 0 2 1 0,1; 1 3 1 0;", "").0.wins_other_way(&mut ()), Ok(Some(false)));
    assert_eq!(run(super::games::BLIND_CO_BUCHI, "").0.wins_other_way(&mut ()), Ok(None));
}

#[test]
fn the_controller_draws_as_the_table_does_and_has_no_two_states_alike() {
    for seed in 0..600 {
        let game = random(seed);
        let solution = solved(&game, ENGINES[1], false, true);
        let Ok(AlmostCheck::Wins(graph)) = check_almost(&game, solution.strategy(), false, 10_000, &mut ()) else {
            continue;
        };
        let machine = RandomisedController::new(&game, &graph);
        let mut stack: Vec<_> = game.initial_cells().into_iter().map(|cell| (cell, &machine.start)).collect();
        let mut seen = BTreeSet::new();
        while let Some((cell, edges)) = stack.pop() {
            let state = edges.iter().find(|edge| edge.0 == game.observation(cell[0])).unwrap().1;
            let expected = if game.inside_target(&cell) { Vec::new() } else { drawn(solution.strategy(), &cell) };
            assert_eq!(machine.states[state].iter().map(|draw| draw.action).collect::<Vec<_>>(), expected);
            for draw in machine.states[state].iter().filter(|draw| seen.insert((cell.clone(), state, draw.action))) {
                stack.extend(game.post(&cell, draw.action).into_iter().map(|next| (next, &draw.next)));
            }
        }
        assert!((0..machine.states.len()).all(|state| !machine.states[..state].contains(&machine.states[state])));
    }
}

#[test]
fn a_knowledge_game_is_coloured_rightly_beyond_what_the_solve_explored() {
    for seed in 0..300 {
        let game = random(seed);
        let (mut run, won) = (run_of(&game, question(ENGINES[1], false, true)), oracle::winners(&game, false, None));
        let graph = run.knowledge(&mut ()).unwrap();
        let solution = run.solve_over(&graph, &mut ()).unwrap();
        for position in graph.positions {
            let wins = solution.wins(&game, &position.knowledge, position.left_safe);
            assert_eq!(wins, won.contains(&(position.knowledge, position.left_safe)), "seed {seed}");
        }
    }
}

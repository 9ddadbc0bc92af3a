//! Verdicts on random games and formulas.

use alpaga::driver::Finding;
use alpaga::unstable::{Way, wins_by};
use alpaga::{AlmostCheck, Failure, Strategy, Verdict, check_almost};
use fastrand::Rng;

use super::formulas::{apply, objective, requirements};
use super::games::{RING, Sketch, run, wins};
use super::oracle::Oracle;
use crate::almost::games::with_priorities;
use crate::support::settings;

#[test]
fn sure_verdicts_are_those_of_the_oracle() {
    let (rng, mut counts) = (&mut Rng::with_seed(3), [0; 2]);
    for round in 0..400 {
        let (sketch, atoms) = (Sketch::random(rng), if round % 4 == 0 { 4 } else { 2 });
        let formula = objective(rng, 2 + round % 2, atoms, false);
        let (oracle, verdict) = (Oracle::new(&sketch, &formula), wins(&sketch.text(), &formula, ""));
        // A small bound may be too tight for a win, and a large one too costly.
        let found = [2, 5, 12].into_iter().map_while(|bound| oracle.wins_within(bound)).enumerate();
        if let Some((_, expected)) = found.into_iter().find(|&(tries, wins)| wins || tries == 1 + usize::from(verdict))
        {
            assert_eq!(verdict, expected, "{formula}\n{}", sketch.text());
            counts[usize::from(verdict)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn each_cheap_way_agrees_with_the_general_one() {
    let rng = &mut Rng::with_seed(4);
    let ways = [
        Way::Union,
        Way::InTurn,
        Way::Recurrence,
        Way::Local(0..1),
        Way::Local(1..2),
        Way::Local(0..2),
        Way::Local(0..3),
    ];
    let mut settled = ways.clone().map(|_| 0);
    for round in 0..600 {
        let mut sketch = Sketch::random(rng);
        if round % 3 == 0 {
            // She sees the letters.
            sketch.sees = sketch.p.iter().zip(&sketch.q).map(|(&p, &q)| usize::from(p) + 2 * usize::from(q)).collect();
        }
        let formula = if round % 4 == 0 { objective(rng, 3, 3, true) } else { requirements(rng, 3) };
        let mut run = run(&sketch.text(), &formula, "");
        let Some(general) = wins_by(&run.game, &Way::General) else { continue };
        assert_eq!(run.verdict(&mut ()).unwrap() == Verdict::Won, general, "{formula}\n{}", sketch.text());
        for (way, count) in ways.iter().zip(&mut settled) {
            let verdict = wins_by(&run.game, way);
            assert!(verdict.is_none_or(|wins| wins == general), "{way:?} on {formula}\n{}", sketch.text());
            *count += usize::from(verdict.is_some());
        }
    }
    assert!(settled.iter().all(|&count| count > 30), "{settled:?}");
}

#[test]
fn a_stronger_formula_is_never_easier_to_win() {
    let (rng, mut strict) = (&mut Rng::with_seed(5), 0);
    for round in 0..300 {
        let (text, options) = (Sketch::random(rng).text(), ["win=sure", "win=almost"][round % 2]);
        let [a, b] = [0; 2].map(|_| objective(rng, 2, 4, true));
        let chain = [
            apply("G", &[&apply("&", &[&a, &b])]),
            apply("&", &[&a, &b]),
            a.clone(),
            apply("U", &[&b, &a]),
            apply("F", &[&a]),
        ];
        let verdicts: Vec<_> =
            chain.iter().filter_map(|formula| run(&text, formula, options).verdict(&mut ()).ok()).collect();
        assert!(verdicts.is_sorted_by_key(|&verdict| verdict == Verdict::Won), "{a} and {b}, {options}\n{text}");
        strict += usize::from(verdicts.first() != verdicts.last());
    }
    assert!(strict > 100, "{strict}");
}

#[test]
fn every_verdict_is_checked_and_a_sure_win_is_one_with_probability_1() {
    let (rng, mut counts) = (&mut Rng::with_seed(6), [0; 3]);
    for round in 0..500 {
        let text = Sketch::random(rng).text();
        let formula = if round % 2 == 0 { objective(rng, 3, 4, true) } else { requirements(rng, 3) };
        let verdicts = ["win=sure", "win=almost", "win=almost random-opponent"].map(|options| {
            let mut run = run(&text, &formula, options);
            match run.evidence(&mut ()) {
                Ok(evidence) => assert_eq!(evidence.finding, Finding::Holds, "{formula}, {options}\n{text}"),
                Err(failure) => {
                    assert!(options != "win=sure" && failure.to_string().contains("undecidable"), "{failure}")
                }
            }
            run.solution().map(|solution| solution.initial_winning())
        });
        assert!(verdicts.iter().flatten().is_sorted(), "{formula}\n{text}");
        counts[verdicts[1].map_or(2, |almost| usize::from(Some(almost) != verdicts[0]))] += 1;
    }
    assert!(counts[0] > 300 && counts[1] > 10 && counts[2] > 0, "{counts:?}");
}

/// With full sight one action for each state is enough, so all strategies can be tried.
#[test]
fn any_parity_condition_is_decided_with_probability_1_if_she_sees_everything() {
    let mut counts = [0; 2];
    for seed in 0..900 {
        let game = with_priorities(seed, &[0, 1, 2, 3, 4][seed as usize % 2..]).with_perfect_information();
        let (states, actions, random_opponent) = (game.states().len() as u32, game.actions().len(), seed % 3 == 0);
        if actions.pow(states) > 250 {
            continue;
        }
        let is_winning = |table: &Strategy| {
            matches!(check_almost(&game, table, random_opponent, 1000, &mut ()), Ok(AlmostCheck::Wins(_)))
        };
        let table = |code: usize| {
            let action = |place: u32| game.actions().nth(code / actions.pow(place) % actions).unwrap();
            Strategy::new(game.states().zip(0..).map(|(state, place)| (1, action(place), vec![state])))
        };
        let expected = (0..actions.pow(states)).any(|code| is_winning(&table(code)));
        let mut run = alpaga::Run::new(
            game.clone(),
            &settings(if random_opponent { "win=almost random-opponent" } else { "win=almost" }),
        );
        assert_eq!(run.evidence(&mut ()).unwrap().finding, Finding::Holds, "seed {seed}");
        assert_eq!(run.solution().unwrap().initial_winning(), expected, "seed {seed}");
        counts[usize::from(expected)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn hidden_goals_are_solved_and_nothing_is_added_to_what_she_sees() {
    for (objective, expected) in [
        ("G F x = 0", true),
        ("F G x = 0", false),
        ("F x = 0 & F x = 2", true),
        ("F<=1 x = 0", false),
        ("F<=2 x = 0", true),
        ("parity x", true),
        ("parity x + 1", false),
        ("F knows(x)", false),
        ("G !K(x = 0)", true),
    ] {
        assert_eq!(wins(RING, objective, ""), expected, "{objective}");
    }
}

#[test]
fn probability_1_is_refused_only_where_no_bound_settles_it() {
    let coin = "pomdp module m heads : bool; [toss] true -> 0.5 : (heads' = true) + 0.5 : (heads' = false); [keep] true -> true; endmodule";
    assert!(wins(&coin.replace("pomdp", "mdp"), "F G heads", ""));
    assert!(wins(coin, "G F heads & G F !heads", "") && !wins(coin, "G F heads & G F !heads", "win=sure"));
    assert!(wins(coin, "F G heads | F G !heads", ""), "she wins it surely");
    assert!(!wins(coin, "F G heads & G F !heads", ""), "she loses it with full sight");
    let refused = run(coin, "F G heads", "").verdict(&mut ()).unwrap_err();
    assert!(
        matches!(refused, Failure::Unavailable(_)) && refused.to_string().contains("undecidable in general"),
        "{refused}"
    );
}

#[test]
fn an_action_must_be_enabled_until_the_formula_is_settled() {
    // After two moves she no longer knows which action is enabled.
    let text = "game module m t : [0..2]; b : bool init any; [go] t < 2 -> (t' = t + 1); [yes] t = 2 & b -> true; [no] t = 2 & !b -> true; endmodule";
    for (objective, expected) in [
        ("X X t = 2", true),
        ("X X X t = 2", false),
        ("G<=2 t >= 0", true),
        ("G t >= 0 & G t <= 2", false),
        ("F t = 1 & F t = 2", true),
        ("G F t = 2 | F G !(t = 2)", true),
        ("b => G t >= 0", true),
    ] {
        assert_eq!(wins(text, objective, ""), expected, "{objective}");
    }
}

#[test]
fn knowledge_does_not_come_from_the_end_of_the_play() {
    // The play ends at once unless `x = 0`. That she is still playing tells her nothing.
    assert!(!wins(RING, "x = 0 => X K(x = 0)", ""));
    assert!(wins(RING, "x = 0 => G !K(x = 0)", ""));
}

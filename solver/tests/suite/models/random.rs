use std::collections::BTreeSet;

use alpaga::language::Format;
use alpaga::{Game, State, parse, write};

use super::generator::sketch;
use super::invariants;
use super::naive::{Meaning, meaning};
use super::support::*;
use crate::support::{game, solved_with};

/// The game in the naive interpreter's terms. `stays` tells the states that have no move of their own.
fn summary(game: &Game, stays: impl Fn(&str) -> bool) -> Meaning {
    let names = |test: &dyn Fn(State) -> bool| {
        game.states().filter(|&state| test(state)).map(|state| game.name(state).to_owned()).collect()
    };
    let has_ended = |state| game.is_target(state) || !game.is_safe(state);
    let mut meaning = Meaning {
        initial: game.names(game.initial()).into_iter().collect(),
        targets: names(&|state| game.is_target(state)),
        unsafe_states: names(&|state| !game.is_safe(state)),
        ..Meaning::default()
    };
    for observation in game.observations() {
        let members: BTreeSet<_> = game.names(game.members(observation)).into_iter().collect();
        match has_ended(game.members(observation)[0]) {
            true => assert!(members == meaning.targets || members == meaning.unsafe_states),
            false => _ = meaning.observations.insert((members, game.priority(observation))),
        }
    }
    for state in game.states() {
        if stays(game.name(state)) {
            assert!(game.actions().all(|action| game.successors(state, action).eq([state])));
            continue;
        }
        let branches: Vec<_> = game.branches(state).collect();
        for choice in branches.chunk_by(|a, b| (a.action, a.choice) == (b.action, b.choice)) {
            let successors =
                choice.iter().map(|branch| (game.name(branch.to).to_owned(), (branch.probability() * 1000.0) as u32));
            let key = (game.name(state).to_owned(), game.action_name(choice[0].action).to_owned());
            meaning.moves.entry(key).or_default().push(successors.collect());
        }
    }
    meaning
}

#[test]
fn random_models_mean_what_a_naive_interpreter_says() {
    let (mut built, mut refused, mut states, mut hidden) = (0, 0, 0, 0);
    for seed in 0..400 {
        let (sketch, text) = (sketch(seed), sketch(seed).to_string());
        match (parse(&text), meaning(&sketch)) {
            // The game is then a product, in which a state may have copies.
            (Ok(parsed), Some(expected)) if expected.hides_priority => {
                let game = &parsed.game;
                let name = |state| game.name(state).split("&copy=").next().unwrap().to_owned();
                let open =
                    |seen| game.members(seen).iter().copied().filter(|&state| game.is_safe(state)).map(name).collect();
                let found: BTreeSet<BTreeSet<_>> =
                    game.observations().map(open).filter(|all: &BTreeSet<_>| !all.is_empty()).collect();
                assert_eq!(
                    found,
                    expected.observations.into_iter().map(|seen| seen.0).collect(),
                    "seed {seed}:\n{text}"
                );
                hidden += 1;
            }
            (Ok(parsed), Some(mut expected)) => {
                let moving: BTreeSet<_> = expected.moves.keys().map(|key| key.0.clone()).collect();
                let mut found = summary(&parsed.game, |state| !moving.contains(state));
                // Player 2's choices are a set.
                for choices in found.moves.values_mut().chain(expected.moves.values_mut()) {
                    choices.sort();
                    choices.dedup();
                }
                assert!(found == expected, "seed {seed}:\n{text}");
                (built, states) = (built + 1, states + parsed.game.states().len());
            }
            (Err(error), None) => {
                assert!(
                    ["the state", "no state is initial"].iter().any(|words| error.to_string().contains(words)),
                    "{error}\n{text}"
                );
                refused += 1;
            }
            (found, _) => panic!("seed {seed}: {:?}\n{text}", found.map(drop)),
        }
    }
    assert!(built > 300 && refused > 5 && states > 5000, "{built} built with {states} states, {refused} refused");
    assert!(hidden > 2, "only {hidden} hide their priority");
}

#[test]
fn wider_ranges_spread_a_valuation_over_words_and_change_nothing() {
    let texts = (3000..3300).map(|seed| sketch(seed).to_string());
    let fixed_starts = texts.filter(|text| !text.contains("any") && !text.contains("endinit"));
    let mut count = 0;
    for (narrow, text) in fixed_starts.filter_map(|text| Some((parse(&text).ok()?.game, text))) {
        let wide = game(&text.replace("] init", " + 2 ^ 40] init"));
        assert!(model(&wide).valuation(wide.initial()[0]).len() > 1);
        assert_eq!(write::gii(&wide), write::gii(&narrow), "{text}");
        count += 1;
    }
    assert!(count > 40, "{count}");
}

#[test]
fn a_model_and_its_export_agree() {
    let mut verdicts = [0, 0];
    for seed in 1000..1150 {
        let Some(built) =
            parse(&sketch(seed).to_string()).ok().map(|parsed| parsed.game).filter(|game| game.states().len() < 60)
        else {
            continue;
        };
        let export = game(&write::gii(&built));
        let listed = |game: &Game| (names(game).join(" "), actions(game).join(" "), game.initial().to_vec());
        let (states, actions, initial) = listed(&built);
        assert_eq!(listed(&export), (states.replace(',', "_"), actions.replace(',', "_"), initial));
        let view = |game: &Game, state| {
            let observation = game.observation(state);
            (
                game.moves(state).to_vec(),
                game.is_safe(state),
                game.is_target(state),
                game.members(observation).to_vec(),
                game.priority(observation),
            )
        };
        assert!(built.states().all(|state| view(&built, state) == view(&export, state)), "seed {seed}");
        let [own, exported] =
            [&built, &export].map(|game| solved_with(game, |options| options.from_init = true).initial_winning());
        assert_eq!(own, exported, "seed {seed}");
        verdicts[usize::from(own)] += 1;
    }
    assert!(verdicts[0] > 15 && verdicts[1] > 15, "{verdicts:?}");
}

#[test]
fn formatting_keeps_the_game_and_the_comments() {
    for seed in 2000..2100 {
        let text = sketch(seed).to_string();
        let tidy = Format::Model.tidy(&text).unwrap();
        assert_ne!(tidy, text);
        assert_eq!(tidy.matches("/* a command */").count(), text.matches("/* a command */").count());
        invariants::read(text.as_bytes());
    }
}

#[test]
fn mangled_models_are_read_or_refused_without_a_panic() {
    let pieces = [
        ":",
        ",",
        ";",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "\"",
        "'",
        "\n",
        "\r",
        " ",
        "é",
        "\u{2028}",
        "\n```",
        "//",
        "/*",
        "..",
        "-",
        "!",
        "?",
        "=",
        "0",
        ".5",
        "*",
        "/",
        "^",
        " for ",
        " F ",
        " U ",
        " init ",
        " module ",
        " endmodule ",
        "Pmax=?[",
        "min(",
        "level",
        "hole",
        " draw ",
        " const ",
        " if ",
        " in ",
        " of ",
        "array[",
        "sum(i in ",
        "[1]",
    ];
    let lamp = LAMP.replace("TOP;", "TOP = 2;")
        + "module other = lamp [level = l, bulb = b] endmodule\nR{\"a\"}min=? [ F full ]\nPmax=? [ !full U \"lit\" ]\ndraw \"{bulb}\" at (level, 0);";
    let mut rng = fastrand::Rng::with_seed(12);
    for original in [FOX, &lamp, SHELVES] {
        for _ in 0..2000 {
            let mut bytes = original.as_bytes().to_vec();
            for _ in 0..rng.usize(1..3) {
                let start = rng.usize(..bytes.len());
                let end = bytes.len().min(start + rng.usize(..4));
                bytes.splice(start..end, pieces[rng.usize(..pieces.len())].bytes());
            }
            invariants::read(&bytes);
        }
    }
}

use alpaga::driver::{EXPORTS, Kind, SETTINGS, Settings};
use alpaga::language::{Format, Reading, read};
use alpaga::{Action, BuildError, Game, GameBuilder, State, write};

use crate::support::*;

/// One action and two states that look alike, of which the first is initial.
fn pair() -> (GameBuilder, Action, [State; 2]) {
    let mut builder = GameBuilder::new();
    let (go, seen) = (builder.action("go"), builder.observation(0));
    let states = ["a", "b"].map(|name| builder.state(name, seen));
    builder.initial(states[0]);
    (builder, go, states)
}

#[test]
fn a_built_game_is_the_one_that_its_text_gives() {
    let (mut builder, go, [a, b]) = pair();
    builder.transition(b, go, a).transition(a, go, b).transition(b, go, a).safe(b, false).target(b, true);
    let text = "ALPHABET: go\nSTATES: a, b\nINIT: a\nSAFE: a\nTARGET: b\nTRANS:\na, b, go\nb, a, go\nOBS:\na, b: 0";
    assert_eq!(builder.build().unwrap(), game(text));
}

#[test]
fn a_move_has_a_choice_of_player_2_and_then_one_of_chance() {
    let (mut builder, go, [a, b]) = pair();
    builder.transition(b, go, b).transition(a, go, a).choice(a, go, [(b, 0.25), (a, 0.5), (b, 0.25)]);
    builder.choice(a, go, [(a, 0.0), (b, 1.0)]);
    let built = builder.build().unwrap();
    let branches = |game: &Game, state| -> Vec<_> {
        game.branches(state).map(|branch| (branch.choice, branch.to, branch.probability())).collect()
    };
    assert_eq!(branches(&built, a), [(0, a, 1.0), (1, a, 0.5), (1, b, 0.5), (2, b, 1.0)]);
    assert_eq!((built.moves(a), branches(&built, b)), (&[(go, a), (go, b)][..], vec![(0, b, 1.0)]));
    assert_eq!(branches(&game(&write::gii(&built)), a), [(0, a, 1.0), (1, b, 1.0)]);
}

#[test]
fn the_builder_refuses_what_is_no_game() {
    let (whole, go, [a, b]) = pair();
    let fault = |change: &dyn Fn(&mut GameBuilder)| {
        let mut builder = whole.clone();
        change(&mut builder);
        builder.build().unwrap_err()
    };
    let seen = whole.clone().build().unwrap().observation(a);
    assert_eq!(GameBuilder::new().build().unwrap_err(), BuildError::NoAction);
    assert_eq!(fault(&|builder| _ = builder.state("a", seen)), BuildError::RepeatedName("a".into()));
    assert_eq!(fault(&|builder| _ = builder.state("SINK", seen)), BuildError::BadName("SINK".into()));
    assert_eq!(fault(&|builder| _ = builder.action("two words")), BuildError::BadName("two words".into()));
    assert!(matches!(fault(&|builder| _ = builder.observation(1)), BuildError::EmptyObservation(_)));
    assert_eq!(fault(&|builder| _ = builder.transition(a, go, State::SINK)), BuildError::Foreign);
    assert_eq!(fault(&|builder| _ = builder.target(State::SINK, true)), BuildError::Foreign);
    for odds in [[0.5, 0.4], [1.5, -0.5], [f64::NAN, 1.0], [0.0, 0.0]] {
        assert_eq!(
            fault(&|builder| _ = builder.choice(a, go, [a, b].into_iter().zip(odds))),
            BuildError::BadProbabilities(a)
        );
    }
}

#[test]
fn names_that_a_gii_file_cannot_hold_are_written_apart() {
    let (mut builder, _, [a, b]) = pair();
    for name in ["move(1,2)", "move(1_2)", "move(1:2)"] {
        let action = builder.action(name);
        builder.transition(a, action, b);
    }
    let written = write::gii(&builder.build().unwrap());
    assert!(written.starts_with("ALPHABET : go, move(1_2)', move(1_2), move(1_2)''\n"), "{written}");
    assert_eq!(game(&written).transition_count(), 3);
}

#[test]
fn what_a_language_keeps_beside_a_game_is_serialised_with_it() {
    let original = game("parity 1; 0 7 1 1; 1 2 0 0;");
    let copy: Game = serde_json::from_str(&serde_json::to_string(&original).unwrap()).unwrap();
    assert_eq!((&copy, copy.vertices().unwrap()[0].priority), (&original, 7));
    assert_ne!(copy, game("parity 1; 0 7 0 1; 1 2 0 0;"));
}

#[test]
fn a_format_that_is_asked_for_overrules_the_content() {
    let text = "Init: the first vertex\n0 2 0 0;";
    let mut reading = Reading::default();
    assert!(read(text, &reading).is_err());
    reading.format = Some(Format::PgSolver);
    assert!(solved(&read(text, &reading).unwrap().game).initial_winning());
}

#[test]
fn every_option_survives_its_own_spelling() {
    for setting in SETTINGS {
        let (mut changed, mut again) = (Settings::default(), Settings::default());
        let value = match setting.kind {
            Kind::Switch if setting.get(&changed).unwrap() == "true" => "false",
            Kind::Switch => "true",
            Kind::Choice(choices) => choices[choices.len() - 1].0,
            Kind::Constants => "N=min(1,2),M=3",
            Kind::Number => "0.05",
            _ => "12",
        };
        setting.set(&mut changed, value).unwrap();
        assert_eq!(changed.differences(&again), [(setting.name, value.to_owned())]);
        again.set(setting.name, value).unwrap();
        assert_eq!(again, changed);
    }
    assert_eq!(Settings::default().set("cpre", "zdd").unwrap_err(), "cpre is “enumerative” or “bdd”, not “zdd”.");
}

#[test]
fn the_manual_lists_every_option_and_export() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/reference/command.md")).unwrap();
    let flags = SETTINGS.iter().map(|setting| format!("`--{}", setting.flags.first().unwrap_or(&setting.name)));
    for name in flags.chain(EXPORTS.iter().map(|export| format!("`{}`", export.name))) {
        assert!(manual.contains(&name), "{name}");
    }
}

use alpaga::language::Format;
use alpaga::parse;
use alpaga::unstable::vocabulary;

use super::support::{FERRY, asking, refuses, reward, successors, whole};
use crate::support::game;

const FIRST: &str = "state=0&observation=0";
const SECOND: &str = "state=1&observation=1";

fn mdp(rewards: &str, states: usize, body: &str) -> String {
    format!("@type: MDP\n@parameters\n\n@reward_models\n{rewards}\n@nr_states\n{states}\n@model\n{body}\n")
}

#[test]
fn moves_rewards_and_labels_are_as_the_file_lists_them() {
    let game = whole(FERRY);
    assert_eq!((Format::of(FERRY), game.states().count(), game.initial_weights()), (Format::Drn, 3, None));
    assert_eq!(Vec::from_iter(game.actions().map(|action| game.action_name(action))), ["sail", "sail.2", "tau"]);
    assert_eq!(successors(&game, FIRST, "sail"), [(SECOND, 0.25), ("state=2&observation=5", 0.75)]);
    assert_eq!(successors(&game, FIRST, "sail.2"), [(FIRST, 1.0)]);
    assert_eq!(successors(&game, SECOND, "tau"), [(SECOND, 1.0)]);
    let words = vocabulary(&game).unwrap();
    assert_eq!((words.rewards(), words.labels()), (vec!["time", "fuel"], vec!["init", "at sea", "lost", "port"]));
    assert_eq!(Vec::from_iter(game.states().filter_map(words.label(1))), [false, true, false]);
    assert_eq!([FIRST, SECOND].map(|state| reward(&game, 0, state, None)), [1.0, 3.0]);
    let fuel = [(FIRST, "sail"), (FIRST, "sail.2"), (SECOND, "sail"), (SECOND, "tau")];
    assert_eq!(fuel.map(|(state, action)| reward(&game, 1, state, Some(action))), [2.0, 0.5, 7.0, 0.0]);
}

#[test]
fn she_sees_the_state_of_an_mdp_and_may_start_in_several() {
    let text = mdp("", 2, "state 0 init\naction\n1 : 0.5\n1 : 0.5\n0 : 0\nstate 1 init init\naction 0 []\n0:1");
    let game = whole(&text);
    assert_eq!((game.initial().len(), game.observations().count()), (2, 2));
    assert_eq!(successors(&game, "state=0", "tau"), [("state=1", 1.0)]);
    assert!(asking(&text, "Pmax=? [ F<=1 state = 1 ]").unwrap().warnings[0].message.contains("equally likely"));
}

#[test]
fn a_repeated_action_never_takes_the_name_of_another() {
    let game = whole(&mdp("", 1, "state 0 init\naction a [1]\n0 : 1\naction a [2]\n0 : 1\naction a.2 [3]\n0 : 1"));
    assert_eq!(["a", "a.2_", "a.2"].map(|action| reward(&game, 0, "state=0", Some(action))), [1.0, 2.0, 3.0]);
}

#[test]
fn reward_models_are_named_as_in_storm() {
    for (line, rewards, names) in [
        (" ", "[1]", &[""][..]),
        ("", "[1]", &[""]),
        (" time ", "[1, 2]", &["", "time"]),
        ("time  ", "[1,2]", &["time", ""]),
        ("time", "[1, 2]", &["time", "rew1"]),
        ("  a\tb", "[1, 2]", &["a", "b"]),
        ("a b", "", &["a", "b"]),
    ] {
        let game = whole(&mdp(line, 1, &format!("state 0 {rewards} init\naction a\n0 : 1")));
        assert_eq!(vocabulary(&game).unwrap().rewards(), names, "{line}");
    }
}

#[test]
fn a_fraction_may_have_brackets_or_many_digits() {
    let zeros = "0".repeat(400);
    for fraction in ["(3)/(4)", "3 / 4", "7.5e-1", &format!("3{zeros}/4{zeros}")] {
        let found = successors(&whole(&FERRY.replace("3/4", fraction)), FIRST, "sail")[1].1;
        assert!((found - 0.75).abs() < 1e-15, "{fraction}");
    }
}

#[test]
fn line_ends_and_indents_do_not_matter() {
    for text in
        [FERRY.replace('\n', "\r\n"), FERRY.replace('\t', ""), FERRY.replace("@parameters\n\n", "@parameters\n")]
    {
        assert_eq!(game(&text), game(FERRY));
    }
}

#[test]
fn each_mistake_has_its_place_and_cause() {
    refuses(
        FERRY,
        &[
            ["POMDP", "DTMC", "DTMC", "a Markov chain"],
            ["POMDP", "Markov Automaton", "Markov Automaton", "a Markov automaton"],
            ["POMDP", "POSMG", "POSMG", "multiplayer game"],
            ["@type: POMDP", "", "@model", "needs `@type"],
            ["rational", "double-interval", "double-interval", "it reads `double`"],
            ["@parameters\n", "@parameters\np q", "p q", "has parameters"],
            ["@nr_choices", "@nr_choice", "@nr_choice", "did you mean `@nr_choices`"],
            ["@nr_choices", "@nr_states", "@nr_states", "already has"],
            ["\n4\n", "\n5\n", "5", "announces 5 states, and has 4"],
            ["\n6\n", "\n7\n", "7", "announces 7 choices, and has 6"],
            ["time fuel", "time time", "time time", "two reward models"],
            [" init", "", "@model", "no state is initial"],
            ["state 3", "state 4", "4", "expected state 3"],
            ["state 2 {5}", "state 2", "state 2 [0, 0] port", "no observation"],
            ["{5}", "{x}", "x", "expected an observation"],
            ["[3, 0]", "[3]", "[3]", "2, and found 1"],
            ["[0, 7]", "[0, 7", "[0, 7", "no closing"],
            ["\"at sea\" lost", "\"at sea lost", "\"at sea lost", "in pairs"],
            ["sail [0, 7]", "sail on", "on", "one word"],
            ["\taction sail [0, 0]\n\t\t3 : 1", "", "state 3 {1} [0, 0] \"at sea\"", "no action"],
            ["\taction sail [0, 0]\n", "", "3 : 1", "belongs to no action"],
            ["1 : $0", "1 : $1", "$1", "unknown placeholder"],
            ["1 : $0", "4 : $0", "4", "no state 4"],
            ["1 : $0", "1 $0", "1 $0", "no `:`"],
            ["3/4", "3/0", "3/0", "divides by 0"],
            ["3/4", "-3/4", "-3/4", "from 0 to 1"],
            ["3/4", "[0.5, 1]", "[0.5, 1]", "intervals"],
            ["3/4", "1/2", "action sail [0, 2]", "add up to 0.75"],
            ["objective F \"port\";", "", "@model", "its labels are `\"at sea\"`"],
        ],
    );
    assert!(parse(&mdp("", 1, "state 0 {0} init\naction a\n0 : 1")).unwrap_err().to_string().contains("POMDP"));
    assert!(parse(&mdp("", 1_000_001, "")).unwrap_err().over_limit);
}

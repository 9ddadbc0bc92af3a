use alpaga::language::{Format, decode};
use alpaga::unstable::{Measure, Quantity, vocabulary};
use alpaga::{Run, Settings, parse};

use super::support::{KETTLE, asking, refuses, reward, successors, whole};
use crate::support::{BOXES, game};

const START: &str = "start: 0.75 0.25 0";

#[test]
fn a_state_of_the_game_is_a_state_with_the_last_observation() {
    let game = game(KETTLE);
    let initial: Vec<_> = game.initial().iter().map(|&state| game.name(state)).collect();
    assert_eq!(initial, ["state=clean&observation=none", "state=furred-up&observation=none"]);
    assert_eq!(game.initial_weights(), Some(&[0.75, 0.25][..]));
    assert_eq!(game.observations().count(), 3);
    assert_eq!(
        successors(&game, initial[0], "boil"),
        [
            ("state=clean&observation=quiet", 0.5),
            ("state=furred-up&observation=quiet", 0.25),
            ("state=furred-up&observation=furred-up", 0.25)
        ]
    );
    let replaced = successors(&game, "state=broken&observation=quiet", "replace");
    assert_eq!(Vec::from_iter(replaced.iter().map(|to| to.1)), [0.375, 0.375, 0.125, 0.125]);
    let costs = ["boil", "descale", "replace"].map(|action| reward(&game, 0, initial[1], Some(action)));
    assert_eq!((costs, reward(&game, 0, initial[1], None)), ([3.0, 1.0, 6.0], 0.0));
}

#[test]
fn it_asks_for_its_discounted_reward_or_cost() {
    for (values, maximises) in [("cost", false), ("reward", true)] {
        let parsed = parse(&KETTLE.replace("cost", values)).unwrap();
        let measure: &Measure = parsed.game.extras().unwrap();
        assert_eq!((measure.quantity, measure.maximises), (Quantity::Discounted(0.75), maximises));
        assert_eq!((vocabulary(&parsed.game).unwrap().rewards(), parsed.warnings), (vec![values], vec![]));
    }
    let unsaid = parse(&KETTLE.replace("values: cost", "")).unwrap();
    assert!(unsaid.warnings[0].message.contains("count as rewards"));
    refuses(KETTLE, &[["0.75", "1.0", "1.0", "objective is needed"], ["discount: 0.75", "", "", "no `discount:`"]]);
    assert!(asking(&KETTLE.replace("discount: 0.75", ""), "F \"p0\"").is_ok());
}

#[test]
fn the_start_has_many_forms() {
    let third = 1.0 / 3.0;
    for (start, expected) in [
        ("", [third; 3]),
        ("start: uniform", [third; 3]),
        ("start include: *", [third; 3]),
        ("start: broken", [0.0, 0.0, 1.0]),
        ("start: 1", [0.0, 1.0, 0.0]),
        ("start :\n1 0 0", [1.0, 0.0, 0.0]),
        ("start include: 2 clean broken", [0.5, 0.0, 0.5]),
        ("start exclude : clean", [0.0, 0.5, 0.5]),
    ] {
        let game = game(&KETTLE.replace(START, start));
        let mut weights = [0.0; 3];
        for (&state, &weight) in game.initial().iter().zip(game.initial_weights().unwrap()) {
            weights[vocabulary(&game).unwrap().value(state, 0) as usize] = weight;
        }
        assert_eq!(weights, expected, "{start}");
    }
    for start in ["0", "1", "1.0"] {
        let one = format!("states: 1\nactions: 1\nobservations: 1\nstart: {start}\nT: 0 identity O: 0 identity");
        assert_eq!(whole(&one).initial_weights(), Some(&[1.0][..]));
    }
}

#[test]
fn only_rounding_is_tolerated() {
    let with = |row: &str| parse(&KETTLE.replace(START, &format!("start: {row}")));
    for (row, warnings) in [("0.333333 0.333333 0.333333", 0), ("0.333 0.333 0.333", 1), ("0.667 0.167 0.167", 1)] {
        let parsed = with(row).unwrap();
        assert!((parsed.game.initial_weights().unwrap().iter().sum::<f64>() - 1.0).abs() < 1e-15);
        assert_eq!(parsed.warnings.len(), warnings, "{row}");
    }
    for row in ["0.33 0.33 0.33", "0.85 0.149 0", "0.5 0.4 0", "0.3331 0.3331 0.3331", "0 0 0"] {
        assert!(with(row).unwrap_err().to_string().contains(", not 1"), "{row}");
    }
}

#[test]
fn a_state_that_an_action_cannot_lead_to_needs_no_observation() {
    assert_eq!(game(&format!("{KETTLE}O: descale : furred-up 0 0")), game(KETTLE));
    assert!(parse(&format!("{KETTLE}O: descale : furred-up 0.5 0")).is_err());
    assert!(parse(&format!("{KETTLE}O: descale : clean 0 0")).is_err());
}

#[test]
fn a_name_may_be_a_keyword() {
    let text = "states: T start\nreset label\nactions: R\nobservations: none O\nstart include: start\n\
        T: R : * : reset 1\nT: R : reset reset\nO: R : * : none 1";
    let game = whole(text);
    assert_eq!(successors(&game, "state=start&observation=none_", "R"), [("state=reset&observation=none", 1.0)]);
    assert_eq!(successors(&game, "state=reset&observation=none", "R"), [("state=start&observation=none", 1.0)]);
    let slip = "states: a b\nactions: 1\nobservations: x\nstart a\nT: 0 identity\nO: 0 uniform";
    assert_eq!(asking(slip, "G true").unwrap().warnings[0].message, "`start` is read as an observation");
}

#[test]
fn each_mistake_has_its_place_and_cause() {
    refuses(
        KETTLE,
        &[
            ["0.75", "1.5", "1.5", "from 0 to 1"],
            ["0.75", "0,75", "0,75", "decimals follow a point"],
            ["discount", "discont", "discont", "did you mean `discount`"],
            ["cost", "costs", "costs", "did you mean `cost`"],
            ["atom 0: quiet", "values: reward", "values:", "already has `values`"],
            ["atom 0: quiet", "atom 0: clean", "clean", "that is a state"],
            ["atom 0: quiet", "prio 0: clean", "prio", "give an objective"],
            ["clean furred-up", "clean, furred-up", "clean,", "blanks alone"],
            ["boil descale", "boil boil", "boil", "already an action"],
            ["observations: quiet furred-up", "", "atom 0:", "`observations:` must come before"],
            [START, "start: 0.75 0.25", "start:", "needs 3 probabilities"],
            [START, "start: clean broken", "broken", "start include"],
            [START, "start: 3", "3", "from 0 to 2"],
            [START, "start exclude: *", "start exclude:", "no state"],
            ["T: * identity", "", "actions", "no entry gives the probabilities of `T: descale : clean`"],
            ["T: * identity", "T: * reset", "reset", "only for a row of `T`"],
            ["O: * uniform", "O: * identity", "identity", "square"],
            ["O: * uniform", "O: * unifrom", "unifrom", "did you mean `uniform`"],
            ["0.75 0.25\n", "0.75 0.5\n", "0    0.75 0.5", "`T: boil : furred-up` add up to 1.25"],
            ["0.75 0.25\n", "0.75\n", "T: boil", "3 rows of 3, and has 8"],
            ["0.5  0.5  0", "1 0.5 -0.5", "-0.5", "from 0 to 1"],
            ["1 0\n", "1 0 0\n", "O: boil : clean", "a row of 2, and has 3"],
            ["clean 1.0", "clean : 1.0", ":", "at most 3 fields"],
            ["clean 1.0", "claen 1.0", "claen", "did you mean `clean`"],
            ["clean 1.0", "clean", "T: descale : 1 : clean", "needs one number"],
            ["T: descale : furred-up : * 0", "", "T: descale : 1 : clean 1.0", "add up to 2"],
            ["* : * : * : * 1", "* 1", "R: *", "needs a state"],
            ["* 9", "* 1e999", "1e999", "finite"],
            ["* 9", "* nan", "nan", "expected a number"],
            ["* 9", "* −9", "−9", "plain `-`"],
        ],
    );
}

#[test]
fn it_is_told_by_its_content_in_any_encoding() {
    let utf16: Vec<_> = KETTLE.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let fenced = format!("```pomdp\n{}```", KETTLE.replace(' ', "\u{a0}"));
    for text in [&*decode(&utf16).unwrap(), &KETTLE.replace('\n', "\r"), &fenced] {
        assert_eq!((Format::of(text), game(text)), (Format::Cassandra, game(KETTLE)));
    }
    assert_eq!(Format::of(&format!("A kettle\n{KETTLE}")), Format::Cassandra);
    assert_eq!(Format::of(&format!("discount: none\nvalues: high\n{BOXES}")), Format::Gii);
    assert_eq!(Format::of("mdp\nmodule m\nvalues : [0..1];\nactions : bool;\nendmodule"), Format::Model);
}

#[test]
fn a_short_file_cannot_take_all_time_or_memory() {
    let sized = |states, actions, moves| {
        format!(
            "discount: 0.5\nstates: {states}\nactions: {actions}\nobservations: 1\nT: * : * : * 0 {moves} O: * uniform"
        )
    };
    for text in [sized(1_000_001, 1, ""), sized(1_000_000, 1_000_000, "")] {
        assert!(parse(&text).unwrap_err().over_limit);
    }
    assert_eq!(game(&sized(20_000, 1, "T: * : * : 0 1")).states().count(), 20_001);
    let mut settings = Settings::default();
    settings.memory_mib = 8;
    let stopped = Run::read(&sized(5000, 1, "T: * uniform"), &settings, &mut ()).err().unwrap();
    assert!(stopped.to_string().contains("memory"), "{stopped}");
}

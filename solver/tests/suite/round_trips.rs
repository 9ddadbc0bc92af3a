//! What is written for a reader can be given back: a table as the page shows it, and a game as a `.gii` file.

use alpaga::driver::{Run, Settings};
use alpaga::report::{read_table, tell};
use alpaga::{Game, State};
use fastrand::Rng;

use crate::support::{BOXES, game};

const ROOM: &str = "game
    observables lamp endobservables
    observable \"far\" = x > 3;
    module room
      x : [-1..6] init any;
      lamp : {off, red} init off;
      seen : bool init any;
      [flip] true -> (lamp' = red);
    endmodule
    objective G true;";

fn cell(game: &Game, cell: serde_json::Value) -> Result<Vec<State>, String> {
    let action = game.action_name(game.actions().next().unwrap());
    let table = read_table(game, &serde_json::json!([{"rank": 1, "action": action, "cell": cell}]).to_string());
    table.map(|table| table.row(0).cell.to_vec()).map_err(|error| error.to_string())
}

#[test]
fn a_table_takes_states_and_knowledge_as_they_are_shown() {
    let game = game(ROOM);
    for state in game.states() {
        assert_eq!(cell(&game, [tell::state(&game, state)].into()), Ok(vec![state]));
    }
    for observation in game.observations() {
        let members = game.members(observation);
        assert_eq!(cell(&game, tell::knowledge(&game, members, 0).into()), Ok(members.to_vec()));
    }
    let names = |text: &str| game.names(&cell(&game, text.into()).unwrap()).join(" ");
    assert_eq!(
        names("SEEN lamp = red UNSEEN x ∈ {-1, 4}, seen = true"),
        "x=-1&lamp=red&seen=true x=4&lamp=red&seen=true"
    );
    assert_eq!(names("far = true, x in 2..4, lamp = off, seen = false"), "x=4&lamp=off&seen=false");
    let two = "x = 1, lamp = off, seen = true; x = 2, lamp = red, seen = true";
    assert_eq!(names(two), "x=1&lamp=off&seen=true x=2&lamp=red&seen=true");
}

#[test]
fn facts_that_name_no_exact_set_are_refused() {
    let game = game(ROOM);
    for (text, lacks) in [
        ("y = 1", "variable \"y\""),
        ("x = 9", "state \"x = 9\""),
        ("lamp = blue", "state"),
        ("x =", "state"),
        ("x ∈ {1, …, 6}", "state"),
        ("x ∈ {1, 2}, seen ∈ {false, true} (3 of these states)", "state"),
    ] {
        assert!(cell(&game, text.into()).unwrap_err().contains(&format!("the game has no {lacks}")), "{text}");
    }
}

#[test]
fn a_table_takes_a_set_of_names_in_braces() {
    let game = game(BOXES);
    assert_eq!(cell(&game, "{inA, inB}".into()), Ok(game.initial().to_vec()));
    assert!(cell(&game, "{inA, inC}".into()).unwrap_err().ends_with("no state \"inC\""));
}

fn run(text: &str, flags: &[&str]) -> Run {
    let mut settings = Settings::default();
    for (flag, name, value) in [
        ("--win almost", "win", "almost"),
        ("--random-opponent", "random-opponent", ""),
        ("--no-totalize", "totalize", "false"),
    ] {
        if flags.iter().any(|given| given.contains(flag)) {
            settings.set(name, value).unwrap();
        }
    }
    Run::read(text, &settings, &mut ()).unwrap()
}

fn wins(text: &str, flags: &[&str]) -> bool {
    run(text, flags).solve(&mut ()).unwrap().initial_winning()
}

/// She must reach place 4 without seeing where she is. Chance, Player 2, both or neither may pick the next place.
fn maze(rng: &mut Rng) -> String {
    let (outcomes, choices) = (rng.usize(1..3), rng.usize(1..3));
    let mut commands = String::new();
    for (from, action) in (0..4).flat_map(|from| [(from, 'a'), (from, 'b')]) {
        for _ in 0..rng.usize(1..=choices) {
            let updates: Vec<_> = (0..outcomes).map(|_| format!("1/{outcomes} : (x' = {})", rng.usize(..5))).collect();
            commands += &format!("[{action}] x = {from} -> {};\n", updates.join(" + "));
        }
    }
    format!("game module maze x : [0..4];\n{commands}endmodule objective F x = 4;")
}

#[test]
fn a_gii_file_names_the_options_that_give_its_verdict_back() {
    let (mut mended, mut mixed) = (0, 0);
    for seed in 0..200 {
        let model = maze(&mut Rng::with_seed(seed));
        for asked in [&[][..], &["--win almost"], &["--win almost", "--random-opponent"]] {
            let (mut original, is_won) = (run(&model, asked), wins(&model, asked));
            let file = original.export("gii", &mut ()).unwrap();
            assert_eq!(file.contains("no chance"), original.game.has_chance(), "{file}");
            let drawing = original.export("dot", &mut ()).unwrap();
            assert_eq!(drawing.contains("// The drawing has no probabilities"), original.game.has_chance());
            let named =
                file.split_once("solve it with:\n#").and_then(|parts| parts.1.lines().next()).unwrap_or_default();
            if file.contains("may differ") {
                assert!(wins(&file, &[named]) <= is_won && is_won <= wins(&file, &[named, "--random-opponent"]));
                mixed += 1;
            } else {
                assert_eq!(wins(&file, &[named]), is_won, "{model}\n{file}");
                mended += usize::from(wins(&file, &[]) != is_won);
            }
        }
    }
    assert!(mended > 20 && mixed > 20, "{mended}, {mixed}");
}

#[test]
fn a_gii_file_says_that_its_game_was_not_totalized() {
    assert!(
        run(BOXES, &["--no-totalize"]).export("gii", &mut ()).unwrap().contains("solve it with:\n#   --no-totalize\n")
    );
    assert!(run(BOXES, &[]).export("gii", &mut ()).unwrap().starts_with("ALPHABET"));
}

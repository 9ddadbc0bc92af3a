//! Names with codes that would command a terminal, or turn the direction of a line.

use alpaga::driver::EXPORTS;
use alpaga::{Run, Settings};
use serde_json::Value;

use crate::command::run;
use crate::support::game;

const CODES: [char; 6] = ['\u{1b}', '\u{7}', '\u{7f}', '\u{9b}', '\u{202e}', '\u{2067}'];
const ACTION: &str = "\u{1b}[2Jgo\u{9b}";
const STATE: &str = "\u{202e}far\u{7}\u{7f}\u{2067}";

/// A game that is won by a plan, or lost if there is no way home.
fn odd_game(is_won: bool) -> String {
    let way = if is_won { "home" } else { STATE };
    format!(
        "ALPHABET : {ACTION}, idle{ACTION}\nSTATES : {STATE}, home\nINIT : {STATE}\nTARGET : home\n\
         TRANS :\n{STATE}, {way}, {ACTION}\nOBS :\n{STATE} : 1\nhome : 1\n"
    )
}

fn odd_model() -> String {
    format!(
        "game const N = 1; observable \"{STATE}\" = x; label \"{ACTION}\" = done = N;
         module m x : [0..1] init any; done : [0..2]; for i in 0..1 [go(i)] done = 0 -> (done' = x = i ? 1 : 2); endmodule
         objective F \"{ACTION}\";"
    )
}

#[test]
fn no_export_but_the_game_itself_has_the_codes() {
    let mut written = 0;
    for text in [odd_game(true), odd_game(false), odd_model()] {
        let mut run = Run::read(&text, &Settings::default(), &mut ()).unwrap();
        for export in EXPORTS.iter().filter(|export| export.name != "gii") {
            let Ok(text) = run.export(export.name, &mut ()) else { continue };
            assert!(!text.contains(CODES), "{}: {text:?}", export.name);
            written += 1;
        }
    }
    assert!(written > 25, "{written}");
}

#[test]
fn the_command_shows_the_codes_as_escapes() {
    let broken = odd_game(true).replace("INIT : ", &format!("INIT : {ACTION} "));
    for (arguments, input) in [
        ("-v -", odd_game(true)),
        ("--why -", odd_game(true)),
        ("--why -", odd_game(false)),
        ("--why --win almost -", odd_game(false)),
        ("-o csv -", odd_game(true)),
        ("-o dot -", odd_game(true)),
        ("-", broken),
        ("--sensors --why -", odd_model()),
        ("--sensors --const N=1..3 -", odd_model()),
        ("--sensors --const N=1..3 -o csv -", odd_model()),
        ("-", odd_model().replace("objective", "//")),
        (ACTION, String::new()),
    ] {
        let ran = run(arguments, input);
        let all = ran.out + &ran.err;
        assert!(!all.contains(CODES) && (all.contains("\\u{1b}") || all.contains("\\u{202e}")), "{arguments}: {all:?}");
    }
}

#[test]
fn json_and_game_files_read_back_with_the_real_names() {
    let json = run("--json -", odd_game(true)).out;
    let row = &json.parse::<Value>().unwrap()["strategy"][0];
    assert!(row["action"] == ACTION && row["cell"].as_array().unwrap().iter().any(|state| state == STATE), "{json}");
    for kind in ["gii", "formatted"] {
        assert_eq!(game(&run(&format!("-o {kind} -"), odd_game(true)).out), game(&odd_game(true)));
    }
}

#[test]
fn an_action_is_played_as_it_is_shown() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("odd.gii");
    std::fs::write(&path, odd_game(true)).unwrap();
    let played = run(&format!("--play {}", path.display()), "hint\nstate\nbarred\n\\u{1b}[2Jgo\\u{9b}\nsummary\n").out;
    assert!(played.contains("Play \\u{1b}[2Jgo\\u{9b}.") && played.contains("; she played \\u{1b}"), "{played}");
    let watched = run(&format!("-i {}", path.display()), "go\n1\nsummary\n").out;
    assert!(watched.contains("The strategy plays : \\u{1b}") && !(played + &watched).contains(CODES));
}

//! What a terminal shows of an answer.

use std::process::Command;

use alpaga::Run;

use crate::almost::games::BOMB;
use crate::command::run;
use crate::support::{BOXES, settings};

const COIN: &str = "game
    observables lamp endobservables
    module table
      coin : {heads, tails} init any;
      lamp : {off, red, green} init off;
      called : bool;
      right : bool;
      [look] true -> (lamp' = coin = heads ? red : green);
      for side in {heads, tails} [call(side)] true -> (called' = true) & (right' = coin = side);
    endmodule
    objective !called U right;";

fn summary(text: &str, options: &str) -> String {
    Run::read(text, &settings(options), &mut ()).unwrap().export("summary", &mut ()).unwrap()
}

fn gallery(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../static/games/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// What the command writes for that file when its standard output is a terminal.
fn in_terminal(arguments: &str, name: &str, text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    crate::terminal::in_terminal(&format!("alpaga -q {arguments} {name}"), folder.path())
}

#[test]
fn it_opens_with_the_verdict_the_goal_and_the_sizes() {
    let expected = "\
Player 1 wins
She must reach a state where `right` holds, and keep `!called` true until then.
She picks the actions, and sees only `lamp`. Her opponent, Player 2, sees
everything and makes every other choice.
The game has 12 states, 5 observations and 3 actions.
She wins within 2 moves, and 1 is not enough.

Her decision tree:
  play look
  if lamp = green:
    play call(tails)
    she has won, and knows coin = tails, called = true, right = true
  if lamp = red:
    play call(heads)
    she has won, and knows coin = heads, called = true, right = true

-o text prints the whole answer. -o c and -o python write her strategy as code.
";
    assert_eq!(summary(COIN, "shortest"), expected);
}

#[test]
fn her_strategy_takes_its_simplest_form() {
    for (text, options, words) in [
        (&*gallery("maze.gim"), "", "Her plan:\n"),
        (&gallery("lift.gim"), "", "Her controller:\n  1. play up, then ground = true → step 2;"),
        (BOMB, "", "Her shield, which has all actions that keep the win:\n  1. play test, then "),
        (&gallery("rover.gim"), "", "  It allows left, right at the start\n"),
        (&gallery("tiger.gim"), "", "Her controller:\n"),
        (&gallery("mastermind.gim"), "", " more lines: see -o tree\n"),
        (BOMB, "const=NOISY=true", "--why shows how she loses"),
        (BOMB, "sensors", "Sensors:\n"),
    ] {
        let summary = summary(text, options);
        assert!(summary.contains(words), "{words} is not in\n{summary}");
    }
}

#[test]
fn a_value_comes_first() {
    let text = BOMB.replace("objective fate != 2 U fate = 1;", "Pmax=? [ fate != 2 U<=2 fate = 1 ]");
    let summary = summary(&text, "");
    assert!(summary.starts_with("She wins with probability 0.625\n"), "{summary}");
    assert!(summary.contains("\nTo win, she must meet this: `fate != 2` holds"), "{summary}");
    assert!(summary.contains("\nPlayer 1 cannot win with probability 1.\n"), "{summary}");
}

#[test]
fn it_fits_a_screen_however_large_the_answer_is() {
    let long = "game module m x : [0..3000]; [on] true -> (x' = min(x + 1, 3000)); endmodule objective F x = 3000;";
    for text in [long, &gallery("lift.gim"), &gallery("mastermind.gim"), &gallery("rover.gim")] {
        let summary = summary(text, "");
        assert!(summary.lines().count() <= 32 && summary.len() < 3000, "{summary}");
    }
}

#[test]
fn only_a_model_in_a_terminal_gets_it_unasked() {
    let (short, text) = (run("-o summary -", COIN).out, run("-", COIN).out);
    assert!(short.starts_with("Player 1 wins\n") && text.starts_with("Winning Cells :\n"));
    assert_eq!(in_terminal("", "coin.gim", COIN), short);
    assert_eq!(in_terminal("-o text", "coin.gim", COIN), text);
    assert_eq!(in_terminal("", "boxes.gii", BOXES), run("-", BOXES).out);
    let why = in_terminal("--why", "coin.gim", COIN);
    assert!(why.starts_with("Player 1 wins\n") && why.contains("\n\nWhy :\n") && !why.contains("-o text"), "{why}");
}

#[test]
fn a_shell_completes_the_flags_and_the_outputs() {
    let script = run("--completions bash", "").out;
    let completed = |words: &str| {
        let ask = format!(
            "{script}\nCOMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _alpaga alpaga \"${{COMP_WORDS[COMP_CWORD]}}\" \"${{COMP_WORDS[COMP_CWORD - 1]}}\"; echo \"${{COMPREPLY[*]}}\""
        );
        String::from_utf8(Command::new("bash").args(["-c", &ask]).output().unwrap().stdout).unwrap()
    };
    assert_eq!(
        ["alpaga --short", "alpaga -o su", "alpaga --win a"].map(completed),
        ["--shortest\n", "summary\n", "auto almost\n"]
    );
    assert!(
        ["zsh", "fish"].iter().all(|shell| run(&format!("--completions {shell}"), "").out.contains("random-opponent"))
    );
}

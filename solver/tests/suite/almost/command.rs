use std::io::Write;
use std::process::{Command, Stdio};

use alpaga::driver::EXPORTS;
use serde_json::{Value, json};

use super::games::{BOMB, PENNIES};

/// The exit status, and standard output followed by standard error.
fn alpaga(arguments: &str, input: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("pennies.gii", PENNIES), ("bomb.gim", BOMB)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_alpaga"));
    command.args(arguments.split_whitespace()).current_dir(&folder);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_verdict_names_its_question_and_keeps_the_last_line() {
    let (_, won) = alpaga("--win almost pennies.gii", "");
    assert!(won.contains("\nPlayer 1 wins with probability 1") && won.ends_with("\nThe initial set is winning\n"));
    let (_, lost) = alpaga("--why --const NOISY=true bomb.gim", "");
    assert!(lost.contains("\nPlayer 1 cannot win with probability 1\nWhy :\n"), "{lost}");
    assert!(lost.contains("Loss checked") && lost.ends_with("\nThe initial set is not winning\n"));
    assert!(alpaga("--why pennies.gii", "").1.contains("She does win with probability 1"));
}

#[test]
fn what_is_undecidable_is_refused() {
    let (status, message) = alpaga("--win almost -", super::games::BLIND_CO_BUCHI);
    assert!(status == 2 && message.contains("undecidable") && message.contains("co-Büchi"), "{message}");
}

#[test]
fn check_takes_a_randomised_table() {
    let (_, result) = alpaga("--win almost --json pennies.gii", "");
    let (status, text) = alpaga("--check - pennies.gii", &result);
    assert!(status == 0 && text.contains("with probability 1"), "{text}");
    assert_eq!(alpaga("--win sure --check - pennies.gii", &result).0, 1);
    let (status, text) =
        alpaga("--win almost --check - pennies.gii", r#"[{"rank":1,"action":"heads","cell":["h","t"]}]"#);
    assert!(status == 1 && text.contains("From round 1 on, whatever she draws"), "{text}");
}

#[test]
fn each_export_handles_a_randomised_strategy_or_says_why_it_cannot() {
    for export in EXPORTS {
        let (status, text) = alpaga(&format!("--win almost -o {} pennies.gii", export.name), "");
        match export.name {
            "plan" | "tree" | "tree-dot" | "steps" | "knowledge" => {
                assert!(status == 2 && text.contains("--win sure"), "{text}")
            }
            "chain" => assert!(status == 2 && text.contains("that is for a value"), "{text}"),
            "hoa" => assert!(status == 2 && text.contains("only a model has a formula"), "{text}"),
            "paritysol" => assert!(alpaga("--win almost -o paritysol -", "0 0 0 0;").1.contains("draws among")),
            _ => assert_eq!(status, 0, "{text}"),
        }
    }
    let machine: Value = alpaga("--win almost -o controller pennies.gii", "").1.parse().unwrap();
    let next = json!([{ "observation": 0, "state": 0 }, { "observation": 1, "state": 1 }]);
    let draw = json!([{ "action": "heads", "next": next }, { "action": "tails", "next": next }]);
    assert_eq!(machine["states"], json!([{ "draw": draw }, { "draw": [] }]));
    assert!(alpaga("--win almost -o controller-dot pennies.gii", "").1.contains("heads | tails"));
    assert_eq!(alpaga("-o shield pennies.gii", "").0, 2);
}

#[test]
fn the_prompt_shows_the_shield_the_true_state_and_many_plays() {
    let (_, text) = alpaga("--play --seed 1 bomb.gim", "barred\nstate\nplays\n");
    for words in [
        "The shield allows : test\n",
        "cut(red) can, if `wire = blue`, lead to `fate = 2`",
        "True state : wire = ",
        "1,000 plays reached",
        "###",
    ] {
        assert!(text.contains(words), "{words} is not in\n{text}");
    }
    assert!(alpaga("-i --win almost pennies.gii", "go\n\n").1.contains("The strategy draws from : heads, tails\n"));
}

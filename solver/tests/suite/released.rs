//! What the releases printed and took, which every later one must too. The first made the files in `tests/released`,
//! and the second those in `tests/released/models`. Never write them again.

use std::fs::File;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");

fn alpaga(arguments: &str) -> Output {
    let (arguments, input) = arguments.split_once(" < ").map_or((arguments, None), |(all, file)| (all, Some(file)));
    let input = input.map_or(Stdio::null(), |file| File::open(Path::new(FOLDER).join(file)).unwrap().into());
    let mut command = Command::new(env!("CARGO_BIN_EXE_alpaga"));
    command.args(arguments.split_whitespace()).stdin(input).current_dir(FOLDER).output().unwrap()
}

fn printed(arguments: &str) -> String {
    let output = alpaga(arguments);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn stored(name: &str) -> String {
    std::fs::read_to_string(Path::new(FOLDER).join(name)).unwrap()
}

#[test]
fn each_output_is_what_it_was() {
    let kinds = "text csv latex controller controller-dot steps knowledge knowledge-dot dot gii formatted";
    let games = [
        ("won.gii", kinds),
        ("blind.gii", "plan"),
        ("vertices.pg", "text paritysol gii"),
        ("models/lamp.gim", kinds),
        ("models/stream.gim", "text controller controller-dot knowledge-dot"),
    ];
    for (game, kinds) in games {
        for kind in kinds.split(' ') {
            let name = format!("{}.{kind}.out", game.split('.').next().unwrap());
            match kind {
                "controller" => assert_each_line_extends(&format!("-o {kind} {game}"), &name),
                _ => assert_eq!(printed(&format!("-o {kind} {game}")), stored(&name), "{name}"),
            }
        }
    }
}

#[test]
fn each_reason_keeps_its_lines() {
    let games = [
        ("won", "won.gii"),
        ("lost", "lost.gii"),
        ("models/lamp", "models/lamp.gim"),
        ("models/stream", "models/stream.gim"),
        ("models/flicker", "--const FLICKER=0.5 models/lamp.gim"),
        ("models/flicker.almost", "--const FLICKER=0.5 --win almost models/lamp.gim"),
    ];
    for (game, arguments) in games {
        let now = printed(&format!("--why {arguments}"));
        let mut lines = now.lines();
        for line in stored(&format!("{game}.why.out")).lines() {
            assert!(lines.any(|other| other == line), "{line} is gone from\n{now}");
        }
        assert_eq!(lines.next(), None, "the verdict is the last line");
    }
}

/// Fields may be added, times vary, and a warning may say more.
fn assert_extends(now: &Value, then: &Value, key: &str) {
    match then {
        Value::Object(fields) => fields.iter().for_each(|(key, then)| assert_extends(&now[key], then, key)),
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{key}");
            items.iter().enumerate().for_each(|(index, then)| assert_extends(&now[index], then, key));
        }
        Value::Number(time) if time.is_f64() => assert!(now.is_f64(), "{key}"),
        Value::String(message) if key == "message" => assert!(now.as_str().unwrap().starts_with(message), "{now}"),
        _ => assert_eq!(now, then, "{key}"),
    }
}

#[test]
fn the_result_object_keeps_each_field() {
    let games = [
        ("won.gii", "won.json.out"),
        ("vertices.pg", "vertices.json.out"),
        ("models/lamp.gim", "models/lamp.json.out"),
        ("--sensors models/lamp.gim", "models/lamp.sensors.out"),
        ("models/stream.gim", "models/stream.json.out"),
    ];
    for (game, name) in games {
        for flag in ["--json", "--output json"] {
            assert_each_line_extends(&format!("{flag} {game}"), name);
        }
    }
}

fn assert_each_line_extends(arguments: &str, name: &str) {
    let objects = |lines: String| lines.lines().map(|line| line.parse::<Value>().unwrap()).collect();
    assert_extends(&objects(printed(arguments)), &objects(stored(name)), name);
}

#[test]
fn a_shield_keeps_each_field() {
    assert_each_line_extends("-o shield models/stream.gim", "models/stream.shield.out");
}

#[test]
fn a_sweep_is_what_it_was() {
    let sweep = "--const LOOKS=0..1,FLICKER=0:0.5:0.5 models/lamp.gim";
    for kind in ["text", "csv", "latex"] {
        assert_eq!(printed(&format!("-o {kind} {sweep}")), stored(&format!("models/sweep.{kind}.out")));
    }
    assert_each_line_extends(&format!("--json {sweep}"), "models/sweep.json.out");
}

#[test]
fn a_seed_gives_the_plays_that_it_gave() {
    // That release hinted at any allowed action, and so could go in circles.
    let played = stored("models/stream.play.out").replace("Play hop.", "Play swim.");
    assert_eq!(printed("--seed 7 --play models/stream.gim < models/play.in"), played);
    assert_eq!(printed("--seed 7 -i models/stream.gim < models/go.in"), stored("models/stream.go.out"));
}

#[test]
fn a_stored_result_is_still_checked() {
    assert!(printed("--check won.json.out won.gii").contains("wins from INIT"));
    assert!(printed("--check vertices.json.out vertices.pg").contains("wins from INIT"));
    assert!(printed("--check models/lamp.json.out models/lamp.gim").contains("whichever row of least rank"));
    for result in ["json", "shield"] {
        let finding = printed(&format!("--check models/stream.{result}.out models/stream.gim"));
        assert!(finding.contains("wins from INIT with probability 1"), "{result}");
    }
}

#[test]
fn each_flag_is_still_taken() {
    let flags = "-i, --interactive, --why, -e, --enumerative, --cpre enumerative, --cpre bdd, --cpre=bdd, -e --cpre enumerative, \
        -n, --notTotalize, --no-totalize, -s, --no-simplify, --simplify, --from-init, --timeout 600.5, --memory 16384, --seed 7, \
        -t, --time, -v, --verbose, -q, --quiet, -r, --trace, -ensvtr";
    for flag in flags.split(", ") {
        assert!(printed(&format!("{flag} won.gii")).contains("The initial set is winning\n"), "{flag}");
    }
    assert!(printed("--play won.gii").contains(">> "));
    assert_eq!(printed("--generate cerny 3"), stored("blind.gii"));
    for (flag, start) in [("-V", "alpaga "), ("--version", "alpaga "), ("-h", "Solves"), ("--help", "Solves")] {
        assert!(printed(flag).starts_with(start), "{flag}");
    }
    for wrong in ["--memory 0 won.gii", "--timeout=-1 won.gii", "--json --why won.gii", "won.gii lost.gii"] {
        assert_eq!(alpaga(wrong).status.code(), Some(2), "{wrong}");
    }
}

#[test]
fn each_family_is_still_generated() {
    let list = printed("--generate list");
    let names = "uniform small chain fan primes cerny fox lazy-fox table coins ring maze pursuit mutex";
    assert!(names.split(' ').all(|name| list.contains(&format!("  {name} "))), "{list}");
}

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::BOXES;

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_alpaga"));
    command.args(arguments.split_whitespace()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs in a folder that holds `boxes.gii`.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("boxes.gii"), BOXES).unwrap();
    let mut child = command(arguments).current_dir(&folder).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

#[test]
fn the_text_has_the_lines_that_scripts_look_for() {
    let won = run("boxes.gii", "");
    let expected = "Winning Cells :\n{ inA ,  inB }\n{ sawA }\n{ sawB }\n{ key }\nStrategy :\n(peek, 1) :  { key }\n\
        (openA, 1) :  { inA ,  sawA }\n(openB, 1) :  { inB ,  sawB }\n(peek, 2) :  { inA ,  inB }\nThe initial set is winning\n";
    assert_eq!((won.status, &*won.out, &*won.err), (0, expected, ""));
    let lost = run("--why -", run("--generate table 3", "").out);
    assert!(
        lost.status == 0 && lost.out.contains("she plays") && lost.out.ends_with("\nThe initial set is not winning\n")
    );
}

#[test]
fn json_is_alone_on_standard_output_under_every_flag() {
    for flags in [
        "",
        "-e -s -t -v -r",
        "--cpre bdd --from-init",
        "--enumerative --simplify --time --verbose --trace --timeout 60",
    ] {
        let result: Value =
            serde_json::from_str(&run(&format!("--json {flags} -"), format!("Title\n{BOXES}")).out).unwrap();
        assert_eq!((&result["format"], &result["initialWinning"]), (&json!(1), &json!(true)));
        assert_eq!(result["winningCells"], json!([["inA", "inB"], ["sawA"], ["sawB"], ["key"]]));
        assert_eq!(result["warnings"][0]["line"], 1);
        assert!(["parse", "setup", "solve", "simplify"].iter().all(|stage| result["timesMs"][stage].is_number()));
    }
}

#[test]
fn the_papers_flags_do_what_it_says() {
    assert!(run("-h", "").out.contains("--notTotalize"));
    assert!(run("-t boxes.gii", "").err.contains("Solving Time"));
    assert!(run("-v boxes.gii", "").err.contains("sawA → SINK on peek, openB"));
    assert!(run("-n boxes.gii", "").out.contains("{ trap }"));
    assert!(run("-s boxes.gii", "").out.lines().count() > run("boxes.gii", "").out.lines().count());
    assert!(run("-r absent.gii", "").err.contains("stack trace") && !run("absent.gii", "").err.contains("stack trace"));
}

#[test]
fn an_error_shows_its_place_and_its_source_line() {
    let refused = run("-", BOXES.replace("inB, sawB, peek", "inB, swaB, peek"));
    assert_eq!((refused.status, &*refused.out), (2, ""));
    for part in
        ["error: unknown state `swaB`", "<stdin>:8:6", "8 | inB, swaB, peek", "^^^^", "help: did you mean `sawB`?"]
    {
        assert!(refused.err.contains(part), "{}", refused.err);
    }
}

#[test]
fn bad_input_and_usage_exit_with_2() {
    for (arguments, input, cause) in [
        (".", &b""[..], "cannot read ."),
        ("-", b"\0\x01\x02", "binary"),
        ("", b"", "Usage"),
        ("--timeout soon -", b"", "seconds"),
        ("-e --cpre bdd boxes.gii", b"", "different operators"),
        ("--check - boxes.gii", b"{}", "missing field `strategy`"),
        ("-o paritysol boxes.gii", b"", "PGSolver"),
        ("--generate cerny", b"", "cerny STATES"),
    ] {
        let run = run(arguments, input);
        assert!(run.status == 2 && run.err.contains(cause), "{arguments}: {}", run.err);
    }
}

#[test]
fn a_limit_exits_with_3_and_says_what_to_try() {
    let primes = run("--generate primes 9", "").out;
    for (flags, cause) in [
        ("--timeout 0.05", "time limit of 0.05 s"),
        ("--cpre bdd --timeout 0.05", "time limit"),
        ("--memory 1", "memory budget"),
    ] {
        let run = run(&format!("{flags} -"), &primes);
        assert!(run.status == 3 && run.err.contains(cause) && run.err.contains("\n  try "), "{}", run.err);
        assert!(!run.err.contains("--from-init"), "all of this game's knowledge arises from INIT: {}", run.err);
        assert_eq!(run.err.contains("--cpre enumerative"), flags.contains("bdd"));
    }
    assert_eq!(run("-", BOXES.replace("key : 0", "key : 4294967296")).status, 3);
}

#[test]
fn the_watchdog_ends_a_stage_that_does_not_poll() {
    // Drawing takes memory for each transition, and knows of no budget.
    let chain = run("--generate chain 400000", "").out;
    let stopped = run("-o dot --memory 1 -", &chain);
    assert!(stopped.status == 3 && stopped.out.is_empty() && stopped.err.contains("memory budget of 1 MiB"));
}

#[test]
fn the_verdict_on_a_pgsolver_game_names_its_vertex() {
    let game = "0 1 0 1;\n1 2 0 0;\n2 3 1 2;";
    for (flags, vertex, wins) in [("", 0, true), ("--start 2", 2, false), ("--min-parity --format pgsolver", 0, false)]
    {
        let text = run(&format!("{flags} -"), game);
        assert!(text.err.ends_with(&format!("The initial set is vertex {vertex}; --start names another\n")));
        let result: Value = run(&format!("--json {flags} -"), game).out.parse().unwrap();
        assert_eq!((&result["start"], &result["initialWinning"]), (&json!(vertex.to_string()), &json!(wins)));
    }
    assert!(run("--min-parity boxes.gii", "").err.contains("--min-parity has no effect on a .gii file"));
}

/// She must guess a coin, which she sees if the lamp is strong enough. At 9 an update is out of range.
const LAMP: &str = "game\nconst int WATTS;\nconst double FOG = 0;\nobservable \"glint\" = WATTS > 2 & FOG < 0.15 & coin;\n\
    module m coin : bool init any; said : [0..2]; [heads] true -> (said' = coin ? 1 : 2); \
    [tails] true -> (said' = WATTS = 9 ? 3 : coin ? 2 : 1); endmodule\nobjective said < 2 U said = 1;";

#[test]
fn a_range_of_constants_solves_every_combination() {
    let text = run("--const WATTS=2..3 -", LAMP);
    let expected = "WATTS  verdict  states  observations  rows  reason\n\
        2      loses    6       3                   Whatever she does, `said < 2` may become false.\n\
        3      wins     6       4             2     She wins every play, by a table of 2 rows.\n";
    assert_eq!((text.status, &*text.out), (0, expected));
    let csv = run("-o csv --const WATTS=-1:4:3 --sensors -", LAMP).out;
    assert!(
        csv.starts_with("WATTS,verdict,states,observations,rows,sensors,reason\r\n-1,loses,6,3,,{coin},\""),
        "{csv}"
    );
    assert!(run("-o latex --const WATTS=3:3 -", LAMP).out.contains("\\hline\n3 & wins & 6 & 4 & 2 \\\\\n"));

    let json = run("--json --const WATTS=3:6:9 --const FOG=0.1:0.1:0.2 -", LAMP);
    let lines: Vec<Value> = json.out.lines().map(|line| line.parse().unwrap()).collect();
    let seen: Vec<_> =
        lines.iter().map(|line| json!([line["constants"], line["initialWinning"], line["error"]["code"]])).collect();
    let expected = json!([
        [{"WATTS": 3, "FOG": 0.1}, true, null],
        [{"WATTS": 3, "FOG": 0.2}, false, null],
        [{"WATTS": 9, "FOG": 0.1}, null, "invalid"],
        [{"WATTS": 9, "FOG": 0.2}, null, "invalid"],
    ]);
    assert_eq!((json!(seen), json.status), (expected, 2));
    assert!(json.err.contains("With WATTS=9, FOG=0.1:") && json.err.contains("2 of the 4"), "{}", json.err);
}

#[test]
fn a_combination_that_reaches_a_budget_stops_no_other() {
    let counter = "mdp const int N; module m x : [0..N]; [up] x < N -> (x' = x + 1); endmodule objective F x = N;";
    let table = run("--memory 1 --const N=900001:-900000:1 -", counter);
    let verdicts: Vec<_> = table.out.lines().map(|line| line.split_whitespace().nth(1).unwrap()).collect();
    assert_eq!((table.status, verdicts), (3, vec!["verdict", "limit", "wins"]));
    assert!(run("--why --const N=1..2 -", counter).err.contains("pick one value"));
    assert!(run("--const N=1..2 boxes.gii", "").err.contains("needs a model"));
}

#[test]
fn sensors_are_listed_before_the_verdict() {
    let text = run("--sensors --const WATTS=3 -", LAMP);
    assert!(text.out.ends_with("needs all of it:\n  glint\nThe initial set is winning\n"), "{}", text.out);
    assert!(text.err.contains("Found a minimal set of sensors: {glint}"));
    let result: Value = run("--sensors --json --const WATTS=1 -", LAMP).out.parse().unwrap();
    assert_eq!((&result["sensors"], &result["sensorsComplete"]), (&json!([["coin"]]), &json!(true)));
    assert_eq!(run("--sensors boxes.gii", "").status, 2);
}

#[test]
fn a_properties_file_has_its_own_name_and_lines() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lamp.props");
    std::fs::write(&path, "// first\r\nPmax=? [ F siad = 1 ]").unwrap();
    let refused = run(&format!("--const WATTS=3 - {}", path.display()), LAMP.replace('\n', "\r"));
    assert!(refused.status == 2 && refused.err.contains("lamp.props:2:12"), "{}", refused.err);
}

#[test]
fn a_mistake_in_an_option_marks_no_line_of_the_file() {
    for (arguments, input, cause) in [
        ("--const WATTS=3 --objective F(siad=1) -", LAMP, "error: in `--objective F(siad=1)`: unknown name `siad`"),
        ("--const WATTS=x -", LAMP, "error: in `--const WATTS=x`"),
        ("--const WATTS=3,VOLTS=1 -", LAMP, "error: `--const` gives `VOLTS`"),
        ("--start 5 -", "0 1 0 0;", "error: in `--start 5`"),
    ] {
        let Run { status, err, .. } = run(arguments, input);
        assert!(status == 2 && err.contains(cause) && !err.contains("<stdin>") && !err.contains('^'), "{err}");
    }
}

#[test]
fn an_empty_properties_file_is_named_as_such() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("none.props");
    for content in ["", "// to do\n", "const int k;"] {
        std::fs::write(&path, content).unwrap();
        let with =
            |model: &str| run(&format!("- {}", path.display()), format!("mdp module m x : bool; endmodule {model}"));
        for (ran, status) in [(with(""), 2), (with("objective G true;"), 0)] {
            let err = ran.err;
            assert!(err.contains("the properties file has no property") && err.contains("none.props:1:1"), "{err}");
            assert!(ran.status == status && !err.contains("give a properties file"), "{err}");
        }
    }
}

#[test]
fn check_marks_a_table() {
    let result = run("--json boxes.gii", "").out;
    assert_eq!(run("--check - boxes.gii", &result).status, 0);
    let marked =
        run("--check - boxes.gii", result.replace("\"rank\":2,\"action\":\"peek\"", "\"rank\":2,\"action\":\"openA\""));
    assert!(
        marked.status == 1
            && marked.out.contains("the state is inB; she plays openA")
            && marked.out.contains("trap, which is not in SAFE")
    );
}

#[test]
fn the_prompt_plays_either_side_and_ends_with_the_input() {
    let played = run("-i --seed 1 boxes.gii", "help\ngo\n7\n2\ngo\n\nsummary\nreinit\nfly\ngo\n");
    assert_eq!(played.status, 0);
    for part in [
        ">> ",
        "The strategy plays : peek",
        "Choose a number from 1 to 2",
        "knowledge : {sawB}",
        "3. {key}",
        "Unknown command",
    ] {
        assert!(played.out.contains(part), "{}", played.out);
    }
    let played = run("--play boxes.gii", "hint\nopenA\nexit\n");
    assert!(
        played.out.contains("Play peek.")
            && played.out.contains("threw the win away")
            && !played.out.contains("Strategy :")
    );
}

#[test]
fn every_output_kind_has_its_form() {
    for (kind, start) in [
        ("csv", "rank,action,cell"),
        ("latex", "\\begin{tabular}"),
        ("controller", "{\"format\":1,\"observations\":[[\"inA\",\"inB\"]"),
        ("controller-dot", "digraph"),
        ("steps", "1. Start."),
        ("knowledge", "parity "),
        ("knowledge-dot", "digraph"),
        ("dot", "digraph"),
        ("gii", &BOXES[..BOXES.find("inB, sawB, peek").unwrap()]),
        ("formatted", BOXES),
    ] {
        assert!(run(&format!("-o {kind} boxes.gii"), "").out.starts_with(start), "{kind}");
    }
    assert_eq!(run("-o plan -", run("--generate cerny 3", "").out).out, "b a a b\n");
    assert_eq!(run("-o paritysol -", "0 2 0 0,1;\n1 1 1 0,1;").out, "paritysol 1;\n0 0 0;\n1 1 1;\n");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command("--generate chain 100000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

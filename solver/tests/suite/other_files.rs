//! Files as other tools write them.

use std::io::Write;

use alpaga::language::{MOST_BYTES, Reading, decode, read};
use alpaga::{KnowledgeGame, ParseError, Parsed, parse, write};

use crate::support::*;

fn read_with(text: &str, change: impl FnOnce(&mut Reading)) -> Result<Parsed, ParseError> {
    let mut reading = Reading::default();
    change(&mut reading);
    read(text, &reading)
}

#[test]
fn min_parity_is_the_other_reading() {
    let text = "0 3 0 1;\n1 6 1 0;";
    let least = read_with(text, |reading| reading.min_parity = true).unwrap();
    assert!(solved(&game(text)).initial_winning() && !solved(&least.game).initial_winning());
    assert!(least.warnings[0].message.contains("min-parity"));
    let solution = solved(&least.game);
    assert_eq!(alpaga::report::Report::new(&least.game, &solution, &[]).parity, "min");
    let loss = alpaga::explain(&least.game, &solution, &mut ()).unwrap();
    assert!(loss.reasons(&least.game)[0].contains("least priority, 3,"));
    assert!(
        !write::gii(&least.game).contains("reversed") && !solved(&game(&write::gii(&least.game))).initial_winning()
    );
}

#[test]
fn the_start_is_named_and_other_conventions_are_warned_of() {
    let text = "parity 9;\n7 2 0 7 \"first\";\n4 1 0 4 \"twin\";\n9 2 0 9 \"INIT\";\n8 2 0 9 \"twin\";";
    let parsed = parse(text).unwrap();
    let warnings: Vec<_> = parsed.warnings.iter().map(ToString::to_string).collect();
    assert!(warnings[0].ends_with("the play starts at vertex 4"));
    assert!(warnings[1].starts_with("2:1:") && warnings[1].contains("mCRL2") && warnings[1].contains("--start 7"));
    assert!(warnings[2].starts_with("4:9:") && warnings[2].contains("Spot") && warnings[2].contains("--start 9"));

    let (fix, mut fixed) = (parsed.warnings[2].fix.as_ref().unwrap(), text.to_owned());
    fixed.replace_range(fix.span.clone(), &fix.text);
    let fixed = parse(&fixed).unwrap();
    assert_eq!((fixed.game.start_vertex(), fixed.warnings.len()), (Some("9"), 1));
    assert_eq!(parse("0 1 0 1 \"INIT\";\n1 1 0 0;").unwrap().warnings.len(), 1);

    let from = |start: &str| read_with(&format!("start 8;\n{text}"), |reading| reading.start = Some(start.into()));
    for (start, vertex) in [("7", "7"), ("007", "7"), ("INIT", "9")] {
        assert_eq!(from(start).unwrap().game.start_vertex(), Some(vertex));
    }
    assert!(from("5").unwrap_err().to_string().contains("start vertex `5` is not in the game"));
    assert!(from("twin").unwrap_err().to_string().contains("vertices 4 and 8 are both named"));
}

#[test]
fn a_second_game_is_refused_at_its_header() {
    for (text, line) in [("parity 0;\n0 2 0 0;\nparity 0;\n0 1 0 x;", 3), ("0 2 0 0;\nPARITY 0;\n1 1 0 1;", 2)] {
        let error = parse(text).unwrap_err();
        assert_eq!(error.errors().count(), 1);
        assert!(error.to_string().starts_with(&format!("{line}:1: a second game")), "{error}");
    }
}

#[test]
fn comments_and_any_names_leave_the_game_as_it_is() {
    for first in [
        "0 1 0 1; // odd; 5 5 0 5;\n",
        "// 7 7 0 7;\n0 1 0 1// no blank\n",
        "0 1 0 1 \"http://a\";\n",
        "0 1 0 1 \"or \\\";\n",
        "0 1 0 1 \"or \\\" ;\n",
        "0 1 0 1 \"or \\\" ; ",
        "0 1 0 1 \"or \\\"\n",
        "0 1 0 1 \"or \\\" // comment\n",
        "0 1 0 1 \"say \\\"a\\\" ; \\\"b\\\" # c\";\n",
        "0 1 0 1 \"two\nlines\";\n",
        "0 1 0 1 \"x = 1;\r\n\r\ninit : 2 3\\\";\n",
    ] {
        for last in ["1 2 0 0;", "1 2 0 0 \"b\";", "1 2 0 0 \"\\\""] {
            let text = format!("parity 1;\n{first}{last}");
            assert_eq!(game(&text), game("0 1 0 1;\n1 2 0 0;"), "{text}");
        }
    }
}

#[test]
fn a_name_without_its_closing_quote_swallows_no_vertex() {
    for rest in ["1 2 0 0 \"b\";", "1 2 0 0 b\";", "1 2 0 0;\n2 2 0 0 \"\";"] {
        let error = parse(&format!("0 1 0 0 \"a;\n{rest}")).unwrap_err().to_string();
        assert!(error.starts_with("1:9:"), "{error}");
    }
}

fn packed(parts: &[&[u8]]) -> [Vec<u8>; 2] {
    let (mut gzip, mut bzip2) = (Vec::new(), Vec::new());
    for part in parts {
        flate2::write::GzEncoder::new(&mut gzip, flate2::Compression::fast()).write_all(part).unwrap();
        bzip2::write::BzEncoder::new(&mut bzip2, bzip2::Compression::fast()).write_all(part).unwrap();
    }
    [gzip, bzip2]
}

#[test]
fn packed_files_are_read_whole_or_refused() {
    let (head, tail) = BOXES.as_bytes().split_at(100);
    for file in packed(&[head, tail]) {
        assert_eq!(decode(&file).unwrap(), BOXES);
        assert!(decode(&file[..file.len() - 9]).unwrap_err().to_string().contains("damaged or cut short"));
    }
    for ([head, tail], zeros) in
        [0, 1].map(|tool| [head, tail].map(|part| packed(&[part])[tool].clone())).iter().zip([1, 512])
    {
        let padded = [&head[..], &vec![0; zeros], tail, &vec![0; zeros]].concat();
        assert_eq!(decode(&padded).unwrap(), BOXES);
        assert!(decode(&[&padded[..], b"more"].concat()).unwrap_err().to_string().contains("damaged or cut short"));
    }
    for file in packed(&[b"\xff\xfe\xe9\0"]) {
        assert_eq!(decode(&file).unwrap(), "é");
    }
    let archive = [&[b'a'; 257][..], b"ustar\0"].concat();
    assert!(decode(&packed(&[&archive])[0]).unwrap_err().to_string().contains("tar archive"));
}

#[test]
fn the_size_limit_holds_while_unpacking() {
    for mebibyte in packed(&[&vec![b' '; 1 << 20]]) {
        // Some gigabytes, if it were all unpacked.
        let error = decode(&mebibyte.repeat(50 * (MOST_BYTES >> 20))).unwrap_err();
        assert!(error.over_limit && error.to_string().contains("unpacked"), "{error}");
    }
}

#[test]
fn a_foreign_format_gets_one_error_that_names_it() {
    for (file, name) in [
        (&b"HOA: v1\nStates: 2\nStart: 0\n--BODY--\nState: 0\n[t] 1\n--END--"[..], "the HOA format"),
        (b"/* spec */\nHOA: v1\ncontrollable-AP: 0\n--BODY--\n--END--", "extended HOA"),
        (
            b"# rooms\nagents: 2\ndiscount: 1\nvalues: reward\nstates: 3\nactions:\ngo\ngo\nobservations:\n2\n2",
            "Dec-POMDP",
        ),
        (b"Alphabet:\n'wait','go'\n\nBase States:\n0=0\n1=1\n\nInitial State: 0\n\nTransitions:\n0 0 1", "mkbsc"),
        (b"aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", "AIGER"),
        (b"aig 3 2 0 1 1\n6\n\x02\x00\x82", "AIGER"),
        (b"{\n  \"states\": [1, 2],\n  \"init\": 1\n}", "JSON"),
        (b"{\"format\":1,\"initialWinning\":true}", "--check"),
        (b"// drawn\nstrict digraph G\n{\n  0 -> 1 [label=\"a\"];\n}", "DOT"),
        (b";; towers\n(define (problem small)\n  (:domain towers)\n  (:init (on a b)))", "PDDL"),
        (b"(in-package :plans)\n( DEFINE(domain towers))", "PDDL"),
        (b"3 4\n0 1 1/2\n0 2 1/2\n1 1 1\n2 2 1\n", ".tra"),
        (b"3 3 4\n0 0 1 0.5 go\n0 0 2 0.5 go\n1 0 1 1\n2 0 2 1\n", ".tra"),
        (b"# Transitions (POMDP)\n2 2 2 1\n- - 0 - 0\n0 0 1 1 0 go\n1 0 1 1 0 go\n", ".tra"),
        (b"mdp\n0 0 1 1\n1 0 1 1\n", ".tra"),
        (b"(x,lit)\n0:(0,false)\n1:(1,true)\n", ".sta"),
        (b"0=\"init\" 1=\"deadlock\"\n0: 0\n", ".lab"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
    ] {
        let error = decode(file).and_then(|text| parse(&text)).unwrap_err();
        let message = error.to_string();
        assert!(error.diagnostics.len() == 1 && message.contains(name) && message.contains("reads .gii"), "{message}");
    }
    for damaged in ["2 1 0\n0 1 0 1\n1 2 1 0", "0 2 1 1\n1 1 0 x", "2 1 1 0\n0 1 0 2 2\n1 1 0 2"] {
        assert!(parse(damaged).unwrap_err().to_string().contains("successor"), "{damaged}");
    }
    assert!(
        parse(&format!("digraph {{\n{}", BOXES.replace("INIT : inA", "INIT : inC")))
            .unwrap_err()
            .to_string()
            .contains("inC")
    );
}

#[test]
fn a_transition_may_list_several_actions() {
    let head = "ALPHABET: 0, 1, go, stay\nSTATES: 0, 1\nINIT: 0\nOBS:\n0, 1: 0\nTRANS:\n";
    assert_eq!(game(&format!("{head}0, 1, go, stay 1")), game(&format!("{head}0,1,go\n0,1,stay\n0,1,1")));
    for (line, cause) in [("0, 1, go, stya", "did you mean `stay`"), ("0, 1, go, 1, 0, go", "its own line")] {
        let error = parse(&format!("{head}{line}")).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn what_other_tools_must_read_is_ascii() {
    let names: Vec<_> = (0..20).map(|index| format!("狐\"{index};\\")).collect();
    let list = names.join(", ");
    let moves: String = names.iter().map(|name| format!("{name}, {name}, été→ω₁\n")).collect();
    let game = game(&format!("ALPHABET: été→ω₁\nSTATES: {list}\nINIT: {list}\nTRANS:\n{moves}OBS:\n{list}: 0"));
    let written = write::knowledge_pgsolver(&game, &KnowledgeGame::new(&game, 100, &mut ()).unwrap());
    assert!(
        written.is_ascii() && written.contains("\"{<U+72D0>_0__, ") && written.contains("... 8 more}\""),
        "{written}"
    );
    assert!(solved(&parse(&written).unwrap().game).initial_winning());

    let table = write::latex(&game, solved(&game).strategy());
    assert!(table.is_ascii() && table.contains("[U+72D0]"));
    assert!(
        table.contains(r"\texttt{\'{e}t\'{e}\ensuremath{\rightarrow}\ensuremath{\omega}\ensuremath{{}_1}}"),
        "{table}"
    );
}

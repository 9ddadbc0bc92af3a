use alpaga::language::{Class, Format};
use alpaga::read::decode;
use alpaga::{parse, write};
use proptest::prelude::{any, prop_assert_eq, proptest};

use crate::support::*;

fn errors(text: &str) -> Vec<String> {
    parse(text).unwrap_err().errors().map(ToString::to_string).collect()
}

fn warnings(text: &str) -> Vec<String> {
    parse(text).unwrap().warnings.iter().map(ToString::to_string).collect()
}

fn spellings() -> Vec<String> {
    let (head, observations) = BOXES.split_at(BOXES.find("OBS").unwrap());
    vec![
        BOXES.replace(", ", " "),
        BOXES.replace(", ", ";") + "# a comma, in a comment",
        format!("Boxes, again: a puzzle\nStates of mind\n{}", BOXES.replace(", ", "; ")),
        BOXES.replace('\n', ",\n"),
        BOXES.replace('\n', "\r"),
        BOXES.replace('\n', "\u{2028}"),
        BOXES.replace('\n', "  # note\r\n\t"),
        BOXES.replace(' ', "\u{a0}\u{200b}"),
        BOXES.replace(" : ", ":").replace(", ", ","),
        BOXES.replace("TRANS :", "trans").replace("OBS :", "Obs").replace("STATES", "states"),
        BOXES.replace("TRANS :\n", "TRANS : ").replace("OBS :\n", "OBS "),
        BOXES.replace("sawB, key, trap", "\n  sawB\n\n  # more\n  , key trap"),
        BOXES.replace("inA, inB : 1", "inA,\n  inB\n : 1"),
        BOXES.replace("sawA, key, openA", "TRANS\nsawA, key, openA\nsawA, key, openA"),
        BOXES.replace("TARGET :\n", ""),
        format!("Goal: find the key\n```gii\n{BOXES}```\n"),
        format!("\u{feff}~~~\n{observations}{head}~~~\u{1a}"),
    ]
}

#[test]
fn every_spelling_means_the_same_and_formats_to_a_fixed_point() {
    for text in spellings() {
        assert_eq!(game(&text), game(BOXES), "{text}");
        let formatted = Format::Gii.tidy(&text).unwrap();
        assert!(
            formatted.contains("ALPHABET : peek, openA, openB") && formatted.contains("\ninA, key, openA"),
            "{formatted}"
        );
        assert_eq!(Format::Gii.tidy(&formatted).unwrap(), formatted);
    }
}

#[test]
fn the_formatter_keeps_comments_and_prose() {
    let text =
        "My game\n# top\nalphabet:a  # one\n\n\n\nstates: s\n t\ninit:s\ntrans\n# edge\ns t a#go\nt t a\nobs\ns t:0";
    let tidy = "# My game\n# top\nALPHABET : a  # one\n\nSTATES : s,\n    t\nINIT : s\nTRANS :\n# edge\ns, t, a  #go\nt, t, a\nOBS :\ns, t : 0\n";
    assert_eq!(Format::Gii.tidy(text).unwrap(), tidy);
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = BOXES.replace("key", "clé€");
    let utf16 = |unit: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let windows: Vec<u8> = text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
    let (little, big) = (u16::to_le_bytes, u16::to_be_bytes);
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        windows,
        utf16(little, ""),
        utf16(little, "\u{feff}"),
        utf16(big, ""),
        utf16(big, "\u{feff}"),
    ] {
        assert_eq!(decode(&bytes).unwrap(), text);
    }
    assert!(decode(b"\x7fELF\x02\0\0\0\0\0\0\0\0").unwrap_err().to_string().contains("binary"));
    assert!(decode(b"\x1f\x8b\x08").unwrap_err().to_string().contains("gzip"));
}

#[test]
fn names_may_look_like_keywords() {
    for name in ["init", "target", "OBSTACLE", "TRANS", "OBS", "STATES", "safe", "start", "a;b", "<b>x</b>\"\\"] {
        let text = BOXES.replace("key", name);
        let one_a_line = text.replace(&format!("sawB, {name}, trap"), &format!("sawB\n{name}\ntrap"));
        let mut forms = vec![text.clone(), one_a_line];
        forms.extend((name != "a;b").then(|| text.replace(", ", " ")));
        for form in forms {
            assert_eq!(write::gii(&game(&form)), write::gii(&game(BOXES)).replace("key", name), "{form}");
        }
    }
    // `init` is no state here, so this line is the keyword's.
    assert_eq!(game("alphabet: init\nstates: 1\ntrans:\n1 1 init\nobs:\n1 : 0\ninit : 1").initial().len(), 1);
}

#[test]
fn each_error_has_its_place_and_cause() {
    for (from, to, expected) in [
        ("inB, sawB, peek", "inB, swaB, peek", "8:6: unknown state `swaB`; did you mean `sawB`?"),
        ("inA, key, openA", "inA, key, opneA", "9:11: unknown action `opneA`; did you mean `openA`?"),
        ("inA, sawA, peek", "inA, peek, sawA", "7:6: the action `peek` is in the wrong column"),
        ("inA, sawA, peek", "inA, sawA", "7:1: this transition has no action"),
        ("inA, sawA, peek", "inA -> sawA, peek", "7:1: this transition has 4 names"),
        ("inA, sawA, peek", "inA, SINK, peek", "7:6: the name SINK is reserved"),
        ("inA, sawA, peek", "inA, sawA, peek;", "7:12: unknown action `peek;`; a semicolon"),
        ("inA, sawA, peek", "inA, sawA\u{200c}, peek", "7:6: unknown state `sawA\\u{200c}`; did you mean `sawA`?"),
        ("ALPHABET", "ACTIONS", "1:1: `ACTIONS` is not a keyword; did you mean ALPHABET?"),
        ("TRANS :", "Transitions", "6:1: `Transitions` is not a keyword; did you mean TRANS?"),
        ("TARGET :", "TARGET key", "5:1: TARGET needs a colon"),
        ("TARGET :", "WEIGHTS : 1", "5:1: `WEIGHTS` has a colon after it"),
        ("TARGET :", "SAFE : key", "5:1: a second SAFE line"),
        ("INIT : inA, inB\n", "", "1:1: INIT is missing"),
        ("INIT : inA, inB", "INIT :", "3:1: INIT is empty"),
        ("sawB : 1", "sawB, sawA : 1", "20:7: state `sawA` is in two observations"),
        ("sawB : 1\n", "", "2:26: state `sawB` is in no observation"),
        ("sawB : 1", "sawB", "20:1: this observation has no priority"),
        ("sawB : 1", "sawB : -1", "20:8: a priority is a whole number from 0, not `-1`"),
        ("sawB : 1", "sawB : 1 2", "20:10: `2` stands after the priority"),
        (BOXES, "# nothing\n", "1:1: the file is empty"),
        (BOXES, "Dear all", "1:1: no line starts with a keyword"),
    ] {
        let errors = errors(&BOXES.replacen(from, to, 1));
        assert!(errors.len() == 1 && errors[0].starts_with(expected), "{expected} but {errors:?}");
    }
}

#[test]
fn all_errors_come_in_one_pass_and_their_fixes_mend_the_file() {
    let mut text =
        BOXES.replace("STATES", "STATSE").replace("INIT :", "INIT").replace("inB, sawB, peek", "peek, inB, sawB");
    text = text.replace("key, inB", "kéy, imB").replace("key : 0", "key : 0;");
    let error = parse(&text).unwrap_err();
    assert_eq!(
        error.errors().map(|error| (error.line, error.column)).collect::<Vec<_>>(),
        [(2, 1), (3, 1), (8, 1), (16, 1), (16, 6), (21, 7)]
    );
    for fix in error.diagnostics.iter().rev().filter_map(|error| error.fix.as_ref()) {
        text.replace_range(fix.span.clone(), &fix.text);
    }
    assert_eq!(text, BOXES);
}

#[test]
fn a_damaged_target_line_never_passes_for_prose_or_names() {
    let text = BOXES.replace("TARGET :\n", "");
    for line in [
        "target key",
        "Target = {key}",
        "Goal : key",
        "Target states : key",
        "TARGETS key",
        "TARGET：key",
        "TARGET=key",
        "TARGET, key",
        "GOAL key",
    ] {
        for damaged in [format!("{line}\n{text}"), text.replace("STATES", &format!("{line}\nSTATES"))] {
            assert!(errors(&damaged).iter().any(|error| error.contains("TARGET")), "{damaged}");
        }
    }
    assert_eq!(game(&format!("Large: a game\nTarget practice\n{text}")), game(BOXES));
    let named = text.replace("key", "target").replace("TRANS", "target trap\nTRANS");
    assert!(
        warnings(&named).iter().any(|warning| warning.starts_with("5:1: `target` is read as one more name under SAFE"))
    );
    let fenced = game(&BOXES.replace("TARGET :", "TARGET :\nkey").replace("key", "~~~key"));
    assert!(fenced.is_target(fenced.state("~~~key").unwrap()));
}

#[test]
fn a_comma_that_may_or_may_not_continue_an_observation_is_refused() {
    let head = "ALPHABET: a\nSTATES: s, t, u\nINIT: s\nTRANS:\nOBS:\n";
    assert!(errors(&format!("{head}s,\nt\nu"))[0].starts_with("6:2: this comma is ambiguous"));
    assert_eq!(game(&format!("{head}s, t,\nu,")).observations().len(), 2);
}

#[test]
fn defaults_and_likely_slips_are_warned_of() {
    assert_eq!(warnings(BOXES), [""; 0]);
    let text = "Title\nALPHABET: a, b\nSTATES: s, t, u, v\nINIT: s\nTARGET: t\nTRANS:\ns, t, a\ns, v, a\nu, u, a\nOBS:\ns, t\nu, v";
    let expected = [
        "1:1: skipped",
        "2:14: action `b` is never used",
        "3:1: there is no SAFE",
        "3:15: state `u` cannot be reached",
        "3:18: state `v` has no move",
        "5:1: TARGET cuts",
        "10:1: no observation has a priority, so all have priority 1",
    ];
    let found = warnings(text);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(found, start)| found.starts_with(start)),
        "{found:?}"
    );
    let nothing_safe = game(&BOXES.replace("SAFE : inA, inB, sawA, sawB, key", "SAFE :"));
    assert!(!nothing_safe.states().any(|state| nothing_safe.is_safe(state)));
}

#[test]
fn many_warnings_of_one_kind_are_summed_up() {
    let text = BOXES.replace("openB\nSTATES", "openB, p, q, r, s, t, u\nSTATES");
    assert_eq!(warnings(&text), ["1:32: action `p` is never used (and 5 more: `q`, `r`, `s`, …)"]);
}

#[test]
fn an_editor_gets_colours_and_names() {
    let text = "ALPHABET: go # é\nSTATES: s1, s2\nTRANS:\ns1, s2, go\ns2, s1, g\nOBS:\ns : 3\nIN";
    let spans: Vec<_> = Format::Gii.highlight(text).into_iter().map(|(span, class)| (&text[span], class)).collect();
    assert_eq!(spans[..3], [("ALPHABET", Class::Keyword), ("go", Class::Action), ("# é", Class::Comment)]);
    assert!(spans.contains(&("g", Class::Action)) && spans.contains(&("3", Class::Priority)));
    let after = |before: &str| {
        Format::Gii
            .complete(text, text.find(before).unwrap() + before.len())
            .options
            .into_iter()
            .map(|option| option.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(after("s2, s1, g"), ["go"]);
    assert_eq!(after("OBS:\ns"), ["s1", "s2"]);
    assert_eq!(after("3\nIN"), ["INIT :"]);
    assert_eq!(after("# é"), [""; 0]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn printing_and_parsing_gives_the_game_back(game in games()) {
        prop_assert_eq!(crate::support::read(&write::gii(&game), game.is_totalized()).unwrap().game, game);
    }

    #[test]
    fn renaming_and_reordering_states_changes_no_answer(original in games(), seed in any::<u64>()) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut names: Vec<_> = ["init", "target", "Obs", "TRANS", "é", "状態", "-1", "x;y"].map(String::from).into();
        names.extend((0..30).map(|number| format!("a_long_name_{number}")));
        rng.shuffle(&mut names);
        let mut order: Vec<_> = original.states().collect();
        rng.shuffle(&mut order);
        let list = |member: &dyn Fn(_) -> bool| order.iter().filter(|&&s| member(s)).map(|s| format!("{}, ", names[s.index()])).collect::<String>();
        let mut text = format!("ALPHABET : {}\n", original.actions().map(|a| original.action_name(a)).collect::<Vec<_>>().join(", "));
        text += &format!("STATES : {}\nINIT : {}\n", list(&|_| true), list(&|s| original.initial().contains(&s)));
        text += &format!("SAFE : {}\nTARGET : {}\nTRANS :\n", list(&|s| original.is_safe(s)), list(&|s| original.is_target(s)));
        for (&from, &(action, to)) in order.iter().flat_map(|from| original.moves(*from).iter().map(move |step| (from, step))) {
            text += &format!("{}, {}, {}\n", names[from.index()], names[to.index()], original.action_name(action));
        }
        text += "OBS :\n";
        for seen in original.observations().collect::<Vec<_>>().into_iter().rev() {
            text += &format!("{} : {}\n", list(&|s| original.observation(s) == seen).trim_end_matches(", "), original.priority(seen));
        }
        let renamed = crate::support::read(&text, original.is_totalized()).unwrap().game;
        let (before, after) = (solved(&original), solved(&renamed));
        let rename = |cell: &[alpaga::State]| states(&renamed, &cell.iter().map(|s| names[s.index()].as_str()).collect::<Vec<_>>().join(" "));
        prop_assert_eq!(before.initial_winning(), after.initial_winning());
        prop_assert_eq!(maximal(&before.winning_cells().iter().map(rename).collect::<Vec<_>>()), cells_of(&after));
    }
}

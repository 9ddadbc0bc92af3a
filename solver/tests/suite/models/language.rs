use alpaga::language::{Format, decode, read};
use alpaga::model::ObjectiveKind;
use alpaga::{parse, write};

use super::support::*;
use crate::support::{BOXES, game, solved};

fn value(kind: &str, expression: &str) -> String {
    let game = game(&small("", &format!("const {kind} c = {expression};\nobjective G true;")));
    model(&game).constants()[0].value.clone().unwrap()
}

#[test]
fn operators_and_functions_are_prisms() {
    for (expression, expected) in [
        ("1 + 2 * 3 - 4", "3"),
        ("10 - 3 - 2", "5"),
        ("-2 ^ 2", "4"),
        ("2 ^ 3 ^ 2", "512"),
        ("2 * 3 ^ 2", "18"),
        ("8 / 2", "4"),
        ("round(-1.5)", "-1"),
        ("round(2.5)", "3"),
        ("ceil(7 / 2)", "4"),
        ("floor(-7 / 2)", "-4"),
        ("func(floor, 13.5)", "13"),
        ("mod(-1, 3)", "2"),
        ("7 % 4", "3"),
        ("pow(2, 40)", "1099511627776"),
        ("pow(-1, 1001)", "-1"),
        ("floor(log(1000, 10))", "3"),
        ("min(3, 1, 2) + max(4)", "5"),
        ("false ? 1 : true ? 2 : 3", "2"),
        ("true ? 1 : mod(1, 0)", "1"),
        ("0 * -1", "0"),
        ("1e3", "1000"),
    ] {
        assert_eq!(value("", expression), expected, "{expression}");
    }
    for (expression, expected) in [
        ("7 / 2", "3.5"),
        ("pow(9.0, .5)", "3"),
        ("2.5e-1", "0.25"),
        ("1 - 0.7 - 0.3", "0"),
        ("2e-20 - 1e-20 > 0 ? 1 : 0", "1"),
    ] {
        assert_eq!(value("double", expression), expected, "{expression}");
    }
    for expression in [
        "!1 = 2",
        "true | false & false",
        "false => false => false",
        "false <=> true & false",
        "1 < 2 = true",
        "true | mod(1, 0) = 0",
        "1 = 1.0",
    ] {
        assert_eq!(value("bool", expression), "true", "{expression}");
    }
}

#[test]
fn a_branch_of_probability_0_does_not_exist_even_after_rounding() {
    for (p, q) in [(0.7, 0.3), (0.9, 0.1), (0.9999, 0.0001)] {
        let command = format!("[go] x = 0 -> {p} : (x' = 1) + {q} : (x' = 2) + 1 - {p} - {q} + x : (x' = 9);");
        assert_eq!(successors(&game(&small(&command, "objective G true;")), "x=0&b=false", "go").len(), 2);
    }
    let rare = small("[go] x = 0 -> 1e-60 : (x' = 1) + 1 - 1e-60 : (x' = 2);", "objective G true;");
    assert_eq!(successors(&game(&rare), "x=0&b=false", "go").len(), 2);
    assert_eq!(
        game(&small("[go] x = 0 -> 0.33333 : (x' = 1) + 0.66666 : true;", "objective G true;")).states().len(),
        2
    );
}

#[test]
fn the_type_says_who_picks_among_commands_with_one_label() {
    let text = small("[a] x = 0 -> (x' = 1);\n[a] x = 0 -> (x' = 2);\n[] x = 0 -> (x' = 3);", "objective F x = 1;");
    let (pomdp, mdp, adversarial) =
        (game(&text), game(&text.replace("pomdp", "")), game(&text.replace("pomdp", "game")));
    assert_eq!((actions(&pomdp), actions(&adversarial)), (vec!["a", "a.2", "tau"], vec!["a", "tau"]));
    assert_eq!(successors(&pomdp, "x=0&b=false", "a.2"), ["x=2&b=false"]);
    assert_eq!(successors(&adversarial, "x=0&b=false", "a"), ["x=1&b=false", "x=2&b=false"]);
    assert_eq!([&pomdp, &mdp, &adversarial].map(|game| game.observations().len()), [2, 4, 2]);
    assert_eq!([&pomdp, &mdp, &adversarial].map(|game| model(game).objective().almost), [true, true, false]);
    assert_eq!([&pomdp, &adversarial].map(|game| solved(game).initial_winning()), [true, false]);
}

#[test]
fn a_disabled_action_loses_and_a_state_without_any_stays() {
    let game = game(&small("[a] x = 0 -> (x' = 1);\n[c] x = 1 -> (x' = 2);", "objective G true;"));
    assert_eq!(successors(&game, "x=0&b=false", "c"), ["SINK"]);
    assert_eq!([successors(&game, "x=2&b=false", "a"), successors(&game, "x=2&b=false", "c")], [["x=2&b=false"]; 2]);
}

#[test]
fn nothing_is_explored_beyond_the_end_of_the_play() {
    assert_eq!(game(&small("[go] true -> (x' = x + 1);", "objective F x = 3;")).states().len(), 4);
    assert_eq!(game(&small("[go] true -> (x' = x + 1);", "objective G x < 2;")).states().len(), 3);
}

#[test]
fn our_additions_make_names_for_states_and_actions() {
    let game = game(
        "game
        module house
          door : {shut, open} init any;
          hatch : {shut, ajar, wide} init ajar;
          for d in {shut, open}, side in {west, east} [push(d, side)] door = d -> (door' = 1 - d);
          for i in 1..2, j in i..2 [move(i, -j)] true -> true;
        endmodule
        module clock
          even : bool;
          [*] true -> (even' = !even);
        endmodule
        global g : int init -7;
        objective G true;",
    );
    assert_eq!(
        game.names(game.initial()),
        ["door=shut&hatch=ajar&even=false&g=-7", "door=open&hatch=ajar&even=false&g=-7"]
    );
    assert_eq!(
        actions(&game),
        [
            "push(shut,west)",
            "push(shut,east)",
            "push(open,west)",
            "push(open,east)",
            "move(1,-1)",
            "move(1,-2)",
            "move(2,-2)"
        ]
    );
    assert_eq!(
        successors(&game, game.name(game.initial()[0]), "push(shut,east)"),
        ["door=open&hatch=ajar&even=true&g=-7"]
    );
    assert!(write::gii(&game).contains("move(1_-2)"));
}

#[test]
fn no_word_of_ours_and_no_capital_is_reserved() {
    let text = "const W = any + 1; const any = 1; const R = 0; formula U = F; label \"in\" = almost;
        module draw
          game : [R..W] init any;
          for : bool; objective : bool; almost : bool; F : bool; G : [0..1]; parity : [0..1]; P : [0..1];
          [at] game < W -> (game' = game + 1) & (for' = true);
        endmodule
        pomdp";
    for (objective, kind, goal) in [
        ("F for", ObjectiveKind::Reach, "for"),
        ("F F", ObjectiveKind::Reach, "F"),
        ("almost U game = W", ObjectiveKind::Reach, "game = W"),
        ("G < 1 W U", ObjectiveKind::WeakUntil, "U"),
        ("parity parity", ObjectiveKind::Parity, "parity"),
        ("G F G = 0", ObjectiveKind::Buchi, "G = 0"),
        ("Pmax=? [ P <= 1 U R = G - 1 ]", ObjectiveKind::Reach, "R = G - 1"),
        ("sure F almost", ObjectiveKind::Reach, "almost"),
    ] {
        let game = game(&format!("objective {objective};\n{text}"));
        assert_eq!(
            (model(&game).objective().kind, model(&game).objective().goal.as_deref()),
            (kind, Some(goal)),
            "{objective}"
        );
        assert_eq!((game.initial().len(), model(&game).value(game.initial()[0], 0)), (1, 1));
    }
}

#[test]
fn renaming_swaps_all_names_at_once_after_formulas_are_written_out() {
    let game = game(
        "const one = 1; const two = 2; formula behind = a <= b;
        module first a : [0..2]; [left] behind & a < 2 -> (a' = min(a + one, 2)); endmodule
        module second = first [a = b, b = a, left = right, one = two] endmodule
        module third = second [b = c, right = far, min = max] endmodule
        objective G true;",
    );
    assert_eq!(actions(&game), ["left", "right", "far"]);
    assert_eq!(successors(&game, "a=0&b=0&c=0", "right"), ["a=0&b=2&c=0"]);
    assert_eq!(successors(&game, "a=1&b=0&c=0", "left"), ["SINK"]);
    assert_eq!(successors(&game, "a=1&b=0&c=0", "far"), ["a=1&b=0&c=2"]);
}

#[test]
fn initial_states_are_found_in_huge_ranges() {
    let variables = joined(40, "", |at| format!("v{at} : [0..1000000000000];"));
    let zeros = joined(38, "", |at| format!(" & v{at} = 0"));
    let game = game(&format!("module m {variables} endmodule init v38 + v39 = 2{zeros} endinit objective G \"init\";"));
    assert_eq!(game.initial().len(), 3);
    assert!(game.name(game.initial()[1]).ends_with("v37=0&v38=1&v39=1") && game.inside_safe(game.initial()));
}

#[test]
fn objectives_use_labels_observables_and_prisms_own_labels() {
    let text = small(
        "[go] x < 2 -> (x' = x + 1);",
        "observable \"x\" = x > 0;\nobservable \"twice\" = 2 * x;\nobservables b endobservables",
    );
    for (objective, target) in
        [("F \"x\"", 1), ("F \"twice\" = 4", 2), ("F \"deadlock\"", 2), ("F !\"init\" & !\"b\"", 1)]
    {
        let game = read_with(&text, "", objective).unwrap().game;
        assert_eq!(game.states().position(|state| game.is_target(state)), Some(target), "{objective}");
    }
}

#[test]
fn options_give_or_replace_constants_and_the_objective() {
    let game = read_with(&format!("{LAMP}Rmin=? [ F full ]"), "TOP=1 + 1,p=1/4", "sure F \"bright\"").unwrap().game;
    assert_eq!(
        model(&game).constants().iter().map(|constant| constant.value.clone().unwrap()).collect::<Vec<_>>(),
        ["2", "0.25"]
    );
    assert!(!model(&game).objective().almost);
    // A constant that only rewards and other properties use needs no value.
    assert!(
        parse(&small(
            "",
            "const k;\nconst twice = 2 * k;\nrewards \"r\" [go] x < k : 2; true : 1; endrewards\nobjective G true;"
        ))
        .is_ok()
    );
}

#[test]
fn a_properties_file_gives_its_first_answerable_property() {
    let own = small("[go] x < 3 -> (x' = x + 1);", "objective F x = 1;");
    let file = "const int k;\nlabel \"two\" = x = 2;\nx + 1\nR{\"steps\"}min=? [ F x = 3 ]\nPmax=? [ F<=k x = 3 ];\n\
                filter(min, Pmax=? [ F b ], \"init\")\n\"both\": Pmax=? [ !b\n  U \"two\" ]\nPmax>=1 [ F x = 3 ]\n";
    let with = |file: &str| {
        let mut reading = reading("", None);
        reading.properties = Some(own.len());
        read(&format!("{own}{file}"), &reading)
    };
    let parsed = with(file).unwrap();
    assert_eq!(
        (&*model(&parsed.game).objective().text, model(&parsed.game).objective().probability),
        ("!b U \"two\"", true)
    );
    assert!(
        parsed
            .warnings
            .iter()
            .any(|warning| warning.message.starts_with("the strategy is for `Pmax=? [ !b U \"two\" ]`"))
    );
    assert_eq!(parse(&alpaga::model::edit::append_properties(&own, file)).unwrap().game, parsed.game);
    assert_eq!(with("Pmin=? [ F b {x = 1} ]\nS=? [ b ]").unwrap_err().errors().count(), 2);
    assert_eq!(model(&with("const int k;").unwrap().game).objective().text, "F x = 1");
}

#[test]
fn every_encoding_and_line_end_gives_the_same_game() {
    let text = FOX.replace('🦊', "é");
    let expected = game(&text);
    for line_end in ["\n", "\r\n", "\r", "\u{85}", "\u{2028}"] {
        let text = text.replace('\n', line_end);
        let units = |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let marked = format!("\u{feff}{text}");
        let mut files = vec![
            text.clone().into(),
            marked.clone().into(),
            units(u16::to_le_bytes, &marked),
            units(u16::to_be_bytes, &marked),
            units(u16::to_le_bytes, &text),
        ];
        files.extend(line_end.is_ascii().then(|| text.chars().map(|c| c as u8).collect()));
        for bytes in files {
            assert_eq!(game(&decode(&bytes).unwrap()), expected, "{line_end:?}");
        }
        assert_eq!(errors(&text.replace("F caught", "F cuaght"))[0].line, 15);
    }
    assert_eq!(game(&format!("```prism\n{}\n```\n\u{1a}", text.replace("  ", "\u{a0}\t\u{200b}"))), expected);
}

#[test]
fn a_model_is_known_by_its_content() {
    for text in [
        FOX,
        LAMP,
        "game",
        "// soon\nconst int N;",
        "dtmc\n",
        "From the paper:\nmodule m\nendmodule",
        "mdp module m states : [0..1]; target : bool; endmodule",
    ] {
        assert_eq!(Format::of(text), Format::Model, "{text}");
    }
    for text in [
        format!("module 3, homework\n{BOXES}"),
        format!("game\n{}", BOXES.replace("trap", "endmodule")),
        format!("game\n{}", BOXES.replace("INIT", "#")),
    ] {
        assert_eq!(Format::of(&text), Format::Gii, "{text}");
    }
}

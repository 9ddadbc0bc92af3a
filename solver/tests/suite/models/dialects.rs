//! Where PRISM and Storm differ from each other, or from what their manuals say.

use alpaga::language::Format;
use alpaga::model::edit::{set_observable_seen, set_variable_seen};
use alpaga::model::{ModelType, outline};
use alpaga::parse;

use super::support::*;
use crate::fixes::meaning;
use crate::support::game;

#[test]
fn observables_make_a_model_without_a_type_a_pomdp() {
    for seen in ["observables x endobservables", "observable \"low\" = x < 2;", "observables endobservables"] {
        let typed = small("[go] x < 3 -> 0.5 : (x' = x + 1) + 0.5 : (b' = !b);", &format!("{seen} objective G true;"));
        let bare = typed.replace("pomdp\n", "");
        assert_eq!((outline(&bare).kind, meaning(&bare)), (ModelType::Pomdp, meaning(&typed)));
        assert_eq!(warnings(&bare), warnings(&typed));
        assert!(warnings(&format!("mdp {bare}"))[0].contains("but PRISM as a `pomdp`"));
    }
}

#[test]
fn a_change_of_sight_leaves_such_a_model_a_pomdp() {
    let bare = small("", "observable \"low\" = x < 2;").replace("pomdp\n", "");
    let seen = |text: String| outline(&text).observables.into_iter().map(|one| one.name).collect::<Vec<_>>();
    assert_eq!(seen(set_observable_seen(&bare, "low", false)), [""; 0]);
    assert_eq!(seen(set_variable_seen(&bare, "b", true)), ["b", "low"]);
    let listed = small("", "observables x endobservables").replace("pomdp\n", "");
    assert_eq!(seen(set_variable_seen(&listed, "x", false)), [""; 0]);
}

/// The values are those of Storm.
#[test]
fn a_renaming_swaps_a_formula_where_the_module_names_it() {
    for (definitions, used, pairs, value, is_warned) in [
        ("formula p = 1; formula q = 2;", "p", "p = q", 2, true),
        ("formula p = 1; formula q = 2;", "p", "p = q, q = p", 2, true),
        ("formula p = 1; const q = 2;", "p", "p = q", 2, true),
        ("formula p = 1; formula q = a + 2;", "p", "p = q", 2, true),
        ("formula p = 1; formula q = p + 1;", "p", "p = q", 2, true),
        ("formula p = 1; formula q = 2; formula r = p;", "r", "p = q", 1, true),
        ("const p = 1; formula q = a + 2;", "p", "p = q", 2, false),
    ] {
        let text = format!(
            "mdp {definitions} module f a : [0..3]; [left] a = 0 -> (a' = {used}); endmodule
             module g = f [a = c, left = right, {pairs}] endmodule objective G true;"
        );
        let game = game(&text);
        let moved = game.states().map(|state| game.name(state)).find(|name| !name.starts_with("a=0")).unwrap();
        assert_eq!(successors(&game, moved, "right"), [moved.replace("c=0", &format!("c={value}"))], "{text}");
        assert_eq!(warnings(&text).iter().any(|warning| warning.contains("PRISM refuses")), is_warned, "{text}");
    }
}

#[test]
fn operators_that_the_tools_group_differently_are_warned_of() {
    for (expression, value, warning) in [
        ("2 ^ 3 ^ 2", "512", "read as `2 ^ (3 ^ 2)`"),
        ("(2 ^ 3) ^ 2", "64", ""),
        ("3 * 5 % 4", "3", "read as `3 * (5 % 4)`"),
        ("12 / 7 % 4", "4", "binds tighter"),
        ("7 % 4 * 2", "6", ""),
        ("(3 * 5) % 4 + 17 % 2 ^ 3", "4", ""),
        ("false => false => false ? 1 : 0", "1", "Storm groups it to the left"),
    ] {
        let text = small("", &format!("const c = {expression}; objective G true;"));
        assert_eq!(model(&game(&text)).constants()[0].value.as_deref(), Some(value));
        let found = warnings(&text);
        assert!(found.len() == usize::from(!warning.is_empty()) && found.concat().contains(warning), "{found:?}");
    }
    let many = joined(500, "\n", |at| format!("const c{at} = 2 * {at} % 3;"));
    assert_eq!(warnings(&small("", &format!("{many} objective G true;"))).len(), 3);
}

#[test]
fn updates_need_no_plus_between_them() {
    for updates in [
        "0.5 : (x' = 1) @ 0.5 : (x' = 2)",
        "p : true @ p : (x' = 1) & (b' = true)",
        "p : (x' = 1)\n @ (1 - p) : true",
        "1 / 4 : (x' = 1) + 1 / 4 : true @ b ? p : 0.5 : (x' = 2)",
    ] {
        let text = |sign| {
            small(&format!("[go] true -> {};", updates.replace('@', sign)), "const double p = 0.5; objective G true;")
        };
        assert_eq!(meaning(&text("")), meaning(&text("+")));
        assert!(matches!(&warnings(&text(""))[..], [only] if only.contains("no `+`")), "{updates}");
        assert_eq!(meaning(&Format::Model.tidy(&text("")).unwrap()), meaning(&text("+")));
    }
    let unended = small("[go] b -> 1 : (x' = 1)\n y : bool init true;", "objective G true;");
    assert!(errors(&unended)[0].message.contains("`;` is missing"));
}

#[test]
fn a_name_may_be_a_keyword_of_another_format_or_of_objectives() {
    for name in ["parity", "states", "alphabet", "F", "G", "almost", "until", "not", "and", "always", "hole"] {
        let first = "module m x : [0..1]; [] x = 0 -> (x' = 1); endmodule";
        for (declared, goal) in [
            (format!("module n = m [x = {name}] endmodule"), format!("{name} = 1")),
            (format!("global {name} : int init 1;"), format!("{name} - 1 = 0 & x = 1")),
            (format!("global mode : {{{name}, other}};"), format!("x = 1 & mode = {name}")),
        ] {
            let game = read_with(&format!("mdp {first}\n{declared}"), "", &format!("Pmax=? [ F {goal} ]"));
            let game = game.unwrap_or_else(|error| panic!("{declared}: {error}")).game;
            assert_eq!(model(&game).objective().goal, Some(goal));
        }
    }
    let variables =
        "states : int init 0;\nalphabet : int;\ntrans : int;\n[] \nstates < 1 &\nalphabet < 1 -> (states' = 1);";
    let text = small(variables, "objective F states = 1;");
    assert_eq!(game(&text).states().len(), 2);
    assert_eq!(Format::of("mdp\nmodule m\nstates : int;\nalphabet : int init 0;"), Format::Model);
}

#[test]
fn prisms_question_about_some_strategy_is_ours() {
    let own = small("[go] x < 3 -> (x' = x + 1);", "");
    for property in ["<<*>> P>=1 [ F x = 2 ]", "<<*>>P>=1.0[F x = 2]", "<<*>> Pmax=? [ F x = 2 ]"] {
        let pasted = format!("{own}{property}");
        for game in
            [read_with(&own, "", property).unwrap().game, game(&pasted), game(&format!("{own}objective {property};"))]
        {
            let objective = model(&game).objective();
            assert!(objective.almost && objective.probability && objective.text == "F x = 2", "{property}");
        }
        assert!(Format::Model.tidy(&pasted).unwrap().contains("\n<<*>>"));
    }
    for (property, words) in [("<<>> P>=1 [ F b ]", "another coalition"), ("<<1>> P>=1 [ F b ]", "another coalition")] {
        assert!(errors(&format!("{own}{property}"))[0].message.contains(words), "{property}");
    }
}

#[test]
fn a_sketch_gets_one_error_whose_advice_works() {
    for (hole, constant) in [("hole int K in {1, 2};", "const int K;"), ("hole K either {1, 2}", "const int K;")] {
        let text = small("[go] x = 0 -> (x' = K);", &format!("{hole}\nhole double p in {{0.1, 0.2}};"));
        let error = parse(&text).unwrap_err();
        let [only] = &error.diagnostics[..] else { panic!("{error}") };
        assert!(["PAYNT", constant, "--const K="].iter().all(|words| only.full_message().contains(words)), "{only}");
        assert!(read_with(&small("[go] x = 0 -> (x' = K);", constant), "K=2", "F x = 2").is_ok());
    }
}

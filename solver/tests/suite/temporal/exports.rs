//! The exports of a game with a formula.

use alpaga::driver::EXPORTS;
use alpaga::unstable::automaton_dot;
use serde_json::{Value, json};

use super::games::{LIFT, RING, SENDER, run, wins};

#[test]
fn the_table_has_a_column_for_the_memory_in_every_format() {
    let mut run = run(SENDER, "", "");
    let mut export = |name| run.export(name, &mut ()).unwrap();
    assert!(export("text").contains("(next, memory 2) :  { ") && export("text").contains("    next memory: 3\n"));
    assert!(export("csv").starts_with("memory,action,cell,next\r\nstart,,,1\r\n1,send(0),"));
    assert!(export("latex").contains("2 & \\texttt{next} & \\texttt{3} \\\\\n"));
    let (result, machine): (Value, Value) = (export("json").parse().unwrap(), export("controller").parse().unwrap());
    assert_eq!((&result["memory"], &result["controller"]), (&json!([0, 1, 2, 3]), &machine));
    assert_eq!((&machine["observables"], &machine["values"][0]), (&json!(["heard"]), &json!(["none"])));
    assert!(machine["values"].as_array().unwrap().contains(&Value::Null), "the play may end");
}

#[test]
fn an_exported_game_has_the_same_sure_verdict() {
    for (text, objective, options) in [
        (SENDER, "", ""),
        (SENDER, "", "const=ACKS=false"),
        (LIFT, "", ""),
        (RING, "F G x = 0", ""),
        (RING, "F<=2 x = 0", ""),
    ] {
        let mut model = run(text, objective, options);
        for export in ["gii", "knowledge"] {
            assert_eq!(
                wins(&model.export(export, &mut ()).unwrap(), "", ""),
                wins(text, objective, options),
                "{export} {objective} {options}"
            );
        }
    }
}

#[test]
fn each_export_is_written_or_refused_with_a_reason() {
    for (objective, options, refused) in [
        ("G F x = 0 & G F x = 1", "", "shield paritysol tree tree-dot chain formatted"),
        ("G F x = 0 & G F x = 1", "win=almost", "paritysol plan tree tree-dot chain steps knowledge formatted"),
        ("F G x = 0", "", "shield paritysol controller controller-dot c python plan tree tree-dot chain formatted"),
        ("F G x = 0 | F G x != 0", "win=almost", "shield paritysol tree tree-dot chain steps knowledge formatted"),
    ] {
        let mut run = run(RING, objective, options);
        let found: Vec<_> =
            EXPORTS.iter().map(|export| export.name).filter(|name| run.export(name, &mut ()).is_err()).collect();
        assert_eq!(found.join(" "), refused, "{objective} {options}");
    }
}

#[test]
fn the_shield_lists_the_product_with_no_move_that_the_model_lacks() {
    let shield: Value = run(RING, "G F x = 0", "win=almost").export("shield", &mut ()).unwrap().parse().unwrap();
    let states = shield["game"]["states"].as_array().unwrap();
    let successors = states
        .iter()
        .flat_map(|state| state["moves"].as_object().unwrap().values())
        .flat_map(|to| to.as_array().unwrap());
    let reached: Vec<_> = successors.map(|to| &states[to.as_u64().unwrap() as usize]).collect();
    assert!(reached.len() == 6 && reached.iter().all(|state| state["target"] == false), "{shield}");
    assert_eq!(shield["strategy"].as_array().unwrap().len(), 2);
}

#[test]
fn the_shield_of_a_product_has_the_controller_that_can_be_checked() {
    let mut run = run(RING, "G F x = 0 & G F x = 1", "win=almost");
    let shield: Value = run.export("shield", &mut ()).unwrap().parse().unwrap();
    let result: Value = run.export("json", &mut ()).unwrap().parse().unwrap();
    assert!(shield["controller"].is_object());
    assert_eq!(shield["controller"], result["controller"]);
}

#[test]
fn the_drawn_automaton_has_no_condition_that_does_not_matter() {
    let dot = automaton_dot(&run(RING, "G (x = 1 => F x = 2)", "").game, 0).unwrap();
    assert!(dot.contains("s1 -> s0 [label=\"● x = 2\"]") && dot.contains("s1 -> s1 [label=\"!(x = 2)\"]"), "{dot}");
}

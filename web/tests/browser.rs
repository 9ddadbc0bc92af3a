//! The solver and its bindings, compiled to WebAssembly and run in a browser.

#![cfg(target_arch = "wasm32")]

use alpaga::{Run, Stop, Variant, families, write};
use alpaga_web::api::{PlayOptions, Simulator};
use alpaga_web::settings::{Settings, changed, defaults};
use alpaga_web::work::{Failure, Request, TextJob, decode, serve};
use alpaga_web::{gallery, utf16};
use serde_json::{Value, json};
use wasm_bindgen::JsValue;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

#[path = "../../solver/tests/suite/oracle.rs"]
mod oracle;

wasm_bindgen_test_configure!(run_in_browser);

fn solve(text: &str, settings: Settings) -> Result<Run, Failure> {
    let (_, body) = serve(Request::Text { text, settings, job: TextJob::Solve }, Vec::new(), &|_, _| {})?;
    decode(&body.unwrap())
}

fn with(change: impl FnOnce(&mut Settings)) -> Settings {
    changed(&defaults(), change)
}

fn family(description: &str) -> String {
    write::gii(&families::generate(description).unwrap())
}

fn plain(value: &JsValue) -> Value {
    serde_json::from_str(&String::from(js_sys::JSON::stringify(value).unwrap())).unwrap()
}

#[wasm_bindgen_test]
fn both_variants_agree_with_the_subset_construction() {
    let others = ["cerny 9", "primes 3", "maze 12 1", "mutex 0", "uniform 60 20 3 2"].map(String::from);
    for description in (0..150).map(|seed| format!("small {seed}")).chain(others) {
        let [a, b] = [Variant::Enumerative, Variant::Bdd]
            .map(|cpre| solve(&family(&description), with(|settings| settings.cpre = Some(cpre))).unwrap());
        assert_eq!(a.solution().unwrap().winning_cells(), b.solution().unwrap().winning_cells(), "{description}");
        assert_eq!(
            a.solution().unwrap().initial_winning(),
            oracle::initial_wins(&a.game, &oracle::Rules::default()),
            "{description}"
        );
    }
}

#[wasm_bindgen_test]
fn the_clock_and_the_memory_budget_stop_a_solve() {
    let text = family("primes 9");
    let stop = |settings| match solve(&text, settings) {
        Err(Failure::Stopped(cutoff, _)) => cutoff.headway.map(|_| cutoff.stop),
        _ => None,
    };
    assert_eq!(stop(with(|settings| settings.timeout = Some(0.05))), Some(Stop::Time { seconds: 0.05 }));
    assert_eq!(stop(with(|settings| settings.memory_mib = 1)), Some(Stop::Memory { mib: 1 }));
}

#[wasm_bindgen_test]
fn the_result_and_the_simulator_cross_as_plain_objects() {
    let solved = solve(&gallery::find("doors").unwrap().1.text(), defaults()).unwrap();
    let expected: Value = serde_json::from_str(&solved.report().unwrap().to_json()).unwrap();
    let mut simulator = Simulator::new(solved, PlayOptions::default()).unwrap();
    for key in ["format", "initialWinning", "winningCells", "strategy", "warnings"] {
        assert_eq!(plain(&simulator.result())[key], expected[key], "{key}");
    }
    assert_eq!(plain(&simulator.state())["choices"][1], json!({"states": ["meowRight"], "priority": 1}));
    simulator.observe(1.into()).unwrap();
    assert_eq!(plain(&simulator.state())["rounds"][1]["action"], "right");
    for wrong in [9.into(), (-1).into(), 0.5.into(), "found".into(), js_sys::Object::new().into()] {
        assert_eq!(plain(&simulator.observe(wrong).unwrap_err())["code"], "invalid");
    }
    assert!(simulator.play(0.into()).is_err() && simulator.rewind("1".into()).is_err());
    assert_eq!(plain(&simulator.state())["rounds"].as_array().unwrap().len(), 2);
}

#[wasm_bindgen_test]
fn a_play_starts_elsewhere_only_with_a_whole_solution() {
    let start = |from_init| {
        let options = js_sys::JSON::parse(r#"{"start": ["found"], "seed": 1800000000000}"#).unwrap();
        let solved = solve(&gallery::find("doors").unwrap().1.text(), with(|settings| settings.from_init = from_init));
        Simulator::new(solved.unwrap(), serde_wasm_bindgen::from_value(options).unwrap())
    };
    assert!(start(false).is_ok() && start(true).is_err());
}

#[wasm_bindgen_test]
fn the_editor_is_answered_in_utf_16_units() {
    let text = "# 🦙\nALPHABET : 🐪\nSTATES : été\nINIT : ét";
    assert_eq!(utf16::highlight(text, JsValue::NULL)[..9], [0, 4, 4, 5, 13, 0, 16, 18, 2]);
    assert_eq!(plain(&utf16::complete(text, 41, JsValue::NULL)), json!({"from": 39, "options": [["été", "state"]]}));
    let problems = utf16::problems(text, &alpaga::parse(text).unwrap_err().diagnostics);
    let fix = problems.last().and_then(|problem| problem.fix.as_ref()).unwrap();
    assert_eq!((fix.from, fix.to, &*fix.text), (39, 41, "été"));
}

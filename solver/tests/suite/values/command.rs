use std::process::Command;

use serde_json::{Value, json};

use super::support::DOORS;

const PROPERTIES: &str = "\
\"cost\": Rmin=? [ F stage = rich | stage = trapped ]
multi(Pmax=? [ F stage = rich ], R<=3 [ C ])
\"soon\": Pmax=? [ F<=3 stage = rich ]
Pmax=? [ F stage = rich ]
P>=0.5 [ F stage = rich ]
Rmin=? [ F stage = rich ]
Pmax=? [ F far ]
";

/// The exit status, and standard output followed by standard error.
fn alpaga(arguments: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    let endless = "Pmin=? [ G F stage = rich ]\nPmin=? [ F stage = rich ]\n";
    for (name, text) in [("doors.gim", DOORS), ("all.props", PROPERTIES), ("endless.props", endless)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_alpaga"));
    let output = command.args(["-q", "doors.gim"]).args(arguments).current_dir(&folder).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn object(arguments: &[&str]) -> Value {
    let (status, text) = alpaga(&[arguments, &["--json"]].concat());
    assert_eq!(status, 0, "{text}");
    serde_json::from_str(&text).unwrap()
}

fn is_near(value: &Value, expected: f64) -> bool {
    ["lower", "upper"].iter().all(|side| (value[side].as_f64().unwrap() - expected).abs() < 0.005)
}

#[test]
fn a_properties_file_gets_all_its_answers() {
    let result = object(&["all.props"]);
    let all = result["properties"].as_array().unwrap();
    assert_eq!(all.len(), 7);
    assert_eq!(
        (&all[0]["name"], &all[3]["name"], &all[3]["text"]),
        (&json!("cost"), &json!(null), &json!("Pmax=? [ F stage = rich ]"))
    );
    assert!(is_near(&all[0]["value"], 4.1176) && is_near(&all[2]["value"], 0.8));
    assert!(
        all[1]["refused"].as_str().unwrap().contains("`multi`")
            && all[6]["refused"].as_str().unwrap().starts_with("unknown")
    );
    assert_eq!(
        (&all[4]["holds"], &all[5]["value"]),
        (&json!(false), &json!({"lower": "Infinity", "upper": "Infinity"}))
    );
    // The object's own is the first that asks for probability 1 of a simple form.
    assert_eq!((&result["value"], &result["initialWinning"]), (&all[3]["value"], &json!(false)));
    let (_, text) = alpaga(&["all.props"]);
    assert!(
        text.contains("Property 3: \"soon\": Pmax=? [ F<=3 stage = rich ]\n  She wins with probability 0.800\n"),
        "{text}"
    );
    assert!(text.ends_with("\nThe initial set is not winning\n"));
}

#[test]
fn one_property_is_picked_by_its_name_or_its_number() {
    for wanted in ["soon", "3"] {
        let result = object(&["all.props", "--prop", wanted]);
        assert!(is_near(&result["value"], 0.8) && result["properties"].as_array().unwrap().len() == 1);
    }
    let (status, text) = alpaga(&["all.props", "--prop", "late"]);
    assert!(status == 2 && text.contains("numbered from 1 to 7") && text.contains("`soon`"), "{text}");
    assert_eq!(alpaga(&["all.props", "--prop", "2"]).0, 2);
}

#[test]
fn a_refused_property_gives_way_to_the_first_that_is_answered() {
    let result = object(&["endless.props"]);
    assert!(result["properties"][0]["refused"].as_str().unwrap().contains("undecidable"));
    assert_eq!(result["value"], json!({"lower": 0.0, "upper": 0.0}));
}

#[test]
fn a_reward_is_told_without_the_tables_of_the_verdict() {
    let cost = ["--objective", "Rmin=? [ F stage = rich | stage = trapped ]"];
    let (status, text) = alpaga(&cost);
    assert!(status == 0 && text.starts_with("Checked: independent code"), "{text}");
    assert!(text.ends_with("\nHer least expected cost is 4.118\n"), "{text}");
    let with = |more: &[&str]| alpaga(&[&cost, more].concat());
    assert_eq!(with(&["--why"]), (0, text));
    assert!(with(&["-o", "chain"]).1.contains("// Check: R=? [ F \"won\" ]\ndtmc\n"));
    let controller: Value = serde_json::from_str(&with(&["-o", "controller"]).1).unwrap();
    assert!(controller["states"].as_array().unwrap().iter().any(|state| state["action"] == "knock"));
    assert!(with(&["-o", "controller-dot"]).1.contains("label=\"ended\""));
    assert_eq!(with(&["--precision", "0"]).0, 2);
}

#[test]
fn check_evaluates_any_controller() {
    let (folder, cost) = (tempfile::tempdir().unwrap(), "Rmin=? [ F stage = rich | stage = trapped ]");
    let file = folder.path().join("controller.json");
    let check = |text: &str, property| {
        std::fs::write(&file, text).unwrap();
        alpaga(&["--objective", property, "--check", file.to_str().unwrap()])
    };
    let controller = alpaga(&["--objective", cost, "-o", "controller"]).1;
    assert_eq!(check(&controller, cost), (0, "Under the controller the expected reward is 4.118\n".to_owned()));
    let (status, text) = check(&controller.replace("\"knock\"", "\"enter\""), cost);
    assert!(status == 1 && text.contains("has no value"), "{text}");
    assert_eq!(check(&object(&["--objective", cost]).to_string(), cost).0, 2);
    // It opens the right door 16 times in 17, which is no win with probability 1.
    let (status, text) = check(&controller, "Pmax=? [ stage != trapped U stage = rich ]");
    assert!(status == 1 && text.starts_with("Under the controller the probability is 0.941\n"), "{text}");
}

#[test]
fn probability_one_as_a_threshold_holds_with_the_verdict() {
    let result = object(&["--objective", "Pmax>=1 [ F stage = choosing ]"]);
    assert_eq!((&result["holds"], &result["initialWinning"]), (&json!(true), &json!(true)));
    assert_eq!(alpaga(&["--objective", "F stage = rich", "-o", "chain"]).0, 2);
}

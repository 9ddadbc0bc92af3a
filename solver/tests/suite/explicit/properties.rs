//! Objectives and properties, in the model language.

use alpaga::language::{Reading, read};
use alpaga::model::Model;
use alpaga::unstable::{Measure, append_properties};
use alpaga::{Run, Settings, Verdict};

use super::support::{FERRY, KETTLE, asking, refuses, reward, whole};
use crate::support::{BOXES, game};

/// The states of a `.pomdp` file in which a condition holds, as the digits of their two variables.
fn holding(text: &str, condition: &str) -> String {
    let game = whole(&format!("{text}\nlabel \"asked\" = {condition};"));
    let words = alpaga::unstable::vocabulary(&game).unwrap();
    let mut label = words.label(words.labels().len() - 1);
    let states = game.states().filter(|&state| label(state).unwrap());
    Vec::from_iter(states.map(|state| format!("{}{}", words.value(state, 0), words.value(state, 1)))).join(" ")
}

#[test]
fn a_name_means_a_value_of_the_variable_that_it_is_compared_with() {
    for (condition, expected) in [
        ("state = furred-up", "10 11 12"),
        ("\"furred-up\" = state", "10 11 12"),
        ("observation = furred-up", "02 12 22"),
        ("observation = 1", "02 12 22"),
        ("observation != none & state=furred-up", "11 12"),
        ("observation < 0", "00 10"),
        ("\"init\" | \"deadlock\"", "00 10"),
        ("\"p0\"", "01 11 21"),
        ("state >= broken", "21 22"),
        ("state-1 = 1", "21 22"),
        ("exists(clean in 3..3 : state = clean-1)", "21 22"),
    ] {
        assert_eq!(holding(KETTLE, condition), expected, "{condition}");
    }
    let numbered = "states: 2\nactions: 1\nobservations: 2\nT: 0 identity\nO: 0 identity";
    assert_eq!(holding(numbered, "observation = 0"), "01");
    let odd = numbered.replace("states: 2", "states: true X");
    assert_eq!([holding(&odd, "state = \"true\""), holding(&odd, "state = X")], ["00 01", "10 12"]);
}

#[test]
fn each_mistake_has_its_place_and_cause() {
    let text = format!("{KETTLE}\nobjective F state = clean;");
    refuses(
        &text,
        &[
            ["= clean;", "= furred-op;", "furred-op", "did you mean `furred-up`"],
            ["= clean;", "= quiet;", "quiet", "a value of `observation`"],
            ["= clean;", "> furred-up;", "furred-up", "needs its variable"],
            ["state = clean;", "\"clean\";", "\"clean\"", "`state = \"clean\"`"],
            ["state = clean;", "\"p1\";", "\"p1\"", "\"p0\""],
            ["state = clean;", "clean;", "clean", "`state = clean`"],
            ["state = clean;", "stat = clean;", "stat", "did you mean `state`"],
            ["= clean;", "= clean;\nlabel \"p0\" = true;", "\"p0\"", "already has a label"],
            ["= clean;", "= clean;\nmodule more endmodule", "more", "would change the game"],
            ["= clean;", "= clean;\nobservables state endobservables", "observables state endobservables", "change"],
            ["objective F state = clean;", "R{\"fuel\"}min=? [ C<=2 ]", "\"fuel\"", "it has `\"cost\"`"],
        ],
    );
    let error = asking(KETTLE, "F state = dirty").unwrap_err().to_string();
    assert!(error.contains("in `--objective F state = dirty`: unknown state `dirty`"), "{error}");
}

#[test]
fn objectives_are_solved() {
    for (text, objective, verdict) in [
        (KETTLE, "F state = clean", Verdict::Won),
        (KETTLE, "G F \"p0\"", Verdict::Won),
        (KETTLE, "G K(state != broken) & X G knows(state)", Verdict::Won),
        (KETTLE, "G state = clean", Verdict::Lost),
        (FERRY, "sure F \"port\"", Verdict::Won),
        (FERRY, "F \"at sea\"", Verdict::Lost),
    ] {
        let mut settings = Settings::default();
        settings.objective = Some(objective.to_owned());
        assert_eq!(Run::read(text, &settings, &mut ()).unwrap().verdict(&mut ()).unwrap(), verdict, "{objective}");
    }
}

#[test]
fn the_start_and_the_rewards_pass_through_a_product() {
    let game = asking(KETTLE, "Pmax=? [ F<=2 state = broken ]").unwrap().game;
    assert_eq!(game.initial_weights(), Some(&[0.75, 0.25][..]));
    assert_eq!(reward(&game, 0, game.name(game.initial()[1]), Some("boil")), 3.0);
}

#[test]
fn a_properties_file_overrules_the_file_and_may_declare_more() {
    let properties = "// Its own\nconst int k = 3;\nrewards \"boils\" [boil] state = clean : 2; endrewards\n\
        \"few\": R{\"boils\"}min=? [ C<=k ]\n";
    let mut reading = Reading::default();
    reading.properties = Some(KETTLE.len());
    let beside = read(&format!("{KETTLE}{properties}"), &reading).unwrap().game;
    let inside = game(&append_properties(&format!("{KETTLE}objective G true;"), properties).unwrap());
    for game in [beside, inside] {
        assert_eq!(game.extras::<Measure>().unwrap().rewards, "boils");
        assert_eq!([0, 1].map(|at| reward(&game, at, "state=clean&observation=none", Some("boil"))), [1.0, 2.0]);
        assert_eq!(Model::of(&game).unwrap().constants().len(), 1);
    }
    assert_eq!(append_properties(BOXES, properties), None);
}

#[cfg(feature = "cli")]
#[test]
fn the_command_takes_the_options_of_a_model() {
    use crate::command::run;

    let sensors = run("--format drn --win sure --sensors -", FERRY);
    assert!(sensors.status == 0 && sensors.out.contains("observation"), "{}{}", sensors.out, sensors.err);
    let compared = run("--const k=0..1 -", FERRY.replace("objective F", "const int k;\nobjective F<=2*k"));
    assert!(compared.status == 0 && compared.out.lines().count() >= 3, "{}{}", compared.out, compared.err);
    assert!(run("--format cassandra -", FERRY).err.contains("expected a keyword"));
}

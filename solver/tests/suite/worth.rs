//! Comparing values, and what each sensor is worth.

use alpaga::driver::compare::{Instance, Table};
use alpaga::driver::{Interval, Run, Settings, Sweep, Worth};
use alpaga::language::Format;
use alpaga::model::edit;
use alpaga::unstable::{edited, outline};
use alpaga::{Monitor, Progress, Stop};
use fastrand::Rng;

/// She calls a coin after a glance that is right with probability P. `copy` tells her no more than `glance` does.
const COIN: &str = r#"pomdp
const double P = 0.8;
observables step, glance, copy endobservables
module table
  coin : [0..1] init any;
  step : [0..2];
  glance : [0..1];
  called : [0..2] init 2;
  copy : bool;
  [look] step = 0 -> P : (glance' = coin) & (step' = 1) & (copy' = true) + 1 - P : (glance' = 1 - coin) & (step' = 1) & (copy' = true);
  for side in 0..1 [call(side)] step = 1 -> (called' = side) & (step' = 2);
endmodule
rewards "fine" for side in 0..1 [call(side)] coin != side : 10; endrewards
"#;
const WINS: &str = "Pmax=? [ F called = coin ]";
const FINE: &str = "Rmin=? [ F step = 2 ]";
const DOORS: &str = "discount: 0.5\nvalues: reward\nstates: left right\nactions: west east\nobservations: hum\n\
    T: *\nuniform\nO: *\nuniform\nR: west : left : * : * 4\nR: east : right : * : * 4\n";

fn settings(options: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::default();
    options.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
    settings
}

fn run(text: &str, options: &[(&str, &str)]) -> Run {
    Run::read(text, &settings(options), &mut ()).unwrap_or_else(|failure| panic!("{failure}\n{text}"))
}

fn worth(text: &str, objective: &str) -> Worth {
    run(text, &[("objective", objective)]).find_worth(&mut (), &mut |_| {}).unwrap().clone()
}

/// The value without that sensor, the value with it, and its worth.
fn figures(worth: &Worth, name: &str) -> [String; 3] {
    worth.figures(worth.sensors.iter().find(|sensor| sensor.name == name).unwrap())
}

fn table(objective: &str, ranges: &str) -> Table {
    let sweep = Sweep::of(&settings(&[("objective", objective), ("const", ranges)])).unwrap();
    let summary = |index| Run::read(COIN, &sweep.instance(index), &mut ())?.summary(&mut ());
    Table::new(&sweep, &Vec::from_iter((0..sweep.count()).map(summary)))
}

fn words(text: &str, columns: usize) -> Vec<String> {
    text.lines().map(|line| Vec::from_iter(line.split_whitespace().take(columns)).join(" ")).collect()
}

#[test]
fn a_comparison_has_the_value_of_each_instance() {
    let table = table(WINS, "P=0.6:0.2:1.2");
    let lines = ["P verdict value", "0.6 loses 0.600", "0.8 loses 0.800", "1.0 wins 1", "1.2 error Line"];
    assert_eq!(words(&table.text(), 3), lines);
    assert!(table.text().contains("She wins with probability 0.600. Whatever she does"));
    assert!(table.latex().contains("P & verdict & value & states & observations & rows \\\\"));
    let csv = table.csv();
    let rows: Vec<Vec<_>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0][..4], ["P", "verdict", "lower", "upper"]);
    let [lower, upper] = [2, 3].map(|at| rows[1][at].parse::<f64>().unwrap());
    assert!(lower <= 0.6 && 0.6 <= upper && upper - lower <= 0.001);
}

#[test]
fn for_a_reward_or_a_threshold_no_win_is_told() {
    let text = table(FINE, "P=0.6:0.2:0.8").text();
    assert_eq!(words(&text, 3), ["P verdict value", "0.6 solved 4.000", "0.8 solved 2.000"]);
    assert!(
        !text.contains("win") && !text.contains("rows") && text.contains("Her least expected cost (`fine`) is 4.000.")
    );
    let text = table("Pmax>=0.7 [ F called = coin ]", "P=0.6:0.2:0.8").text();
    assert_eq!(words(&text, 3)[1..], ["0.6 false 0.600", "0.8 true 0.800"]);
    assert!(table("Rmin=? [ F called = coin ]", "P=0.6..0.6").csv().contains("0.6,solved,Infinity,Infinity,"));
}

#[test]
fn an_instance_has_its_value_and_the_worth_of_its_sensors_in_json() {
    let settings = settings(&[("objective", FINE), ("const", "P=0.9"), ("sensors", "true")]);
    let mut run = Run::read(COIN, &settings, &mut ()).unwrap();
    run.summary(&mut ()).unwrap();
    let json: serde_json::Value = serde_json::from_str(&Instance::new(&settings, Ok(&run)).to_json()).unwrap();
    let holds = |bounds: &serde_json::Value, number| {
        (bounds["lower"].as_f64()..=bounds["upper"].as_f64()).contains(&Some(number))
    };
    let glance = &json["sensorWorth"][1];
    assert!(holds(&json["value"], 1.0) && holds(&glance["value"], 5.0) && holds(&glance["gain"], 4.0), "{json}");
    assert!(glance["name"] == "glance" && glance["seen"] == true && json["sensorsComplete"] == true);
    assert_eq!(json.get("sensors"), None);
}

#[test]
fn a_sensor_is_worth_what_it_changes_whichever_way_she_optimises() {
    let wins = worth(COIN, WINS);
    assert_eq!(figures(&wins, "glance"), ["0.500", "0.800", "0.300"]);
    assert_eq!(figures(&wins, "coin"), ["0.800", "1", "0.200"]);
    assert_eq!(figures(&wins, "copy"), ["0.800", "0.800", "nothing"]);
    assert_eq!(figures(&worth(COIN, "Pmin=? [ F called = 1 - coin ]"), "glance"), ["0.500", "0.200", "0.300"]);
    assert_eq!(figures(&worth(COIN, FINE), "glance"), ["5.000", "2.000", "3.000"]);
    // A step bound makes it a formula, whose game is built anew.
    assert_eq!(figures(&worth(COIN, "Rmin=? [ X X step = 2 ]"), "glance"), ["5.000", "2.000", "3.000"]);
    let text = run(COIN, &[("objective", WINS), ("sensors", "true")]).export("json", &mut ()).unwrap();
    assert!(text.contains(r#""sensors":[["coin"]]"#) && text.contains("sensorWorth"), "{text}");
}

#[test]
fn a_tie_that_only_the_bounds_suggest_is_not_claimed() {
    let gain = &figures(&worth(&COIN.replace("0.8", "0.5"), WINS), "glance")[2];
    assert_eq!(gain, "at most 0.001");
}

#[test]
fn without_a_sensor_she_may_have_no_action_that_she_can_play() {
    let text = "mdp module m side : [0..1] init any; done : bool;
        for s in 0..1 [go(s)] side = s -> (done' = true); endmodule rewards true : 1; endrewards";
    assert_eq!(figures(&worth(text, "Rmin=? [ F done ]"), "side")[0], "infinity");
    assert_eq!(figures(&worth(text, "Rmax=? [ C<=2 ]"), "side")[0], "minus infinity");
    assert_eq!(figures(&worth(text, "Pmax=? [ F done ]"), "side"), ["0.500", "1", "0.500"]);
}

#[test]
fn knowledge_changes_with_what_she_sees() {
    let text = "pomdp observables near, far endobservables
        module m coin : [1..2] init any; t : [0..3]; near : [0..2]; far : [0..2];
        [a] true -> (t' = min(t + 1, 3)) & (near' = coin) & (far' = t >= 2 ? coin : 0); endmodule
        rewards true : 1; endrewards";
    // The longer play goes through states in which the model's own has ended.
    assert_eq!(figures(&worth(text, "Rmin=? [ F knows(coin) ]"), "near"), ["3.000", "1.000", "2.000"]);
    assert_eq!(figures(&worth(text, "Rmax=? [ F knows(coin) ]"), "near"), ["3.000", "1.000", "-2.000"]);
    assert_eq!(figures(&worth(text, "Pmax=? [ X !knows(coin) ]"), "near"), ["1", "0", "-1"]);
}

#[test]
fn a_value_that_cannot_be_had_without_a_sensor_keeps_true_bounds() {
    let text = COIN.replace("pomdp", "mdp").replace("observables step, glance, copy endobservables", "");
    let worth = worth(&text, "Pmax=? [ G F called = coin ]");
    assert_eq!(figures(&worth, "coin"), ["0 to 1", "1", "at most 1"]);
}

#[test]
fn the_weights_of_the_start_go_with_the_changed_game() {
    let text = DOORS.replace("T: *", "start: 0.75 0.25\nT: *");
    assert_eq!(figures(&worth(&text, "Rmax=? [ C<=1 ]"), "state"), ["3.000", "4.000", "1.000"]);
    let bounded = worth(&text, "Pmax=? [ state = left & X true ]");
    assert_eq!(figures(&bounded, "state")[1], "0.750");
}

#[test]
fn each_value_is_that_of_the_text_with_that_sensor_changed() {
    let objectives = [
        "Pmax=? [ x != 1 U x = 2 & y = 2 ]",
        "Pmin=? [ F<=3 x = 2 ]",
        "Rmax=? [ C<=3 ]",
        "Rmin=? [ F<=9 y = 2 | x = 2 ]",
        "Rmin=? [ F x = 2 ]",
        "Rmin=? [ Cdiscount=0.5 ]",
    ];
    let mut gains = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut text = format!(
            "{} module m x : [0..2]; y : [0..2] init any;\n",
            ["mdp", "pomdp observables x endobservables"][rng.usize(..2)]
        );
        for (x, y, action) in (0..27).map(|at| (at % 3, at / 3 % 3, at / 9)) {
            let [a, b, c, d] = [(); 4].map(|()| rng.u8(..3));
            if action == 0 || rng.u8(..6) > 0 {
                text += &format!(
                    "[a{action}] x = {x} & y = {y} -> 0.25 : (x' = {a}) & (y' = {b}) + 0.75 : (x' = {c}) & (y' = {d});\n"
                );
            }
        }
        text += "endmodule rewards [a0] true : 1 + y; [a1] true : 3 - y; x = 1 : 1; endrewards";
        let options = [("objective", objectives[seed as usize % objectives.len()]), ("precision", "0.02")];
        for sensor in &run(&text, &options).find_worth(&mut (), &mut |_| {}).unwrap().sensors {
            let changed = edit::set_variable_seen(&text, &sensor.name, !sensor.is_seen);
            let (found, Interval { lower, upper }) =
                (run(&changed, &options).value(&mut ()).unwrap().unwrap(), sensor.value);
            assert!(lower <= upper && lower <= found.upper && found.lower <= upper, "{seed}: {sensor:?}, {found:?}");
            assert!(0.0 <= sensor.gain.lower && sensor.gain.lower <= sensor.gain.upper, "{seed}: {sensor:?}");
            gains += usize::from(sensor.gain.lower > 0.0);
        }
    }
    assert!(gains > 30, "{gains}");
}

#[test]
fn a_time_limit_leaves_the_list_incomplete() {
    struct Late;
    impl Monitor for Late {
        fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
            Err(Stop::Time { seconds: 1.0 })
        }
    }
    let text = "mdp module m x : [0..20000]; y : bool; [a] true -> (x' = min(x + 1, 20000)); endmodule";
    let mut run = run(text, &[("objective", "Pmax=? [ F x = 20000 ]")]);
    run.value(&mut ()).unwrap();
    let worth = run.find_worth(&mut Late, &mut |_| {}).unwrap();
    assert!(worth.sensors.is_empty() && worth.sentence().starts_with("The list is incomplete"));
    assert!(run.export("json", &mut ()).unwrap().contains(r#""sensorsComplete":false"#));
}

#[test]
fn an_explicit_file_has_an_outline_and_takes_an_objective() {
    let own = outline(DOORS, &Settings::default(), &mut ()).unwrap();
    assert!(own.is_explicit && own.is_well_formed && own.rewards == ["reward"]);
    assert_eq!(own.query.unwrap().discount.as_deref(), Some("0.5"));
    let set =
        |text: &str, objective| edited(text, Format::Cassandra, |trailer| edit::set_objective(trailer, objective));
    let text = set(&set(DOORS, "sure F state = left"), "Pmin=? [ F state = \"right\" ]");
    assert_eq!(text, format!("{DOORS}\nobjective Pmin=? [ F state = \"right\" ];\n"));
    let formula = outline(&text, &Settings::default(), &mut ()).unwrap().query.unwrap().formula.unwrap();
    assert_eq!(formula.goal.as_deref(), Some("state = \"right\""));
    assert_eq!(run(&text, &[]).value(&mut ()).unwrap().unwrap().lower, 1.0);
    assert_eq!(outline(&DOORS.replace("uniform", "2"), &Settings::default(), &mut ()), None);
}

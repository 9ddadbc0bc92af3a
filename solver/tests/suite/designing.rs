//! For which values, and with which sensors.

use alpaga::driver::{Run, Settings, Sweep};
use alpaga::{Monitor, Progress, Shortfall, Stop};
use fastrand::Rng;

fn run(text: &str, options: &[(&str, &str)]) -> Run {
    let mut settings = Settings::default();
    options.iter().for_each(|(name, value)| settings.set(name, value).unwrap());
    Run::read(text, &settings, &mut ()).unwrap_or_else(|failure| panic!("{failure}\n{text}"))
}

fn sweep(constants: &str) -> Result<Sweep, String> {
    let mut settings = Settings::default();
    settings.set("const", constants).unwrap();
    Sweep::of(&settings)
}

#[test]
fn a_range_has_each_of_its_spellings() {
    for (range, values) in [
        ("1..3", "1 2 3"),
        ("1:3", "1 2 3"),
        ("2:2:7", "2 4 6"),
        ("-1 .. 1", "-1 0 1"),
        ("3:-2:-1", "3 1 -1"),
        ("4..4", "4"),
        ("0.1:0.1:0.3", "0.1 0.2 0.3"),
        ("-.5:0.25:0", "-0.50 -0.25 0.00"),
        ("false..true", "false true"),
    ] {
        assert_eq!(sweep(&format!("N={range}")).unwrap().axes()[0].values.join(" "), values);
    }
    assert!(sweep("N=0.5,M=true?1:2").unwrap().axes().is_empty());
    for (constants, cause) in [
        ("N=3..1", "is empty"),
        ("N=1:0:3", "step of 0"),
        ("N=1..M", "no range"),
        ("N=1..2..3", "no range"),
        ("N=0..9223372036854775807", "limit"),
        ("N=1..1000,M=1..1000", "limit"),
    ] {
        assert!(sweep(constants).unwrap_err().contains(cause), "{constants}");
    }
}

#[test]
fn the_last_constant_varies_fastest() {
    let sweep = sweep("A=1..2,K=7,B=5..7").unwrap();
    let constants = |index| sweep.instance(index).differences(&Settings::default()).remove(0).1;
    assert_eq!((sweep.count(), constants(1), constants(3)), (6, "A=1,K=7,B=6".into(), "A=2,K=7,B=5".into()));
}

#[test]
fn a_loss_is_put_down_to_the_first_part_that_fails() {
    let shortfall = |commands: &str| {
        let text = format!(
            "game init x < 2 endinit module m x : [0..3]; [wait] x = 0 -> (x' = 1); {commands} endmodule objective x != 3 U x = 2;"
        );
        run(&text, &[]).summary(&mut ()).unwrap().shortfall
    };
    assert_eq!(shortfall("[go] x = 1 -> (x' = 2);"), Some(Shortfall::Stuck));
    assert_eq!(shortfall("[go] true -> (x' = 3);"), Some(Shortfall::Unsafe));
    assert_eq!(shortfall("[go] true -> true;"), Some(Shortfall::NoProgress));
    assert_eq!(shortfall("[go] true -> (x' = 2);"), None);
}

const NAMES: [&str; 4] = ["a", "b", "c", "d"];

/// A random formula of one or two variables.
fn formula(rng: &mut Rng) -> String {
    let [x, y] = [(); 2].map(|()| format!("{}{}", ["", "!"][rng.usize(..2)], NAMES[rng.usize(..4)]));
    format!("({})", [format!("({x}) = ({y})"), format!("{x} & {y}"), format!("{x} | {y}"), x][rng.usize(..4)])
}

/// A model without observables, in which she must answer a question about four coins, and may stir them.
fn riddle(rng: &mut Rng) -> String {
    let (answer, stirred, stir) = (formula(rng), NAMES[rng.usize(..4)], formula(rng));
    let coins: String =
        NAMES.iter().map(|name| format!("{name} : bool init {};", ["any", "any", "true"][rng.usize(..3)])).collect();
    let (wrong, objective) =
        [(2, "said != 2 U said = 1"), (0, "(G true) & G F said = 1"), (0, "G F said = 1")][rng.usize(..3)];
    format!(
        "game module m {coins} said : [0..2];
        [yes] true -> (said' = {answer} ? 1 : {wrong});
        [no] true -> (said' = {answer} ? {wrong} : 1);
        [stir] true -> 0.5 : ({stirred}' = {stir}) & (said' = 0) + 0.5 : (said' = 0);
        [stir] {} -> (said' = {wrong});
        endmodule objective {objective};",
        formula(rng)
    )
}

#[test]
fn the_search_finds_what_trying_every_subset_does() {
    let (mut several, mut additions, mut blind) = (0, 0, 0);
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (model, win) = (riddle(rng), [("win", ["sure", "almost"][rng.usize(..2)])]);
        let line = |name: &str, value: &str| format!("\nobservable \"{name}\" = {value};");
        let own: Vec<_> = (0..rng.usize(..6)).map(|index| (format!("s{index}"), formula(rng))).collect();
        // A Büchi model must show its priority, so that one is a sensor which she never needs.
        let text =
            own.iter().fold(model.clone(), |text, (name, value)| text + &line(name, value)) + &line("z", "said = 1");
        let mut whole = run(&text, &win);
        let wins = whole.solve(&mut ()).unwrap().initial_winning();

        let variables = NAMES.iter().chain(&["said"]).map(|name| (name.to_string(), name.to_string())).collect();
        let (base, offered) = if wins { (model + &line("z", "said = 1"), own) } else { (text.clone(), variables) };
        let chosen =
            |mask: usize| offered.iter().enumerate().filter(move |(bit, _)| mask >> bit & 1 == 1).map(|pair| pair.1);
        let seeing =
            |mask| chosen(mask).fold(base.clone(), |text, (name, value)| text + &line(&format!("o{name}"), value));
        let winners: Vec<usize> = (0..1 << offered.len())
            .filter(|&mask| run(&seeing(mask), &win).solve(&mut ()).unwrap().initial_winning())
            .collect();
        let minimal = winners.iter().filter(|&&mask| !winners.iter().any(|&other| other != mask && other & !mask == 0));
        let mut expected: Vec<Vec<_>> =
            minimal.map(|&mask| chosen(mask).map(|pair| pair.0.clone()).collect()).collect();
        expected.sort_by_key(|set| (set.len(), set.clone()));

        let mut reports = 0;
        let sensors = whole.find_sensors(&mut (), &mut |_| reports += 1).unwrap();
        assert_eq!(
            (&sensors.sets, sensors.are_additions, reports),
            (&expected, !wins, expected.len()),
            "{seed}: {text}"
        );
        several += usize::from(expected.len() > 1);
        additions += usize::from(!wins);
        blind += usize::from(expected == [Vec::<String>::new()]);
    }
    assert!(several >= 5 && additions >= 5 && blind >= 5, "{several}, {additions}, {blind}");
}

#[test]
fn a_hidden_observable_is_offered_again() {
    let text = "game
        observable \"odd\" = mod(x, 2) = 1;
        module m x : [0..3] init any; won : bool; for g in 0..1 [say(g)] mod(x, 2) = g -> (won' = true); endmodule
        objective F won;\n";
    // None of these could be shown to her, and none is an error.
    let unusable = ["(", "y", "mod(1, x)", "M"].map(|value| format!("// hidden: observable \"bad\" = {value};\n"));
    let text = alpaga::model::edit::set_observable_seen(text, "odd", false) + "const int M;\n" + &unusable.concat();
    let mut run = run(&text, &[]);
    let sensors = run.find_sensors(&mut (), &mut |_| {}).unwrap();
    assert!(sensors.are_additions);
    assert_eq!(sensors.sets, [["odd"], ["x"]]);
}

#[test]
fn nothing_helps_where_she_loses_seeing_everything() {
    let mut run = run("game module m x : [0..1]; [a] true -> true; endmodule objective F x = 1;", &[("sensors", "")]);
    run.solve(&mut ()).unwrap();
    assert!(run.report().unwrap().to_json().contains("\"sensors\":[],\"sensorsComplete\":true"));
}

#[test]
fn a_search_that_is_stopped_keeps_its_sets_and_says_so() {
    struct Until<'a>(&'a std::cell::Cell<usize>);
    impl Monitor for Until<'_> {
        fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
            if self.0.get() < 2 { Ok(()) } else { Err(Stop::Time { seconds: 1.0 }) }
        }
    }
    // One of each of eight pairs of sensors is needed: 256 sets.
    let bits = (0..16).map(|index| format!("observable \"s{index}\" = mod(floor(x / {}), 2);", 1 << (index / 2)));
    let text =
        "game module m x : [0..255] init any; won : bool; for g in 0..255 [say(g)] x = g -> (won' = true); endmodule \
        objective F won;"
            .to_owned()
            + &bits.collect::<String>();
    let (mut run, count) = (run(&text, &[]), std::cell::Cell::new(0));
    let sensors = run.find_sensors(&mut Until(&count), &mut |found| count.set(found.sets.len())).unwrap();
    assert!((2..256).contains(&sensors.sets.len()) && sensors.sets.iter().all(|set| set.len() == 8));
    assert!(sensors.sentence().starts_with("The list is incomplete, as the solve reached its time limit"));
    assert_eq!(run.report().unwrap().sensors_complete, Some(false));
}

//! Each gallery game has the answer that its story gives.

use std::collections::BTreeSet;

use alpaga::driver::{Finding, Run, Settings};
use alpaga::model::{Model, edit};
use alpaga::report::board::Sheet;
use alpaga::report::tell;
use alpaga::{Check, Defeat, Role, Shortfall, Simulator, Winning, write};
use alpaga_web::gallery::{self, CHANCE, PUZZLES, RELEASED, REQUIREMENTS, Topic};

fn solved_for(name: &str, win: Option<Winning>) -> Run {
    let mut settings = Settings::default();
    settings.win = win;
    let mut run = Run::read(&gallery::find(name).unwrap().1.text(), &settings, &mut ()).unwrap();
    run.solve(&mut ()).unwrap();
    run
}

fn solved(name: &str) -> Run {
    solved_for(name, None)
}

fn won(topics: &[Topic], win: Option<Winning>) -> String {
    let names = topics.iter().flat_map(|topic| topic.examples).map(|example| example.name);
    names.filter(|name| solved_for(name, win).solution().unwrap().initial_winning()).collect::<Vec<_>>().join(" ")
}

fn word(name: &str) -> Option<String> {
    let run = solved(name);
    let Ok(Check::Wins(controller)) = alpaga::check(&run.game, run.solution()?.strategy(), 10_000, &mut ()) else {
        panic!("{name}")
    };
    tell::word(&controller).map(|word| write::plan(&run.game, &word))
}

fn moves(name: &str) -> usize {
    word(name).unwrap().split(' ').count()
}

#[test]
fn each_released_name_keeps_its_verdict() {
    for line in include_str!("../../tests/released/gallery.txt").lines() {
        let (name, verdict) = line.split_once(": ").unwrap();
        assert_eq!(solved(name).solution().unwrap().verdict(), verdict, "{name}");
    }
}

/// The game with each state named by a `key` of its variables' values.
fn by_values(text: &str, key: fn(&[i64]) -> Vec<i64>) -> Vec<impl Ord + std::fmt::Debug + use<>> {
    let game = alpaga::parse(text).unwrap().game;
    let model = Model::of(&game).unwrap();
    let name = |state| key(&Vec::from_iter((0..model.variables().len()).map(|at| model.value(state, at))));
    let described = game.states().map(|state| {
        let moves = BTreeSet::from_iter(game.moves(state).iter().map(|&(action, to)| (action, name(to))));
        let alike = BTreeSet::from_iter(game.members(game.observation(state)).iter().map(|&other| name(other)));
        (name(state), moves, alike, [game.initial().contains(&state), game.is_safe(state), game.is_target(state)])
    });
    Vec::from_iter(BTreeSet::from_iter(described))
}

#[test]
fn a_model_that_was_rewritten_with_arrays_is_the_released_game() {
    let packed: fn(&[i64]) -> _ = |coins| vec![coins.iter().rfold(0, |all, coin| 2 * all + coin)];
    let (coins, table) =
        (include_str!("../../tests/released/coins.gim"), include_str!("../../tests/released/table.gim"));
    let primes = include_str!("../../tests/released/primes.gim");
    for (name, released, constant, value) in [
        ("three-coins", coins, "SWAPS", "true"),
        ("three-coins-no-swaps", coins, "SWAPS", "false"),
        ("rotating-table", table, "FOUR", "true"),
        ("rotating-table-3", table, "FOUR", "false"),
        ("prime-tracks", primes, "TRACKS", "3"),
        ("prime-tracks-4", primes, "TRACKS", "4"),
    ] {
        let key = if released == table { packed } else { <[i64]>::to_vec };
        let (now, then) = (gallery::find(name).unwrap().1.text(), edit::set_constant(released, constant, value));
        assert_eq!(by_values(&now, key), by_values(&then, key), "{name}");
    }
}

#[test]
fn exactly_these_are_won() {
    let files = "doors mutex mutex-c8 peterson peterson-c8 lock coins-no-swaps bartender table fox cerny maze primes primes-4 primes-6";
    assert_eq!(won(RELEASED, None), files);
    let models = "foxholes cat lost-robot unseen-lock three-coins-no-swaps mastermind balance glasses \
        rotating-table cerny-ring prime-tracks prime-tracks-4 snail-moves";
    assert_eq!(won(PUZZLES, None), models);
    assert_eq!(won(REQUIREMENTS, None), "mutual-exclusion sender lift pump courier");
    assert_eq!(won(CHANCE, None), "rover corridor ice");
}

#[test]
fn chance_matters_where_the_stories_say_so() {
    assert_eq!(won(CHANCE, Some(Winning::Sure)), "");
    assert!(solved_for("foxholes-lazy", Some(Winning::Almost)).solution().unwrap().initial_winning());
    for topic in CHANCE {
        assert_eq!(
            solved(topic.examples[0].name).evidence(&mut ()).unwrap().finding,
            Finding::Holds,
            "{}",
            topic.title
        );
    }
}

#[test]
fn the_blind_ones_take_as_many_moves_as_their_stories_say() {
    assert_eq!(["bartender", "table", "fox", "cerny", "primes"].map(moves), [7, 15, 6, 9, 30]);
    let models = ["glasses", "rotating-table", "foxholes", "cerny-ring", "prime-tracks", "prime-tracks-4"];
    assert_eq!(models.map(moves), [7, 15, 6, 9 + 1, 30, 210]);
}

#[test]
fn the_guesses_and_the_weighings_are_as_few_as_their_stories_say() {
    let least = |name, constants| {
        let mut settings = Settings::default();
        settings.set("const", constants).unwrap();
        settings.shortest = true;
        let mut run = Run::read(&gallery::find(name).unwrap().1.text(), &settings, &mut ()).unwrap();
        run.solve(&mut ()).unwrap();
        run.length().filter(|length| length.is_shortest()).map(|length| length.worst_case)
    };
    assert_eq!(["PEGS=3,COLOURS=4", "PEGS=4,COLOURS=6"].map(|size| least("mastermind", size)), [Some(4), Some(5)]);
    assert_eq!(["N=4", "N=12"].map(|size| least("balance", size)), [Some(3), Some(3)]);
}

#[test]
fn the_robot_starts_anywhere_and_needs_no_sensor() {
    assert_eq!(solved("lost-robot").game.initial_cells().iter().map(Vec::len).collect::<Vec<_>>(), [21]);
    assert!(word("lost-robot").unwrap().ends_with("south stop"));
}

#[test]
fn she_picks_petersons_guard_and_the_others_clash_or_starve() {
    assert_eq!(word("peterson").unwrap(), "C(8) (run)^ω");
    for guard in 1..8 {
        let name = format!("peterson-c{guard}");
        let defeat = solved(&name).evidence(&mut ()).unwrap().loss.unwrap().play.defeat;
        let clashes = [3, 6, 7].contains(&guard);
        assert_eq!(defeat == Defeat::Unsafe, clashes, "C{guard}");
        assert_eq!(matches!(defeat, Defeat::OddLoop { priority: 1, .. }), !clashes, "C{guard}");
        let text = edit::set_objective(&gallery::find(&name).unwrap().1.text(), "G !clash");
        let excludes =
            Run::read(&text, &Settings::default(), &mut ()).unwrap().solve(&mut ()).unwrap().initial_winning();
        assert_eq!(excludes, !clashes, "C{guard}");
    }
}

#[test]
fn the_requirements_are_lost_for_the_reasons_that_the_stories_give() {
    let summary = |text: &str| Run::read(text, &Settings::default(), &mut ()).unwrap().summary(&mut ()).unwrap();
    let text = |name| gallery::find(name).unwrap().1.text();
    for guard in 1..=8 {
        let found = summary(&edit::set_constant(&text("mutual-exclusion"), "GUARD", &guard.to_string()));
        let (shortfall, words) = match guard {
            8 => (None, "She wins"),
            3 | 6 | 7 => (Some(Shortfall::Unsafe), "`left = crit & right = crit` never holds"),
            _ => (Some(Shortfall::NoProgress), "whenever `left = raise` holds"),
        };
        assert!(found.shortfall == shortfall && found.reason.contains(words), "C{guard}: {found:?}");
    }
    for name in ["lift-numb", "courier-watched"] {
        let reason = summary(&text(name)).reason;
        assert!(reason.starts_with("These guarantees conflict") && reason.matches("; ").count() == 1, "{reason}");
    }
    let mut pump = solved("pump");
    let machine = pump.controller(&mut ()).unwrap();
    let actions = machine.states.iter().map(|state| pump.game.action_name(state.action.unwrap()));
    assert_eq!(actions.take(2).collect::<Vec<_>>(), ["set(open,on)", "set(shut,on)"]);
}

#[test]
fn with_false_alarms_the_rover_comes_near_to_certainty() {
    let value = solved("rover-false-alarms").value(&mut ()).unwrap().unwrap();
    assert!(0.999 <= value.lower && value.lower < 1.0 && value.upper == 1.0, "{value:?}");
}

#[test]
fn she_opens_a_door_once_the_growls_lead_by_two_and_never_in_a_din() {
    let mut run = solved("tiger");
    run.value(&mut ()).unwrap();
    let best = |run: &Run, left: f64| {
        let belief = [(run.game.initial()[0], left), (run.game.initial()[1], 1.0 - left)];
        let worths = alpaga::unstable::valuation(run).unwrap().action_worths(&run.game, &belief, 0);
        assert!(worths[0].1.lower > worths[1].1.upper, "{worths:?}");
        run.game.action_name(worths[0].0).to_owned()
    };
    let leading_by = |growls: i32| 1.0 / (1.0 + (0.15f64 / 0.85).powi(growls));
    assert_eq!([0, 1, 2].map(|growls| best(&run, leading_by(growls))), ["listen", "listen", "open_right"]);
    // Listening for ever costs 1 / (1 - 0.9).
    let value = solved("tiger-din").value(&mut ()).unwrap().unwrap();
    assert!(value.is_precise && value.lower <= -10.0 + 1e-9 && -10.0 - 1e-9 <= value.upper, "{value:?}");
}

#[test]
fn she_tests_the_bomb_until_one_wire_leads_by_two() {
    // Two tests that she survives agree on the right wire with 0.64, and cancel with 0.32.
    let known = 0.95 * 0.95 * 0.64 / (1.0 - 0.95 * 0.95 * 0.32);
    let value = solved("bomb").value(&mut ()).unwrap().unwrap();
    assert!(value.is_precise && value.lower <= known + 1e-9 && known - 1e-9 <= value.upper, "{value:?}");
}

#[test]
fn the_course_has_each_listed_game_once() {
    let mut course: Vec<_> = gallery::COURSE.iter().flat_map(|chapter| chapter.examples).copied().collect();
    assert_eq!(course[0], gallery::first().name);
    course.sort_unstable();
    assert_eq!(course, Vec::from_iter(BTreeSet::from_iter(gallery::listed().map(|topic| topic.examples[0].name))));
}

#[test]
fn the_cat_and_the_lock_need_her_to_look() {
    assert_eq!([word("cat"), word("unseen-lock")], [None, None]);
}

#[test]
fn the_shield_keeps_the_penguin_from_heading_south_twice() {
    let run = solved("ice");
    let mut play =
        Simulator::new(run.game.clone(), run.solution().unwrap().clone(), Role::Player1, run.game.initial(), 1);
    let south = run.game.action("south").unwrap();
    assert!(play.allowed().contains(&south));
    play.play(south).unwrap();
    assert!(!play.allowed().contains(&south) && !play.allowed().is_empty());
}

#[test]
fn the_cells_are_those_that_the_stories_point_at() {
    let cells = |name| {
        let run = solved(name);
        let cells = run.solution().unwrap().winning_cells().iter();
        cells.map(|cell| run.game.names(cell).join("+")).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(cells("three-states"), "2 3");
    assert_eq!(cells("lock"), "ready write read busyHeld busyFree doneHeld doneFree");
}

#[test]
fn each_listed_game_is_a_model_with_a_board_a_control_and_no_warning() {
    for topic in gallery::listed() {
        let run = solved(topic.examples[0].name);
        let has_control = Model::of(&run.game).unwrap().constants().iter().any(|constant| !constant.derived);
        assert!(has_control && Sheet::of(&run.game).is_some(), "{}", topic.title);
        for example in topic.examples {
            // Whoever asks for a number is told how the start is drawn.
            let mut warnings = solved(example.name).warnings;
            warnings.retain(|warning| warning.message != "the 2 initial states count as equally likely");
            assert_eq!(warnings, [], "{}", example.name);
        }
    }
    assert!(RELEASED.iter().all(|topic| gallery::model_of(topic).is_some()));
    assert!(gallery::examples().all(|(_, example)| std::ptr::eq(gallery::find(example.name).unwrap().1, example)));
}

#[test]
fn an_example_lives_on_in_its_edits_and_not_in_another_game() {
    for (topic, example) in gallery::examples() {
        let edited =
            example.text().replacen("ALPHABET :", "# Mine\nALPHABET : another,", 1).replacen("const", "const ", 1);
        assert!(example.lives_on_in(&edited) && !example.lives_on_in(""), "{}", example.name);
        for other in gallery::topics().filter(|other| other.examples[0].name != topic.examples[0].name) {
            assert!(!example.lives_on_in(&other.examples[0].text()), "{} in {}", example.name, other.title);
        }
    }
}

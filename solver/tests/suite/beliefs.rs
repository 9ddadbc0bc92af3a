//! Plays for a number: her belief, the reward so far, the shaded board, and the mean of many plays.

use alpaga::report::board::Sheet;
use alpaga::unstable::{self, Belief, Estimate, Measure, Outlook, Plays};
use alpaga::{IllegalMove, Role, Run, Settings, Simulator};

const TIGER: &str = "
    pomdp
    observables growl endobservables
    module doors
      tiger : {left, right} init any;
      growl : {none, west, east} init none;
      [listen] true -> 0.85 : (growl' = tiger = left ? west : east) + 0.15 : (growl' = tiger = left ? east : west);
      [open_left] true -> 0.5 : (tiger' = left) & (growl' = none) + 0.5 : (tiger' = right) & (growl' = none);
      [open_right] true -> 0.5 : (tiger' = left) & (growl' = none) + 0.5 : (tiger' = right) & (growl' = none);
    endmodule
    rewards
      [listen] true : -1;
      [open_left] true : tiger = left ? -100 : 10;
      [open_right] true : tiger = right ? -100 : 10;
    endrewards";

/// She may look once at a lamp that tells the coin four times in five.
const GUESS: &str = r#"
    pomdp
    observables lamp, called endobservables
    module table
      coin : {heads, tails} init any;
      lamp : {off, red, green} init off;
      called : [0..2] init 0;
      [look] lamp = off -> 0.8 : (lamp' = coin = heads ? red : green) + 0.2 : (lamp' = coin = heads ? green : red);
      for side in {heads, tails} [call(side)] called = 0 -> (called' = coin = side ? 1 : 2);
    endmodule
    draw "🪙" at (coin = heads ? 1 : 2, 1);"#;

const FERRY: &str = r#"
    mdp
    module river
      across : bool;
      [swim] !across -> 0.25 : (across' = true) + 0.75 : true;
      [ferry] !across -> (across' = true);
    endmodule
    rewards "coins" [swim] true : 1; [ferry] true : 5; endrewards"#;

fn solved(model: &str, property: &str) -> (Run, Plays) {
    let mut run = Run::read(&format!("{model}\n{property}"), &Settings::default(), &mut ()).unwrap();
    let plays = Plays::of(&mut run, &mut ()).unwrap();
    (run, plays)
}

fn play(simulator: &mut Simulator, name: &str) -> Result<(), IllegalMove> {
    simulator.play(simulator.game().action(name).unwrap())
}

fn estimate(model: &str, property: &str) -> (Estimate, String) {
    let (run, plays) = solved(model, property);
    let estimate = plays.estimate(Measure::of(&run.game).unwrap(), 4000, 1, &mut ()).unwrap();
    let text = unstable::beside_bounds(&run, &estimate).join(" ");
    (estimate, text)
}

#[test]
fn her_belief_follows_bayes_rule_and_never_rules_out_what_is_possible() {
    let (run, plays) = solved(TIGER, "Rmax=? [ Cdiscount=0.95 ]");
    let (game, listen) = (&*run.game, run.game.action("listen").unwrap());
    let growls = game.post(game.initial(), listen);
    let mut belief = Belief::initial(game, game.initial());
    for heard in 1..=1000 {
        belief = belief.after(game, listen, &growls[0]);
        let least = belief.weights().iter().map(|entry| entry.1).fold(1.0, f64::min);
        let expected = 1.0 / (1.0 + (0.85f64 / 0.15).powi(heard));
        assert!(least > 0.0 && (least - expected).abs() <= 1e-9 * expected + 1e-290, "{heard}: {least}");
        if heard == 1 {
            assert!((belief.chances(game, listen, &growls)[0] - 0.745).abs() < 1e-12);
        }
    }
    let mut simulator = plays.simulator(Role::Player1, game.initial(), 1);
    play(&mut simulator, "listen").unwrap();
    let outlook = Outlook::of(&run, &simulator).unwrap();
    assert!((outlook.likeliest(game, 1)[0].1 - 0.85).abs() < 1e-12);
    assert_eq!((outlook.worths.len(), outlook.worths[0].0), (3, listen));
}

#[test]
fn chance_picks_the_first_state_and_no_move_is_a_mistake() {
    let (run, plays) = solved(GUESS, "Pmax=? [ called != 2 U called = 1 ]");
    let wins = (0..400).filter(|&seed| {
        let mut simulator = plays.simulator(Role::Player1, run.game.initial(), seed);
        assert_eq!(simulator.risk(run.game.action("call(heads)").unwrap()), None);
        play(&mut simulator, "call(heads)").unwrap();
        assert!(simulator.mistake().is_none() && !simulator.gambled(0));
        simulator.outcome().unwrap().is_win()
    });
    assert!((160..240).contains(&wins.count()));
}

#[test]
fn a_play_gathers_its_reward_and_ends_at_its_bound() {
    let (run, plays) = solved(TIGER, "Rmax=? [ C<=2 ]");
    let mut simulator = plays.simulator(Role::Player1, run.game.initial(), 1);
    let is_left = alpaga::report::tell::state(&run.game, simulator.true_state().unwrap()).contains("left");
    play(&mut simulator, "listen").unwrap();
    assert!(!simulator.is_over());
    play(&mut simulator, if is_left { "open_right" } else { "open_left" }).unwrap();
    assert_eq!((play(&mut simulator, "listen"), simulator.outcome()), (Err(IllegalMove::Over), None));
    assert_eq!(unstable::standing(&simulator).unwrap().1, "After 2 moves the play ends, with a total reward of 9.");
    simulator.undo();
    assert_eq!(Outlook::of(&run, &simulator).unwrap().reward, Some(-1.0));

    let mut watched = plays.simulator(Role::Player2, run.game.initial(), 1);
    while watched.observe_at_random().is_ok() {}
    assert_eq!((watched.rounds().len(), watched.outcome(), watched.choices().len()), (3, None, 0));
    assert_eq!(plays.playback(1).turns.len(), 3);
}

#[test]
fn the_mean_of_many_plays_is_near_the_value_in_the_propertys_own_terms() {
    let cases = [
        (GUESS, "Pmax=? [ called != 2 U called = 1 ]", 0.8, "She won"),
        (GUESS, "Pmax=? [ F<=2 called = 1 ]", 0.8, "She won"),
        (GUESS, "Pmax=? [ F called = 1 ]", 0.8, "counts here as a loss"),
        (GUESS, "Pmin=? [ F called = 2 ]", 0.2, "counts here as a win"),
        (FERRY, "Rmin=? [ F across ]", 4.0, "The mean cost of 4,000 plays"),
        (TIGER, "Rmax=? [ C<=3 ]", 2.72, "The greatest expected reward is"),
        (TIGER, "Rmax=? [ Cdiscount=0.95 ]", 19.37, "Each play was followed for 270 moves."),
    ];
    for (model, property, value, words) in cases {
        let (estimate, text) = estimate(model, property);
        assert!(
            (estimate.mean - value).abs() < 2.0 * estimate.error && estimate.error < value / 4.0,
            "{property}: {text}"
        );
        assert!(text.contains(words), "{property}: {text}");
    }
}

#[test]
fn a_rate_of_one_has_an_error_and_endless_plays_may_have_no_rate() {
    let (certain, _) = estimate(FERRY, "Pmax=? [ F across ]");
    assert!(certain.mean == 1.0 && (0.0009..0.001).contains(&certain.error));
    let model =
        "mdp module m x : [0..2]; [go] x = 0 -> 0.5 : (x' = 1) + 0.5 : (x' = 2); [stay] x > 0 -> true; endmodule";
    let (_, text) = estimate(model, "Pmax=? [ G F x = 1 ]");
    assert!(text.contains("there is no rate") && !text.contains('±'), "{text}");
}

#[test]
fn the_board_gives_each_uncertain_mark_and_value_its_probability() {
    let (run, _) = solved(GUESS, "Pmax=? [ F called = 1 ]");
    let (game, states) = (&*run.game, run.game.initial());
    let (sheet, belief) = (Sheet::of(game).unwrap(), [(states[0], 0.003), (states[1], 0.997)]);
    assert_eq!(
        unstable::shaded_picture(&sheet, game, &belief, Some(states[0])).description,
        "🪙 may be at (2, 1) with probability over 99% or (1, 1) with probability under 1%, and is really at (1, 1)."
    );
    assert_eq!(
        unstable::shaded_picture(&sheet, game, &[(states[0], 1.0)], None),
        sheet.picture(game, &states[..1], None)
    );
    let spreads = unstable::shaded_spreads(game, &[(states[0], 0.25), (states[1], 0.75)], None);
    let percents = |at: usize| Vec::from_iter(spreads[at].values.iter().map(|value| value.percent));
    assert_eq!((percents(0), percents(1)), (vec![Some(25), Some(75)], vec![None; 3]));
}

#[test]
fn to_hear_the_same_twice_is_news() {
    let game = alpaga::parse(&format!("{TIGER}\nRmax=? [ C<=2 ]")).unwrap().game;
    let listen = game.action("listen").unwrap();
    let heard = game.post(game.initial(), listen).remove(0);
    let told =
        alpaga::report::tell::round(&game, Some((&heard, listen)), &heard, alpaga::report::tell::Reader::Player1);
    assert!(told.contains("` again, and 2 states"), "{told}");
}

#[cfg(feature = "cli")]
#[test]
fn the_prompt_shows_her_belief_and_the_worths_on_either_side() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tiger.gim");
    std::fs::write(&path, format!("{TIGER}\nRmax=? [ C<=2 ]")).unwrap();
    let session = |flag, input| crate::command::run(&format!("{flag} --seed 1 {}", path.display()), input).out;
    let own = session("--play", "hint\nlisten\nlisten\nlisten\nplays\n");
    let watched = session("-i", "go\n\ngo\n\n");
    for out in [&own, &watched] {
        for words in [
            "tiger = left : 50%",
            " : 85%",
            "Reward so far : -1 (the last move earned -1)",
            "  open_left : ",
            "with a total reward of -2.",
        ] {
            assert!(out.contains(words), "{words}: {out}");
        }
    }
    assert!(own.contains("Her controller plays `listen` here.") && own.contains("of 1,000 plays is -2 ± 0"), "{own}");
}

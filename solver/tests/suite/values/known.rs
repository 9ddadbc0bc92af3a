//! Small models whose values can be worked out on paper.

use alpaga::driver::{Failure, Finding, Refusal};
use alpaga::unstable::valuation;
use alpaga::{Progress, Run, Seen, Timer};

use super::support::{DOORS, assert_value, read, settings, value};

/// She can wander between 0 and 1 for nothing. The one way out costs 2, and ends well three times in four.
const LOOP: &str = "\
mdp
module m
  at : [0..3];
  [wander] at < 2 -> (at' = 1 - at);
  [leave] at = 1 -> 0.75 : (at' = 2) + 0.25 : (at' = 3);
endmodule
rewards \"fee\" [leave] true : 2; endrewards
rewards \"time\" true : 1; endrewards
";

/// The same with a hidden coin, of which wandering tells her nothing.
const BLIND_LOOP: &str = "\
pomdp
observables at endobservables
module m
  coin : bool init any;
  at : [0..3];
  [wander] at < 2 -> (at' = 1 - at) & (coin' = !coin);
  [leave] at = 1 -> (at' = coin ? 2 : 3);
  [stay] at = 1 -> (at' = coin ? 3 : 2);
endmodule
rewards [leave] true : 2; [stay] true : 3; endrewards
";

#[test]
fn an_end_component_holds_no_bound_up() {
    assert_value(LOOP, "Pmax=? [ F at = 2 ]", 0.75);
    assert_value(LOOP, "Pmin=? [ F at = 2 ]", 0.0);
    assert_value(LOOP, "Pmin=? [ G at != 2 ]", 0.25);
    assert_value(BLIND_LOOP, "Pmax=? [ F at = 2 ]", 0.5);
    assert_value(BLIND_LOOP, "Pmin=? [ G at != 2 ]", 0.5);
}

#[test]
fn a_loop_of_reward_zero_is_no_way_to_the_target() {
    assert_value(LOOP, "Rmin=? [ F at >= 2 ]", 2.0);
    assert_value(LOOP, "R{\"time\"}min=? [ F at >= 2 ]", 2.0);
    assert_value(BLIND_LOOP, "Rmin=? [ F at >= 2 ]", 2.0);
    for text in [LOOP, BLIND_LOOP] {
        assert_value(text, "Rmax=? [ F at >= 2 ]", f64::INFINITY);
        assert_value(text, "Rmin=? [ F at = 2 ]", f64::INFINITY);
    }
}

#[test]
fn a_deadlock_earns_the_reward_of_its_state_and_of_no_action() {
    assert_value(LOOP, "R{1}max=? [ C<=10 ]", 2.0);
    assert_value(LOOP, "R{2}min=? [ C<=10 ]", 10.0);
    assert_value(LOOP, "R{\"time\"}max=? [ Cdiscount=0.5 ]", 2.0);
}

#[test]
fn a_reward_may_be_finite_though_it_is_infinite_with_full_sight() {
    // The wrong guess ends the play, and she cannot tell which it is.
    let text = "pomdp observables over endobservables module m coin : bool init any; over : bool;
        for side in 0..1 [guess(side)] true -> 0.5 : (over' = coin = (side = 0)) & (coin' = true)
                                             + 0.5 : (over' = coin = (side = 0)) & (coin' = false);
        endmodule rewards true : 1; endrewards";
    assert_value(text, "Rmax=? [ F over ]", 2.0);
}

#[test]
fn iteration_that_has_slowed_down_is_not_taken_to_have_converged() {
    // After Haddad and Monmege: only 25 heads in a row lead away from the middle.
    let text = "mdp module m at : [-25..25] init 0;
        [] at = 0 -> 0.7 : (at' = 1) + 0.3 : (at' = -1);
        [] at != 0 & abs(at) < 25 -> 0.5 : (at' = at + (at > 0 ? 1 : -1)) + 0.5 : (at' = 0);
        endmodule rewards at = 0 : 1; endrewards";
    for (property, expected) in [("Pmax=? [ F at = 25 ]", 0.7), ("Rmin=? [ F abs(at) = 25 ]", 16_777_216.0)] {
        let found = value(text, property);
        assert!(found.lower <= expected && expected <= found.upper && found.is_precise, "{found:?}");
    }
}

#[test]
fn a_long_random_walk_with_choices_is_solved_with_little_work() {
    let text = "mdp module m at : [0..400] init 100;
        [step] at > 0 & at < 400 -> 0.5 : (at' = at - 1) + 0.5 : (at' = at + 1);
        [stride] at > 1 & at < 399 & mod(at, 2) = 0 -> 0.5 : (at' = at - 2) + 0.5 : (at' = at + 2);
        endmodule rewards true : 1; endrewards";
    for (property, expected) in [
        ("Pmax=? [ F at = 400 ]", 0.25),
        ("Rmax=? [ F at = 0 | at = 400 ]", 30_000.0),
        ("Rmin=? [ F at = 0 | at = 400 ]", 7500.0),
    ] {
        let found = value(text, property);
        assert!(found.lower <= expected && expected <= found.upper && found.is_precise, "{found:?}");
    }
}

#[test]
fn probabilities_keep_more_digits_than_single_precision_has() {
    let text = "mdp module m at : [0..2]; [] at = 0 -> 1e-8 : (at' = 2) + 1 - 1e-8 : (at' = 1); endmodule";
    let found = value(text, "Pmax=? [ F at = 1 ]");
    assert!(0.999_999_98 < found.lower && found.upper < 0.999_999_995, "{found:?}");
}

#[test]
fn a_supremum_of_one_is_no_win() {
    let mut run = read(DOORS, "Pmax=? [ F stage = rich ]");
    let found = run.value(&mut ()).unwrap().unwrap();
    assert!(0.999 <= found.lower && found.lower < 1.0 && found.upper == 1.0 && found.check == Finding::Holds);
    assert!(!run.solution().unwrap().initial_winning());
    assert!(valuation(&run).unwrap().controller_size() < 200);
}

#[test]
fn she_knocks_until_one_door_is_two_ahead() {
    // A round of two knocks decides with probability 0.68, and then wrongly once in 17 times.
    let mut run = read(DOORS, "Rmin=? [ F stage = rich | stage = trapped ]");
    let (found, expected) = (run.value(&mut ()).unwrap().unwrap(), 2.0 / 0.68 + 20.0 / 17.0);
    assert!(found.lower <= expected && expected <= found.upper && found.is_precise, "{found:?}");
    let mut agent = run.agent(&mut ()).unwrap();
    let mut action = agent.allowed()[0];
    let mut played = Vec::new();
    for echo in ["0", "1", "2", "2", "2"] {
        action = agent.step(action, Seen::Values(&[("echo", echo)])).unwrap()[0];
        played.push(run.game.action_name(action));
    }
    assert_eq!(played, ["knock", "knock", "knock", "knock", "open(1)"]);
}

#[test]
fn thresholds_speak_of_some_strategy_or_of_every_one() {
    for (text, property, holds) in [
        (LOOP, "Pmax>=0.7 [ F at = 2 ]", Some(true)),
        (LOOP, "Pmax>0.8 [ F at = 2 ]", Some(false)),
        (LOOP, "<<*>> P>=0.7 [ F at = 2 ]", Some(true)),
        (LOOP, "P>=0.7 [ F at = 2 ]", Some(false)),
        (LOOP, "P<0.8 [ F at = 2 ]", Some(true)),
        (LOOP, "P<=0.7 [ F at = 2 ]", Some(false)),
        (LOOP, "<<*>> P<=0 [ F at = 2 ]", Some(true)),
        (LOOP, "P>0 [ F at = 2 ]", Some(false)),
        (LOOP, "P>=1 [ F at = 1 ]", Some(true)),
        (LOOP, "P<=0 [ at = 0 U at = 2 ]", Some(true)),
        (LOOP, "Pmax>0 [ F at = 3 ]", Some(true)),
        (LOOP, "<<*>> R<=2.5 [ F at >= 2 ]", Some(true)),
        (LOOP, "R<=2.5 [ F at >= 2 ]", Some(false)),
        (LOOP, "R{\"time\"}>1.5 [ F at >= 2 ]", Some(true)),
        (BLIND_LOOP, "Pmax>=0.4999 [ F at = 2 ]", Some(true)),
        (BLIND_LOOP, "P>=1 [ F at = 1 ]", Some(true)),
        (BLIND_LOOP, "P>=1 [ F at >= 2 ]", Some(false)),
        // She comes as close to 1 as she likes, and no strategy gets there.
        (DOORS, "P<1 [ F stage = rich ]", Some(true)),
        (DOORS, "Pmax>=0.99999 [ F stage = rich ]", Some(true)),
    ] {
        assert_eq!(value(text, property).holds, holds, "{property}");
    }
    let tie = "mdp module m at : [0..2]; [] at = 0 -> 1/3 : (at' = 1) + 2/3 : (at' = 2); endmodule";
    assert_eq!(value(tie, "Pmax>=1/3 [ F at = 1 ]").holds, None);
}

#[test]
fn player_2_leaves_no_value_unless_chance_chooses_for_him() {
    let text = "game module m at : [0..2]; [go] at = 0 -> (at' = 1); [go] at = 0 -> 0.5 : (at' = 1) + 0.5 : (at' = 2); endmodule";
    let refused = read(text, "Pmin=? [ F at = 1 ]").value(&mut ());
    assert_eq!(refused, Err(Failure::Unavailable(Refusal::ValueAgainstPlayer2)));
    let mut run = read(text, "Pmax=? [ F at = 1 ]");
    assert_eq!(run.value(&mut ()), Ok(None));
    assert!(run.export("json", &mut ()).unwrap().contains("only probability 1 is decided"));
    let mut random = settings("Pmax=? [ F at = 1 ]");
    random.random_opponent = true;
    let found = Run::read(text, &random, &mut ()).unwrap().value(&mut ()).unwrap().unwrap();
    assert!(found.lower <= 0.75 && 0.75 <= found.upper && found.check == Finding::Holds);
}

#[test]
fn with_hidden_state_a_formula_that_no_finite_play_settles_has_a_value_only_if_she_wins() {
    assert_eq!(read(BLIND_LOOP, "Pmax=? [ G F at = 2 ]").value(&mut ()), Ok(None));
    assert_eq!(read(BLIND_LOOP, "Pmax=? [ G F at = 1 ]").value(&mut ()).unwrap().map(|value| value.lower), Some(1.0));
    let refused = read(BLIND_LOOP, "Pmin=? [ G F at = 2 ]").value(&mut ());
    assert_eq!(refused, Err(Failure::Unavailable(Refusal::ValueOfEndlessPlays)));
}

#[test]
fn a_time_limit_that_ends_the_tightening_is_no_failure() {
    let mut limited = settings("Pmax=? [ F stage = rich ]");
    limited.timeout = Some(1.0);
    let mut run = Run::read(DOORS, &limited, &mut ()).unwrap();
    run.verdict(&mut ()).unwrap();
    // Each look at this clock takes a tenth of a second.
    let now = std::cell::Cell::new(0.0);
    let clock = || now.replace(now.get() + 100.0);
    let found = run.value(&mut Timer::new(clock, Some(1.0), |_: &Progress| ())).unwrap().unwrap();
    assert!(found.lower < 0.999 && found.upper == 1.0, "{found:?}");
    assert!(run.export("text", &mut ()).unwrap().contains("The time limit ended the tightening"));
}

//! The probability with which an exercise rates a student's moves, against values that are known.

use alpaga::Role;
use alpaga::driver::{Run, Settings};
use alpaga::unstable::{Plays, probability_of_moves};

/// She may look at a lamp that tells the coin four times in five. Half of the time she is told at the start.
const COIN: &str = "pomdp observables lamp, told endobservables
    module m coin : [1..2] init any; told : [0..2] init any; lamp : [0..2]; called : [0..2];
    [look] lamp = 0 -> 0.8 : (lamp' = coin) + 0.2 : (lamp' = 3 - coin);
    for side in 1..2 [call(side)] called = 0 -> (called' = coin = side ? 1 : 2);
    endmodule";
const RIVER: &str = "mdp module m x : [0..3];
    [wade] x < 2 -> 0.9 : (x' = x + 1) + 0.1 : (x' = 3);
    [jump] x < 2 -> 0.6 : (x' = 2) + 0.4 : (x' = 3);
    endmodule";

/// The different ratings of those moves over many seeds, in thousandths. A play may end before the moves do.
fn ratings(text: &str, moves: &[&str]) -> Vec<u32> {
    let mut run = Run::read(text, &Settings::default(), &mut ()).unwrap();
    run.value(&mut ()).unwrap();
    let plays = Plays::of(&mut run, &mut ()).unwrap();
    let rate = |seed| {
        let mut play = plays.simulator(Role::Player1, run.game.initial(), seed);
        moves.iter().for_each(|name| _ = play.play(run.game.action(name).unwrap()));
        let bounds = probability_of_moves(&run, &play).unwrap();
        assert!(bounds.upper - bounds.lower < 1e-4, "{bounds:?}");
        (bounds.lower * 1000.0).round() as u32
    };
    Vec::from_iter(std::collections::BTreeSet::from_iter((0..100).map(rate)))
}

#[test]
fn a_mistake_costs_as_much_as_it_is_likely_to_be_made() {
    let river = format!("{RIVER} Pmax=? [ x < 3 U x = 2 ]");
    assert_eq!(ratings(&river, &["wade", "wade"]), [810]);
    assert_eq!(ratings(&river, &["jump"]), [600]);
    // Who drowns at the first step has made no mistake yet.
    assert_eq!(ratings(&river, &["wade", "jump"]), [540, 810]);
}

#[test]
fn other_starts_and_other_readings_count_at_their_best() {
    for formula in ["called != 2 U called = 1", "F<=2 called = 1"] {
        let starts = "init lamp = 0 & called = 0 & (told = 0 | told = coin) endinit";
        let coin = format!("{} {starts} Pmax=? [ {formula} ]", COIN.replace(" init any", ""));
        // The best is 0.5 · 0.8 + 0.5. A blind call loses 0.5 · 0.3, and one against what she was told 0.25.
        assert_eq!(ratings(&coin, &["call(1)"]), [650, 750, 900], "{formula}");
    }
}

//! The fixes and hints for a model, each applied.

use alpaga::parse;

use super::support::*;
use crate::fixes::{meaning, mends, offers_no_fix, restored_after_slips};
use crate::support::{game, solved};

/// A model in which every value of the variables occurs, so that no two conditions are alike by luck.
fn with(inside: &str, after: &str) -> String {
    let goal = if ["objective", "[ F"].iter().any(|word| after.contains(word)) { "" } else { "objective G true;" };
    format!(
        "mdp\nmodule m\n  x : [0..5] init any;\n  y : [0..1] init any;\n  b : bool init any;\n  [idle] true -> true;\n  \
         {inside}\nendmodule\n{after}\n{goal}"
    )
}

#[test]
fn a_fix_in_a_guard_gives_what_was_meant() {
    for (slip, meant) in [
        ("1 < x < 4", "x > 1 & x < 4"),
        ("4 >= x > y + 1", "x <= 4 & x > y + 1"),
        ("0 < y <= x < 4 | b", "(y > 0 & y <= x & x < 4) | b"),
        ("!1 < x < 4", "x <= 1 | x >= 4"),
        ("b = 1 < x < 4", "b = (x > 1 & x < 4)"),
        ("1 < x + y < 4", "x + y > 1 & x + y < 4"),
        ("x = y = 1", "x = 1 & y = 1"),
        ("x == 4", "x = 4"),
        ("(x == 4 || x == 1) && b", "(x = 4 | x = 1) & b"),
        ("x = 4 or not b AND y = 1", "x = 4 | (!b & y = 1)"),
        ("¬b ∧ x ≥ 2 × y − 1 ∨ x ≠ 3", "!b & x >= 2 * y - 1 | x != 3"),
        ("x => 3", "x >= 3"),
        ("y => 1", "y >= 1"),
        ("!y & b", "y = 0 & b"),
        ("b = 0", "!b"),
        ("x + b > 2", "b ? x > 1 : x > 2"),
        ("2 * (x > 1) + y = 3", "x > 1 & y = 1"),
    ] {
        let model = |guard| with(&format!("[go] {guard} -> (x' = 0);"), "");
        mends(&model(slip), &model(meant));
    }
}

#[test]
fn a_fix_in_a_module_gives_what_was_meant() {
    for (slip, meant) in [
        ("[go] x < 3 => (x' = x + 1);", "[go] x < 3 -> (x' = x + 1);"),
        ("[go] b => y = 1 => 0.5 : (x' = 1) + 0.5 : true;", "[go] !b | y = 1 -> 0.5 : (x' = 1) + 0.5 : true;"),
        ("[go] b => true;", "[go] b -> true;"),
        ("[go] b -> (x == 4);", "[go] b -> (x' = 4);"),
        ("[go] b -> x' = y + 1 & y' = 0;", "[go] b -> (x' = y + 1) & (y' = 0);"),
        ("[go] b -> (x' = y + 1 & b' = b & y = 1 & y' = 0);", "[go] b -> (x' = y + 1) & (b' = y = 1) & (y' = 0);"),
        ("[go] b -> (x' = 1 & (y' = 0);", "[go] b -> (x' = 1) & (y' = 0);"),
        ("[go] b -> x' = 1);", "[go] b -> (x' = 1);"),
        ("[go] b -> (x’ = 1) && (y’ = 0);", "[go] b -> (x' = 1) & (y' = 0);"),
        ("[go] b -> (x' = min(x + 1, 5);", "[go] b -> (x' = min(x + 1, 5));"),
        ("[go] b -> (b' = 0) & (y' = true);", "[go] b -> (b' = false) & (y' = 1);"),
        ("[go] b -> (x' = x / 2);", "[go] b -> (x' = floor(x / 2));"),
        ("z : [1...5] init any;", "z : [1..5] init any;"),
        ("z : [1…5] init any;", "z : [1..5] init any;"),
        ("z : [1, 5] init any;", "z : [1..5] init any;"),
        ("z : [0..3]=2;", "z : [0..3] init 2;"),
        ("z : bool=true;", "z : bool init true;"),
        ("z : [lo, mid, hi] init mid;", "z : {lo, mid, hi} init mid;"),
        ("z : [lo, hi]; [go] z = lo -> (z' = hi);", "z : {lo, hi}; [go] z = lo -> (z' = hi);"),
        ("for i in 1...3 [go(i)] b -> true;", "for i in 1..3 [go(i)] b -> true;"),
        ("for d in [up, down] [go(d)] b -> true;", "for d in {up, down} [go(d)] b -> true;"),
    ] {
        mends(&with(slip, ""), &with(meant, ""));
    }
    mends(&with("z : [lo, N] init any;", "const lo = 1; const N = 3;"), &with("z : [1..3] init any;", ""));
    mends(&with("", "").replace("endmodule", "end module"), &with("", ""));
}

#[test]
fn a_constant_gets_the_type_of_its_value() {
    let slipping = "[go] b -> SLIP : true + 1 - SLIP : (x' = 0);";
    for slip in ["const int SLIP = 0.25;", "const SLIP = 1 / 4;", "const double q = 0.75; const SLIP = 1 - q;"] {
        mends(&with(slipping, slip), &with(slipping, "const double SLIP = 0.25;"));
    }
    mends(&with("[go] ON -> true;", "const ON = true;"), &with("[go] true -> true;", ""));
    mends(&with("[go] ON -> true;", "const bool ON = 1;"), &with("[go] true -> true;", ""));
    mends(&with("[go] b -> (x' = h);", "const N = 5; const h = N / 2;"), &with("[go] b -> (x' = 2);", ""));
}

#[test]
fn a_fix_in_an_objective_gives_what_was_meant() {
    for (slip, meant) in [
        ("objective F x == 4;", "F x = 4"),
        ("objective x < 3 until x == 4;", "x < 3 U x = 4"),
        ("objective !b UNTIL(x = 4);", "!b U x = 4"),
        ("objective always eventually b;", "G F b"),
        ("objective G 1 < x < 4;", "G x > 1 & x < 4"),
        ("Pmax=? [ F x == 4 && b ]", "Pmax=? [ F x = 4 & b ]"),
        ("P=? [ F b ]", "Pmax=? [ F b ]"),
        ("label “far” = x > 3;\nobjective F “far”;", "F x > 3"),
    ] {
        mends(&with("", slip), &with("", &format!("objective {meant};")));
    }
    // A slip in a property that is not answered does no harm.
    assert!(read_with(&with("", "objective F x == 4;"), "", "F b").is_ok());
}

#[test]
fn where_the_meaning_is_open_there_is_no_fix() {
    for (inside, after, words) in [
        ("[go] x = 1 | 2 -> true;", "", "until it is compared"),
        ("[go] x -> true;", "", "until it is compared"),
        ("[go] 1 < x > y -> true;", "", "write each comparison in full"),
        ("[go] x != y != 1 -> true;", "", "write each comparison in full"),
        ("[go] x > 0 + y > 0 >= 1 -> true;", "", "to count one"),
        ("[go] 1 < x + 0 < y -> true;", "", "to count one"),
        ("[go] x = 1 ^ b -> true;", "", "exclusive or"),
        ("[go] b ^ b -> true;", "", "`b ^ b` is an `int`"),
        ("[go] xMin < x -> true;", "const yMin = 1;", "the nearest known: `yMin`"),
        ("rest : bool; [go] west -> true;", "", "the nearest known: `rest`"),
        ("[go] -b > 0 -> true;", "", "must be a number"),
        ("[go] (b | x = 1 & y = 1 -> true;", "", "expected `)`"),
        ("[go] b -> (x' = min(5, x + 1);", "", "expected `)`"),
        ("[go] b : (x' = 1);", "", "expected `->`"),
        ("[go] b & (x' = 1);", "", "only the left side"),
        ("[go] b -> (x' - 1);", "", "expected `=`"),
        ("[go] b -> (x := 1);", "", "expected `'`"),
        ("[go] b -> 0.5 : x' = 1 + 0.5 : true;", "", "needs brackets"),
        ("[go] b -> (x' = x + 0.5);", "", "whole numbers only"),
        ("[go] sin(x) > 0 -> true;", "", "unknown function"),
        ("posX : bool; [go] posY -> true;", "", "the nearest known: `posX`"),
        ("north : bool; [go] south -> true;", "", "the nearest known: `north`"),
        ("z : [1, 2, 3];", "", "braces list names"),
        ("z : [0-5];", "", "expected `..`"),
        ("z : [0..2.5];", "", "must be an `int`"),
        ("z : [0..h];", "const N = 1; const h = N / 2;", "`const double`, or round it"),
        ("z : [0..h];", "const h = 2.5;", "`const double`"),
        ("z : [0..N];", "const N;", "has no value"),
        ("", "label \"twice\"(n) = b;", "expected `=`"),
        ("", "formula f = 2[1];", "expected `;`"),
        ("", "formula f = x\n y;", "expected `;`"),
        ("", "pomdp", "keep the one that is meant"),
        ("", "objective !b;", "`F` before it to reach it, or `G`"),
        ("", "objective b before x = 1;", "expected an operator, found `before`"),
        ("", "objective F y ! 1;", "expected `;`"),
        ("", "objective parity b;", "must be an `int`"),
        ("", "label \"safe\" = b; objective G \"unsafe\";", "the nearest known: `\"safe\"`"),
    ] {
        offers_no_fix(&with(inside, after), words);
    }
    offers_no_fix(&small("", "label \"crash\" = b;"), "`objective F …;`");
    offers_no_fix(&small("", "label \"goal\" = b; label \"bad\" = x = 1;"), "`objective F \"goal\";`");
    offers_no_fix(&small("y : bool init true;", "init b endinit objective F b;"), "move it into that block");
}

#[test]
fn no_fix_for_a_slip_of_the_keys_makes_another_game() {
    let lift = "pomdp
        const int TOP = 3;
        const double jam = 0.25;
        global power : bool init true;
        observables level endobservables
        formula moving = power & !(stuck | level = TOP);
        label \"arrived\" = level = TOP;
        module lift
          level : [0..TOP] init 0;
          stuck : bool init any;
          doors : {shut, ajar} init ajar;
          [rise] moving & (doors = shut | level > 1) -> jam : (stuck' = true) + 1 - jam : (level' = min(level + 1, TOP));
          [sink] level >= 1 -> (level' = floor((level + 1) / 2) - 1) & (doors' = shut);
          for side in {west, east} [kick(side)] stuck => side = west -> (stuck' = false) & (doors' = shut);
        endmodule
        module lamp
          light : [0..2 * (TOP - 1)];
          [rise] light < 2 -> (light' = light + 1);
          [rise] light = 2 -> true;
        endmodule
        Pmax=? [ !stuck U \"arrived\" ]";
    assert!(restored_after_slips(lift) > 150);
    assert!(restored_after_slips(&FOX[FOX.find("game").unwrap()..FOX.find("\nfor h").unwrap()]) > 50);
}

#[test]
fn the_fix_of_a_warning_removes_it_and_keeps_the_game() {
    for inside in [
        "[go] b -> (x' = mod(2 ^ 3 ^ y, 5));",
        "[go] b -> (x' = 2 * x % 3);",
        "[go] b => x = 1 => y = 1 -> true;",
        "[go] b -> 0.5 : (x' = 1) 0.5 : true;",
    ] {
        let text = with(inside, "");
        let [warning] = &parse(&text).unwrap().warnings[..] else { panic!("not one warning in {text}") };
        let edited = fixed(&text, warning);
        assert!(warnings(&edited).is_empty() && meaning(&edited) == meaning(&text), "{edited}");
    }
}

#[test]
fn the_advice_on_a_turn_based_game_keeps_each_player_her_moves() {
    let rules = |mine: [&str; 2], his: [&str; 2]| {
        format!(
            "global at : [0..3];
             module mine [{}] at = 0 -> (at' = 1); [{}] at = 0 -> (at' = 3); endmodule
             module his [{}] at = 1 -> (at' = 2); [{}] at = 1 -> (at' = 3); endmodule",
            mine[0], mine[1], his[0], his[1]
        )
    };
    let players = "smg player one mine endplayer player two his endplayer";
    let hint = "give each of her commands a label of its own, and all the other players' commands one label";
    offers_no_fix(&format!("{players}\n{}", rules(["", ""], ["yield", "resist"])), hint);
    let advised = format!("game observables at endobservables {}", rules(["on", "off"], ["", ""]));
    let wins = |goal: &str| solved(&game(&format!("{advised} objective almost F {goal};"))).initial_winning();
    assert_eq!([wins("at = 1"), wins("at = 2")], [true, false]);
}

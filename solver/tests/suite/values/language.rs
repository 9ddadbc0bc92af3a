//! The properties that ask for a number, as they are written and miswritten.

use alpaga::Run;
use alpaga::driver::Failure;
use alpaga::language::Format;

use super::support::{assert_value, read, settings};

const WALK: &str = "\
mdp
const int K = 2;
const double p = 0.25;
module m
  at : [0..2];
  [step] at < 2 -> 0.5 : (at' = at + 1) + 0.5 : true;
endmodule
";

fn error(text: &str, property: &str) -> String {
    match Run::read(text, &settings(property), &mut ()) {
        Err(Failure::Invalid(error)) => error.to_string(),
        _ => panic!("no error in {property}"),
    }
}

#[test]
fn bounds_horizons_and_discounts_are_constant_expressions() {
    let text = format!("{WALK}rewards true : 1; endrewards");
    assert_value(&text, "Rmin=? [ C<=K + 1 ]", 3.0);
    assert_value(&text, "Rmin=? [ Cdiscount=2 * p ]", 2.0);
    assert_value(&text, "Pmin=? [ F<=K at = 2 ]", 0.25);
    assert_eq!(read(&text, "P>=p/2[F<=K at=2]").value(&mut ()).unwrap().unwrap().holds, Some(true));
    let pasted = format!("{text}\nR{{1}}min=? [ C<=K ]\nP>=p [ F at = 2 ]\nRmax=? [ Cdiscount=0.5 ]\n");
    let tidied = Format::Model.tidy(&pasted).unwrap();
    let words = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(words(&tidied), words(&pasted));
}

#[test]
fn a_reward_structure_that_is_asked_for_cannot_be_misread() {
    for (rewards, property, words) in [
        ("", "Rmin=? [ F at = 2 ]", "has no rewards"),
        ("rewards \"a\" true : 1; endrewards", "R{\"b\"}min=? [ F at = 2 ]", "no reward structure `\"b\"`"),
        (
            "rewards \"a\" true : 1; endrewards rewards \"a\" true : 2; endrewards",
            "R{\"a\"}min=? [ C<=1 ]",
            "more than one",
        ),
        ("rewards true : 1; endrewards", "R{2}min=? [ F at = 2 ]", "from 1 to 1"),
        ("rewards true : ; endrewards rewards true : 1; endrewards", "Rmin=? [ F at = 2 ]", "expected"),
        ("rewards far : 1; endrewards", "Rmin=? [ F at = 2 ]", "`far`"),
        ("const int FEE; rewards true : FEE; endrewards", "Rmin=? [ F at = 2 ]", "`FEE` has no value"),
        ("rewards true : at - 1; endrewards", "Rmin=? [ F at = 2 ]", "in `at=0` is -1"),
        ("rewards [step] true : 1 / at; endrewards", "Rmin=? [ C<=3 ]", "of `step` in `at=0` has no finite value"),
        ("rewards true : 1; endrewards", "Rmin=? [ G at < 2 ]", "no finite play meets"),
        ("rewards true : 1; endrewards", "Rmin=? [ Cdiscount=1 ]", "below 1"),
        ("rewards true : 1; endrewards", "Rmin=? [ C<=at ]", "constant"),
        ("rewards true : 1; endrewards", "R=? [ C<=1 ]", "names no strategy"),
        ("rewards true : 1; endrewards", "Rmin=? [ X X true ]", "adds no move"),
        ("", "Pmax>=1.5 [ F at = 2 ]", "from 0 to 1"),
        ("", "Pmax>= [ F at = 2 ]", "a number"),
    ] {
        let message = error(&format!("{WALK}{rewards}"), property);
        assert!(message.contains(words), "{property}: {message}");
    }
    // One that is not asked for may be broken, and keeps its number.
    let text = format!("{WALK}rewards true : ; endrewards rewards far : 1; endrewards rewards true : 2; endrewards");
    assert_value(&text, "R{3}min=? [ F at = 2 ]", 8.0);
}

#[test]
fn what_may_surprise_gets_a_warning() {
    let warnings =
        |text: &str, property| Vec::from_iter(read(text, property).warnings.iter().map(|one| one.message.clone()));
    let any = WALK.replace("[0..2];", "[0..2] init any;");
    assert!(warnings(&any, "Pmax=? [ F<=1 at = 2 ]")[0].ends_with("the 3 initial states count as equally likely"));
    assert_value(&any, "Pmax=? [ F<=1 at = 2 ]", 0.5);
    let misspelt = format!("{WALK}rewards [stop] true : 1; endrewards");
    assert!(warnings(&misspelt, "Rmin=? [ F at = 2 ]")[0].contains("no command has the label `stop`"));
}

//! What must hold between values, on random models.

use alpaga::driver::Finding;
use alpaga::unstable::{Effort, Measure, tighten, valuation};
use alpaga::{Run, Verdict};

use super::oracle::Pomdp;
use super::support::{briefly, read};

const PROPERTIES: [&str; 8] = [
    "Pmax=? [ !\"bad\" U \"goal\" ]",
    "Pmin=? [ F \"goal\" ]",
    "Pmax=? [ G !\"bad\" ]",
    "Pmax=? [ F (\"bad\" & F \"goal\") ]",
    "Rmin=? [ F \"goal\" ]",
    "Rmax=? [ F \"goal\" | \"bad\" ]",
    "Rmax=? [ Cdiscount=0.9 ]",
    "Rmin=? [ C<=7 ]",
];

fn cases(seeds: u64) -> impl Iterator<Item = (u64, Pomdp, &'static str)> {
    (0..seeds).flat_map(|seed| PROPERTIES.map(|property| (seed, Pomdp::random(1000 + seed, 0), property)))
}

#[test]
fn bounds_only_ever_tighten_also_in_a_run_that_was_stored() {
    for (seed, model, property) in cases(40) {
        let (mut run, mut heard) = (read(&model.text(), property), Vec::new());
        for work in [1 << 8, 1 << 14, 1 << 17, 1 << 20] {
            let value = briefly(&mut run, work);
            heard.push((value.lower, value.upper));
            run = postcard::from_bytes::<Run>(&postcard::to_allocvec(&run).unwrap()).unwrap();
        }
        let history: Vec<_> = valuation(&run).unwrap().history().iter().map(|one| (one.1.lower, one.1.upper)).collect();
        for all in [heard, history] {
            assert!(all.is_sorted_by(|a, b| a.0 <= b.0 && b.1 <= a.1), "{seed} {property}: {all:?}");
        }
    }
}

#[test]
fn seeing_more_is_never_worth_less() {
    for (seed, model, property) in cases(60) {
        let blind = Pomdp { seen: vec![0; model.seen.len()], ..model.clone() };
        let values = [blind, model.clone(), model.with_full_sight()]
            .map(|one| briefly(&mut read(&one.text(), property), 1 << 20));
        let is_no_worse = |less: usize, more: usize| match property.contains("max") {
            true => values[less].lower <= values[more].upper,
            false => values[less].upper >= values[more].lower,
        };
        assert!(is_no_worse(0, 1) && is_no_worse(1, 2) && is_no_worse(0, 2), "{seed} {property}: {values:?}");
    }
}

#[test]
fn the_value_is_one_wherever_she_wins_with_probability_one() {
    let mut wins = 0;
    for (seed, model, property) in cases(60).filter(|case| case.2.starts_with("Pmax")) {
        let mut run = read(&model.text(), property);
        let (is_won, value) = (run.verdict(&mut ()).unwrap() == Verdict::Won, briefly(&mut run, 1 << 18));
        assert_eq!(is_won, value.lower == 1.0, "{seed} {property}: {value:?}");
        wins += usize::from(is_won);
    }
    assert!(wins > 10);
}

#[test]
fn her_controller_passes_the_check_and_its_exported_chain_has_her_bound() {
    let mut checked = 0;
    for (seed, model, property) in cases(40) {
        let mut run = read(&model.text(), property);
        let value = briefly(&mut run, 1 << 19);
        if valuation(&run).unwrap().controller_size() == 0 {
            continue;
        }
        assert_eq!(value.check, Finding::Holds, "{seed} {property}");
        let chain = run.export("chain", &mut ()).unwrap();
        let asked = chain.lines().find_map(|line| line.strip_prefix("// Check: ")).unwrap().replacen("=?", "max=?", 1);
        let again = briefly(&mut read(&chain.replace("\ndtmc\n", "\nmdp\n"), &asked), 1 << 26);
        assert!(again.lower <= value.upper && value.lower <= again.upper, "{seed} {property}: {value:?} {again:?}");
        checked += 1;
    }
    assert!(checked > 100);
}

#[test]
fn the_best_action_from_init_is_worth_the_value() {
    for (seed, model, property) in cases(40) {
        let mut run = read(&Pomdp { initial: 1, ..model }.text(), property);
        let value = tighten(&mut run, Effort::Work(1 << 20), &mut |_, _| {}, &mut ()).unwrap();
        let (found, belief) = (valuation(&run).unwrap(), [(run.game.initial()[0], 1.0)]);
        let worth = found.worth(&run.game, &belief, 0);
        assert!(worth.lower <= value.upper && value.lower <= worth.upper, "{seed} {property}: {worth:?} {value:?}");
        for (_, own) in found.action_worths(&run.game, &belief, 0) {
            let maximises = Measure::of(&run.game).unwrap().maximises;
            assert!(if maximises { own.lower <= value.upper } else { own.upper >= value.lower }, "{seed} {property}");
        }
    }
}

#[test]
fn with_full_sight_a_formula_and_its_negation_add_up_to_one() {
    let formulas =
        ["G F \"goal\"", "F G !\"bad\"", "(G F s = 0) & (G F s = 1) & G !\"bad\"", "(G F s = 1) => (F G s != 2)"];
    for (seed, formula) in (0..40).flat_map(|seed| formulas.map(|formula| (seed, formula))) {
        let text = Pomdp::random(2000 + seed, 0).with_full_sight().text();
        let [most, least, other] =
            [format!("max=? [ {formula} ]"), format!("min=? [ {formula} ]"), format!("min=? [ !({formula}) ]")]
                .map(|rest| briefly(&mut read(&text, &format!("P{rest}")), 1 << 24));
        assert!(most.is_precise && least.is_precise && least.lower <= most.upper, "{seed} {formula}");
        assert!((most.lower + other.upper - 1.0).abs() < 0.002, "{seed} {formula}: {most:?} {other:?}");
    }
}

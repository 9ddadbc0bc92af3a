//! The bounds against exact values of random models.

use alpaga::driver::Finding;
use num_traits::One;

use super::oracle::{Aim, Pomdp, float};
use super::support::{briefly, read};

const SEEDS: u64 = 150;

/// The true value lies from `least` to `most`. If those are equal, the bounds must also come close.
fn hold(model: &Pomdp, seed: u64, property: &str, [least, most]: [f64; 2]) {
    let text = model.text();
    let mut run = read(&text, property);
    // A short search must be as true as a long one.
    for work in [1 << 10, if least == most { 1 << 26 } else { 1 << 21 }] {
        let found = briefly(&mut run, work);
        assert!(
            found.lower <= most && least <= found.upper,
            "{seed} {property}: {found:?}, not {least} to {most}\n{text}"
        );
        let is_close = found.is_precise && found.check != Finding::TooLarge;
        assert!(work == 1 << 10 || least < most || is_close, "{seed} {property}: {found:?}\n{text}");
    }
}

fn word(maximises: bool) -> &'static str {
    if maximises { "max" } else { "min" }
}

#[test]
fn bounded_probabilities_are_those_of_the_belief_tree() {
    for seed in 0..SEEDS {
        let (model, maximises, moves) = (Pomdp::random(seed, 0), seed % 2 == 0, seed as usize % 5);
        let exact = float(&model.tree(Aim::Probability { open: 0 }, maximises, moves).unwrap());
        hold(&model, seed, &format!("P{}=? [ !\"bad\" U<={moves} \"goal\" ]", word(maximises)), [exact; 2]);
    }
}

#[test]
fn cumulative_rewards_are_those_of_the_belief_tree() {
    for seed in 0..SEEDS {
        let (model, maximises, moves) = (Pomdp::random(seed, -3), seed % 2 == 0, seed as usize % 5);
        let model = if seed % 7 == 0 { model.with_full_sight() } else { model };
        let stuck = if maximises { f64::NEG_INFINITY } else { f64::INFINITY };
        let exact = model.tree(Aim::Reward { discount: 100 }, maximises, moves).map_or(stuck, |exact| float(&exact));
        hold(&model, seed, &format!("R{}=? [ C<={moves} ]", word(maximises)), [exact; 2]);
    }
}

#[test]
fn unbounded_probabilities_lie_between_two_belief_trees() {
    for seed in 0..SEEDS {
        let (model, maximises) = (Pomdp::random(seed, 0), seed % 2 == 0);
        let range = [0, 1].map(|open| float(&model.tree(Aim::Probability { open }, maximises, 4).unwrap()));
        hold(&model, seed, &format!("P{}=? [ !\"bad\" U \"goal\" ]", word(maximises)), range);
    }
}

#[test]
fn discounted_rewards_lie_near_the_belief_tree() {
    for seed in 0..SEEDS {
        let (model, maximises) = (Pomdp::random(seed, -3), seed % 2 == 0);
        if model.moves.iter().flatten().all(Option::is_some) {
            let first = float(&model.tree(Aim::Reward { discount: 30 }, maximises, 4).unwrap());
            let rest = 3.0 * 0.3_f64.powi(4) / 0.7;
            hold(&model, seed, &format!("R{}=? [ Cdiscount=0.3 ]", word(maximises)), [first - rest, first + rest]);
        }
    }
}

#[test]
fn an_mdp_is_worth_its_best_strategy_with_no_memory() {
    for seed in 0..SEEDS {
        let model = Pomdp::random(seed, 0).with_full_sight();
        let all = model.memoryless();
        let chances: Vec<_> = all.iter().map(|one| float(&one.0)).collect();
        let costs: Vec<_> = all.iter().map(|one| if one.0.is_one() { float(&one.1) } else { f64::INFINITY }).collect();
        for (operator, values) in [("P", chances), ("R", costs)] {
            let (least, most) =
                values.iter().fold((f64::INFINITY, 0.0), |(least, most), &own| (own.min(least), own.max(most)));
            hold(&model, seed, &format!("{operator}min=? [ F \"goal\" ]"), [least; 2]);
            hold(&model, seed, &format!("{operator}max=? [ F \"goal\" ]"), [most; 2]);
        }
    }
}

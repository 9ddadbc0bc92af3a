//! Automata against the definition of LTL, on random lassos.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::formulas::{Lasso, objective};
use super::games::{run, wins};

/// Whether an automaton in HOA, over `p` and `q`, accepts a lasso.
fn accepts(hoa: &str, lasso: &Lasso) -> bool {
    let (head, body) = hoa.split_once("--BODY--\n").unwrap();
    let names: Vec<_> =
        head.lines().find(|line| line.starts_with("AP:")).unwrap().split('"').skip(1).step_by(2).collect();
    let states: Vec<Vec<_>> = body
        .split("State: ")
        .skip(1)
        .map(|state| state.lines().filter(|line| line.starts_with('[')).collect())
        .collect();
    // A condition on one round, such as `(p) & (! (q))`, is an atom of its own.
    let holds = |atom: &str, at: usize| {
        let now = Lasso { letters: vec![lasso.letters[at]], start: 0 };
        wins(&now.model("game"), format!("G ({})", names[atom.parse::<usize>().unwrap()]), "")
    };
    let truths: Vec<Vec<_>> = (0..lasso.letters.len())
        .map(|at| (0..names.len()).map(|atom| holds(&atom.to_string(), at)).collect())
        .collect();
    let steps = |(state, at): (usize, usize)| {
        let taken = states[state].iter().filter_map(|line| {
            let (guard, rest) = line[1..].split_once("] ").unwrap();
            let fits = |literal: &str| {
                literal == "t"
                    || truths[at][literal.trim_start_matches('!').parse::<usize>().unwrap()] != literal.starts_with('!')
            };
            guard
                .split(" & ")
                .all(fits)
                .then(|| ((rest.trim_end_matches(" {0}").parse().unwrap(), lasso.next(at)), rest.ends_with("{0}")))
        });
        taken.collect::<Vec<((usize, usize), bool)>>()
    };
    let reached = |from: (usize, usize)| {
        let (mut seen, mut todo) = (BTreeSet::from([from]), vec![from]);
        while let Some(node) = todo.pop() {
            todo.extend(steps(node).into_iter().map(|step| step.0).filter(|&to| seen.insert(to)));
        }
        seen
    };
    !states.is_empty()
        && reached((0, 0))
            .into_iter()
            .any(|node| steps(node).into_iter().any(|(to, accepts)| accepts && reached(to).contains(&node)))
}

#[test]
fn the_exported_automaton_accepts_the_lassos_that_satisfy_its_formula() {
    let (rng, mut accepted) = (&mut Rng::with_seed(1), 0);
    let free = "game module m p : bool init any; q : bool init any; [go] true -> true; endmodule";
    for _ in 0..300 {
        let formula = objective(rng, 3, 2, true);
        let hoa = run(free, &formula, "").export("hoa", &mut ()).unwrap();
        for lasso in [0; 4].map(|_| Lasso::random(rng)) {
            assert_eq!(accepts(&hoa, &lasso), lasso.satisfies(&formula, 0), "{formula} on {lasso:?}");
            accepted += usize::from(lasso.satisfies(&formula, 0));
        }
    }
    assert!((400..800).contains(&accepted), "{accepted}");
}

/// That takes the monitors, Safra's trees, the deterministic Büchi automata and the checkers through each formula.
#[test]
fn a_game_with_one_play_is_won_if_that_play_satisfies_the_formula() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..2400 {
        let (formula, lasso) = (objective(rng, 2 + round % 3, 2, true), Lasso::random(rng));
        let (kind, options) =
            [("game", "win=sure"), ("mdp", "win=sure"), ("game", "win=almost"), ("mdp", "win=almost")][round % 4];
        let mut run = run(&lasso.model(kind), &formula, options);
        let evidence = run.evidence(&mut ()).unwrap();
        assert_eq!(
            run.solution().unwrap().initial_winning(),
            lasso.satisfies(&formula, 0),
            "{formula} on {lasso:?}, {options}"
        );
        assert_eq!(evidence.finding, alpaga::driver::Finding::Holds, "{formula} on {lasso:?}, {options}");
    }
}

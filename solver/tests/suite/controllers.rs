//! Machines play as their tables do, are small, and agree with their plans.

use std::collections::BTreeSet;
use std::sync::Arc;

use alpaga::driver::Finding;
use alpaga::unstable::{self, ControllerPolicy};
use alpaga::{Action, Check, Controller, Game, Plan, Run, check, write};
use proptest::prelude::{prop_assert, prop_assert_eq, proptest};

use crate::almost::games::{random, run};
use crate::oracle;
use crate::support::*;

fn controller(game: &Game) -> Option<Controller> {
    match check(game, solved(game).strategy(), 100_000, &mut ()).unwrap() {
        Check::Wins(controller) => Some(controller),
        Check::Beaten(_) => None,
    }
}

/// Whether two states answer every sequence of observations alike.
fn equivalent(machine: &Controller, a: usize, b: usize, assumed: &mut Vec<(usize, usize)>) -> bool {
    if assumed.contains(&(a, b)) {
        return true;
    }
    assumed.push((a, b));
    let (a, b) = (&machine.states[a], &machine.states[b]);
    let alike = a.action == b.action && a.next.len() == b.next.len();
    alike && a.next.iter().zip(&b.next).all(|(a, b)| a.0 == b.0 && equivalent(machine, a.1, b.1, assumed))
}

/// What the table plays in each of the first rounds, if that is the same in all plays.
fn table_word(game: &Game, rounds: usize) -> Option<Vec<Action>> {
    let (solution, mut word, mut cells) = (solved(game), Vec::new(), BTreeSet::from_iter(game.initial_cells()));
    while word.len() < rounds {
        cells.retain(|cell| !game.inside_target(cell));
        let actions: BTreeSet<_> = cells.iter().map(|cell| tied_actions(solution.strategy(), cell)[0]).collect();
        match Vec::from_iter(actions)[..] {
            [] => break,
            [action] => word.push(action),
            _ => return None,
        }
        cells = cells.iter().flat_map(|cell| oracle::post(game, cell, word[word.len() - 1])).collect();
    }
    Some(word)
}

fn letters(plan: &Plan) -> impl Iterator<Item = Action> {
    plan.prefix.iter().chain(plan.cycle.iter().cycle()).copied()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_controller_plays_the_table_and_has_no_two_states_alike(game in games()) {
        let (solution, machine) = (solved(&game), controller(&game));
        prop_assert_eq!(machine.is_some(), solution.initial_winning());
        let Some(machine) = machine else { return Ok(()) };
        let mut todo: Vec<_> = game.initial_cells().into_iter().map(|cell| (cell, &machine.start)).collect();
        let mut seen = BTreeSet::new();
        while let Some((cell, edges)) = todo.pop() {
            let index = edges.iter().find(|edge| edge.0 == game.observation(cell[0])).unwrap().1;
            let state = &machine.states[index];
            prop_assert_eq!(state.action.is_none(), game.inside_target(&cell));
            if let (Some(action), true) = (state.action, seen.insert((cell.clone(), index))) {
                prop_assert_eq!(tied_actions(solution.strategy(), &cell)[0], action);
                todo.extend(oracle::post(&game, &cell, action).into_iter().map(|next| (next, &state.next)));
            }
        }
        for (a, b) in (0..machine.states.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            prop_assert!(!equivalent(&machine, a, b, &mut Vec::new()));
        }
    }

    #[test]
    fn the_plan_is_what_the_table_plays_and_its_machine_has_a_state_for_each_letter(game in games()) {
        let Some(machine) = controller(&game) else { return Ok(()) };
        let plan = machine.plan();
        prop_assert_eq!(&alpaga::report::tell::word(&machine), &plan);
        prop_assert_eq!(plan.as_ref().map(|plan| letters(plan).take(40).collect()), table_word(&game, 40));
        let sees_target = game.states().all(|state| {
            game.members(game.observation(state)).iter().all(|&other| game.is_target(other) == game.is_target(state))
        });
        if let Some(plan) = plan.filter(|_| sees_target) {
            let actions: Vec<_> = machine.states.iter().filter_map(|state| state.action).collect();
            prop_assert!(plan.cycle.is_empty() || plan.cycle.last() != plan.prefix.last());
            prop_assert_eq!(actions, [plan.prefix, plan.cycle].concat());
        }
    }
}

#[test]
fn a_minimised_machine_passes_the_independent_check() {
    let mut machines = 0;
    let uniform = |seed| family(&format!("uniform 24 3 2 {seed}"));
    for (game, win) in
        (0..400).flat_map(|seed| [(random(seed), "almost"), (random(seed), "sure"), (uniform(seed), "sure")])
    {
        let mut run = Run::new(game, &settings(&format!("win={win}")));
        let Ok(machine) = run.randomised_controller(&mut ()) else { continue };
        let policy = Arc::new(ControllerPolicy { machine, kind: unstable::kind(&run).policy });
        assert_eq!(unstable::following(&run, policy).evidence(&mut ()).unwrap().finding, Finding::Holds);
        machines += 1;
    }
    assert!(machines > 300, "{machines}");
}

#[test]
fn only_a_strategy_that_ignores_observations_is_a_word() {
    let word = |game: Game| controller(&game).unwrap().plan().map(|plan| write::plan(&game, &plan));
    assert_eq!(word(family("cerny 3")).unwrap(), "b a a b");
    let blink = game("ALPHABET: a b c\nSTATES: s t u\nINIT: s\nTRANS:\ns t a\nt u b\nu t c\nOBS:\ns t u : 0");
    assert_eq!(word(blink).unwrap(), "a (b c)^ω");
    assert_eq!(word(game(BOXES)), None);
}

/// The plan export, and the number of the machine's states.
fn plan_and_size(text: &str) -> (Option<String>, usize) {
    let (mut run, _) = run(text, "");
    (run.export("plan", &mut ()).ok(), run.controller(&mut ()).unwrap().states.len())
}

#[test]
fn what_she_sees_adds_no_state_to_the_machine_of_a_word() {
    let peterson = include_str!("../../../static/games/mutex.gim");
    assert_eq!(plan_and_size(peterson), (Some("C(8) (run)^ω\n".into()), 2));
    let rounds = "ALPHABET: a\nSTATES: 1, 2, 3\nINIT: 1\nTRANS:\n1,2,a\n2,3,a\n3,2,a\nOBS:\n1: 0\n2: 0\n3: 0";
    assert_eq!(plan_and_size(rounds), (Some("(a)^ω\n".into()), 1));
    // The sets of states that she can be in repeat only after the least common multiple of 1 to 30 rounds.
    let wheels = "game observables n, x endobservables module m n : [1..30] init any; x : [0..29];
        [turn] true -> (x' = mod(x + 1, n)); endmodule objective G true;";
    assert_eq!(plan_and_size(wheels), (Some("(turn)^ω\n".into()), 1));
}

#[test]
fn a_word_is_found_where_plays_end_after_any_number_of_rounds() {
    let countdown = "game observables x endobservables module m x : [1..3000] init any;
        [down] x > 1 -> (x' = x - 1); endmodule objective F x = 1;";
    assert_eq!(plan_and_size(countdown).0.unwrap(), ["down"; 2999].join(" ") + "\n");
}

#[test]
fn a_machine_that_branches_heeds_only_the_observations_that_matter() {
    let model = |clock: u32| {
        format!(
            "game observables shown, time endobservables module m
              coin : [0..1]; shown : [0..2] init 2; time : [0..{clock}];
              for side in 0..1 [look] shown = 2 -> (coin' = side) & (shown' = side) & (time' = mod(time + 1, {clock} + 1));
              for side in 0..1 [call(side)] shown < 2 & coin = side -> (shown' = 2);
            endmodule objective G true;"
        )
    };
    assert_eq!([0, 50].map(|clock| plan_and_size(&model(clock))), [(None, 3), (None, 3)]);
}

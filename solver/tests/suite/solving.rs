use alpaga::{Game, Monitor, Predecessor, Progress, State, Stop, Strategy, Variant, write};
use proptest::prelude::{any, prop_assert, prop_assert_eq, proptest};

use crate::oracle::{self, Cell, Rules};
use crate::support::*;

fn winning_subsets(game: &Game, rules: &Rules<'_>) -> Vec<Cell> {
    let cells = all_cells(game);
    let wins = oracle::wins(game, &cells, rules);
    cells.into_iter().zip(wins).filter(|pair| pair.1).map(|pair| pair.0).collect()
}

fn wins_under_every_tie(game: &Game, table: &Strategy, cells: &[Cell]) -> bool {
    let rules = Rules { actions: Some(&|cell| tied_actions(table, cell)), answer: None };
    !oracle::wins(game, cells, &rules).contains(&false)
}

fn masked(game: &Game, mask: u32) -> Cell {
    game.states().filter(|state| mask >> state.index() & 1 == 1).collect()
}

/// The same game with another objective, in which all observations have one priority.
fn with_objective(game: &Game, target: &[State], safe: &[State], priority: u32) -> Game {
    let line = |line: &str| match line.split_once(" :") {
        Some(("SAFE", _)) => format!("SAFE : {}\n", game.names(safe).join(", ")),
        Some(("TARGET", _)) => format!("TARGET : {}\n", game.names(target).join(", ")),
        Some((states, _)) if !states.starts_with(char::is_uppercase) => format!("{states} : {priority}\n"),
        _ => format!("{line}\n"),
    };
    crate::support::game(&write::gii(game).lines().map(line).collect::<String>())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn both_variants_find_the_cells_of_the_subset_construction_and_a_table_that_wins(game in games()) {
        let winning = winning_subsets(&game, &Rules::default());
        for (cpre, simplify) in VARIANTS.into_iter().flat_map(|cpre| [(cpre, true), (cpre, false)]) {
            let solution = solved_with(&game, |options| (options.cpre, options.simplify) = (cpre, simplify));
            prop_assert_eq!(cells_of(&solution), maximal(&winning), "{:?}", cpre);
            prop_assert_eq!(solution.initial_winning(), oracle::initial_wins(&game, &Rules::default()));
            prop_assert!(wins_under_every_tie(&game, solution.strategy(), &winning), "{cpre:?}, simplify {simplify}");
        }
    }

    #[test]
    fn solving_from_init_keeps_the_verdict_and_wins_from_its_cells(game in games()) {
        for cpre in VARIANTS {
            let solution = solved_with(&game, |options| (options.cpre, options.from_init) = (cpre, true));
            prop_assert_eq!(solution.initial_winning(), oracle::initial_wins(&game, &Rules::default()));
            let claimed: Vec<_> = cells_of(&solution).iter().flat_map(|cell| subsets(cell)).collect();
            prop_assert!(wins_under_every_tie(&game, solution.strategy(), &claimed));
        }
    }

    #[test]
    fn cpre_over_all_states_is_equation_2(seed in any::<u32>(), masks in proptest::collection::vec(any::<u32>(), 0..5)) {
        let game = family(&format!("small {seed}"));
        let q: Vec<_> = masks.iter().map(|&mask| masked(&game, mask | mask >> 10)).collect();
        let all: Vec<_> = game.states().collect();
        let actions = |set: &Cell| {
            let forces = |&action: &_| oracle::post(&game, set, action).iter().all(|next| q.iter().any(|cell| is_subset(next, cell)));
            game.actions().filter(forces).collect::<Vec<_>>()
        };
        let sets: Vec<_> = subsets(&all).into_iter().filter(|set| !actions(set).is_empty()).collect();
        let expected: Vec<_> = maximal(&sets).into_iter().map(|states| Predecessor { actions: actions(&states), states }).collect();
        for variant in VARIANTS {
            prop_assert_eq!(&alpaga::cpre(&game, variant, &all, &q).unwrap(), &expected, "{:?}", variant);
        }
    }

    #[test]
    fn the_two_simple_objectives_are_solved_on_their_own(seed in any::<u32>(), target in any::<u32>(), safe in any::<u32>()) {
        let game = family(&format!("small {seed}"));
        let (target, safe) = (masked(&game, target & target >> 10), masked(&game, safe | safe >> 10 | safe >> 20));
        let (either, only_safe) = (with_objective(&game, &target, &safe, 0), with_objective(&game, &[], &safe, 0));
        let (or, stay) = (winning_subsets(&either, &Rules::default()), winning_subsets(&only_safe, &Rules::default()));
        let mut and: Vec<_> = stay.iter().filter(|cell| is_subset(cell, &target)).cloned().collect();
        while let Some(cell) = stay.iter().find(|cell| {
            !and.contains(cell) && game.actions().any(|a| oracle::post(&game, cell, a).iter().all(|next| and.contains(next)))
        }) {
            and.push(cell.clone());
        }
        for cpre in VARIANTS {
            let options = options(|options| options.cpre = cpre);
            let found = alpaga::reach_or_safe(&game, &target, &safe, &options, &mut ()).unwrap();
            prop_assert_eq!(&found.cells, &maximal(&or));
            prop_assert!(wins_under_every_tie(&either, &found.strategy, &or));
            let found = alpaga::reach_and_safe(&game, &target, &safe, &options, &mut ()).unwrap();
            prop_assert_eq!(&found.cells, &maximal(&and));
            prop_assert!(wins_under_every_tie(&only_safe, &found.strategy, &and));
            prop_assert!(wins_under_every_tie(&with_objective(&game, &target, &safe, 1), &found.strategy, &and));
        }
    }

    #[test]
    fn simplifying_any_table_allows_no_new_action(seed in any::<u32>(), rows in proptest::collection::vec((0..4u32, 0..3usize, any::<u32>()), 0..12)) {
        let game = family(&format!("small {seed}"));
        let actions: Vec<_> = game.actions().collect();
        let table = Strategy::new(rows.iter().map(|&(rank, action, mask)| (rank, actions[action % actions.len()], masked(&game, mask))));
        let short = table.simplified(&game).unwrap();
        for cell in all_cells(&game) {
            let (before, after) = (tied_actions(&table, &cell), tied_actions(&short, &cell));
            prop_assert!(after.iter().all(|action| before.contains(action)));
            prop_assert_eq!(after.is_empty(), before.is_empty());
        }
    }
}

#[test]
fn cells_wider_than_a_word_and_indexed_antichains_give_the_same_answers() {
    for description in ["uniform 60 20 3 2", "maze 16 1", "pursuit 4 3", "ring 3", "primes 4", "fox 10"] {
        let game = family(description);
        let [enumerative, bdd] = VARIANTS.map(|cpre| solved_with(&game, |options| options.cpre = cpre));
        assert_eq!(cells_of(&enumerative), cells_of(&bdd), "{description}");
        let some: Vec<_> = cells_of(&enumerative).into_iter().take(40).collect();
        assert!(wins_under_every_tie(&game, enumerative.strategy(), &some), "{description}");
    }
}

#[test]
fn rule_2_keeps_a_row_whose_heir_ties_with_another_action() {
    let game = game(
        "ALPHABET: a b\nSTATES: 0 1 2 3\nINIT: 2\nTARGET: 0\nTRANS:\n0 2 a\n1 1 a\n2 1 a\n3 2 a\n0 3 b\n1 2 b\n2 0 b\n3 1 b\nOBS:\n0 1 2 3 : 1",
    );
    let short = table(&game, &[(0, "b", "2"), (2, "b", "0 2"), (2, "a", "1 2")]).simplified(&game).unwrap();
    assert_eq!(tied_actions(&short, &states(&game, "2")), [game.action("b").unwrap()]);
}

#[test]
fn rules_1_and_2_and_packing_shorten_a_table() {
    let game = game(BOXES);
    let long = table(&game, &[(1, "peek", "inA"), (2, "peek", "inA inB"), (3, "openB", "inB"), (7, "peek", "key")]);
    assert_eq!(long.simplified(&game).unwrap(), table(&game, &[(1, "peek", "inA inB key")]));
}

#[test]
fn without_totalization_an_action_that_leads_nowhere_wins() {
    let text = "ALPHABET: a b\nSTATES: s\nINIT: s\nSAFE: s\nTRANS:\ns s a\nOBS:\ns : 1";
    assert!(!solved(&game(text)).initial_winning());
    let parsed = crate::support::read(text, false).unwrap();
    assert_eq!(solved(&parsed.game).strategy(), &table(&parsed.game, &[(1, "b", "s")]));
    assert!(parsed.warnings.iter().any(|warning| warning.message.contains("lead nowhere")));
}

#[test]
fn a_monitor_hears_of_progress_and_can_stop_either_variant() {
    struct Impatient(Vec<Progress>);
    impl Monitor for Impatient {
        fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
            self.0.push(*progress);
            if self.0.len() < 50 { Ok(()) } else { Err(Stop::Cancelled) }
        }
    }
    for cpre in [Variant::Enumerative, Variant::Bdd] {
        let mut monitor = Impatient(Vec::new());
        let outcome = alpaga::solve(&family("primes 9"), &options(|options| options.cpre = cpre), &mut monitor);
        assert_eq!(outcome.unwrap_err(), Stop::Cancelled);
        assert!(monitor.0[49].rows > monitor.0[0].rows && monitor.0[49].bytes > 0);
    }
}

use std::collections::BTreeSet;

use alpaga::{Action, Game, GameBuilder, Monitor, Progress, Question, State, Stop, Strategy, Winning};

use super::games::{ENGINES, PENNIES, question, random, solved, with_priorities};
use super::oracle;
use crate::oracle::Cell;
use crate::support::{self, all_cells, cells_of, family, game, is_subset, maximal, tied_actions};

pub fn drawn(table: &Strategy, cell: &[State]) -> Vec<Action> {
    tied_actions(table, cell).into_iter().collect::<BTreeSet<_>>().into_iter().collect()
}

#[test]
fn both_forms_give_the_oracles_cells_and_the_most_permissive_table() {
    let mut verdicts = [0; 3];
    for (seed, random_opponent) in (0..500).flat_map(|seed| [(seed, false), (seed, true)]) {
        let game = random(seed);
        let won = oracle::winners(&game, random_opponent, None);
        let cells: Vec<_> =
            all_cells(&game).into_iter().filter(|cell| won.contains(&oracle::start(&game, cell))).collect();
        let [backward, forward] = ENGINES.map(|engine| solved(&game, engine, random_opponent, false));
        assert_eq!(backward.strategy(), forward.strategy(), "seed {seed}");
        for solution in [&backward, &forward] {
            assert_eq!(cells_of(solution), maximal(&cells), "seed {seed}");
            assert_eq!(solution.initial_winning(), oracle::initial_wins(&game, &won), "seed {seed}");
            for cell in all_cells(&game) {
                assert_eq!(solution.wins(&game, &cell, true), won.contains(&(cell, true)), "seed {seed}");
            }
        }
        for cell in cells.iter().filter(|cell| !game.inside_target(cell)) {
            assert_eq!(drawn(backward.strategy(), cell), oracle::keeping(&game, &won, cell), "seed {seed}");
            let rank = backward.strategy().row(backward.strategy().firing(cell).unwrap()).rank;
            assert_eq!(rank == 1, won.contains(&(cell.clone(), true)), "seed {seed}");
        }
        verdicts[usize::from(backward.initial_winning()) + usize::from(support::solved(&game).initial_winning())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "lost, won only almost surely, won surely: {verdicts:?}");
}

#[test]
fn from_init_the_table_is_exact_on_all_that_it_leads_to_and_wins_from_every_subset() {
    for (seed, engine) in (500..900).flat_map(|seed| ENGINES.map(|engine| (seed, engine))) {
        let (game, random_opponent) = (random(seed), seed % 3 == 0);
        let (won, solution) =
            (oracle::winners(&game, random_opponent, None), solved(&game, engine, random_opponent, true));
        assert_eq!(solution.initial_winning(), oracle::initial_wins(&game, &won), "seed {seed}");
        let table = |cell: &Cell| drawn(solution.strategy(), cell);
        let kept = oracle::winners(&game, random_opponent, Some(&table));
        for cell in
            all_cells(&game).iter().filter(|cell| cells_of(&solution).iter().any(|large| is_subset(cell, large)))
        {
            assert!(kept.contains(&oracle::start(&game, cell)), "seed {seed}");
        }
        let (mut seen, mut stack) = (BTreeSet::new(), game.initial_cells());
        while let Some(cell) = stack.pop().filter(|_| solution.initial_winning()) {
            if !game.inside_target(&cell) && seen.insert(cell.clone()) {
                assert_eq!(table(&cell), oracle::keeping(&game, &won, &cell), "seed {seed}");
                stack.extend(table(&cell).into_iter().flat_map(|action| game.post(&cell, action)));
            }
        }
    }
}

#[test]
fn sure_implies_almost_sure_and_neither_seeing_more_nor_a_random_opponent_loses() {
    for seed in 0..1500 {
        let game = random(seed);
        let [almost, lucky] = [false, true].map(|random_opponent| solved(&game, ENGINES[0], random_opponent, false));
        assert!(cells_of(&support::solved(&game)).iter().all(|cell| almost.wins(&game, cell, false)), "seed {seed}");
        let finer = game.with_view(|state| (game.observation(state), (seed >> state.index() & 1)));
        let seeing = solved(&finer, ENGINES[1], false, false);
        for cell in cells_of(&almost) {
            assert!(lucky.wins(&game, &cell, false), "seed {seed}");
            assert!(finer.split(cell).iter().all(|part| seeing.wins(&finer, part, false)), "seed {seed}");
        }
    }
}

/// Each state of a small game becomes many, so that cells take several words and she wins just as before.
fn widened(game: &Game, copies: usize) -> Game {
    let mut builder = GameBuilder::new();
    game.actions().for_each(|action| _ = builder.action(game.action_name(action)));
    game.observations().for_each(|observation| _ = builder.observation(game.priority(observation)));
    let mut copy = |state: State, copy| builder.state(&format!("{}.{copy}", game.name(state)), game.observation(state));
    let all: Vec<Vec<_>> = game.states().map(|state| (0..copies).map(|index| copy(state, index)).collect()).collect();
    for (state, index) in game.states().flat_map(|state| (0..copies).map(move |index| (state, index))) {
        let own = all[state.index()][index];
        builder.safe(own, game.is_safe(state)).target(own, game.is_target(state)).totalize(game.is_totalized());
        game.initial().iter().filter(|&&initial| initial == state).for_each(|_| _ = builder.initial(own));
        let branches: Vec<_> = game.branches(state).collect();
        for choice in branches.chunk_by(|a, b| (a.action, a.choice) == (b.action, b.choice)) {
            let next = choice.iter().map(|branch| (all[branch.to.index()][(index + 7) % copies], branch.probability()));
            builder.choice(own, choice[0].action, next);
        }
    }
    builder.build().unwrap()
}

#[test]
fn cells_of_several_words_change_no_verdict() {
    for seed in 0..150 {
        let game = random(seed);
        let (wide, wins) = (widened(&game, 45), solved(&game, ENGINES[0], false, true).initial_winning());
        assert_eq!(solved(&wide, ENGINES[1], false, true).initial_winning(), wins, "seed {seed}");
        let mut asked = Question::default();
        asked.winning = Winning::Almost;
        // Over any mix of copies the antichains can be vast, unless each move has one successor.
        if game.states().all(|state| game.moves(state).chunk_by(|a, b| a.0 == b.0).all(|moves| moves.len() == 1)) {
            assert_eq!(alpaga::answer(&wide, &asked, &mut ()).unwrap().initial_winning(), wins, "seed {seed}");
        }
    }
}

#[test]
fn drawing_wins_where_no_fixed_choice_does() {
    let game = game(PENNIES);
    assert!(!support::solved(&game).initial_winning());
    for engine in ENGINES {
        let solution = solved(&game, engine, false, true);
        assert_eq!(solution.strategy(), &support::table(&game, &[(1, "heads", "h t"), (1, "tails", "h t")]));
    }
}

#[test]
fn an_odd_priority_below_an_even_one_is_refused_only_where_both_count() {
    let mut refused = 0;
    for (seed, engine) in (0..200).flat_map(|seed| ENGINES.map(|engine| (seed, engine))) {
        let game = with_priorities(seed, &[1, 2]);
        let counts = |priority| {
            game.states().any(|s| game.cell_priority(&[s]) == priority && game.is_safe(s) && !game.is_target(s))
        };
        match alpaga::answer(&game, &question(engine, false, false), &mut ()) {
            // The tests of formulas hold these answers, which come from the game with full sight or from a sure win.
            Ok(_) if counts(1) && counts(2) => {}
            Ok(solution) => {
                assert_eq!(
                    solution.initial_winning(),
                    oracle::initial_wins(&game, &oracle::winners(&game, false, None))
                );
            }
            Err(stop) => {
                assert!(counts(1) && counts(2) && stop.to_string().contains("undecidable"), "seed {seed}");
                refused += 1;
            }
        }
    }
    assert!(refused > 0);
}

#[test]
fn both_forms_can_be_cancelled_and_keep_to_their_memory() {
    struct Impatient(u64);
    impl Monitor for Impatient {
        fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
            self.0 += 1;
            assert!(progress.bytes > 0);
            if self.0 == 20 { Err(Stop::Cancelled) } else { Ok(()) }
        }
    }
    let game = family("primes 8");
    for engine in ENGINES {
        let (mut asked, mut monitor) = (question(engine, false, true), Impatient(0));
        assert_eq!(alpaga::answer(&game, &asked, &mut monitor).unwrap_err(), Stop::Cancelled);
        assert_eq!(monitor.0, 20);
        asked.options.memory_mib = 1;
        assert_eq!(alpaga::answer(&game, &asked, &mut ()).unwrap_err(), Stop::Memory { mib: 1 });
    }
}

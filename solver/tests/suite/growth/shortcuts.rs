//! What is done only for large games gives the same answers as what is done for small ones.

use alpaga::driver::Finding;
use alpaga::unstable::kind;
use alpaga::{Game, GameBuilder, Run, State, Strategy, write};
use fastrand::Rng;

use super::{LOCKERS, read, settings};
use crate::support::{cells_of, family, game};

fn solved(game: &Game, options: &str) -> Option<Run> {
    let mut run = Run::new(game.clone(), &settings(options));
    run.verdict(&mut ()).is_ok().then_some(run)
}

fn wins(run: &Run) -> bool {
    run.solution().unwrap().initial_winning()
}

#[track_caller]
fn assert_checked(mut run: Run, case: &str) {
    let solution = run.solution().unwrap().clone();
    if solution.initial_winning() {
        assert_eq!(run.check(solution.strategy(), &mut ()).unwrap().finding, Finding::Holds, "{case}");
    } else {
        assert_eq!(run.evidence(&mut ()).unwrap().finding, Finding::Holds, "{case}");
    }
}

/// The game with a hidden counter of that period, which changes nothing. It starts below `starts`.
fn with_counter(game: &Game, period: usize, starts: usize) -> Game {
    let mut wide = GameBuilder::new();
    game.actions().for_each(|action| _ = wide.action(game.action_name(action)));
    game.observations().for_each(|seen| _ = wide.observation(game.priority(seen)));
    let mut copies = |state| -> Vec<_> {
        (0..period).map(|at| wide.state(&format!("{}_{at}", game.name(state)), game.observation(state))).collect()
    };
    let copies: Vec<_> = game.states().map(&mut copies).collect();
    for (state, at) in game.states().flat_map(|state| (0..period).map(move |at| (state, at))) {
        let copy = copies[state.index()][at];
        wide.safe(copy, game.is_safe(state)).target(copy, game.is_target(state));
        for &(action, to) in game.moves(state) {
            wide.transition(copy, action, copies[to.index()][(at + 1) % period]);
        }
        if at < starts && game.initial().contains(&state) {
            wide.initial(copy);
        }
    }
    wide.build().unwrap()
}

#[test]
fn cells_as_lists_give_the_verdict_and_a_table_that_wins() {
    for seed in 0..60 {
        let small = family(&if seed % 2 == 0 { format!("small {seed}") } else { format!("uniform 9 3 3 {seed}") });
        let expected = solved(&small, "engine=explicit from-init").unwrap();
        // With six starts, a cell of three states passes the size at which it becomes a bit set.
        let wide = with_counter(&small, 360, [1, 2, 6][seed % 3]);
        let run = solved(&wide, "engine=explicit from-init").unwrap();
        assert_eq!(wins(&run), wins(&expected), "seed {seed}");
        let cells = cells_of(run.solution().unwrap());
        let is_inside = |a: &Vec<State>, b: &Vec<State>| a != b && a.iter().all(|state| b.binary_search(state).is_ok());
        assert!(cells.iter().take(50).all(|a| !cells.iter().any(|b| is_inside(a, b))), "seed {seed}");
        assert_checked(run, &format!("seed {seed}"));
    }
}

#[test]
fn wide_observations_have_the_winning_cells_and_the_shield_of_narrow_ones() {
    const PERIOD: usize = 520;
    let narrowed = |cell: &[State]| cell.iter().map(|state| state.index() / PERIOD).collect::<Vec<_>>();
    let widened = |cell: &[State]| cell.iter().flat_map(|state| [state.index(); PERIOD]).collect::<Vec<_>>();
    let summary = |run: &Run, cell: &dyn Fn(&[State]) -> Vec<usize>| {
        let (solution, mut rows) = (run.solution().unwrap(), Vec::new());
        for row in solution.strategy().rows() {
            rows.extend(run.game.split(row.cell.iter().copied()).iter().map(|part| (row.rank, row.action, cell(part))));
        }
        rows.sort();
        (solution.winning_cells().iter().map(cell).collect::<Vec<_>>(), rows)
    };
    let mut compared = 0;
    for seed in 0..80 {
        let small = family(&if seed % 2 == 0 { format!("small {seed}") } else { format!("uniform 12 4 2 {seed}") });
        let wide = with_counter(&small, PERIOD, PERIOD);
        for options in ["win=almost", "win=almost random-opponent"] {
            let Some(expected) = solved(&small, options).filter(|run| kind(run).policy.is_shield) else { continue };
            assert!(summary(&solved(&wide, options).unwrap(), &narrowed) == summary(&expected, &widened), "{seed}");
            compared += 1;
        }
    }
    assert!(compared > 80, "{compared}");
}

#[test]
fn a_thinned_attractor_still_wins() {
    // She must change her action at each gate, so Rule 2 may drop some rows and not others.
    let text = "game module m at : [0..6000];
          [east] at != 2000 & at != 4000 -> (at' = at + 1);
          [climb] mod(at, 2000) <= 1000 -> (at' = mod(at, 2000) = 0 ? at + 1 : at);
        endmodule objective F at = 6000;";
    let mut run = read(text, "all-cells engine=antichain", &mut ());
    assert!(run.solve(&mut ()).unwrap().initial_winning());
    assert_checked(run, "gates");
}

#[test]
fn deadlocks_with_one_stored_loop_play_as_if_each_were_written() {
    let mut rng = Rng::with_seed(7);
    for case in 0..24 {
        // States 4 and 5 are deadlocks, in 130 copies each, and there are 260 actions.
        let mut commands = String::new();
        for (action, from) in ["a", "b", "c"].into_iter().flat_map(|action| (0..4).map(move |from| (action, from))) {
            for _ in 0..rng.usize(usize::from(action == "a")..3) {
                commands += &format!("[{action}] at = {from} -> (at' = {});", rng.usize(..7));
            }
        }
        let objective = ["G at != 6", "F at = 6", "G F mod(at, 2) = 1"][case % 3];
        let text = format!(
            "game observable \"odd\" = mod(at, 2);
             module m at : [0..6]; copy : [1..130]; {commands} for i in 1..260 [pad(i)] at = 6 -> true; endmodule
             init at = 0 | at = 4 | at = 5 & copy > {} endinit objective {objective};",
            rng.usize(..2)
        );
        let model = game(&text);
        let written = game(&write::gii(&model));
        assert_eq!(model.missing_count(), written.missing_count());
        assert_eq!(model.transition_count(), written.transition_count());
        for (state, action) in model.states().zip(model.actions().cycle()) {
            assert!(model.branches(state).eq(written.branches(state)));
            assert!(model.successors(state, action).eq(written.successors(state, action)));
        }
        for options in ["engine=explicit from-init", "engine=antichain all-cells", "win=almost all-cells"] {
            let [run, expected] = [&model, &written].map(|game| solved(game, options).unwrap());
            assert_eq!(cells_of(run.solution().unwrap()), cells_of(expected.solution().unwrap()), "{options}: {text}");
            if options.contains("almost") {
                assert_eq!(run.solution().unwrap().strategy(), expected.solution().unwrap().strategy());
            } else {
                assert_checked(run, &text);
            }
        }
    }
}

/// A line of places with short random moves, which is lost from the bottom up over many rounds. Each place has that many
/// states, which look alike.
fn ladder(rng: &mut Rng, places: usize, alike: usize, is_buchi: bool) -> Game {
    let mut builder = GameBuilder::new();
    let [walk, other] = ["walk", "other"].map(|name| builder.action(name));
    let mut states = Vec::new();
    for place in 0..places {
        let seen = builder.observation(u32::from(!is_buchi || place + 1 < places && rng.usize(..places) > 0));
        states.extend((0..alike).map(|copy| builder.state(&format!("{place}_{copy}"), seen)));
    }
    let at = |place: usize, copy: usize| states[place.min(places - 1) * alike + copy % alike];
    let (start, seed) = (rng.usize(1..places / 2), rng.u64(..1 << 32));
    for (place, copy) in (0..places).flat_map(|place| (0..alike).map(move |copy| (place, copy))) {
        // The states of a place move alike, so she never learns which it is.
        let (from, mut rng) = (at(place, copy), Rng::with_seed(seed + place as u64));
        builder.target(from, place + 1 == places && !is_buchi);
        if place == start {
            builder.initial(from);
        } else if place == 0 {
            // With several states here, she would get away if she knew which it is.
            builder.transition(from, [walk, other][copy], if alike > 1 { at(places, 0) } else { from });
            continue;
        }
        builder.choice(from, walk, [(at(place - 1, copy), 0.5), (at(place + 1, copy), 0.5)]);
        for _ in 0..rng.usize(1..3) {
            let mut near = || at(place + [0, 0, 0, 0, 0, 1, 1, 2][rng.usize(..8)] - usize::from(rng.bool()), copy);
            builder.choice(from, other, [(near(), 0.5), (near(), 0.5)]);
        }
    }
    builder.build().unwrap()
}

/// The nested fixpoint for a game with perfect information, as it is defined.
fn almost_sure_states(game: &Game) -> Vec<State> {
    let mut candidates: Vec<_> = game.states().collect();
    loop {
        let mut attracted: Vec<State> = Vec::new();
        let is_attracted = |&state: &State, attracted: &[State]| {
            let branches: Vec<_> = game.branches(state).collect();
            let mut moves = branches.chunk_by(|a, b| a.action == b.action);
            let progresses = |branches: &[alpaga::Branch]| {
                let mut choices = branches.chunk_by(|a, b| a.choice == b.choice);
                branches.iter().all(|branch| candidates.binary_search(&branch.to).is_ok())
                    && (game.cell_priority(&[state]) == 0
                        || choices.all(|choice| choice.iter().any(|branch| attracted.contains(&branch.to))))
            };
            game.is_target(state) || moves.any(progresses)
        };
        while let Some(state) = candidates.iter().rev().find(|s| !attracted.contains(s) && is_attracted(s, &attracted))
        {
            attracted.push(*state);
        }
        if attracted.len() == candidates.len() {
            return candidates;
        }
        attracted.sort();
        candidates = attracted;
    }
}

#[test]
fn a_repaired_attractor_gives_the_states_of_the_nested_fixpoint() {
    let mut rng = Rng::with_seed(11);
    for case in 0..300 {
        let game = ladder(&mut rng, 24, 1, case % 2 == 0);
        let run = solved(&game, "win=almost").unwrap();
        assert_eq!(run.solution().unwrap().winning_cells().items(), almost_sure_states(&game), "case {case}");
    }
}

#[test]
fn closed_sets_drop_only_what_is_lost() {
    let (mut rng, mut verdicts) = (Rng::with_seed(13), [0; 2]);
    for case in 0..300 {
        let game = ladder(&mut rng, 48, 2, case % 2 == 0);
        let [forward, backward] = ["explicit", "antichain"]
            .map(|engine| solved(&game, &format!("win=almost from-init engine={engine}")).unwrap());
        let everywhere = backward.solution().unwrap();
        for cell in game.observations().map(|seen| game.members(seen)) {
            let verdict = forward.solution().unwrap().verdict_with(&game, cell, false);
            assert!(
                [alpaga::Verdict::Unknown, everywhere.verdict_with(&game, cell, false)].contains(&verdict),
                "{case}"
            );
        }
        verdicts[usize::from(wins(&forward))] += 1;
        assert_checked(forward, &format!("case {case}"));
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn the_check_by_states_accepts_no_table_that_loses() {
    let mut run = read(LOCKERS, "const=N=20 memory=8", &mut ());
    let (solution, game) = (run.solve(&mut ()).unwrap(), run.game.clone());
    let rows = || solution.strategy().rows().map(|row| (row.rank, row.action, row.cell.to_vec()));
    let finding = |table: Strategy| run.check(&table, &mut ()).map(|evidence| evidence.finding);
    assert_eq!(finding(Strategy::new(rows())), Ok(Finding::Holds));
    assert_ne!(finding(Strategy::new(rows().skip(1))), Ok(Finding::Holds));
    // These rows win if she sees the key. As it is, she may narrow it down to the last two lockers, and is then stuck
    // with the first.
    let seeing = game.initial().iter().zip(game.actions()).map(|(&state, action)| (0, action, vec![state]));
    let stuck = (0, game.action("try(1)").unwrap(), game.initial()[18..].to_vec());
    assert_ne!(finding(Strategy::new(rows().chain(seeing).chain([stuck]))), Ok(Finding::Holds));
}

use std::collections::BTreeSet;

use alpaga::driver::Finding;
use alpaga::{Observation, Run, Verdict};
use fastrand::Rng;

use super::games::{least_moves, random, run_of};
use crate::almost::games::with_priorities;
use crate::oracle::{self, Rules};
use crate::support::*;
use crate::temporal::games::{Sketch, run};

/// The moves of the longest play under her controller, unless some play is far longer than these games need.
fn longest_play(run: &mut Run) -> Option<u32> {
    let (machine, game) = (run.controller(&mut ()).unwrap(), &*run.game);
    let follow =
        |edges: &[(Observation, usize)], to| edges.iter().find(|edge| edge.0 == game.observation(to)).unwrap().1;
    let mut now: BTreeSet<_> = game.initial().iter().map(|&state| (state, follow(&machine.start, state))).collect();
    (0..1000).find(|_| {
        let playing = std::mem::take(&mut now).into_iter().map(|(state, memory)| (state, &machine.states[memory]));
        for (state, step) in playing {
            let next = step.action.into_iter().flat_map(|action| game.successors(state, action));
            now.extend(next.map(|to| (to, follow(&step.next, to))));
        }
        now.is_empty()
    })
}

/// Gives the number of moves, after holding it against breadth-first search and the checker.
fn assert_shortest(run: &mut Run, case: &str) -> Option<u32> {
    let wins = run.verdict(&mut ()).unwrap() == Verdict::Won;
    let least = least_moves(&run.game);
    assert_eq!(run.length().map(|length| (length.worst_case, length.at_least)), least.zip(least), "{case}");
    assert!(wins || least.is_none(), "{case}");
    assert_eq!(run.evidence(&mut ()).unwrap().finding, Finding::Holds, "{case}");
    least
}

#[test]
fn the_least_depth_is_that_of_breadth_first_search() {
    let mut depths = [0; 8];
    for seed in (0..4000).step_by(2) {
        let engine = ["auto", "antichain", "explicit", "search", "search"][seed as usize % 5];
        let options = format!("shortest engine={engine} from-init={}", seed % 3 > 0);
        let least = assert_shortest(&mut run_of(random(seed), &options), &format!("seed {seed}"));
        least.into_iter().for_each(|depth| depths[depth.min(7) as usize] += 1);
    }
    assert!(depths.iter().all(|&games| games > 10), "{depths:?}");
}

#[test]
fn under_parity_it_is_the_quickest_way_to_the_target_and_no_cell_is_lost() {
    for seed in 0..1000 {
        let game = with_priorities(seed, &[0, 1, 2, 3]);
        let plain = run_of(game.clone(), "").solve(&mut ()).unwrap();
        let mut run = run_of(game, "shortest");
        assert_shortest(&mut run, &format!("seed {seed}"));
        let solution = run.solve(&mut ()).unwrap();
        assert_eq!(solution.winning_cells(), plain.winning_cells(), "seed {seed}");
        let claimed: Vec<_> = cells_of(&solution).iter().flat_map(|cell| subsets(cell)).collect();
        let rules = Rules { actions: Some(&|cell| tied_actions(solution.strategy(), cell)), answer: None };
        assert!(!oracle::wins(&run.game, &claimed, &rules).contains(&false), "seed {seed}");
    }
}

#[test]
fn under_a_formula_it_is_the_quickest_way_to_settle_it() {
    let (rng, mut ending) = (&mut Rng::with_seed(24), 0);
    for _ in 0..150 {
        let text = Sketch::random(rng).text();
        for formula in ["(F p) & (F q)", "F (p & X q)", "p W q", "(F q) | (G F p)", "F<=3 K(p)", "(G p) | F (q & X q)"]
        {
            let mut run = run(&text, formula, "shortest");
            let least = assert_shortest(&mut run, &format!("{formula}\n{text}"));
            if least.is_some() {
                ending += 1;
                assert_eq!(longest_play(&mut run), least, "{formula}\n{text}");
            }
        }
    }
    assert!(ending > 200);
}

#[test]
fn every_strategy_that_ends_has_the_length_of_its_controller() {
    let mut longer = 0;
    for seed in (2..2000).step_by(4) {
        let mut run = run_of(random(seed), ["engine=antichain", "engine=explicit", "engine=search"][seed as usize % 3]);
        if run.verdict(&mut ()) == Ok(Verdict::Won) {
            let (length, least) = (run.length().unwrap(), least_moves(&run.game).unwrap());
            assert_eq!(Some(length.worst_case), longest_play(&mut run), "seed {seed}");
            assert!(length.at_least <= least && least <= length.worst_case, "seed {seed}");
            longer += usize::from(least < length.worst_case);
        }
    }
    assert!(longer > 10);
}

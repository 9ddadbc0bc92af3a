use std::sync::Arc;

use alpaga::driver::Finding;
use alpaga::{EngineKind, Game, Question, Role, Solution, Stop, Verdict, unstable};

use super::games::{random, run_of};
use crate::oracle::{self, Rules};
use crate::support::*;

fn searched(game: &Game) -> Option<Solution> {
    let mut question = Question::default();
    question.engine = Some(EngineKind::Search);
    match alpaga::answer(game, &question, &mut ()) {
        Err(Stop::BeyondSearch) => None,
        outcome => Some(outcome.unwrap()),
    }
}

#[test]
fn all_that_the_search_says_of_any_knowledge_is_true() {
    let mut tally = [[0; 2]; 2];
    for seed in 0..2000 {
        let game = random(seed);
        let Some(solution) = searched(&game) else { continue };
        assert_eq!(solution.initial_winning(), oracle::initial_wins(&game, &Rules::default()), "seed {seed}");
        tally[seed as usize % 2][usize::from(solution.initial_winning())] += 1;
        let cells = Vec::from_iter(all_cells(&game).into_iter().step_by(1 + game.states().len().pow(3) / 100));
        for (cell, wins) in cells.iter().zip(oracle::wins(&game, &cells, &Rules::default())) {
            let verdict = solution.verdict_with(&game, cell, false);
            assert_ne!(verdict, if wins { Verdict::Lost } else { Verdict::Won }, "seed {seed}, {cell:?}");
        }
        let claimed: Vec<_> = cells.into_iter().filter(|cell| solution.wins(&game, cell, false)).collect();
        let rules = Rules { actions: Some(&|cell| tied_actions(solution.strategy(), cell)), answer: None };
        assert!(!oracle::wins(&game, &claimed, &rules).contains(&false), "seed {seed}");
    }
    assert!(tally.as_flattened().iter().all(|&games| games > 100), "{tally:?}");
}

#[test]
fn both_verdicts_are_checked_and_a_loss_is_explained() {
    for seed in (0..1500).filter(|&seed| searched(&random(seed)).is_some()) {
        let mut run = run_of(random(seed), "engine=search");
        let evidence = run.evidence(&mut ()).unwrap();
        assert_eq!(evidence.finding, Finding::Holds, "seed {seed}");
        assert_eq!(evidence.loss.is_some(), run.verdict(&mut ()) == Ok(Verdict::Lost), "seed {seed}");
    }
}

#[test]
fn its_table_has_rows_only_for_knowledge_that_can_arise() {
    for seed in 0..500 {
        let mut run = run_of(random(seed), "engine=search simplify=false");
        let Ok(solution) = run.solve(&mut ()) else { continue };
        let arising = run.knowledge(&mut ()).unwrap().positions;
        assert!(solution.strategy().rows().all(|row| arising.iter().any(|at| at.knowledge == row.cell)), "seed {seed}");
    }
}

#[test]
fn off_its_strategy_a_play_still_knows_who_wins() {
    for seed in (2..600).filter(|seed| seed % 4 >= 2) {
        let (mut run, mut rng) = (run_of(random(seed), "engine=search"), fastrand::Rng::with_seed(seed));
        let game = Arc::clone(&run.game);
        let mut play = unstable::Plays::of(&mut run, &mut ()).unwrap().simulator(Role::Player1, game.initial(), seed);
        while play.outcome().is_none() && play.rounds().len() < 6 {
            let (cell, action) = (play.current().unwrap().knowledge.clone(), rng.choice(game.actions()).unwrap());
            let wins = oracle::wins(&game, std::slice::from_ref(&cell), &Rules::default())[0];
            assert_eq!((play.current().unwrap().winning, play.hint().is_some()), (wins, wins), "seed {seed}");
            play.play(action).unwrap();
            let keeps = !oracle::wins(&game, &oracle::post(&game, &cell, action), &Rules::default()).contains(&false);
            assert_eq!(play.current().unwrap().winning, keeps, "seed {seed}: Player 2 takes his chance");
        }
    }
}

#[test]
fn for_probability_1_it_gives_sure_wins_and_calls_nothing_lost() {
    let mut wins = 0;
    for seed in (0..400).filter(|&seed| searched(&random(seed)).is_some()) {
        let mut run = run_of(random(seed), "engine=search win=almost");
        let Ok(solution) = run.solve(&mut ()) else {
            assert!(!searched(&run.game).unwrap().initial_winning(), "seed {seed}");
            continue;
        };
        wins += 1;
        assert_eq!(run.evidence(&mut ()).unwrap().finding, Finding::Holds, "seed {seed}");
        let mut open = all_cells(&run.game).into_iter().filter(|cell| run.game.inside_safe(cell));
        assert!(open.all(|cell| solution.verdict_with(&run.game, &cell, false) != Verdict::Lost), "seed {seed}");
        assert!(run.export("shield", &mut ()).unwrap_err().to_string().contains("is one way to win"));
    }
    assert!(wins > 50);
}

#[test]
fn other_objectives_are_refused() {
    let refusal = run_of(game(BOXES), "engine=search").verdict(&mut ()).unwrap_err();
    assert_eq!(refusal.to_string(), "the search decides only reachability and safety, and this objective is neither");
}

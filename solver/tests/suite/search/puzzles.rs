//! Puzzles whose answers are known, with a bound on the work that they may take.

use alpaga::{EngineKind, Monitor, Progress, Role, Run, Stop, Verdict, unstable};

use super::games::{CELLAR, CODEBREAKER, LOCKERS, RING, SCALES, read, run_of};
use crate::support::family;

/// Gives up once any part of a solve has done that much work.
struct Within(u64);

impl Monitor for Within {
    fn poll_after(&mut self, work: u64, _: &Progress) -> Result<(), Stop> {
        if work < self.0 { Ok(()) } else { Err(Stop::Time { seconds: 0.0 }) }
    }
}

fn won(text: &str, options: &str) -> Run {
    let mut run = read(text, options);
    assert_eq!(run.verdict(&mut Within(1 << 29)), Ok(Verdict::Won), "{options}");
    run
}

#[test]
fn the_classics_take_as_many_moves_as_they_are_known_to() {
    for (text, constants, sentence) in [
        (CODEBREAKER, "PEGS=3,COLOURS=4", "She wins within 4 guesses, and 3 are not enough."),
        (CODEBREAKER, "PEGS=1,COLOURS=2", "She wins within 2 guesses, and 1 is not enough."),
        (CODEBREAKER, "PEGS=1,COLOURS=1", "She wins with 1 guess."),
        (SCALES, "N=3", "She wins within 2 moves, and 1 is not enough."),
        // Eight cases are fewer than nine, and yet two weighings do not tell them apart.
        (SCALES, "N=4", "She wins within 3 moves, and 2 are not enough."),
        (SCALES, "N=8", "She wins within 3 moves, and 2 are not enough."),
        (LOCKERS, "N=60", "She wins within 60 moves, and 59 are not enough."),
    ] {
        let run = won(text, &format!("shortest const={constants}"));
        assert_eq!(unstable::length_sentence(&run).as_deref(), Some(sentence));
    }
}

#[test]
fn the_search_takes_its_turn_and_gives_a_small_table() {
    let run = won(LOCKERS, "const=N=40");
    let solution = run.solution().unwrap();
    assert_eq!((solution.engine(), solution.strategy().len()), (EngineKind::Search, 40));

    let mut run = read(CODEBREAKER, "const=PEGS=3,COLOURS=6 objective=G(true) engine=search");
    assert_eq!(run.solve(&mut Within(1 << 25)).unwrap().strategy().len(), 1);
    assert_eq!(run.length(), None);
}

#[test]
fn after_a_guess_of_her_own_the_hint_uses_what_she_has_learnt() {
    let mut run = won(CODEBREAKER, "const=PEGS=3,COLOURS=4 engine=search");
    let mut play = unstable::Plays::of(&mut run, &mut ()).unwrap().simulator(Role::Player1, run.game.initial(), 1);
    let opening = play.hint();
    // Player 2 answers that this colour does not occur.
    play.play(run.game.action("guess(1,1,1)").unwrap()).unwrap();
    assert!(play.current().unwrap().winning && play.hint() != opening);
}

#[test]
fn antichains_find_the_shortest_word_where_deepening_is_slow() {
    let mut run = run_of(family("cerny 16"), "engine=explicit from-init shortest");
    assert_eq!(run.verdict(&mut Within(1 << 29)), Ok(Verdict::Won));
    assert_eq!(run.length().map(|length| (length.worst_case, length.is_shortest())), Some((15 * 15, true)));
}

#[test]
fn a_strategy_may_be_far_longer_than_a_stack_is_deep() {
    let text = "game module m at : [0..50000]; side : bool init any; [on] true -> (at' = at + 1); endmodule
        objective F at = 50000;";
    let length = won(text, "shortest engine=search").length().unwrap();
    assert_eq!((length.worst_case, length.is_shortest()), (50_000, true));
}

#[test]
fn a_limit_leaves_the_strategy_and_the_bound_so_far() {
    let mut run = won(RING, "");
    assert_eq!(unstable::shorten(&mut run, &mut Within(1 << 24)), Ok(false));
    let length = run.length().unwrap();
    assert!(unstable::shortest_stop(&run).is_some() && 1 < length.at_least && length.at_least < length.worst_case);
    assert!(unstable::length_sentence(&run).unwrap().contains("There may be a shorter one, but"));
}

#[test]
fn the_verdict_on_probability_1_comes_ahead_of_the_shield() {
    let (mut run, mut early) = (read(CELLAR, "const=N=30 win=almost"), Vec::new());
    assert_eq!(run.export("verdict", &mut Within(1 << 29)).unwrap(), "Player 1 wins with probability 1\n");
    assert!(run.solve_with_preview(&mut Within(1 << 29), &mut |run| early.push(run)).is_err());
    let [early] = &mut early[..] else { panic!("{} previews", early.len()) };
    assert_eq!(early.evidence(&mut ()).unwrap().finding, alpaga::driver::Finding::Holds);
    assert!(!unstable::kind(early).policy.is_shield);
}

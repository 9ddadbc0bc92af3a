//! Each family is read, solved and checked at two sizes, and its work and memory are compared.

use alpaga::driver::Finding;
use alpaga::{Monitor, Progress, Stop, Verdict};

use super::{LOCKERS, read};

/// Polls come at equal intervals of work.
#[derive(Debug, Default)]
struct Cost {
    polls: usize,
    bytes: usize,
}

impl Monitor for Cost {
    fn poll(&mut self, progress: &Progress) -> Result<(), Stop> {
        (self.polls, self.bytes) = (self.polls + 1, self.bytes.max(progress.bytes));
        Ok(())
    }
}

/// The cost of the verdict, and that of its check. The short solve for the other way of winning has a fixed quota,
/// which would hide the growth of a check, so a table is checked by itself.
fn costs(text: &str, options: &str, size: usize, wins: bool) -> [Cost; 2] {
    let [mut solve, mut check] = [Cost::default(), Cost::default()];
    let mut run = read(text, &format!("const=N={size} {options}"), &mut solve);
    assert_eq!(run.verdict(&mut solve).unwrap() == Verdict::Won, wins, "{options}");
    let solution = run.solution().unwrap().clone();
    let evidence = if wins { run.check(solution.strategy(), &mut check) } else { run.evidence(&mut check) };
    assert_eq!(evidence.unwrap().finding, Finding::Holds, "{options}");
    [solve, check]
}

/// Four times the size may cost this many times as much, beyond a little that the small game need not use.
#[track_caller]
fn assert_growth(small: &Cost, large: &Cost, factor: usize) {
    assert!(large.polls <= factor * (small.polls + 4), "work: {small:?} to {large:?}");
    assert!(large.bytes <= factor * (small.bytes + (1 << 19)), "memory: {small:?} to {large:?}");
}

#[track_caller]
fn assert_linear(text: &str, options: &str, size: usize, wins: bool) {
    let (small, large) = (costs(text, options, size, wins), costs(text, options, 4 * size, wins));
    assert_growth(&small[0], &large[0], 6);
    assert_growth(&small[1], &large[1], 6);
}

const CORRIDOR: &str = "game const int N; const int WIDTH = 0;
    module m at : [0..N];
      [east] true -> (at' = min(at + 1, N));
      [west] true -> (at' = max(at - 1, 0));
    endmodule init at <= WIDTH endinit objective F at = N;";

const ICE: &str = "pomdp const int N; const bool FUSSY = false;
    module m at : [0..N];
      [east] true -> 0.5 : (at' = min(at + 1, N)) + 0.5 : true;
      [wait] FUSSY & at < N - 1 -> true;
    endmodule objective F at = N;";

#[test]
fn many_initial_states_that_look_alike_share_their_attracted_cells() {
    let one_cell = "pomdp const int N;
        module m at : [1..N] init any; out : bool;
          [dig] true -> 0.1 : (out' = true) + 0.9 : true;
          [turn] true -> (at' = mod(at, N) + 1);
        endmodule objective F out;";
    // The first and the last state need different actions, so the others lie in two maximal cells.
    let two_cells = "pomdp const int N;
        module m at : [1..N] init any; out : bool;
          [left] at > 1 -> 0.1 : (out' = true) + 0.9 : true;
          [right] at < N -> 0.1 : (out' = true) + 0.9 : true;
        endmodule objective F out;";
    for options in ["", "all-cells"] {
        assert_linear(one_cell, options, 8000, true);
        assert_linear(two_cells, options, 8000, false);
    }
}

#[test]
fn many_actions_into_one_wide_target_are_linear() {
    let text = "game const int N; observables at endobservables
        module m at : [1..N] init any; out : bool; for i in 1..N [exit(i)] at = i -> (out' = true); endmodule
        objective F out;";
    for options in ["", "all-cells", "engine=explicit", "win=almost"] {
        assert_linear(text, options, 6000, true);
    }
}

#[test]
fn a_few_states_at_a_time_in_a_wide_observation_are_linear() {
    for options in ["", "engine=explicit", "const=WIDTH=3", "win=almost", "win=almost all-cells"] {
        assert_linear(CORRIDOR, options, 8000, true);
    }
}

#[test]
fn a_long_attractor_of_wide_cells_keeps_few_of_them() {
    let [small, large] = [4000, 16_000].map(|size| costs(CORRIDOR, "all-cells", size, true));
    assert!(large[0].bytes <= 6 * small[0].bytes, "{small:?} to {large:?}");
}

#[test]
fn deadlocks_do_not_cost_states_times_actions() {
    for (head, guard) in [("mdp", "at = 0"), ("pomdp", "at = 0 & i != at"), ("mdp", "at * at = 0")] {
        let text = format!(
            "{head} const int N; module m at : [0..N]; for i in 1..N [jump(i)] {guard} -> (at' = i); endmodule"
        );
        assert_linear(&format!("{text} objective G at != 1;"), "win=sure", 4000, true);
        assert_linear(&format!("{text} objective F at = 2;"), "win=almost", 4000, true);
    }
}

#[test]
fn a_walk_that_loses_one_state_in_each_round_is_linear() {
    // She may idle in a cycle of two states, and may have to guess a hidden coin at the bottom.
    let text = "pomdp const int N; const bool GUESS = false; observables at, phase endobservables
        module m at : [0..N] init N - 1; phase : bool; coin : bool init any; fell : bool;
          [step] at > 0 -> 0.5 : (at' = at + 1) + 0.5 : (at' = at - 1);
          [idle] true -> (phase' = !phase);
          for side in 0..1 [call(side)] GUESS & at = 0 -> (fell' = coin != (side = 1)) & (at' = N);
        endmodule objective !fell U at = N & !fell;";
    for options in ["", "all-cells", "const=GUESS=true"] {
        assert_linear(text, options, 2000, false);
    }
}

#[test]
fn a_check_is_linear_in_the_pairs_of_a_cell_and_a_true_state() {
    let [small, large] = [100, 400].map(|size| costs(ICE, "const=FUSSY=true", size, true));
    assert_growth(&small[1], &large[1], 18);
}

#[test]
fn a_shield_that_ignores_her_knowledge_is_checked_by_its_states() {
    assert_linear(ICE, "", 4000, true);
    let mut run = read(LOCKERS, "const=N=40", &mut ());
    let evidence = run.evidence(&mut ()).unwrap();
    assert_eq!((evidence.finding, evidence.cells), (Finding::Holds, 80));
    assert!(evidence.text(&run.game).contains("followed through 80 true states"));
}

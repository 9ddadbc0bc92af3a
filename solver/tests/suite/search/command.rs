use serde_json::Value;

use super::games::{LOCKERS, RING};
use crate::command::run;

#[test]
fn the_length_is_in_the_result_and_in_the_text_only_if_it_is_asked_for() {
    for (flag, shortest) in [("", false), ("--shortest", true)] {
        let result: Value = run(&format!("--json {flag} --engine search --const N=5 -"), LOCKERS).out.parse().unwrap();
        assert_eq!((&result["worstCase"], &result["shortest"]), (&5.into(), &shortest.into()));
        let text = run(&format!("{flag} --const N=5 -"), LOCKERS).out;
        assert_eq!(text.ends_with("5 moves, and 4 are not enough.\nThe initial set is winning\n"), shortest);
    }
    assert!(
        run("--why --engine search --const N=5 -", LOCKERS)
            .out
            .contains("Her strategy wins within 5 moves. There may be")
    );
    assert!(!run("--json boxes.gii", "").out.contains("worstCase"));
}

#[test]
fn a_comparison_has_the_moves_of_each_instance() {
    let table = run("--shortest --const N=2..3 -o csv -", LOCKERS).out;
    assert!(table.contains("moves,shortest") && table.contains(",3,true,"), "{table}");
    assert!(run("--json --const N=2..3 -", LOCKERS).out.contains(r#""worstCase":3"#));
}

#[test]
fn where_there_is_no_shortest_strategy_it_says_why() {
    assert!(run("--shortest boxes.gii", "").err.contains("cannot force the play to end"));
    assert!(run("--shortest --win almost --const N=3 -", LOCKERS).err.contains("only for sure winning"));
}

#[test]
fn at_a_limit_the_strategy_so_far_is_printed_with_the_status_of_a_limit() {
    let done = run("--shortest --json --memory 1 -", RING);
    let result: Value = done.out.parse().unwrap();
    assert_eq!((done.status, &result["initialWinning"], &result["shortest"]), (3, &true.into(), &false.into()));
    assert!(done.err.contains("may not be the shortest"), "{}", done.err);
}

//! The command at its budgets.

use serde_json::Value;

use super::LOCKERS;
use crate::command::run;

#[test]
fn why_prints_the_verdict_when_the_check_runs_out() {
    for (flags, budget) in [("--timeout 2 --memory 16384", "time limit of 2 s"), ("--memory 2", "knowledge sets")] {
        let done = run(&format!("--why --const N=24,FUSSY=true {flags} -"), LOCKERS);
        assert!(done.status == 0 && done.out.ends_with("The initial set is winning\n"), "{}", done.err);
        assert!(done.out.contains("too large to check") && done.out.contains(budget), "{}", done.out);
    }
}

#[test]
fn the_instances_of_a_sweep_that_do_not_fit_together_take_turns() {
    let text = "mdp const int N; module m at : [0..N]; [on] true -> (at' = min(at + 1, N)); endmodule
        objective F at = N;";
    let done = run("--json --win sure --memory 8 --const N=30000..30005 -", text);
    assert_eq!((done.status, done.out.matches(r#""initialWinning":true"#).count()), (0, 6), "{}", done.err);

    let done = run("--json --memory 1 --const N=10:400000:400010 -", text);
    let results: Vec<Value> = done.out.lines().map(|line| line.parse().unwrap()).collect();
    assert!(done.status == 3 && results[0]["initialWinning"] == true);
    let error = &results[1]["error"];
    assert!(error["code"] == "limit" && error["headway"]["stage"] == "reading", "{error}");
    assert!(error["message"].as_str().unwrap().contains("budget of 1 MiB, while building the game, after "));
}

//! A stop names its budget and says how far the work got.

use std::cell::Cell;

use alpaga::driver::{Finding, Headway, Stage};
use alpaga::{Failure, Monitor, Progress, Run, Stop, Timer, Verdict};

use super::{LOCKERS, read, settings};
use crate::support::family;

/// A limit of one second, on a clock that gets there after that many readings.
fn timer(readings: u32) -> impl Monitor {
    let read = Cell::new(0.0);
    Timer::new(move || read.replace(read.get() + 1000.0 / f64::from(readings)), Some(1.0), |_: &Progress| ())
}

fn told(failure: Failure, monitor: &dyn Monitor) -> (Headway, String) {
    assert!(matches!(failure, Failure::Stopped(_)), "{failure:?}");
    (monitor.headway().unwrap(), failure.after(monitor.headway()).to_string())
}

#[test]
fn a_stop_while_a_model_is_built_counts_its_states() {
    let text = "mdp module m at : [0..900000]; [on] true -> (at' = min(at + 1, 900000)); endmodule objective G true;";
    for (options, readings, budget) in [("", 20, "time limit of 1 s"), ("memory=1", u32::MAX, "budget of 1 MiB")] {
        let monitor = &mut timer(readings);
        let (headway, sentence) = told(Run::read(text, &settings(options), monitor).unwrap_err(), monitor);
        assert!(headway.stage == Stage::Reading && (1000..900_000).contains(&headway.steps), "{headway:?}");
        assert!(sentence.ends_with(&format!("{budget}, while building the game, after {}", headway.amount())));
    }
}

#[test]
fn a_stop_in_a_solve_counts_its_steps_and_rows() {
    for (options, readings) in [("", 200), ("memory=1", u32::MAX)] {
        let (mut run, monitor) = (Run::new(family("primes 9"), &settings(options)), &mut timer(readings));
        let (headway, sentence) = told(run.verdict(monitor).unwrap_err(), monitor);
        assert!(headway.stage == Stage::Solving && headway.steps > 100 && headway.rows > 100, "{headway:?}");
        assert!(sentence.contains(", after ") && sentence.contains(" steps and ") && sentence.ends_with(" rows"));
    }
}

#[test]
fn a_check_that_runs_out_keeps_the_verdict_and_names_the_budget() {
    for (cells, memory, readings, budget) in [
        (usize::MAX, 2048, 100, "in the time left: the check reached its time limit of 1 s, after "),
        (usize::MAX, 1, u32::MAX, "the check reached its memory budget of 1 MiB, after "),
        (500, 2048, u32::MAX, "the check reached its budget of 500 knowledge sets"),
    ] {
        let mut run = read(LOCKERS, &format!("const=N=24,FUSSY=true memory={memory}"), &mut ());
        assert_eq!(run.verdict(&mut ()), Ok(Verdict::Won));
        run.bounds.cells = cells;
        let evidence = run.evidence(&mut timer(readings)).unwrap();
        let (headway, text) = (evidence.cutoff.as_ref().unwrap().headway.unwrap(), evidence.text(&run.game));
        assert!(evidence.finding == Finding::TooLarge && headway.stage == Stage::Exploring && headway.steps > 100);
        assert!(text.contains(budget) && text.contains(&headway.amount()), "{text}");
    }
}

#[test]
fn an_explanation_that_runs_out_says_so() {
    let text = "game module m at : [0..9999] init any; lost : bool; [on] true -> (at' = mod(at * 2, 9973)); endmodule
        objective F lost;";
    let mut run = read(text, "", &mut ());
    assert_eq!(run.verdict(&mut ()), Ok(Verdict::Lost));
    let text = run.evidence(&mut timer(1)).unwrap().text(&run.game);
    assert!(text.contains("The explanation is incomplete: it reached its time limit of 1 s"), "{text}");
    assert!(text.contains("The loss is too large to check in the time left"), "{text}");
    let reason = run.summary(&mut timer(1)).unwrap().reason;
    assert!(reason.contains("no strategy") && reason.contains("it reached its time limit"), "{reason}");
}

#[test]
#[cfg(feature = "unstable")]
fn a_batch_counts_its_plays() {
    let mut run = read(LOCKERS, "const=N=30", &mut ());
    let (plays, monitor) = (alpaga::unstable::Plays::of(&mut run, &mut ()).unwrap(), &mut timer(20));
    let (headway, sentence) = told(plays.batch(run.game.initial(), 100_000, 1, monitor).unwrap_err(), monitor);
    assert!(headway.stage == Stage::Playing && headway.steps > 1 && sentence.ends_with(" plays"), "{sentence}");
}

#[test]
fn a_listing_of_all_the_loops_of_many_deadlocks_stops_before_it_starts() {
    let text = "mdp module m at : [0..9000]; for i in 1..9000 [jump(i)] at = 0 -> (at' = i); endmodule
        objective G at != 1;";
    for export in ["gii", "dot", "shield", "json"] {
        let stopped = read(text, "", &mut ()).export(export, &mut ());
        assert_eq!(stopped, Err(Failure::Stopped(Stop::Memory { mib: 2048 })), "{export}");
    }
}

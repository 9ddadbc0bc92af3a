use alpaga::Stop;

use super::*;
use crate::settings::{changed, defaults};

type Bench = Solving<&'static str>;

fn solving(text: &str) -> (Bench, Job) {
    let mut bench = Solving::new(Asked { text: text.into(), settings: defaults() });
    let job = solve(&mut bench);
    (bench, job)
}

fn solve(bench: &mut Bench) -> Job {
    bench.update(Event::Solve { now_ms: 0.0, is_quiet: false });
    bench.jobs()[0].unwrap().clone()
}

fn aside(bench: &mut Bench, purpose: Purpose) -> Job {
    bench.update(Event::Aside(purpose));
    bench.jobs()[1].unwrap().clone()
}

fn reply(bench: &mut Bench, job: &Job, reply: Reply<&'static str>) -> Option<News> {
    bench.update(Event::Reply(job.clone(), reply))
}

fn solved(run: &'static str) -> Reply<&'static str> {
    Reply::Solved { run, is_early: false }
}

fn too_slow() -> Failure {
    Stop::Time { seconds: 1.0 }.into()
}

fn shown(bench: &Bench) -> Option<(&'static str, Check)> {
    bench.answered.as_ref().map(|answered| (answered.run, answered.check))
}

#[test]
fn a_verdict_comes_first_and_its_check_after_it() {
    let (mut bench, job) = solving("a");
    assert!(matches!(bench.phase(), Phase::Running { is_reading: true, .. }));
    reply(&mut bench, &job, Reply::Read(Format::Gii, Vec::new()));
    assert!(matches!(bench.phase(), Phase::Running { is_reading: false, .. }));
    assert_eq!(reply(&mut bench, &job, solved("A")), Some(News::Solved));
    assert_eq!((bench.phase(), shown(&bench)), (Phase::Idle, Some(("A", Check::UnderWay))));
    reply(&mut bench, &job, Reply::Checked(Finding::Holds, None));
    reply(&mut bench, &job, Reply::OtherWay(true));
    assert_eq!(reply(&mut bench, &job, Reply::Done(None)), None);
    assert_eq!(shown(&bench), Some(("A", Check::Done(Finding::Holds))));
    assert_eq!((bench.jobs(), bench.answered.as_ref().unwrap().other_way), ([None, None], Some(true)));
}

#[test]
fn the_failure_of_an_old_text_or_question_is_no_verdict_on_the_new_one() {
    let bdd = changed(&defaults(), |settings| settings.cpre = Some(alpaga::Variant::Bdd));
    for change in [Event::Edit("b".into()), Event::Open("b".into()), Event::Settings(bdd)] {
        let (mut bench, job) = solving("a");
        bench.update(change);
        assert_eq!(reply(&mut bench, &job, Reply::Done(Some(too_slow()))), None);
        assert_eq!(bench.phase(), Phase::Idle);
    }
}

#[test]
fn a_failure_is_shown_for_as_long_as_its_text_is() {
    let (mut bench, job) = solving("a");
    assert_eq!(reply(&mut bench, &job, Reply::Done(Some(too_slow()))), Some(News::Failed(too_slow())));
    assert_eq!(bench.phase(), Phase::Failed(too_slow()));
    bench.update(Event::Edit("b".into()));
    assert_eq!(bench.phase(), Phase::Idle);
}

#[test]
fn the_answer_to_an_old_text_is_stale_and_its_problems_are_dropped() {
    let (mut bench, job) = solving("a");
    bench.update(Event::Edit("b".into()));
    reply(&mut bench, &job, Reply::Read(Format::Gii, Vec::new()));
    reply(&mut bench, &job, solved("A"));
    assert!(bench.is_stale() && bench.review.is_none());
    bench.update(Event::Edit("a".into()));
    assert!(!bench.is_stale());
}

#[test]
fn a_job_that_was_replaced_is_not_heard_even_for_the_same_text() {
    let (mut bench, first) = solving("a");
    let second = solve(&mut bench);
    for late in [solved("A"), Reply::Done(Some(too_slow()))] {
        assert_eq!(reply(&mut bench, &first, late), None);
    }
    assert_eq!((shown(&bench), bench.jobs()[0]), (None, Some(&second)));
}

#[test]
fn a_check_belongs_to_its_own_run() {
    let (mut bench, first) = solving("a");
    reply(&mut bench, &first, solved("A"));
    bench.update(Event::Edit("b".into()));
    let second = solve(&mut bench);
    assert_eq!(shown(&bench), Some(("A", Check::Skipped)));
    reply(&mut bench, &second, solved("B"));
    reply(&mut bench, &first, Reply::Checked(Finding::Fails, None));
    assert_eq!(shown(&bench), Some(("B", Check::UnderWay)));
}

#[test]
fn a_check_that_fails_to_finish_does_not_cost_the_verdict() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, solved("A"));
    assert_eq!(reply(&mut bench, &job, Reply::Done(Some(too_slow()))), None);
    assert_eq!((bench.phase(), shown(&bench)), (Phase::Idle, Some(("A", Check::Skipped))));
}

#[test]
fn an_early_verdict_outlasts_a_cancel() {
    let (mut bench, job) = solving("a");
    assert_eq!(reply(&mut bench, &job, Reply::Solved { run: "early", is_early: true }), None);
    assert!(bench.is_running());
    bench.update(Event::Cancel);
    assert_eq!((bench.phase(), shown(&bench), bench.jobs()[0]), (Phase::Idle, Some(("early", Check::Skipped)), None));
}

#[test]
fn another_games_result_stays_only_until_this_solve_ends() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, solved("A"));
    bench.update(Event::Open("b".into()));
    solve(&mut bench);
    assert!(bench.is_stale());
    bench.update(Event::Cancel);
    assert_eq!((bench.phase(), shown(&bench)), (Phase::Cancelled, None));
}

#[test]
fn a_quiet_solve_is_announced_once_it_lasts() {
    let (mut bench, _) = solving("a");
    bench.update(Event::Solve { now_ms: 1000.0, is_quiet: true });
    bench.update(Event::Tick { now_ms: 1200.0 });
    assert_eq!(bench.phase(), Phase::Idle);
    bench.update(Event::Tick { now_ms: 1500.0 });
    assert!(matches!(bench.phase(), Phase::Running { seconds: 0.5, .. }));
}

#[test]
fn a_conversion_never_replaces_what_was_typed_since() {
    let (mut bench, solve) = solving("a");
    let job = aside(&mut bench, Purpose::Convert("gii"));
    assert_eq!(bench.jobs()[0], Some(&solve));
    assert_eq!(reply(&mut bench, &job, Reply::Converted("A".into())), Some(News::Converted("A".into())));
    bench.update(Event::Edit("ab".into()));
    assert_eq!(reply(&mut bench, &job, Reply::Converted("A".into())), None);
}

#[test]
fn an_old_texts_failure_does_not_hide_the_errors_of_the_new_one() {
    let (mut bench, solve) = solving("a");
    bench.update(Event::Edit("b".into()));
    let (inspection, error) = (aside(&mut bench, Purpose::Inspect), Failure::Refused("no".into()));
    reply(&mut bench, &inspection, Reply::Done(Some(error.clone())));
    reply(&mut bench, &solve, Reply::Done(Some(too_slow())));
    assert_eq!(bench.phase(), Phase::Failed(error));
}

#[test]
fn a_run_whose_worker_died_is_no_longer_shown() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, solved("A"));
    reply(&mut bench, &job, Reply::Done(None));
    let death = Failure::Died("gone".into());
    assert_eq!(reply(&mut bench, &job, Reply::Lost(death.clone())), Some(News::Failed(death.clone())));
    assert_eq!((bench.phase(), shown(&bench)), (Phase::Failed(death), None));
}

#[test]
fn a_field_changes_the_outline_at_once() {
    let (mut bench, job) = solving("const int N = 1; module m x : [0..N]; endmodule");
    reply(&mut bench, &job, Reply::Outline(Some(alpaga::model::outline(&job.asked.text).into())));
    bench.update(Event::Constants(vec![("N".into(), "4".into())]));
    assert_eq!(bench.outline.unwrap().1.constants[0].value.as_deref(), Some("4"));
}

fn bounds(lower: f64, upper: f64) -> Point {
    Point { ms: 1.0, lower, upper }
}

#[test]
fn the_verdict_for_probability_one_comes_before_the_value_and_outlasts_its_failure() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, Reply::Decided("no".into()));
    reply(&mut bench, &job, Reply::Bounds(bounds(0.0, 1.0)));
    assert_eq!((bench.decided(), bench.is_running(), shown(&bench)), (Some("no"), true, None));
    assert_eq!(reply(&mut bench, &job, Reply::Done(Some(too_slow()))), Some(News::Failed(too_slow())));
    assert_eq!((bench.decided(), &bench.refining), (Some("no"), &None));
    bench.update(Event::Edit("b".into()));
    assert_eq!(bench.decided(), None);
}

#[test]
fn interim_runs_are_shown_but_only_the_last_is_news() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, Reply::Bounds(bounds(0.0, 1.0)));
    assert_eq!(reply(&mut bench, &job, Reply::Interim("rough")), None);
    reply(&mut bench, &job, Reply::Bounds(bounds(0.2, 0.8)));
    assert_eq!((bench.phase(), shown(&bench).unwrap().0), (Phase::Idle, "rough"));
    assert_eq!(bench.refining, Some(vec![bounds(0.2, 0.8)]));
    assert_eq!(reply(&mut bench, &job, solved("fine")), Some(News::Solved));
    assert_eq!((reply(&mut bench, &job, Reply::Done(None)), &bench.refining), (None, &None));
}

#[test]
fn stop_keeps_the_last_run_and_go_on_improves_on_it() {
    let (mut bench, first) = solving("a");
    reply(&mut bench, &first, Reply::Interim("rough"));
    assert_eq!(bench.update(Event::Cancel), Some(News::Solved));
    reply(&mut bench, &first, Reply::Interim("late"));
    assert_eq!((bench.phase(), shown(&bench).unwrap().0, bench.jobs()[0]), (Phase::Idle, "rough", None));
    assert_eq!(bench.update(Event::Cancel), None);

    bench.update(Event::GoOn);
    let second = bench.jobs()[0].unwrap().clone();
    assert_eq!((second.purpose, bench.is_running(), bench.refining.is_some()), (Purpose::Tighten, false, true));
    assert_eq!(reply(&mut bench, &second, solved("fine")), Some(News::Solved));
    assert_eq!((shown(&bench).unwrap().0, bench.is_stale()), ("fine", false));
}

#[test]
fn a_cancel_before_the_first_value_is_no_answer() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, Reply::Bounds(bounds(0.0, 1.0)));
    assert_eq!((bench.update(Event::Cancel), bench.phase()), (None, Phase::Cancelled));
}

#[test]
fn a_stale_run_is_not_tightened() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, solved("A"));
    reply(&mut bench, &job, Reply::Done(None));
    bench.update(Event::Edit("b".into()));
    bench.update(Event::GoOn);
    assert_eq!(bench.jobs()[0], None);
}

#[test]
fn a_failure_while_tightening_costs_only_the_better_bounds() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, Reply::Interim("rough"));
    assert_eq!(reply(&mut bench, &job, Reply::Done(Some(too_slow()))), Some(News::Solved));
    let answered = bench.answered.as_ref().unwrap();
    assert_eq!((bench.phase(), answered.run, &answered.setback), (Phase::Idle, "rough", &Some(too_slow())));
}

#[test]
fn the_answers_to_the_properties_stay_while_one_is_picked_but_not_after_an_edit() {
    let line = |answer: Option<&str>| {
        let answer = answer.map(|answer| Ok(answer.to_owned()));
        PropertyLine { name: None, text: "Pmax=? [ F b ]".into(), answer, is_default: true }
    };
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, Reply::Properties(vec![line(Some("0.5"))]));
    bench.update(Event::Settings(changed(&defaults(), |settings| settings.property = Some("1".into()))));
    let job = solve(&mut bench);
    reply(&mut bench, &job, Reply::Properties(vec![line(None)]));
    assert_eq!(**bench.properties().unwrap(), [line(Some("0.5"))]);
    bench.update(Event::Edit("b".into()));
    assert_eq!(bench.properties(), None);
    let job = solve(&mut bench);
    reply(&mut bench, &job, Reply::Properties(vec![line(None)]));
    assert_eq!(**bench.properties().unwrap(), [line(None)]);
}

fn measured(worst_case: u32, at_least: u32) -> Reply<&'static str> {
    let length = serde_json::from_value(serde_json::json!({ "worst_case": worst_case, "at_least": at_least })).unwrap();
    Reply::Measured(Measured { length, sentence: format!("{at_least} to {worst_case}"), limit: None })
}

#[test]
fn a_shorter_strategy_is_checked_again_and_is_no_new_verdict() {
    let (mut bench, job) = solving("a");
    reply(&mut bench, &job, solved("long"));
    reply(&mut bench, &job, Reply::Checked(Finding::Holds, None));
    assert_eq!(reply(&mut bench, &job, Reply::Shortened("short")), None);
    assert_eq!((bench.phase(), shown(&bench)), (Phase::Idle, Some(("short", Check::UnderWay))));
    reply(&mut bench, &job, Reply::Checked(Finding::Holds, None));
    assert_eq!(reply(&mut bench, &job, Reply::Done(None)), None);
    assert_eq!(shown(&bench), Some(("short", Check::Done(Finding::Holds))));
}

#[test]
fn looking_further_loses_neither_the_check_nor_a_bound() {
    let (mut bench, job) = solving("a");
    for one in [solved("A"), Reply::Checked(Finding::Holds, None), measured(7, 4), Reply::Done(None)] {
        reply(&mut bench, &job, one);
    }
    bench.update(Event::Shorten);
    let job = bench.jobs()[0].unwrap().clone();
    reply(&mut bench, &job, measured(7, 3));
    assert_eq!(bench.update(Event::Cancel), None);
    assert_eq!(reply(&mut bench, &job, Reply::Shortened("late")), None);
    assert_eq!((bench.phase(), shown(&bench)), (Phase::Idle, Some(("A", Check::Done(Finding::Holds)))));
    assert_eq!(bench.answered.unwrap().measured.unwrap().sentence, "4 to 7");
}

//! `F knows(…)` is solved on the model itself. The same goal with `| false` goes through the product with her
//! knowledge, and must fare alike.

use alpaga::driver::{EXPORTS, Finding};
use alpaga::report::tell;
use alpaga::{Verdict, unstable};
use fastrand::Rng;

use super::games::{SCALES, least_moves, read};
use crate::support::game;
use crate::temporal::games::{Sketch, run, why};

const GOALS: [&str; 4] = ["knows(s)", "knows(p, q)", "K(p)", "K(p & q)"];

#[test]
fn every_question_has_the_answer_that_the_product_gives() {
    let (rng, mut verdicts) = (&mut Rng::with_seed(12), [0; 2]);
    for round in 0..240 {
        let (mut sketch, goal) = (Sketch::random(rng), GOALS[round % 4]);
        sketch.initial.extend([0, 1]);
        let text = sketch.text();
        let questions =
            ["win=almost", "win=almost random-opponent engine=explicit", "shortest", "all-cells", "sensors"];
        for options in questions.into_iter().chain(["engine=explicit", "engine=search shortest"]) {
            let case = format!("{goal}, {options}\n{text}");
            let mut own = run(&text, format!("F {goal}"), options);
            let mut product = run(&text, format!("F ({goal} | false)"), options);
            assert!(!unstable::kind(&own).has_memory && unstable::kind(&product).has_memory);
            let verdict = own.verdict(&mut ()).unwrap();
            assert_eq!(verdict, product.verdict(&mut ()).unwrap(), "{case}");
            assert_eq!(own.evidence(&mut ()).unwrap().finding, Finding::Holds, "{case}");
            assert_eq!(own.sensors().map(|found| &found.sets), product.sensors().map(|found| &found.sets), "{case}");
            if options.contains("shortest") {
                assert_eq!(own.length(), product.length(), "{case}");
                assert_eq!(own.length().map(|length| length.worst_case), least_moves(&own.game), "{case}");
            }
            verdicts[usize::from(verdict == Verdict::Won)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn only_the_gii_export_shows_announcements_and_the_exported_games_have_the_same_winner() {
    for options in ["const=N=3", "const=N=3 win=almost"] {
        for export in EXPORTS {
            let text = read(SCALES, options).export(export.name, &mut ()).unwrap_or_default();
            assert_eq!(text.contains("announce"), export.name == "gii", "{}", export.name);
        }
    }
    for (export, coins, wins) in [("gii", 2, false), ("gii", 3, true), ("knowledge", 2, false), ("knowledge", 3, true)]
    {
        let text = read(SCALES, &format!("const=N={coins}")).export(export, &mut ()).unwrap();
        assert_eq!(alpaga::answer(&game(&text), &Default::default(), &mut ()).unwrap().initial_winning(), wins);
    }
}

#[test]
fn the_steps_of_the_algorithm_come_to_win_init() {
    let run = read(SCALES, "const=N=3");
    let trace = run.trace(&mut ()).unwrap();
    assert!(trace.steps.last().unwrap().won.iter().any(|cell| cell == run.game.initial()));
}

#[test]
fn plays_end_once_she_knows() {
    for options in ["const=N=4 shortest", "const=N=4 win=almost"] {
        let mut run = read(SCALES, options);
        let batch = unstable::Plays::of(&mut run, &mut ()).unwrap().batch(run.game.initial(), 50, 1, &mut ()).unwrap();
        assert_eq!(batch.sentences()[0], "50 plays reached the target.");
    }
}

#[test]
fn a_loss_says_that_she_never_finds_out() {
    let reason = why(SCALES, "", "const=N=2");
    assert!(reason.contains("keep her from ever finding out") && reason.contains("Loss checked"), "{reason}");
    let mut run = read(SCALES, "const=N=2");
    let loss = run.evidence(&mut ()).unwrap().loss.unwrap();
    assert!(tell::reasons(&run.game, &loss)[0].ends_with("from ever finding out."));
    assert!(tell::ending(&run.game, &loss.play).contains("she never finds out"));
}

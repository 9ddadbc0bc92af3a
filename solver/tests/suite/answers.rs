//! The way in through `Run`: verdicts that tell lost from unknown, typed refusals, and one budget for every stage.

use alpaga::driver::{Export, Refusal};
use alpaga::{Defeat, EngineKind, Failure, Game, KnowledgeGame, Monitor, Progress, Question, Run, Seen, Settings};
use alpaga::{Stop, Verdict, Winning};
use proptest::prelude::*;

use crate::almost::games::{BLIND_CO_BUCHI, random, run};
use crate::support::{all_cells, family, games, seeded, settings, solved};

fn question(winning: Winning, engine: EngineKind, from_init: bool) -> Question {
    let mut question = Question::default();
    (question.winning, question.engine, question.options.from_init) = (winning, Some(engine), from_init);
    question
}

/// Holds each verdict from INIT against the solve of all cells, and counts those that are unknown.
fn unknown_verdicts(game: &Game, winning: Winning, engine: EngineKind) -> usize {
    let whole = alpaga::answer(game, &question(winning, EngineKind::Antichain, false), &mut ()).unwrap();
    let part = alpaga::answer(game, &question(winning, engine, true), &mut ()).unwrap();
    let mut unknown = 0;
    for (cell, left_safe) in all_cells(game).iter().flat_map(|cell| [(cell, false), (cell, true)]) {
        let truth = if whole.wins(game, cell, left_safe) { Verdict::Won } else { Verdict::Lost };
        assert_eq!(whole.verdict_with(game, cell, left_safe), truth, "{cell:?}");
        match part.verdict_with(game, cell, left_safe) {
            Verdict::Unknown => unknown += 1,
            verdict => assert_eq!(verdict, truth, "{engine:?} on {cell:?}, {left_safe}"),
        }
    }
    let arising = KnowledgeGame::new(game, 100_000, &mut ()).unwrap();
    // For probability 1, the explicit engine does not follow an action that may lose at once.
    let is_pruned = (winning, engine) == (Winning::Almost, EngineKind::Explicit);
    for at in &arising.positions[..if is_pruned { arising.initial } else { arising.positions.len() }] {
        assert_ne!(part.verdict_with(game, &at.knowledge, at.left_safe), Verdict::Unknown, "{engine:?} on {at:?}");
    }
    unknown
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_sure_verdict_from_init_is_right_or_unknown(game in games()) {
        for engine in [EngineKind::Antichain, EngineKind::Explicit] {
            unknown_verdicts(&game, Winning::Sure, engine);
        }
    }
}

#[test]
fn a_verdict_on_probability_1_from_init_is_right_or_unknown() {
    for engine in [EngineKind::Antichain, EngineKind::Explicit] {
        let unknown: usize = (0..800).map(|seed| unknown_verdicts(&random(seed), Winning::Almost, engine)).sum();
        assert!(unknown > 0, "{engine:?}");
    }
}

#[test]
fn knowledge_that_cannot_arise_is_unknown_and_not_lost() {
    let text = "ALPHABET: a\nSTATES: here, away\nINIT: here\nTRANS:\nhere,here,a\naway,away,a\nOBS:\nhere: 0\naway: 0";
    for (options, expected) in [("", Verdict::Won), ("from-init=true", Verdict::Unknown)] {
        let (run, solution) = run(text, options);
        assert_eq!(solution.verdict_with(&run.game, &[run.game.state("away").unwrap()], false), expected);
    }
}

const LAMP: &str = include_str!("../released/models/lamp.gim");
const STREAM: &str = include_str!("../released/models/stream.gim");

#[test]
fn a_refusal_is_typed_and_names_no_flag() {
    let cases = [
        (STREAM, "", "steps", Refusal::StepsAreSure),
        (STREAM, "", "knowledge", Refusal::KnowledgeGameIsSure),
        (STREAM, "", "plan", Refusal::Draws),
        (STREAM, "win=sure", "controller", Refusal::Lost),
        (LAMP, "", "plan", Refusal::NoWord),
        (LAMP, "", "shield", Refusal::NoShield),
        (LAMP, "", "paritysol", Refusal::NotPgSolver),
        ("parity 0; 0 1 0 0;", "win=almost", "shield", Refusal::LostShield),
        ("parity 0; 0 1 0 0;", "win=almost", "paritysol", Refusal::ParitysolIsSure),
        ("parity 0; 0 1 0 0;", "from-init=true", "paritysol", Refusal::FromInit),
    ];
    for (text, options, name, refusal) in cases {
        let (mut run, sentence) = (run(text, options).0, refusal.to_string());
        assert!(!sentence.contains("--"), "{sentence}");
        assert_eq!(run.export(name, &mut ()), Err(Failure::Unavailable(refusal)));
        // Programs written against a release match on this.
        assert_eq!(Export::named(name).unwrap().write(text, &mut run, &mut ()), Err(Failure::Refused(sentence)));
    }
    let unknown = run(LAMP, "").0.export("pdf", &mut ());
    assert!(matches!(unknown, Err(Failure::Unavailable(Refusal::NoSuchExport { name, .. })) if name == "pdf"));
}

#[test]
fn an_undecidable_question_is_refused_in_both_forms() {
    let mut run = Run::read(BLIND_CO_BUCHI, &settings("win=almost"), &mut ()).unwrap();
    let typed = run.verdict(&mut ()).unwrap_err();
    assert!(matches!(typed, Failure::Unavailable(Refusal::Unanswerable(Stop::Undecidable { .. }))));
    assert_eq!(run.solve(&mut ()).unwrap_err(), Failure::Refused(typed.to_string()));
}

#[test]
fn an_agent_plays_a_sure_win_and_there_is_none_for_a_loss() {
    let (mut won, _) = run(LAMP, "");
    let (mut agent, action) = (won.agent(&mut ()).unwrap(), |name| won.game.action(name).unwrap());
    assert_eq!(agent.allowed(), [action("look")]);
    assert_eq!(agent.step(action("look"), Seen::Values(&[("lamp", "red")])).unwrap(), [action("call(heads)")]);
    assert!(agent.step(action("call(heads)"), Seen::Target).unwrap().is_empty() && agent.has_won());
    assert_eq!(run(STREAM, "win=sure").0.agent(&mut ()).unwrap_err(), Failure::Unavailable(Refusal::Lost));
}

#[test]
fn an_explanation_ends_with_the_budget_in_the_middle_of_a_round() {
    struct Expired;
    impl Monitor for Expired {
        fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
            Err(Stop::Cancelled)
        }
    }
    let names: Vec<_> = (0..300).map(|number| format!("n{number}")).collect();
    let moves: String =
        names.iter().flat_map(|state| names.iter().map(move |action| format!("{state},{state},{action}\n"))).collect();
    let game = crate::support::game(&format!(
        "ALPHABET: {0}\nSTATES: {0}\nINIT: {0}\nTRANS:\n{moves}OBS:\n{0}: 1",
        names.join(",")
    ));
    let solution = solved(&game);
    let whole = alpaga::explain(&game, &solution, &mut ()).unwrap();
    assert!(matches!(whole.play.defeat, Defeat::OddLoop { .. }) && whole.wins_if_seeing == Some(false));
    let cut = alpaga::explain(&game, &solution, &mut Expired).unwrap();
    assert_eq!((cut.play.defeat, cut.play.turns.len(), cut.wins_if_seeing), (Defeat::Unfinished, 1, None));
}

#[test]
fn a_built_game_has_a_run() {
    assert_eq!(
        Run::new(family("cerny 3"), &Settings::default()).export("plan", &mut ()).unwrap(),
        include_str!("../released/blind.plan.out")
    );
}

#[test]
#[expect(deprecated)]
fn the_deprecated_names_still_answer() {
    use alpaga::read::{editor, format, is_pgsolver};
    let text = include_str!("../released/won.gii");
    assert!(!alpaga::parse_with(text, false).unwrap().game.is_totalized());
    assert_eq!(format(text).unwrap(), include_str!("../released/won.formatted.out"));
    assert!(is_pgsolver("parity 0; 0 1 0 0;") && !is_pgsolver(text));
    assert_eq!(editor::highlight("INIT :")[0].0, 0..4);
    assert_eq!(editor::complete("ALPHA", 5).start, 0);
}

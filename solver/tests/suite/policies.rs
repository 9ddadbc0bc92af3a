//! A new kind of answer needs one policy. Play, batches, agents, the checkers and the exports then serve it unchanged.

use std::sync::Arc;

use alpaga::driver::{EXPORTS, Finding, Refusal};
use alpaga::unstable::{self, Budget, ControllerPolicy, Memory, Opponent, Plays, Policy, PolicyKind, Situation};
use alpaga::{Action, Failure, Game, Outcome, Role, Run, Seen, State, Stop};

use crate::almost::games::{random, run};

/// She must win the toss. Her knowledge never changes until she has.
const COIN: &str = "
    pomdp
    observables endobservables
    module coin
      won : bool;
      [wait] true -> true;
      [toss] true -> 0.5 : (won' = true) + 0.5 : true;
    endmodule
    objective F won;";

/// Plays a word over and over. It has a memory and no table, and faces chance without drawing: no engine gives that.
#[derive(Debug)]
struct Word(Vec<Action>, Opponent);

impl Policy for Word {
    fn kind(&self) -> PolicyKind {
        PolicyKind { opponent: self.1, draws: false, is_shield: false, optimises: false }
    }

    fn allowed(&self, game: &Game, at: &Situation, _: &mut Budget<'_>) -> Result<Vec<Action>, Stop> {
        Ok(if game.inside_target(&at.knowledge) { Vec::new() } else { vec![self.0[at.memory as usize]] })
    }

    fn step(&self, _: &Game, from: &Situation, _: Action, _: &[State]) -> Memory {
        (from.memory + 1) % self.0.len() as Memory
    }
}

fn following(word: &str, opponent: Opponent) -> Run {
    let (run, _) = run(COIN, "");
    let word = word.split(' ').map(|name| run.game.action(name).unwrap()).collect();
    unstable::following(&run, Arc::new(Word(word, opponent)))
}

fn patient() -> Run {
    following("wait wait toss", Opponent::Chance)
}

#[test]
fn the_checkers_judge_it_against_its_opponent() {
    let finding = |mut run: Run| run.evidence(&mut ()).unwrap().finding;
    assert_eq!(finding(patient()), Finding::Holds);
    assert_eq!(finding(following("wait wait", Opponent::Chance)), Finding::Fails);
    assert_eq!(finding(following("wait wait toss", Opponent::Player2)), Finding::Fails);
}

#[test]
fn play_follows_its_memory() {
    let mut run = patient();
    let plays = Plays::of(&mut run, &mut ()).unwrap();
    let mut play = plays.simulator(Role::Player2, run.game.initial(), 1);
    (0..4).for_each(|_| play.observe(0).unwrap());
    let played: Vec<_> = play.rounds().iter().map(|round| run.game.action_name(round.action.unwrap())).collect();
    assert_eq!(played, ["wait", "wait", "toss", "wait", "wait"]);
    play.rewind(2);
    play.observe(1).unwrap();
    assert_eq!(play.outcome(), Some(Outcome::Target));

    let mut play = plays.simulator(Role::Player1, run.game.initial(), 1);
    while let Some(hint) = play.hint() {
        play.play(hint).unwrap();
    }
    assert_eq!((play.outcome(), play.rounds().len() % 3, play.mistake()), (Some(Outcome::Target), 1, None));
    assert_eq!(plays.playback(0).turns[2].action, run.game.action("toss"));
}

#[test]
fn a_batch_follows_its_memory() {
    let mut run = patient();
    let batch = Plays::of(&mut run, &mut ()).unwrap().batch(run.game.initial(), 200, 0, &mut ()).unwrap();
    assert_eq!(batch.endings, [(Outcome::Target, 200)]);
    assert!(batch.lengths.counts().iter().all(|(length, _)| length % 3 == 0));
}

#[test]
fn an_agent_follows_its_memory() {
    let mut run = patient();
    let (mut agent, [wait, toss]) =
        (run.agent(&mut ()).unwrap(), ["wait", "toss"].map(|name| run.game.action(name).unwrap()));
    assert_eq!(agent.step(wait, Seen::Values(&[])).unwrap(), [wait]);
    assert_eq!(agent.step(wait, Seen::Values(&[])).unwrap(), [toss]);
}

#[test]
fn each_export_serves_it_or_says_why_not() {
    let mut run = patient();
    assert_eq!(run.export("plan", &mut ()).unwrap(), "(wait wait toss)^ω\n");
    let machine: serde_json::Value = run.export("controller", &mut ()).unwrap().parse().unwrap();
    let actions: Vec<_> = machine["states"].as_array().unwrap().iter().map(|state| state["action"].as_str()).collect();
    assert_eq!(actions, [Some("wait"), Some("wait"), Some("toss"), None]);
    let refusals: Vec<_> = EXPORTS
        .iter()
        .filter_map(|export| match run.export(export.name, &mut ()) {
            Err(Failure::Unavailable(refusal)) => Some((export.name, refusal)),
            written => written.map(|_| None).unwrap(),
        })
        .collect();
    let expected = [
        ("shield", Refusal::OneStrategy),
        ("csv", Refusal::NoTable),
        ("latex", Refusal::NoTable),
        ("paritysol", Refusal::NotPgSolver),
        ("tree", Refusal::TreeIsSure),
        ("tree-dot", Refusal::TreeIsSure),
        ("chain", Refusal::NoValue),
        ("steps", Refusal::StepsAreSure),
        ("knowledge", Refusal::KnowledgeGameIsSure),
        ("formatted", Refusal::NeedsText),
    ];
    assert_eq!(refusals, expected);
}

#[test]
fn a_controller_is_a_policy_that_wins_as_its_table_does() {
    let mut machines = 0;
    for (seed, win) in (0..150).flat_map(|seed| [(seed, "sure"), (seed, "almost")]) {
        let mut settings = alpaga::Settings::default();
        settings.set("win", win).unwrap();
        let mut run = Run::new(random(seed), &settings);
        let Ok(machine) = run.randomised_controller(&mut ()) else { continue };
        let mut copy =
            unstable::following(&run, Arc::new(ControllerPolicy { machine, kind: unstable::kind(&run).policy }));
        assert_eq!(copy.evidence(&mut ()).unwrap().finding, Finding::Holds, "{seed} {win}");
        if win == "almost" {
            assert_eq!(copy.export("controller", &mut ()), run.export("controller", &mut ()), "{seed}");
        }
        machines += 1;
    }
    assert!(machines > 50, "{machines}");
}

//! Controllers, lassos, conflicts, sensors and plays.

use alpaga::driver::Finding;
use alpaga::model::Model;
use alpaga::report::read_table;
use alpaga::unstable::{Plays, next_memory, owed, remarks, standing};
use alpaga::{Defeat, Role, Seen};
use fastrand::Rng;

use super::formulas::{Lasso, objective, requirements};
use super::games::{COURIER, GUARDS, LIFT, PUMP, RING, SENDER, Sketch, run, why};

#[test]
fn the_senders_controller_is_the_alternating_bit_protocol() {
    let mut run = run(SENDER, "", "");
    let machine = run.controller(&mut ()).unwrap();
    let step = |state: &alpaga::ControllerState| {
        format!("{}: {}", run.game.action_name(state.action.unwrap()), next_memory(&run.game, &state.next))
    };
    let expected = [
        "send(0): heard = none → 1; heard = zero → 2",
        "next: 3",
        "send(1): heard = none → 3; heard = one → 4",
        "next: 1",
    ];
    assert_eq!(machine.states.iter().map(step).collect::<Vec<_>>(), expected);

    let mut agent = run.agent(&mut ()).unwrap();
    let mut after = |heard| {
        let action = agent.allowed()[0];
        run.game.action_name(agent.step(action, Seen::Values(&[("heard", heard)])).unwrap()[0]).to_owned()
    };
    assert_eq!(["none", "zero", "none", "one"].map(&mut after), ["send(0)", "next", "send(1)", "next"]);
}

#[test]
fn a_lost_play_is_a_play_of_the_model_and_violates_the_formula() {
    let (rng, mut lassos) = (&mut Rng::with_seed(7), 0);
    for round in 0..400 {
        let sketch = Sketch::random(rng);
        let formula = if round % 2 == 0 { objective(rng, 3, 2, true) } else { requirements(rng, 2) };
        let mut run = run(&sketch.text(), &formula, "");
        let Some(play) = run.evidence(&mut ()).unwrap().loss.map(|loss| loss.play) else { continue };
        let states: Vec<_> =
            play.turns.iter().map(|turn| Model::of(&run.game).unwrap().value(turn.state, 0) as usize).collect();
        assert!(sketch.initial.contains(&states[0]));
        for (pair, turn) in states.windows(2).zip(&play.turns) {
            assert!(sketch.successors(pair[0], turn.action.unwrap().index()).contains(&pair[1]), "{formula}");
        }
        let mut letters: Vec<_> = states.iter().map(|&s| u8::from(sketch.p[s]) + 2 * u8::from(sketch.q[s])).collect();
        let start = match play.defeat {
            Defeat::OddLoop { start, .. }
                if run.solution().unwrap().strategy().is_empty() && states[start] == states[states.len() - 1] =>
            {
                lassos += 1;
                letters.pop();
                start
            }
            // Whatever comes next, as here the last letter for ever.
            Defeat::Unsafe => letters.len() - 1,
            _ => {
                assert_ne!(
                    Model::of(&run.game).unwrap().objective().kind,
                    alpaga::model::ObjectiveKind::Temporal,
                    "{formula}"
                );
                continue;
            }
        };
        let is_simple = Model::of(&run.game).unwrap().objective().kind != alpaga::model::ObjectiveKind::Temporal;
        assert!(is_simple || !Lasso { letters, start }.satisfies(&formula, 0), "{formula}\n{}", sketch.text());
    }
    assert!(lassos > 60, "{lassos}");
}

#[test]
fn a_loss_names_the_guarantee_that_fails_or_those_that_conflict() {
    let told = why(GUARDS, "", "const=GUARD=3");
    assert!(told.contains("She cannot guarantee that `left = crit & right = crit` never holds."), "{told}");
    assert!(told.contains("In round 9 the guarantee `G !(left = crit & right = crit)` is broken"), "{told}");
    let told = why(GUARDS, "", "const=GUARD=1");
    assert!(
        told.contains("the assumptions hold, but the guarantee `G ((left = raise) => (F (left = crit)))` fails"),
        "{told}"
    );
    let told = why(RING, "G F x = 0 & G (x = 1 => X x = 1) & F x < 3", "");
    assert!(told.contains("but not if any one is dropped: `G F (x = 0)`; `G ((x = 1) => (X (x = 1)))`."), "{told}");
    assert!(why(PUMP, "", "const=GAUGE=false").contains("She would win if she could see the state"));
}

/// A door that she need not open, and someone who can come in only through it.
const DOOR: &str = "\
game
observables open, inside endobservables
module m
  open : bool;
  inside : bool;
  greeted : bool;
  [shut] true -> (open' = false) & (inside' = false) & (greeted' = false);
  for comes in {false, true} [open] true -> (open' = true) & (inside' = open & comes) & (greeted' = CAN & inside);
endmodule
const bool CAN = true;
assume G F inside;
guarantee G F greeted;
";

#[test]
fn a_win_by_defeating_an_assumption_is_avoided_or_warned_of() {
    let remarks = |text: &str, options| {
        let mut run = run(text, "", options);
        assert!(run.solve(&mut ()).unwrap().initial_winning());
        Vec::from_iter(remarks(&run).iter().map(|remark| format!("{}: {}", remark.line, remark.message)))
    };
    assert_eq!(remarks(DOOR, ""), [""; 0]);
    assert_eq!(
        remarks(DOOR, "const=CAN=false"),
        ["11: her strategy wins some plays only by making the assumption `G F inside` false"]
    );
    let impossible = DOOR.replace("G F inside", "G F inside & !open");
    assert_eq!(
        remarks(&impossible, "const=CAN=false"),
        ["11: she wins only because no play meets the assumption `G F (inside & !open)`"]
    );
    [LIFT, SENDER, GUARDS].into_iter().for_each(|text| assert_eq!(remarks(text, ""), [""; 0]));

    let coin = |lines| format!("mdp module m x : bool; [toss] true -> 0.5 : (x' = true) + 0.5 : (x' = false); {lines}");
    let never = "endmodule assume F G !x; guarantee G !x;";
    assert_eq!(remarks(&coin(never), ""), ["1: she wins only because the assumption `F G !x` has probability 0"]);
    let tossing = "[rest] true -> true; endmodule assume G !x; guarantee F G x & G F !x;";
    assert_eq!(
        remarks(&coin(tossing), ""),
        ["1: her strategy wins some plays only by making the assumption `G !x` false"]
    );
    assert_eq!(remarks(&coin("endmodule assume G F x; guarantee G F !x;"), ""), [""; 0]);

    let first_round = DOOR.replace("guarantee G F greeted", "guarantee inside => F greeted");
    assert_eq!(
        remarks(&first_round, ""),
        ["12: `inside => (F greeted)` says nothing, as it is about the first round, in which `inside` is false"]
    );
    assert_eq!(remarks(&first_round.replace("inside => F", "!inside => F"), ""), [""; 0]);
}

#[test]
fn a_saved_controller_is_checked_by_the_values_that_she_sees() {
    let mut sender = run(SENDER, "", "");
    for export in ["json", "controller"] {
        let saved = sender.export(export, &mut ()).unwrap();
        let finding = |json: &str| sender.check(&read_table(&sender.game, json).unwrap(), &mut ()).unwrap().finding;
        assert_eq!(finding(&saved), Finding::Holds);
        assert_eq!(finding(&saved.replace("send(1)", "send(0)")), Finding::Fails);
    }
    let saved = sender.export("controller", &mut ()).unwrap();
    assert!(read_table(&run(PUMP, "", "").game, &saved).unwrap_err().to_string().contains("it is for the observables"));
    // A table with no memory will do where knowledge is memory enough.
    for (options, action, expected) in
        [("", "step", true), ("", "stay", false), ("win=almost", "step", true), ("win=almost", "stay", false)]
    {
        let ring = run(RING, "G F x = 0", options);
        let table =
            read_table(&ring.game, &format!(r#"[{{"rank": 1, "action": "{action}", "cell": "x ∈ {{0, 1, 2}}"}}]"#))
                .unwrap();
        assert_eq!(ring.check(&table, &mut ()).unwrap().finding == Finding::Holds, expected, "{action} {options}");
    }
}

#[test]
fn sensors_are_all_that_she_needs_even_if_seeing_can_hurt() {
    let sensors = |text: &str, objective: &str| {
        let found = run(text, objective, "").find_sensors(&mut (), &mut |_| {}).unwrap().clone();
        (found.are_additions, found.sets.iter().map(|set| set.join(" ")).collect::<Vec<_>>())
    };
    let seen = format!("{RING}observable \"home\" = x = 0;");
    assert_eq!(sensors(&seen, "F G x = 0"), (false, vec!["home".into()]));
    assert_eq!(sensors(&seen, "G F x = 0"), (false, vec![String::new()]));
    let secret = "game module m a : bool init any; b : bool init any; [go] true -> true; endmodule";
    assert_eq!(sensors(secret, "G knows(a) & G !knows(b)"), (true, vec!["a".into()]));
    assert_eq!(sensors(COURIER, ""), (false, vec![String::new()]));
    let sees_too_much = format!("{secret} observables a endobservables");
    let sentence = run(&sees_too_much, "G !knows(a)", "").find_sensors(&mut (), &mut |_| {}).unwrap().sentence();
    assert!(sentence.ends_with("so to see less might."), "{sentence}");
    assert!(!why(&sees_too_much, "G !knows(a)", "").contains("even if she could see"));
}

#[test]
fn a_play_tells_what_is_owed_and_judges_its_loops() {
    let text = format!("{RING}observables x endobservables init x = 0 endinit").replace(" init any", "");
    let mut run = run(&text, "G (x = 1 => F x = 0) & G (x = 2 => F<=3 x = 1)", "");
    let mut play = Plays::of(&mut run, &mut ()).unwrap().simulator(Role::Player1, run.game.initial(), 0);
    let mut after = |action| {
        play.play(run.game.action(action).unwrap()).unwrap();
        (Vec::from_iter(owed(&play).into_iter().flatten().map(|debt| debt.formula)), standing(&play))
    };
    assert_eq!(after("step").0, ["F>=1 (x = 0)"]);
    after("stay");
    let (wins, sentence) = after("stay").1.unwrap();
    assert!(!wins && sentence.contains("the guarantee `G ((x = 1) => (F (x = 0)))` fails"), "{sentence}");
    assert_eq!(after("step").0, ["F>=1 (x = 0)", "F[1,3] (x = 1)"]);
    assert_eq!(after("step").0, ["F[1,2] (x = 1)"]);
    assert_eq!(after("stay").0, ["X (x = 1)"]);
    assert!(after("stay").1.unwrap().1.contains("`G ((x = 2) => (F<=3 (x = 1)))` is broken"));
}

#[test]
fn what_must_come_again_and_again_is_always_owed() {
    let mut run = run(RING, "G F x = 0 & G F x = 1", "");
    let play = Plays::of(&mut run, &mut ()).unwrap().simulator(Role::Player1, run.game.initial(), 0);
    assert_eq!(
        Vec::from_iter(owed(&play).unwrap().into_iter().map(|debt| debt.formula)),
        ["G F (x = 0)", "G F (x = 1)"]
    );
}

#[test]
fn the_hints_of_a_won_game_keep_the_win_after_any_harmless_move() {
    let rng = &mut Rng::with_seed(8);
    for round in 0..200 {
        let (text, formula) = (Sketch::random(rng).text(), requirements(rng, 2));
        let mut run = run(&text, &formula, "");
        let mut play = Plays::of(&mut run, &mut ()).unwrap().simulator(Role::Player1, run.game.initial(), round);
        _ = play.play(run.game.actions().nth(rng.usize(..2)).unwrap());
        let first = play.rounds().len() - 1;
        if !play.current().unwrap().winning {
            continue;
        }
        for _ in 0..30 {
            let Some(hint) = play.hint() else { break };
            play.play(hint).unwrap();
            assert!(play.closed_loop().is_none_or(|closed| closed.wins || closed.start < first), "{formula}\n{text}");
        }
        assert!(
            play.outcome().is_none_or(alpaga::Outcome::is_win) && play.current().unwrap().winning,
            "{formula}\n{text}"
        );
    }
}

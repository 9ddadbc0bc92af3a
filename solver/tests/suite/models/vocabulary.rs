//! What a model says of its labels and rewards.

use alpaga::unstable::vocabulary;

const WALK: &str = r#"
    mdp
    const int UNSET;
    module walker
      x : [0..2];
      [step] x < 2 -> (x' = x + 1);
      [step] x < 2 -> (x' = 2);
      [] true -> true;
    endmodule
    label "far" = x > 0;
    label "odd" = mod(1, x) = 0;
    label "open" = x = UNSET;
    objective G true;
"#;

#[test]
fn labels_have_a_value_where_the_text_gives_one() {
    let game = alpaga::parse(WALK).unwrap().game;
    let vocabulary = vocabulary(&game).unwrap();
    assert_eq!(vocabulary.labels(), ["far", "odd"]);
    let values = |label| game.states().map(vocabulary.label(label)).collect::<Vec<_>>();
    assert_eq!(values(0), [Some(false), Some(true), Some(true)]);
    assert_eq!(values(1), [None, Some(true), Some(false)]);
}

#[test]
fn rewards_add_up_for_states_and_for_actions() {
    let rewards = r#"
        rewards "cost" true : 1; "far" : x / 2; [step] x = 0 : 5; [step] true : 2; [] true : 7; endrewards
        rewards "far" : 3; endrewards"#;
    let game = alpaga::parse(&format!("{WALK}{rewards}")).unwrap().game;
    let vocabulary = vocabulary(&game).unwrap();
    assert_eq!(vocabulary.rewards(), ["cost", ""]);
    let values = |structure, action| {
        let mut reward = vocabulary.reward(structure);
        game.states().map(|state| reward(state, action).unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(values(0, None), [1.0, 1.5, 2.0]);
    assert_eq!([values(0, Some("step")), values(0, Some("step.2"))], [[7.0, 2.0, 2.0]; 2]);
    assert_eq!(values(0, Some("tau")), [7.0; 3]);
    assert_eq!(values(1, None), [0.0, 3.0, 3.0]);
}

#[test]
fn for_repeats_a_line_of_rewards() {
    let text = "mdp const array[1..2] of int FEE = {3, 5};
        module m x : [1..2] init any; for i in 1..2 [pay(i, i / 2)] true -> true; endmodule
        rewards for i in 1..2 [pay(i, i / 2)] true : FEE[i] * x; for i in 1..9 if i > 7 x = 1 : i; endrewards
        objective G true;";
    let game = alpaga::parse(text).unwrap().game;
    let mut reward = vocabulary(&game).unwrap().reward(0);
    let values = [Some("pay(1,0.5)"), Some("pay(2,1)"), None]
        .map(|action| Vec::from_iter(game.states().map(|state| reward(state, action).unwrap())));
    assert_eq!(values, [[3.0, 6.0], [5.0, 10.0], [17.0, 0.0]]);
}

#[test]
fn a_reward_that_cannot_be_read_is_left_out_and_changes_nothing() {
    let plain = alpaga::parse(WALK).unwrap();
    let nested = format!("true : {}1;", "(".repeat(100_000));
    for body in [
        "true : UNSET;",
        "y > 0 : 1;",
        "1 : true;",
        "true 1;",
        "[step(x)] true : 1;",
        "for i in 1..UNSET true : i;",
        &nested,
    ] {
        let parsed =
            alpaga::parse(&format!("{WALK} rewards \"bad\" {body} endrewards rewards \"good\" endrewards")).unwrap();
        assert_eq!(vocabulary(&parsed.game).unwrap().rewards(), ["good"]);
        assert_eq!((parsed.game.states().len(), &parsed.warnings), (3, &plain.warnings));
    }
}

#[test]
fn a_game_file_has_no_vocabulary() {
    assert!(vocabulary(&crate::support::family("cerny 3")).is_none());
}

//! Decision trees, and their exports.

use alpaga::driver::Refusal;
use alpaga::families::generate;
use alpaga::unstable::{DecisionTree, Plays, Policy, Situation, Tracker};
use alpaga::{Failure, Game, Run, Stop, Verdict};
use proptest::prelude::*;

use crate::support::{BOXES, games, read, seeded, settings};

/// She finds a number by halving, and must then name it.
const HALVING: &str = "game
    observables above endobservables
    module m
      x : [1..4] init any;
      above : [-1..1] init -1;
      named : [0..2];
      for n in 1..3 [ask(n)] true -> (above' = x > n ? 1 : 0);
      for n in 1..4 [name(n)] true -> (named' = x = n ? 1 : 2);
    endmodule
    objective named = 0 U named = 1;";

/// At each of N steps she sees a coin and must call it, so there are 2^N plays.
const CALLS: &str = "game
    const N;
    observables step, coin endobservables
    module m
      step : [0..N];
      coin : [0..1];
      for side in 0..1, next in 0..1 [call(side)] coin = side & step < N -> (step' = step + 1) & (coin' = next);
    endmodule
    objective F step = N;";

fn run(text: &str, options: &str) -> Run {
    Run::read(text, &settings(options), &mut ()).unwrap()
}

fn written(text: &str, options: &str) -> String {
    run(text, options).export("tree", &mut ()).unwrap()
}

fn indentation(text: &str) -> usize {
    text.lines().map(|line| line.len() - line.trim_start().len()).max().unwrap()
}

#[test]
fn a_tree_has_a_branch_for_each_observation() {
    let boxes = BOXES.replace("TARGET :", "TARGET : key");
    let expected = "\
She wins in 2 moves at worst.

play peek
if she sees {sawA}:
  play openA
  she has won, and knows that she is in {key}
if she sees {sawB}:
  play openB
  she has won, and knows that she is in {key}
";
    assert_eq!(written(&boxes, ""), expected);
    let dot = run(&boxes, "").export("tree-dot", &mut ()).unwrap();
    assert_eq!((dot.matches("class=\"state").count(), dot.matches(" -> ").count()), (4, 5), "{dot}");
    assert!(dot.contains("s0 -> s1 [label=\"{sawA}\"]"), "{dot}");
}

#[test]
fn a_model_is_told_in_its_own_words() {
    let text = written(HALVING, "");
    assert!(text.find("\nif above = 0").unwrap_or(0) < text.find("she has won").unwrap(), "{text}");
    (1..=4).for_each(|x| assert!(text.contains(&format!("she has won, and knows x = {x}, named = 1\n")), "{text}"));
}

#[test]
fn a_run_of_moves_is_flat_though_some_plays_end_on_the_way() {
    let text = written(include_str!("../../../static/games/fox.gim"), "const=N=32");
    assert_eq!((text.matches("play look").count(), indentation(&text)), (60, 0), "{text}");
    assert!(text.contains("\nif she is at the target: she has won, and knows hole = "), "{text}");
    assert!(text.contains("\notherwise: play look("), "{text}");
}

#[test]
fn the_text_grows_with_the_situations_and_each_reference_has_its_label() {
    let text = written(CALLS, "const=N=200");
    assert!(text.starts_with("She wins in 200 moves at worst.\n"));
    assert!(text.lines().count() < 2000 && indentation(&text) < 50, "{text}");
    let labels = text.matches("  [").count();
    assert!(labels > 300 && !text.contains(&format!("[{}]", labels + 1)));
    for label in 1..=labels {
        assert_eq!(text.matches(&format!(")  [{label}]\n")).count(), 1);
        assert!(text.contains(&format!("go on as at [{label}]\n")));
    }
}

#[test]
fn a_deep_tree_needs_no_stack_and_keeps_to_the_bounds() {
    let line = "game module m x : [0..100000]; [go] x < 100000 -> (x' = x + 1); endmodule objective F x = 100000;";
    let mut run = run(line.replace("game", "game observables x endobservables").as_str(), "");
    let text = run.export("tree", &mut ()).unwrap();
    assert!(text.starts_with("She wins in 100,000 moves at worst.\n\nplay go\nplay go\n"));
    assert_eq!(run.export("tree-dot", &mut ()).unwrap().matches(" -> ").count(), 100_001);
    run.bounds.cells = 1000;
    assert_eq!(run.export("tree", &mut ()), Err(Failure::Stopped(Stop::Knowledge { cells: 1000 })));
}

#[test]
fn a_play_may_end_at_once_or_by_an_action_that_leads_nowhere() {
    let text = "ALPHABET : go\nSTATES : a, b\nINIT : a\nTARGET :\nTRANS :\na, b, go\nOBS :\na : 1\nb : 1\n";
    let mut partial = Run::new(read(text, false).unwrap().game, &settings(""));
    let expected = "She wins in 2 moves at worst.\n\nplay go\nplay go\nshe has won, as that action has no successor\n";
    assert_eq!(partial.export("tree", &mut ()).unwrap(), expected);
    assert!(written(&text.replace("TARGET :", "TARGET : a"), "").starts_with("She has won before her first move."));
}

#[test]
fn names_stay_text_in_dot() {
    let text = "ALPHABET : \"]<b>&\\N\nSTATES : a, b\"\nINIT : a\nTARGET : b\"\nTRANS :\na, b\", \"]<b>&\\N\nOBS :\na : 1\nb\" : 1\n";
    let dot = run(text, "").export("tree-dot", &mut ()).unwrap();
    assert!(dot.contains(r#"label="\"]<b>&amp;\\N"]"#) && dot.contains(r#"{b\"}"]"#), "{dot}");
}

#[test]
fn other_answers_are_refused() {
    let value = HALVING.replace("game", "pomdp").replace("objective named = 0 U named = 1;", "Pmax=? [ F named = 1 ]");
    for (text, options, refusal) in [
        (BOXES, "", Refusal::Endless),
        (&BOXES.replace("key : 0", "key : 1"), "", Refusal::LostTree),
        (HALVING, "win=almost", Refusal::TreeIsSure),
        (&value, "", Refusal::TreeIsSure),
    ] {
        for name in ["tree", "tree-dot"] {
            assert_eq!(run(text, options).export(name, &mut ()), Err(Failure::Unavailable(refusal.clone())));
        }
    }
}

/// Goes along every play from a node with the policy beside it, and gives the most moves that one has.
fn follow(game: &Game, policy: &dyn Policy, tree: &DecisionTree, node: usize, at: &Situation) -> usize {
    let node = &tree.nodes[node];
    assert_eq!(node.knowledge, at.knowledge);
    assert_eq!(node.action.is_none(), game.inside_target(&at.knowledge));
    let moves = node.action.map_or(0, |action| {
        assert_eq!(action, policy.allowed_now(game, at)[0]);
        let next = Tracker::new(game, policy).successors(at, action);
        assert!(next.len() == node.next.len() && (!next.is_empty() || !game.is_totalized()));
        1 + node.next.iter().zip(&next).map(|(&node, at)| follow(game, policy, tree, node, at)).max().unwrap_or(0)
    });
    assert_eq!(node.moves_left, moves);
    moves
}

/// Whether some play has more moves than there are situations, and so can go on for ever.
fn is_endless(game: &Game, policy: &dyn Policy) -> bool {
    let tracker = Tracker::new(game, policy);
    let (mut layer, mut all) = (tracker.starts(game.initial()), std::collections::HashSet::new());
    for moves in 0.. {
        layer.retain(|at| !game.inside_target(&at.knowledge));
        all.extend(layer.iter().cloned());
        if layer.is_empty() || moves > all.len() {
            break;
        }
        let next = layer.iter().flat_map(|at| tracker.successors(at, policy.allowed_now(game, at)[0]));
        layer = std::collections::HashSet::<_>::from_iter(next).into_iter().collect();
    }
    !layer.is_empty()
}

/// Gives the depth of the game's tree, if it has one.
fn check(game: Game) -> Option<usize> {
    let mut run = Run::new(game, &settings(""));
    (run.verdict(&mut ()).unwrap() == Verdict::Won).then_some(())?;
    let plays = Plays::of(&mut run, &mut ()).unwrap();
    let (game, policy, tree) = (&*run.game, &*plays.policy, plays.tree(1 << 40));
    assert_eq!(tree.is_none(), is_endless(game, policy));
    let (tree, starts) = (tree?, Tracker::new(game, policy).starts(game.initial()));
    assert_eq!(tree.roots.len(), starts.len());
    let depths = tree.roots.iter().zip(&starts).map(|(&root, at)| follow(game, policy, &tree, root, at));
    assert_eq!(depths.max(), Some(tree.depth()));
    assert!(["tree", "tree-dot"].iter().all(|name| run.export(name, &mut ()).is_ok()));
    Some(tree.depth())
}

#[test]
fn many_small_games_have_a_tree_of_several_moves() {
    let depths = (0..2000).filter_map(|seed| check(generate(&format!("small {seed}")).unwrap()));
    let deep = depths.filter(|&depth| depth > 1).count();
    assert!(deep > 20, "{deep}");
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn every_play_of_the_tree_follows_the_policy_to_its_end(game in games()) {
        check(game);
    }
}

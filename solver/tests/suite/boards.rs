//! Boards, strips and the sentences that go with a play.

use alpaga::driver::{Run, Settings};
use alpaga::report::board::{Picture, Shape, Sheet, spreads, strip, suggested_drawing};
use alpaga::report::tell::{self, Availability, Film, Reader};
use alpaga::write::dot;
use alpaga::{Check, Game, State};

const FOX: &str = r#"game
    module field
      hole : [1..3] init any;
      caught : bool;
      for h in 1..3 [look(h)] hole = h -> (caught' = true);
      for h in 1..3, to in 1..3 [look(h)] hole != h & (to = hole + 1 | to = hole - 1) -> (hole' = to);
    endmodule
    objective F caught;
"#;

fn solved(text: &str) -> Run {
    let mut run = Run::read(text, &Settings::default(), &mut ()).unwrap();
    run.solve(&mut ()).unwrap();
    run
}

fn game(text: &str) -> Game {
    alpaga::parse(text).unwrap().game
}

fn playback(run: &Run, seed: u64) -> Film {
    Film::of_strategy(&run.game, run.solution().unwrap(), seed)
}

fn holes(game: &Game, holes: &[u32]) -> Vec<State> {
    holes.iter().map(|hole| game.state(&format!("hole={hole}&caught=false")).unwrap()).collect()
}

/// The fox's board with those `draw` lines, when it may be in those holes, and is in the first.
fn picture(draws: &str, possible: &[u32]) -> Picture {
    let game = game(&format!("{FOX}{draws}"));
    let states = holes(&game, possible);
    Sheet::of(&game).unwrap().picture(&game, &states, Some(states[0]))
}

fn shapes<'a>(picture: &'a Picture, text: &'a str) -> impl Iterator<Item = &'a Shape> {
    picture.shapes.iter().filter(move |shape| shape.text == text)
}

#[test]
fn marks_are_solid_faint_or_true_and_are_said_so() {
    let draws = r#"draw "🦊" at (hole, 1); draw "🌳" at (3, 1);"#;
    let unsure = picture(draws, &[3, 1]);
    assert_eq!(
        shapes(&unsure, "🦊").map(|fox| (fox.solid, fox.is_true)).collect::<Vec<_>>(),
        [(false, false), (false, true)]
    );
    assert_eq!(
        unsure.description,
        "🦊 may be at (1, 1) or (3, 1) on 🌳, and is really at (3, 1) on 🌳. 🌳 stands at (3, 1)."
    );
    let sure = picture(draws, &[2]);
    assert!(shapes(&sure, "🦊").map(|fox| (fox.solid, fox.is_true)).eq([(true, false)]));
    assert_eq!((sure.width, sure.height, sure.tiles.len()), (unsure.width, unsure.height, 3));
}

#[test]
fn a_caption_runs_on_and_a_listing_gets_its_width() {
    let grid = picture(r#"draw "🦊" at (hole, 1); draw "a long caption over the grid" at (1, 0);"#, &[1]);
    assert!(grid.tiles.iter().all(|tile| tile.width == tile.height) && grid.width > 200.0);
    let listing = picture(r#"draw "a long first line" at (1, 1); draw "second" at (2, 1);"#, &[1]);
    let [first, second] = &listing.shapes[..] else { panic!() };
    assert_eq!((&*first.text, first.size), ("a long first line", second.size));
    assert!(first.area.x + first.area.width <= second.area.x + 0.01);
}

#[test]
fn marks_in_one_square_do_not_hide_each_other() {
    let words = picture(r#"draw "in {hole} now" at (1, 1); draw "a line that makes room" at (1, 2);"#, &[1, 2, 3]);
    assert!(!shapes(&words, "in 1|2|3 now").next().unwrap().solid);
    let digits = picture(r#"draw "{hole}" at (1, 1);"#, &[1, 2, 3]);
    let places: std::collections::BTreeSet<_> =
        digits.shapes.iter().map(|one| (one.area.x as i64, one.area.y as i64)).collect();
    assert_eq!(places.len(), 3);
    assert_eq!(picture(r#"for i in 1..6 draw "{i}" at (1, 1);"#, &[1]).left_out, 2);
}

#[test]
fn far_places_and_large_games_give_a_small_board() {
    let far = picture(r#"draw "🦊" at (hole * 500000000 - 1000000000, -hole);"#, &[1, 3]);
    assert!(far.width < 600.0 && far.shapes.len() == 2);
    // The last state's row is not among those that are measured.
    let long = game(
        "mdp module m x : [0..20000]; [] x < 20000 -> (x' = x + 1); endmodule objective F x = 20000; \
        draw \"●\" at (mod(x, 3), x = 20000 ? 9 : 0);",
    );
    let last = Sheet::of(&long).unwrap().picture(&long, &[long.state("x=20000").unwrap()], None);
    assert_eq!(last.description, "● is surely at (2, 9).");
}

#[test]
fn a_model_with_no_draw_lists_its_values() {
    let game = game(FOX);
    let states = holes(&game, &[1, 3]);
    let spreads = spreads(&game, &states, Some(states[1]));
    let values: Vec<_> =
        spreads[0].values.iter().map(|value| (&*value.text, value.is_possible, value.is_true)).collect();
    assert_eq!(values, [("1", true, false), ("2", false, false), ("3", true, true)]);
    assert!(Sheet::of(&game).is_none() && spreads[1].count == 1 && !spreads[1].values[0].is_true);
}

#[test]
fn paired_names_get_draw_lines_that_work() {
    let offer = |text: &str| suggested_drawing(&game(text));
    for (x, y) in [
        ("x", "y"),
        ("ax", "ay"),
        ("x1", "y1"),
        ("boxX", "boxY"),
        ("pos_x", "pos_y"),
        ("col", "row"),
        ("box_x", "box_y"),
    ] {
        let text = format!(
            "mdp const xMAX = 2; const yMAX = 2; const pit1x = 1; const pit1y = 2;
             module m {x} : [0..xMAX]; {y} : [0..yMAX]; [] true -> ({x}' = 2); endmodule Pmax=? [ F {x} = 2 ]\n"
        );
        let lines = offer(&text).unwrap();
        assert!(
            lines.contains(&format!("at ({x}, {y});")) && lines.contains("(pit1x, pit1y)") && !lines.contains("MAX")
        );
        assert_eq!(offer(&(text + &lines)), None, "it has a board now");
    }
    assert_eq!(offer(FOX), None);
    let text = "mdp module m x : [0..2]; y : [0..1]; fuel : [0..3] init 3;
        [] x < 2 -> (x' = x + 1) & (fuel' = fuel - 1); [] true -> (y' = 1 - y); endmodule objective F x = 2";
    let (square, column) = (format!("{text} & y = 1;\n"), format!("{text};\n"));
    let lines = offer(&square).unwrap();
    assert!(lines.contains("\"🏁\" at (2, 1)") && lines.contains("\"fuel {fuel}\""), "{lines}");
    assert!(Sheet::of(&game(&(square + &lines))).is_some() && !offer(&column).unwrap().contains('🏁'));
}

#[test]
fn a_strip_has_a_frame_for_each_round_and_keeps_text_as_text() {
    let run = solved(&format!(r#"{FOX} draw "<b>&" at (hole, 1);"#));
    let turns = playback(&run, 0).turns;
    let svg = strip(&run.game, &turns, 1, true);
    assert_eq!(svg.matches("<g ").count(), 3);
    assert!(
        svg.contains(">1. look(2)<")
            && svg.contains(">3. won<")
            && svg.contains("&lt;b&gt;&amp;")
            && !svg.contains("<b>")
    );
    assert!(svg.contains("stroke-width=\"3\"") && !strip(&run.game, &turns, 1, false).contains("stroke-width=\"3\""));
    assert!(strip(&solved(FOX).game, &turns, 1, true).contains(">hole ∈ {1, 2, 3}<"));
    let mines = solved(
        "game module m mine : array[1..2, 1..2] of bool init any; [go] true -> true; endmodule objective G true;",
    );
    assert!(strip(&mines.game, &playback(&mines, 0).turns, 1, true).contains(">mine[2,…] = [?, ?]<"));
}

#[test]
fn rounds_and_objectives_are_told_in_the_models_words() {
    let run = solved(FOX);
    let (game, turns) = (&*run.game, playback(&run, 0).turns);
    let told = |index: usize| {
        let before = Some((&turns[index - 1].knowledge[..], turns[index - 1].action.unwrap()));
        tell::round(game, before, &turns[index].knowledge, Reader::Onlooker)
    };
    assert_eq!(told(1), "She played `look(2)` and saw nothing new, so now she knows the state.");
    assert_eq!(told(2), "She played `look(2)` and reached the target.");
    assert!(tell::sides(game, run.question()).contains("sees nothing until the play ends. Her opponent, Player 2,"));
    assert_eq!(tell::hidden(game, holes(game, &[3])[0], game.initial()), "hole = 3");
    let drawn = dot::game(game, None, false);
    assert!(drawn.contains("sees nothing") && drawn.contains("hole = 1,") && !drawn.contains("priority"));
}

#[test]
fn a_files_objective_is_told_with_priorities_only_where_they_count() {
    let file = |rest: &str, [a, b, c]: [u32; 3]| {
        game(&format!(
            "ALPHABET : go, stay\nSTATES : a, b, c\nINIT : a\n{rest}\nTRANS :\na, b, go\nb, c, go\nb, b, stay\nOBS :\na : {a}\nb : {b}\nc : {c}"
        ))
    };
    let told = |rest: &str, priorities| {
        let game = file(rest, priorities);
        (tell::aim(&game), tell::priorities_matter(&game))
    };
    assert_eq!(told("TARGET : c", [1, 3, 0]), ("She must come to know that the play is in `c`.".into(), false));
    assert_eq!(told("SAFE : a, b", [0, 2, 1]), ("She must keep out of `c`.".into(), false));
    assert_eq!(told("", [1, 0, 0]), ("She must come to `{b, c}` again and again.".into(), true));
    assert!(told("", [1, 2, 2]).0.contains("least priority"));

    let game = file("", [0; 3]);
    let ([a, b, c], stay) = (["a", "b", "c"].map(|name| game.state(name).unwrap()), game.action("stay").unwrap());
    let found = [&[b][..], &[a, b], &[a, c]].map(|knowledge| tell::availability(&game, knowledge, stay));
    assert_eq!(found, [Availability::Always, Availability::NotIn(a), Availability::Never]);
}

#[test]
fn a_word_is_found_although_she_sees_things() {
    let text = "game observables x endobservables module m x : [0..3];
        [start] x = 0 -> (x' = 1); for to in 1..3 [on] x > 0 & to != x -> (x' = to); endmodule objective G true;";
    let run = solved(text);
    let Ok(Check::Wins(controller)) = alpaga::check(&run.game, run.solution().unwrap().strategy(), 100, &mut ()) else {
        panic!()
    };
    assert_eq!(alpaga::write::plan(&run.game, &controller.plan().unwrap()), "start (on)^ω");
    assert_eq!(run.clone().export("plan", &mut ()).unwrap(), "start (on)^ω\n");
}

#[test]
fn a_playback_is_a_play_of_the_game_and_ends_although_the_strategy_wanders() {
    let run = solved(
        "mdp module m x : [0..40];
        [on] true -> 0.9 : (x' = min(x + 1, 40)) + 0.1 : true; [back] true -> (x' = max(x - 1, 0));
        endmodule objective F x = 40;",
    );
    for seed in 0..5 {
        let Film { turns, is_lucky, .. } = playback(&run, seed);
        assert!(is_lucky && run.game.is_target(turns[turns.len() - 1].state));
        assert!(
            turns
                .windows(2)
                .all(|pair| run.game.successors(pair[0].state, pair[0].action.unwrap()).any(|to| to == pair[1].state))
        );
    }
}

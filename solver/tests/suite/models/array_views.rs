//! Arrays in knowledge, sensors, the editor and the exports.

use alpaga::language::{Class, Format};
use alpaga::model::{edit, outline};
use alpaga::report::board::spreads;
use alpaga::report::{read_table, tell};
use alpaga::{Game, Run, Seen, State, write};

use super::support::*;
use crate::support::{game, settings};

const SAFE: &str = "\
game
observables lamp endobservables
module safe
  code : array[1..3] of [1..4];
  lamp : array[0..1] of bool;
  mine : array[1..2, 1..2] of bool;
  [wait] true -> true;
endmodule
init code[1] = 2 & code[2] >= 3 & lamp[0] & !lamp[1] & mine[1, 1] & !mine[1, 2] & !mine[2, 1] endinit
objective G true;
";

fn cell(game: &Game, text: &str) -> Result<Vec<State>, String> {
    let json = serde_json::json!([{ "rank": 1, "action": "wait", "cell": [text] }]).to_string();
    let table = read_table(game, &json).map_err(|error| error.to_string())?;
    Ok(table.rows().next().unwrap().cell.to_vec())
}

#[test]
fn knowledge_shows_an_array_as_one_row_or_grid() {
    let safe = game(SAFE);
    let (known, first) = (model(&safe).knowledge(&safe, safe.initial()), safe.initial()[0]);
    assert_eq!(known.to_string(), "lamp = [1, 0]; code = [2, {3, 4}, ?], mine = [[1, 0], [0, ?]]");
    assert_eq!(tell::state(&safe, first), "code = [2, 3, 1], lamp = [1, 0], mine = [[1, 0], [0, 0]]");
    assert_eq!(tell::hidden(&safe, first, &safe.initial()[..2]), "mine = [[1, 0], [0, 0]]");
    assert_eq!(tell::observation(&safe, safe.observation(first), 0), "lamp = [1, 0]");
    assert!(tell::sides(&safe, &Default::default()).contains("sees only `lamp`."));

    let spreads = spreads(&safe, safe.initial(), Some(first));
    let mines = spreads[2].grid.as_ref().unwrap();
    let last: Vec<_> =
        mines.rows[1].entries.iter().map(|one| (&*one.text, one.is_certain, one.truth.as_deref())).collect();
    assert_eq!((spreads.len(), &mines.columns[..], &*mines.rows[1].indices), (3, &[1, 2][..], "2"));
    assert_eq!(last, [("0", true, None), ("?", false, Some("0"))]);
}

#[test]
fn a_graph_breaks_an_array_between_its_rows() {
    let text = "game module m mine : array[1..2, 1..12] of bool; [go] true -> true; endmodule objective G true;";
    let (zeros, mines) = (["0"; 12].join(", "), game(text));
    assert!(write::dot::game(&mines, None, false).contains(&format!("mine = [[{zeros}],\\n[{zeros}]]")));
}

#[test]
fn a_large_array_is_cut_short_and_says_so() {
    let large = game("game module m a : array[1..40, 1..40] of bool; endmodule objective G true;");
    let fact = &model(&large).knowledge(&large, large.initial()).hidden[0];
    assert!(fact.values.len() < 1000 && fact.values.ends_with("0, …]]"), "{}", fact.values);
    assert_eq!(fact.grid.as_ref().unwrap().left_out, 40 * 40 - 32 * 32);
}

#[test]
fn what_is_shown_can_be_typed_back() {
    let safe = game(SAFE);
    let (all, first) = (safe.initial(), safe.initial()[0]);
    assert_eq!(cell(&safe, &tell::knowledge(&safe, all, 0)).unwrap(), all);
    for text in [tell::state(&safe, first), safe.name(first).into(), format!("{{{}}}", safe.name(first))] {
        assert_eq!(cell(&safe, &text).unwrap(), [first], "{text}");
    }
    assert_eq!(cell(&safe, "code = [?, 3, {1, 2}], mine[2, 2] = false").unwrap().len(), 2);
    assert!(
        ["code = [2, 3]", "code = 2", "code = [2, , 1]", "code[4] = 1"].iter().all(|text| cell(&safe, text).is_err())
    );
    assert_eq!(game(&write::gii(&safe)).name(first), safe.name(first).replace(',', "_"));
}

#[test]
fn an_array_is_one_sensor() {
    let text = "game module m
        a : array[1..2] of bool init any; noise : array[1..2] of bool init any; said : [0..2];
        for g in array[1..2] of bool [say(g)] true -> (said' = forall(i in 1..2 : g[i] = a[i]) ? 1 : 2);
      endmodule objective said = 0 U said = 1;";
    let sensors = |text: &str| {
        Run::read(text, &settings("sensors=true"), &mut ()).unwrap().find_sensors(&mut (), &mut |_| ()).unwrap().clone()
    };
    let sets = |text: &str| sensors(text).sets;
    assert!(sensors(text).sentence().ends_with("where an array counts as one sensor:"));
    let seen = |text: &str, name, is_seen| edit::set_variable_seen(text, name, is_seen);
    assert_eq!(sets(text), [["a"]]);
    assert_eq!(sets(&seen(&seen(text, "a", true), "noise", true)), [["a"]]);
    // One that she sees in part is a sensor for each entry.
    assert_eq!(sets(&seen(text, "a[1]", true)), [["a[2]"]]);
}

#[test]
fn an_eye_opens_and_shuts_a_whole_array() {
    let text = |seen: &str| SAFE.replace("lamp endobs", &format!("{seen} endobs"));
    for (before, name, is_seen, after) in [
        ("lamp", "code", true, "lamp, code"),
        ("lamp, code", "lamp", false, "code"),
        ("lamp, code[1], code[1 + 1]", "code", false, "lamp"),
        ("code[1], lamp, code", "code", false, "lamp"),
        ("code, lamp", "code[2]", false, "code[1], code[3], lamp"),
        ("mine[1, 2], lamp", "mine[1,2]", false, "lamp"),
    ] {
        assert_eq!(edit::set_variable_seen(&text(before), name, is_seen), text(after));
    }
    let open = SAFE.replace("game\nobservables lamp endobservables", "mdp");
    assert!(
        edit::set_variable_seen(&open, "lamp", false).starts_with("pomdp\n\nobservables code, mine endobservables")
    );
}

#[test]
fn an_agent_is_told_an_array_whole_or_entry_by_entry() {
    let text = "pomdp observables a endobservables module m a : array[1..2] of bool init any; [go] true -> true; endmodule objective G true;";
    let mut agent = Run::read(text, &settings(""), &mut ()).unwrap().agent(&mut ()).unwrap();
    for values in [&[("a", "{true, false}")][..], &[("a[1]", "true"), ("a[2]", "false")]] {
        agent.start(Seen::Values(values)).unwrap();
        assert_eq!(agent.game().names(agent.knowledge()), ["a[1]=true&a[2]=false"]);
    }
    assert!(
        ["{true}", "{true, false, true}", "true"]
            .iter()
            .all(|value| agent.start(Seen::Values(&[("a", value)])).is_err())
    );
}

#[test]
fn a_mark_can_use_the_new_forms() {
    let text = format!(
        "{SAFE}draw \"{{lamp}} {{sum(i in 1..2 : code[i])}}\" at (code[1], 0);
        for i in 1..2, j in 0..2 if j != 2 draw \"*\" at (j, i) if mine[i, j];"
    );
    let safe = game(&text);
    let marks = model(&safe).board().unwrap().marks(&safe.initial()[..1]);
    let marks: Vec<_> = marks.iter().map(|mark| (&*mark.text, mark.x, mark.y)).collect();
    assert_eq!(marks, [("true false 5", 2, 0), ("*", 1, 1)]);
}

#[test]
fn the_formatter_lays_out_the_new_forms() {
    assert_eq!(Format::Model.tidy(SHELVES).unwrap(), SHELVES);
    let mut cramped = SHELVES.replace("array[", "array [").replace("full[", "full [ ").replace("price(", "price (");
    for sign in [" : ", " - ", " = ", ", ", " * "] {
        cramped = cramped.replace(sign, sign.trim());
    }
    assert_eq!(Format::Model.tidy(&cramped).unwrap(), SHELVES);
}

#[test]
fn the_editor_colours_explains_and_completes_them() {
    let at = |words: &str| SHELVES.find(words).unwrap();
    let colours = Format::Model.highlight(SHELVES);
    let class = |words| colours.iter().find(|colour| colour.0.start == at(words)).map(|colour| colour.1);
    assert_eq!(
        ["array[1..N, 0", "of int", "sum(", "if price", "abs(", "forall(", "for w in array[1..N] of [0..1] ["]
            .map(class),
        [Some(Class::Keyword); 7]
    );
    assert_eq!(["price(w", "full[at"].map(class), [None, Some(Class::State)]);

    for (words, expected) in [
        ("full[at", "full : array[1..2, 0..1] of bool\nAn array of the module shelves. She does not see it."),
        ("COST[i", "const array[1..2, 0..1] of int COST = {{3, -1}, {4, 2}}"),
        ("price(w", "formula price(row, k)\n= sum("),
        ("price(row", "formula price(row, k)\n= sum("),
        ("row[i]", "row\nA parameter."),
        ("j]) |", "for j in 0..1\n"),
        ("w[i]))", "for w in array[1..N] of [0..1]\n"),
        ("count(", "count(i in 1..N : b): "),
        ("abs(", "abs(x): "),
        ("array[", "array[1..N, 1..M] of "),
    ] {
        let text = Format::Model.hover(SHELVES, at(words)).unwrap().text;
        assert!(text.starts_with(expected), "{words}: {text}");
    }

    let offered = |typed: &str| {
        let text = format!("{SHELVES}{typed}");
        let options = Format::Model.complete(&text, text.len()).options;
        options.into_iter().map(|option| option.0).collect::<Vec<_>>().join(" ")
    };
    for (typed, expected) in [
        ("const ar", "array"),
        ("global c : array[1..COST[1, 0]] ", "of"),
        ("const array[1..2] of ", "int double bool"),
        ("formula f(first, second) = se", "second"),
        ("formula f = ex", "exists"),
        ("formula f = sum(index in 1..2 : ind", "index"),
        ("formula f = pr", "price"),
        ("module n for i in 1..2 [go] fu", "full"),
        ("module n for index in 1..2 [go] lid[ind", "index"),
        ("module n for i in ar", "array"),
    ] {
        assert_eq!(offered(typed), expected, "{typed}");
    }
}

#[test]
fn an_outline_has_the_arrays_even_before_their_size_is_known() {
    let known = outline(SHELVES);
    assert_eq!((known.variables.len(), known.arrays.len()), (7, 2));
    let fields: Vec<_> = known.constants.iter().filter(|one| !one.derived).map(|one| &*one.name).collect();
    assert_eq!(fields, ["N"]);
    let unsized_text = edit::set_constant(SHELVES, "N", "");
    let open = outline(&unsized_text);
    assert!(open.constants[0].missing && open.arrays[1].name == "full" && open.arrays[1].dimensions.is_empty());
    assert_eq!(errors(&unsized_text).len(), 1);
}

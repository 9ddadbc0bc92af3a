//! What arrays, quantifiers and formulas with parameters mean.

use alpaga::model::ObjectiveKind;
use alpaga::parse;

use super::support::*;
use crate::support::{game, solved_with};

/// The value of a constant expression, after some declarations.
#[track_caller]
fn value(declarations: &str, kind: &str, expression: &str) -> String {
    let built = game(&small("", &format!("{declarations} const {kind} IT = {expression};\nobjective G true;")));
    model(&built).constants().last().unwrap().value.clone().unwrap()
}

fn built(inside: &str, after: &str) -> alpaga::Game {
    game(&format!("game\nmodule m\n{inside}\nendmodule\n{after}\nobjective G true;"))
}

#[test]
fn an_array_is_a_variable_for_each_index() {
    let grid =
        built("a : array[0..1, -1..0] of [1..3] init 2; n : bool; e : array[5..5] of {low, high} init high;", "");
    assert_eq!(names(&grid), ["a[0,-1]=2&a[0,0]=2&a[1,-1]=2&a[1,0]=2&n=false&e[5]=high"]);
    let arrays: Vec<_> = model(&grid).arrays().iter().map(|array| (&*array.name, array.variables())).collect();
    assert_eq!(arrays, [("a", 0..4), ("e", 5..6)]);
    assert_eq!(built("a : array[1..3] of [0..2] init any;", "").initial().len(), 27);
    let listed = built(
        "a : array[1..2] of [0..9] init {7, 8}; c : array[0..1] of int init T;",
        "const array[1..2] of int T = {-3, 4};",
    );
    assert_eq!(names(&listed), ["a[1]=7&a[2]=8&c[0]=-3&c[1]=4"]);
}

#[test]
fn quantifiers_and_tables_have_their_usual_values() {
    let table = "const array[1..2, 0..2] of int T = {{3, 1, 4}, {1, 5, N}}; const N = 9;";
    for (kind, expression, expected) in [
        ("int", "sum(i in 1..2, j in 0..2 : T[i, j])", "23"),
        ("int", "count(i in 1..4, j in i..4 if i != j : i + j > 4)", "4"),
        ("int", "min(j in 0..2 : T[1, j]) + max(j in {0, 2} : T[2, j]) + min(7, 8)", "17"),
        ("int", "sum(i in 1..3 : sum(i in 1..i : i))", "10"),
        ("int", "sum(N in 1..N : N)", "45"),
        ("int", "sum(i in 1..0 : 1 / 1 > 0 ? 1 : 2) + count(i in 1..0 : true)", "0"),
        ("int", "count(p in array[1..3] of [1..3] : forall(i in 1..3, j in 1..i - 1 : p[i] != p[j]))", "6"),
        ("int", "abs(-3) + abs(2)", "5"),
        ("double", "abs(-0.5) + sum(i in 1..3 : 1 / 2 ^ i)", "1.375"),
        ("bool", "forall(i in 1..0 : false) & !exists(i in 1..0 : true)", "true"),
        // What is not needed may be out of range, or have no values.
        (
            "bool",
            "exists(i in 2..3 : T[i, 0] = 1) & forall(i in 1..2 : i > 1 => exists(k in 1..T[i - 1, 0] : k = 3))",
            "true",
        ),
        ("int", "sum(i in 1..3 : i > 1 ? max(j in 1..i - 1 : j) : 0)", "3"),
    ] {
        assert_eq!(value(table, kind, expression), expected, "{expression}");
    }
    assert_eq!(value(table, "array[0..1, 1..3] of double", "T"), "{{3, 1, 4}, {1, 5, 9}}");
}

#[test]
fn an_option_gives_a_table() {
    let text = small("[go] true -> (x' = T[2]);", "const array[1..2] of int T;\nobjective G true;");
    assert!(errors(&text)[0].full_message().contains("`--const T={…}`"));
    let run = alpaga::Run::read(&text, &crate::support::settings("const=T={1,3}"), &mut ()).unwrap();
    assert_eq!(names(&run.game), ["x=0&b=false", "x=3&b=false"]);
}

#[test]
fn a_formula_sees_its_arguments_and_not_the_loops_around_its_call() {
    let formulas = "const i = 100; formula add(n) = n + i; formula total(row) = sum(i in 1..2 : add(row[i]) * i);
        formula first(a, b) = a; formula abs(n) = 7; const array[1..2] of int T = {5, 6};";
    assert_eq!(value(formulas, "int", "sum(i in 1..2 : add(i))"), "203");
    assert_eq!(value(formulas, "int", "total(T)"), "317");
    assert_eq!(value(formulas, "int", "add(add(1)) * first(2, T[9])"), "402");
    assert_eq!(value(formulas, "int", "2 * first(1 + 2, T) + abs(-1)"), "13");
}

#[test]
fn a_loop_goes_through_the_arrays_that_pass_its_filter_in_order() {
    let labels = |head: &str| actions(&built(&format!("for {head} [go(g)] true -> true;"), "const N = 1;")).join(" ");
    assert_eq!(labels("g in array[1..2] of bool"), "go(false,false) go(false,true) go(true,false) go(true,true)");
    assert_eq!(labels("g in array[1..2] of {up, down} if g[2] != up"), "go(up,down) go(down,down)");
    assert_eq!(labels("g in array[1..3] of [0..1] if g[3] = 1 & g[2] < N"), "go(0,0,1) go(1,0,1)");
    assert_eq!(labels("g in array[1..2] of [-1..1], t in 1..2 if g[1] + g[2] = t"), "go(0,1) go(1,0) go(1,1)");
    // Each of these can be told only once the entries are known.
    assert_eq!(labels("g in array[1..2] of [1..2] if sum(i in 1..g[1] : g[i]) = 3"), "go(2,1)");
    assert_eq!(labels("g in array[1..2] of {2, 4} if g[g[1] / 2] = 2"), "go(2,2) go(2,4) go(4,2)");
    assert_eq!(labels("g in 1..3, h in 1..3 if g < h for k in 1..N[go(g)] false -> true; for g in 0..0"), "go(0)");
}

#[test]
fn a_filter_or_an_init_prunes_what_could_never_be_listed() {
    let pairs = built("for g in array[1..60] of bool if count(i in 1..60 : g[i]) = 2 [go(g)] true -> true;", "");
    assert_eq!(pairs.actions().len(), 60 * 59 / 2);
    let mines =
        built("a : array[1..7, 1..7] of bool;", "init count(i in 1..7, j in 1..7 : a[i, j]) = 2 & !a[1, 1] endinit");
    assert_eq!(mines.initial().len(), 48 * 47 / 2);
    let queens = "init forall(i in 1..8, j in 1..i - 1 : q[i] != q[j] & abs(q[i] - q[j]) != i - j) endinit";
    assert_eq!(built("q : array[1..8] of [1..8];", queens).initial().len(), 92);
}

#[test]
fn updates_and_branches_are_repeated() {
    let ring = built(
        "a : array[0..2] of [0..9] init {1, 2, 3}; x : [0..2];
        [turn] true -> forall(i in 0..2 : (a[i]' = a[mod(i + 1, 3)])) & forall(i in 1..0 : (x' = 9));
        [drop] true -> sum(i in 1..2 : 1 / 4 : (x' = i) & (a[x]' = 0)) + sum(i in 1..2 : 0.25) : true;
        [stay] true -> sum(i in 1..2 : sum(j in 1..2 : 1 / 4 : true));
        for i in 0..2, j in 0..2 [swap] i < j & j = x -> (a[i]' = a[j]) & (a[j]' = a[i]);",
        "",
    );
    let start = "a[0]=1&a[1]=2&a[2]=3&x=0";
    assert_eq!(successors(&ring, start, "turn"), ["a[0]=2&a[1]=3&a[2]=1&x=0"]);
    assert_eq!(successors(&ring, start, "drop"), ["a[0]=0&a[1]=2&a[2]=3&x=1", "a[0]=0&a[1]=2&a[2]=3&x=2", start]);
    assert_eq!(successors(&ring, start, "stay"), [start]);
    assert_eq!(successors(&ring, "a[0]=0&a[1]=2&a[2]=3&x=1", "swap"), ["a[0]=2&a[1]=0&a[2]=3&x=1"]);
}

#[test]
fn an_array_is_seen_whole_or_by_its_entries() {
    let count = |seen: &str| {
        built("a : array[1..3] of bool init any;", &format!("observables {seen} endobservables")).observations().len()
    };
    assert_eq!([count("a"), count("a[1], a[1 + 2]"), count("a[2], a")], [8, 4, 8]);
}

#[test]
fn a_copy_of_a_module_renames_its_arrays_and_the_tables_of_its_formulas() {
    let after = "module n = m [a = c, T = U, N = M, go = run] endmodule const N = 1; const M = 2; formula at(i) = T[i];
        const array[1..1] of int T = {1}; const array[1..1] of int U = {2};";
    let both = built("a : array[1..N] of [0..2]; [go] true -> (a[N]' = at(1));", after);
    assert_eq!(successors(&both, "a[1]=0&c[1]=0&c[2]=0", "run"), ["a[1]=0&c[1]=0&c[2]=2"]);
}

#[test]
fn a_quantifier_may_hold_the_operators_that_can_be_drawn_out_of_it() {
    let text = "mdp module m a : array[1..2] of bool; for i in 1..2 [set(i)] true -> forall(j in 1..2 : (a[j]' = i = j)); endmodule";
    for (objective, kind, condition, wins) in [
        ("forall(i in 1..2 : G !a[i])", ObjectiveKind::Safe, "forall(i in 1..2 : !a[i])", false),
        ("exists(i in 1..2 : F a[i])", ObjectiveKind::Reach, "exists(i in 1..2 : a[i])", true),
        ("exists(i in 1..2 : (G F a[i]))", ObjectiveKind::Buchi, "exists(i in 1..2 : ( a[i]))", true),
        ("F forall(i in 1..2 : G a[i])", ObjectiveKind::CoBuchi, "forall(i in 1..2 : a[i])", false),
    ] {
        let game = read_with(text, "", objective).unwrap().game;
        let read = model(&game).objective();
        assert_eq!((read.kind, read.goal.as_deref().or(read.safe.as_deref())), (kind, Some(condition)));
        assert_eq!(solved_with(&game, |_| ()).initial_winning(), wins, "{objective}");
    }
    // She wins each of these, and would lose it with the operators drawn out.
    for objective in [
        "forall(i in 1..2 : F a[i])",
        "forall(i in 1..2 : G F a[i])",
        "G forall(i in 1..2 : F a[i])",
        "exists(i in 1..2 : G !a[i])",
    ] {
        let game = read_with(text, "", objective).unwrap().game;
        assert_eq!(model(&game).objective().kind, ObjectiveKind::Temporal, "{objective}");
        assert!(solved_with(&game, |_| ()).initial_winning(), "{objective}");
    }
}

#[test]
fn the_new_words_are_still_names() {
    let text =
        "pomdp const array = 2; const int of = 1; formula sum = count + array; formula forall = exists & abs = 0;
        formula min = min(count, in);
        observables count, exists endobservables
        module m count : [0..array] init of; exists : bool; abs : [0..1]; in : [0..1]; if : bool; for : [0..1];
          for i in of..array[go(i)] sum > i | forall | if -> sum / sum : (count' = min) & (exists' = true);
        endmodule
        rewards for = 0 : sum; [go] if : for; endrewards
        Pmax=? [ F exists ]";
    assert_eq!(names(&game(text)).len(), 2);
}

#[test]
fn an_array_may_have_the_name_of_an_operator() {
    let text = "game module m A : array[1..2] of bool; R : bool; F : array[1..2] of bool init true;
        [go] !R => forall(i in 1..2 : true & F[i]) -> (A[1]' = true); endmodule";
    for objective in
        ["!A[1] U A[1]", "A[2] | F[1] U A[1]", "R | true U A[1]", "F F[1] & A[1]", "exists(S in 1..2 : F S = 1 & A[S])"]
    {
        let game = read_with(text, "", objective).unwrap_or_else(|error| panic!("{objective}: {error}")).game;
        assert!(game.states().len() == 2 && solved_with(&game, |_| ()).initial_winning(), "{objective}");
    }
}

#[test]
fn guessing_a_code_is_won_and_has_the_states_that_a_count_by_hand_gives() {
    let text = include_str!("../../../benches/models/codebreaker.gim");
    let parsed = parse(&text.replace("PEGS = 4", "PEGS = 2").replace("COLOURS = 6", "COLOURS = 2")).unwrap();
    // Each of 4 codes hears 0, 1 or 2 hits, and the 2 with two colours also hear that both are misplaced.
    assert_eq!((parsed.game.states().len(), parsed.game.actions().len(), parsed.warnings.len()), (4 * 3 + 2, 4, 0));
    assert!(solved_with(&parsed.game, |_| ()).initial_winning());
}

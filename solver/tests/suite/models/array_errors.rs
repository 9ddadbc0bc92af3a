//! Mistakes with arrays, quantifiers and formulas with parameters.

use super::support::*;

fn with_arrays(inside: &str, after: &str) -> String {
    let inside = format!("a : array[1..2] of [0..3];\n  g : array[1..2, 1..2] of bool;\n  {inside}");
    small(&inside, &format!("{after}\nobjective G true;"))
}

/// What each error points at, and its words.
fn found(inside: &str, after: &str) -> Vec<(String, String)> {
    let text = with_arrays(inside, after);
    errors(&text).iter().map(|error| (text[error.span.clone()].to_owned(), error.full_message())).collect()
}

#[track_caller]
fn only(inside: &str, after: &str, place: &str, words: &str) {
    let errors = found(inside, after);
    assert!(errors.len() == 1 && errors[0].0 == place && errors[0].1.contains(words), "{inside} {after}: {errors:?}");
}

#[test]
fn a_mistake_in_a_command_gets_one_error_at_its_place() {
    for (inside, place, words) in [
        ("[go] a = 1 -> true;", "a", "`a` is an array, and needs an index here; take one entry, as in `a[1]`"),
        ("[go] g[1] -> true;", "g[1]", "`g` takes 2 indices, not 1"),
        ("[go] a[1, 1] = 0 -> true;", "a[1, 1]", "`a` takes 1 index, not 2"),
        ("[go] x[1] = 0 -> true;", "x[1]", "`x` is no array"),
        ("[go] a[b] = 0 -> true;", "b", "an index must be an `int`"),
        ("[go] a(1) = 0 -> true;", "a", "square brackets"),
        ("[go] g[1][2] -> true;", "][", "one pair of brackets"),
        ("[go] true -> (a' = 1);", "a", "is set entry by entry"),
        ("[go] true -> (x[1]' = 1);", "x[1]", "`x` is no array"),
        ("[go] true -> (a'[1] = 1);", "[", "the `'` stands after the indices"),
        ("[go] true -> (a[1] = 1);", "a[1]", "the next value is `a[1]'`"),
        ("[go] true -> (a[1]' = true);", "true", "the next value of `a[1]` must be an `int`"),
        ("[go] true -> forall(i in 1..2 : (x' = i));", "x' = i", "`x` is set twice"),
        ("[go] count(a) = 0 -> true;", "count", "`count` needs a loop"),
        ("[go] count(i in 1..2 : a[i]) = 0 -> true;", "a[i]", "the condition of `count` must be a `bool`"),
        ("[go] sum(i in 1..2 : g[i, i]) = 0 -> true;", "g[i, i]", "`count` tells how often"),
        ("[go] forall(i in 1..x : b) -> true;", "x", "a bound of a loop must be constant"),
        ("[go] forall(i in 1..0 : nope) -> true;", "nope", "unknown name"),
        ("[go] forall(i in 1..2 : b) & i = 1 -> true;", "i", "unknown name"),
        ("[go] forall(i in 1..2, i in 1..2 : b) -> true;", "i", "already has a variable `i`"),
        ("[go] exist(i in 1..2 : b) -> true;", "exist", "`exists`"),
        ("[go] forall(i in 1..2) -> true;", ")", "a `:` stands between"),
        ("for i in 1..2 if i < x [go] true -> true;", "i < x", "a filter must be constant"),
        ("for w in array[1..2] of bool if w[1] & b [go] true -> true;", "w[1] & b", "a filter must be constant"),
        ("for w in array[1..2] of [0..1] if w[w[1]] = 0 [go] true -> true;", "w[w[1]] = 0", "the index 0 is outside"),
        ("for w in array[1..2] of {1, true} [go] true -> true;", "w in array[1..2] of {1, true}", "have one type"),
        ("[go] true -> forall(i in 1..2 : i = x => (a[i]' = 1));", "i = x =>", "put it into the value"),
        ("[go] true -> forall(i in 1..2 if i != x : (a[i]' = 1));", "i != x", "test the state inside"),
        ("[go] true -> forall(i in 1..2 : a[i]' = 1);", "a[i]' = 1", "write `(a[i]' = 1)`"),
        ("[go] true -> for i in 1..2 (a[i]' = 1);", "for", "`forall` repeats an update"),
        ("for i in 1..2 [go(i)] true -> true; [stop] i = 1 -> true;", "i", "a `for` covers one command"),
        ("[go] exists(v in a : v = 1) -> true;", "a", "go through its indices"),
        ("[go] exists(i, j in 1..2 : g[i, j]) -> true;", "in", "has its own `in`"),
        ("[go] forall i in 1..2 : a[i] = 0 -> true;", "i", "a quantifier has brackets"),
        ("[go] a = {1, 2} -> true;", "{", "entry by entry"),
        ("c : bool[3];", "[", "an array is `a : array[1..3] of bool;`"),
        ("c : array[1..2] of [0..3] init [1, 2];", "[", "are in braces"),
        ("c : array[1..2] of [0..3] init {1, any};", "any", "stands alone after `init`"),
        ("[go(a)] true -> true;", "a", "an argument of a label must be constant"),
        ("c : array[3] of bool;", "]", "a range of indices for each dimension"),
        ("c : array[1..3] bool;", "bool", "expected `of`"),
        ("c : array[1..2] of array[1..2] of bool;", "array", "all dimensions at once"),
        ("c : array[2..1] of bool;", "2..1", "the range of an index of `c` is empty"),
        ("c : array[1..a[1]] of bool;", "a[1]", "must be constant"),
        ("c : array[1..2] of [0..3] init {1, 4};", "4", "outside the range 0..3"),
        ("c : [0..3] init {1};", "{1}", "no braces"),
    ] {
        only(inside, "", place, words);
    }
}

#[test]
fn so_does_one_in_a_declaration() {
    for (after, place, words) in [
        ("const array[1..3] of int T = {1, 2};", "{1, 2}", "the braces must hold 3, not 2"),
        ("const array[1..2, 1..2] of int T = {{1, 2}, 3};", "3", "needs braces here"),
        ("const array[1..1] of int T = {{1}};", "{1}", "no braces"),
        ("const array[1..2] of int T = {1, 0.5};", "0.5", "an entry of `T` must be an `int`"),
        ("const array[1..1] of int T = {x};", "x", "must be constant"),
        ("const array[1..1] of int T = {T[1]};", "T", "`T` is defined in terms of itself"),
        ("const array[1..1] of T = {1};", "T", "a table is declared as in"),
        ("const array[1..1] of int T = {1}; const C = T[2];", "T[2]", "the index 2 is outside the range 1..1 of `T`"),
        ("const C = min(i in 1..0 : i);", "min(i in 1..0 : i)", "no values to pick from"),
        (
            "formula f(i, j) = i + j; const C = f(1);",
            "f(1)",
            "`f` takes 2 arguments, not 1; it is defined as `f(i, j)`",
        ),
        ("formula f(i) = i; const C = f;", "f", "`f` takes 1 argument, not 0"),
        ("formula f(i) = i; const C = f[1];", "f", "with round brackets"),
        ("const int T[3];", "[", "a table `const array"),
        ("for i in 1..2 observable \"o\" = a[i];", "observable", "list that under `observables`"),
        ("formula f = 1; const C = f(1);", "f", "takes no arguments"),
        ("formula near(i) = i; const C = nears(1);", "nears", "`near`"),
        ("formula f(i, i) = i;", "i", "already has a parameter"),
        ("formula f(int i) = i; const C = f(1);", "i", "with no type"),
        ("formula f(i) = i + nope;", "nope", "unknown name"),
        ("formula f(i) = i = 0 ? 1 : f(i - 1);", "f(i - 1)", "the formula `f` calls itself"),
        ("observable \"all\" = a;", "a", "needs an index"),
        ("observables a[3] endobservables", "a[3]", "the index 3 is outside"),
        ("observables a[x] endobservables", "a[x]", "must be constant"),
    ] {
        only("", after, place, words);
    }
}

#[test]
fn an_error_inside_a_formula_is_shown_there_and_at_its_call() {
    let places = |errors: &[(String, String)]| errors.iter().map(|error| error.0.clone()).collect::<Vec<_>>();
    let errors = found("[go] outer(1) & outer(b) -> true;", "formula inner(n) = n > 0; formula outer(m) = inner(m);");
    assert_eq!(places(&errors), ["outer(b)", "n"]);
    assert!(
        errors[0].1.starts_with("in this call of `outer`, each side of a comparison must be a number"),
        "{errors:?}"
    );

    let errors = found("[go] f(1) -> true;", "formula f(i) = h(i); formula h(i) = f(i);");
    assert_eq!(places(&errors), ["f(1)", "f(i)"]);
    assert!(errors[1].1.starts_with("the formula `f` calls itself, through `h`"), "{errors:?}");

    let errors =
        found("[go] x < 3 & next(a, 1) + next(a, x + 1) = 0 -> (x' = x + 1);", "formula next(row, i) = row[i + 0];");
    assert_eq!(places(&errors), ["next(a, x + 1)", "i + 0"]);
    assert!(errors[1].1.starts_with("the index 3 is outside the range 1..2 of `a` in the guard"), "{errors:?}");

    let errors = found("[go] rest(x + 1) < rest(x) -> true;", "formula rest(n) = 1 + (mod(6, n));");
    assert_eq!(places(&errors), ["rest(x)", "mod(6, n)"]);
    let errors = found("[go] true -> (x' = least(0));", "formula least(n) = 1 + min(i in 1..n : i);");
    assert_eq!(places(&errors), ["least(0)", "min(i in 1..n : i)"]);
}

#[test]
fn a_bad_index_or_update_comes_with_a_state_and_a_way_to_it() {
    for (command, place, words) in [
        (
            "[try] x > 0 -> (b' = g[1, x]);",
            "x",
            "the index 3 is outside the range 1..2 of `g` where the command `[try]`",
        ),
        ("[try] x > 0 -> (a[x]' = 1);", "x", "the index 3 is outside the range 1..2 of `a` in an update of"),
        ("[try] x = 3 -> (a[0]' = 1);", "0", "the index 0 is outside"),
        ("[try] x = 3 -> (a[x - 1]' = 4);", "a[x - 1]' = 4", "sets `a[2]` to 4, outside its range 0..3"),
        ("[try] x > 1 -> (a[2]' = 1) & (a[x - 1]' = 1);", "a[2]' = 1", "sets `a[2]` twice in one update"),
        (
            "for i in 1..2 [try] x = 3 -> (a[i]' = 1) & (a[2]' = 1);",
            "a[2]' = 1",
            "(with i=2) of the module `m` sets `a[2]` twice",
        ),
        ("[try] x = 3 -> sum(i in 1..0 : 1 : true);", "[try] x = 3 -> sum(i in 1..0 : 1 : true)", "add up to 0"),
    ] {
        let inside = format!("[up] x < 3 -> (x' = x + 1); {command}");
        only(&inside, "", place, words);
        only(&inside, "", place, "in the state `x=3&b=false&a[1]=0&a[2]=0&g[1,1]=false");
        only(&inside, "", place, "`up` to `x=2`, then `up` to `x=3`");
    }
    // The index of a large array is not crowded out.
    only("c : array[1..99] of bool; y : [0..1]; [go] c[y] -> true;", "", "y", "&y=0&…`");
}

#[test]
fn what_is_never_evaluated_is_no_error() {
    let inside = "for i in 1..3 [go(i)] i < 3 & a[i] >= 0 -> (a[i]' = 1);
        for i in 1..2, j in 1..2 [swap] i != j -> (a[i]' = a[j]) & (a[j]' = a[i]);
        for i in 1..2 [fill] i > 1 -> forall(k in 1..T[i - 1] : (g[k, k]' = true));
        [far] x > 0 => a[x] = 0 -> 0 : (a[9]' = 1) + 1 : true;";
    assert_eq!(warnings(&with_arrays(inside, "const array[1..1] of int T = {2}; draw \"{a[x]}\" at (0, 0);")), [""; 0]);
}

#[test]
fn two_modules_must_not_set_one_entry_in_one_move() {
    let second =
        |index: &str| format!("global c : array[0..1] of bool; module n [go] true -> (c[{index}]' = true); endmodule");
    let first = "[go] true -> (c[min(x, 1)]' = true) & (x' = 0);";
    assert_eq!(warnings(&with_arrays(first, &second("1"))), [""; 0]);
    only(first, &second("0"), "c[0]' = true", "sets `c[0]` in the same move as another module");
}

#[test]
fn the_fixes_keep_the_meaning() {
    for (wrong, right) in
        [("g[1][2]", "g[1, 2]"), ("exist(i in 1..2 : b)", "exists(i in 1..2 : b)"), ("g[1, 2 ", "g[1, 2] ")]
    {
        let text = |guard: &str| with_arrays(&format!("[go] {guard} -> true;"), "");
        assert_eq!(fixed(&text(wrong), &errors(&text(wrong))[0]), text(right));
    }
}

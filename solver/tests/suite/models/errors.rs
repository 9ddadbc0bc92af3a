use alpaga::parse;

use super::support::*;

const GOAL: &str = "objective F x = 3;";

/// Checks that there is one error, where it points and what it says. A fix must mend it.
#[track_caller]
fn one(text: &str, place: &str, words: &str) {
    let errors = errors(text);
    assert_eq!(errors.len(), 1, "{errors:#?}\n{text}");
    assert!(errors[0].full_message().contains(words), "{}\n{text}", errors[0]);
    assert_eq!(&text[errors[0].span.clone()], place, "{}", errors[0]);
}

#[track_caller]
fn mended(text: &str, place: &str, words: &str) {
    one(text, place, words);
    let text = fixed(text, &errors(text)[0]);
    parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
}

#[test]
fn slips_in_a_module_have_a_fix_that_mends_them() {
    for (inside, place, words) in [
        ("[go] x < 3 -> (x = x + 1);", "x", "`x'`"),
        ("[go] x < 3 -> (x' = x + 1)\n[stop] true -> true;", ")", "`;` is missing"),
        ("y : [0..1]\nz : bool;", "]", "`;` is missing"),
        ("[go] x < 3 -> x' = x + 1;", "x' = x + 1", "needs brackets"),
        ("[go] x < 3 (x' = 1);", "(", "expected `->`"),
        ("[go] b (x' = 1);", "(", "expected `->`"),
        ("[go] x == 1 -> true;", "==", "writes `=`"),
        ("[go] b && b -> true;", "&&", "writes `&`"),
        ("[go] b → true;", "→", "writes `->`"),
        ("[go] true -> (x’ = 1);", "’", "writes `'`"),
        ("[go] (x < 3 -> true;", "->", "expected `)`"),
        ("[go true -> true;", "true", "expected `]`"),
        ("[go] true -> 0.5 (x' = 1) + 0.5 : true;", "(", "expected `:`"),
        ("[go] true -> (x' = 1) (b' = true);", "(", "expected `&`"),
        ("# a remark\n[go] true -> true;", "#", "writes `//`"),
        ("speed : [0..1];\n[go] sped = 0 -> true;", "sped", "did you mean `speed`?"),
        ("speed : [0..1];\n[go] true -> (Speed' = 1);", "Speed", "did you mean `speed`?"),
        ("[go] True -> true;", "True", "did you mean `true`?"),
        ("y : [0..1]; [go] y -> true;", "y", "a guard must be a `bool`, but `y` is an `int`"),
        ("[go] b = 1 -> true;", "b = 1", "cannot be compared"),
        ("[go] true -> (x' = b);", "b", "must be an `int`"),
        ("[go] true -> (x' = x / 2);", "x / 2", "`/` is real division"),
        ("[go] x + b > 0 -> true;", "b", "must be a number"),
        ("[go] flor(x / 2) = 0 -> true;", "flor", "did you mean `floor`?"),
        ("y : [0, 3];", ",", "expected `..`"),
        ("y : boolean;", "boolean", "`bool`"),
        ("y : [0..3] = 1;", "=", "`init`"),
    ] {
        mended(&small(inside, GOAL), place, words);
    }
}

#[test]
fn slips_outside_modules_have_a_fix_that_mends_them() {
    for (after, place, words) in [
        ("const h = 5 / 2;", "5 / 2", "is 2.5; `/` is real division; round it with `floor`"),
        ("y : bool;", "y", "`global`"),
        ("fromula f = b;", "fromula", "did you mean `formula`?"),
        ("pomdp", "pomdp", "already has the type `pomdp`"),
        ("label \"done\" = b;\nformula f = done;", "done", "double quotes"),
        ("label \"done\" = b;\nformula f = \"dnoe\";", "\"dnoe\"", "did you mean `\"done\"`?"),
        ("formula f = \"b\";", "\"b\"", "needs no quotes"),
        ("observables x", "objective", "`endobservables`"),
        ("module n y : bool;", "objective", "`endmodule`"),
        ("module n y : bool; endmodul", "endmodul", "`endmodule`"),
        ("modul n y : bool; endmodule", "modul", "did you mean `module`?"),
        ("module n = lmap [z = y] endmodule\nmodule lamp z : bool; endmodule", "lmap", "unknown module"),
    ] {
        mended(&small("", &format!("{after}\n{GOAL}")), place, words);
    }
    mended(&small("", "label \"goal\" = b;"), "", "its labels are `\"goal\"`");
    mended(&small("", "F x = 3;"), "F", "starts with `objective`");
    mended(&small("", "P=? [ F b ]"), "P=?", "names no strategy");
}

#[test]
fn other_mistakes_are_named() {
    for (inside, after, place, words) in [
        ("x : bool;", "", "x", "also the name of a variable"),
        ("y : [3..1];", "", "3..1", "is empty"),
        ("y : [0..x];", "", "x", "must be constant"),
        ("y : [0..1] init 2;", "", "2", "outside the range 0..1"),
        ("y : {up, down}; z : {down, up2};", "", "down", "same position"),
        ("[go] true -> (x' = 1) & (x' = 2);", "", "x' = 2", "set twice"),
        ("[go] true -> (N' = 1);", "const N = 1;", "N", "is a constant"),
        ("for i in 1..2 [go] true -> (i' = 1);", "", "i", "loop variable"),
        ("for i in 1..2, i in 1..2 [go] true -> true;", "", "i", "already has a variable"),
        ("for i in 1..x [go] true -> true;", "", "x", "must be constant"),
        ("for i in 1..0 [go] nothing -> true;", "", "nothing", "unknown name"),
        ("for i in 1..9 [go] i > nothing -> true;", "", "nothing", "unknown name"),
        ("for i in 1..2 [go] f -> true;", "formula f = i > 0;", "i", "does not see the variables of a `for`"),
        ("[go(x)] true -> true;", "", "x", "must be constant"),
        ("[go] (b ? 1 : true) -> true;", "", "b ? 1 : true", "differ in type"),
        ("[go] mod(x) = 0 -> true;", "", "mod(x)", "takes 2 arguments, not 1"),
        ("[go] sqrt(x) = 0 -> true;", "", "sqrt", "pow(x, 0.5)"),
        ("[go] x' = 1 -> true;", "", "'", "only the left side"),
        ("const N = 1;", "", "const", "outside the module"),
        ("", "[go] true -> true;", "[", "between `module NAME` and `endmodule`"),
        ("", "module n [go] true -> (x' = 1); endmodule", "x", "belongs to the module `m`"),
        ("", "module m y : bool; endmodule", "m", "already a module"),
        ("", "module n = m [x = y] endmodule", "n", "does not rename the variable `b`"),
        ("", "module n = m [x = y, b = c, x = y] endmodule", "x", "renamed twice"),
        ("", "module n = n [x = y] endmodule", "n", "copy of itself"),
        ("", "formula f = !g; formula g = f;", "f", "`f` is defined in terms of itself, through `g`"),
        ("", "const c = c + 1;", "c", "in terms of itself"),
        ("", "const c = mod(1, 0);", "mod(1, 0)", "divides by 0"),
        ("", "const c = 2 ^ -1;", "2 ^ -1", "negative power"),
        ("", "const c = 3 ^ 40;", "3 ^ 40", "overflows"),
        ("", "const c = 99999999999999999999;", "99999999999999999999", "overflows"),
        ("", "const float c = 0.5;", "float", "`double`"),
        ("", "label \"a\" = b; label \"a\" = b;", "\"a\"", "already a label"),
        ("", "label \"a\" = x + 1;", "x + 1", "a label must be a `bool`"),
        ("", "label \"a = b;", "\"a = b;", "no closing `\"`"),
        ("", "formula f = b; observables f endobservables", "f", "only variables"),
        ("", "init x > 3 endinit", "x > 3", "no state is initial"),
        ("", "init b endinit init !b endinit", "init", "already has an `init"),
        ("", "draw \"{fuel}\" at (x, 1);", "fuel", "unknown name"),
        ("", "draw \"a\" at (b, 1);", "b", "a place on the board"),
        ("", "const int N;\nobservable \"far\" = x > N;", "N", "`--const N=3`"),
        ("", "global g : bool init true;\ninit x = 0 endinit", "init true", "`init … endinit`"),
        ("", "game", "game", "already has the type `pomdp`"),
        ("", "objective G b;", "objective F x = 3;", "already has an objective"),
    ] {
        one(&small(inside, &format!("{after}\n{GOAL}")), place, words);
    }
    one(&small("", "Pmax=? [ F b ]\nRmin=? [ /* F b ]\nobservables x endobservables"), "/*", "no closing `*/`");
    one(&small("", "objective x = 3;"), "x = 3", "says nothing about the course");
    one("pomdp\nconst N = 1;", "", "no module");
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for kind in ["dtmc", "ctmc", "pta", "popta", "smg", "csg"] {
        one(&small("c : clock;", "").replace("pomdp", kind), kind, &format!("type `{kind}` is not supported; "));
    }
    one(&small("c : clock;", GOAL), "clock", "not supported");
    one(&small("invariant x < 3 endinvariant", GOAL), "invariant", "clocks");
    one(&small("[] b -> [0.1, 0.2] : true + [0.8, 0.9] : (x' = 1);", GOAL), "[", "interval probabilities");
    one(&small("", &format!("system m ||| m endsystem\n{GOAL}")), "system", "`system … endsystem`");
    for (property, place, words) in [
        ("Rmax=? [ S ]", "S", "a long-run average"),
        ("Rmax=? [ I=3 ]", "I", "at one instant"),
        ("Rmax=? [ C ]", "C", "`C` alone"),
        ("Pmax=? [ F P>0.5 [ F b ] ]", "P", "nested operator `P`"),
        ("Pmax=? [ F b {x = 1} ]", "{", "filter"),
        ("Pmax=? [ F b ] + 1", "+", "more after its `]`"),
        ("S=? [ b ]", "S=?", "operator `S`"),
    ] {
        one(&small("", property), place, words);
    }
}

#[test]
fn all_static_errors_come_in_one_pass() {
    let inside = "y : [0..;\n[a] x + -> true;\n[b] y > 0 & z -> (x' = 1)\n[c] x -> (b = true);";
    let lines: Vec<_> = errors(&small(inside, "const N = ;\nformula f = N + q;\nobjective F \"far\";"))
        .iter()
        .map(|error| error.line)
        .collect();
    assert_eq!(lines, [5, 6, 7, 7, 8, 8, 10, 11, 12]);
}

#[test]
fn an_error_in_a_state_shows_it_and_a_shortest_way_there() {
    let slow = "[slow] x < 2 -> (x' = x + 1);\n[jump] x = 0 & b -> (x' = 2);\n[flip] x = 0 -> (b' = !b);\n";
    for (command, place, words) in [
        (
            "[go] x = 2 & b -> (x' = x + 2);",
            "x' = x + 2",
            "the command `[go]` of the module `m` sets `x` to 4, outside its range 0..3",
        ),
        ("for i in 1..2 [go] x = 2 & b -> (x' = x + i);", "x' = x + i", "`[go]` (with i=2)"),
        ("[] x = 2 & b -> (x' = mod(1, x - 2));", "x' = mod(1, x - 2)", "`mod` divides by 0 where the command `[]`"),
        ("[] b & mod(1, 2 - x) = 5 -> true;", "[] b & mod(1, 2 - x) = 5 -> true", "in the guard"),
        ("[] x = 2 & b -> (b' = x ^ 60 > 0);", "b' = x ^ 60 > 0", "overflows"),
        ("[] x = 2 & b -> (x' = floor(1 / (x - 2)));", "x' = floor(1 / (x - 2))", "no finite number"),
        (
            "[] b -> 0.7 : true + 0.3 - floor(x / 2) / 10 : true;",
            "[] b -> 0.7 : true + 0.3 - floor(x / 2) / 10 : true",
            "add up to 0.9, not 1",
        ),
        ("[] b -> 1 - x : true + x : true;", "[] b -> 1 - x : true + x : true", "negative probability -1"),
    ] {
        let text = small(&format!("{slow}{command}"), "objective G true;");
        one(&text, place, words);
        one(
            &text,
            place,
            "in the state `x=2&b=true`; a shortest way there starts in `x=0&b=false`: `flip` to `b=true`, then `jump` to `x=2`",
        );
    }
    assert!(parse(&small("[go] b -> 2 : (x' = mod(9, 0));", "objective G true;")).is_ok());
    one(
        &small("y : [0..99]; [go] true -> (y' = y + 1);", GOAL),
        "y' = y + 1",
        "`y=6`, then 87 more steps, then `go` to `y=94`",
    );
    one(&small("y : int init 1; [go] true -> (y' = 2 * y);", GOAL), "y' = 2 * y", "overflow");
    one(&small("", "observable \"o\" = mod(1, x);\nobjective F b;"), "mod(1, x)", "that is an initial state");
    one(&small("", "objective parity x - 1;"), "x - 1", "this is -1");
    let clash = "global g : [0..2];\nmodule n [go] true -> (g' = 2); endmodule\nobjective F b;";
    one(&small("[go] true -> (g' = 1);", clash), "g' = 2", "in the same move as another module");
}

#[test]
fn a_mistake_in_an_option_names_the_option() {
    for (constants, objective, words) in [
        ("TOP=2,TPO=3", "F full", "`--const` gives `TPO`, but the model has no such constant; did you mean `TOP`?"),
        ("TOP=2.5", "F full", "in `--const TOP=2.5`: the constant `TOP` must be an `int`"),
        ("TOP=", "F full", "in `--const TOP=`: expected an expression"),
        ("TOP=2", "F ful", "in `--objective F ful`: unknown name `ful`; did you mean `full`?"),
        ("TOP=2", "F full )", "in `--objective F full )`: expected an operator"),
        ("TOP=2", "", "in `--objective `: expected an expression"),
    ] {
        let error = read_with(LAMP, constants, objective).unwrap_err();
        assert!(
            matches!(&error.diagnostics[..], [only] if only.full_message().starts_with(words) && only.fix.is_none()),
            "{error}"
        );
    }
}

#[test]
fn warnings_tell_what_is_probably_not_meant() {
    assert_eq!(warnings(FOX), [""; 0]);
    let only = |inside: &str, after: &str, words: &str| {
        let found = warnings(&small(&format!("[go] true -> (x' = min(x + 1, 3));\n{inside}"), after));
        assert!(
            found.len() == usize::from(!words.is_empty()) && found.iter().all(|one| one.contains(words)),
            "{found:?}"
        );
    };
    only("[stop] b -> true;", GOAL, "never enabled before the play ends; its guard holds in no state");
    only("[c] x > 0 -> true;", GOAL, "`c` is enabled in `x=1&b=false` but not in `x=0&b=false`");
    only(&"[stop] b -> true;".repeat(9), GOAL, "nor are 8 more");
    only("", "objective F b;", "the target is never reached: `b` holds in no state");
    only("", "objective G F b;", "`b` holds in no state");
    only("[done] x = 3 -> true;\n[extra] EXTRA -> true;", "const bool EXTRA = false;\nobjective F x = 3;", "");
    only("", "Pmax=? [ F x = 1 ]\nPmax=? [ F x = 2 ]", "the strategy is for `Pmax=? [ F x = 1 ]`");
    assert!(
        warnings(&small("", "observables x endobservables objective G true;").replace("pomdp", "mdp"))[0]
            .contains("hide nothing")
    );
    assert!(
        warnings(&small("[c] b -> true;", "module n [c] !b -> true; endmodule objective G true;"))[0]
            .contains("in the module `n`")
    );
}

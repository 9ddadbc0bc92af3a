use alpaga::driver::{Failure, Run, Settings};
use alpaga::language::Format;
use alpaga::{Monitor, Progress, Stop, parse};

use super::support::*;
use crate::support::game;

/// With a quarter of the stack that WebAssembly has.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[track_caller]
fn refused(inside: &str, after: &str, words: &str) {
    let text = small(inside, &format!("{after}\nobjective G true;"));
    let error = parse(&text).unwrap_err();
    assert!(error.over_limit && error.errors().count() == 1 && error.to_string().contains(words), "{error}");
    alpaga::model::outline(&text);
}

#[test]
fn what_would_never_end_is_refused_as_past_a_limit() {
    on_a_small_stack(|| {
        let doubling = joined(60, "\n", |at| format!("formula f{} = f{at} + f{at};", at + 1));
        refused(
            "[] f60 > 0 -> true;",
            &format!("formula f0 = x;\n{doubling}"),
            "more terms than the limit of 20,000,000",
        );
        refused(
            &format!("[] {}b{} -> true;", "(".repeat(100_000), ")".repeat(100_000)),
            "",
            "nested deeper than the limit of 50,000",
        );
        refused("for i in 1..1000000000 [go] true -> true;", "", "more values than the limit of 1,000,000");
        refused("", "for i in 1..1000000000 draw \"a\" at (i, 1);", "more values than the limit of 1,000,000");
        refused("n : int; [go] true -> (n' = n + 1);", "", "limit of 1,000,000; `n` varies the most");
        refused("n : int init any;", "", "more states than the limit of 1,000,000");
        refused(
            "for i in 1..2000 [go(i)] true -> true; for j in 1..2000 [*] true -> true;",
            "",
            "more commands than the limit",
        );
        let coins = joined(40, "\n", |at| format!("module c{at} [go] true -> 0.5 : true + 0.5 : true; endmodule"));
        refused("", &coins, "more transitions than the limit of 40,000,000");
    });
}

#[test]
fn the_limit_of_states_names_the_variables_that_multiply() {
    let lamps = joined(15, "\n", |at| format!("lamp{at} : bool init any;"));
    let text = small(&format!("n : [0..40] init any;\n{lamps}"), "objective G true;");
    let error = &alpaga::parse(&text).unwrap_err().diagnostics[0];
    let help = "the values of 16 variables multiply: 15 Booleans (`lamp0`, `lamp1`, `lamp2`, …), `n` from 0 to ";
    assert!(error.full_message().contains(help) && text[error.span.clone()] == *"lamp0", "{error}");
    // A wide range of which few values occur is not to blame.
    let grid = "far : [0..9000000]; u : [1..700] init any; v : [1..900] init any; [] true -> (far' = 9000000);";
    refused(grid, "", "multiply: `v` from 1 to 900, `u` from 1 to 700, `far` with two values");
}

#[test]
fn what_for_and_the_search_for_initial_states_may_cost_is_limited() {
    refused(
        "for i in 1..999999, j in 1..999999, k in 1..0 [go] true -> true;",
        "",
        "more terms than the limit of 20,000,000",
    );
    let sum = joined(200, " + ", |at| format!("mod(n, {})", at + 2));
    refused("n : int;", &format!("init mod({sum}, 2) * 2 = 1 endinit"), "limit of 200,000,000 steps");
}

#[test]
fn long_and_deep_expressions_need_no_stack() {
    on_a_small_stack(|| {
        const COUNT: usize = 40_000;
        let chain = joined(COUNT, "\n", |at| format!("formula f{} = !f{at}; const c{at} = c{} + 1;", at + 1, at + 1));
        for (guard, after) in [
            (joined(COUNT, " + ", |_| "x".into()) + " = 0", String::new()),
            (joined(COUNT, " | ", |at| format!("x = {}", at * 4)), String::new()),
            (joined(COUNT, " => ", |at| format!("x < {}", at + 2)) + " => x = 0", String::new()),
            (
                joined(COUNT, "", |at| format!("x = {} ? false : (", at + 1)) + "true" + &")".repeat(COUNT),
                String::new(),
            ),
            (
                joined(COUNT / 2, "", |at| format!("(x < {} & (b | ", at + 1)) + "true" + &")".repeat(COUNT),
                String::new(),
            ),
            ("!!".repeat(COUNT) + "x = 0", String::new()),
            (format!("f{COUNT} & c0 > 0"), format!("formula f0 = x = 0; const c{COUNT} = 0;\n{chain}")),
        ] {
            let text = small(&format!("[go] {guard} -> (x' = x + 1);"), &format!("{after}\nobjective G true;"));
            assert_eq!(game(&text).states().len(), 2, "{guard:.60}");
            assert!(Format::Model.tidy(&text).is_ok() && !Format::Model.highlight(&text).is_empty());
        }
    });
}

/// Counts the polls, each of which stands for a fixed amount of work, and cancels after so many.
struct Polls(u32, u32);

impl Monitor for Polls {
    fn poll(&mut self, _: &Progress) -> Result<(), Stop> {
        self.0 += 1;
        if self.0 > self.1 { Err(Stop::Cancelled) } else { Ok(()) }
    }
}

#[test]
fn the_work_on_a_generated_model_grows_with_the_game() {
    let work = |side: usize| {
        let (count, test) = (side * side, |at: usize| format!("u = {} & v = {}", at / side, at % side));
        let set = |at: usize| format!("(u' = {}) & (v' = {})", at % count / side, at % side);
        let commands = joined(count, "\n", |at| {
            format!("[a] {0} -> {1};\n[own{at}] {0} -> {2};", test(at), set(at + 1), set(at * 7))
        });
        let text = format!(
            "pomdp module all [*] true -> true; endmodule module m u : [0..{side}]; v : [0..{side}];\n{commands}\nendmodule
             label \"even\" = {};\nobservable \"third\" = {} : 0;\nobjective G F \"even\"; observable \"even\" = \"even\";",
            joined(count / 2, " | ", |at| test(2 * at)),
            joined(count / 3, " : ", |at| format!("{} ? {}", test(3 * at), at % 5)),
        );
        let mut polls = Polls(0, u32::MAX);
        assert_eq!(Run::read(&text, &Settings::default(), &mut polls).unwrap().game.states().len(), count);
        polls.0
    };
    let (little, much) = (work(40), work(120));
    assert!(little > 5 && much < 11 * little, "{little} and {much}");
}

#[test]
fn building_can_be_cancelled_and_keeps_to_the_memory_budget() {
    let text = small("n : [0..900000]; [go] n < 900000 -> (n' = n + 1);", "objective G true;");
    let mut settings = Settings::default();
    let stop = |settings: &Settings, polls| match Run::read(&text, settings, &mut Polls(0, polls)) {
        Err(Failure::Stopped(stop)) => stop,
        _ => panic!("it was not stopped"),
    };
    assert_eq!(stop(&settings, 3), Stop::Cancelled);
    settings.memory_mib = 4;
    assert_eq!(stop(&settings, u32::MAX), Stop::Memory { mib: 4 });
}

#[test]
fn a_million_states_are_built() {
    assert_eq!(game(&small("n : [1..1000000] init any;", "objective G true;")).states().len(), 1_000_000);
    refused("n : [0..1000000] init any;", "", "limit of 1,000,000");
}

#[test]
fn arrays_and_their_loops_have_limits() {
    on_a_small_stack(|| {
        let entries = "has more entries than the limit of 100,000";
        refused("a : array[1..100000, 1..100000] of bool;", "", entries);
        refused("a : array[1 - 2 ^ 52..2 ^ 52, 0..2 ^ 52] of bool;", "", entries);
        refused("for a in array[1..100000, 1..100000] of bool [go] true -> true;", "", entries);
        refused("", "const array[1..100000, 1..100000] of int T = {{1}};", entries);
        refused("a : array[1..60000] of bool; c : array[1..60000] of bool;", "", "have more entries than the limit");
        refused(&format!("a : array[{}] of bool;", joined(9, ", ", |_| "1..1".into())), "", "more dimensions");
        refused(
            "for a in array[1..100] of [1..6] [go(a)] true -> true;",
            "",
            "more arrays than the limit of 1,000,000",
        );
        refused("a : array[1..300, 1..300] of bool init any;", "", "1,000,000; 90,000 entries of `a` may each start");
        refused(
            "a : array[1..22] of bool;",
            "init a[1] & !a[2] endinit",
            "20 entries of `a` may each start at any value, since",
        );
        refused("[go] exists(i in 1..1000000000 : x = i) -> true;", "", "more values than the limit of 1,000,000");

        let nested = |open: &str, inside: &str, close: &str| format!("{}{inside}{}", open.repeat(99), close.repeat(99));
        let depth = "than the limit of 32";
        refused(&format!("[go] x = {} -> true;", nested("sum(i in 1..", "1", " : 1)")), "", depth);
        refused(&format!("[go] true -> {};", nested("forall(i in 1..1 : ", "(x' = 1)", ")")), "", depth);
        let chain = joined(99, "\n", |at| format!("formula f{} = sum(i in 1..f{at} : 1);", at + 1));
        refused("[go] f99 = x -> true;", &format!("formula f0 = 1;\n{chain}"), depth);
    });
}

#[test]
fn what_quantifiers_calls_and_filters_may_cost_is_limited() {
    let terms = "more terms than the limit of 20,000,000";
    refused("[go] sum(i in 1..99999, j in 1..99999 : 1) = x -> true;", "", terms);
    let doubling = joined(60, "\n", |at| format!("formula f{}(n) = f{at}(n) + f{at}(n);", at + 1));
    refused("[go] f60(x) = 0 -> true;", &format!("formula f0(n) = n;\n{doubling}"), terms);
    let filter = "mod(sum(i in 1..60 : a[i]), 2) * 2 = 1";
    refused(&format!("for a in array[1..60] of [0..1] if {filter} [go] true -> true;"), "", "limit of 200,000,000");
}

#[test]
fn deep_quantifiers_calls_and_indices_need_no_stack() {
    on_a_small_stack(|| {
        let deep = |open: &str, close: &str| format!("{}x{}", open.repeat(20_000), close.repeat(20_000));
        let chain = joined(20_000, "\n", |at| format!("formula f{}(n) = f{at}(n);", at + 1));
        let after =
            format!("formula f0(n) = n;\n{chain}\nconst array[0..3] of int T = {{1, 0, 2, 3}};\nobjective G true;");
        for value in [deep("sum(i in 1..1 : ", ")"), deep("T[", "]"), deep("f0(", ")"), "f20000(x)".into()] {
            assert_eq!(game(&small(&format!("[go] true -> (x' = 1 - {value});"), &after)).states().len(), 2);
        }
    });
}

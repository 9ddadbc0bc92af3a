//! Models that are too large, or too absurd, to keep as files.

use std::fmt::Write;

/// About 3 MB, as a tool would write it: a command for each state and action, and labels of thousands of terms.
pub fn listing() -> String {
    const STATES: u32 = 14_000;
    let mut text = format!("pomdp\nobservables o endobservables\nmodule m\ns : [0..{STATES}];\no : [0..99];\n");
    let mut rng = fastrand::Rng::with_seed(1);
    for (state, action) in (0..STATES).flat_map(|state| ["a", "b", "c"].map(|action| (state, action))) {
        let [far, next] = [rng.u32(..STATES), (state + 1) % STATES].map(|to| format!("(s'={to})&(o'={})", to % 100));
        _ = writeln!(text, "[{action}] s={state} -> 0.5:{far} + 0.5:{next};");
    }
    let any =
        |holds: fn(&u32) -> bool| (0..STATES).filter(holds).map(|s| format!("s={s}")).collect::<Vec<_>>().join(" | ");
    let (safe, goal) = (any(|state| state % 97 != 5), any(|state| state % 7 == 6));
    text + &format!("endmodule\nlabel \"notbad\" = {safe};\nlabel \"goal\" = {goal};\n")
}

/// `codebreaker.gim` with 4 pegs, as it has to be written without arrays, quantifiers or parameters.
pub fn codebreaker_written_out() -> String {
    let each = |count: u32, between: &str, part: &dyn Fn(u32) -> String| {
        (1..=count).map(part).collect::<Vec<_>>().join(between)
    };
    let count = |test: &dyn Fn(u32) -> String| each(4, " + ", &|peg| format!("({} ? 1 : 0)", test(peg)));
    let in_place = count(&|peg| format!("s{peg} = g{peg}"));
    let occurs = |row: char, colour: u32| count(&|peg| format!("{row}{peg} = {colour}"));
    let in_common = each(6, " + ", &|colour| format!("min({}, {})", occurs('s', colour), occurs('g', colour)));
    format!(
        "game\nobservables hits, misplaced endobservables\nmodule codemaker\n{}\nhits : [0..4];\nmisplaced : [0..4];\n\
         for {} [guess({})] true -> (hits' = {in_place}) & (misplaced' = {in_common} - ({in_place}));\nendmodule\n",
        each(4, "\n", &|peg| format!("s{peg} : [1..6] init any;")),
        each(4, ", ", &|peg| format!("g{peg} in 1..6")),
        each(4, ", ", &|peg| format!("g{peg}")),
    )
}

/// Texts that must be refused at a limit, each with its name.
pub fn absurd() -> [(&'static str, String); 7] {
    let model = |before: &str, body: &str| format!("mdp\n{before}\nmodule m\n{body}\nendmodule\nobjective G true;\n");
    let doubling: String = (1..=60).map(|n| format!("formula f{n} = f{0} + f{0};\n", n - 1)).collect();
    let brackets = format!("x : [0..1]; [] {}x = 0{} -> true;", "(".repeat(100_000), ")".repeat(100_000));
    [
        (
            "A formula that doubles 60 times",
            model(&format!("formula f0 = x;\n{doubling}"), "x : [0..1]; [] f60 >= 0 -> true;"),
        ),
        ("100,000 nested brackets", model("", &brackets)),
        ("`for i in 1..1000000000`", model("", "x : [0..1]; for i in 1..1000000000 [a] x < i -> true;")),
        ("`array[1..100000, 1..100000]`", model("", "a : array[1..100000, 1..100000] of bool;")),
        ("A loop over 6^100 arrays", model("", "for a in array[1..100] of [1..6] [go(a)] true -> true;")),
        ("A sum of 10^10 terms", model("", "x : [0..1]; [] x < sum(i in 1..100000, j in 1..100000 : 1) -> true;")),
        ("A counter without end", model("", "x : [0..2000000000]; [] true -> (x' = x + 1);")),
    ]
}

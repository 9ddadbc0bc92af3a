//! How formulas are read, and what is said of wrong ones.

use alpaga::Failure;
use alpaga::language::Format;
use alpaga::model::{edit, outline};
use alpaga::unstable::{formula, statements};
use fastrand::Rng;

use super::formulas::objective;
use super::games::{Sketch, run, try_run, wins};

const MODEL: &str = "\
game
const int K = 2;
observer eve sees a, n;
formula sure_of(e) = K(e);
module m
  a : bool init any;
  b : bool;
  c : bool;
  n : array[1..2] of [0..1];
  [go] true -> (b' = a);
endmodule
";

fn read(objective: &str) -> String {
    formula(&run(MODEL, objective, "").game).unwrap()
}

#[test]
fn brackets_may_be_left_out_and_prism_keeps_its_meaning() {
    for (written, meant) in [
        ("F a & b", "F (a & b)"),
        ("F a & F b", "(F a) & (F b)"),
        ("G F a => G F b", "(G F a) => (G F b)"),
        ("GF a -> FG b", "(G F a) => (F G b)"),
        ("G a && !F b || X c", "((G a) & !(F b)) | (X c)"),
        ("F a & b | F c", "(F (a & b)) | (F c)"),
        ("G (a <-> X b)", "G (a <=> (X b))"),
        ("G (a => F b & c)", "G (a => (F (b & c)))"),
        ("a U b & F c", "(a U b) & (F c)"),
        ("a U b U c", "a U (b U c)"),
        ("a R b", "a R b"),
        ("F<=K (a | b)", "F<=2 (a | b)"),
        ("G<K + 1 a & F[1,K] b", "(G<=2 a) & (F[1,2] b)"),
        ("a U>1 b", "a U>=2 b"),
        ("G !K(a) & F K[eve](b)", "(G !K(a)) & (F K[eve](b))"),
        ("F sure_of(a)", "F K(a)"),
        ("forall(i in 1..K : F n[i] = 1)", "(F (n[1] = 1)) & (F (n[2] = 1))"),
        ("exists(i in 1..0 : G a U b) | X a", "false | (X a)"),
        ("G a & parity n[1]", "(G a) & (parity n[1])"),
        ("Pmax=? [ X knows(n, a) ]", "X knows(n, a)"),
    ] {
        assert_eq!(read(written), meant, "{written}");
    }
}

#[test]
fn the_bracketed_formula_reads_as_itself_and_the_formatter_keeps_it() {
    let rng = &mut Rng::with_seed(9);
    let text = Sketch::random(rng).text();
    for _ in 0..400 {
        let bracketed = formula(&run(&text, objective(rng, 4, 4, true), "").game).unwrap();
        let again = run(&format!("{text}objective {bracketed};"), "", "");
        // A run of conditions under one operator is read as one condition, which gets brackets of its own.
        let (bare, bracketed) = (bracketed.replace(['(', ')'], ""), formula(&again.game).unwrap());
        assert_eq!(bracketed.replace(['(', ')'], ""), bare);
        assert_eq!(formula(&run(&text, &bracketed, "").game).unwrap(), bracketed);
        assert!(again.warnings.iter().all(|warning| !warning.message.contains("is read as")), "{bracketed}");
        let tidy = Format::Model.tidy(&format!("{text}objective {bracketed};")).unwrap();
        assert_eq!(formula(&run(&tidy, "", "").game).unwrap().replace(' ', ""), bracketed.replace(' ', ""));
    }
}

#[test]
fn what_people_misread_gets_a_warning_whose_fix_keeps_the_meaning() {
    for (written, fixed) in [
        ("F a & (G b)", "F (a & (G b))"),
        ("G a => (F b)", "G (a => (F b))"),
        ("G (a => F b) & c", "G ((a => F b) & c)"),
        ("G (a => b U c)", "G ((a => b) U c)"),
    ] {
        let text = format!("{MODEL}objective {written};");
        let warnings = run(&text, "", "").warnings;
        let fix = warnings.iter().find_map(|warning| warning.fix.as_ref()).unwrap_or_else(|| panic!("{written}"));
        assert_eq!(
            [&text[..fix.span.start], &fix.text, &text[fix.span.end..]].concat(),
            format!("{MODEL}objective {fixed};")
        );
        assert_eq!(read(written), read(fixed));
    }
}

#[test]
fn requirements_are_told_line_by_line() {
    let text = format!(
        "{MODEL}assume a;\nfor i in 1..2 guarantee G (n[i] = 1 => F<=K b);\nguarantee G !K[eve](c);\nguarantee a W knows(n);"
    );
    let lines: Vec<_> = statements(&run(&text, "", "").game)
        .into_iter()
        .map(|line| format!("{}: {}", line.role, line.sentence))
        .collect();
    let expected = [
        "Assume: `a` holds.",
        "Guarantee: Whenever `n[1] = 1` holds, `b` holds within 2 moves.",
        "Guarantee: Whenever `n[2] = 1` holds, `b` holds within 2 moves.",
        "Guarantee: `eve` never knows that `c`.",
        "Guarantee: `a` holds until she knows the value of `n`, or for ever.",
    ];
    assert_eq!(lines, expected);
    assert!(!wins(&text, "F c", ""), "an option replaces them all");
}

#[test]
fn each_mistake_is_named_at_its_place() {
    for (lines, place, words) in [
        ("objective F K(F a);", "F a", "no temporal operator"),
        ("objective F K(n[1]);", "K(n[1])", "takes one condition"),
        ("objective F K[eva](a);", "eva", "unknown observer"),
        ("objective (F a) = b;", "(F a)", "has no value in a state"),
        ("objective G count(i in 1..2 : K(a)) = 1;", "K(a)", "has no value in a state"),
        ("label \"sure\" = K(a); objective F a;", "K(a)", "has no value in a state"),
        ("objective F<=n[1] a;", "n[1]", "must be constant"),
        ("objective F[3,1] a;", "3,1", "no number of moves"),
        ("objective X<=2 a;", "<=", "no step bound"),
        ("objective X n[1];", "n[1]", "must be a `bool`"),
        ("assume G a;", "assume G a;", "no guarantee"),
        ("objective F a; guarantee F b;", "guarantee F b;", "in place of `objective`"),
        ("guarantee sure F a; guarantee almost F b;", "guarantee almost F b;", "other way of winning"),
        ("guarantee a;", "a", "says nothing about the course"),
        ("observer eve sees b; objective F a;", "eve", "already is an observer"),
        ("observer bob b; objective F a;", "b", "expected `sees`"),
    ] {
        let text = format!("{MODEL}{lines}");
        let Err(Failure::Invalid(error)) = try_run(&text, "", "") else { panic!("{lines}") };
        let found: Vec<_> =
            error.errors().map(|error| (&text[error.span.clone()], error.message.contains(words))).collect();
        assert_eq!(found, [(place, true)], "{error}");
    }
}

#[test]
fn a_fault_counts_only_where_a_play_gets() {
    let counter = "mdp module m x : [0..3]; [up] true -> (x' = x + 1); endmodule";
    assert!(wins(counter, "F x = 1 & F x = 3", ""));
    let error = try_run(counter, "G F x = 1 & F x = 3", "").unwrap_err().to_string();
    assert!(error.contains("sets `x` to 4") && error.contains("in the state `x=3`"), "{error}");
    assert!(try_run(counter, "X X mod(4, 2 - x) = 0", "").unwrap_err().to_string().contains("`x=2`"));
}

#[test]
fn an_absurd_formula_meets_a_limit() {
    let fair = "exists(i in 1..40 : F (n[1] = i & X n[2] = -i))";
    for (objective, words) in [
        ("X ".repeat(101) + "a", "nested deeper than the limit of 100"),
        ("forall(i in 1..5000 : F n[1] = i)".into(), "more operators and conditions than the limit of 4,000"),
        ("F<=100001 a".into(), "more steps than the limit of 100,000"),
        (format!("G F ({fair}) => G F ({fair}) & F c"), "memory budget"),
    ] {
        let failure = try_run(MODEL, &objective, "memory=16").and_then(|mut run| run.verdict(&mut ())).unwrap_err();
        assert!(failure.to_string().contains(words), "{failure}");
    }
}

#[test]
fn other_notations_get_advice() {
    for (formula, advice) in [
        ("[] (a -> <> b)", "`G` for `[]`"),
        ("G (a => ◇ b)", "`F` for `<>` or `◇`"),
        ("AG (a => AF b)", "this is CTL"),
        ("XX a", "a blank between"),
        ("G (b => Y a)", "for the past"),
        ("G (a implies F b)", "writes `=>`"),
        ("F knows a", "takes brackets"),
        ("F[2..3] a", "has a comma"),
    ] {
        let Err(Failure::Invalid(error)) = try_run(&format!("{MODEL}guarantee {formula};"), "", "") else {
            panic!("{formula}")
        };
        assert!(error.errors().next().unwrap().full_message().contains(advice), "{formula}: {error}");
    }
}

#[test]
fn bounds_and_knowledge_are_put_into_words() {
    for (formula, sentence) in [
        ("G<=3 !a", "At once and for 3 moves more, `a` does not hold."),
        ("X X X a", "3 rounds later `a` holds."),
        ("F[1,2] a", "`a` holds within the next 2 rounds."),
        ("G !knows(a, n[1])", "She never knows all the values of `a, n[1]`."),
        ("G (K(a) | K(!a))", "In every round, (she knows that `a`, or she knows that `!a`)."),
    ] {
        assert_eq!(statements(&run(MODEL, formula, "").game)[0].sentence, sentence);
    }
}

#[test]
fn edits_keep_the_requirements() {
    let text = format!("{MODEL}assume G F a;\nfor i in 1..2 guarantee F n[i] = 0;\n");
    assert_eq!(outline(&text).objective.unwrap().text, "assume G F a; for i in 1..2 guarantee F n[i] = 0;");
    let almost = edit::set_winning(&text, true);
    assert_eq!(almost, text.replace("guarantee F", "guarantee almost F"));
    assert!(outline(&almost).objective.unwrap().almost);
    assert_eq!(edit::set_winning(&almost, false), text.replace("guarantee F", "guarantee sure F"));
    let replaced = edit::set_objective(&almost, "F b");
    assert!(
        replaced
            .ends_with("// assume G F a;\n// for i in 1..2 guarantee almost F n[i] = 0;\n\nobjective almost F b;\n"),
        "{replaced}"
    );
    let untidy = format!("{MODEL}guarantee F<=K  (a)&G !K[eve] (b)&(a R  b);\n");
    assert!(Format::Model.tidy(&untidy).unwrap().ends_with("guarantee F<=K (a) & G !K[eve](b) & (a R b);\n"));
}

#[test]
fn the_new_words_are_still_names() {
    let text = "mdp const X = 1; const GF = 2; formula K(e) = e + 1;
        module m assume : bool; guarantee : bool; observer : [0..3]; knows : bool; R : [0..1];
        [go] observer < 3 -> (observer' = observer + X) & (knows' = true); endmodule";
    assert!(wins(text, "F observer = GF & X = 1 & knows & R = 0 & K(R) = 1 & !assume & !guarantee", ""));
}

//! The Büchi automaton of a model's objective: in the Hanoi Omega-Automata format, and for Graphviz.

use super::dot::{HEAD, quoted};
use crate::objective::Requirements;
use crate::objective::automata::{Buchi, Tableau};
use crate::objective::ltl::{Literal, Ltl, Steps};
use crate::report::phrases::put;
use crate::support::budget::{Budget, Stop};
use crate::support::escape::visible;

/// Automata with more edges than this in all are not drawn.
const MOST_DRAWN: usize = 120;

fn automaton(formula: &Ltl, budget: &mut Budget<'_>) -> Result<Buchi, Stop> {
    let mut tableau = Tableau::default();
    Buchi::of(tableau.forms.of(formula), &mut tableau, budget)
}

/// It accepts the plays that meet the objective. Its name is the formula as Spot reads it.
pub fn hoa(requirements: &Requirements, budget: &mut Budget<'_>) -> Result<String, Stop> {
    let mut names = Vec::<String>::new();
    for atom in &requirements.atoms {
        let name = visible(&*atom.text).replace(['"', '\\'], "'");
        names.push(if names.contains(&name) { format!("{name} ({})", names.len()) } else { name });
    }
    let formula = requirements.formula();
    let Buchi { states } = automaton(&formula, budget)?;
    let mut out = format!("HOA: v1\nname: \"{}\"\ntool: \"Alpaga\"\n", for_spot(&formula, &names).replace('"', "\\\""));
    put!(out, "States: {}\n{}AP: {}", states.len(), if states.is_empty() { "" } else { "Start: 0\n" }, names.len());
    names.iter().for_each(|name| put!(out, " \"{name}\""));
    out += "\nacc-name: Buchi\nAcceptance: 1 Inf(0)\nproperties: trans-labels explicit-labels trans-acc\n--BODY--\n";
    for (number, transitions) in states.iter().enumerate() {
        put!(out, "State: {number}\n");
        for one in transitions {
            let literals: Vec<_> =
                one.guard.iter().map(|one| format!("{}{}", if one.holds { "" } else { "!" }, one.atom)).collect();
            let guard = if literals.is_empty() { "t".to_owned() } else { literals.join(" & ") };
            put!(out, "[{guard}] {}{}\n", one.to, if one.is_accepting { " {0}" } else { "" });
        }
        budget.fits(out.len())?;
    }
    Ok(out + "--END--\n")
}

/// Spot has step bounds only on `F` and `G`.
fn for_spot(formula: &Ltl, names: &[String]) -> String {
    let all: Vec<_> = formula.operands().into_iter().map(|operand| for_spot(operand, names)).collect();
    let bound = |steps: Steps| match steps {
        Steps::ALL => String::new(),
        Steps { first, last } => format!("[{first}:{}]", last.map_or("$".to_owned(), |last| last.to_string())),
    };
    let until = |Steps { first, last }, a: &str, b: &str| {
        let soon = last.map_or(String::new(), |last: u32| format!(" & F[0:{}] {b}", last - first));
        match first {
            0 => format!("(({a} U {b}){soon})"),
            _ => format!("((G[0:{}] {a}) & X[{first}] (({a} U {b}){soon}))", first - 1),
        }
    };
    let joined = |sign| format!("({})", all.join(sign));
    match *formula {
        Ltl::Truth(truth) => truth.to_string(),
        Ltl::Atom(atom) => format!("\"{}\"", names[atom as usize]),
        Ltl::Not(_) => format!("(!{})", all[0]),
        Ltl::And(_) | Ltl::Parity(..) => joined(" & "),
        Ltl::Or(_) => joined(" | "),
        Ltl::Implies(..) => joined(" -> "),
        Ltl::Iff(..) => joined(" <-> "),
        Ltl::Next(_) => format!("(X {})", all[0]),
        Ltl::Eventually(steps, _) => format!("(F{} {})", bound(steps), all[0]),
        Ltl::Always(steps, _) => format!("(G{} {})", bound(steps), all[0]),
        Ltl::Until(Steps::ALL, ..) => joined(" U "),
        Ltl::WeakUntil(Steps::ALL, ..) => joined(" W "),
        Ltl::Release(Steps::ALL, ..) => joined(" R "),
        Ltl::Until(steps, ..) => until(steps, &all[0], &all[1]),
        Ltl::Release(steps, ..) => format!("(!{})", until(steps, &format!("(!{})", all[0]), &format!("(!{})", all[1]))),
        Ltl::WeakUntil(steps, ..) => {
            format!(
                "(!{})",
                until(steps, &format!("({} & !{})", all[0], all[1]), &format!("(!{} & !{})", all[0], all[1]))
            )
        }
    }
}

/// The same disjunction of conjunctions, in fewer literals: `a & b | a & !b & c` is `a & b | a & c`, and `a | a & b` is `a`.
fn simplified(mut guards: Vec<Vec<Literal>>) -> Vec<Vec<Literal>> {
    let step = |guards: &[Vec<Literal>]| {
        let pairs = (0..guards.len()).flat_map(|a| (0..guards.len()).map(move |b| (a, b)));
        pairs.filter(|(a, b)| a != b).find_map(|(a, b)| {
            let mut beyond = guards[a].iter().filter(|one| !guards[b].contains(one));
            match (beyond.next(), beyond.next()) {
                (None, _) => Some((b, None)),
                (Some(one), None) => Some((b, Some(guards[b].iter().position(|other| other.atom == one.atom)?))),
                _ => None,
            }
        })
    };
    while let Some((guard, literal)) = step(&guards) {
        match literal {
            Some(literal) => _ = guards[guard].remove(literal),
            None => _ = guards.remove(guard),
        }
    }
    guards
}

/// The automaton of one assumption or guarantee, if it is small enough to draw. Accepting edges are marked with a dot.
pub fn dot(requirements: &Requirements, line: usize, budget: &mut Budget<'_>) -> Result<Option<String>, Stop> {
    let Buchi { states } = automaton(&requirements.lines[line].formula, budget)?;
    if states.iter().map(Vec::len).sum::<usize>() > MOST_DRAWN {
        return Ok(None);
    }
    let condition = |guard: &[Literal]| {
        let literal =
            |&Literal { atom, holds }| if holds { Ltl::Atom(atom) } else { Ltl::Not(Ltl::Atom(atom).into()) }.into();
        match guard {
            [] => "true".to_owned(),
            [Literal { atom, holds: true }] => requirements.text(&Ltl::Atom(*atom)),
            _ => requirements.text(&Ltl::And(guard.iter().map(literal).collect())),
        }
    };
    let mut out = String::from(HEAD);
    for (from, transitions) in states.iter().enumerate() {
        put!(out, "  s{from} [id=s{from}, class=\"state\", shape=circle, label=\"{from}\"]\n");
        for same in transitions.chunk_by(|a, b| a.to == b.to) {
            let mut lines = Vec::new();
            for (is_accepting, mark) in [(true, "● "), (false, "")] {
                let guards = same.iter().filter(|one| one.is_accepting == is_accepting).map(|one| one.guard.to_vec());
                lines.extend(
                    simplified(guards.collect()).iter().map(|guard| quoted(&(mark.to_owned() + &condition(guard)))),
                );
            }
            put!(out, "  s{from} -> s{} [label={}]\n", same[0].to, lines.join(" + \"\\n\" + "));
        }
    }
    states.first().into_iter().for_each(|_| super::dot::start_arrow(&mut out, 0, ""));
    Ok(Some(out + "}\n"))
}

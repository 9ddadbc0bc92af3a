//! A formula of LTL in plain English, with the model's own conditions between backticks.

use super::phrases::count;
use crate::objective::ltl::{Ltl, Steps};
use crate::objective::{Meaning, Requirements};

/// Words for operators that are nested deeper than this would be harder to read than the formula.
const MOST_NESTING: usize = 3;

/// A clause that says that the formula holds, such as "whenever `a` holds, `b` holds then or later".
pub fn clause(requirements: &Requirements, formula: &Ltl) -> String {
    English(requirements).clause(formula, 0)
}

struct English<'a>(&'a Requirements);

impl English<'_> {
    /// For a formula about one round. `adverbs` go before the verb: one if it is to hold, and one if it is to fail.
    fn state(&self, formula: &Ltl, adverbs: [&str; 2]) -> String {
        let (formula, holds) = if let Ltl::Not(inner) = formula { (&**inner, false) } else { (formula, true) };
        let (subject, verb, object) =
            self.knowledge(formula).unwrap_or_else(|| (format!("`{}`", self.0.text(formula)), "hold", String::new()));
        match adverbs[usize::from(!holds)] {
            "" if holds => format!("{subject} {verb}s{object}"),
            "" => format!("{subject} does not {verb}{object}"),
            adverb => format!("{subject} {adverb} {verb}s{object}"),
        }
    }

    /// The subject, the verb and the object for `K[eve](b)` or `knows(x)`.
    fn knowledge(&self, formula: &Ltl) -> Option<(String, &'static str, String)> {
        let Ltl::Atom(atom) = formula else { return None };
        let atom = &self.0.atoms[*atom as usize];
        let (head, inside) = atom.text.strip_suffix(')')?.split_once('(')?;
        let observer = head.split_once('[').map(|(_, rest)| format!("`{}`", rest.trim_matches([']', ' '])));
        let object = match atom.meaning {
            Meaning::Known(..) => format!(" that `{inside}`"),
            Meaning::KnownValues(..) if is_list(inside) => format!(" all the values of `{inside}`"),
            Meaning::KnownValues(..) => format!(" the value of `{inside}`"),
            _ => return None,
        };
        Some((observer.unwrap_or("she".to_owned()), "know", object))
    }

    /// Whether it is about one round, and is best shown as it is written. Knowledge is put into words.
    fn is_condition(&self, formula: &Ltl) -> bool {
        let literal = if let Ltl::Not(inner) = formula { inner } else { formula };
        matches!(literal, Ltl::Atom(_)) || formula.is_propositional() && !self.speaks_of_knowledge(formula)
    }

    fn speaks_of_knowledge(&self, formula: &Ltl) -> bool {
        self.knowledge(formula).is_some() || formula.operands().iter().any(|operand| self.speaks_of_knowledge(operand))
    }

    /// In brackets, unless it is too short to be misread.
    fn operand(&self, formula: &Ltl, depth: usize) -> String {
        let (clause, is_prefix) = (self.clause(formula, depth + 1), formula.operands().len() == 1);
        if self.is_condition(formula) || is_prefix && !clause.contains(", ") { clause } else { format!("({clause})") }
    }

    fn clause(&self, formula: &Ltl, depth: usize) -> String {
        let operand = |formula: &Ltl| self.operand(formula, depth);
        let list =
            |all: &[std::sync::Arc<Ltl>], word| all.iter().map(|one| operand(one)).collect::<Vec<_>>().join(word);
        match formula {
            _ if self.is_condition(formula) || depth > MOST_NESTING => self.state(formula, [""; 2]),
            Ltl::Always(Steps::ALL, inner) => match &**inner {
                Ltl::Eventually(Steps::ALL, goal) => format!("again and again, {}", operand(goal)),
                Ltl::Implies(cause, effect) if !self.is_condition(inner) => match &**effect {
                    Ltl::Eventually(Steps::ALL, goal) => {
                        format!("whenever {}, {} then or later", operand(cause), operand(goal))
                    }
                    _ => format!("whenever {}, {}", operand(cause), self.clause(effect, depth + 1)),
                },
                _ if self.is_condition(inner) => self.state(inner, ["always", "never"]),
                _ => format!("in every round, {}", operand(inner)),
            },
            Ltl::Eventually(Steps::ALL, inner) => match &**inner {
                Ltl::Always(Steps::ALL, _) => format!("from some round on, {}", self.clause(inner, depth)),
                _ => format!("at some point {}", operand(inner)),
            },
            Ltl::Next(first) => {
                let (mut inner, mut moves) = (first, 1);
                while let Ltl::Next(further) = &**inner {
                    (inner, moves) = (further, moves + 1);
                }
                let when = if moves == 1 { "in the next round".to_owned() } else { format!("{moves} rounds later") };
                format!("{when} {}", operand(inner))
            }
            Ltl::Eventually(steps, inner) => format!("{} {}", operand(inner), at_some(*steps)),
            Ltl::Always(steps, inner) => format!("{}, {}", at_all(*steps), operand(inner)),
            Ltl::Until(Steps::ALL, a, b) => format!("{} until {}, which must come", operand(a), operand(b)),
            Ltl::Until(steps, a, b) => {
                format!("{} until {}, which must come {}", operand(a), operand(b), at_some(*steps))
            }
            Ltl::WeakUntil(Steps::ALL, a, b) => format!("{} until {}, or for ever", operand(a), operand(b)),
            Ltl::Release(Steps::ALL, a, b) => {
                format!("{} up to and including the first round in which {}, or for ever", operand(b), operand(a))
            }
            Ltl::Not(inner) => format!("it is not so that {}", operand(inner)),
            Ltl::And(all) => list(all, ", and "),
            Ltl::Or(all) => list(all, ", or "),
            Ltl::Implies(a, b) => format!("if {}, then {}", operand(a), operand(b)),
            Ltl::Iff(a, b) => format!("{} if and only if {}", operand(a), operand(b)),
            Ltl::Parity(priority, _) => {
                format!(
                    "the least value of `{}` that comes again and again is even",
                    self.0.atoms[*priority as usize].text
                )
            }
            _ => self.state(formula, [""; 2]),
        }
    }
}

/// Whether it has a comma outside all brackets.
fn is_list(text: &str) -> bool {
    let mut depth = 0;
    text.chars().any(|sign| {
        depth += i32::from("([{".contains(sign)) - i32::from(")]}".contains(sign));
        sign == ',' && depth == 0
    })
}

fn at_some(steps: Steps) -> String {
    match (steps.first, steps.last) {
        (0, Some(last)) => format!("within {}", count(last, "move")),
        (1, Some(1)) => "in the next round".to_owned(),
        (1, Some(last)) => format!("within the next {last} rounds"),
        (1, None) => "in some later round".to_owned(),
        (first, Some(last)) if first == last => format!("after exactly {}", count(last, "move")),
        (first, Some(last)) => format!("at some point {first} to {last} moves later"),
        (first, None) => format!("at some point after {} or more", count(first, "move")),
    }
}

fn at_all(steps: Steps) -> String {
    match (steps.first, steps.last) {
        (0, Some(last)) => format!("at once and for {} more", count(last, "move")),
        (first, Some(last)) if first == last => at_some(steps),
        (1, Some(last)) => format!("in each of the next {last} rounds"),
        (1, None) => "in every later round".to_owned(),
        (first, Some(last)) => format!("in every round {first} to {last} moves later"),
        (first, None) => format!("in every round after {} or more", count(first, "move")),
    }
}

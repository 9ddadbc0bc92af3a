//! Assumptions and guarantees in LTL, over atoms that an arena's labels define.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::formula::{Formula, ObjectiveKind};
use super::ltl::{Ltl, Steps};

/// Whose knowledge an atom speaks of.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Knower {
    /// She sees the observations, and remembers her actions.
    Player1,
    /// One who sees these labels in every round, and no action.
    Observer(Vec<usize>),
}

/// When an atom holds. Labels are given by their places in the arena.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Meaning {
    /// The label is not 0.
    Holds(usize),
    /// The label lies in this range.
    Within(usize, Range<u64>),
    /// The label is not 0 in any state that the knower thinks possible.
    Known(Knower, usize),
    /// Those states agree on each of the labels.
    KnownValues(Knower, Vec<usize>),
}

impl Meaning {
    pub fn knower(&self) -> Option<&Knower> {
        if let Self::Known(knower, _) | Self::KnownValues(knower, _) = self { Some(knower) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Atom {
    /// As the text has it, with the values of its loop variables.
    pub text: String,
    pub meaning: Meaning,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Requirement {
    pub is_assumption: bool,
    pub formula: Arc<Ltl>,
    /// Where the text has it.
    pub span: Range<usize>,
}

/// Together they mean that all assumptions imply all guarantees.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Requirements {
    pub atoms: Vec<Atom>,
    pub lines: Vec<Requirement>,
}

impl Requirements {
    /// Adds an objective. What stands before its outermost `=>` is assumed, and each conjunct is a line of its own.
    pub fn add_objective(&mut self, formula: &Arc<Ltl>, span: Range<usize>) {
        let sides = match &**formula {
            Ltl::Implies(premise, conclusion) => vec![(true, premise), (false, conclusion)],
            _ => vec![(false, formula)],
        };
        for (is_assumption, side) in sides {
            let conjuncts = if let Ltl::And(all) = &**side { &all[..] } else { std::slice::from_ref(side) };
            let line = |formula: &Arc<Ltl>| Requirement { is_assumption, formula: formula.clone(), span: span.clone() };
            self.lines.extend(conjuncts.iter().map(line));
        }
    }

    pub fn add_atom(&mut self, text: String, meaning: Meaning) -> u32 {
        self.atoms.push(Atom { text, meaning });
        self.atoms.len() as u32 - 1
    }

    pub fn assumptions(&self) -> impl Iterator<Item = &Requirement> {
        self.lines.iter().filter(|line| line.is_assumption)
    }

    /// Each with its place among the lines.
    pub fn guarantees(&self) -> impl Iterator<Item = (usize, &Requirement)> {
        self.lines.iter().enumerate().filter(|(_, line)| !line.is_assumption)
    }

    /// The assumptions and those guarantees, as one formula.
    pub fn formula_of(&self, guarantees: impl IntoIterator<Item = usize>) -> Arc<Ltl> {
        let all = |mut lines: Vec<Arc<Ltl>>| match lines.len() {
            0 => Ltl::Truth(true).into(),
            1 => lines.remove(0),
            _ => Ltl::And(lines).into(),
        };
        let guaranteed = all(guarantees.into_iter().map(|line| self.lines[line].formula.clone()).collect());
        let assumed: Vec<_> = self.assumptions().map(|line| line.formula.clone()).collect();
        if assumed.is_empty() { guaranteed } else { Ltl::Implies(all(assumed), guaranteed).into() }
    }

    /// All of them as one formula.
    pub fn formula(&self) -> Arc<Ltl> {
        self.formula_of(self.guarantees().map(|(line, _)| line))
    }

    /// A formula over these atoms, fully bracketed.
    pub fn text(&self, formula: &Ltl) -> String {
        formula.bracketed(&|atom| &self.atoms[atom as usize].text)
    }

    /// Spells out each `parity`: every odd priority that recurs must have a smaller one that recurs.
    pub fn define_parity(&mut self, labels: &[Vec<u32>]) {
        let mut lines = std::mem::take(&mut self.lines);
        let mut meaning = |priority: u32| {
            let Atom { text, meaning: Meaning::Holds(label) } = self.atoms[priority as usize].clone() else {
                return Ltl::Truth(true);
            };
            // With 1 among them it is never trivial, so she must always have a move, as under any `parity`.
            let mut odd: Vec<_> = labels[label].iter().copied().filter(|value| value % 2 == 1).chain([1]).collect();
            odd.sort_unstable();
            odd.dedup();
            let pair = |value: u32| {
                let (value, mut recurs) = (u64::from(value), |sign: &str, range: Range<u64>| {
                    let atom = self.add_atom(format!("({text}) {sign} {value}"), Meaning::Within(label, range));
                    Arc::new(Ltl::Atom(atom).infinitely_often())
                });
                Ltl::Implies(recurs("=", value..value + 1), recurs("<", 0..value)).into()
            };
            Ltl::And(odd.into_iter().map(pair).collect())
        };
        lines.iter_mut().for_each(|line| Arc::make_mut(&mut line.formula).define_parity(&mut meaning));
        self.lines = lines;
    }

    /// A simple form, given the texts of its conditions. Its labels are numbered as in [`Formula::numbered`].
    pub fn of_simple(formula: Formula<&str>, span: Range<usize>) -> Self {
        let (Formula { kind, safe, goal }, texts) = formula.numbered();
        let atoms =
            texts.into_iter().enumerate().map(|(at, text)| Atom { text: text.into(), meaning: Meaning::Holds(at) });
        let [a, b] =
            [safe, goal].map(|label| Arc::new(label.map_or(Ltl::Truth(true), |label| Ltl::Atom(label as u32))));
        let always = |formula| Arc::new(Ltl::Always(Steps::ALL, formula));
        let beside_safe = |own: Ltl| if safe.is_some() { Ltl::And(vec![always(a.clone()), own.into()]) } else { own };
        let whole = match kind {
            ObjectiveKind::Reach if safe.is_none() => Ltl::Eventually(Steps::ALL, b),
            ObjectiveKind::Reach => Ltl::Until(Steps::ALL, a, b),
            ObjectiveKind::WeakUntil => Ltl::WeakUntil(Steps::ALL, a, b),
            ObjectiveKind::Safe => Ltl::Always(Steps::ALL, a),
            ObjectiveKind::Buchi => beside_safe(Ltl::clone(&b).infinitely_often()),
            ObjectiveKind::CoBuchi => beside_safe(Ltl::Eventually(Steps::ALL, always(b))),
            _ => beside_safe(Ltl::Parity(goal.unwrap_or(0) as u32, Ltl::Truth(true).into())),
        };
        let mut requirements = Self { atoms: atoms.collect(), lines: Vec::new() };
        requirements.add_objective(&whole.into(), span);
        requirements
    }
}

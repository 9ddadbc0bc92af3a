//! Finds the few of many conditions that can hold in a state, by what they ask of single variables.
//!
//! A generated model has a command for each state, and labels that list thousands of states. Trying them all in
//! every state would take time that grows with the square of the game.

use super::operator::Operator;
use super::term::{Form, Term, Terms};

/// Lists this short are not split.
const LEAF: usize = 4;
/// A longer list that cannot be split is put behind a test that most of its entries share.
const UNGATED: usize = 32;
/// A split is chosen by looking at this many entries.
const SAMPLE: usize = 48;
const MOST_DEPTH: usize = 64;
/// A part that many conditions share is looked into only up to this size.
const SHARED: u16 = 200;

/// A variable must lie between two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    pub variable: u32,
    pub low: i64,
    pub high: i64,
}

/// Adds the tests that must pass for `term` to have the value `truth`. Also returns the first disjunction among its
/// parts, with the value that this must have, so that the caller can split on it. It does not look past a part that may
/// fault, so that the index hides no fault.
pub fn tests(terms: &Terms, term: Term, truth: bool, tests: &mut Vec<Test>) -> Option<(Term, bool)> {
    let (mut pending, mut alternatives) = (smallvec::SmallVec::<[_; 8]>::from_elem((term, truth), 1), None);
    while let Some((part, truth)) = pending.pop() {
        match terms.form(part) {
            _ if terms.is_shared(part, SHARED) => {}
            Form::Variable => tests.push(Test { variable: part.0, low: truth.into(), high: truth.into() }),
            Form::Apply(Operator::Not, a, _) => {
                pending.push((a, !truth));
                continue;
            }
            Form::Junction(is_or, a, b) if is_or != truth => {
                pending.extend([(b, truth), (a, truth)]);
                continue;
            }
            Form::Junction(..) if !terms.is_partial(part) => alternatives = alternatives.or(Some((part, truth))),
            Form::Apply(operator, a, b) => tests.extend(comparison(terms, operator, a, b, truth)),
            _ => {}
        }
        if terms.is_partial(part) {
            break;
        }
    }
    alternatives
}

fn comparison(terms: &Terms, operator: Operator, a: Term, b: Term, truth: bool) -> Option<Test> {
    let is_left = terms.form(a) == Form::Variable;
    let (variable, other) = if is_left { (a, b) } else { (b, a) };
    let value = terms.value(other).filter(|value| terms.form(variable) == Form::Variable && value.fract() == 0.0)?;
    let value = value as i64;
    let (low, high) = match operator {
        Operator::Equal | Operator::Unequal if truth == (operator == Operator::Equal) => (value, value),
        Operator::Less | Operator::AtMost => {
            let gap = i64::from(truth == (operator == Operator::Less));
            if is_left == truth { (i64::MIN, value.saturating_sub(gap)) } else { (value.saturating_add(gap), i64::MAX) }
        }
        _ => return None,
    };
    Some(Test { variable: variable.0, low, high })
}

enum Node {
    /// A stretch of [`Index::items`].
    Leaf(u32, u32),
    /// The nodes for the entries that need the variable below the pivot, that need it from the pivot on, and the rest.
    Split { variable: u32, pivot: f64, below: u32, above: u32, rest: u32 },
    /// The nodes for the entries that have a test, given by its place in [`Index::gates`], and for the rest.
    Gate { test: u32, inside: u32, rest: u32 },
}

/// One way in which a condition can hold: a stretch of tests.
#[derive(Clone, Copy)]
struct Entry {
    item: u32,
    tests: (u32, u32),
}

/// An interval tree over all variables. Its root is the last node.
#[derive(Default)]
pub struct Index {
    nodes: Vec<Node>,
    items: Vec<u32>,
    gates: Vec<Test>,
}

impl Index {
    /// Indexes conditions, each with its number and the value that it is to have. The numbers ascend.
    pub fn new(terms: &Terms, conditions: &mut dyn Iterator<Item = (u32, Term, bool)>) -> Self {
        let (mut entries, mut all, mut common) = (Vec::new(), Vec::new(), Vec::new());
        for (item, term, truth) in conditions {
            common.clear();
            let alternatives = tests(terms, term, truth, &mut common).filter(|_| common.len() <= 32);
            let alternatives = alternatives.map(|(part, truth)| (terms.chain(part, truth, SHARED), truth));
            for way in 0..alternatives.as_ref().map_or(1, |ways| ways.0.len()) {
                let start = all.len() as u32;
                all.extend_from_slice(&common);
                if let Some((ways, truth)) = &alternatives {
                    tests(terms, ways[way], *truth, &mut all);
                }
                entries.push(Entry { item, tests: (start, all.len() as u32) });
            }
        }
        let mut index = Self::default();
        index.grow(entries, &all, &[], 0);
        index
    }

    /// `passed` are the tests of the gates above the new node.
    fn grow(&mut self, entries: Vec<Entry>, tests: &[Test], passed: &[Test], depth: usize) -> u32 {
        let is_long = entries.len() > LEAF && depth < MOST_DEPTH;
        let node = if let Some((variable, pivot)) = is_long.then(|| best_split(&entries, tests)).flatten() {
            let mut parts = [const { Vec::new() }; 3];
            entries.into_iter().for_each(|entry| parts[side(entry, tests, variable, pivot)].push(entry));
            let [below, above, rest] = parts.map(|part| self.grow(part, tests, passed, depth + 1));
            Node::Split { variable, pivot: pivot as f64, below, above, rest }
        } else if let Some(test) =
            (is_long && entries.len() > UNGATED).then(|| best_gate(&entries, tests, passed)).flatten()
        {
            let (inside, rest) = entries.into_iter().partition(|&entry| own(entry, tests).contains(&test));
            let inside = self.grow(inside, tests, &[passed, &[test]].concat(), depth + 1);
            let rest = self.grow(rest, tests, passed, depth + 1);
            self.gates.push(test);
            Node::Gate { test: self.gates.len() as u32 - 1, inside, rest }
        } else {
            let start = self.items.len() as u32;
            self.items.extend(entries.chunk_by(|a, b| a.item == b.item).map(|same| same[0].item));
            Node::Leaf(start, self.items.len() as u32)
        };
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// Sets `found` to the conditions that may have their value, in order. `values` starts with the variables'.
    pub fn candidates(&self, values: &[f64], found: &mut Vec<u32>) {
        found.clear();
        self.visit(self.nodes.len() as u32 - 1, values, &mut |items| found.extend_from_slice(items));
        if !found.is_sorted_by(|a, b| a < b) {
            found.sort_unstable();
            found.dedup();
        }
    }

    /// The first of the candidates from number `from` on.
    pub fn first(&self, values: &[f64], from: u32) -> Option<u32> {
        let mut least = u32::MAX;
        self.visit(self.nodes.len() as u32 - 1, values, &mut |items| {
            least = least.min(items.get(items.partition_point(|&item| item < from)).copied().unwrap_or(u32::MAX));
        });
        (least != u32::MAX).then_some(least)
    }

    fn visit(&self, mut node: u32, values: &[f64], leaf: &mut dyn FnMut(&[u32])) {
        loop {
            match self.nodes[node as usize] {
                Node::Leaf(start, end) => return leaf(&self.items[start as usize..end as usize]),
                Node::Split { variable, pivot, below, above, rest } => {
                    if !matches!(self.nodes[rest as usize], Node::Leaf(start, end) if start == end) {
                        self.visit(rest, values, leaf);
                    }
                    node = if values[variable as usize] < pivot { below } else { above };
                }
                Node::Gate { test, inside, rest } => {
                    let Test { variable, low, high } = self.gates[test as usize];
                    if (low as f64..=high as f64).contains(&values[variable as usize]) {
                        self.visit(inside, values, leaf);
                    }
                    node = rest;
                }
            }
        }
    }
}

fn own(entry: Entry, tests: &[Test]) -> &[Test] {
    &tests[entry.tests.0 as usize..entry.tests.1 as usize]
}

/// 0 if the entry needs the variable below the pivot, 1 if from the pivot on, and otherwise 2.
fn side(entry: Entry, tests: &[Test], variable: u32, pivot: i64) -> usize {
    let mut own = own(entry, tests).iter().filter(|test| test.variable == variable);
    own.find(|test| test.high < pivot || test.low >= pivot).map_or(2, |test| usize::from(test.low >= pivot))
}

/// One entry from each stretch, at a varying place, since generated commands come in regular runs.
fn sample(entries: &[Entry]) -> impl ExactSizeIterator<Item = Entry> {
    let count = entries.len().min(SAMPLE);
    let stride = entries.len() / count;
    (0..count).map(move |at| entries[at * entries.len() / count + at * at * 7919 % stride])
}

/// The test that most entries have, if a quarter of them do and it has not been passed yet.
fn best_gate(entries: &[Entry], tests: &[Test], passed: &[Test]) -> Option<Test> {
    let open = sample(entries).flat_map(|entry| own(entry, tests)).filter(|test| !passed.contains(test));
    let mut open: Vec<_> = open.copied().collect();
    open.sort_unstable();
    let most = open.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?;
    (4 * most.len() >= sample(entries).len()).then_some(most[0])
}

/// The variable and the pivot that leave the most entries on their smaller side, if that has any.
fn best_split(entries: &[Entry], tests: &[Test]) -> Option<(u32, i64)> {
    // Each end of a test, as (variable, value, whether it is a lower end). An upper end stands just past itself.
    let mut ends = Vec::new();
    for test in sample(entries).flat_map(|entry| own(entry, tests)) {
        ends.extend((test.low > i64::MIN).then_some((test.variable, test.low, true)));
        ends.extend((test.high < i64::MAX).then(|| (test.variable, test.high + 1, false)));
    }
    ends.sort_unstable();
    let mut best = (0, None);
    for ends in ends.chunk_by(|a, b| a.0 == b.0) {
        let (mut below, mut above) = (0, ends.iter().filter(|end| end.2).count());
        for &(variable, pivot, is_lower) in ends {
            below += usize::from(!is_lower);
            if below.min(above) > best.0 {
                best = (below.min(above), Some((variable, pivot)));
            }
            above -= usize::from(is_lower);
        }
    }
    // An entry that contradicts itself counts on both sides, and splits nothing.
    best.1.filter(|&(variable, pivot)| {
        entries.iter().any(|&entry| side(entry, tests, variable, pivot) != side(entries[0], tests, variable, pivot))
    })
}

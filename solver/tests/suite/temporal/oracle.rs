//! Sure winning in another way than the solver's. A run of the automaton guesses the truth of every subformula, and she
//! wins if she can keep each run that violates the formula to some number of accepting visits.

use std::collections::{BTreeMap, BTreeSet};

use super::formulas::{Formula, Letter};
use super::games::Sketch;

/// The true state, her knowledge and Eve's.
type Point = (usize, BTreeSet<usize>, BTreeSet<usize>);
/// A point, the guessed truths in its round, and the subformula whose promise is awaited.
type Run = (Point, Vec<bool>, usize);
/// The most accepting visits of each run that fits what she has seen.
type Counts = BTreeMap<Run, usize>;

const MOST_POSITIONS: usize = 400;

pub struct Oracle<'a> {
    sketch: &'a Sketch,
    /// Operands first, each with their places.
    subformulas: Vec<(&'a Formula, Vec<usize>)>,
    tracks_knowledge: bool,
}

impl<'a> Oracle<'a> {
    /// The formula has no step bounds.
    pub fn new(sketch: &'a Sketch, formula: &'a Formula) -> Self {
        let mut oracle = Self { sketch, subformulas: Vec::new(), tracks_knowledge: formula.to_string().contains('K') };
        oracle.add(formula);
        oracle
    }

    fn add(&mut self, formula: &'a Formula) -> usize {
        let operands =
            if let Formula::Apply(.., all) = formula { all.iter().map(|one| self.add(one)).collect() } else { vec![] };
        self.subformulas.push((formula, operands));
        self.subformulas.len() - 1
    }

    fn point(&self, state: usize, hers: &BTreeSet<usize>, eves: &BTreeSet<usize>) -> Point {
        let Sketch { sees, q, .. } = self.sketch;
        let kept = |all: &BTreeSet<usize>, is_alike: &dyn Fn(usize) -> bool| {
            all.iter().copied().filter(|&s| self.tracks_knowledge && is_alike(s)).collect()
        };
        (state, kept(hers, &|s| sees[s] == sees[state]), kept(eves, &|s| q[s] == q[state]))
    }

    fn letter(&self, (state, hers, eves): &Point) -> Letter {
        let Sketch { p, q, .. } = self.sketch;
        let truths = [p[*state], q[*state], hers.iter().all(|&s| p[s]), eves.iter().all(|&s| p[s])];
        truths.iter().enumerate().map(|(bit, &holds)| u8::from(holds) << bit).sum()
    }

    /// For a temporal subformula: the truth that the present round forces, if it does, and the truth that is a promise.
    fn rule(&self, at: usize, truths: &[bool]) -> Option<(Option<bool>, bool)> {
        let (Formula::Apply(operator, ..), operands) = &self.subformulas[at] else { return None };
        let (a, b) = (truths[operands[0]], truths[operands[operands.len() - 1]]);
        Some(match *operator {
            "F" => (b.then_some(true), true),
            "G" => ((!b).then_some(false), false),
            "U" | "W" => ((b || !a).then_some(b), *operator == "U"),
            "R" => ((a || !b).then_some(b), false),
            _ => return None,
        })
    }

    /// Every guess that fits a letter, and the guess of the round before.
    fn guesses(&self, letter: Letter, before: Option<&[bool]>) -> Vec<Vec<bool>> {
        let mut all = vec![Vec::new()];
        for (at, (formula, operands)) in self.subformulas.iter().enumerate() {
            let extended = |truths: Vec<bool>| {
                let operand = |place: usize| truths[operands[place]];
                let forced = match formula {
                    Formula::Atom(atom) => Some(letter >> atom & 1 == 1),
                    Formula::Apply("!", ..) => Some(!operand(0)),
                    Formula::Apply("&", ..) => Some(operand(0) && operand(1)),
                    Formula::Apply("|", ..) => Some(operand(0) || operand(1)),
                    Formula::Apply("=>", ..) => Some(!operand(0) || operand(1)),
                    Formula::Apply("<=>", ..) => Some(operand(0) == operand(1)),
                    _ => self.rule(at, &truths).and_then(|rule| rule.0),
                };
                let fits = |&own: &bool| {
                    forced.is_none_or(|forced| forced == own)
                        && before.is_none_or(|before| match (formula, self.rule(at, before)) {
                            (Formula::Apply("X", ..), _) => before[at] == operand(0),
                            (_, Some((None, _))) => before[at] == own,
                            _ => true,
                        })
                };
                Vec::from_iter([false, true].into_iter().filter(fits).map(|own| [&truths[..], &[own]].concat()))
            };
            all = all.into_iter().flat_map(extended).collect();
        }
        all
    }

    /// The counts after an action, for each observation.
    fn after(&self, counts: &Counts, action: usize) -> Vec<Counts> {
        let mut next = BTreeMap::<usize, Counts>::new();
        for (((state, hers, eves), truths, awaited), count) in counts {
            let hers = hers.iter().flat_map(|&s| self.sketch.successors(s, action)).collect();
            let eves = eves.iter().flat_map(|&s| [0, 1].map(|any| self.sketch.successors(s, any)).concat()).collect();
            let waiting = (*awaited..truths.len()).find(|&at| self.rule(at, truths) == Some((None, truths[at])));
            for to in self.sketch.successors(*state, action) {
                let point = self.point(to, &hers, &eves);
                for guess in self.guesses(self.letter(&point), Some(truths)) {
                    let own = next.entry(self.sketch.sees[to]).or_default().entry((
                        point.clone(),
                        guess,
                        waiting.unwrap_or(0),
                    ));
                    let own = own.or_default();
                    *own = (*own).max(count + usize::from(waiting.is_none()));
                }
            }
        }
        next.into_values().collect()
    }

    /// Whether she can keep every count within a bound. `None` if there are too many positions.
    pub fn wins_within(&self, bound: usize) -> Option<bool> {
        let (initial, mut starts) = (self.sketch.initial.iter().copied().collect(), BTreeMap::<usize, Counts>::new());
        for &state in &self.sketch.initial {
            let point = self.point(state, &initial, &initial);
            let violating = self.guesses(self.letter(&point), None).into_iter().filter(|guess| !guess[guess.len() - 1]);
            starts
                .entry(self.sketch.sees[state])
                .or_default()
                .extend(violating.map(|guess| ((point.clone(), guess, 0), 0)));
        }
        let (mut todo, mut moves) = (Vec::from_iter(starts.values().cloned()), BTreeMap::new());
        while let Some(counts) = todo.pop() {
            if counts.values().all(|&count| count <= bound) && !moves.contains_key(&counts) {
                let own = [0, 1].map(|action| self.after(&counts, action));
                todo.extend(own.concat());
                moves.insert(counts, own);
            }
            (moves.len() <= MOST_POSITIONS).then_some(())?;
        }
        loop {
            let safe: BTreeSet<_> = moves.keys().cloned().collect();
            moves.retain(|_, own| own.iter().any(|next| next.iter().all(|counts| safe.contains(counts))));
            if moves.len() == safe.len() {
                return Some(starts.values().all(|counts| safe.contains(counts)));
            }
        }
    }
}

//! Interval arithmetic, to rule out many valuations at once in a search.

use super::operator::Operator;
use super::term::{Form, Term, Terms};
use crate::support::lists::Lists;

type Interval = (f64, f64);

const ANY: Interval = (f64::NEG_INFINITY, f64::INFINITY);
const EITHER: Interval = (0.0, 1.0);

/// For each term of a condition, an interval that holds its value. When a variable's range changes, only the terms
/// above it are worked out again.
pub struct Bounds {
    /// Each term's form, with its operands by their places here.
    forms: Vec<Form>,
    intervals: Vec<Interval>,
    /// For each place, those that have it as an operand.
    users: Lists<u32>,
    /// A bit for each place that has to be worked out again.
    stale: Vec<u64>,
}

impl Bounds {
    /// `order` is ascending, and so has each term after its operands. The last is the condition.
    pub fn new(terms: &Terms, order: &[Term]) -> Self {
        let place = |term: Term| Term(order.partition_point(|other| other.0 < term.0) as u32);
        let form = |&term: &Term| match terms.form(term) {
            Form::Apply(operator, a, b) => Form::Apply(operator, place(a), place(b)),
            Form::Junction(is_or, a, b) => Form::Junction(is_or, place(a), place(b)),
            Form::If(a, b, c) => Form::If(place(a), place(b), place(c)),
            leaf => leaf,
        };
        let forms: Vec<_> = order.iter().map(form).collect();
        let uses = forms.iter().zip(0..).flat_map(|(form, user)| form.operands().map(move |one| (one.index(), user)));
        let users = Lists::grouped(forms.len(), uses);
        let intervals = order.iter().map(|&term| terms.value(term).map_or(ANY, point)).collect();
        let mut bounds = Self { stale: vec![0; forms.len().div_ceil(64)], forms, intervals, users };
        (0..order.len()).for_each(|place| bounds.intervals[place] = bounds.interval(place));
        bounds
    }

    /// Gives the variable at that place of the order a range.
    pub fn narrow(&mut self, place: usize, (low, high): (i64, i64)) {
        self.set(place, (low as f64, high as f64));
    }

    fn set(&mut self, place: usize, interval: Interval) {
        if std::mem::replace(&mut self.intervals[place], interval) != interval {
            self.users[place].iter().for_each(|&user| self.stale[user as usize / 64] |= 1 << (user % 64));
        }
    }

    /// Brings the intervals up to date with the ranges, and gives the number of steps that took.
    pub fn update(&mut self) -> usize {
        let mut steps = self.stale.len() / 8;
        for word in 0..self.stale.len() {
            while self.stale[word] != 0 {
                let place = word * 64 + self.stale[word].trailing_zeros() as usize;
                self.stale[word] &= self.stale[word] - 1;
                self.set(place, self.interval(place));
                steps += 1 + self.users[place].len();
            }
        }
        steps
    }

    /// Whether the condition may hold somewhere within the ranges.
    pub fn may_hold(&self) -> bool {
        self.intervals.last().is_some_and(|root| root.1 > 0.0)
    }

    /// Whether it holds everywhere within them, unless it faults.
    pub fn must_hold(&self) -> bool {
        self.intervals.last() == Some(&(1.0, 1.0))
    }

    fn interval(&self, place: usize) -> Interval {
        let of = |term: Term| self.intervals[term.index()];
        match self.forms[place] {
            Form::Variable | Form::Number(..) | Form::Fault(_) => self.intervals[place],
            Form::Apply(operator, a, b) => apply(operator, of(a), of(b)),
            Form::Junction(true, a, b) => (of(a).0.max(of(b).0), of(a).1.max(of(b).1)),
            Form::Junction(false, a, b) => (of(a).0.min(of(b).0), of(a).1.min(of(b).1)),
            Form::If(condition, a, _) if of(condition).0 > 0.0 => of(a),
            Form::If(condition, _, b) if of(condition).1 <= 0.0 => of(b),
            Form::If(_, a, b) => (of(a).0.min(of(b).0), of(a).1.max(of(b).1)),
        }
    }
}

fn point(value: f64) -> Interval {
    if value.is_finite() { (value, value) } else { ANY }
}

fn apply(operator: Operator, a: Interval, b: Interval) -> Interval {
    let truth = |always: bool, never: bool| (f64::from(always), f64::from(!never));
    let at = |a, b| operator.apply(a, b).map_or(ANY, point);
    match operator {
        _ if a.0 == a.1 && b.0 == b.1 => at(a.0, b.0),
        Operator::Not => (1.0 - a.1, 1.0 - a.0),
        Operator::Equal | Operator::Unequal | Operator::Less | Operator::AtMost if a == ANY || b == ANY => EITHER,
        Operator::Equal => truth(false, a.1 < b.0 || b.1 < a.0),
        Operator::Unequal => truth(a.1 < b.0 || b.1 < a.0, false),
        Operator::Less => truth(a.1 < b.0, a.0 >= b.1),
        Operator::AtMost => truth(a.1 <= b.0, a.0 > b.1),
        Operator::Modulo => (0.0, b.0.abs().max(b.1.abs())),
        Operator::Power | Operator::RealPower | Operator::Log => ANY,
        Operator::Divide if b.0 <= 0.0 && b.1 >= 0.0 => ANY,
        _ if a == ANY || b == ANY => ANY,
        // The rest are monotone in each operand, so their extremes are at the corners.
        _ => [at(a.0, b.1), at(a.1, b.0), at(a.1, b.1)]
            .iter()
            .fold(at(a.0, b.0), |all, one| (all.0.min(one.0), all.1.max(one.1))),
    }
}

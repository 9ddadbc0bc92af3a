//! The tests' own formulas, with their meaning on a lasso.

use std::fmt;

use fastrand::Rng;

pub const ATOMS: [&str; 4] = ["p", "q", "K(p)", "K[eve](p)"];

/// Bit `i` is whether `ATOMS[i]` holds.
pub type Letter = u8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Atom(usize),
    /// An operator as it is written, its first and last step, and its operands.
    Apply(&'static str, (usize, Option<usize>), Vec<Formula>),
}

pub fn apply(operator: &'static str, operands: &[&Formula]) -> Formula {
    Formula::Apply(operator, (0, None), operands.iter().map(|&operand| operand.clone()).collect())
}

pub fn random(rng: &mut Rng, depth: usize, atoms: usize, has_bounds: bool) -> Formula {
    if depth == 0 || rng.u8(..8) == 0 {
        let atom = Formula::Atom(rng.usize(..atoms));
        return if rng.bool() { apply("!", &[&atom]) } else { atom };
    }
    let operator = ["!", "X", "F", "F", "G", "G", "&", "|", "=>", "<=>", "U", "W", "R"][rng.usize(..13)];
    let steps = match rng.u8(..if has_bounds && "FGUWR".contains(operator) { 6 } else { 1 }) {
        1 => (0, Some(rng.usize(..4))),
        2 => (rng.usize(1..3), rng.bool().then(|| rng.usize(2..5))),
        _ => (0, None),
    };
    let count = if "!XFG".contains(operator) { 1 } else { 2 };
    Formula::Apply(operator, steps, (0..count).map(|_| random(rng, depth - 1, atoms, has_bounds)).collect())
}

/// One with a temporal operator, as an objective must have.
pub fn objective(rng: &mut Rng, depth: usize, atoms: usize, has_bounds: bool) -> Formula {
    let has_operator = |formula: &Formula| formula.to_string().contains(['X', 'F', 'G', 'U', 'W', 'R']);
    std::iter::repeat_with(|| random(rng, depth, atoms, has_bounds)).find(has_operator).unwrap()
}

/// Assumptions and guarantees of the kinds that people write.
pub fn requirements(rng: &mut Rng, atoms: usize) -> Formula {
    let pattern = |rng: &mut Rng| {
        let [a, b] = [0; 2].map(|_| random(rng, 0, atoms, false));
        match rng.u8(..7) {
            0 | 1 => apply("G", &[&apply("F", &[&a])]),
            2..5 => apply("G", &[&apply("=>", &[&a, &apply("F", &[&b])])]),
            5 => apply("F", &[&apply("G", &[&a])]),
            _ => apply("G", &[&apply("=>", &[&a, &apply("X", &[&b])])]),
        }
    };
    let guarantees = (0..rng.usize(1..3)).fold(pattern(rng), |all, _| apply("&", &[&all, &pattern(rng)]));
    if rng.bool() { apply("=>", &[&pattern(rng), &guarantees]) } else { guarantees }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (operator, steps, operands) = match self {
            Self::Atom(atom) => return f.write_str(ATOMS[*atom]),
            Self::Apply(operator, steps, operands) => (operator, steps, operands),
        };
        let bound = match *steps {
            (0, None) => String::new(),
            (0, Some(last)) => format!("<={last}"),
            (first, None) => format!(">={first}"),
            (first, Some(last)) => format!("[{first},{last}]"),
        };
        match &operands[..] {
            [only] => write!(f, "{operator}{bound} ({only})"),
            both => write!(f, "({}) {operator}{bound} ({})", both[0], both[1]),
        }
    }
}

#[derive(Debug)]
pub struct Lasso {
    pub letters: Vec<Letter>,
    pub start: usize,
}

impl Lasso {
    pub fn random(rng: &mut Rng) -> Self {
        let length = rng.usize(1..7);
        Self { letters: (0..length).map(|_| rng.u8(..4)).collect(), start: rng.usize(..length) }
    }

    pub fn next(&self, at: usize) -> usize {
        if at + 1 < self.letters.len() { at + 1 } else { self.start }
    }

    pub fn satisfies(&self, formula: &Formula, at: usize) -> bool {
        let (operator, &(first, last), operands) = match formula {
            Formula::Atom(atom) => return self.letters[at] >> atom & 1 == 1,
            Formula::Apply(operator, steps, operands) => (*operator, steps, operands),
        };
        let (a, b) = (|at| self.satisfies(&operands[0], at), |at| self.satisfies(&operands[1], at));
        let until = |way: &dyn Fn(usize) -> bool, goal: &dyn Fn(usize) -> bool| {
            let future = || std::iter::successors(Some(at), |&at| Some(self.next(at)));
            let moves = first..=last.unwrap_or(first + self.letters.len());
            moves.into_iter().any(|moves| goal(future().nth(moves).unwrap()) && future().take(moves).all(way))
        };
        match operator {
            "!" => !a(at),
            "&" => a(at) && b(at),
            "|" => a(at) || b(at),
            "=>" => !a(at) || b(at),
            "<=>" => a(at) == b(at),
            "X" => a(self.next(at)),
            "F" => until(&|_| true, &a),
            "G" => !until(&|_| true, &|at| !a(at)),
            "U" => until(&a, &b),
            "R" => !until(&|at| !a(at), &|at| !b(at)),
            _ => !until(&|at| a(at) && !b(at), &|at| !a(at) && !b(at)),
        }
    }

    /// A model whose only play is this word.
    pub fn model(&self, kind: &str) -> String {
        let holds = |bit: usize| {
            let places = (0..self.letters.len()).filter(|&at| self.letters[at] >> bit & 1 == 1);
            places.fold("at < 0".to_owned(), |text, at| format!("{text} | at = {at}"))
        };
        let (last, start) = (self.letters.len() - 1, self.start);
        format!(
            "{kind} formula p = {}; formula q = {};
             module m at : [0..{last}]; [go] true -> (at' = at < {last} ? at + 1 : {start}); endmodule",
            holds(0),
            holds(1)
        )
    }
}

//! Seeded random models. Those of the odd seeds have arrays, quantifiers and formulas with parameters.

use fastrand::Rng;

use super::sketch::{Branch, Command, Expr, Formula, Loop, Module, Shape, Sketch, Update, Variable};

fn binary(sign: &'static str, a: Expr, b: Expr) -> Expr {
    Expr::Binary(sign, Box::new(a), Box::new(b))
}

fn counting(name: &str, (low, high): (i64, i64)) -> Loop {
    Loop { name: name.into(), shape: Vec::new(), low: Expr::Number(low), high: Expr::Number(high), filter: None }
}

/// The names that an expression can use.
#[derive(Clone, Default)]
struct Names {
    numbers: Vec<String>,
    truths: Vec<String>,
    /// Each with its shape, and whether its entries are truths.
    arrays: Vec<(String, Shape, bool)>,
    /// The loop variables among the numbers.
    counters: Vec<String>,
    /// Whether the formulas `p(k, r)` and `q(k)` can be called.
    has_calls: bool,
}

struct Maker {
    rng: Rng,
    names: Names,
    /// How many loop variables have been named.
    loops: usize,
    /// Whether an expression may divide by 0, or have an index out of range.
    is_careless: bool,
}

impl Maker {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    /// Makes something that may bring in names, which are then forgotten.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let (names, is_careless) = (self.names.clone(), self.is_careless);
        let made = make(self);
        (self.names, self.is_careless) = (names, is_careless);
        made
    }

    fn indices(&mut self, shape: &Shape, depth: u32) -> Vec<Expr> {
        let index = |&(low, high): &(i64, i64)| match self.rng.u32(..3) {
            0 => Expr::Number(self.rng.i64(low..=high)),
            1 if self.is_careless && self.rng.u32(..4) == 0 => self.number(0),
            _ => binary(
                "+",
                Expr::Call("mod", vec![self.number(depth), Expr::Number(high - low + 1)]),
                Expr::Number(low),
            ),
        };
        shape.iter().map(index).collect()
    }

    fn entry(&mut self, is_truth: bool, depth: u32) -> Option<Expr> {
        let fitting: Vec<_> = self.names.arrays.iter().filter(|array| array.2 == is_truth).cloned().collect();
        let (name, shape, _) = self.rng.choice(fitting)?;
        Some(Expr::Entry(name, self.indices(&shape, depth)))
    }

    /// A loop over numbers or arrays, whose variable can be used from then on. It may have no values.
    fn looping(&mut self, name: String, is_array: bool) -> Loop {
        let mut made = counting(&name, (self.rng.i64(-1..2), self.rng.i64(1..3)));
        if is_array {
            (made.shape, made.high) = (vec![(0, 1)], Expr::Number(1));
            self.names.arrays.push((name.clone(), made.shape.clone(), false));
        } else {
            made.low = self.rng.choice(&self.names.counters).map_or(made.low, |outer| Expr::Name(outer.clone()));
            self.names.numbers.push(name.clone());
            self.names.counters.push(name.clone());
        }
        let filter = |maker: &mut Self| {
            let Names { mut counters, mut arrays, .. } = maker.names.clone();
            arrays.retain(|array| array.0 == name || array.0 == "T");
            let numbers = [counters.clone(), vec!["1".into()]].concat();
            counters.truncate(1);
            maker.names = Names { numbers, truths: vec!["true".into()], arrays, counters, has_calls: false };
            maker.is_careless = false;
            let left = maker.entry(false, 0).unwrap_or(Expr::Number(1));
            binary(maker.pick(&["!=", "<=", ">="]), left, maker.number(2))
        };
        Loop { filter: self.rng.bool().then(|| self.scoped(filter)), ..made }
    }

    fn quantified(&mut self, quantifier: &'static str, depth: u32) -> Expr {
        self.scoped(|maker| {
            let (count, is_array) = (maker.rng.usize(1..3), maker.rng.u32(..6) == 0);
            let name = |maker: &mut Self| {
                maker.loops += 1;
                format!("k{}", maker.loops)
            };
            let mut loops: Vec<_> = (0..count)
                .map(|at| {
                    let name = name(maker);
                    maker.looping(name, is_array && at == 0)
                })
                .collect();
            if matches!(quantifier, "min" | "max") && !maker.is_careless {
                loops.iter_mut().for_each(|one| (one.low, one.filter) = (Expr::Number(0), None));
            }
            let body =
                if matches!(quantifier, "sum" | "min" | "max") { maker.number(depth) } else { maker.truth(depth) };
            Expr::Quantified(quantifier, loops, Box::new(body))
        })
    }

    /// Now and then, an expression of a form that PRISM lacks.
    fn addition(&mut self, is_truth: bool, depth: u32) -> Option<Expr> {
        let next = depth.checked_sub(1).filter(|_| !self.names.arrays.is_empty())?;
        Some(match (self.rng.u32(..12), is_truth) {
            (0..=2, _) => self.entry(is_truth, next)?,
            (3 | 4, _) => {
                let quantifier =
                    self.pick(if is_truth { &["forall", "exists"] } else { &["count", "sum", "min", "max"] });
                self.quantified(quantifier, next)
            }
            (5, false) => Expr::Call("abs", vec![self.number(next)]),
            (6, true) if self.names.has_calls => Expr::Call("q", vec![self.number(next)]),
            (6, false) if self.names.has_calls => {
                let arrays = self.names.arrays.iter().filter(|array| array.1 == [(0, 1)] && !array.2);
                let array = self.rng.choice(arrays.map(|array| array.0.clone()).collect::<Vec<_>>())?;
                Expr::Call("p", vec![self.number(next), Expr::Name(array)])
            }
            _ => return None,
        })
    }

    fn number(&mut self, depth: u32) -> Expr {
        if let Some(addition) = self.addition(false, depth) {
            return addition;
        }
        let next = depth.saturating_sub(1);
        match self.rng.u32(..if depth == 0 { 3 } else { 12 }) {
            0 => Expr::Number(self.rng.i64(0..4)),
            1 | 2 => Expr::Name(self.pick(&self.names.numbers.clone())),
            3..=5 => binary(self.pick(&["+", "-", "*"]), self.number(next), self.number(next)),
            6 => Expr::Unary("-", Box::new(self.number(next))),
            7 => Expr::Call(self.pick(&["min", "max"]), (0..self.rng.u32(2..4)).map(|_| self.number(next)).collect()),
            8 => {
                let divisor = if self.is_careless { self.number(0) } else { Expr::Number(self.rng.i64(1..4)) };
                Expr::Call("mod", vec![self.number(next), divisor])
            }
            9 => {
                let quotient = binary("/", self.number(next), Expr::Number(self.rng.i64(1..5)));
                Expr::Call(self.pick(&["floor", "ceil", "round"]), vec![quotient])
            }
            10 if self.rng.u32(..6) == 0 => {
                let last = self.number(0);
                (0..30).fold(last, |rest, _| Expr::If(Box::new([self.point(), self.number(0), rest])))
            }
            _ => Expr::If(Box::new([self.truth(next), self.number(next), self.number(next)])),
        }
    }

    fn test(&mut self, signs: &[&'static str]) -> Expr {
        let (name, value) = (Expr::Name(self.pick(&self.names.numbers.clone())), Expr::Number(self.rng.i64(0..4)));
        if self.rng.u32(..4) == 0 {
            binary(self.pick(signs), value, name)
        } else {
            binary(self.pick(signs), name, value)
        }
    }

    /// A condition of the kind that generated models list, and that an index can use.
    fn point(&mut self) -> Expr {
        let first = binary("&", self.test(&["="]), self.test(&["=", "=", "<", ">=", "<=", ">"]));
        if self.rng.bool() { binary("&", first, self.truth(1)) } else { binary("&", self.truth(0), first) }
    }

    fn truth(&mut self, depth: u32) -> Expr {
        if let Some(addition) = self.addition(true, depth) {
            return addition;
        }
        let next = depth.saturating_sub(1);
        match self.rng.u32(..if depth == 0 { 4 } else { 13 }) {
            0 if self.rng.u32(..3) == 0 => Expr::Truth(self.rng.bool()),
            0 | 1 => Expr::Name(self.pick(&self.names.truths.clone())),
            2 | 3 => self.test(&["=", "!=", "<", "<=", ">", ">="]),
            4 | 5 => binary(self.pick(&["=", "!=", "<", "<=", ">", ">="]), self.number(next), self.number(next)),
            6 => Expr::Unary("!", Box::new(self.truth(next))),
            7 if self.rng.u32(..4) == 0 => (0..30).fold(self.point(), |all, _| binary("|", all, self.point())),
            8 if self.rng.u32(..4) == 0 => {
                (0..30).fold(self.truth(0), |all, _| binary("&", all, Expr::Unary("!", Box::new(self.point()))))
            }
            9 => Expr::If(Box::new([self.truth(next), self.truth(next), self.truth(next)])),
            _ => binary(self.pick(&["&", "|", "|", "=>", "<=>", "=", "!="]), self.truth(next), self.truth(next)),
        }
    }

    fn variable(&mut self, name: String, is_truth: bool) -> Variable {
        let low = self.rng.i64(-1..2);
        let range = (!is_truth).then(|| (low, low + self.rng.i64(0..4)));
        let (low, high) = range.unwrap_or((0, 1));
        if is_truth { &mut self.names.truths } else { &mut self.names.numbers }.push(name.clone());
        Variable { name, shape: Vec::new(), range, start: (self.rng.u32(..5) > 0).then(|| self.rng.i64(low..=high)) }
    }

    /// An array of two numbers, or of four truths.
    fn array(&mut self) -> Variable {
        let (shape, range) = if self.rng.bool() { (vec![(0, 1)], Some((0, 1))) } else { (vec![(1, 2), (-1, 0)], None) };
        self.names.arrays.push(("v".into(), shape.clone(), range.is_none()));
        Variable { name: "v".into(), shape, range, start: (self.rng.u32(..5) > 0).then(|| self.rng.i64(0..2)) }
    }

    fn updates(&mut self, variable: &Variable) -> Vec<Update> {
        let update = |maker: &mut Self, loops, indices: Vec<_>| {
            let old = if indices.is_empty() {
                Expr::Name(variable.name.clone())
            } else {
                Expr::Entry(variable.name.clone(), indices.clone())
            };
            Update { loops, name: variable.name.clone(), value: maker.next(variable, old), indices }
        };
        if !variable.shape.is_empty() && self.rng.bool() {
            let loops: Vec<_> =
                variable.shape.iter().zip(["r", "c"]).map(|(&range, name)| counting(name, range)).collect();
            let indices = loops.iter().map(|one| Expr::Name(one.name.clone())).collect();
            return self.scoped(|maker| {
                maker.names.numbers.extend(loops.iter().map(|one| one.name.clone()));
                vec![update(maker, loops, indices)]
            });
        }
        // Two may set the same entry.
        let count = 1 + usize::from(!variable.shape.is_empty() && self.is_careless && self.rng.u32(..3) == 0);
        (0..count)
            .map(|_| {
                let indices = self.indices(&variable.shape, 1);
                update(self, Vec::new(), indices)
            })
            .collect()
    }

    fn command(&mut self, own: &[Variable], global: &Variable, is_listed: bool) -> Command {
        let (label, has_arrays) = (self.pick(&["", "a", "a", "b", "c", "*"]), !self.names.arrays.is_empty());
        let mut loops = Vec::new();
        if label == "c" && has_arrays {
            let is_array = self.rng.bool();
            loops.push(self.looping("i".into(), is_array));
            loops.extend((self.rng.u32(..3) == 0).then(|| self.looping("j".into(), false)));
        } else if label == "c" {
            loops.push(counting("i", (0, self.rng.i64(0..3))));
            self.names.numbers.push("i".into());
        }
        let guard = if is_listed { self.point() } else { binary("|", self.truth(2), self.truth(0)) };
        let half = || binary("/", Expr::Number(1), Expr::Number(2));
        let chance = Expr::If(Box::new([self.truth(0), half(), Expr::Number(0)]));
        let probabilities = match self.rng.u32(..4) {
            0 => vec![half(), half()],
            1 => vec![chance.clone(), binary("-", Expr::Number(1), chance)],
            2 if self.is_careless && self.rng.u32(..8) == 0 => vec![chance, half()],
            _ => vec![Expr::Number(1)],
        };
        let settable: Vec<_> = own.iter().chain(label.is_empty().then_some(global)).collect();
        let mut branches = Vec::new();
        let is_summed = has_arrays && self.rng.u32(..4) == 0;
        self.names.numbers.extend(is_summed.then(|| "s".to_owned()));
        for probability in if is_summed { vec![half()] } else { probabilities } {
            let set: Vec<_> = settable.iter().filter(|_| self.rng.bool()).collect();
            let updates = set.iter().flat_map(|variable| self.updates(variable)).collect();
            branches.push(Branch {
                loops: Vec::from_iter(is_summed.then(|| counting("s", (0, 1)))),
                probability,
                updates,
            });
        }
        Command { loops, label, guard, branches }
    }

    fn next(&mut self, variable: &Variable, old: Expr) -> Expr {
        let Some((low, high)) = variable.range else { return self.truth(1) };
        if self.is_careless && self.rng.u32(..20) == 0 {
            return self.number(1);
        }
        let value = binary("+", old, self.number(1));
        binary("+", Expr::Call("mod", vec![value, Expr::Number(high - low + 1)]), Expr::Number(low))
    }
}

pub fn sketch(seed: u64) -> Sketch {
    let mut maker = Maker { rng: Rng::with_seed(seed), names: Names::default(), loops: 0, is_careless: false };
    let (has_arrays, table) = (seed % 2 == 1, vec![maker.rng.i64(-2..3), maker.rng.i64(0..4)]);
    let global = maker.variable("g".into(), false);
    // An array multiplies the states, so it mostly stands in for the second module.
    let is_single = if has_arrays { maker.rng.u32(..4) > 0 } else { maker.rng.bool() };
    let mut modules = vec![Module::default(); if is_single { 1 } else { 2 }];
    for (module, number) in modules.iter_mut().zip(0..) {
        module.variables =
            vec![maker.variable(format!("x{number}"), false), maker.variable(format!("t{number}"), true)];
    }
    if has_arrays {
        modules[0].variables.push(maker.array());
        maker.names.arrays.push(("T".into(), vec![(0, 1)], false));
    }
    let initial = (maker.rng.u32(..4) == 0).then(|| binary("|", maker.point(), maker.truth(2)));
    let has_copy = maker.rng.u32(..3) == 0 && !(has_arrays && (modules.len() > 1 || initial.is_some()));
    if has_copy {
        maker.names.numbers.push("y".into());
        maker.names.truths.push("u".into());
    }
    let variables =
        [maker.names.numbers.clone(), maker.names.truths.clone(), Vec::from_iter(has_arrays.then(|| "v".into()))]
            .concat();
    maker.is_careless = maker.rng.u32(..6) == 0;
    let mut formulas = Vec::new();
    if has_arrays {
        // The parameter `g` hides the global variable.
        let value = maker.scoped(|maker| {
            maker.names.arrays.push(("row".into(), vec![(0, 1)], false));
            binary("+", Expr::Entry("row".into(), maker.indices(&vec![(0, 1)], 0)), maker.number(2))
        });
        formulas.push(Formula { name: "p", parameters: vec!["g", "row"], value });
        formulas.push(Formula { name: "q", parameters: vec!["g"], value: maker.truth(2) });
        maker.names.has_calls = true;
    }
    formulas.push(Formula { name: "n", parameters: Vec::new(), value: maker.number(2) });
    formulas.push(Formula { name: "f", parameters: Vec::new(), value: maker.truth(2) });
    maker.names.numbers.push("n".into());
    maker.names.truths.push("f".into());
    for module in &mut modules {
        let (few, listed) = (maker.rng.usize(1..4), if maker.rng.u32(..3) == 0 && !has_arrays { 30 } else { 0 });
        module.commands = (0..few + listed)
            .map(|at| maker.scoped(|maker| maker.command(&module.variables, &global, at >= few)))
            .collect();
    }
    if has_copy {
        let pairs = [("x0", "y"), ("y", "x0"), ("t0", "u"), ("v", "w"), ("a", "b"), ("b", "d")];
        modules
            .push(Module { renaming: pairs.map(|(old, new)| (old.into(), new.into())).into(), ..modules[0].clone() });
    }
    let kind = maker.pick(&["game", "game", "pomdp", "pomdp", "mdp"]);
    let forms = ["F b", "(a) U b", "(a) W b", "G a", "G F b", "F G b", "parity b", "(G a) & G F b", "(G a) & parity b"];
    let form = maker.pick(&forms);
    let a = binary("|", maker.truth(1), maker.truth(1));
    let b = if form.contains("parity") {
        Expr::Call("mod", vec![maker.number(1), Expr::Number(4)])
    } else {
        binary("&", maker.truth(1), maker.truth(1))
    };
    let (mut seen, mut observables) = (variables, Vec::new());
    seen.retain(|_| kind != "mdp" && maker.rng.u32(..3) == 0);
    if kind != "mdp" {
        observables.extend(maker.rng.bool().then(|| maker.number(1)));
        observables.extend((form.len() > 7 || form.len() == 5).then(|| b.clone()).filter(|_| maker.rng.u32(..8) > 0));
    }
    Sketch { kind, global, table, formulas, modules, initial, seen, observables, objective: (form, a, b) }
}

//! What a random model means, worked out the slow and plain way. It shares nothing with the library.

use std::collections::{BTreeMap, BTreeSet};

use super::sketch::{Branch, Command, Expr, Loop, Shape, Sketch, Variable};

type Valuation = BTreeMap<String, i64>;
/// The names of the successors, with their probabilities in thousandths.
pub type Choice = BTreeMap<String, u32>;

#[derive(Debug, Default, PartialEq)]
pub struct Meaning {
    pub initial: BTreeSet<String>,
    pub targets: BTreeSet<String>,
    pub unsafe_states: BTreeSet<String>,
    /// The other states, by observation, with its priority.
    pub observations: BTreeSet<(BTreeSet<String>, u32)>,
    /// By state and action. A state that only stays as it is has none.
    pub moves: BTreeMap<(String, String), Vec<Choice>>,
    /// Whether states that look alike have different priorities.
    pub hides_priority: bool,
}

/// What a loop variable or a parameter stands for.
#[derive(Clone)]
enum Local {
    /// An argument without a value matters only where it is used.
    Number(Option<f64>),
    Array(BTreeMap<Vec<i64>, i64>),
}

#[derive(Clone)]
struct Scope<'a> {
    sketch: &'a Sketch,
    state: &'a Valuation,
    renaming: &'a [(String, String)],
    locals: BTreeMap<&'a str, Local>,
}

/// Every way to take one number from each range, in order.
fn tuples(ranges: &[(i64, i64)]) -> Vec<Vec<i64>> {
    let longer = |all: Vec<Vec<i64>>, &(low, high): &(i64, i64)| {
        all.iter().flat_map(|tuple| (low..=high).map(move |last| [&tuple[..], &[last]].concat())).collect()
    };
    ranges.iter().fold(vec![Vec::new()], longer)
}

fn joined<'a>(numbers: impl IntoIterator<Item = &'a i64>) -> String {
    numbers.into_iter().map(i64::to_string).collect::<Vec<_>>().join(",")
}

fn entry_name(name: &str, indices: &[i64]) -> String {
    if indices.is_empty() { name.to_owned() } else { format!("{name}[{}]", joined(indices)) }
}

fn renamed<'a>(name: &'a str, renaming: &'a [(String, String)]) -> &'a str {
    renaming.iter().find(|pair| pair.0 == name).map_or(name, |pair| &pair.1)
}

impl<'a> Scope<'a> {
    /// This scope with each combination of the loops' values.
    fn each(&self, loops: &'a [Loop]) -> Vec<Self> {
        let Some((Loop { name, shape, low, high, filter }, rest)) = loops.split_first() else {
            return vec![self.clone()];
        };
        let (range, places) = ((self.value(low).unwrap() as i64, self.value(high).unwrap() as i64), tuples(shape));
        let mut scopes = Vec::new();
        for values in tuples(&vec![range; places.len()]) {
            let mut scope = self.clone();
            scope.locals.insert(
                name,
                match shape.is_empty() {
                    true => Local::Number(Some(values[0] as f64)),
                    false => Local::Array(places.iter().cloned().zip(values).collect()),
                },
            );
            if filter.as_ref().is_none_or(|filter| scope.holds(filter).unwrap()) {
                scopes.extend(scope.each(rest));
            }
        }
        scopes
    }

    fn array(&self, name: &str) -> Option<BTreeMap<Vec<i64>, i64>> {
        if let Some(local) = self.locals.get(name) {
            return if let Local::Array(entries) = local { Some(entries.clone()) } else { None };
        } else if name == "T" {
            return Some((0..).map(|index| vec![index]).zip(self.sketch.table.iter().copied()).collect());
        }
        let declared = self.sketch.modules[0].variables.iter().find(|variable| variable.name == name);
        let shape: &Shape = declared.map(|variable| &variable.shape).filter(|shape| !shape.is_empty())?;
        let entry =
            |indices: Vec<i64>| (indices.clone(), self.state[&entry_name(renamed(name, self.renaming), &indices)]);
        Some(tuples(shape).into_iter().map(entry).collect())
    }

    fn indices(&self, indices: &'a [Expr]) -> Option<Vec<i64>> {
        indices.iter().map(|index| Some(self.value(index)? as i64)).collect()
    }

    /// The value of the formula of that name, if there is one.
    fn call(&self, name: &str, arguments: &'a [Expr]) -> Option<Option<f64>> {
        let formula = self.sketch.formulas.iter().find(|formula| formula.name == name)?;
        let local = |argument: &'a Expr| match argument {
            Expr::Name(name) if self.array(name).is_some() => Local::Array(self.array(name).unwrap()),
            _ => Local::Number(self.value(argument)),
        };
        let locals = formula.parameters.iter().copied().zip(arguments.iter().map(local)).collect();
        Some(Self { locals, ..self.clone() }.value(&formula.value))
    }

    fn quantified(&self, quantifier: &str, loops: &'a [Loop], body: &'a Expr) -> Option<f64> {
        let mut values = self.each(loops).into_iter().map(|scope| scope.value(body));
        match quantifier {
            "forall" => values.find(|&value| value != Some(1.0)).unwrap_or(Some(1.0)),
            "exists" => values.find(|&value| value != Some(0.0)).unwrap_or(Some(0.0)),
            "min" => values.collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::min),
            "max" => values.collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::max),
            _ => values.sum(),
        }
    }

    fn value(&self, expr: &'a Expr) -> Option<f64> {
        Some(match expr {
            Expr::Number(number) => *number as f64,
            Expr::Truth(truth) => f64::from(*truth),
            Expr::Name(name) if name == "1" || name == "true" => 1.0,
            Expr::Name(name) => match self.locals.get(&**name) {
                Some(Local::Number(value)) => (*value)?,
                _ => self.call(name, &[]).unwrap_or_else(|| Some(self.state[renamed(name, self.renaming)] as f64))?,
            },
            Expr::Entry(name, indices) if name == "v" => {
                *self.state.get(&entry_name(renamed(name, self.renaming), &self.indices(indices)?))? as f64
            }
            Expr::Entry(name, indices) => *self.array(name).unwrap().get(&self.indices(indices)?)? as f64,
            Expr::Quantified(quantifier, loops, body) => self.quantified(quantifier, loops, body)?,
            Expr::Call(name @ ("p" | "q"), arguments) => self.call(name, arguments)??,
            Expr::Unary("!", operand) => f64::from(!self.holds(operand)?),
            Expr::Unary(_, operand) => -self.value(operand)?,
            Expr::Binary("&", a, b) => f64::from(self.holds(a)? && self.holds(b)?),
            Expr::Binary("|", a, b) => f64::from(self.holds(a)? || self.holds(b)?),
            Expr::Binary("=>", a, b) => f64::from(!self.holds(a)? || self.holds(b)?),
            Expr::Binary(sign, a, b) => match (*sign, self.value(a)?, self.value(b)?) {
                ("+", a, b) => a + b,
                ("-", a, b) => a - b,
                ("*", a, b) => a * b,
                ("/", a, b) => a / b,
                ("=" | "<=>", a, b) => f64::from(a == b),
                ("!=", a, b) => f64::from(a != b),
                ("<", a, b) | (">", b, a) => f64::from(a < b),
                ("<=", a, b) | (_, b, a) => f64::from(a <= b),
            },
            Expr::If(parts) => self.value(&parts[if self.holds(&parts[0])? { 1 } else { 2 }])?,
            Expr::Call(name, arguments) => {
                let all = arguments.iter().map(|argument| self.value(argument)).collect::<Option<Vec<_>>>()?;
                match *name {
                    "min" => all.into_iter().reduce(f64::min)?,
                    "max" => all.into_iter().reduce(f64::max)?,
                    "abs" => all[0].abs(),
                    "floor" => all[0].floor(),
                    "ceil" => all[0].ceil(),
                    "round" => (all[0] + 0.5).floor(),
                    _ => (all[1] != 0.0).then(|| all[0].rem_euclid(all[1]))?,
                }
            }
        })
    }

    fn holds(&self, expr: &'a Expr) -> Option<bool> {
        Some(self.value(expr)? != 0.0)
    }
}

/// A command in a module, with its loop variables and its label settled.
#[derive(Clone)]
struct Instance<'a> {
    module: usize,
    label: String,
    command: &'a Command,
    locals: BTreeMap<&'a str, Local>,
}

struct Interpreter<'a> {
    sketch: &'a Sketch,
    variables: Vec<Variable>,
    instances: Vec<Instance<'a>>,
}

impl<'a> Interpreter<'a> {
    fn new(sketch: &'a Sketch, nowhere: &'a Valuation) -> Self {
        let (mut variables, mut written) = (vec![sketch.global.clone()], Vec::new());
        for (number, module) in sketch.modules.iter().enumerate() {
            let name = |name: &str| renamed(name, &module.renaming).to_owned();
            for variable in &module.variables {
                let entry = |indices: Vec<_>| Variable {
                    name: entry_name(&name(&variable.name), &indices),
                    ..variable.clone()
                };
                variables.extend(tuples(&variable.shape).into_iter().map(entry));
            }
            for command in &module.commands {
                let outside = Scope { sketch, state: nowhere, renaming: &[], locals: BTreeMap::new() };
                for Scope { locals, .. } in outside.each(&command.loops) {
                    let argument = match locals.get("i") {
                        Some(Local::Number(value)) => format!("({})", value.unwrap() as i64),
                        Some(Local::Array(entries)) => format!("({})", joined(entries.values())),
                        None => String::new(),
                    };
                    written.push(Instance { module: number, label: name(command.label) + &argument, command, locals });
                }
            }
        }
        let labels: BTreeSet<_> =
            written.iter().map(|one| one.label.clone()).filter(|label| label != "*" && !label.is_empty()).collect();
        let spread = |one: Instance<'a>| match one.label == "*" {
            true => labels.iter().map(|label| Instance { label: label.clone(), ..one.clone() }).collect(),
            false => vec![one],
        };
        Self { sketch, variables, instances: written.into_iter().flat_map(spread).collect() }
    }

    fn name(&self, state: &Valuation) -> String {
        let part = |variable: &Variable| match (variable.range, state[&variable.name]) {
            (None, value) => format!("{}={}", variable.name, value == 1),
            (_, value) => format!("{}={value}", variable.name),
        };
        self.variables.iter().map(part).collect::<Vec<_>>().join("&")
    }

    fn scope<'s>(&'s self, state: &'s Valuation, instance: Option<&Instance<'s>>) -> Scope<'s> {
        let renaming = instance.map_or(&[][..], |instance| &self.sketch.modules[instance.module].renaming);
        Scope {
            sketch: self.sketch,
            state,
            renaming,
            locals: instance.map(|instance| instance.locals.clone()).unwrap_or_default(),
        }
    }

    fn initial(&self) -> Vec<Valuation> {
        let mut states = vec![Valuation::new()];
        for variable in &self.variables {
            let fixed = variable.start.filter(|_| self.sketch.initial.is_none()).map(|start| (start, start));
            let (low, high) = fixed.or(variable.range).unwrap_or((0, 1));
            let with =
                |state: &Valuation, value| state.clone().into_iter().chain([(variable.name.clone(), value)]).collect();
            states = states.iter().flat_map(|state| (low..=high).map(move |value| with(state, value))).collect();
        }
        states.retain(|state| {
            self.sketch.initial.as_ref().is_none_or(|initial| self.scope(state, None).holds(initial).unwrap())
        });
        states
    }

    /// The sets of commands that can move together, each with its label.
    fn moves(&self, state: &Valuation) -> Option<Vec<(String, Vec<&Instance<'a>>)>> {
        let mut enabled = Vec::new();
        for instance in &self.instances {
            enabled.extend(self.scope(state, Some(instance)).holds(&instance.command.guard)?.then_some(instance));
        }
        let mut moves: Vec<_> =
            enabled.iter().filter(|one| one.label.is_empty()).map(|&one| ("tau".to_owned(), vec![one])).collect();
        for label in
            self.instances.iter().map(|one| &one.label).filter(|label| !label.is_empty()).collect::<BTreeSet<_>>()
        {
            let mut sets = vec![Vec::new()];
            for module in
                self.instances.iter().filter(|one| one.label == *label).map(|one| one.module).collect::<BTreeSet<_>>()
            {
                let own = || enabled.iter().filter(|one| one.label == *label && one.module == module);
                sets = sets.iter().flat_map(|set| own().map(move |&one| [&set[..], &[one]].concat())).collect();
            }
            moves.extend(sets.into_iter().map(|set| (label.clone(), set)));
        }
        Some(moves)
    }

    /// The variables that a branch sets, with their next values.
    fn settings<'s>(&self, branch: &'s Branch, scope: &Scope<'s>) -> Option<Valuation> {
        let mut set = Valuation::new();
        for update in &branch.updates {
            for scope in scope.each(&update.loops) {
                let name = entry_name(renamed(&update.name, scope.renaming), &scope.indices(&update.indices)?);
                let (low, high) = self.variables.iter().find(|variable| variable.name == name)?.range.unwrap_or((0, 1));
                let value = Some(scope.value(&update.value)? as i64).filter(|value| (low..=high).contains(value))?;
                set.insert(name, value).is_none().then_some(())?;
            }
        }
        Some(set)
    }

    fn outcomes(&self, state: &Valuation, commands: &[&Instance<'_>]) -> Option<Vec<(Valuation, f64)>> {
        let mut outcomes = vec![(state.clone(), 1.0)];
        for instance in commands {
            let (scope, mut next, mut sum) = (self.scope(state, Some(instance)), Vec::new(), 0.0);
            let branches = instance.command.branches.iter();
            for (branch, scope) in
                branches.flat_map(|one| scope.each(&one.loops).into_iter().map(move |scope| (one, scope)))
            {
                let probability = scope.value(&branch.probability)?;
                sum += probability;
                if probability > 0.0 {
                    let set = self.settings(branch, &scope)?;
                    let after = |(valuation, before): &(Valuation, f64)| {
                        (valuation.clone().into_iter().chain(set.clone()).collect(), before * probability)
                    };
                    next.extend(outcomes.iter().map(after));
                }
            }
            outcomes = (sum == 1.0).then_some(next)?;
        }
        Some(outcomes)
    }
}

/// `None` if the model has an error.
pub fn meaning(sketch: &Sketch) -> Option<Meaning> {
    let nowhere = Valuation::new();
    let (interpreter, (form, a, b)) = (Interpreter::new(sketch, &nowhere), &sketch.objective);
    let mut pending = Some(interpreter.initial()).filter(|states| !states.is_empty())?;
    let mut meaning =
        Meaning { initial: pending.iter().map(|state| interpreter.name(state)).collect(), ..Meaning::default() };
    let (mut found, mut observations) = (BTreeSet::new(), BTreeMap::new());
    while let Some(state) = pending.pop() {
        let (name, scope) = (interpreter.name(&state), interpreter.scope(&state, None));
        if !found.insert(name.clone()) {
            continue;
        } else if ["F b", "(a) U b", "(a) W b"].contains(form) && scope.holds(b)? {
            meaning.targets.insert(name);
            continue;
        } else if (form.contains("a)") || *form == "G a") && !scope.holds(a)? {
            meaning.unsafe_states.insert(name);
            continue;
        }
        let priority = match *form {
            "F b" | "(a) U b" => 1,
            "(a) W b" | "G a" => 0,
            "F G b" => 1 + u32::from(scope.holds(b)?),
            _ if form.ends_with("G F b") => u32::from(!scope.holds(b)?),
            _ => scope.value(b)? as u32,
        };
        let mut seen: Vec<_> = state
            .iter()
            .filter(|one| sketch.kind == "mdp" || sketch.seen.iter().any(|seen| one.0.split('[').next() == Some(seen)))
            .map(|one| *one.1)
            .collect();
        seen.extend(sketch.observables.iter().map(|one| Some(scope.value(one)? as i64)).collect::<Option<Vec<_>>>()?);
        let observation = observations.entry(seen).or_insert((BTreeSet::new(), priority));
        meaning.hides_priority |= observation.1 != priority;
        observation.0.insert(name.clone());
        for (label, commands) in interpreter.moves(&state)? {
            let mut choice = BTreeMap::new();
            for (next, probability) in interpreter.outcomes(&state, &commands)? {
                *choice.entry(interpreter.name(&next)).or_insert(0) += (probability * 1000.0) as u32;
                pending.push(next);
            }
            let mut actions = [label.clone()].into_iter().chain((2..).map(|number| format!("{label}.{number}")));
            let action = actions
                .find(|action| sketch.kind == "game" || !meaning.moves.contains_key(&(name.clone(), action.clone())))?;
            meaning.moves.entry((name.clone(), action)).or_default().push(choice);
        }
    }
    Some(Meaning { observations: observations.into_values().collect(), ..meaning })
}

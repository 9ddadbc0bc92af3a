//! A model as a tree that `naive` interprets, and as the text that Alpaga reads.

use std::fmt::{self, Write};

#[derive(Clone, Debug)]
pub enum Expr {
    Number(i64),
    Truth(bool),
    Name(String),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    If(Box<[Expr; 3]>),
    /// Of a function, or of a formula with parameters.
    Call(&'static str, Vec<Expr>),
    Entry(String, Vec<Expr>),
    Quantified(&'static str, Vec<Loop>, Box<Expr>),
}

/// The least and the greatest index of each dimension.
pub type Shape = Vec<(i64, i64)>;

#[derive(Clone, Debug)]
pub struct Loop {
    pub name: String,
    /// If it is not empty, the loop goes over arrays.
    pub shape: Shape,
    pub low: Expr,
    pub high: Expr,
    pub filter: Option<Expr>,
}

#[derive(Clone)]
pub struct Update {
    /// Those of its `forall`.
    pub loops: Vec<Loop>,
    pub name: String,
    pub indices: Vec<Expr>,
    pub value: Expr,
}

#[derive(Clone)]
pub struct Branch {
    /// Those of its `sum`.
    pub loops: Vec<Loop>,
    pub probability: Expr,
    pub updates: Vec<Update>,
}

pub struct Formula {
    pub name: &'static str,
    pub parameters: Vec<&'static str>,
    pub value: Expr,
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub shape: Shape,
    /// `None` for a `bool`.
    pub range: Option<(i64, i64)>,
    /// `None` for `any`.
    pub start: Option<i64>,
}

#[derive(Clone)]
pub struct Command {
    /// Those of its `for`. The first is the label's argument.
    pub loops: Vec<Loop>,
    /// Empty for none, or `*`.
    pub label: &'static str,
    pub guard: Expr,
    pub branches: Vec<Branch>,
}

#[derive(Clone, Default)]
pub struct Module {
    pub variables: Vec<Variable>,
    pub commands: Vec<Command>,
    /// If it is not empty, the module is a copy of the first.
    pub renaming: Vec<(String, String)>,
}

pub struct Sketch {
    pub kind: &'static str,
    pub global: Variable,
    /// The entries of `T`, from index 0.
    pub table: Vec<i64>,
    pub formulas: Vec<Formula>,
    pub modules: Vec<Module>,
    pub initial: Option<Expr>,
    pub seen: Vec<String>,
    pub observables: Vec<Expr>,
    /// With `a` and `b` for the two expressions.
    pub objective: (&'static str, Expr, Expr),
}

/// As in PRISM's manual, from the loosest on.
const LEVELS: [&[&str]; 11] = [
    &["?"],
    &["=>"],
    &["<=>"],
    &["|"],
    &["&"],
    &["!"],
    &["=", "!="],
    &["<", "<=", ">", ">="],
    &["+", "-"],
    &["*", "/"],
    &["neg"],
];

impl Expr {
    /// The text with no more brackets than it needs where an operator of level `least` binds it.
    fn text(&self, least: usize) -> String {
        let level = |sign| LEVELS.iter().position(|signs| signs.contains(&sign)).unwrap();
        let (own, text) = match self {
            Self::Number(number) => return number.to_string(),
            Self::Truth(truth) => return truth.to_string(),
            Self::Name(name) => return name.clone(),
            Self::Call(name, all) => return format!("{name}({})", listed(all)),
            Self::Entry(name, indices) => return format!("{name}[{}]", listed(indices)),
            Self::Quantified(name, loops, body) => return repeated(name, loops, body.text(0)),
            Self::Unary(sign, operand) => {
                let own = level(if *sign == "-" { "neg" } else { sign });
                (own, format!("{sign}{}", operand.text(own)))
            }
            Self::Binary(sign, a, b) => {
                let (own, to_the_right) = (level(sign), usize::from(*sign == "=>"));
                (own, format!("{} {sign}{}", a.text(own + to_the_right), b.text(own + 1 - to_the_right)))
            }
            Self::If(parts) => (0, format!("{}?{}:{}", parts[0].text(1), parts[1].text(1), parts[2].text(0))),
        };
        if own < least { format!("({text})") } else { text }
    }
}

fn listed(all: &[Expr]) -> String {
    all.iter().map(|one| one.text(0)).collect::<Vec<_>>().join(",")
}

fn dimensions(shape: &Shape) -> String {
    let ranges: Vec<_> = shape.iter().map(|(low, high)| format!("{low}..{high}")).collect();
    if ranges.is_empty() { String::new() } else { format!("array [{}]of ", ranges.join(",")) }
}

fn head(loops: &[Loop]) -> String {
    let text = |Loop { name, shape, low, high, filter }: &Loop| {
        let filter = filter.as_ref().map_or(String::new(), |filter| format!(" if {}", filter.text(0)));
        format!("{name} in {}{}..{}{filter}", dimensions(shape), low.text(0), high.text(0))
    };
    loops.iter().map(text).collect::<Vec<_>>().join(",")
}

fn repeated(quantifier: &str, loops: &[Loop], body: String) -> String {
    if loops.is_empty() { body } else { format!("{quantifier}({}:{body})", head(loops)) }
}

impl Update {
    fn text(&self) -> String {
        let indices = if self.indices.is_empty() { String::new() } else { format!("[{}]", listed(&self.indices)) };
        repeated("forall", &self.loops, format!("({}{indices}'={})", self.name, self.value.text(0)))
    }
}

impl Branch {
    fn text(&self) -> String {
        let updates: Vec<_> = self.updates.iter().map(Update::text).collect();
        let updates = if updates.is_empty() { "true".to_owned() } else { updates.join("&") };
        repeated("sum", &self.loops, format!("{}:{updates}", self.probability.text(0)))
    }
}

impl Sketch {
    fn declaration(&self, variable: &Variable) -> String {
        let domain = variable.range.map_or("bool".to_owned(), |(low, high)| format!("[{low}..{high}]"));
        let start = match variable.start {
            _ if self.initial.is_some() => String::new(),
            None => " init any".to_owned(),
            Some(start) if variable.range.is_none() => format!(" init {}", start == 1),
            Some(start) => format!(" init {start}"),
        };
        format!("{}:{}{domain}{start};", variable.name, dimensions(&variable.shape))
    }
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} // the type\nglobal {}", self.kind, self.declaration(&self.global))?;
        for (module, number) in self.modules.iter().zip(0..) {
            if !module.renaming.is_empty() {
                let pairs: Vec<_> = module.renaming.iter().map(|(old, new)| format!("{old}={new}")).collect();
                writeln!(f, "module m{number}=m0[{}]endmodule", pairs.join(","))?;
                continue;
            }
            writeln!(f, "module m{number}")?;
            module.variables.iter().try_for_each(|variable| write!(f, "\t{}", self.declaration(variable)))?;
            for Command { loops, label, guard, branches } in &module.commands {
                match loops.first() {
                    Some(first) => write!(f, "\nfor {}[{label}({})]", head(loops), first.name)?,
                    None => write!(f, "\n/* a command */[{label}]")?,
                }
                let branches: Vec<_> = branches.iter().map(Branch::text).collect();
                write!(f, "{}->{}", guard.text(0), branches.join("\n+"))?;
                f.write_char(';')?;
            }
            writeln!(f, " endmodule")?;
        }
        for Formula { name, parameters, value } in &self.formulas {
            let parameters = if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(",")) };
            writeln!(f, "formula {name}{parameters}={};", value.text(0))?;
        }
        let entries: Vec<_> = self.table.iter().map(i64::to_string).collect();
        writeln!(f, "const array[0..{}]of int T={{{}}};", entries.len() - 1, entries.join(","))?;
        self.initial.iter().try_for_each(|initial| writeln!(f, "init {} endinit", initial.text(0)))?;
        if !self.seen.is_empty() {
            writeln!(f, "observables {} endobservables", self.seen.join(","))?;
        }
        self.observables
            .iter()
            .zip(0..)
            .try_for_each(|(value, at)| writeln!(f, "observable \"o{at}\"={};", value.text(0)))?;
        let (form, a, b) = &self.objective;
        let form = form.replace(" b", " #").replace("a)", "\"a\")").replace("G a", "G \"a\"");
        writeln!(f, "label \"a\"={};\nobjective {};", a.text(0), form.replace('#', &b.text(0)))
    }
}

//! What the names of an explicit model mean in a property.

use super::resolver::Resolver;
use super::state::Value;
use crate::language::model::eval::{Operator, Term};
use crate::language::model::explicit::{Column, ExplicitModel, Question};
use crate::language::model::program::SpannedTerm;
use crate::language::model::report::listed;
use crate::language::model::syntax::Span;
use crate::language::model::syntax::lexer::Kind;
use crate::language::model::syntax::tree::{Form, Node, Symbol, Temporal};
use crate::language::text::{Diagnostic, quoted};
use crate::language::vocabulary::{Observable, Type, Variable};

impl<'t> Resolver<'t, '_, '_, '_> {
    /// Gives the variables their values, and adds the actions and the labels.
    pub fn adopt(&mut self, model: &'t ExplicitModel) {
        self.program.variables = model.columns.iter().map(|column| column.variable.clone()).collect();
        self.program.starts.clear();
        self.program.labels.clone_from(&model.actions);
        for (column, index) in model.columns.iter().zip(0..) {
            let (Variable { name, kind, names, seen, .. }, term) = (column.variable.clone(), Term(index as u32));
            let observable = Observable { name, kind, names, variable: Some(index) };
            self.program.observables.extend(seen.then_some((observable, SpannedTerm { term, span: Span::default() })));
            if column.extra != 0 {
                let extra = self.program.terms.number(column.extra as f64);
                self.variables[index].term = self.program.terms.apply(Operator::Subtract, term, extra);
            }
        }
        let class = Term(model.columns.len() as u32);
        for (name, classes) in &model.labels {
            if !self.spend(3 * classes.len(), Span::default()) {
                return;
            }
            let terms = &mut self.program.terms;
            let test = |&number: &u32| {
                let number = terms.number(number.into());
                terms.apply(Operator::Equal, class, number)
            };
            let tests: Vec<_> = classes.iter().map(test).collect();
            let term = terms.join(true, tests);
            self.built_in.push((name, term));
            self.program.state_labels.push((name.clone(), term));
        }
        // Every state has an action, so only the file's own label can say otherwise.
        self.built_in.push(("deadlock", self.program.terms.number(0.0)));
        for label in self.tree.labels.iter().map(|label| label.name) {
            if model.labels.iter().any(|own| own.0 == self.tree.word(label.symbol)) {
                let message = format!("the file already has a label {}", quoted(self.tree.source(label.span)));
                self.report.push(Diagnostic::error(label.span.range(), message).help("give this one another name"));
            }
        }
    }

    /// The number of the state or observation that the node at that place names, if it names one.
    ///
    /// A state and an observation may share a name, so the variable that it is compared with decides.
    pub fn listed_value(&mut self, at: usize) -> Option<Value> {
        let (model, Node { form, span, .. }) = (self.tree.explicit?, self.tree.nodes[at]);
        let (Form::Name(symbol) | Form::Label(symbol)) = form else { return None };
        let (word, is_quoted) = (self.tree.word(symbol), form == Form::Label(symbol));
        if !is_quoted && (self.local(symbol).is_some() || self.scope.meanings[symbol as usize].is_some()) {
            return None;
        }
        let mut owners = model.columns.iter().filter_map(|column| Some((column, *column.numbers.get(word)?)));
        let error = match (self.compared_with(model, at), owners.next(), owners.next()) {
            (Some(column), other, _) => match column.numbers.get(word) {
                Some(&number) => return Some(self.number(number as f64, Type::Int, span)),
                None => self.unknown_value(column, other.map(|other| other.0), word, span),
            },
            (None, None, _) => return None,
            (None, ..) if is_quoted && self.has_label(symbol) => return None,
            (None, Some((_, number)), None) if !is_quoted && !self.is_condition(at) => {
                return Some(self.number(number as f64, Type::Int, span));
            }
            (None, Some((column, _)), _) => {
                let (noun, source) = (&column.variable.name, self.tree.source(span));
                let error = Diagnostic::error(span.range(), format!("{} needs its variable here", quoted(source)));
                error.help(format!("compare the two, as in {}", quoted(&format!("{noun} = {source}"))))
            }
        };
        self.error(error);
        Some(self.placeholder(None, span))
    }

    /// The variable on the other side, if that node is one side of `=` or `!=`.
    fn compared_with(&self, model: &'t ExplicitModel, at: usize) -> Option<&'t Column> {
        let form = |at: usize| self.tree.nodes.get(at).map(|node| node.form);
        let compares = |at| matches!(form(at), Some(Form::Binary(Kind::Equal | Kind::Unequal)));
        let other = if compares(at + 1) { at.checked_sub(1) } else { compares(at + 2).then_some(at + 1) };
        let Form::Name(symbol) = form(other?)? else { return None };
        model
            .columns
            .iter()
            .find(|column| column.variable.name == self.tree.word(symbol) && self.local(symbol).is_none())
    }

    /// Whether an operator of logic takes that node as its last operand.
    fn is_condition(&self, at: usize) -> bool {
        self.tree.nodes.get(at + 1).is_some_and(|next| match next.form {
            Form::Not | Form::Binary(Kind::And | Kind::Or | Kind::Implies) => true,
            form => form.temporal().is_some_and(|operator| operator != Temporal::Parity),
        })
    }

    fn has_label(&self, symbol: Symbol) -> bool {
        self.scope.labels[symbol as usize].is_some() || self.built_in.iter().any(|own| own.0 == self.tree.word(symbol))
    }

    fn unknown_value(&mut self, column: &Column, owner: Option<&Column>, word: &str, span: Span) -> Diagnostic {
        let Variable { name: noun, names, .. } = &column.variable;
        let error = Diagnostic::error(span.range(), format!("unknown {noun} {}", quoted(word)));
        if let Some(owner) = owner {
            return error.help(format!("that is a value of {}", quoted(&owner.variable.name)));
        } else if names.is_empty() {
            return error.help(format!("the {noun}s of this file have only numbers"));
        }
        let mut error = self.report.suggesting(error, word, &mut names.iter().map(String::as_str));
        error.help.get_or_insert_with(|| format!("the file has {}", listed(names.iter().map(String::as_str))));
        error
    }

    pub fn report_no_question(&mut self, model: &ExplicitModel) {
        let Question::None(reason, span) = &model.question else { return };
        let labels = model.labels.iter().filter(|label| label.0 != "init").map(|label| format!("\"{}\"", label.0));
        let labels: Vec<_> = labels.collect();
        let known = match labels.is_empty() {
            true => String::new(),
            false => format!("; its labels are {}", listed(labels.iter().map(String::as_str))),
        };
        let example = if labels.is_empty() { "`objective F state = …;`" } else { "`objective F \"…\";`" };
        let how = "or give a properties file, or `--objective` on the command line";
        let error = Diagnostic::error(span.clone(), format!("an objective is needed, since {reason}"));
        self.report.push(error.help(format!("add a last line such as {example}, {how}{known}")));
    }
}

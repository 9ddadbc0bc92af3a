//! From the entries of a file to its explicit model. A node is a state with what she has just observed.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::file::{File, uniform};
use super::grammar::Sort;
use super::matrix::Row;
use crate::language::model::ModelType;
use crate::language::model::explicit::{Choices, Column, ExplicitModel, Node, Question, RewardTable, Sums};
use crate::language::model::{MOST_TRANSITIONS, too_many_transitions};
use crate::language::text::{Diagnostic, Diagnostics, MOST_ERRORS, quoted};
use crate::support::budget::{Budget, Stop};
use crate::support::lists::Lists;

/// The value of `observation` before her first move. The file's own follow it.
const NOTHING_YET: u32 = 0;

struct Tabulator<'f, 'd> {
    file: &'f File<'f>,
    diagnostics: &'d mut Diagnostics,
    sums: Sums,
    start: Vec<(u32, f64)>,
    nodes: Vec<Node>,
    numbers: FxHashMap<(u32, u32), u32>,
    /// The rows of `O` that a move leads to, as nodes with their probabilities.
    arrivals: Lists<(u32, f64)>,
    /// The place among those for an action and a next state.
    arrival_of: FxHashMap<(u32, u32), u32>,
    /// Some rows that no entry gives, each as its keyword, its action and its state.
    missing: Vec<(char, u32, u32)>,
    row: Row,
}

/// `end` is where the file's text ends. It gives `None` after an error.
pub fn tabulate(
    file: &File<'_>,
    end: usize,
    diagnostics: &mut Diagnostics,
    budget: &mut Budget<'_>,
) -> Result<Option<ExplicitModel>, Stop> {
    let [states, actions, _] = file.names.each_ref().map(|names| names.count as u32);
    if (states as usize).saturating_mul(actions as usize) > MOST_TRANSITIONS {
        diagnostics.limit(too_many_transitions);
        return Ok(None);
    }
    let mut tabulator = Tabulator::new(file, diagnostics);
    let (initial, weights) = tabulator.start_nodes();
    let (mut choices, mut successors, mut outcomes) = (Choices::default(), Lists::default(), Vec::new());
    let name = if file.is_cost == Some(true) { "cost" } else { "reward" };
    let (mut rewards, mut row) = (RewardTable { name: name.to_owned(), ..RewardTable::default() }, Row::default());
    for state in 0..states {
        for action in 0..actions {
            file.transitions.row((action, state), states as usize, &tabulator.start, &mut row);
            tabulator.check('T', action, state, &mut row);
            outcomes.clear();
            for &(next, chance) in &row.cells {
                let arrivals = tabulator.arrivals(action, next, budget)?;
                outcomes.extend(arrivals.iter().map(|&(node, seen)| (node, (chance * seen).max(f64::MIN_POSITIVE))));
                if successors.items().len() + outcomes.len() > MOST_TRANSITIONS {
                    tabulator.diagnostics.limit(too_many_transitions);
                    return Ok(None);
                }
                budget.hold(tabulator.bytes() + successors.bytes() + outcomes.len() * 32)?;
            }
            budget.work(row.work + 16 * outcomes.len())?;
            let cases = outcomes.iter().map(|&(node, probability)| {
                let Node { state, observation, .. } = tabulator.nodes[node as usize];
                (state, observation - 1, probability)
            });
            rewards.of_choices.push(choices.actions.len(), file.rewards.expected(action, state, cases));
            choices.actions.push(action);
            successors.push(outcomes.iter().copied());
        }
        choices.end_state();
    }
    tabulator.check_other_arrivals(budget)?;
    let Some(nodes) = tabulator.finish() else { return Ok(None) };
    Ok(Some(ExplicitModel {
        kind: ModelType::Pomdp,
        columns: columns(file),
        nodes,
        initial,
        weights: Some(weights),
        actions: file.names(Sort::Action).all().collect(),
        choices,
        successors,
        labels: labels(file, budget)?,
        rewards: vec![rewards],
        question: question(file),
        end,
    }))
}

impl<'f, 'd> Tabulator<'f, 'd> {
    fn new(file: &'f File<'f>, diagnostics: &'d mut Diagnostics) -> Self {
        let mut sums = Sums::default();
        let start = match file.start.clone() {
            Some((mut start, span)) => {
                sums.normalise(&mut start, span, || "`start`".to_owned(), diagnostics);
                start
            }
            None => uniform((0..file.names(Sort::State).count as u32).collect()),
        };
        let (nodes, numbers, arrivals, arrival_of, missing, row) = Default::default();
        Self { file, diagnostics, sums, start, nodes, numbers, arrivals, arrival_of, missing, row }
    }

    fn bytes(&self) -> usize {
        self.file.bytes() + self.nodes.len() * 32 + self.arrivals.bytes() + self.arrival_of.len() * 20
    }

    fn node(&mut self, state: u32, observation: u32) -> u32 {
        *self.numbers.entry((state, observation)).or_insert_with(|| {
            self.nodes.push(Node { state, observation, class: observation });
            self.nodes.len() as u32 - 1
        })
    }

    fn start_nodes(&mut self) -> (Vec<u32>, Vec<f64>) {
        self.start.clone().into_iter().map(|(state, weight)| (self.node(state, NOTHING_YET), weight)).unzip()
    }

    fn observe(&self, action: u32, next: u32, row: &mut Row) {
        self.file.observations.row((action, next), self.file.names(Sort::Observation).count, &[], row);
    }

    /// The nodes that an action comes to once it has led to a state.
    fn arrivals(&mut self, action: u32, next: u32, budget: &mut Budget<'_>) -> Result<&[(u32, f64)], Stop> {
        let fresh = self.arrivals.len() as u32;
        let place = *self.arrival_of.entry((action, next)).or_insert(fresh);
        if place == fresh {
            let mut row = std::mem::take(&mut self.row);
            self.observe(action, next, &mut row);
            budget.work(row.work)?;
            self.check('O', action, next, &mut row);
            row.cells.iter_mut().for_each(|cell| cell.0 = self.node(next, cell.0 + 1));
            self.arrivals.push(row.cells.iter().copied());
            self.row = row;
        }
        Ok(&self.arrivals[place as usize])
    }

    /// Where an action cannot lead to a state, its row of `O` may be all 0. Many files leave it so.
    fn check_other_arrivals(&mut self, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let mut row = Row::default();
        for action in 0..self.file.names(Sort::Action).count as u32 {
            for next in 0..self.file.names(Sort::State).count as u32 {
                if !self.arrival_of.contains_key(&(action, next)) {
                    self.observe(action, next, &mut row);
                    budget.work(row.work)?;
                    if !row.cells.is_empty() {
                        self.check('O', action, next, &mut row);
                    }
                }
            }
        }
        Ok(())
    }

    fn check(&mut self, keyword: char, action: u32, state: u32, row: &mut Row) {
        let (file, which) = (self.file, (keyword, action, state));
        match row.span.clone() {
            Some(span) => self.sums.normalise(&mut row.cells, span, || row_name(file, which), self.diagnostics),
            None if self.missing.len() < MOST_ERRORS => self.missing.push(which),
            None => {}
        }
    }

    fn finish(self) -> Option<Vec<Node>> {
        let file = self.file;
        let mut rows = self.missing.iter().map(|&which| row_name(file, which));
        if let Some(first) = rows.next() {
            let others: Vec<_> = rows.by_ref().take(3).collect();
            let lead = if others.is_empty() { "" } else { ", nor of " };
            let rest = if rows.next().is_some() { ", …" } else { "" };
            let message = format!("no entry gives the probabilities of {first}{lead}{}{rest}", others.join(", "));
            let help = "each action needs a row of `T` for each state, and one of `O` for each state that it leads to";
            self.diagnostics.push(Diagnostic::error(file.names(Sort::Action).span.clone(), message).help(help));
        }
        if file.is_cost.is_none() && !file.rewards.is_empty() {
            let warning =
                Diagnostic::warning(0..0, "the file has no `values:`, so the numbers of `R` count as rewards");
            self.diagnostics.push(warning.help("add `values: reward` or `values: cost`"));
        }
        self.sums.finish(self.diagnostics);
        (!self.diagnostics.has_errors()).then_some(self.nodes)
    }
}

fn row_name(file: &File<'_>, (keyword, action, state): (char, u32, u32)) -> String {
    quoted(&format!("{keyword}: {} : {}", file.names(Sort::Action).name(action), file.names(Sort::State).name(state)))
}

fn columns(file: &File<'_>) -> Vec<Column> {
    let (states, observations) = (file.names(Sort::State), file.names(Sort::Observation));
    let state = match states.listed.is_empty() {
        true => Column::numbered("state", (0, states.count as i64 - 1), false),
        false => Column::named("state", states.all().collect(), 0, false),
    };
    let mut nothing = "none".to_owned();
    while observations.numbers.contains_key(&*nothing) {
        nothing.push('_');
    }
    vec![state, Column::named("observation", [nothing].into_iter().chain(observations.all()).collect(), 1, true)]
}

/// The atoms, and PRISM's label of the initial states. A node's class is its observation.
fn labels(file: &File<'_>, budget: &mut Budget<'_>) -> Result<Vec<(String, Vec<u32>)>, Stop> {
    let (mut labels, mut total) = (IndexMap::<_, Vec<_>, FxBuildHasher>::default(), 0);
    for (name, fields) in &file.atoms {
        let classes = labels.entry(name.clone()).or_default();
        for observations in fields.iter().map(|&field| file.names(Sort::Observation).matching(field)) {
            total += observations.len();
            budget.work(observations.len())?;
            budget.fits(total * 4)?;
            classes.extend(observations.map(|observation| observation + 1));
        }
    }
    Ok(labels.into_iter().chain([("init".to_owned(), vec![NOTHING_YET])]).collect())
}

fn question(file: &File<'_>) -> Question {
    let direction = if file.is_cost == Some(true) { "min" } else { "max" };
    match file.discount.clone() {
        Some((1.0, span)) => Question::None("with a discount of 1 the total may be infinite", span),
        Some((discount, _)) => Question::Property(format!("R{direction}=? [ Cdiscount={discount} ]")),
        None => Question::None("the file has no `discount:`", 0..0),
    }
}

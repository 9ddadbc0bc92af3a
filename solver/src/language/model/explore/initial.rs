//! Finds the initial states by bisecting the variables' ranges. A half in which `init … endinit` cannot hold is
//! dropped.

use super::space::{ExplorationError, Parent, START, Space};
use crate::language::model::eval::{Bounds, Form, Machine, Term, tests};
use crate::language::model::limits::MOST_SEARCH;
use crate::language::model::program::Program;
use crate::support::budget::Budget;

struct Search<'a, 'p, 'm> {
    program: &'p Program,
    machine: &'a mut Machine<'p>,
    space: &'a mut Space,
    budget: &'a mut Budget<'m>,
    bounds: Bounds,
    steps: usize,
}

pub fn add<'p>(
    program: &'p Program,
    machine: &mut Machine<'p>,
    space: &mut Space,
    budget: &mut Budget<'_>,
) -> Result<(), ExplorationError> {
    let (terms, whole) = (&program.terms, program.initial.map(|initial| initial.term));
    let bounds = if whole.is_some() { Bounds::new(terms) } else { Bounds::default() };
    let mut search = Search { program, machine, space, budget, bounds, steps: 0 };
    let Some(whole) = whole else {
        return search.within(program.starts.iter().map(|start| start.range).collect(), &[]);
    };
    // A generated model lists its initial states, and each gets a search of its own.
    let mut common = Vec::new();
    let alternatives = tests(terms, whole, true, &mut common).filter(|found| found.1).map(|found| found.0);
    let all = terms.below([whole]);
    for way in alternatives.map_or(vec![whole], |alternatives| terms.chain(alternatives, true, u16::MAX)) {
        let (mut ranges, mut own): (Vec<_>, _) =
            (program.starts.iter().map(|start| start.range).collect(), common.clone());
        tests(terms, way, true, &mut own);
        for test in own {
            let range = &mut ranges[test.variable as usize];
            *range = (range.0.max(test.low), range.1.min(test.high));
        }
        search.step(ranges.len())?;
        if ranges.iter().all(|range| range.0 <= range.1) {
            let part = (alternatives == Some(whole)).then(|| terms.below([way]));
            search.within(ranges, part.as_ref().unwrap_or(&all))?;
        }
    }
    Ok(())
}

impl Search<'_, '_, '_> {
    fn step(&mut self, steps: usize) -> Result<(), ExplorationError> {
        self.steps += steps;
        self.budget.work(steps)?;
        if self.steps > MOST_SEARCH { Err(ExplorationError::Search) } else { Ok(()) }
    }

    /// Adds the initial states within the ranges `start`. `condition` lists terms, each after its operands, and only
    /// states where the last may hold are tried.
    fn within(&mut self, start: Vec<(i64, i64)>, condition: &[Term]) -> Result<(), ExplorationError> {
        let terms = &self.program.terms;
        let tested = &condition[..condition.partition_point(|&term| terms.form(term) == Form::Variable)];
        let is_tested = |variable: &usize| tested.binary_search_by_key(variable, |term| term.index()).is_ok();
        // The variables that the condition tests are settled first.
        let (mut open, rest): (Vec<_>, Vec<_>) =
            (0..start.len()).filter(|&variable| start[variable].0 < start[variable].1).partition(is_tested);
        let settled = open.len();
        open.extend(rest);
        // Each task is a place in `open`, with the range for that variable. Those before it have one value each.
        let (mut ranges, mut tasks) = (start.clone(), vec![(0, open.first().map(|&variable| start[variable]))]);
        let mut valuation = vec![0; self.space.layout.width];
        while let Some((at, range)) = tasks.pop() {
            let Some((low, high)) = range else {
                self.point(&ranges, &mut valuation)?;
                continue;
            };
            ranges[open[at]] = (low, high);
            if at < settled {
                open[at + 1..settled].iter().for_each(|&variable| ranges[variable] = start[variable]);
                self.step(condition.len())?;
                if !self.bounds.may_hold(terms, condition, &ranges) {
                    continue;
                }
            }
            let middle = low + (high - low) / 2;
            match low < high {
                true => tasks.extend([(at, Some((middle + 1, high))), (at, Some((low, middle)))]),
                false => tasks.push((at + 1, open.get(at + 1).map(|&variable| start[variable]))),
            }
        }
        Ok(())
    }

    fn point(&mut self, ranges: &[(i64, i64)], valuation: &mut [u64]) -> Result<(), ExplorationError> {
        valuation.fill(0);
        for (field, range) in self.space.layout.fields.iter().zip(ranges) {
            valuation[field.word as usize] |= field.bits(range.0);
        }
        let mut holds = Ok(true);
        if let Some(initial) = self.program.initial {
            self.space.layout.enter(valuation, self.machine);
            holds = self.machine.holds(initial.term).map_err(|fault| ExplorationError::Condition(initial.span, fault));
            let steps = std::mem::take(&mut self.machine.steps);
            self.step(steps + ranges.len())?;
        }
        if !matches!(holds, Ok(false)) {
            self.space.reach(valuation, Parent { state: START, action: 0 }, self.budget)?;
            self.space.initial = self.space.states.len();
        }
        holds.map(drop)
    }
}

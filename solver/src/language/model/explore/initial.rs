//! Finds the initial states.

use super::space::{ExplorationError, Parent, START, Space};
use crate::game::MOST_STATES;
use crate::language::model::eval::{Machine, Search, Term, tests};
use crate::language::model::limits::MOST_SEARCH;
use crate::language::model::program::Program;
use crate::language::vocabulary::entry_count;
use crate::support::budget::Budget;

struct Starts<'a, 'p, 'm> {
    program: &'p Program,
    machine: &'a mut Machine<'p>,
    space: &'a mut Space,
    budget: &'a mut Budget<'m>,
    steps: usize,
}

pub fn add<'p>(
    program: &'p Program,
    machine: &mut Machine<'p>,
    space: &mut Space,
    budget: &mut Budget<'_>,
) -> Result<(), ExplorationError> {
    let (terms, whole) = (&program.terms, program.initial.map(|initial| initial.term));
    let mut search = Starts { program, machine, space, budget, steps: 0 };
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

impl Starts<'_, '_, '_> {
    fn step(&mut self, steps: usize) -> Result<(), ExplorationError> {
        self.steps += steps;
        self.budget.work(steps)?;
        if self.steps > MOST_SEARCH { Err(ExplorationError::Search) } else { Ok(()) }
    }

    /// Adds the initial states within the ranges `start`. `condition` lists terms, each after its operands, and only
    /// states where the last may hold are tried.
    fn within(&mut self, start: Vec<(i64, i64)>, condition: &[Term]) -> Result<(), ExplorationError> {
        let excess = self.too_many_starts(&start, condition);
        let mut search = Search::new(&self.program.terms, condition, (0..).map(Term).zip(start));
        let mut valuation = vec![0; self.space.layout.width];
        while search.advance(|steps| self.step(steps))? {
            if self.point(search.values(), &mut valuation)?
                && let Some((array, entries)) = excess
            {
                return Err(ExplorationError::Starts { array, entries });
            }
        }
        Ok(())
    }

    /// An array whose untested entries can start in more ways than a game has states, and how many those entries are.
    fn too_many_starts(&self, start: &[(i64, i64)], condition: &[Term]) -> Option<(usize, usize)> {
        let is_free = |&at: &usize| {
            start[at].0 < start[at].1 && condition.binary_search_by_key(&at, |term| term.index()).is_err()
        };
        self.program.arrays.iter().enumerate().find_map(|(place, array)| {
            let free: Vec<_> = array.variables().filter(is_free).map(|at| start[at]).collect();
            (entry_count(&free) > MOST_STATES).then_some((place, free.len()))
        })
    }

    /// Adds the state with these values if it is initial, and says whether it is.
    fn point(&mut self, values: &[i64], valuation: &mut [u64]) -> Result<bool, ExplorationError> {
        self.budget.work(values.len())?;
        valuation.fill(0);
        for (field, &value) in self.space.layout.fields.iter().zip(values) {
            valuation[field.word as usize] |= field.bits(value);
        }
        let mut holds = Ok(true);
        if let Some(initial) = self.program.initial {
            self.space.layout.enter(valuation, self.machine);
            holds = self.machine.holds(initial.term).map_err(|fault| ExplorationError::Condition(initial.span, fault));
            let steps = std::mem::take(&mut self.machine.steps);
            self.step(steps + values.len())?;
        }
        if !matches!(holds, Ok(false)) {
            self.space.reach(valuation, Parent { state: START, action: 0 }, self.budget)?;
            self.space.initial = self.space.states.len();
        }
        holds
    }
}

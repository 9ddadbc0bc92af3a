//! The successors of a state.

use std::ops::Range;

use super::schedule::Moves;
use super::space::{CommandError, ExplorationError, Parent, Setting, Space};
use crate::language::model::eval::Machine;
use crate::language::model::layout::Layout;
use crate::language::model::limits::MOST_TRANSITIONS;
use crate::language::model::program::{Assignment, Program};
use crate::language::vocabulary::Array;
use crate::support::budget::Budget;

/// How far the probabilities of a command may be from adding up to 1.
const TOLERANCE: f64 = 1e-5;

/// One branch of a command, as the bits that it flips. Modules set different variables, so their flips commute.
struct Update {
    /// Above 0.
    probability: f64,
    /// In the first word, which for most models is the only one.
    flips: u64,
    /// A stretch of [`Stepper::changes`].
    changes: Range<usize>,
}

/// What the enabled commands of one state do, and room to combine them.
#[derive(Default)]
pub struct Stepper {
    /// For each command of the moves, a stretch of `updates`.
    effects: Vec<Range<usize>>,
    updates: Vec<Update>,
    /// A later word of the valuation, and the bits to flip in it.
    changes: Vec<(u32, u64)>,
    /// The command taken from each group, and the update taken from each of those.
    commands: Vec<usize>,
    picks: Vec<usize>,
    valuation: Vec<u64>,
    next: Vec<u64>,
    /// What the branch at hand sets, if it may set an entry twice.
    settings: Vec<Setting>,
    /// Whether two modules set one variable, or entries of one array, under one label.
    may_clash: bool,
}

impl Stepper {
    pub fn new(program: &Program) -> Self {
        let mut setters = vec![None; program.variables.len()];
        let mut labelled = program.commands.iter().enumerate().filter(|command| command.1.label.is_some());
        let mut spans = rustc_hash::FxHashSet::default();
        let may_clash = labelled.any(|(number, command)| {
            spans.insert(command.branches.start)
                && assignments(program, number as u32).any(|at| {
                    let variable = program.assignments[at].variable as usize;
                    let first = Array::containing(&program.arrays, variable).map_or(variable, |array| array.first);
                    *setters[first].get_or_insert(command.module) != command.module
                })
        });
        Self { may_clash, ..Self::default() }
    }

    /// Adds the choices of the machine's state to the space, and their successors.
    #[inline(never)]
    pub fn step(
        &mut self,
        (program, moves): (&Program, &Moves),
        state: u32,
        machine: &mut Machine<'_>,
        space: &mut Space,
        budget: &mut Budget<'_>,
    ) -> Result<(), ExplorationError> {
        _ = (self.effects.clear(), self.updates.clear(), self.changes.clear());
        space.states.row(state).clone_into(&mut self.valuation);
        self.next.resize(self.valuation.len(), 0);
        for &command in &moves.commands {
            self.add_effect(program, command, machine, &space.layout)
                .map_err(|error| ExplorationError::Command(command, error))?;
        }
        budget.work(self.updates.len() + self.changes.len())?;
        for (action, groups) in &moves.list {
            let groups = &moves.groups[groups.clone()];
            let updates = |group: &Range<usize>| self.effects[group.end - 1].end - self.effects[group.start].start;
            let count = groups.iter().fold(1usize, |count, group| count.saturating_mul(updates(group)));
            if count > MOST_TRANSITIONS - space.successors.len() {
                return Err(ExplorationError::Transitions);
            }
            if let ([group], [_]) = (groups, &self.valuation[..]) {
                self.add_lone_choices(group.clone(), Parent { state, action: *action }, space, budget)?;
                continue;
            }
            self.commands.clear();
            self.commands.extend(groups.iter().map(|group| group.start));
            loop {
                if self.may_clash && groups.len() > 1 {
                    check_clash(program, machine, self.commands.iter().map(|&at| moves.commands[at]))?;
                }
                self.add_choice(Parent { state, action: *action }, space, budget)?;
                if !advance(&mut self.commands, |at| groups[at].clone()) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn add_effect(
        &mut self,
        program: &Program,
        command: u32,
        machine: &mut Machine<'_>,
        layout: &Layout,
    ) -> Result<(), CommandError> {
        let (first, mut sum) = (self.updates.len(), 0.0);
        for branch in &program.branches[program.commands[command as usize].branches.clone()] {
            let probability = machine.value(branch.probability).map_err(CommandError::Chance)?;
            if probability == 0.0 {
                continue;
            } else if probability < 0.0 || probability.is_nan() {
                return Err(CommandError::Probability(probability));
            }
            sum += probability;
            let (start, mut first_flips) = (self.changes.len(), 0);
            for at in branch.assignments.clone() {
                let setting = setting(program, machine, at)?;
                let value = machine
                    .value(program.assignments[at].value)
                    .map_err(|fault| CommandError::Update(setting, fault))?;
                let (field, whole) = (&layout.fields[setting.variable as usize], value as i64);
                if whole < field.low || whole > field.high {
                    return Err(CommandError::Range(setting, value));
                } else if branch.may_repeat {
                    self.settings.push(setting);
                }
                let flips = (self.valuation[field.word as usize] & field.mask << field.shift) ^ field.bits(whole);
                match self.changes[start..].last_mut() {
                    _ if field.word == 0 => first_flips |= flips,
                    Some((word, others)) if *word == field.word => *others |= flips,
                    _ => self.changes.push((field.word, flips)),
                }
            }
            if branch.may_repeat {
                self.settings.sort_unstable();
                if let Some(pair) = self.settings.windows(2).find(|pair| pair[0].variable == pair[1].variable) {
                    return Err(CommandError::Repeat(pair[1]));
                }
                self.settings.clear();
            }
            self.updates.push(Update { probability, flips: first_flips, changes: start..self.changes.len() });
        }
        // The extra slack accepts a sum such as 0.99999, whose nearest `f64` is just outside the tolerance.
        if (sum - 1.0).abs() > TOLERANCE * (1.0 + 1e-9) {
            return Err(CommandError::Sum(sum));
        } else if sum != 1.0 {
            self.updates[first..].iter_mut().for_each(|update| update.probability /= sum);
        }
        self.effects.push(first..self.updates.len());
        Ok(())
    }

    /// Adds a choice for each of some commands that move alone, in a valuation of one word. Most moves are such, and
    /// they have nothing to combine.
    fn add_lone_choices(
        &self,
        commands: Range<usize>,
        parent: Parent,
        space: &mut Space,
        budget: &mut Budget<'_>,
    ) -> Result<(), ExplorationError> {
        for effect in &self.effects[commands] {
            for update in &self.updates[effect.clone()] {
                budget.work(10)?;
                space.add_successor(&[self.valuation[0] ^ update.flips], update.probability, parent, budget)?;
            }
            space.end_choice(parent.action);
        }
        Ok(())
    }

    /// Adds the choice that consists of `self.commands`.
    fn add_choice(
        &mut self,
        parent: Parent,
        space: &mut Space,
        budget: &mut Budget<'_>,
    ) -> Result<(), ExplorationError> {
        self.picks.clear();
        self.picks.extend(self.commands.iter().map(|&command| self.effects[command].start));
        loop {
            let (mut probability, mut first) = (1.0, self.valuation[0]);
            for &pick in &self.picks {
                probability *= self.updates[pick].probability;
                first ^= self.updates[pick].flips;
            }
            if self.next.len() > 1 {
                self.next.copy_from_slice(&self.valuation);
                let changes = self.picks.iter().flat_map(|&pick| &self.changes[self.updates[pick].changes.clone()]);
                changes.for_each(|&(word, flips)| self.next[word as usize] ^= flips);
            }
            self.next[0] = first;
            budget.work(8 + self.picks.len() + self.next.len())?;
            space.add_successor(&self.next, probability, parent, budget)?;
            if !advance(&mut self.picks, |at| self.effects[self.commands[at]].clone()) {
                space.end_choice(parent.action);
                return Ok(());
            }
        }
    }
}

/// Steps to the next combination, the last place first. Says whether there is one.
#[inline]
fn advance(places: &mut [usize], range: impl Fn(usize) -> Range<usize>) -> bool {
    for (at, place) in places.iter_mut().enumerate().rev() {
        *place += 1;
        if *place < range(at).end {
            return true;
        }
        *place = range(at).start;
    }
    false
}

/// The variable that an assignment sets in the machine's state.
#[inline(always)]
fn setting(program: &Program, machine: &mut Machine<'_>, assignment: usize) -> Result<Setting, CommandError> {
    let Assignment { mut variable, offset, .. } = program.assignments[assignment];
    if let Some(offset) = offset {
        variable += machine.value(offset).map_err(|fault| CommandError::Target(assignment, fault))? as u32;
    }
    Ok(Setting { variable, assignment })
}

fn assignments(program: &Program, command: u32) -> Range<usize> {
    let branches = &program.branches[program.commands[command as usize].branches.clone()];
    branches.first().zip(branches.last()).map_or(0..0, |(first, last)| first.assignments.start..last.assignments.end)
}

fn check_clash(
    program: &Program,
    machine: &mut Machine<'_>,
    commands: impl Iterator<Item = u32>,
) -> Result<(), ExplorationError> {
    let mut setters = rustc_hash::FxHashMap::default();
    for command in commands {
        // An index that is still out of range here belongs to a branch of probability 0.
        for setting in assignments(program, command).filter_map(|at| setting(program, machine, at).ok()) {
            if *setters.entry(setting.variable).or_insert(command) != command {
                return Err(ExplorationError::Command(command, CommandError::Clash(setting)));
            }
        }
    }
    Ok(())
}

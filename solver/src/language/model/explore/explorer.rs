//! The breadth-first search from the initial states.

use rustc_hash::FxHashMap;

use super::initial;
use super::labels::Labeller;
use super::lookup::Lookup;
use super::observe::Observer;
use super::schedule::{Moves, Schedule};
use super::space::{CommandError, ExplorationError, Space, TARGET, UNSAFE};
use super::step::Stepper;
use crate::language::model::eval::Machine;
use crate::language::model::layout::Layout;
use crate::language::model::program::{Aim, Program};
use crate::objective::{Gap, Judgement};
use crate::support::budget::Budget;

/// What an exploration has found.
pub struct Explored {
    pub space: Space,
    /// For each command, whether it has been part of a move.
    pub moved: Vec<bool>,
    /// With requirements in LTL, the errors that count only if a play comes to their states.
    pub gaps: FxHashMap<u32, (Gap, ExplorationError)>,
    /// The error that ended it, with its state.
    pub failure: Option<(ExplorationError, u32)>,
}

struct Explorer<'a> {
    program: &'a Program,
    schedule: &'a Schedule,
    machine: Machine<'a>,
    labeller: Labeller,
    moves: Moves,
    lookup: Option<Lookup<'a>>,
    unmoved: usize,
    found: Explored,
    state: u32,
}

pub fn explore(
    program: &Program,
    schedule: &Schedule,
    layout: &Layout,
    aim: &Aim,
    budget: &mut Budget<'_>,
) -> Explored {
    let (labeller, unmoved) = (Labeller::new(aim), program.commands.len());
    let space = Space::new(layout.clone(), labeller.labels.len());
    let lookup = program.explicit.as_deref().map(|model| Lookup::new(model, &space));
    let found = Explored { space, moved: vec![false; unmoved], gaps: FxHashMap::default(), failure: None };
    let machine = Machine::with_memo(&program.terms, layout.memo(&program.terms));
    let mut explorer =
        Explorer { program, schedule, machine, labeller, moves: Moves::default(), lookup, unmoved, found, state: 0 };
    let failure = explorer.run(budget).err().map(|error| (error, explorer.state));
    Explored { failure, ..explorer.found }
}

impl Explorer<'_> {
    /// Explores all reachable states. The functions that it calls for each state are `inline(never)`, because a browser
    /// switches to optimised WebAssembly only at a call.
    fn run(&mut self, budget: &mut Budget<'_>) -> Result<(), ExplorationError> {
        let program = self.program;
        let program_bytes = program.terms.len() * 72
            + program.commands.len() * 100
            + program.explicit.as_ref().map_or(0, |model| model.bytes());
        let started = match &mut self.lookup {
            Some(lookup) => lookup.add_initial(&mut self.found.space, budget),
            None => initial::add(program, &mut self.machine, &mut self.found.space, budget),
        };
        // The state in which `init … endinit` has no value is the last one found.
        self.state = self.found.space.states.len().saturating_sub(1) as u32;
        started?;
        let (mut observer, mut stepper) = (Observer::new(program, &self.found.space.layout), Stepper::new(program));
        self.state = 0;
        while (self.state as usize) < self.found.space.states.len() {
            let space = &mut self.found.space;
            space.layout.enter(space.states.row(self.state), &mut self.machine);
            let judgement = self.labeller.judge(&mut self.machine, space);
            let (observation, seen) = match judgement {
                Ok(Judgement::Target) => (TARGET, Ok(())),
                Ok(Judgement::Unsafe) => (UNSAFE, Ok(())),
                Ok(Judgement::Priority(priority)) => observer.observe(priority, &mut self.machine, space),
                Err(_) => observer.observe(0, &mut self.machine, space),
            };
            space.observed.push(observation);
            let before = (space.choices.len(), space.successors.len());
            let expanded = judgement.map_err(|error| (Gap::Labels, error)).and_then(|_| {
                let expanded = seen.and_then(|()| self.expand(observation < UNSAFE, &mut stepper, budget));
                expanded.map_err(|error| (Gap::Moves, error))
            });
            if let Err((gap, error)) = expanded {
                self.leave_gap(gap, error, before)?;
            }
            let space = &mut self.found.space;
            space.ends.push(space.choices.len() as u32);
            space.other_bytes = program_bytes
                + observer.bytes()
                + self.found.gaps.len() * 64
                + space.ends.len() * 4 * space.labels.len();
            budget.hold(space.bytes())?;
            budget.work(32 + program.variables.len() + 2 * std::mem::take(&mut self.machine.steps))?;
            self.state += 1;
            budget.progress.steps = self.state.into();
        }
        Ok(())
    }

    #[inline]
    fn expand(
        &mut self,
        goes_on: bool,
        stepper: &mut Stepper,
        budget: &mut Budget<'_>,
    ) -> Result<(), ExplorationError> {
        // Where the play has ended no command moves, but one that is enabled there should not be reported as never
        // enabled.
        if goes_on || self.unmoved > 0 {
            match self.schedule.find(self.program, &mut self.machine, &mut self.moves) {
                Err((command, fault)) if goes_on => {
                    return Err(ExplorationError::Command(command, CommandError::Guard(fault)));
                }
                _ => {}
            }
            for &command in &self.moves.commands {
                self.unmoved -= usize::from(!std::mem::replace(&mut self.found.moved[command as usize], true));
            }
        }
        match (goes_on, &mut self.lookup) {
            (true, _) if self.found.space.is_full() => Err(ExplorationError::States),
            (true, Some(lookup)) => lookup.step(self.state, &mut self.found.space, budget),
            (true, None) => {
                stepper.step((self.program, &self.moves), self.state, &mut self.machine, &mut self.found.space, budget)
            }
            (false, _) => Ok(()),
        }
    }

    /// Puts off an error if it is not yet known whether a play gets this far, and takes back the state's moves. That
    /// includes the limit of states, as a counter with no bound may matter only for the first few moves.
    fn leave_gap(&mut self, gap: Gap, error: ExplorationError, before: (usize, usize)) -> Result<(), ExplorationError> {
        if self.labeller.formula.is_some()
            || matches!(error, ExplorationError::Stopped(_) | ExplorationError::Transitions)
        {
            return Err(error);
        }
        self.found.space.choices.truncate(before.0);
        self.found.space.successors.truncate(before.1);
        self.found.gaps.insert(self.state, (gap, error));
        Ok(())
    }
}
